// SPDX-License-Identifier: GPL-3.0-or-later

// Firings listed by the state that they leave, and their matrix by columns.

#ifndef MRM_STATESPACE_MOVES_H
#define MRM_STATESPACE_MOVES_H

#include "base/graph.h"

// Unlike other graphs, this has self-loops and parallel moves, in any order.
// Start from zeros.
typedef struct {
  mrm_graph graph;
  double *pay; // by move, or NULL if none pays
  int64_t start_room, target_room, weight_room, pay_room;
} mrm_moves;

// Makes room for that many states and moves in all.
mrm_status mrm_moves_reserve(mrm_context *ctx, mrm_moves *moves, int64_t states,
                             int64_t count, bool pays);

void mrm_moves_free(mrm_context *ctx, mrm_moves *moves);

// The matrix of the weights adds up parallel moves.  As a `generator` it has
// minus the exit rates in place of the self-loops.  This allocates its column
// starts (columns + 1), whose last is the number of entries.
mrm_status mrm_moves_count(mrm_context *ctx, const mrm_graph *graph,
                           int64_t columns, bool generator, int64_t **start);

// Writes the entries, into storage that may be Octave's.
mrm_status mrm_moves_fill(mrm_context *ctx, const mrm_graph *graph,
                          int64_t columns, bool generator, const int64_t *start,
                          int64_t *row, double *value);

// The number of moves that pay.
int64_t mrm_moves_paying(mrm_context *ctx, const mrm_moves *moves);

// Writes their rows [from to rate impulse] into a count x 4 matrix.
void mrm_moves_impulses(mrm_context *ctx, const mrm_moves *moves, int64_t count,
                        double *table);

#endif
