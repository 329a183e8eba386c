// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/series.h"

#include <string.h>

#include "uniformization/bound.h"
#include "uniformization/stationary.h"

// What a step in double-double costs, in plain steps.
enum { extended_cost = 8 };

// One attempt at a pass.  It may end by asking for another, with new settings.
typedef struct {
  mrm_series *series;
  const mrm_plan *plan;
  mrm_variant variant;
  bool watching; // for the chain to mix
  bool again;

  mrm_sweep sweep;
  mrm_poisson_sums sums;
  double planned; // steps, if all are summed
  bool affordable;
} attempt;

static bool needs_extended(const attempt *a, double steps) {
  const mrm_variant plain = {.order = a->variant.order};
  return mrm_rounding(&a->series->chain, &plain, steps) > a->plan->tol / 2;
}

static void weigh_plain_sum(attempt *a) {
  a->planned = mrm_poisson_sums_planned(&a->sums);
  const bool dearer = !a->variant.extended && needs_extended(a, a->planned);
  const double work =
      a->planned * mrm_sweep_work(&a->sweep) * (dearer ? extended_cost : 1);
  a->series->cost = a->planned <= MRM_MAX_STEPS ? work : INFINITY;
  a->affordable = a->planned <= MRM_MAX_STEPS &&
                  (!a->series->model->lazy || work <= a->series->budget);
}

static mrm_status give_up(mrm_context *ctx, const attempt *a) {
  a->series->unmixed = true;
  a->series->steps += a->sweep.step;
  a->series->states = a->series->chain.reach.count;
  if (!a->watching) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "uniformization at the rate %g would take %.3g steps; "
                    "shorten the horizon, or remove the fastest states",
                    mrm_step_rate(a->series->chain.reach.step), a->planned);
  }
  return MRM_FAIL(ctx, MRM_LIMIT,
                  "the chain has not mixed after %.3g of %.3g steps; shorten "
                  "the horizon, or remove the fastest states",
                  (double)a->sweep.step, a->planned);
}

static void watch(mrm_context *ctx, attempt *a, const double *before) {
  const int order = a->variant.order;
  const double steps = (double)a->sweep.step;
  // Centring multiplies the error of the mean by about order^1.5.  A caller
  // that asks for double-double has found the usual margin too small.
  const double margin = !a->plan->central           ? 4
                        : a->plan->variant.extended ? 0x1p24 * order
                                                    : 16 * pow(order, 1.5);
  const mrm_extrapolation how = {a->plan->tol / margin,
                                 a->variant.extended && !a->affordable, before};
  const mrm_mixing_verdict verdict = mrm_extrapolate(ctx, &how, &a->sums);
  a->series->mixes |= verdict != MRM_UNMIXED;
  if (verdict == MRM_EXTRAPOLATED) {
    a->series->extrapolated = true;
    weigh_plain_sum(a);
  } else if (verdict != MRM_UNMIXED) {
    const double cost = verdict == MRM_AT_FLOOR ? 2 * extended_cost : order + 2;
    a->again =
        !a->variant.extended && (!a->affordable || a->planned > cost * steps);
    a->watching = a->again;
    a->variant.aligned |= a->again;
    a->variant.extended |= a->again && verdict == MRM_AT_FLOOR;
  }
}

// Steps until every time is closed, the chain's horizon is reached, or another
// attempt is called for.
static mrm_status advance(mrm_context *ctx, attempt *a) {
  const mrm_reach *reach = &a->series->chain.reach;
  mrm_sweep *sweep = &a->sweep;
  mrm_poisson_sums *sums = &a->sums;
  const double patience = a->series->patience * (a->series->mixes ? 32 : 1);
  const double most_steps =
      mrm_lesser(patience / mrm_sweep_work(sweep), MRM_MAX_STEPS);
  double before[2 * MRM_MAX_LANES];
  weigh_plain_sum(a);
  for (int64_t next_look = 16; !a->again;) {
    const int64_t step = sweep->step;
    if (!a->affordable && (!a->watching || (double)step > most_steps)) {
      return give_up(ctx, a);
    }
    MRM_TRY(mrm_poisson_sums_add(ctx, sums));
    if (sums->open == sums->pass->times || step == reach->horizon) {
      break;
    }
    ctx->fraction = (double)step / (a->affordable ? a->planned : most_steps);
    const bool due = step >= next_look;
    if (due) {
      memcpy(before, mrm_sweep_dot(sweep),
             2 * (size_t)sweep->op.lanes * sizeof *before);
    }
    MRM_TRY(mrm_sweep_next(ctx, sweep));
    if (due && mrm_sweep_is_current(sweep)) {
      next_look = step + 16 + step / 16;
      if (!a->variant.extended && needs_extended(a, (double)step) &&
          a->sums.every_step) {
        a->again = a->variant.extended = true;
      } else if (a->watching && reach->horizon - step > reach->levels + 1) {
        watch(ctx, a, before);
      }
    }
  }
  ctx->fraction = 0;
  return MRM_OK;
}

// The unit of reward is the least power of two in which no moment can exceed 1
// within the most steps that a pass may take.
static mrm_status choose_scale(mrm_context *ctx, const mrm_chain *chain,
                               double steps, mrm_pass *pass) {
  const int order = pass->variant.order;
  double log_size[MRM_MAX_ORDER];
  mrm_moment_bounds(chain, &pass->variant,
                    log2(steps + order) + chain->reach.step.exponent, log_size);
  double log_unit = log2(fmax(-chain->impulse.low, chain->impulse.high));
  for (int k = 1; k <= order; k++) {
    log_unit = fmax(log_unit, log_size[k - 1] / k);
  }
  if (log_unit == INFINITY) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the reward per unit time overflows; use a larger unit");
  }
  pass->sweep_scale = log_unit == -INFINITY ? 0 : (int)ceil(log_unit);
  return MRM_OK;
}

// While the chain may still mix, the need for double-double is not known.
static mrm_status open_attempt(mrm_context *ctx, attempt *a, const double *t,
                               int64_t times, mrm_pass *pass) {
  const mrm_series *series = a->series;
  const mrm_chain *chain = &series->chain;
  const mrm_plan *plan = a->plan;
  const double mean = mrm_lesser(
      mrm_step_count(chain->reach.step, t[times - 1]).hi, MRM_MAX_STEPS);
  a->watching = series->model->lazy && mean >= MRM_LEAST_LAZY_STEPS &&
                chain->reach.closed && series->law == NULL &&
                chain->pauses.lost == NULL;
  // A law with an exponential tail needs about this many times its mean.
  const double steps = series->law != NULL
                           ? 64 * mean
                           : (double)mrm_poisson_reach(mean, series->bits);
  a->variant.extended |= !a->watching && needs_extended(a, steps);
  *pass = (mrm_pass){.variant = a->variant,
                     .one_signed = mrm_one_signed(chain, &a->variant),
                     .times = times};
  MRM_TRY(choose_scale(ctx, chain,
                       series->law != NULL ? 2 * MRM_MAX_STEPS
                                           : (double)mrm_poisson_reach(
                                                 mean, MRM_MOST_BITS + 200),
                       pass));
  MRM_TRY(mrm_sweep_open(ctx, series->model, chain, &a->variant,
                         pass->sweep_scale, series->model->start.all,
                         &a->sweep));
  MRM_TRY(mrm_pass_open(ctx, &a->sweep, pass));
  const double cut =
      plan->central
          ? fmin(plan->tol / 4, mrm_rounding(chain, &a->variant, mean))
          : plan->tol / 4;
  a->sums = (mrm_poisson_sums){.sweep = &a->sweep,
                               .pass = pass,
                               .law = series->law,
                               .central = plan->central,
                               .log_cut = log2(cut),
                               .most_bits = plan->most_bits,
                               .every_step = a->watching};
  MRM_TRY(mrm_poisson_sums_open(ctx, t, &a->sums));
  if (pass->one_signed && !a->watching) {
    a->sweep.first_needed = a->sums.time[0].opens;
  }
  return MRM_OK;
}

static void close_attempt(mrm_context *ctx, attempt *a) {
  mrm_series *series = a->series;
  series->steps += a->sweep.step;
  series->states = mrm_max(series->states, series->chain.reach.count);
  series->width = a->sweep.kernel.width;
  series->extended |= a->sweep.extended;
  mrm_poisson_sums_close(ctx, &a->sums);
}

static mrm_status rebuild(mrm_context *ctx, mrm_series *series, double t,
                          double bits, int order) {
  mrm_chain_free(ctx, &series->chain);
  series->bits = bits;
  return mrm_chain_build(ctx, series->model, &series->pauses, t, bits,
                         order + 1, &series->chain);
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
  mrm_sweep mixed = {0}; // in doubles, for the next attempt to go on from
  for (mrm_variant variant = plan->variant;;) {
    attempt a = {.series = series, .plan = plan, .variant = variant};
    MRM_TRY(open_attempt(ctx, &a, t, times, pass));
    if (mixed.storage != NULL) {
      if (mixed.step < a.sums.time[0].opens) {
        mrm_sweep_inherit(&mixed, &a.sweep);
        series->steps -= mixed.step;
      }
      mrm_sweep_close(ctx, &mixed);
      mixed.storage = NULL;
    }
    if (a.sums.open < times) {
      MRM_TRY(advance(ctx, &a));
    }
    const double bits = mrm_poisson_sums_missing_bits(&a.sums);
    close_attempt(ctx, &a);
    // With one sign, the rounding so far stays relative, and t does not
    // multiply it.  Only the residual needs more digits.
    if (a.again && a.variant.extended && pass->one_signed &&
        series->chain.pauses.factor == NULL &&
        !needs_extended(&a, (double)a.sweep.step)) {
      mixed = a.sweep;
    } else {
      mrm_sweep_close(ctx, &a.sweep);
    }
    if (bits == 0) {
      return MRM_OK;
    }
    mrm_pass_free(ctx, pass);
    variant = a.variant;
    if (!a.again) {
      // Sums that are still zero ask for the most bits; get there in stages.
      MRM_TRY(rebuild(ctx, series, t[times - 1],
                      fmin(fmax(bits, series->bits + 16), 4 * series->bits),
                      variant.order));
    }
  }
}
