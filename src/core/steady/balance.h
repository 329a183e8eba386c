// SPDX-License-Identifier: GPL-3.0-or-later

// The balance equations x A = b of linear/factor.h on a set of states, solved
// by elimination or by iteration, with a proven bound.  All vectors are by
// state.

#ifndef MRM_STEADY_BALANCE_H
#define MRM_STEADY_BALANCE_H

#include "base/dd.h"
#include "linear/solver.h"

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

  mrm_solver solver;
  double *residual, *rounding, *packed;
  double *time; // at least the mean time to leak, if the set is closed
} mrm_balance;

// Allocates the vectors.
mrm_status mrm_balance_open(mrm_context *ctx, mrm_balance *s);

// Solves for a b without negative entries, and returns the last shortfall.
double mrm_balance_solve(mrm_context *ctx, mrm_balance *s,
                         mrm_shortfall *shortfall, void *data);

void mrm_balance_close(mrm_context *ctx, mrm_balance *s);

#endif
