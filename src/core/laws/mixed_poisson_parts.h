// SPDX-License-Identifier: GPL-3.0-or-later

// What the files behind mixed_poisson.h share.

#ifndef MRM_LAWS_MIXED_POISSON_PARTS_H
#define MRM_LAWS_MIXED_POISSON_PARTS_H

#include <float.h>

#include "laws/mixed_poisson.h"
#include "laws/parts.h"

// Smaller weights are dropped.  2^40 of them still fit under
// MRM_MIXED_POISSON_FLOOR.
#define MRM_MIXED_POISSON_TINY 0x1p-1000L

// A request to add `factor` times the weights of a law to sum[0..count).
typedef struct {
  double q;
  int64_t count;
  mrm_wide factor;
  mrm_wide *sum;
} mrm_mixed_poisson_target;

// log P(N = x) for a Poisson count of that mean, where excess = mean - x.
// x need not be whole.
mrm_wide mrm_mixed_poisson_log_poisson(mrm_wide x, mrm_wide mean,
                                       mrm_wide excess);

// The relative error of a weight that comes from that logarithm.  It changes
// by |excess| times the relative error of the mean, and above
// MRM_MIXED_POISSON_TINY the excess is at most 38 sqrt(x) + 700.
static inline double mrm_mixed_poisson_rounding(int64_t count) {
  return (double)LDBL_EPSILON * (2e4 + 400 * sqrt((double)count));
}

// Each of these returns its relative error.

// For a gamma, Erlang, fixed, empirical, uniform or truncated exponential law.
double mrm_mixed_poisson_closed(mrm_context *ctx, const mrm_law *law,
                                const mrm_mixed_poisson_target *to);

// For a Weibull or lognormal law.
double mrm_mixed_poisson_quadrature(mrm_context *ctx, const mrm_law *law,
                                    const mrm_mixed_poisson_target *to);

// For an exponential or "ph" law, with its weights convolved with x unless that
// is NULL.  Adds to *error.
mrm_status mrm_mixed_poisson_phases(mrm_context *ctx, const mrm_law *law,
                                    const mrm_wide *x,
                                    const mrm_mixed_poisson_target *to,
                                    double *error);

#endif
