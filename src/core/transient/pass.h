// SPDX-License-Identifier: GPL-3.0-or-later

// One forward pass from one start, which serves every time.  transient.c plans
// it.

#ifndef MRM_TRANSIENT_PASS_H
#define MRM_TRANSIENT_PASS_H

#include "transient/mixing.h"
#include "transient/windows.h"

// Shares of the tolerance: for the hook, for the steps that a pass takes in
// plain doubles before it turns to double-double, and for extrapolation.
#define MRM_HOOK_SHARE 0.25
#define MRM_PLAIN_SHARE 0.25
#define MRM_MIXING_SHARE 0.4

// A window while it is open.
typedef struct {
  mrm_poisson poisson;
  mrm_dd weight; // so far
} mrm_open_window;

typedef struct {
  const mrm_transient_query *query;
  mrm_transient_result *result;
  mrm_forward chain;
  mrm_columns weights;
  mrm_windows plan;
  mrm_open_window *slot;
  int64_t width;   // of one sum
  mrm_vector sums; // slots x width
  mrm_vector x, next, projected;
  double drift;        // the hook's errors so far
  bool extended;       // the sums are in double-double
  int64_t plain_steps; // how many steps come before those in double-double
  double pace;         // the share of a pass that one step is
  mrm_watch watch;     // for the chain to mix, if watch.chain is set
  int64_t last_look;   // later, rounding leaves no room for extrapolation
  double steps_left;   // before the patience runs out
} mrm_forward_pass;

// The most roundings that an entry meets in one step.
double mrm_forward_roundings(const mrm_forward_pass *s, bool extended);

// A window's result p errs by at most absolute + relative * p.
double mrm_forward_absolute_error(const mrm_forward_pass *s,
                                  const mrm_window *w);
double mrm_forward_relative_error(const mrm_forward_pass *s,
                                  const mrm_window *w);

// Writes one page of the result.
mrm_status mrm_forward_run(mrm_context *ctx, mrm_forward_pass *s,
                           const mrm_start *start, int64_t page, int64_t pages);

#endif
