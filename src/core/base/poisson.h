// SPDX-License-Identifier: GPL-3.0-or-later

// Poisson weights and tails, for means up to 1e9.

#ifndef MRM_BASE_POISSON_H
#define MRM_BASE_POISSON_H

#include "base/context.h"
#include "base/dd.h"

// The weights, one after the other: P(N = index) = weight * 2^exponent.  The
// exponent is 0 until far into the right tail, where it keeps the weight from
// underflow.
typedef struct {
  mrm_dd mean;
  int64_t index;
  mrm_dd weight;
  int exponent;
} mrm_poisson;

// Starts at an index below which the weights sum to at most `cut`.  The mean
// must be 0 or above 2^-500.  Costs about 25 sqrt(mean) operations.
mrm_poisson mrm_poisson_start(mrm_context *ctx, mrm_dd mean, double cut);

void mrm_poisson_next(mrm_poisson *poisson);

// sum += P(N = index) * x, for `count` entries.  With sum_lo and x_lo, the low
// halves, it works in double-double; otherwise both are NULL.
void mrm_poisson_add(mrm_context *ctx, const mrm_poisson *poisson,
                     int64_t count, const double *x, const double *x_lo,
                     double *sum, double *sum_lo);

// An index, at most that of mrm_poisson_start, below which the weights sum to
// at most `cut`.  The mean may be as large as 2^60.
int64_t mrm_poisson_opening(double mean, double cut);

// An upper bound on log2 P(N >= g), within a few percent in the far tail.
double mrm_poisson_log_tail(double mean, int64_t g);

// The least g above the mean at which that bound is at most -bits.
int64_t mrm_poisson_reach(double mean, double bits);

#endif
