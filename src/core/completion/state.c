// SPDX-License-Identifier: GPL-3.0-or-later

#include "completion/state.h"

#include <float.h>

#include "completion/resume.h"

// What the division by the reward rates rounded off.  Over many steps it would
// add up to more than the tolerance.
static mrm_status find_low_halves(mrm_context *ctx, const mrm_markov *model,
                                  const mrm_timed *timed, double **rate_lo) {
  const mrm_sparse *Q = &model->Q;
  MRM_NEW(ctx, *rate_lo, Q->start[model->n]);
  for (int64_t e = 0; e < Q->start[model->n]; e++) {
    const double rate = timed->model.Q.value[e];
    const double r = model->reward[Q->row[e]];
    (*rate_lo)[e] = rate > 0 ? fma(-rate, r, Q->value[e]) / r : 0;
    mrm_work(ctx, 4);
  }
  return MRM_OK;
}

static mrm_status find_reached(mrm_context *ctx, const mrm_markov *model,
                               bool **reached) {
  MRM_NEW(ctx, *reached, model->n);
  for (int64_t i = 0; i < model->n; i++) {
    (*reached)[i] = mrm_start_weight(&model->start, i) > 0;
  }
  mrm_graph graph;
  MRM_TRY(mrm_graph_of(ctx, &model->Q, false, &graph));
  MRM_TRY(mrm_graph_spread(ctx, &graph, *reached));
  mrm_graph_free(ctx, &graph);
  return MRM_OK;
}

// The distribution after a positive amount of work, lost states included.
static mrm_status advance(mrm_context *ctx, const mrm_markov *model,
                          const mrm_timed *timed, const mrm_state_query *query,
                          mrm_transient_result *result) {
  mrm_markov chain = timed->model;
  mrm_transient_query plan = {.t = query->w,
                              .times = query->count,
                              .tol = query->tol,
                              .columns = model->n,
                              .budget = query->budget,
                              .patience = query->patience,
                              .law = query->law};
  double *rate_lo = NULL;
  MRM_TRY(find_low_halves(ctx, model, timed, &rate_lo));
  plan.rate_lo = rate_lo;

  double mean = 0;
  bool *reached = NULL;
  if (query->law != NULL) {
    mean = mrm_greater(query->law->mean / (1 - query->law->zero_mass), DBL_MIN);
    if (mean > DBL_MAX) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "the mean of W overflows; use a larger unit of work");
    }
    plan.t = &mean;
    if (timed->reached == NULL) {
      MRM_TRY(find_reached(ctx, model, &reached));
    }
    chain.kept = reached != NULL ? reached : timed->reached;
  }
  mrm_resume resume = {0};
  if (timed->analysis.parts.count > 0) {
    MRM_TRY(mrm_resume_open(ctx, &model->Q, timed, &resume));
    plan.hook = &resume.hook;
    chain.kept = timed->reached;
  }
  MRM_TRY(mrm_transient(ctx, &chain, &plan, result));
  if (resume.overflowed) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the mean length of a pause overflows; use a larger unit "
                    "of time, or remove the slowest ways out of it");
  }
  mrm_resume_close(ctx, &resume);
  mrm_free(ctx, reached);
  mrm_free(ctx, rate_lo);
  return MRM_OK;
}

// One row of the result, whose entries are `stride` apart.
typedef struct {
  double *value, *error;
  int64_t stride;
  double idle; // the probability that there is no work
} row;

// Drops the states that earn nothing and mixes the start in, whose weights sum
// to `total`.  Returns the probability that the job ends.
static double finish_row(const mrm_markov *model, const mrm_timed *timed,
                         const mrm_start *start, double total, row r) {
  mrm_dd ended = dd_of(0);
  bool doomed = false;
  for (int64_t j = 0; j < model->n; j++) {
    const int64_t at = j * r.stride;
    const double busy = model->reward[j] > 0 ? 1 - r.idle : 0;
    const double share = mrm_start_weight(start, j) / total;
    r.value[at] = mrm_lesser(busy * r.value[at] + r.idle * share, 1);
    if (r.error != NULL) {
      r.error[at] =
          busy * r.error[at] + (r.idle > 0 ? 4 * MRM_UNIT * r.value[at] : 0);
    }
    ended = dd_add(ended, dd_of(r.value[at]));
    doomed = doomed || (share > 0 && timed->doomed != NULL && timed->doomed[j]);
  }
  return doomed && r.idle < 1 ? mrm_lesser(ended.hi, 1) : 1;
}

mrm_status mrm_completion_state(mrm_context *ctx, const mrm_markov *model,
                                const mrm_state_query *query,
                                mrm_transient_result *result, double *finite) {
  const mrm_law *law = query->law;
  const int64_t n = model->n;
  mrm_timed timed;
  MRM_TRY(mrm_timed_open(ctx, model, &timed));
  if (law == NULL || law->zero_mass < 1) {
    MRM_TRY(advance(ctx, model, &timed, query, result));
  }
  result->largest_error += 4 * MRM_UNIT;

  const bool all = model->start.all;
  mrm_dd total = dd_of(all ? 1 : 0);
  for (int64_t i = 0; !all && i < n; i++) {
    total = dd_add(total, dd_of(mrm_start_weight(&model->start, i)));
  }
  for (int64_t page = 0; page < (all ? n : 1); page++) {
    const mrm_start one = {.state = page};
    for (int64_t k = 0; k < query->count; k++) {
      const int64_t first = k + page * query->count * n;
      const row r = {result->value + first,
                     result->error == NULL ? NULL : result->error + first,
                     query->count,
                     law != NULL ? law->zero_mass : query->w[k] == 0};
      finite[k + page * query->count] =
          finish_row(model, &timed, all ? &one : &model->start, total.hi, r);
      mrm_work(ctx, 16 * n);
    }
  }
  mrm_timed_close(ctx, &timed);
  return MRM_OK;
}
