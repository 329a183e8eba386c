// SPDX-License-Identifier: GPL-3.0-or-later

// Plans the forward passes: their chain, windows, arithmetic and patience.

#include "transient/transient.h"

#include <float.h>
#include <inttypes.h>

#include "transient/pass.h"

static const double most_bits = 400; // no tail is cut finer

static mrm_status check_weights(mrm_context *ctx,
                                const mrm_transient_query *query, int64_t n) {
  for (int64_t e = 0; query->weights != NULL && e < n * query->columns; e++) {
    if (!(query->weights[e] >= 0 && query->weights[e] <= 1)) {
      return MRM_FAIL(ctx, MRM_ARGUMENT,
                      "weight (%" PRId64 ",%" PRId64 ") is %g; it must lie "
                      "between 0 and 1",
                      e % n + 1, e / n + 1, query->weights[e]);
    }
    mrm_work(ctx, 1);
  }
  return MRM_OK;
}

static mrm_status allocate_vectors(mrm_context *ctx, mrm_forward_pass *s) {
  const bool extended = s->extended;
  const int64_t states = s->chain.reach.count;
  s->width = s->query->weights == NULL ? states : s->query->columns;
  MRM_NEW(ctx, s->slot, s->plan.slots);
  MRM_TRY(mrm_vector_new(ctx, s->plan.slots * s->width, extended, &s->sums));
  MRM_TRY(mrm_vector_new(ctx, s->weights.count, extended, &s->projected));
  MRM_TRY(mrm_vector_new(ctx, states, extended, &s->x));
  return mrm_vector_new(ctx, states, extended, &s->next);
}

// A pass that may end early starts in plain doubles, however long it might be.
static void choose_arithmetic(mrm_forward_pass *s) {
  const mrm_transient_query *query = s->query;
  const double room = 0.999 - (query->hook == NULL ? 0 : MRM_HOOK_SHARE);
  bool extended = false;
  for (int64_t k = 0; k < query->times; k++) {
    const mrm_window *w = s->plan.window + k;
    const double error =
        mrm_forward_absolute_error(s, w) + mrm_forward_relative_error(s, w);
    extended = extended || error > room * query->tol;
  }
  s->plain_steps = extended ? 0 : INT64_MAX;
  if (s->watch.chain != NULL) {
    // Extrapolation counts the rounding twice, and needs its own share.
    const double steps = MRM_PLAIN_SHARE * query->tol /
                         (2 * MRM_UNIT * mrm_forward_roundings(s, false));
    s->plain_steps = extended ? (int64_t)steps : INT64_MAX;
    s->last_look = extended ? INT64_MAX : (int64_t)steps;
  }
  s->extended = extended;
}

// Prices the plain sum, and limits the steps if that is beyond the budget.
static void weigh_plain_sum(mrm_forward_pass *s, bool lazy, int64_t pages) {
  const mrm_transient_query *query = s->query;
  const mrm_columns *rates = &s->chain.rates;
  const double work = 32 + (double)(rates->start[rates->count] + rates->count) +
                      (query->hook == NULL ? 0 : query->hook->work);
  const int64_t last = s->plan.window[query->times - 1].last;
  const double cost =
      (double)pages * (double)last * work * (s->extended ? MRM_DD_COST : 1);
  s->result->cost = last == MRM_NEVER ? INFINITY : cost;
  s->steps_left = INFINITY;
  if (lazy && (last == MRM_NEVER || cost > query->budget)) {
    s->steps_left = s->watch.chain != NULL && query->patience > 0
                        ? query->patience / work
                        : 0;
  }
  s->pace = 1 / (mrm_lesser(mrm_lesser((double)last, 2 * MRM_MAX_STEPS),
                            s->steps_left + 1) +
                 1);
}

static void release(mrm_context *ctx, mrm_forward_pass *s) {
  mrm_vector_free(ctx, s->next);
  mrm_vector_free(ctx, s->x);
  mrm_vector_free(ctx, s->projected);
  mrm_vector_free(ctx, s->sums);
  mrm_free(ctx, s->slot);
  mrm_watch_close(ctx, &s->watch);
  mrm_windows_free(ctx, &s->plan);
  mrm_columns_free(ctx, &s->weights);
  mrm_forward_free(ctx, &s->chain);
}

mrm_status mrm_transient(mrm_context *ctx, const mrm_markov *model,
                         const mrm_transient_query *query,
                         mrm_transient_result *result) {
  *result =
      (mrm_transient_result){.value = result->value, .error = result->error};
  MRM_TRY(check_weights(ctx, query, model->n));
  if (query->times == 0) {
    return MRM_OK;
  }
  double latest = 0;
  for (int64_t k = 0; k < query->times; k++) {
    latest = mrm_greater(latest, query->t[k]);
  }
  // The two tails together take tol / 1024.
  const double bits = mrm_lesser(11 - log2(query->tol), most_bits);
  mrm_forward_pass s = {.query = query, .result = result};
  mrm_markov chain = *model;
  chain.lazy = query->budget > 0 && query->law == NULL;
  MRM_TRY(mrm_forward_build(ctx, &chain, query->rate_lo,
                            latest > 0 ? latest : DBL_MIN, bits, &s.chain));
  if (query->weights != NULL) {
    MRM_TRY(mrm_columns_pack(ctx, &s.chain.reach, query->weights, model->n,
                             query->columns, &s.weights));
  }
  const mrm_reach *reach = &s.chain.reach;
  const double mean = mrm_step_count(reach->step, latest).hi;
  if (chain.lazy && reach->closed && mean >= MRM_LEAST_LAZY_STEPS) {
    s.watch = (mrm_watch){.chain = &s.chain,
                          .hook = query->hook,
                          .horizon = mean,
                          .allowed = MRM_MIXING_SHARE *
                                     mrm_greater(query->tol, MRM_UNIT)};
  }
  // A random time may have a long tail, which therefore gets tol / 16.
  MRM_TRY(query->law == NULL
              ? mrm_windows_plan(ctx, reach, query->t, query->times, bits,
                                 s.watch.chain != NULL, &s.plan)
              : mrm_windows_of_law(ctx, reach, query->law, bits - 7, &s.plan));
  const int64_t pages = mrm_start_count(&model->start, model->n);
  choose_arithmetic(&s);
  weigh_plain_sum(&s, chain.lazy, pages);
  result->extended = s.plain_steps == 0;
  result->states = s.chain.reach.count;
  result->rate = latest > 0 ? mrm_step_rate(s.chain.reach.step) : 0;
  MRM_TRY(allocate_vectors(ctx, &s));

  for (int64_t page = 0; page < pages; page++) {
    const mrm_start one = {.state = page};
    MRM_TRY(mrm_forward_run(ctx, &s, model->start.all ? &one : &model->start,
                            page, pages));
  }
  release(ctx, &s);
  return MRM_OK;
}
