// SPDX-License-Identifier: GPL-3.0-or-later

// A real system of factor.h on a set of states, solved by elimination or by
// iteration.  All vectors are by state.

#ifndef MRM_LINEAR_SOLVER_H
#define MRM_LINEAR_SOLVER_H

#include "linear/factor.h"
#include "linear/iterative.h"

typedef struct {
  // Set by the caller, and the rest zeros.
  const mrm_graph *graph;
  const bool *member;
  const double *exit; // the weight of the edges to other states
  const double *leak; // may change before each mrm_solver_prepare
  bool shared;        // an iteration may use all threads

  bool iterative;
  int64_t steps; // solves, or products with A
  double cost;   // so far, in about nanoseconds
  mrm_analysis analysis;
  mrm_factor factor;
  mrm_krylov krylov;
  double *packed;
} mrm_solver;

// Drops the method in use, and sets up another.  An iteration gives up after
// about `limit` steps without progress; elimination fails with MRM_LIMIT if it
// would take more than `limit` multiplications.
mrm_status mrm_solver_choose(mrm_context *ctx, mrm_solver *s, bool iterative,
                             double limit);

// Takes in the leak.
mrm_status mrm_solver_prepare(mrm_context *ctx, mrm_solver *s);

// Replaces v by v inv(A) or, unless `left`, by inv(A) v, without a bound.  An
// iteration returns whether it reduced the residual by that factor.
bool mrm_solver_apply(mrm_context *ctx, mrm_solver *s, bool left,
                      double reduction, double *v);

void mrm_solver_close(mrm_context *ctx, mrm_solver *s);

#endif
