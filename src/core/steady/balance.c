// SPDX-License-Identifier: GPL-3.0-or-later

#include "steady/balance.h"

#include <float.h>
#include <string.h>

#include "base/machine.h"
#include "linear/refine.h"

enum { most_rounds = 12 };

// One round of iteration in doubles is asked for no more than this.
static const double finest_reduction = 1e-11;

mrm_status mrm_balance_open(mrm_context *ctx, mrm_balance *s) {
  const int64_t n = s->graph->n;
  MRM_ZEROS(ctx, s->x, n);
  MRM_ZEROS(ctx, s->leak, 8 * n);
  s->b = s->leak + n;
  s->error = s->b + n;
  s->stray = s->error + n;
  s->residual = s->stray + n;
  s->rounding = s->residual + n;
  s->packed = s->rounding + n;
  s->time = s->packed + n;
  s->solver = (mrm_solver){
      .graph = s->graph, .member = s->member, .exit = s->exit, .leak = s->leak};
  return MRM_OK;
}

// The low halves of the residual are kept in s->packed.
static inline void add_flow(const mrm_balance *s, int64_t i, mrm_dd flow) {
  const mrm_dd sum = dd_add((mrm_dd){s->residual[i], s->packed[i]}, flow);
  s->rounding[i] +=
      MRM_DD_UNIT * (fabs(s->residual[i]) + 3 * fabs(flow.hi)) + DBL_MIN;
  s->residual[i] = sum.hi;
  s->packed[i] = sum.lo;
}

// b - x A if `left`, and otherwise 1 - A x, in double-double.  The rounded
// result is off by at most s->rounding.
static void find_residual(mrm_context *ctx, const mrm_balance *s, bool left) {
  const mrm_graph *graph = s->graph;
  for (int64_t i = 0; i < graph->n; i++) {
    s->residual[i] = left ? s->b[i] : 1;
    s->packed[i] = s->rounding[i] = 0;
  }
  for (int64_t i = 0; i < graph->n; i++) {
    if (!s->member[i]) {
      continue;
    }
    add_flow(s, i, dd_scale(s->x[i], -s->leak[i]));
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      const int32_t j = graph->target[e];
      if (j == i) {
        continue;
      }
      const mrm_dd flow = dd_scale(s->x[i], graph->weight[e]);
      add_flow(s, i, dd_negate(flow));
      if (s->member[j]) {
        add_flow(s, left ? j : i,
                 left ? flow : dd_scale(s->x[j], graph->weight[e]));
      }
    }
    mrm_work(ctx, 16 * (1 + graph->start[i + 1] - graph->start[i]));
  }
  for (int64_t i = 0; i < graph->n; i++) {
    s->rounding[i] += fabs(s->packed[i]);
  }
}

static void clear(const mrm_balance *s) {
  for (int64_t i = 0; i < s->graph->n; i++) {
    s->x[i] = dd_of(0);
    s->error[i] = s->stray[i] = 0;
    s->residual[i] = s->b[i];
  }
}

// Adds to x the solution for the residual, and finds the new one.
static bool correct(mrm_context *ctx, mrm_balance *s, bool left,
                    double reduction) {
  const bool converged =
      mrm_solver_apply(ctx, &s->solver, left, reduction, s->residual);
  for (int64_t i = 0; i < s->graph->n; i++) {
    if (s->member[i]) {
      s->x[i] = dd_add(s->x[i], dd_of(s->residual[i]));
    }
  }
  find_residual(ctx, s, left);
  return converged;
}

// A has no negative entry in its inverse.  So if A x >= c > 0 in every entry,
// x / c is at least inv(A) 1, the mean time to leak.  Returns whether it is.
static bool bound_times(mrm_context *ctx, mrm_balance *s) {
  const int64_t n = s->graph->n;
  clear(s);
  find_residual(ctx, s, false);
  double reduction = 0.1 / sqrt((double)s->solver.krylov.n);
  for (int round = 0; round < most_rounds; round++) {
    const bool converged = correct(ctx, s, false, reduction);
    double worst = 0;
    for (int64_t i = 0; i < n; i++) {
      const double r = s->member[i] ? s->residual[i] + s->rounding[i] : 0;
      worst = isnan(r) ? INFINITY : mrm_greater(worst, r);
    }
    if (worst < 0.9) {
      for (int64_t i = 0; i < n; i++) {
        s->time[i] = 1.001 * s->x[i].hi / (1 - worst);
      }
      return true;
    }
    if (!converged) {
      break;
    }
    reduction =
        mrm_greater(mrm_lesser(reduction, 0.1 / worst), finest_reduction);
  }
  return false;
}

// The error of x is r inv(A), for its residual r.
static double iterate(mrm_context *ctx, mrm_balance *s,
                      mrm_shortfall *shortfall, void *data) {
  const bool bounded = !s->closed || bound_times(ctx, s);
  double missed = INFINITY;
  clear(s);
  for (int round = 0; round < most_rounds; round++) {
    const double reduction =
        mrm_lesser(mrm_greater(finest_reduction, 0.03 / missed), 1e-3);
    const bool converged = correct(ctx, s, true, reduction);
    for (int64_t i = 0; i < s->graph->n; i++) {
      if (s->member[i]) {
        const double r = 1.001 * (fabs(s->residual[i]) + s->rounding[i]);
        s->stray[i] = !bounded ? INFINITY : s->closed ? r * s->time[i] : r;
      }
    }
    const double before = missed;
    missed = shortfall(ctx, data);
    if (missed <= 1 || !bounded ||
        (!(missed < before / 2) && (!converged || isfinite(before)))) {
      break;
    }
  }
  return missed;
}

// What underflows in the factors or in a solve is a flow that goes astray.
static void allow_for_underflow(mrm_context *ctx, mrm_balance *s) {
  const mrm_components *parts = &s->solver.analysis.parts;
  double longest = 1;
  if (s->closed) {
    for (int64_t i = 0; i < s->graph->n; i++) {
      s->time[i] = 1;
    }
    mrm_solver_apply(ctx, &s->solver, false, 0, s->time);
    for (int64_t p = 0; p < parts->count; p++) {
      const double time = s->time[parts->state[p]];
      longest = isnan(time) ? INFINITY : mrm_greater(longest, time);
    }
  }
  const double lost = 4 * DBL_MIN * longest * (double)parts->count *
                      (double)(s->solver.analysis.largest + 1);
  for (int64_t p = 0; p < parts->count; p++) {
    const int32_t i = parts->state[p];
    s->stray[i] = lost * (1 + s->exit[i]) * (1 + s->x[i].hi);
  }
}

// As in mrm_solve_refined, each entry takes the better of two bounds: that of
// the plain solve, and that after one step of refinement.
static void eliminate(mrm_context *ctx, mrm_balance *s) {
  const mrm_components *parts = &s->solver.analysis.parts;
  const double relative = mrm_solve_rounding(&s->solver.analysis);
  clear(s);
  correct(ctx, s, true, 0);
  for (int64_t p = 0; p < parts->count; p++) {
    const int32_t i = parts->state[p];
    s->rounding[i] += relative * fabs(s->residual[i]);
  }
  mrm_solver_apply(ctx, &s->solver, true, 0, s->residual);
  mrm_solver_apply(ctx, &s->solver, true, 0, s->rounding);
  for (int64_t p = 0; p < parts->count; p++) {
    const int32_t i = parts->state[p];
    s->error[i] = relative * s->x[i].hi;
    if (s->rounding[i] < s->error[i]) {
      s->error[i] = s->rounding[i] * (1 + relative);
      s->x[i] = dd_add(s->x[i], dd_of(s->residual[i]));
    }
  }
  allow_for_underflow(ctx, s);
}

double mrm_balance_solve(mrm_context *ctx, mrm_balance *s,
                         mrm_shortfall *shortfall, void *data) {
  if (s->solver.iterative) {
    return iterate(ctx, s, shortfall, data);
  }
  eliminate(ctx, s);
  return shortfall(ctx, data);
}

void mrm_balance_close(mrm_context *ctx, mrm_balance *s) {
  mrm_solver_close(ctx, &s->solver);
  mrm_free(ctx, s->leak);
  mrm_free(ctx, s->x);
}
