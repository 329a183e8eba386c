// SPDX-License-Identifier: GPL-3.0-or-later

// Solutions of a real system of factor.h in double-double, with their errors.

#ifndef MRM_LINEAR_REFINE_H
#define MRM_LINEAR_REFINE_H

#include "base/dd.h"
#include "linear/factor.h"

// A number and a bound on its error.
typedef struct {
  mrm_dd value;
  double error;
} mrm_estimate;

// The allowance for the rounding of a factorisation and a solve, relative to
// the solution for the absolute right-hand side.
double mrm_solve_rounding(const mrm_analysis *analysis);

// Replaces b, which is by position, by the solution of A x = b.  The factor
// must have no leak of the caller's.
mrm_status mrm_solve_refined(mrm_context *ctx, const mrm_factor *factor,
                             mrm_estimate *b);

#endif
