// SPDX-License-Identifier: GPL-3.0-or-later

// One pass: the Poisson sums of the moment recursion at many times, each cut
// where its proven bound allows.
//
// Keeping the steps i < G leaves at most bound_k(t) P(Poisson(qt) >= G - k).

#ifndef MRM_SERIES_H
#define MRM_SERIES_H

#include "moments/sweep.h"

// A model, and the chain that its passes share.
typedef struct {
  const mrm_markov *model;
  mrm_chain chain;
  double bits; // the chain covers Poisson tails down to 2^-bits
  // Totals and settings over the passes so far:
  int64_t steps, states;
  int width;
  bool extended;
} mrm_series;

typedef struct {
  mrm_variant variant; // extended is also switched on if tol demands it
  double tol;
  bool central;     // the sums will cancel, so they are cut at rounding level
  double most_bits; // no tail is followed below 2^-most_bits
} mrm_plan;

// Everything is in the sweep's units: moment k of Y / 2^scale, times MRM_ONE.
typedef struct {
  mrm_variant variant;
  int scale;
  bool one_signed;
  int64_t starts; // rows of the chain under "all", and otherwise 1
  int64_t lanes;
  double *sum, *sum_lo; // times by starts by lanes; sum_lo may be NULL
  // Times by order:
  double *bound;      // on the moment with absolute rewards
  double *truncation; // a bound
  double *underflow;  // a bound
  double *peak;       // the running maximum over the steps, Poisson-weighted
  double *rounding;   // by time; relative
  // By order: the maximum over all steps and states, or NULL if not taken.
  double *extreme;
} mrm_pass;

// Makes series->chain fit for the time t, the tolerance and the order.
mrm_status mrm_series_prepare(mrm_context *ctx, mrm_series *series, double t,
                              const mrm_plan *plan);

// The times ascend, and span a factor of at most 2^100.
mrm_status mrm_series_run(mrm_context *ctx, mrm_series *series,
                          const mrm_plan *plan, const double *t, int64_t times,
                          mrm_pass *pass);

void mrm_pass_free(mrm_context *ctx, mrm_pass *pass);

static inline mrm_dd mrm_pass_sum(const mrm_pass *pass, int64_t time,
                                  int64_t start, int k) {
  const int64_t at = (time * pass->starts + start) * pass->lanes + k - 1;
  return (mrm_dd){pass->sum[at], pass->sum_lo == NULL ? 0 : pass->sum_lo[at]};
}

// x, which is of order k, as a moment of Y / (fraction * 2^exponent).
static inline double mrm_pass_unscale(const mrm_pass *pass, double x, int k,
                                      double fraction, int exponent) {
  return ldexp(fraction == 1 ? x : x / pow(fraction, k),
               k * (pass->scale - exponent) - MRM_ONE_EXPONENT);
}

#endif
