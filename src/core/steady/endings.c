// SPDX-License-Identifier: GPL-3.0-or-later

// The limits of the closed classes, weighted by the chance of ending in each.
// That chance is the flow into the class, from the solution of x A = start on
// the transient states.

#include "steady/classes.h"

typedef struct {
  const mrm_classes *classes;
  const mrm_start *start;
  int64_t page;
  // By class: the chance of ending there, and a bound on its error.  Beside
  // that, the chances are off by `stray` in the 1-norm.
  mrm_dd *chance;
  double *error, stray;
  const mrm_balance *system; // NULL if no mass starts in it
  bool met;
} mixer;

static double start_weight(const mixer *m, int64_t i) {
  return m->start->all ? i == m->page : mrm_start_weight(m->start, i);
}

static void find_chances(mrm_context *ctx, mixer *m) {
  const mrm_classes *c = m->classes;
  const mrm_graph *graph = c->graph;
  const mrm_balance *s = m->system;
  mrm_dd total = dd_of(0);
  m->stray = 0;
  for (int64_t k = 0; k < c->count; k++) {
    m->chance[k] = dd_of(0);
    m->error[k] = 0;
  }
  for (int64_t i = 0; i < graph->n; i++) {
    const mrm_dd weight = dd_of(start_weight(m, i));
    const int32_t own = c->count == 1 ? 0 : c->class_of[i];
    total = dd_add(total, weight);
    if (own >= 0) {
      m->chance[own] = dd_add(m->chance[own], weight);
    } else if (s != NULL && s->member[i]) {
      m->stray += s->stray[i];
      for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
        const int32_t k = c->class_of[graph->target[e]];
        if (k >= 0) {
          m->chance[k] =
              dd_add(m->chance[k], dd_scale(s->x[i], graph->weight[e]));
          m->error[k] += s->error[i] * graph->weight[e];
        }
      }
    }
    mrm_work(ctx, 8);
  }
  for (int64_t k = 0; k < c->count; k++) {
    m->chance[k] =
        m->chance[k].hi < 0 ? dd_of(0) : dd_divide(m->chance[k], total);
    m->chance[k] = m->chance[k].hi > 1 ? dd_of(1) : m->chance[k];
    m->error[k] = 1.001 * m->error[k] +
                  (c->count > 1 ? 2 * MRM_UNIT * m->chance[k].hi : 0);
  }
}

// Writes the page, and returns its shortfall.
static double write_page(mrm_context *ctx, void *data) {
  mixer *m = data;
  const mrm_classes *c = m->classes;
  const mrm_steady_job *job = c->job;
  const int64_t n = c->graph->n;
  find_chances(ctx, m);
  const double stray = mrm_lesser(2, 1.001 * m->stray);
  double worst = 0;
  for (int64_t i = 0; i < n; i++) {
    const int32_t k = c->class_of[i];
    if (k >= 0) {
      const double chance = m->chance[k].hi;
      const double value = chance * c->share[i];
      const double error =
          mrm_lesser(1, chance * c->error[i] + (m->error[k] + stray) *
                                                   (c->share[i] + c->error[i]));
      job->value[m->page * n + i] =
          isfinite(value) ? mrm_lesser(value, 1) : NAN;
      job->error[m->page * n + i] = error;
      worst = mrm_greater(worst, error);
    }
  }
  mrm_gain gain = {0};
  double richest = 0;
  for (int64_t k = 0; k < c->count; k++) {
    mrm_gain_add(&gain, m->chance[k].hi, mrm_lesser(1, m->error[k]),
                 c->gain + k);
    richest = mrm_greater(richest, c->gain[k].gross + c->gain[k].error);
  }
  const double error = gain.error + stray * richest + MRM_UNIT * gain.gross;
  const double size = m->start->all ? richest : gain.gross;
  job->rate[m->page] = gain.net.hi;
  job->rate_error[m->page] = error;
  return mrm_greater(worst, error / (size + c->negligible / c->tol)) / c->tol;
}

static mrm_status attempt(mrm_context *ctx, mrm_balance *s, void *data,
                          double *missed) {
  mixer *m = data;
  const int64_t n = m->classes->graph->n;
  const int64_t pages = mrm_start_count(m->start, n);
  if (s != NULL) {
    MRM_TRY(mrm_solver_prepare(ctx, &s->solver));
  }
  *missed = 0;
  for (m->page = 0; m->page < pages; m->page++) {
    ctx->fraction = (double)m->page / (double)pages;
    m->system = NULL;
    for (int64_t i = 0; s != NULL && i < n; i++) {
      s->b[i] = s->member[i] ? start_weight(m, i) : 0;
      m->system = s->b[i] > 0 ? s : m->system;
    }
    *missed = mrm_greater(
        *missed, m->system == NULL ? write_page(ctx, m)
                                   : mrm_balance_solve(ctx, s, write_page, m));
  }
  m->met = *missed * m->classes->tol <= m->classes->job->tol;
  return MRM_OK;
}

mrm_status mrm_classes_mix(mrm_context *ctx, const mrm_classes *c,
                           const mrm_start *start) {
  mixer m = {.classes = c, .start = start};
  bool *member = NULL;
  bool any = false;
  double missed = 0;
  MRM_NEW(ctx, m.chance, c->count);
  MRM_NEW(ctx, m.error, c->count);
  MRM_NEW(ctx, member, c->graph->n);
  for (int64_t i = 0; i < c->graph->n; i++) {
    member[i] = c->parts.position[i] >= 0 && c->class_of[i] < 0;
    any = any || member[i];
  }
  mrm_balance system = {.graph = c->graph, .member = member, .exit = c->exit};
  MRM_TRY(any && c->count > 1
              ? mrm_by_steady_method(ctx, c, &system, attempt, &m)
              : attempt(ctx, NULL, &m, &missed));
  c->job->met = m.met;
  mrm_free(ctx, member);
  mrm_free(ctx, m.error);
  mrm_free(ctx, m.chance);
  return MRM_OK;
}
