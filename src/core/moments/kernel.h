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

#ifndef MRM_KERNEL_H
#define MRM_KERNEL_H

#include "base/machine.h"
#include "moments/chain.h"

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

// Reads x, which must come after MRM_MAX_LANES finite doubles, and writes the
// block's rows of y.  If the block has weight at the start, dot (lanes high,
// then lanes low halves) gets their weighted sum.
typedef void mrm_kernel(const mrm_operator *op, int64_t block, const double *x,
                        double *y, double *dot);

// The number is the vector width.  The lanes are one vector, or pairs of them.
mrm_kernel mrm_kernel_1, mrm_kernel_2, mrm_kernel_4, mrm_kernel_8;

// The same in double-double, for any number of lanes.
mrm_kernel mrm_kernel_dd_1, mrm_kernel_dd_2, mrm_kernel_dd_4, mrm_kernel_dd_8;

#endif
