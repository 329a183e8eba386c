// SPDX-License-Identifier: GPL-3.0-or-later

// The steps of a forward pass whose weights matter to each time.

#ifndef MRM_TRANSIENT_WINDOWS_H
#define MRM_TRANSIENT_WINDOWS_H

#include "base/poisson.h"
#include "laws/law.h"
#include "model/reach.h"

// The step of a time that only extrapolation can reach.
#define MRM_NEVER INT64_MAX

typedef struct {
  double t;          // first, for mrm_compare_doubles
  mrm_dd mean;       // number of steps
  int64_t row;       // of the result
  mrm_poisson first; // the weight at its start; if deferred, an index before it
  // The window has a sum from step `open` to step `last`.  Both ascend with t.
  int64_t open, last;
  double truncation; // at least the weight of the steps outside
} mrm_window;

typedef struct {
  mrm_window *window; // by time
  int64_t slots;      // at most so many are open at once
  bool deferred;      // a window's weights are found only when it opens
  double cut;
  double *law_weight;      // NULL, or the weights of a random time, by step
  double law_weight_error; // relative
} mrm_windows;

// Cuts a tail of at most 2^-bits on each side of each time's weights.
mrm_status mrm_windows_plan(mrm_context *ctx, const mrm_reach *reach,
                            const double *t, int64_t times, double bits,
                            bool deferred, mrm_windows *plan);

// The one window of a random time, with a tail of at most 2^-bits.
mrm_status mrm_windows_of_law(mrm_context *ctx, const mrm_reach *reach,
                              const mrm_law *law, double bits,
                              mrm_windows *plan);

mrm_poisson mrm_window_weights(mrm_context *ctx, const mrm_windows *plan,
                               int64_t k);

void mrm_windows_free(mrm_context *ctx, mrm_windows *plan);

#endif
