// SPDX-License-Identifier: GPL-3.0-or-later

// Transitions listed by the state that they leave, and searches along them.

#ifndef MRM_BASE_GRAPH_H
#define MRM_BASE_GRAPH_H

#include "base/context.h"
#include "base/sparse.h"

typedef struct {
  int64_t n;
  int64_t *start;  // n + 1
  int32_t *target; // start[n]; ascending within a state
  double *weight;  // start[n], or NULL
} mrm_graph;

// The positive entries of a square matrix, with their values if `weighted`.
// That leaves out the diagonal of a generator.
mrm_status mrm_graph_of(mrm_context *ctx, const mrm_sparse *matrix,
                        bool weighted, mrm_graph *graph);

void mrm_graph_free(mrm_context *ctx, mrm_graph *graph);

// Adds to `marked` (n) every state that a marked one can reach.
mrm_status mrm_graph_spread(mrm_context *ctx, const mrm_graph *graph,
                            bool *marked);

// Adds to `marked` every state that can reach a marked one.  The columns of Q
// list the predecessors, so this needs no graph.
mrm_status mrm_spread_back(mrm_context *ctx, const mrm_sparse *Q, bool *marked);

// The strongly connected components of a set of states.  A transition within
// the set leads to the same block or to an earlier one.
typedef struct {
  int64_t count, blocks;
  int32_t *state;    // count; by position
  int32_t *position; // by state; -1 outside the set
  int32_t *first;    // blocks + 1; the position at which each block begins
} mrm_components;

// member (n) marks the set; NULL stands for all states.
mrm_status mrm_components_find(mrm_context *ctx, const mrm_graph *graph,
                               const bool *member, mrm_components *parts);

// Whether no transition leaves a block.
bool mrm_block_is_closed(const mrm_graph *graph, const mrm_components *parts,
                         int64_t block);

void mrm_components_free(mrm_context *ctx, mrm_components *parts);

#endif
