// SPDX-License-Identifier: GPL-3.0-or-later

// Many systems of factor.h on all the states of one graph, which differ in
// their leak: the solves behind shift and invert.  Each is solved by
// elimination if that is cheap, and otherwise by iteration.  If the iteration
// fails, elimination takes over, as far as time and memory allow.

#ifndef MRM_LINEAR_SHIFTED_H
#define MRM_LINEAR_SHIFTED_H

#include "linear/solver.h"

typedef struct {
  mrm_solver solver; // its `cost` counts all solves
  double *leak;      // n; the caller fills it before mrm_shifted_prepare
  double budget;     // nanoseconds
  bool analysed;     // the cost of elimination has been looked at
  bool *all;
  double *residual, *scale;
} mrm_shifted;

// exit (n) has the weights of the edges.  The result must stay where it is.
mrm_status mrm_shifted_open(mrm_context *ctx, const mrm_graph *graph,
                            const double *exit, double budget, mrm_shifted *s);

static inline mrm_status mrm_shifted_prepare(mrm_context *ctx, mrm_shifted *s) {
  return mrm_solver_prepare(ctx, &s->solver);
}

// Replaces b by about inv(A) b.  An iteration reduces the residual, times
// `scale` (n), by `reduction`, or leaves *solved false.
mrm_status mrm_shifted_solve(mrm_context *ctx, mrm_shifted *s,
                             const double *scale, double reduction, double *b,
                             bool *solved);

// x = inv(A) b or, if `left`, b inv(A), for a b without negative entries.  Each
// entry of x that is above `floor` times the largest gets four digits, as its
// true residual shows, and the others are raised to that.  *found is false if
// that fails, as it does unless inv(A) is positive.
mrm_status mrm_shifted_solve_positive(mrm_context *ctx, mrm_shifted *s,
                                      bool left, const double *b, double floor,
                                      double *x, bool *found);

void mrm_shifted_close(mrm_context *ctx, mrm_shifted *s);

#endif
