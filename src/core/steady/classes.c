// SPDX-License-Identifier: GPL-3.0-or-later

// With a leak at one state of a class, its pin, and an equal inflow there, the
// balance equations have the solution x = p / p_pin.

#include "steady/classes.h"

#include <float.h>

#include "base/machine.h"

typedef struct {
  mrm_classes *classes;
  mrm_balance system;
  int32_t *pin; // by class
} solver;

static const int32_t *states_of(const mrm_classes *c, int64_t k,
                                int64_t *count) {
  const int32_t *first = c->parts.first + c->block[k];
  *count = first[1] - first[0];
  return c->parts.state + first[0];
}

// Pins the state of each class with the most visits, unless the present pin has
// a tenth of them.  Returns whether any pin is new.
static bool move_pins(solver *s, const double *visits) {
  bool moved = false;
  for (int64_t k = 0; k < s->classes->count; k++) {
    int64_t count = 0;
    const int32_t *state = states_of(s->classes, k, &count);
    int32_t best = state[0];
    for (int64_t p = 1; p < count; p++) {
      best = visits[state[p]] > visits[best] ? state[p] : best;
    }
    if (s->pin[k] < 0 || visits[best] > 10 * visits[s->pin[k]]) {
      s->pin[k] = best;
      moved = true;
    }
  }
  return moved;
}

// Each state in turn passes all its mass on, as in a sweep of Gauss-Seidel.
static void pass_on(mrm_context *ctx, const mrm_balance *b, bool down,
                    double *mass, double *visits) {
  const mrm_graph *graph = b->graph;
  const uint32_t mode = mrm_flush_subnormals();
  for (int64_t step = 0; step < graph->n; step++) {
    const int64_t i = down ? graph->n - 1 - step : step;
    if (b->member[i] && b->exit[i] > 0) {
      const double share = mass[i] / b->exit[i];
      visits[i] += mass[i];
      for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
        mass[graph->target[e]] += share * graph->weight[e];
      }
      mass[i] = 0;
    }
  }
  mrm_restore_subnormals(mode);
  mrm_work(ctx, 2 * (graph->n + graph->start[graph->n]));
}

static void guess_pins(mrm_context *ctx, solver *s) {
  const mrm_balance *b = &s->system;
  const int64_t n = b->graph->n;
  double *const mass = b->residual;
  double *const visits = b->rounding;
  for (int64_t i = 0; i < n; i++) {
    mass[i] = 1;
  }
  for (int sweep = 0; sweep < 16; sweep++) {
    for (int64_t i = 0; i < n; i++) {
      visits[i] = 0;
    }
    pass_on(ctx, b, false, mass, visits);
    pass_on(ctx, b, true, mass, visits);
  }
  move_pins(s, visits);
}

// Counts the visits of a walk that starts anywhere and has a small chance to
// end at each jump.  Those cannot overflow.
static mrm_status seek_pins(mrm_context *ctx, solver *s, bool *moved) {
  mrm_balance *b = &s->system;
  const double ending = b->solver.iterative ? 1e-4 : 1e-100;
  double *const visits = b->b;
  for (int64_t i = 0; i < b->graph->n; i++) {
    b->leak[i] = ending * b->exit[i];
    visits[i] = ending;
  }
  MRM_TRY(mrm_solver_prepare(ctx, &b->solver));
  mrm_solver_apply(ctx, &b->solver, true, 1e-5, visits);
  for (int64_t i = 0; i < b->graph->n; i++) {
    visits[i] *= b->exit[i];
  }
  *moved = move_pins(s, visits);
  return MRM_OK;
}

static mrm_status pin_down(mrm_context *ctx, solver *s) {
  mrm_balance *b = &s->system;
  for (int64_t i = 0; i < b->graph->n; i++) {
    const int32_t k = s->classes->class_of[i];
    b->b[i] = b->leak[i] = k >= 0 && s->pin[k] == i ? b->exit[i] : 0;
  }
  return mrm_solver_prepare(ctx, &b->solver);
}

// If y_i and Z = sum y_i are off by e_i and E, then y_i / Z is off by at most
// (e_i + E y_i / Z) / (Z - E).  Returns the shortfall of the class.
static double normalize(const solver *s, int64_t k) {
  const mrm_classes *c = s->classes;
  const mrm_balance *b = &s->system;
  int64_t count = 0;
  const int32_t *state = states_of(c, k, &count);
  mrm_dd total = dd_of(0);
  double off = 0;
  double stray = 0;
  double longest = 0;
  for (int64_t p = 0; p < count; p++) {
    const int32_t i = state[p];
    // No true entry is negative, so raising one to 0 keeps the bounds.
    c->share[i] = b->x[i].hi < 0 ? 0 : b->x[i].hi * c->stay[i];
    c->error[i] =
        b->error[i] * c->stay[i] + (c->rounding + MRM_UNIT) * c->share[i];
    total = dd_add(total, dd_of(c->share[i]));
    off += c->error[i];
    stray += b->stray[i];
    longest = mrm_greater(longest, c->stay[i]);
  }
  off += stray * longest;
  const double scale = off < total.hi / 2 ? 1.001 / (total.hi - off) : INFINITY;
  mrm_gain gain = {0};
  double richest = 0;
  double largest = 0;
  double worst = 0;
  for (int64_t p = 0; p < count; p++) {
    const int32_t i = state[p];
    const mrm_gain *own = c->earning + i;
    const double share = c->share[i] / total.hi;
    const double error =
        (c->error[i] + share * off) * scale + 2 * MRM_UNIT * share;
    mrm_gain_add(&gain, share, mrm_lesser(1, error), own);
    richest = mrm_greater(richest, c->stay[i] * own->gross);
    largest = mrm_greater(largest, own->gross);
    c->share[i] = share;
    c->error[i] = mrm_lesser(1, error + stray * c->stay[i] * scale + DBL_MIN);
    worst = mrm_greater(worst, c->error[i]);
  }
  gain.error = mrm_lesser(2 * largest, gain.error + stray * scale * richest);
  c->gain[k] = gain;
  return !isfinite(scale)
             ? INFINITY
             : mrm_greater(worst,
                           gain.error / (gain.gross + c->negligible / c->tol)) /
                   (c->tol / 2);
}

static double shortfall(mrm_context *ctx, void *data) {
  const solver *s = data;
  double missed = 0;
  for (int64_t k = 0; k < s->classes->count; k++) {
    if (s->system.member[s->pin[k]]) {
      missed = mrm_greater(missed, normalize(s, k));
    }
  }
  mrm_work(ctx, 32 * s->classes->parts.count);
  return missed;
}

static mrm_status attempt(mrm_context *ctx, mrm_balance *b, void *data,
                          double *missed) {
  solver *s = data;
  bool moved = false;
  if (s->pin[0] < 0) {
    guess_pins(ctx, s);
  }
  MRM_TRY(pin_down(ctx, s));
  *missed = mrm_balance_solve(ctx, b, shortfall, s);
  if (*missed > 1) {
    MRM_TRY(seek_pins(ctx, s, &moved));
  }
  if (moved) {
    MRM_TRY(pin_down(ctx, s));
    *missed = mrm_balance_solve(ctx, b, shortfall, s);
  }
  return MRM_OK;
}

mrm_status mrm_classes_solve(mrm_context *ctx, mrm_classes *c) {
  solver s = {c, {.graph = c->graph, .exit = c->exit, .closed = true}, NULL};
  bool *member = NULL;
  bool any = false;
  MRM_ZEROS(ctx, member, c->graph->n);
  MRM_NEW(ctx, s.pin, c->count);
  for (int64_t k = 0; k < c->count; k++) {
    int64_t count = 0;
    const int32_t *state = states_of(c, k, &count);
    s.pin[k] = -1;
    if (count == 1) {
      c->share[state[0]] = 1;
      c->gain[k] = c->earning[state[0]];
    }
    for (int64_t p = 0; count > 1 && p < count; p++) {
      any = member[state[p]] = true;
    }
  }
  s.system.member = member;
  if (any) {
    MRM_TRY(mrm_by_steady_method(ctx, c, &s.system, attempt, &s));
  }
  mrm_free(ctx, s.pin);
  mrm_free(ctx, member);
  return MRM_OK;
}
