// SPDX-License-Identifier: GPL-3.0-or-later

// The balance equations x A = b of linear/factor.h on a set of states, solved
// by elimination or by iteration, with a proven bound.  All vectors are by
// state.

#ifndef MRM_STEADY_BALANCE_H
#define MRM_STEADY_BALANCE_H

#include "base/dd.h"
#include "linear/factor.h"
#include "linear/iterative.h"

// How many times its tolerance the error of the solution at hand is.
typedef double mrm_shortfall(mrm_context *ctx, void *data);

typedef struct {
  // Set by the caller.
  const mrm_graph *graph;
  const bool *member;
  const double *exit; // the weight of the edges to other states
  bool closed;        // nothing leaves the set but by the leak

  double *leak, *b; // the caller fills these; both start as zeros
  // The error of x is the sum of two parts.  The first is at most `error` in
  // each entry.  If the set is closed, the second has within each class a
  // 1-norm of at most the sum of `stray`; otherwise, the flow that it sends out
  // of the set has.
  mrm_dd *x;
  double *error, *stray;

  bool iterative;
  int64_t steps; // solves, or products with A
  mrm_analysis analysis;
  mrm_factor factor;
  mrm_krylov krylov;
  double *residual, *rounding, *packed;
  double *time; // at least the mean time to leak, if the set is closed
} mrm_balance;

// Allocates the vectors.
mrm_status mrm_balance_open(mrm_context *ctx, mrm_balance *s);

// Drops the solver in use, and sets up another.  An iteration gives up after
// about `limit` steps without progress; elimination fails with MRM_LIMIT if it
// would take more than `limit` multiplications.
mrm_status mrm_balance_choose(mrm_context *ctx, mrm_balance *s, bool iterative,
                              double limit);

// Takes in the leak.
mrm_status mrm_balance_prepare(mrm_context *ctx, mrm_balance *s);

// Replaces v by v inv(A) or, unless `left`, by inv(A) v, without a bound.  An
// iteration returns whether it reduced the residual by that factor.
bool mrm_balance_apply(mrm_context *ctx, mrm_balance *s, bool left,
                       double reduction, double *v);

// Solves for a b without negative entries, and returns the last shortfall.
double mrm_balance_solve(mrm_context *ctx, mrm_balance *s,
                         mrm_shortfall *shortfall, void *data);

void mrm_balance_close(mrm_context *ctx, mrm_balance *s);

#endif
