// SPDX-License-Identifier: GPL-3.0-or-later

#include "moments/series.h"

#include "base/poisson.h"
#include "moments/bound.h"

// The Poisson sum of one time.
typedef struct {
  mrm_poisson walk;
  int64_t opens;      // no later time has a weight before this step
  int64_t next_check; // of the stopping rule
  bool done;
} summation;

typedef struct {
  const mrm_chain *chain;
  const mrm_plan *plan;
  mrm_pass *pass;
  mrm_sweep sweep;
  int64_t times;
  summation *time;
  double *log_bound; // times by order
  double log_cut;    // of the tail, relative to the sum
  double peak[MRM_MAX_ORDER];
} state;

static double largest_sum(const mrm_pass *pass, int64_t j, int k) {
  double size = 0;
  for (int64_t s = 0; s < pass->starts; s++) {
    size = mrm_greater(size, fabs(mrm_pass_sum(pass, j, s, k).hi));
  }
  return size;
}

// log2 of the largest Poisson tail that moment k of time j can afford.
static double allowed_tail(const state *s, int64_t j, int k) {
  const mrm_pass *pass = s->pass;
  double log_size = log2(largest_sum(pass, j, k));
  if (s->plan->central && !pass->one_signed && k % 2 == 1) {
    const double log_variance = log2(largest_sum(pass, j, 2));
    log_size = fmax(log_size, (log_variance - MRM_ONE_EXPONENT) * k / 2 +
                                  MRM_ONE_EXPONENT);
  }
  const double log_bound = s->log_bound[j * pass->variant.order + k - 1];
  const double log_error = fmax(log_size + s->log_cut, k - 1022);
  return fmax(log_error - log_bound, -s->plan->most_bits);
}

// Closes time j if the steps so far suffice for every order.
static void try_to_close(state *s, int64_t j) {
  mrm_pass *pass = s->pass;
  summation *sum = s->time + j;
  const int order = pass->variant.order;
  const int64_t step = s->sweep.step;
  const double mean = sum->walk.mean.hi;
  sum->next_check = step + 1 + (int64_t)(sqrt(mean) / 8);
  for (int k = order; k >= 1; k--) {
    const double log_tail = mrm_poisson_log_tail(mean, step + 1 - k);
    if (log_tail > allowed_tail(s, j, k)) {
      return;
    }
    const int64_t at = j * order + k - 1;
    pass->truncation[at] = exp2(s->log_bound[at] + log_tail);
  }
  sum->done = true;
  pass->rounding[j] = mrm_rounding(s->chain, &pass->variant, (double)step);
  for (int k = 1; k <= order; k++) {
    const int64_t at = j * order + k - 1;
    pass->underflow[at] =
        mrm_underflow(s->chain, &pass->variant, pass->scale, k, (double)step);
    pass->peak[at] = mrm_greater(pass->peak[at], largest_sum(pass, j, k));
  }
}

static void scan_states(mrm_context *ctx, const state *s) {
  const mrm_pass *pass = s->pass;
  const double *x = mrm_sweep_vector(&s->sweep);
  for (int64_t i = 0; i < s->chain->reach.count; i++) {
    for (int k = 0; k < pass->variant.order; k++) {
      pass->extreme[k] =
          mrm_greater(pass->extreme[k], fabs(x[i * pass->lanes + k]));
    }
    mrm_work(ctx, pass->variant.order);
  }
}

static void add_step(mrm_context *ctx, state *s, int64_t j) {
  mrm_pass *pass = s->pass;
  const int order = pass->variant.order;
  mrm_poisson *walk = &s->time[j].walk;
  const int64_t length = pass->starts * pass->lanes;
  const bool all = s->chain->weight == NULL;
  const double *x =
      all ? mrm_sweep_vector(&s->sweep) : mrm_sweep_dot(&s->sweep);
  const bool halves = pass->sum_lo != NULL;
  mrm_poisson_add(ctx, walk, length, x, halves ? x + length : NULL,
                  pass->sum + j * length,
                  halves ? pass->sum_lo + j * length : NULL);
  if (!pass->one_signed) {
    mrm_poisson_add(ctx, walk, order, s->peak, NULL, pass->peak + j * order,
                    NULL);
  }
  mrm_poisson_next(walk);
}

// Steps until every time is closed, or the chain's horizon is reached.  Returns
// the first time that is still open.
static int64_t advance(mrm_context *ctx, state *s) {
  const mrm_pass *pass = s->pass;
  const int64_t horizon = s->chain->reach.horizon;
  const double planned = (double)mrm_poisson_reach(
      s->time[s->times - 1].walk.mean.hi, fmin(-s->log_cut, 200));
  int64_t open = 0;
  int64_t next_scan = 1;
  while (open < s->times && s->sweep.step < horizon) {
    ctx->fraction = (double)s->sweep.step / planned;
    mrm_sweep_next(ctx, &s->sweep);
    const int64_t step = s->sweep.step;
    if (pass->extreme != NULL && step >= next_scan) {
      scan_states(ctx, s);
      next_scan = step + 1 + step / 64;
    }
    const double *now =
        s->chain->weight == NULL ? pass->extreme : mrm_sweep_dot(&s->sweep);
    for (int k = 0; !pass->one_signed && k < pass->variant.order; k++) {
      s->peak[k] = mrm_greater(s->peak[k], fabs(now[k]));
    }
    for (int64_t j = open; j < s->times && s->time[j].opens <= step; j++) {
      if (!s->time[j].done && s->time[j].walk.index == step) {
        add_step(ctx, s, j);
        if (step >= s->time[j].next_check || step == horizon) {
          try_to_close(s, j);
        }
      }
    }
    while (open < s->times && s->time[open].done) {
      open++;
    }
  }
  ctx->fraction = 0;
  return open;
}

// The unit of reward is the least power of two in which no moment can exceed 1
// within the most steps that a pass may take.
static mrm_status choose_scale(mrm_context *ctx, const mrm_chain *chain,
                               double mean, mrm_pass *pass) {
  const int order = pass->variant.order;
  const double steps =
      (double)(mrm_poisson_reach(mean, MRM_MOST_BITS + 200) + order);
  double log_size[MRM_MAX_ORDER];
  mrm_moment_bounds(chain, &pass->variant,
                    log2(steps) + chain->reach.step.exponent, log_size);
  double log_unit = log2(fmax(-chain->impulse.low, chain->impulse.high));
  for (int k = 1; k <= order; k++) {
    log_unit = fmax(log_unit, log_size[k - 1] / k);
  }
  if (log_unit == INFINITY) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the reward per unit time overflows; use a larger unit");
  }
  pass->scale = log_unit == -INFINITY ? 0 : (int)ceil(log_unit);
  return MRM_OK;
}

static mrm_status allocate(mrm_context *ctx, state *s) {
  mrm_pass *pass = s->pass;
  const int order = pass->variant.order;
  const bool all = s->chain->weight == NULL;
  pass->starts = all ? s->chain->reach.count : 1;
  pass->lanes = s->sweep.op.lanes;
  MRM_ZEROS(ctx, pass->sum, s->times * pass->starts * pass->lanes);
  if (!all || pass->variant.extended) {
    MRM_ZEROS(ctx, pass->sum_lo, s->times * pass->starts * pass->lanes);
  }
  MRM_ZEROS(ctx, pass->bound, s->times * (4 * order + 1));
  pass->truncation = pass->bound + s->times * order;
  pass->underflow = pass->truncation + s->times * order;
  pass->peak = pass->underflow + s->times * order;
  pass->rounding = pass->peak + s->times * order;
  if (!pass->one_signed && (all || (pass->variant.extended && order > 16))) {
    MRM_ZEROS(ctx, pass->extreme, order);
  }
  MRM_NEW(ctx, s->time, s->times);
  MRM_NEW(ctx, s->log_bound, s->times * order);
  return MRM_OK;
}

// The weights that are cut on the left are below the rounding allowance.
static void start_sums(mrm_context *ctx, state *s, const double *t) {
  mrm_pass *pass = s->pass;
  const int order = pass->variant.order;
  const double cut = pass->variant.extended ? 0x1p-140 : 0x1p-60;
  int64_t opens = INT64_MAX;
  for (int64_t j = s->times; j-- > 0;) {
    double *log_bound = s->log_bound + j * order;
    mrm_moment_bounds(s->chain, &pass->variant, log2(t[j]), log_bound);
    for (int k = 1; k <= order; k++) {
      log_bound[k - 1] += MRM_ONE_EXPONENT - k * pass->scale;
      pass->bound[j * order + k - 1] = exp2(log_bound[k - 1]);
    }
    const mrm_dd mean = mrm_step_count(s->chain->reach.step, t[j]);
    mrm_poisson walk = mrm_poisson_start(ctx, mean, cut);
    if (walk.index == 0) {
      mrm_poisson_next(&walk); // step 0 has earned nothing
    }
    opens = mrm_min(opens, walk.index);
    s->time[j] = (summation){walk, opens, (int64_t)mean.hi + order,
                             log_bound[0] == -INFINITY};
    mrm_work(ctx, 64 + order * order);
  }
}

static void divide_by_weight(const state *s) {
  const mrm_pass *pass = s->pass;
  for (int64_t i = 0; s->chain->weight != NULL && i < s->times * pass->lanes;
       i++) {
    const mrm_dd x = dd_divide((mrm_dd){pass->sum[i], pass->sum_lo[i]},
                               s->chain->total_weight);
    pass->sum[i] = x.hi;
    pass->sum_lo[i] = x.lo;
  }
}

// Sets *bits to 0, or, if the chain's horizon was too near, to a better plan.
static mrm_status try_pass(mrm_context *ctx, mrm_series *series, state *s,
                           const double *t, double *bits) {
  const mrm_plan *plan = s->plan;
  mrm_pass *pass = s->pass;
  const double mean = mrm_step_count(s->chain->reach.step, t[s->times - 1]).hi;
  const double steps =
      (double)(mrm_poisson_reach(mean, series->bits) + plan->variant.order);
  *pass = (mrm_pass){.variant = plan->variant,
                     .one_signed = mrm_one_signed(s->chain, &plan->variant)};
  pass->variant.extended |=
      mrm_rounding(s->chain, &plan->variant, steps) > plan->tol / 2;
  s->log_cut = log2(plan->tol / 4);
  if (plan->central) {
    s->log_cut =
        fmin(s->log_cut, log2(mrm_rounding(s->chain, &pass->variant, mean)));
  }
  MRM_TRY(choose_scale(ctx, s->chain, mean, pass));
  MRM_TRY(mrm_sweep_open(ctx, series->model, s->chain, &pass->variant,
                         pass->scale, series->model->start.all, &s->sweep));
  MRM_TRY(allocate(ctx, s));
  start_sums(ctx, s, t);
  const bool earns = s->log_bound[0] > -INFINITY;
  *bits = 0;
  for (int64_t j = earns ? advance(ctx, s) : s->times; j < s->times; j++) {
    for (int k = 1; !s->time[j].done && k <= plan->variant.order; k++) {
      *bits = fmax(*bits, fmax(8 - allowed_tail(s, j, k), 8));
    }
  }
  divide_by_weight(s);
  series->steps += s->sweep.step;
  series->states = mrm_max(series->states, s->chain->reach.count);
  series->width = s->sweep.width;
  series->extended |= pass->variant.extended;
  mrm_free(ctx, s->log_bound);
  mrm_free(ctx, s->time);
  mrm_sweep_close(ctx, &s->sweep);
  return MRM_OK;
}

static mrm_status rebuild(mrm_context *ctx, mrm_series *series, double t,
                          double bits, int order) {
  mrm_chain_free(ctx, &series->chain);
  series->bits = bits;
  return mrm_chain_build(ctx, series->model, t, bits, order + 1,
                         &series->chain);
}

mrm_status mrm_series_prepare(mrm_context *ctx, mrm_series *series, double t,
                              const mrm_plan *plan) {
  // A step much longer than t would make the high orders underflow.
  if (series->chain.blocks > 0 &&
      mrm_step_count(series->chain.reach.step, t).hi >= 0.5) {
    return MRM_OK;
  }
  // The margin is a guess at how far the moments lie below their bounds.
  const int order = plan->variant.order;
  const double margin = plan->central ? 32 + 8 * order : 24 + 2 * order;
  return rebuild(ctx, series, t, margin - log2(plan->tol), order);
}

mrm_status mrm_series_run(mrm_context *ctx, mrm_series *series,
                          const mrm_plan *plan, const double *t, int64_t times,
                          mrm_pass *pass) {
  MRM_TRY(mrm_series_prepare(ctx, series, t[times - 1], plan));
  for (;;) {
    state s = {
        .chain = &series->chain, .plan = plan, .pass = pass, .times = times};
    double bits = 0;
    MRM_TRY(try_pass(ctx, series, &s, t, &bits));
    if (bits == 0) {
      return MRM_OK;
    }
    // Sums that are still zero ask for the most bits; approach that in stages.
    mrm_pass_free(ctx, pass);
    bits = fmin(fmax(bits, series->bits + 16), 4 * series->bits);
    MRM_TRY(rebuild(ctx, series, t[times - 1], bits, plan->variant.order));
  }
}

void mrm_pass_free(mrm_context *ctx, mrm_pass *pass) {
  mrm_free(ctx, pass->extreme);
  mrm_free(ctx, pass->bound);
  mrm_free(ctx, pass->sum_lo);
  mrm_free(ctx, pass->sum);
  *pass = (mrm_pass){0};
}
