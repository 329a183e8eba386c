// SPDX-License-Identifier: GPL-3.0-or-later

// A request for state probabilities at finite times, and its results.

#ifndef MRM_TRANSIENT_QUERY_H
#define MRM_TRANSIENT_QUERY_H

#include "laws/law.h"
#include "uniformization/forward.h"

// A stochastic map that acts on the start and after every step.  The model must
// keep all its states, which are then in ascending order.
typedef struct {
  // Returns its error in the 1-norm, which should stay below `allowed`.
  double (*apply)(mrm_context *ctx, void *data, mrm_vector x, double allowed);
  void *data;
  // Beside that error, the most roundings that an entry meets, in plain doubles
  // and in double-double.
  double roundings[2];
  double work; // of one call, in the units of mrm_work
} mrm_step_hook;

typedef struct {
  const double *t; // finite and not negative, in any order
  int64_t times;
  double tol; // absolute, between 0 and 1
  // NULL for the whole distribution p(t).  Otherwise an n x columns matrix W
  // with entries in [0, 1], and the result is p(t) W.
  const double *weights;
  int64_t columns; // of the result; n without weights

  // A positive budget lets a pass end once the chain has mixed, unless the time
  // is random.  A plain sum is then finished only if its work is within the
  // budget; otherwise at most `patience` is spent waiting for the chain to mix.
  // Both are in the units of mrm_work.
  double budget, patience;

  // Each of these may be NULL.
  // The one time is drawn from this law, given that it is positive; t[0] is its
  // mean.  The model must keep all its states.
  const mrm_law *law;
  const mrm_step_hook *hook;
  const double *rate_lo; // the low halves of the entries of Q
} mrm_transient_query;

typedef struct {
  // The caller's arrays of zeros, times x columns, with a page for each start
  // state under `all`.  error may be NULL.
  double *value, *error;
  double largest_error;
  int64_t steps; // from each start
  int64_t states;
  double rate;   // 0 if no time is positive
  bool extended; // whether it took double-double arithmetic
  bool extrapolated;
  bool unmixed; // the patience ran out, and that is why the call failed
  double cost;  // of the plain sum; Inf if too long
} mrm_transient_result;

#endif
