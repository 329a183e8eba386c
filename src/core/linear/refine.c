// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/refine.h"

// Nothing cancels, so errors only add up along the longest path of elimination.
double mrm_solve_rounding(const mrm_analysis *analysis) {
  const double n = (double)analysis->parts.count;
  return MRM_UNIT * (32 + 8 * sqrt(n) + n / 2);
}

// b - A x, in differences, where x is the first of four lanes.  The error
// covers the rounding.
static mrm_estimate residual(const mrm_analysis *a, const double *x, mrm_dd b,
                             int64_t p) {
  const mrm_graph *graph = a->graph;
  const int32_t i = a->parts.state[p];
  mrm_estimate rest = {b, 0};
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    const int64_t q = a->parts.position[graph->target[e]];
    const mrm_dd flow =
        dd_scale(dd_sum(q < 0 ? 0 : x[4 * q], -x[4 * p]), graph->weight[e]);
    rest.error += MRM_DD_UNIT * (fabs(rest.value.hi) + fabs(flow.hi));
    rest.value = dd_add(rest.value, flow);
  }
  return rest;
}

// One step of refinement gains many digits, unless escape is so rare that the
// residual drowns the right-hand side.  Each entry takes the better bound.
mrm_status mrm_solve_refined(mrm_context *ctx, const mrm_factor *factor,
                             mrm_estimate *b) {
  const mrm_analysis *a = factor->analysis;
  const int64_t n = a->parts.count;
  const double rounding = mrm_solve_rounding(a);
  double *x = NULL;
  MRM_NEW(ctx, x, 8 * n);
  double *const step = x + 4 * n;
  for (int64_t p = 0; p < n; p++) {
    x[4 * p] = b[p].value.hi;
    x[4 * p + 1] = fabs(b[p].value.hi);
    x[4 * p + 2] = b[p].error;
    x[4 * p + 3] = 0;
  }
  mrm_solve(factor, false, 4, x);
  mrm_work(ctx, mrm_solve_work(a));
  for (int64_t p = 0; p < n; p++) {
    const mrm_estimate rest = residual(a, x, b[p].value, p);
    step[4 * p] = rest.value.hi;
    step[4 * p + 1] = rounding * fabs(rest.value.hi) + rest.error;
    step[4 * p + 2] = step[4 * p + 3] = 0;
    mrm_work(ctx, 32);
  }
  mrm_solve(factor, false, 4, step);
  mrm_work(ctx, mrm_solve_work(a));
  for (int64_t p = 0; p < n; p++) {
    const double plain = rounding * x[4 * p + 1];
    const bool better = step[4 * p + 1] < plain;
    b[p].value = better ? dd_sum(x[4 * p], step[4 * p]) : dd_of(x[4 * p]);
    b[p].error =
        (x[4 * p + 2] + (better ? step[4 * p + 1] : plain)) * (1 + rounding);
  }
  mrm_free(ctx, x);
  return MRM_OK;
}
