// SPDX-License-Identifier: GPL-3.0-or-later

// The results of one pass of the moment recursion, at many times.

#ifndef MRM_UNIFORMIZATION_PASS_H
#define MRM_UNIFORMIZATION_PASS_H

#include "uniformization/sweep.h"

// Moment k of time j is that of Y / 2^scale[j], times MRM_ONE.  Where the
// process can be lost, it is conditional on that not happening.
typedef struct {
  mrm_variant variant;
  bool one_signed;
  int64_t times;
  int64_t starts; // rows of the chain under "all", and otherwise 1
  int64_t lanes;
  int sweep_scale;
  int *scale;           // by time
  double *sum, *sum_lo; // times by starts by lanes; sum_lo may be NULL
  double *finite; // times by starts: the probability of the condition, or NULL
  // Times by order:
  double *bound;      // on the moment with absolute rewards
  double *truncation; // a bound
  double *underflow;  // a bound
  double *peak;       // the running maximum over the steps, Poisson-weighted
  double *rounding;   // by time; relative
  // By order, in the sweep's scale: the maximum over all steps and states, or
  // NULL if not taken.
  double *extreme;
} mrm_pass;

// Allocates the arrays, once the first three fields and sweep_scale are set.
mrm_status mrm_pass_open(mrm_context *ctx, const mrm_sweep *sweep,
                         mrm_pass *pass);

void mrm_pass_free(mrm_context *ctx, mrm_pass *pass);

// While the sums of a time are under way, they are in the sweep's lanes.  These
// give the largest moment k of any start, and the least positive probability of
// the condition, times MRM_ONE.
double mrm_pass_largest(const mrm_pass *pass, int64_t time, int k);
double mrm_pass_least_mass(const mrm_pass *pass, int64_t time);

// Turns the finished sums of a time into moments.
void mrm_pass_finish(mrm_pass *pass, int64_t time, mrm_dd total_weight);

static inline mrm_dd mrm_pass_sum(const mrm_pass *pass, int64_t time,
                                  int64_t start, int k) {
  const int64_t at = (time * pass->starts + start) * pass->lanes + k - 1;
  return (mrm_dd){pass->sum[at], pass->sum_lo == NULL ? 0 : pass->sum_lo[at]};
}

static inline void mrm_pass_set(mrm_pass *pass, int64_t time, int64_t start,
                                int k, mrm_dd value) {
  const int64_t at = (time * pass->starts + start) * pass->lanes + k - 1;
  pass->sum[at] = value.hi;
  if (pass->sum_lo != NULL) {
    pass->sum_lo[at] = value.lo;
  }
}

// x, which is of order k, as a moment of Y / (fraction * 2^exponent).
static inline double mrm_pass_unscale(const mrm_pass *pass, int64_t time,
                                      double x, int k, double fraction,
                                      int exponent) {
  return ldexp(fraction == 1 ? x : x / pow(fraction, k),
               k * (pass->scale[time] - exponent) - MRM_ONE_EXPONENT);
}

#endif
