// SPDX-License-Identifier: GPL-3.0-or-later

#include "transient/pass.h"

#include <string.h>

double mrm_forward_roundings(const mrm_forward_pass *s, bool extended) {
  const mrm_step_hook *hook = s->query->hook;
  return mrm_columns_roundings(&s->chain.rates, extended) + 3 +
         (hook == NULL ? 0 : hook->roundings[extended]);
}

// No term is negative, so each rounding on the way to a result changes it by a
// relative unit at most.  The factor covers the products of such changes.
double mrm_forward_relative_error(const mrm_forward_pass *s,
                                  const mrm_window *w) {
  const bool extended = s->extended;
  const mrm_step_hook *hook = s->query->hook;
  const double hooked = hook == NULL ? 0 : hook->roundings[extended];
  const double count = (double)w->last * mrm_forward_roundings(s, extended) +
                       hooked + mrm_columns_roundings(&s->weights, extended) +
                       (double)mrm_max(w->last - w->first.index, 0) + 4;
  const double early = extended ? (double)mrm_min(w->last, s->plain_steps) : 0;
  return 1.001 * (MRM_UNIT * (1 + early * mrm_forward_roundings(s, false)) +
                  2 * s->plan.law_weight_error +
                  count * (extended ? 8 * MRM_DD_UNIT : MRM_UNIT));
}

// Beside truncation, the diagonal of P, which comes from a subtraction.  That
// allowance also dwarfs whatever underflows.
double mrm_forward_absolute_error(const mrm_forward_pass *s,
                                  const mrm_window *w) {
  const double per_step = 2 * (double)(s->chain.reach.count + 4) * MRM_DD_UNIT;
  return w->truncation + s->drift + (double)w->last * per_step;
}

static mrm_vector sum_of(const mrm_forward_pass *s, int64_t slot) {
  const int64_t offset = slot * s->width;
  return (mrm_vector){s->sums.hi + offset,
                      s->sums.lo == NULL ? NULL : s->sums.lo + offset};
}

static void load_start(mrm_context *ctx, mrm_forward_pass *s,
                       const mrm_start *start) {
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
static void accumulate(mrm_context *ctx, mrm_forward_pass *s, int64_t step,
                       int64_t begin, int64_t end) {
  mrm_vector term = s->x;
  int64_t count = mrm_reach_within(&s->chain.reach, step);
  if (s->query->weights != NULL) {
    mrm_columns_apply(ctx, &s->weights, s->x, s->projected);
    term = s->projected;
    count = s->width;
  }
  const mrm_dd one = dd_of(1);
  for (int64_t k = begin; k < end; k++) {
    mrm_open_window *p = s->slot + k % s->plan.slots;
    if (p->poisson.index == step) {
      if (s->plan.law_weight != NULL) {
        p->poisson.weight = dd_of(s->plan.law_weight[step]);
      }
      const mrm_vector sum = sum_of(s, k % s->plan.slots);
      mrm_poisson_add(ctx, &p->poisson, count, term.hi, term.lo, sum.hi,
                      sum.lo);
      mrm_poisson_add(ctx, &p->poisson, 1, &one.hi, &one.lo, &p->weight.hi,
                      &p->weight.lo);
      mrm_poisson_next(&p->poisson);
    }
  }
}

// Writes the row of a window and clears its sum.  Dividing by the weight that
// was used makes a distribution sum to 1, within the same bound.
static void close_window(mrm_context *ctx, mrm_forward_pass *s,
                         const mrm_window *w, int64_t slot, int64_t page) {
  const mrm_transient_query *query = s->query;
  const mrm_reach *reach = &s->chain.reach;
  mrm_transient_result *result = s->result;
  const int64_t row = w->row + page * query->times * query->columns;
  const double relative = mrm_forward_relative_error(s, w);
  const double absolute = mrm_forward_absolute_error(s, w);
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
static void extrapolate(mrm_context *ctx, mrm_forward_pass *s, int64_t step,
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
                    (mrm_forward_relative_error(s, &w) - MRM_UNIT);
    close_window(ctx, s, &w, slot, page);
  }
  s->result->extrapolated = true;
}

static void take_step(mrm_context *ctx, mrm_forward_pass *s, int64_t step) {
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
    s->drift += hook->apply(ctx, hook->data, to,
                            MRM_HOOK_SHARE * s->query->tol * s->pace);
  }
  s->result->extended |= step > 0 && to.lo != NULL;
  s->steps_left -= to.lo == NULL ? 1 : MRM_DD_COST;
}

static mrm_status give_up(mrm_context *ctx, const mrm_forward_pass *s,
                          int64_t step) {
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

mrm_status mrm_forward_run(mrm_context *ctx, mrm_forward_pass *s,
                           const mrm_start *start, int64_t page,
                           int64_t pages) {
  const int64_t times = s->query->times;
  const int64_t last = s->plan.window[times - 1].last;
  load_start(ctx, s, start);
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
      s->slot[opened % s->plan.slots] = (mrm_open_window){
          .poisson = mrm_window_weights(ctx, &s->plan, opened)};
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
