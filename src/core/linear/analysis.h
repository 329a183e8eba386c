// SPDX-License-Identifier: GPL-3.0-or-later

// The symbolic half of a sparse factorisation: which states are eliminated
// when, and in which dense fronts.  It serves any weights on the same graph.
//
// The set is split into strongly connected blocks (BTF), so nothing fills in
// between them.  Each block is ordered by minimum degree (AMD) and cut into the
// fronts of the multifrontal method (Duff and Reid 1983).

#ifndef MRM_LINEAR_ANALYSIS_H
#define MRM_LINEAR_ANALYSIS_H

#include "base/graph.h"

// A dense matrix on `size` positions, of which the first `pivots` are
// eliminated.  What remains is added to the parent front.
typedef struct {
  int32_t size, pivots;
  int32_t children; // their remainders are on top of the stack
  int64_t index;    // where its positions begin in analysis.index
  int64_t entry;    // where its transitions begin in analysis.entry
  int64_t value;    // where its factors begin
} mrm_front;

// A transition within a block, and its row and column in its front.
typedef struct {
  int64_t edge;
  int32_t row, column;
} mrm_front_entry;

// A transition from one block to an earlier one.
typedef struct {
  int64_t edge;
  int32_t position; // of its target
} mrm_link;

typedef struct {
  const mrm_graph *graph;
  mrm_components parts; // positions are in the order of elimination

  int64_t *link_start; // by position, and one more
  mrm_link *link;

  // A block of one state has no front.
  int32_t *block_front; // blocks + 1; where each block's fronts begin
  int64_t fronts;
  mrm_front *front; // fronts + 1
  int32_t *index;   // ascending within a front
  mrm_front_entry *entry;

  int64_t largest; // size of a front
  int64_t stack;   // numbers that the remainders take at most
  double work;     // multiplications in a factorisation
} mrm_analysis;

// member (n) marks the set.  The graph must outlive the analysis.  Fails with
// MRM_LIMIT as soon as real factors are known not to fit in memory.
mrm_status mrm_analyse(mrm_context *ctx, const mrm_graph *graph,
                       const bool *member, mrm_analysis *analysis);

// The same without the links between blocks: enough for mrm_solve_block.
mrm_status mrm_analyse_blocks(mrm_context *ctx, const mrm_graph *graph,
                              const bool *member, mrm_analysis *analysis);

void mrm_analysis_free(mrm_context *ctx, mrm_analysis *analysis);

#endif
