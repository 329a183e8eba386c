// SPDX-License-Identifier: GPL-3.0-or-later

// One step of the moment recursion on one block of rows.  With h the step
// length, r the reward rate, and M_0 = MRM_ONE:
//
//   M'_k(s) = M_k(s) + h [ sum_j rate(s,j) (M_k(j) - M_k(s))
//                        + k r(s) M_{k-1}(s)
//                        + sum over payments (s, j, rate, c) of
//                              rate sum_{l=1..k} C(k,l) c^l M_{k-l}(j) ]
//
// Written in differences, the step is exactly stochastic whatever the rounding.
// A state's orders 1, 2, ... lie side by side, in `lanes` doubles.
//
// Where the process can be lost, M_0 is the probability that it is not, and
// needs a lane too.  Lane k then holds k M_{k-1}, which obeys the same
// recursion with 0 in place of MRM_ONE.

#ifndef MRM_UNIFORMIZATION_KERNEL_H
#define MRM_UNIFORMIZATION_KERNEL_H

#include "base/machine.h"
#include "uniformization/chain.h"

// Rewards are scaled so that no moment exceeds M_0.  Putting that near the top
// of the range leaves 570 decades below it.
#define MRM_ONE_EXPONENT 900
#define MRM_ONE 0x1p900

// The orders 0 to 64, padded to pairs of vectors.
#define MRM_MAX_LANES 80

typedef struct {
  const mrm_chain *chain;
  int order; // the lanes in use
  int64_t lanes;
  double one; // what lies below the first lane
  // Each lane is a step behind the one below, whose value at the same step is
  // therefore still in y.
  bool skewed;
  bool scattered;       // the processor cannot foresee the loads, so they are
                        // prefetched
  const double *drift;  // by row: the scaled reward rate
  const double *amount; // by payment: the scaled impulse
  // For each l >= 1, two rows of lanes: C(k,l) where k > l, then MRM_ONE where
  // k = l.  NULL if nothing pays, or if the drift includes the payments.
  const double *pascal;
  // In double-double, the low half of a number lies this far after the high:
  int64_t drift_lo, value_lo;
} mrm_operator;

// Moment k of a row or a sum of rows, given that the process is not lost.
static inline double mrm_lanes_moment(const double *x, bool lossy, int k) {
  if (!lossy) {
    return x[k - 1];
  }
  const double mass = x[0] / MRM_ONE;
  return mass > 0 ? x[k] / (k + 1) / mass : 0;
}

// A step reads x, which must come after MRM_MAX_LANES finite doubles, and
// writes the block's rows of y: first the flow, which is all but the payments,
// and then the rest.  Unless dot is NULL, it gets the rows' sum, weighted by
// the start: lanes high, then lanes low halves.
typedef void mrm_flow_kernel(const mrm_operator *op, int64_t block,
                             const double *x, double *y);
typedef void mrm_finish(const mrm_operator *op, int64_t block, const double *x,
                        double *y, double *dot);

// The number is the vector width.  The lanes are one vector, or pairs of them.
mrm_flow_kernel mrm_flow_1, mrm_flow_2, mrm_flow_4, mrm_flow_8;
mrm_finish mrm_finish_1, mrm_finish_2, mrm_finish_4, mrm_finish_8;

// The flow for one or two lanes, at any width.
mrm_flow_kernel mrm_flow_slices_1, mrm_flow_slices_2, mrm_flow_slices_4,
    mrm_flow_slices_8;

// The whole step in double-double, for any number of lanes.
mrm_finish mrm_step_dd_1, mrm_step_dd_2, mrm_step_dd_4, mrm_step_dd_8;

// The flow on one run that is not sliced, from its first row and entry.
typedef void mrm_loose_rows(const mrm_operator *op, mrm_run run, int64_t row,
                            int64_t entry, const double *x, double *y);
mrm_loose_rows mrm_loose_rows_1, mrm_loose_rows_2, mrm_loose_rows_4,
    mrm_loose_rows_8;

#endif
