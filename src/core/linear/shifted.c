// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/shifted.h"

#include <math.h>
#include <string.h>

// An ordering of this many states takes a few milliseconds.
enum { cheaply_ordered = 4096 };
// An iteration takes about this many products, and gives up after this many
// without progress.
enum { usual_products = 40, stall = 400, most_products = 3000 };
// So many factorisations must fit in the budget.
enum { factorisations = 30 };

static double iteration_cost(const mrm_graph *graph) {
  return usual_products * (double)(graph->start[graph->n] + 12 * graph->n);
}

static mrm_status use_iteration(mrm_context *ctx, mrm_shifted *s) {
  MRM_TRY(mrm_solver_choose(ctx, &s->solver, true, stall));
  s->solver.krylov.solver.most = most_products;
  return MRM_OK;
}

// Sets up elimination, and says whether a factorisation takes at most about
// `cost`, and fits.
static mrm_status try_elimination(mrm_context *ctx, mrm_shifted *s, double cost,
                                  bool *suits) {
  const mrm_analysis *analysis = &s->solver.analysis;
  MRM_TRY(mrm_solver_choose(ctx, &s->solver, false, INFINITY));
  const double bytes = mrm_factor_bytes(analysis, false);
  *suits = analysis->work <= 4 * cost &&
           (bytes < 1e5 || bytes < mrm_memory_left(ctx) / 2);
  return MRM_OK;
}

mrm_status mrm_shifted_open(mrm_context *ctx, const mrm_graph *graph,
                            const double *exit, double budget, mrm_shifted *s) {
  *s = (mrm_shifted){.budget = budget};
  MRM_NEW(ctx, s->all, graph->n);
  memset(s->all, true, (size_t)graph->n);
  MRM_NEW(ctx, s->leak, 3 * graph->n);
  s->residual = s->leak + graph->n;
  s->scale = s->residual + graph->n;
  s->solver = (mrm_solver){.graph = graph,
                           .member = s->all,
                           .exit = exit,
                           .leak = s->leak,
                           .shared = true};
  bool suits = false;
  const double dense = 16 * (double)graph->n * (double)graph->n;
  if (graph->n <= cheaply_ordered &&
      (dense < 1e6 || dense < mrm_memory_left(ctx))) {
    MRM_TRY(try_elimination(ctx, s, iteration_cost(graph), &suits));
  }
  return suits ? MRM_OK : use_iteration(ctx, s);
}

// After an iteration has failed.  *changed says whether elimination is ready.
static mrm_status fall_back(mrm_context *ctx, mrm_shifted *s, bool *changed) {
  *changed = false;
  const mrm_graph *graph = s->solver.graph;
  const double ordering = 2e3 * (double)graph->start[graph->n];
  if (!s->solver.iterative || s->analysed || ordering > s->budget) {
    return MRM_OK;
  }
  s->analysed = true;
  const double cost =
      fmin(s->budget / factorisations, 1e3 * iteration_cost(graph) + 1e8);
  if (try_elimination(ctx, s, cost, changed) != MRM_OK || !*changed) {
    MRM_TRY(use_iteration(ctx, s));
  }
  return mrm_shifted_prepare(ctx, s);
}

mrm_status mrm_shifted_solve(mrm_context *ctx, mrm_shifted *s,
                             const double *scale, double reduction, double *b,
                             bool *solved) {
  const size_t bytes = (size_t)s->solver.graph->n * sizeof *b;
  memcpy(s->residual, b, bytes);
  s->solver.krylov.solver.scale = scale;
  const int64_t before = s->solver.steps;
  *solved = mrm_solver_apply(ctx, &s->solver, false, reduction, b);
  if (*solved && s->solver.steps - before < 10 * (int64_t)usual_products) {
    return MRM_OK;
  }
  bool changed = false;
  MRM_TRY(fall_back(ctx, s, &changed));
  if (changed) {
    memcpy(b, s->residual, bytes);
    *solved = mrm_solver_apply(ctx, &s->solver, false, 0, b);
  }
  return MRM_OK;
}

static void find_residual(mrm_context *ctx, const mrm_shifted *s, bool left,
                          const double *b, const double *x) {
  const mrm_graph *graph = s->solver.graph;
  double *r = s->residual;
  for (int64_t i = 0; i < graph->n; i++) {
    r[i] = b[i] - s->leak[i] * x[i];
  }
  for (int64_t i = 0; i < graph->n; i++) {
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      const int32_t j = graph->target[e];
      if (left) {
        r[j] += x[i] * graph->weight[e];
        r[i] -= x[i] * graph->weight[e];
      } else {
        r[i] += graph->weight[e] * (x[j] - x[i]);
      }
    }
  }
  mrm_work(ctx, graph->n + 2 * graph->start[graph->n]);
}

static double largest_of(int64_t n, const double *x) {
  double largest = 0;
  for (int64_t i = 0; i < n; i++) {
    largest = isnan(x[i]) ? INFINITY : mrm_greater(largest, fabs(x[i]));
  }
  return largest;
}

// Each round solves for the true residual, measured against the entries so far.
// Those far below the last round's reach are noise, so `depth` falls in stages.
static bool refine(mrm_context *ctx, mrm_shifted *s, bool left, const double *b,
                   double floor, double *x) {
  const int64_t n = s->solver.graph->n;
  const double reduction = 1e-9;
  const int most_rounds = 6 + (int)(log10(floor) / -7);
  memset(x, 0, (size_t)n * sizeof *x);
  s->solver.krylov.solver.scale = NULL;
  double depth = 1;
  int failures = 0;
  for (int round = 0; round < most_rounds; round++) {
    find_residual(ctx, s, left, b, x);
    const bool converged =
        mrm_solver_apply(ctx, &s->solver, left, reduction, s->residual);
    for (int64_t i = 0; i < n; i++) {
      x[i] += s->residual[i];
    }
    const double largest = largest_of(n, x);
    double change = 0;
    bool negative = false;
    for (int64_t i = 0; i < n; i++) {
      change = mrm_greater(change, fabs(s->residual[i]) /
                                       (fabs(x[i]) + floor * largest));
      negative = negative || x[i] < -1e-4 * depth * largest;
    }
    failures += !converged;
    if (failures > 2 || !(largest < INFINITY) ||
        (converged && negative && round > 0)) {
      return converged;
    }
    if (!converged) {
      continue;
    }
    if (change < 1e-4) {
      return true;
    }
    depth = change < 0.1 ? floor : fmax(1e-7 * depth, floor);
    for (int64_t i = 0; i < n; i++) {
      s->scale[i] = 1 / (fabs(x[i]) / largest + depth);
    }
    s->solver.krylov.solver.scale = s->scale;
  }
  return false;
}

mrm_status mrm_shifted_solve_positive(mrm_context *ctx, mrm_shifted *s,
                                      bool left, const double *b, double floor,
                                      double *x, bool *found) {
  const int64_t n = s->solver.graph->n;
  *found = true;
  for (int64_t i = 0; i < n; i++) {
    *found = *found && s->solver.exit[i] + s->leak[i] > 0;
  }
  if (!*found) {
    return MRM_OK;
  }
  if (s->solver.iterative && !refine(ctx, s, left, b, floor, x)) {
    MRM_TRY(fall_back(ctx, s, found));
  }
  if (!s->solver.iterative) {
    memcpy(x, b, (size_t)n * sizeof *x);
    (void)mrm_solver_apply(ctx, &s->solver, left, 0, x);
  }
  const double least = floor * largest_of(n, x);
  const double noise = s->solver.iterative ? least : 0;
  *found = *found && least > 0 && least < INFINITY;
  for (int64_t i = 0; i < n && *found; i++) {
    *found = x[i] >= -noise;
    x[i] = mrm_greater(x[i], least);
  }
  return MRM_OK;
}

void mrm_shifted_close(mrm_context *ctx, mrm_shifted *s) {
  mrm_solver_close(ctx, &s->solver);
  mrm_free(ctx, s->leak);
  mrm_free(ctx, s->all);
}
