// SPDX-License-Identifier: GPL-3.0-or-later

#include "completion/timed.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

mrm_status mrm_timed_check(mrm_context *ctx, const mrm_markov *model,
                           bool *all_earn) {
  *all_earn = true;
  for (int64_t i = 0; i < model->n; i++) {
    if (model->reward[i] < 0) {
      return MRM_FAIL(ctx, MRM_UNSUPPORTED,
                      "state %" PRId64 " has the reward rate %g, but work "
                      "cannot be undone; give rates that are not negative",
                      i + 1, model->reward[i]);
    }
    *all_earn = *all_earn && model->reward[i] > 0;
  }
  const mrm_impulses *impulses = &model->impulses;
  for (int64_t e = 0; e < impulses->count; e++) {
    if (mrm_pays(impulses, e)) {
      return MRM_FAIL(ctx, MRM_UNSUPPORTED,
                      "the jump from state %.0f to %.0f pays an impulse; only "
                      "mrm_completion_cdf takes impulses",
                      impulses->from[e], impulses->to[e]);
    }
  }
  return MRM_OK;
}

static mrm_status find_doomed(mrm_context *ctx, const mrm_markov *model,
                              mrm_timed *timed) {
  MRM_NEW(ctx, timed->doomed, model->n);
  for (int64_t i = 0; i < model->n; i++) {
    timed->doomed[i] = timed->lost[i];
  }
  MRM_TRY(mrm_spread_back(ctx, &model->Q, timed->doomed));
  for (int64_t i = 0; i < model->n; i++) {
    timed->doomed[i] = timed->doomed[i] && timed->reached[i];
  }
  return MRM_OK;
}

static mrm_status classify(mrm_context *ctx, const mrm_markov *model,
                           mrm_timed *timed) {
  const int64_t n = model->n;
  bool *paused = NULL;
  MRM_NEW(ctx, timed->reached, n);
  MRM_NEW(ctx, timed->lost, n);
  MRM_NEW(ctx, paused, n);
  for (int64_t i = 0; i < n; i++) {
    timed->reached[i] = mrm_start_weight(&model->start, i) > 0;
    paused[i] = model->reward[i] > 0;
  }
  MRM_TRY(mrm_graph_of(ctx, &model->Q, true, &timed->graph));
  MRM_TRY(mrm_graph_spread(ctx, &timed->graph, timed->reached));
  MRM_TRY(mrm_spread_back(ctx, &model->Q, paused));
  bool any_paused = false;
  bool any_lost = false;
  for (int64_t i = 0; i < n; i++) {
    timed->lost[i] = timed->reached[i] && !paused[i];
    paused[i] = timed->reached[i] && paused[i] && model->reward[i] == 0;
    any_lost = any_lost || timed->lost[i];
    any_paused = any_paused || paused[i];
  }
  if (any_lost) {
    MRM_TRY(find_doomed(ctx, model, timed));
  } else {
    mrm_free(ctx, timed->lost);
    timed->lost = NULL;
  }
  if (any_paused) {
    MRM_TRY(mrm_analyse(ctx, &timed->graph, paused, &timed->analysis));
    MRM_TRY(mrm_factor_real(ctx, &timed->analysis, NULL, &timed->factor));
  } else {
    mrm_graph_free(ctx, &timed->graph);
  }
  mrm_free(ctx, paused);
  return MRM_OK;
}

static bool works(const mrm_markov *model, const mrm_timed *timed, int64_t i) {
  return model->reward[i] > 0 && (timed->reached == NULL || timed->reached[i]);
}

// The time for a unit of work is kept in double-double, since a variance may
// hang on the differences between nearly equal rates.  States that do not work
// borrow that of one that does, and so leave the range of the times alone.
static mrm_status invert_rewards(mrm_context *ctx, const mrm_markov *model,
                                 mrm_timed *timed) {
  const int64_t n = model->n;
  double *time = NULL;
  double borrowed = 1;
  MRM_NEW(ctx, time, 2 * n);
  MRM_NEW(ctx, timed->model.exit, n);
  for (int64_t i = 0; i < n; i++) {
    borrowed = works(model, timed, i) ? model->reward[i] : borrowed;
  }
  // While probability drains away, a step must leave some of it in place, or
  // its differences would cancel.
  const double margin = timed->lost == NULL ? 1 : 1.125;
  for (int64_t i = 0; i < n; i++) {
    const bool own = works(model, timed, i);
    const double r = own ? model->reward[i] : borrowed;
    time[i] = 1 / r;
    time[n + i] = fma(-time[i], r, 1) / r;
    timed->model.exit[i] = own ? model->exit[i] / r * margin : 0;
    if (own && !(time[i] <= DBL_MAX && timed->model.exit[i] <= DBL_MAX)) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "dividing by the reward rate %g of state %" PRId64
                      " overflows; set it to 0, or use a smaller unit of work",
                      r, i + 1);
    }
  }
  timed->model.reward = time;
  timed->model.reward_lo = time + n;
  return MRM_OK;
}

mrm_status mrm_timed_open(mrm_context *ctx, const mrm_markov *model,
                          mrm_timed *timed) {
  const mrm_sparse *Q = &model->Q;
  *timed =
      (mrm_timed){.model = {.n = model->n, .Q = *Q, .start = model->start}};
  bool all_earn = true;
  MRM_TRY(mrm_timed_check(ctx, model, &all_earn));
  if (!all_earn) {
    MRM_TRY(classify(ctx, model, timed));
  }
  MRM_TRY(invert_rewards(ctx, model, timed));
  double *rate = NULL;
  MRM_NEW(ctx, rate, Q->start[model->n]);
  for (int64_t j = 0; j < model->n; j++) {
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      const int64_t i = Q->row[e];
      rate[e] = works(model, timed, i) ? Q->value[e] / model->reward[i] : 0;
    }
    mrm_work(ctx, 1 + Q->start[j + 1] - Q->start[j]);
  }
  timed->model.Q.value = rate;
  return MRM_OK;
}

void mrm_timed_close(mrm_context *ctx, mrm_timed *timed) {
  mrm_free(ctx, timed->model.Q.value);
  mrm_free(ctx, timed->model.exit);
  mrm_free(ctx, timed->model.reward);
  if (timed->analysis.parts.count > 0) {
    mrm_factor_free(ctx, &timed->factor);
    mrm_analysis_free(ctx, &timed->analysis);
    mrm_graph_free(ctx, &timed->graph);
  }
  mrm_free(ctx, timed->doomed);
  mrm_free(ctx, timed->lost);
  mrm_free(ctx, timed->reached);
}
