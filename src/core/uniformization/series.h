// SPDX-License-Identifier: GPL-3.0-or-later

// Passes of the moment recursion: their chain, their arithmetic, and how each
// comes to its end, by summing all its steps or by extrapolating.

#ifndef MRM_UNIFORMIZATION_SERIES_H
#define MRM_UNIFORMIZATION_SERIES_H

#include "laws/law.h"
#include "uniformization/pass.h"

// A model, and the chain that its passes share.
typedef struct {
  // Set by the caller:
  const mrm_markov *model;
  mrm_pauses pauses;
  const mrm_law *law; // of the one time, if that is random; otherwise NULL
  // If model->lazy, a plain sum is finished only if its work is within the
  // budget.  Otherwise a pass spends at most `patience` waiting for the chain
  // to mix.  Both are in the units of mrm_work.
  double budget, patience;

  mrm_chain chain;
  double bits; // the chain covers Poisson tails down to 2^-bits
  // Totals and settings over the passes so far:
  int64_t steps, states;
  int width;
  bool extended, extrapolated;
  bool mixes;   // a pass has seen the chain mix, so others wait longer for it
  bool unmixed; // the patience ran out, and that is why the call failed
  double cost;  // of the last plain sum that was planned; Inf if too long
} mrm_series;

typedef struct {
  mrm_variant variant; // extended is also switched on if tol demands it
  double tol;
  bool central;     // the sums will cancel, so they are cut at rounding level
  double most_bits; // no tail is followed below 2^-most_bits
} mrm_plan;

// Makes series->chain fit for the time t, the tolerance and the order.
mrm_status mrm_series_prepare(mrm_context *ctx, mrm_series *series, double t,
                              const mrm_plan *plan);

// The times ascend, and span a factor of at most 2^100.
mrm_status mrm_series_run(mrm_context *ctx, mrm_series *series,
                          const mrm_plan *plan, const double *t, int64_t times,
                          mrm_pass *pass);

#endif
