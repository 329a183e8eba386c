// SPDX-License-Identifier: GPL-3.0-or-later

// The order of elimination within one strongly connected block.

#ifndef MRM_LINEAR_ORDERING_H
#define MRM_LINEAR_ORDERING_H

#include "base/graph.h"

// All in positions relative to the block's first, after reordering.
typedef struct {
  // For each position, the later ones that it has a transition to or from.
  mrm_graph later;
  int32_t *parent; // in the elimination tree, which is in postorder
} mrm_ordering;

// Reorders the block's states in `parts`.  *fill grows by the entries that its
// factors will have; the call fails if they cannot fit in memory.
mrm_status mrm_order_block(mrm_context *ctx, const mrm_graph *graph,
                           mrm_components *parts, int64_t block, double *fill,
                           mrm_ordering *ordering);

void mrm_ordering_free(mrm_context *ctx, mrm_ordering *ordering);

#endif
