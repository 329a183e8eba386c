// SPDX-License-Identifier: GPL-3.0-or-later

// A partition of the states that is refined by weights.  A split costs time in
// proportion to the states that were given a weight, whatever their blocks'
// sizes (Valmari and Franceschinis 2010).

#ifndef MRM_STATESPACE_PARTITION_H
#define MRM_STATESPACE_PARTITION_H

#include "base/context.h"

typedef struct {
  double value;
  float doubt; // relative rounding that the value is known to carry
  int32_t id;
} mrm_weight;

typedef struct {
  double sum, lost; // a compensated sum
  double doubt;     // absolute
  int32_t block, place;
} mrm_member;

typedef struct {
  int32_t first, size; // its range of `order`
  int32_t marked;      // states with a weight, which stand first
  bool waiting;        // on the stack of splitters
  bool stable;         // has been a splitter since it last changed
} mrm_partition_block;

typedef struct {
  int32_t count; // of blocks
  double tol;
  int32_t *order;     // the states, block by block
  mrm_member *member; // by state
  mrm_partition_block *block;
  int32_t *touched, touched_count; // blocks with marked states
  int32_t *stack, stack_count;
  mrm_weight *weights, *spare;
} mrm_partition;

// Sorts by value, in linear time.  `spare` has room for as many.
void mrm_sort_weights(mrm_context *ctx, mrm_weight *weights, mrm_weight *spare,
                      int64_t count);

// The end of the run of sorted weights that agree with the one at `first`.
// Each is compared with that one, so near neighbours form no chain.
int64_t mrm_end_of_run(const mrm_weight *weights, int64_t first, int64_t count,
                       double tol);

// One block of n states, which waits.
mrm_status mrm_partition_open(mrm_context *ctx, int32_t n, double tol,
                              mrm_partition *p);
void mrm_partition_close(mrm_context *ctx, mrm_partition *p);

// Adds to the weight of a state.  The values of one state share a sign.
void mrm_partition_add(mrm_partition *p, int32_t state, double value,
                       double doubt);

// Parts the states whose weights differ, and forgets the weights.  The pieces
// of a block wait, except for the largest if the block was not waiting.
void mrm_partition_split(mrm_context *ctx, mrm_partition *p);

// A block to split the others by, or -1 when every block is stable.
int32_t mrm_partition_next(mrm_context *ctx, mrm_partition *p);

#endif
