// SPDX-License-Identifier: GPL-3.0-or-later

#include "moments/transient.h"

#include <float.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/poisson.h"
#include "semimarkov/mixed.h"

// A smaller mean number of steps counts as 0, and no tail is cut finer.
static const double least_mean = 0x1p-499;
static const double most_bits = 400;
static const double hook_share = 0.25; // of the tolerance

// The steps whose Poisson weights matter to one time.
typedef struct {
  double t;
  int64_t row;       // of the result
  mrm_poisson first; // the walk at its start
  // The window has a sum from step `open` to step `last`.  Both ascend with t.
  int64_t open, last;
  double truncation; // at least the weight of the steps outside
} window;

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
  window *windows; // by time
  int64_t slots;   // window k uses slot k % slots
  progress *slot;
  int64_t width;   // of one sum
  mrm_vector sums; // slots x width
  mrm_vector x, next, projected;
  double *mixed;      // the weights of a random time, by step
  double mixed_error; // relative
  double drift;       // the hook's errors so far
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

static int by_time(const void *a, const void *b) {
  const double s = ((const window *)a)->t;
  const double t = ((const window *)b)->t;
  return (s > t) - (s < t);
}

// Cuts a tail of at most 2^-bits on each side of each time's weights.
static mrm_status plan_windows(mrm_context *ctx, solver *s, double bits) {
  const int64_t times = s->query->times;
  const mrm_reach *reach = &s->chain.reach;
  MRM_NEW(ctx, s->windows, times);
  for (int64_t k = 0; k < times; k++) {
    s->windows[k] = (window){.t = s->query->t[k], .row = k};
  }
  qsort(s->windows, (size_t)times, sizeof *s->windows, by_time);

  const double cut = exp2(-bits);
  for (int64_t k = 0; k < times; k++) {
    window *w = s->windows + k;
    const mrm_dd mean = mrm_step_count(reach->step, w->t);
    if (mean.hi < least_mean) {
      w->first = mrm_poisson_start(ctx, dd_of(0), cut);
      w->truncation = w->t > 0 ? least_mean : 0;
    } else {
      w->first = mrm_poisson_start(ctx, mean, cut);
      w->last = mrm_min(mrm_poisson_reach(mean.hi, bits), reach->horizon);
      w->last = mrm_max(w->last, k > 0 ? w[-1].last : 0);
      w->truncation = exp2(mrm_poisson_log_tail(mean.hi, w->last + 1)) +
                      (w->first.index > 0 ? cut : 0);
    }
    mrm_work(ctx, 256);
  }

  int64_t open = INT64_MAX;
  for (int64_t k = times; k-- > 0;) {
    open = s->windows[k].open = mrm_min(open, s->windows[k].first.index);
  }
  s->slots = 1;
  for (int64_t k = 0, oldest = 0; k < times; k++) {
    while (s->windows[oldest].last < s->windows[k].open) {
      oldest++;
    }
    s->slots = mrm_max(s->slots, k - oldest + 1);
  }
  return MRM_OK;
}

// The one window of a random time, with a tail of at most 2^-bits.
static mrm_status plan_mixed(mrm_context *ctx, solver *s, double bits) {
  const mrm_law *law = s->query->law;
  const double q = mrm_step_rate(s->chain.reach.step);
  const double given = log2(1 - law->zero_mass);
  int64_t low = 0;
  int64_t high = (int64_t)MRM_MAX_STEPS;
  double tail = mrm_mixed_log_tail(law, q, high, 0) - given;
  if (!(tail <= -bits)) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "at the rate %g, the tail of the law takes more than the "
                    "limit of 1e9 steps; raise \"tol\", or use a lighter tail",
                    q);
  }
  while (high - low > 1 + low / 256) {
    const int64_t middle = low + (high - low) / 2;
    const double bound = mrm_mixed_log_tail(law, q, middle, 0) - given;
    if (bound <= -bits) {
      high = middle;
      tail = bound;
    } else {
      low = middle;
    }
    mrm_work(ctx, 32 * law->cost);
  }
  s->slots = 1;
  MRM_NEW(ctx, s->windows, 1);
  MRM_NEW(ctx, s->mixed, high);
  // The rate q is rounded, which moves the count by that share of its spread.
  const double shift = MRM_UNIT * (1 + sqrt((double)high));
  s->windows[0] = (window){.last = high - 1, .truncation = exp2(tail) + shift};
  return mrm_mixed_weights(ctx, law, q, high, s->mixed, &s->mixed_error);
}

// No term is negative, so each rounding on the way to a result changes it by a
// relative unit at most.  The factor covers the products of such changes.
static double relative_rounding(const solver *s, const window *w,
                                bool extended) {
  const mrm_step_hook *hook = s->query->hook;
  const double hooked = hook == NULL ? 0 : hook->roundings[extended];
  const double per_step =
      mrm_columns_roundings(&s->chain.rates, extended) + 3 + hooked;
  const double count = (double)w->last * per_step + hooked +
                       mrm_columns_roundings(&s->weights, extended) +
                       (double)(w->last - w->first.index) + 4;
  return 1.001 * (MRM_UNIT + 2 * s->mixed_error +
                  count * (extended ? 8 * MRM_DD_UNIT : MRM_UNIT));
}

// Beside truncation, the diagonal of P, which comes from a subtraction.  That
// allowance also dwarfs whatever underflows.
static double absolute_error(const solver *s, const window *w) {
  const double per_step = 2 * (double)(s->chain.reach.count + 4) * MRM_DD_UNIT;
  return w->truncation + s->drift + (double)w->last * per_step;
}

static mrm_status allocate_vectors(mrm_context *ctx, solver *s) {
  const bool extended = s->result->extended;
  const int64_t states = s->chain.reach.count;
  s->width = s->query->weights == NULL ? states : s->query->columns;
  MRM_NEW(ctx, s->slot, s->slots);
  MRM_TRY(mrm_vector_new(ctx, s->slots * s->width, extended, &s->sums));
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
    progress *p = s->slot + k % s->slots;
    if (p->walk.index == step) {
      if (s->mixed != NULL) {
        p->walk.weight = dd_of(s->mixed[step]);
      }
      const mrm_vector sum = sum_of(s, k % s->slots);
      mrm_poisson_add(ctx, &p->walk, count, term.hi, term.lo, sum.hi, sum.lo);
      mrm_poisson_add(ctx, &p->walk, 1, &one.hi, &one.lo, &p->weight.hi,
                      &p->weight.lo);
      mrm_poisson_next(&p->walk);
    }
  }
}

// Writes the row of window k and clears its sum.  Dividing by the weight that
// was used makes a distribution sum to 1, within the same bound.
static void close_window(mrm_context *ctx, solver *s, int64_t k, int64_t page) {
  const mrm_transient_query *query = s->query;
  const mrm_reach *reach = &s->chain.reach;
  mrm_transient_result *result = s->result;
  const window *w = s->windows + k;
  const int64_t row = w->row + page * query->times * query->columns;
  const double relative = relative_rounding(s, w, result->extended);
  const double absolute = absolute_error(s, w);
  // The states left out of a closed set have probability 0 exactly.
  if (result->error != NULL && !reach->closed) {
    for (int64_t j = 0; j < query->columns; j++) {
      result->error[row + j * query->times] = absolute;
      mrm_work(ctx, 4);
    }
  }
  const mrm_vector sum = sum_of(s, k % s->slots);
  const mrm_dd scale = dd_divide(dd_of(1), s->slot[k % s->slots].weight);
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

// One pass from the start in s->x serves every time.
static void run(mrm_context *ctx, solver *s, int64_t page, int64_t pages) {
  const int64_t times = s->query->times;
  const double share = 1 / (double)(s->result->steps + 1);
  const mrm_step_hook *hook = s->query->hook;
  s->drift = 0;
  int64_t opened = 0;
  int64_t closed = 0;
  for (int64_t step = 0; closed < times; step++) {
    ctx->fraction = ((double)page + (double)step * share) / (double)pages;
    if (step > 0) {
      const mrm_vector previous = s->x;
      mrm_forward_step(ctx, &s->chain, mrm_reach_within(&s->chain.reach, step),
                       previous, s->next);
      s->x = s->next;
      s->next = previous;
    }
    if (hook != NULL) {
      s->drift += hook->apply(ctx, hook->data, s->x,
                              hook_share * s->query->tol * share);
    }
    for (; opened < times && s->windows[opened].open == step; opened++) {
      s->slot[opened % s->slots] = (progress){.walk = s->windows[opened].first};
    }
    if (closed < opened) {
      accumulate(ctx, s, step, closed, opened);
    }
    for (; closed < opened && s->windows[closed].last == step; closed++) {
      close_window(ctx, s, closed, page);
    }
  }
}

static void release(mrm_context *ctx, solver *s) {
  mrm_vector_free(ctx, s->next);
  mrm_vector_free(ctx, s->x);
  mrm_vector_free(ctx, s->projected);
  mrm_vector_free(ctx, s->sums);
  mrm_free(ctx, s->slot);
  mrm_free(ctx, s->mixed);
  mrm_free(ctx, s->windows);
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
  MRM_TRY(mrm_forward_build(ctx, model, query->rate_lo,
                            latest > 0 ? latest : DBL_MIN, bits, &s.chain));
  if (query->weights != NULL) {
    MRM_TRY(mrm_columns_pack(ctx, &s.chain.reach, query->weights, model->n,
                             query->columns, &s.weights));
  }
  // A random time may have a long tail, which therefore gets tol / 16.
  MRM_TRY(query->law == NULL ? plan_windows(ctx, &s, bits)
                             : plan_mixed(ctx, &s, bits - 7));

  const double room = 0.999 - (query->hook == NULL ? 0 : hook_share);
  for (int64_t k = 0; k < query->times; k++) {
    const window *w = s.windows + k;
    const double error =
        absolute_error(&s, w) + relative_rounding(&s, w, false);
    result->extended = result->extended || error > room * query->tol;
  }
  result->steps = s.windows[query->times - 1].last;
  result->states = s.chain.reach.count;
  result->rate = latest > 0 ? mrm_step_rate(s.chain.reach.step) : 0;
  MRM_TRY(allocate_vectors(ctx, &s));

  const int64_t pages = model->start.all ? model->n : 1;
  for (int64_t page = 0; page < pages; page++) {
    const mrm_start one = {.state = page};
    load_start(ctx, &s, model->start.all ? &one : &model->start);
    run(ctx, &s, page, pages);
  }
  release(ctx, &s);
  return MRM_OK;
}
