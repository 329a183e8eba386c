// SPDX-License-Identifier: GPL-3.0-or-later

// Sparse LU without subtraction (Grassmann, Taksar and Heyman 1985), for
//
//   (A x)_i = leak_i x_i + sum over edges e from i to j != i of w_e (x_i - x_j)
//
// on the states i of an analysis, with x_j = 0 outside them.  For a generator,
// A is -Q on the set; for a jump matrix, I - P.  A pivot is the sum of what
// leaves its state, so with positive numbers every entry of a solution keeps
// its relative accuracy, however small the chance of escape.  Library solvers
// form pivots by subtraction, and cannot be interrupted.
//
// Complex systems come four at a time, one in each lane of a vector register.
// They need no pivoting while A is diagonally dominant, as it is for Laplace
// transforms in the right half-plane.

#ifndef MRM_LINEAR_FACTOR_H
#define MRM_LINEAR_FACTOR_H

#include "linear/factor_data.h"

// Factors with the graph's own weights.  leak is by position, or NULL for none.
mrm_status mrm_factor_real(mrm_context *ctx, const mrm_analysis *analysis,
                           const double *leak, mrm_factor *factor);

// The same in steps that use no context, so that threads can each run one:
// open; then, as often as needed, fill factor->leak, begin, and continue until
// that returns true.  Each call to continue takes some milliseconds.
mrm_status mrm_factor_open(mrm_context *ctx, const mrm_analysis *analysis,
                           bool is_complex, mrm_factor *factor);
void mrm_factor_begin(mrm_factor *factor, const double *weight);
bool mrm_factor_continue(mrm_factor *factor);

// What mrm_factor_open allocates.
double mrm_factor_bytes(const mrm_analysis *analysis, bool is_complex);

void mrm_factor_free(mrm_context *ctx, mrm_factor *factor);

// Replaces b by the solution of A x = b, or, if `left`, of x A = b.  b has a
// row for each position, of `lanes` numbers; complex factors take one lane.
// A block that nothing leaves gives infinities or NaN.
void mrm_solve(const mrm_factor *factor, bool left, int64_t lanes, double *b);

// The same with one diagonal block of A; b has the rows of that block alone.
void mrm_solve_block(const mrm_factor *factor, int64_t block, bool left,
                     int64_t lanes, double *b);

// The work of one lane of mrm_solve, for mrm_work.
static inline int64_t mrm_solve_work(const mrm_analysis *a) {
  return a->front[a->fronts].value + a->link_start[a->parts.count] +
         a->parts.count;
}

#endif
