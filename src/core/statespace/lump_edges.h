// SPDX-License-Identifier: GPL-3.0-or-later

// The transitions of a model, arranged for refinement.

#ifndef MRM_STATESPACE_LUMP_EDGES_H
#define MRM_STATESPACE_LUMP_EDGES_H

#include "model/markov.h"

// The part of an entry of Q that pays nothing.
typedef struct {
  double rate;
  float doubt;   // relative rounding from taking the paying part away
  int32_t state; // at the other end
} mrm_unpaid;

typedef struct {
  int64_t *in_start, *out_start; // n + 1
  mrm_unpaid *in, *out;

  // Impulse rows, in one list for each destination; -1 ends a list.
  int32_t *first_impulse; // by state
  int32_t *next_impulse;  // by row
  int32_t *kind;          // by row, as in mrm_lumping
  int32_t kind_count;
} mrm_lump_edges;

mrm_status mrm_list_lump_edges(mrm_context *ctx, const mrm_markov *model,
                               double amount_tol, mrm_lump_edges *edges);

#endif
