// SPDX-License-Identifier: GPL-3.0-or-later

#include "moments/transient.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

#include "moments/transient_mixing.h"
#include "moments/transient_windows.h"

static const double most_bits = 400; // no tail is cut finer

// Shares of the tolerance: for the hook, for the steps that a pass takes in
// plain doubles before it turns to double-double, and for extrapolation.
static const double hook_share = 0.25, plain_share = 0.25, mixing_share = 0.4;

// A window while it is open.
typedef struct {
  mrm_poisson walk;
  mrm_dd weight; // so far
} progress;

typedef struct {
  const mrm_transient_query *query;
  mrm_transient_result *result;
  mrm_forward chain;
  mrm_columns weights;
  mrm_windows plan;
  progress *slot;
  int64_t width;   // of one sum
  mrm_vector sums; // slots x width
  mrm_vector x, next, projected;
  double drift;        // the hook's errors so far
  bool extended;       // the sums are in double-double
  int64_t plain_steps; // how many steps come before those in double-double
  double pace;         // the share of a pass that one step is
  mrm_watch watch;     // for the chain to mix, if watch.chain is set
  int64_t last_look;   // later, rounding leaves no room for extrapolation
  double steps_left;   // before the patience runs out
} solver;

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

static double step_roundings(const solver *s, bool extended) {
  const mrm_step_hook *hook = s->query->hook;
  return mrm_columns_roundings(&s->chain.rates, extended) + 3 +
         (hook == NULL ? 0 : hook->roundings[extended]);
}

// No term is negative, so each rounding on the way to a result changes it by a
// relative unit at most.  The factor covers the products of such changes.
static double relative_rounding(const solver *s, const mrm_window *w) {
  const bool extended = s->extended;
  const mrm_step_hook *hook = s->query->hook;
  const double hooked = hook == NULL ? 0 : hook->roundings[extended];
  const double count = (double)w->last * step_roundings(s, extended) + hooked +
                       mrm_columns_roundings(&s->weights, extended) +
                       (double)mrm_max(w->last - w->first.index, 0) + 4;
  const double early = extended ? (double)mrm_min(w->last, s->plain_steps) : 0;
  return 1.001 * (MRM_UNIT * (1 + early * step_roundings(s, false)) +
                  2 * s->plan.mixed_error +
                  count * (extended ? 8 * MRM_DD_UNIT : MRM_UNIT));
}

// Beside truncation, the diagonal of P, which comes from a subtraction.  That
// allowance also dwarfs whatever underflows.
static double absolute_error(const solver *s, const mrm_window *w) {
  const double per_step = 2 * (double)(s->chain.reach.count + 4) * MRM_DD_UNIT;
  return w->truncation + s->drift + (double)w->last * per_step;
}

static mrm_status allocate_vectors(mrm_context *ctx, solver *s) {
  const bool extended = s->extended;
  const int64_t states = s->chain.reach.count;
  s->width = s->query->weights == NULL ? states : s->query->columns;
  MRM_NEW(ctx, s->slot, s->plan.slots);
  MRM_TRY(mrm_vector_new(ctx, s->plan.slots * s->width, extended, &s->sums));
  MRM_TRY(mrm_vector_new(ctx, s->weights.count, extended, &s->projected));
  MRM_TRY(mrm_vector_new(ctx, states, extended, &s->x));
  return mrm_vector_new(ctx, states, extended, &s->next);
}

static mrm_vector sum_of(const solver *s, int64_t slot) {
  const int64_t offset = slot * s->width;
  return (mrm_vector){s->sums.hi + offset,
                      s->sums.lo == NULL ? NULL : s->sums.lo + offset};
}

static void load_start(mrm_context *ctx, solver *s, const mrm_start *start) {
  const mrm_reach *reach = &s->chain.reach;
  const int64_t count = mrm_reach_within(reach, 0);
  mrm_dd total = dd_of(0);
  for (int64_t i = 0; i < count; i++) {
    total = dd_add(total, dd_of(mrm_start_weight(start, reach->state[i])));
  }
  for (int64_t i = 0; i < count; i++) {
    const double weight = mrm_start_weight(start, reach->state[i]);
    mrm_vector_set(s->x, i, dd_divide(dd_of(weight), total));
    mrm_work(ctx, 16);
  }
}

// Adds the vector of this step to the windows from begin to end.
static void accumulate(mrm_context *ctx, solver *s, int64_t step, int64_t begin,
                       int64_t end) {
  mrm_vector term = s->x;
  int64_t count = mrm_reach_within(&s->chain.reach, step);
  if (s->query->weights != NULL) {
    mrm_columns_apply(ctx, &s->weights, s->x, s->projected);
    term = s->projected;
    count = s->width;
  }
  const mrm_dd one = dd_of(1);
  for (int64_t k = begin; k < end; k++) {
    progress *p = s->slot + k % s->plan.slots;
    if (p->walk.index == step) {
      if (s->plan.mixed != NULL) {
        p->walk.weight = dd_of(s->plan.mixed[step]);
      }
      const mrm_vector sum = sum_of(s, k % s->plan.slots);
      mrm_poisson_add(ctx, &p->walk, count, term.hi, term.lo, sum.hi, sum.lo);
      mrm_poisson_add(ctx, &p->walk, 1, &one.hi, &one.lo, &p->weight.hi,
                      &p->weight.lo);
      mrm_poisson_next(&p->walk);
    }
  }
}

// Writes the row of a window and clears its sum.  Dividing by the weight that
// was used makes a distribution sum to 1, within the same bound.
static void close_window(mrm_context *ctx, solver *s, const mrm_window *w,
                         int64_t slot, int64_t page) {
  const mrm_transient_query *query = s->query;
  const mrm_reach *reach = &s->chain.reach;
  mrm_transient_result *result = s->result;
  const int64_t row = w->row + page * query->times * query->columns;
  const double relative = relative_rounding(s, w);
  const double absolute = absolute_error(s, w);
  // The states left out of a closed set have probability 0 exactly.
  if (result->error != NULL && !reach->closed) {
    for (int64_t j = 0; j < query->columns; j++) {
      result->error[row + j * query->times] = absolute;
      mrm_work(ctx, 4);
    }
  }
  const mrm_vector sum = sum_of(s, slot);
  const mrm_dd scale = dd_divide(dd_of(1), s->slot[slot].weight);
  for (int64_t j = 0; j < s->width; j++) {
    const double p = dd_multiply(mrm_vector_get(sum, j), scale).hi;
    const double error = absolute + relative * p;
    const int64_t column = query->weights == NULL ? reach->state[j] : j;
    result->value[row + column * query->times] = mrm_lesser(p, 1);
    if (result->error != NULL) {
      result->error[row + column * query->times] = error;
    }
    result->largest_error = mrm_greater(result->largest_error, error);
    mrm_vector_set(sum, j, dd_of(0));
    mrm_work(ctx, 16);
  }
}

// Gives all the weight that the windows from `closed` on still lack to the
// fixed point.  Those from `opened` on have no sum yet.
static void extrapolate(mrm_context *ctx, solver *s, int64_t step,
                        int64_t closed, int64_t opened, int64_t page) {
  const mrm_watch *watch = &s->watch;
  mrm_vector term = {watch->y.hi, s->extended ? watch->y.lo : NULL};
  if (s->query->weights != NULL) {
    mrm_columns_apply(ctx, &s->weights, term, s->projected);
    term = s->projected;
  }
  for (int64_t k = closed; k < s->query->times; k++) {
    const int64_t slot = k % s->plan.slots;
    const mrm_dd used = k < opened ? s->slot[slot].weight : dd_of(0);
    const mrm_poisson rest = {.weight = dd_add(dd_of(1), dd_negate(used))};
    const mrm_vector sum = sum_of(s, slot);
    mrm_poisson_add(ctx, &rest, s->width, term.hi, term.lo, sum.hi, sum.lo);
    s->slot[slot].weight = dd_of(1);
    // Later steps would move the rounding so far from state to state, so it
    // counts in the 1-norm; that of the result itself does not.
    mrm_window w = s->plan.window[k];
    w.last = step;
    w.truncation += watch->distance + w.mean.hi * watch->residual +
                    (relative_rounding(s, &w) - MRM_UNIT);
    close_window(ctx, s, &w, slot, page);
  }
  s->result->extrapolated = true;
}

static void take_step(mrm_context *ctx, solver *s, int64_t step) {
  const mrm_step_hook *hook = s->query->hook;
  const bool plain = step > 0 && step <= s->plain_steps;
  if (step > 0) {
    const mrm_vector previous = s->x;
    s->x = s->next;
    s->next = previous;
  }
  const mrm_vector from = {s->next.hi, plain ? NULL : s->next.lo};
  const mrm_vector to = {s->x.hi, plain ? NULL : s->x.lo};
  if (step > 0) {
    const int64_t states = mrm_reach_within(&s->chain.reach, step);
    mrm_forward_step(ctx, &s->chain, states, from, to);
    if (plain && step <= 2 && s->extended) {
      memset(s->x.lo, 0, (size_t)s->chain.reach.count * sizeof *s->x.lo);
    }
  }
  if (hook != NULL) {
    s->drift +=
        hook->apply(ctx, hook->data, to, hook_share * s->query->tol * s->pace);
  }
  s->result->extended |= step > 0 && to.lo != NULL;
  s->steps_left -= to.lo == NULL ? 1 : MRM_DD_COST;
}

static mrm_status give_up(mrm_context *ctx, const solver *s, int64_t step) {
  const double planned = s->plan.window[s->query->times - 1].mean.hi;
  s->result->unmixed = true;
  s->result->steps = step + s->watch.steps;
  if (s->watch.chain == NULL) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "uniformization at the rate %g would take %.3g steps; "
                    "shorten the horizon, or remove the fastest states",
                    s->result->rate, planned);
  }
  return MRM_FAIL(ctx, MRM_LIMIT,
                  "the chain has not mixed after %.3g of %.3g steps; shorten "
                  "the horizon, or remove the fastest states",
                  (double)step, planned);
}

// One pass from the start in s->x serves every time.
static mrm_status run(mrm_context *ctx, solver *s, int64_t page,
                      int64_t pages) {
  const int64_t times = s->query->times;
  const int64_t last = s->plan.window[times - 1].last;
  s->drift = 0;
  mrm_watch_restart(&s->watch);
  int64_t opened = 0;
  int64_t closed = 0;
  int64_t step = 0;
  for (;; step++) {
    if (s->steps_left <= 0 ||
        (step > (int64_t)MRM_MAX_STEPS && last == MRM_NEVER)) {
      return give_up(ctx, s, step);
    }
    ctx->fraction = ((double)page + (double)step * s->pace) / (double)pages;
    take_step(ctx, s, step);
    for (; opened < times && s->plan.window[opened].open == step; opened++) {
      s->slot[opened % s->plan.slots] =
          (progress){.walk = mrm_window_walk(ctx, &s->plan, opened)};
    }
    if (closed < opened) {
      accumulate(ctx, s, step, closed, opened);
    }
    for (; closed < opened && s->plan.window[closed].last == step; closed++) {
      close_window(ctx, s, s->plan.window + closed, closed % s->plan.slots,
                   page);
    }
    if (closed == times) {
      break;
    }
    if (step >= s->watch.next_look && step < s->last_look) {
      const int64_t before = s->watch.steps;
      MRM_TRY(mrm_watch_look(ctx, &s->watch, step, s->next, s->x,
                             mrm_lesser((double)(last - step), s->steps_left)));
      s->steps_left -= (double)(s->watch.steps - before) *
                       (s->query->hook == NULL ? 1 : MRM_DD_COST);
      if (s->watch.mixed) {
        extrapolate(ctx, s, step, closed, opened, page);
        break;
      }
    }
  }
  s->result->steps = mrm_max(s->result->steps, step + s->watch.steps);
  return MRM_OK;
}

// A pass that may end early starts in plain doubles, however long it might be.
static void choose_arithmetic(solver *s) {
  const mrm_transient_query *query = s->query;
  const double room = 0.999 - (query->hook == NULL ? 0 : hook_share);
  bool extended = false;
  for (int64_t k = 0; k < query->times; k++) {
    const mrm_window *w = s->plan.window + k;
    const double error = absolute_error(s, w) + relative_rounding(s, w);
    extended = extended || error > room * query->tol;
  }
  s->plain_steps = extended ? 0 : INT64_MAX;
  if (s->watch.chain != NULL) {
    // Extrapolation counts the rounding twice, and needs its own share.
    const double steps =
        plain_share * query->tol / (2 * MRM_UNIT * step_roundings(s, false));
    s->plain_steps = extended ? (int64_t)steps : INT64_MAX;
    s->last_look = extended ? INT64_MAX : (int64_t)steps;
  }
  s->extended = extended;
}

// Prices the plain sum, and limits the steps if that is beyond the budget.
static void weigh_plain_sum(solver *s, bool lazy, int64_t pages) {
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

static void release(mrm_context *ctx, solver *s) {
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
  solver s = {.query = query, .result = result};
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
                          .allowed =
                              mixing_share * mrm_greater(query->tol, MRM_UNIT)};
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
    load_start(ctx, &s, model->start.all ? &one : &model->start);
    MRM_TRY(run(ctx, &s, page, pages));
  }
  release(ctx, &s);
  return MRM_OK;
}
