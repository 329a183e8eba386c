// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/poisson_sums.h"

#include "laws/mixed_poisson.h"
#include "uniformization/bound.h"

static const mrm_chain *chain_of(const mrm_tally *tally) {
  return tally->sweep->op.chain;
}

static double rate_of(const mrm_tally *tally) {
  return mrm_step_rate(chain_of(tally)->reach.step);
}

// log2 of the bounds on the moments at the time 2^log_t, in the sweep's units.
static void find_bounds(const mrm_tally *tally, double log_t, double *bound) {
  const mrm_pass *pass = tally->pass;
  mrm_moment_bounds(chain_of(tally), &pass->variant, log_t, bound);
  for (int k = 1; k <= pass->variant.order; k++) {
    bound[k - 1] += MRM_ONE_EXPONENT - k * pass->sweep_scale;
  }
}

// The weights that are cut on the left are below the rounding allowance, unless
// probability drains away: then the early steps can hold all that is left.
mrm_status mrm_tally_open(mrm_context *ctx, const double *t, mrm_tally *tally) {
  mrm_pass *pass = tally->pass;
  const int order = pass->variant.order;
  tally->left_cut = pass->finite != NULL     ? 0x1p-900
                    : pass->variant.extended ? 0x1p-140
                                             : 0x1p-60;
  MRM_NEW(ctx, tally->time, pass->times);
  MRM_NEW(ctx, tally->log_bound, pass->times * order);
  for (int64_t j = 0; j < pass->times; j++) {
    double *log_bound = tally->log_bound + j * order;
    find_bounds(tally, log2(t[j]), log_bound);
    for (int k = 0; k < order; k++) {
      pass->bound[j * order + k] = exp2(log_bound[k]);
    }
    const mrm_dd mean = mrm_step_count(chain_of(tally)->reach.step, t[j]);
    const double centre = mrm_lesser(mean.hi, 0x1p60);
    tally->time[j] = (mrm_summation){
        .t = t[j],
        .mean = mean,
        .opens = tally->law != NULL
                     ? 0
                     : mrm_poisson_opening(centre, tally->left_cut),
        .next_check = (int64_t)centre + order,
        .done = log_bound[0] == -INFINITY && pass->finite == NULL};
    tally->open += tally->time[j].done;
    mrm_work(ctx, 64 + order * order);
  }
  return MRM_OK;
}

void mrm_tally_close(mrm_context *ctx, mrm_tally *tally) {
  mrm_free(ctx, tally->mixed);
  mrm_free(ctx, tally->log_bound);
  mrm_free(ctx, tally->time);
}

// log2 of the largest tail that moment k of time j can afford.
static double allowed_tail(const mrm_tally *tally, int64_t j, int k) {
  const mrm_pass *pass = tally->pass;
  const double log_mass = log2(mrm_pass_least_mass(pass, j)) - MRM_ONE_EXPONENT;
  if (k == 0) {
    const bool empty = pass->starts == 1 && pass->sum[j * pass->lanes] == 0;
    return fmax(empty ? -INFINITY : log_mass + tally->log_cut - 2,
                -tally->most_bits);
  }
  double log_size = log2(mrm_pass_largest(pass, j, k));
  if (tally->central && !pass->one_signed && k % 2 == 1) {
    const double log_variance = log2(mrm_pass_largest(pass, j, 2));
    log_size = fmax(log_size, (log_variance - MRM_ONE_EXPONENT) * k / 2 +
                                  MRM_ONE_EXPONENT);
  }
  const double log_bound = tally->log_bound[j * pass->variant.order + k - 1];
  const double log_error = fmax(log_size + log_mass + tally->log_cut, k - 1022);
  return fmax(log_error - log_bound, -tally->most_bits);
}

// After G steps of a random time, moment k of step i is at most the bound at
// the time G / q, times (i / G)^k.
static double log_tail(const mrm_tally *tally, int64_t j, int k) {
  const int64_t g = tally->sweep->step + 1;
  return tally->law != NULL
             ? mrm_mixed_log_tail(tally->law, rate_of(tally), g, k)
             : mrm_poisson_log_tail(tally->time[j].mean.hi, g - k);
}

// A conditional moment errs by the error of its sum over the mass, and by the
// relative error of the mass.
static void record_errors(const mrm_tally *tally, int64_t j) {
  mrm_pass *pass = tally->pass;
  const mrm_sweep *sweep = tally->sweep;
  const int order = pass->variant.order;
  const double steps = (double)sweep->step;
  const bool lossy = pass->finite != NULL;
  const double gain = MRM_ONE / mrm_pass_least_mass(pass, j);
  const double dropped = tally->law != NULL ? steps * MRM_MIXED_FLOOR
                         : lossy && tally->time[j].opens > 0 ? tally->left_cut
                                                             : 0;
  pass->rounding[j] = mrm_rounding(chain_of(tally), &pass->variant, steps) +
                      steps * sweep->interlude.error + sweep->inherited +
                      tally->mixed_error;
  if (lossy) {
    pass->rounding[j] = 2 * pass->rounding[j] +
                        gain * (exp2(log_tail(tally, j, 0)) + 2 * dropped);
  }
  for (int k = 1; k <= order; k++) {
    const int64_t at = j * order + k - 1;
    const double bound = exp2(tally->log_bound[at]);
    pass->bound[at] = tally->law != NULL ? INFINITY : bound;
    pass->truncation[at] = gain * (pass->truncation[at] + dropped * bound);
    pass->underflow[at] = gain * mrm_underflow(chain_of(tally), &pass->variant,
                                               pass->sweep_scale, k, steps);
    pass->peak[at] = mrm_greater(lossy ? tally->peak[k - 1] : pass->peak[at],
                                 mrm_pass_largest(pass, j, k));
  }
}

// Closes time j if the steps so far suffice for every order.
static void try_to_close(mrm_tally *tally, int64_t j) {
  mrm_pass *pass = tally->pass;
  mrm_summation *sum = tally->time + j;
  const int order = pass->variant.order;
  const int64_t g = tally->sweep->step + 1;
  sum->next_check = g + (int64_t)(sqrt(sum->mean.hi) / 8);
  if (tally->law != NULL) {
    sum->next_check = g + g / 64;
    find_bounds(tally, log2((double)g) - log2(rate_of(tally)),
                tally->log_bound);
  }
  for (int k = order; k >= (pass->finite == NULL ? 1 : 0); k--) {
    const double tail = log_tail(tally, j, k);
    if (tail > allowed_tail(tally, j, k)) {
      return;
    }
    if (k > 0) {
      const int64_t at = j * order + k - 1;
      pass->truncation[at] = exp2(tally->log_bound[at] + tail);
    }
  }
  sum->done = true;
  record_errors(tally, j);
  mrm_pass_finish(pass, j, chain_of(tally)->total_weight);
}

static void scan_states(mrm_context *ctx, const mrm_tally *tally) {
  const mrm_pass *pass = tally->pass;
  const double *x = mrm_sweep_vector(tally->sweep);
  const bool lossy = pass->finite != NULL;
  for (int64_t i = 0; i < chain_of(tally)->reach.count; i++) {
    for (int k = 1; k <= pass->variant.order; k++) {
      const double moment = mrm_lanes_moment(x + i * pass->lanes, lossy, k);
      pass->extreme[k - 1] = mrm_greater(pass->extreme[k - 1], fabs(moment));
    }
    mrm_work(ctx, pass->variant.order);
  }
}

static void track_peaks(mrm_context *ctx, mrm_tally *tally) {
  const mrm_pass *pass = tally->pass;
  const int64_t step = tally->sweep->step;
  const bool all = chain_of(tally)->weight == NULL && pass->extreme != NULL;
  if (pass->extreme != NULL && step >= tally->next_scan) {
    scan_states(ctx, tally);
    tally->next_scan = step + 1 + (all && tally->every_step ? 0 : step / 64);
  }
  for (int k = 1; k <= pass->variant.order; k++) {
    const double now = all ? pass->extreme[k - 1]
                           : mrm_lanes_moment(mrm_sweep_dot(tally->sweep),
                                              pass->finite != NULL, k);
    tally->peak[k - 1] = mrm_greater(tally->peak[k - 1], fabs(now));
  }
}

// A time of 0 earns nothing and loses nothing, so its atom adds only mass.
static mrm_status next_mixed_weight(mrm_context *ctx, mrm_tally *tally) {
  mrm_pass *pass = tally->pass;
  const int64_t step = tally->sweep->step;
  for (int64_t s = 0; step == 0 && pass->finite != NULL && s < pass->starts;
       s++) {
    mrm_pass_set(pass, 0, s, 1,
                 dd_scale(chain_of(tally)->total_weight,
                          tally->law->zero_mass * MRM_ONE));
  }
  if (step == tally->mixed_count) {
    tally->mixed_count =
        mrm_max(2 * step, (int64_t)(1.5 * mrm_tally_planned(tally)));
    mrm_free(ctx, tally->mixed);
    MRM_NEW(ctx, tally->mixed, tally->mixed_count);
    MRM_TRY(mrm_mixed_weights(ctx, tally->law, rate_of(tally),
                              tally->mixed_count, tally->mixed,
                              &tally->mixed_error));
  }
  tally->time->walk =
      (mrm_poisson){.index = step, .weight = dd_of(tally->mixed[step])};
  return MRM_OK;
}

static void add_step(mrm_context *ctx, const mrm_tally *tally, int64_t j) {
  mrm_pass *pass = tally->pass;
  const int order = pass->variant.order;
  const mrm_poisson *walk = &tally->time[j].walk;
  const int64_t length = pass->starts * pass->lanes;
  const double *x = chain_of(tally)->weight == NULL
                        ? mrm_sweep_vector(tally->sweep)
                        : mrm_sweep_dot(tally->sweep);
  const bool halves = pass->sum_lo != NULL;
  mrm_poisson_add(ctx, walk, length, x, halves ? x + length : NULL,
                  pass->sum + j * length,
                  halves ? pass->sum_lo + j * length : NULL);
  if (!pass->one_signed) {
    mrm_poisson_add(ctx, walk, order, tally->peak, NULL, pass->peak + j * order,
                    NULL);
  }
}

mrm_status mrm_tally_add(mrm_context *ctx, mrm_tally *tally) {
  const int64_t step = tally->sweep->step;
  const int64_t times = tally->pass->times;
  if (!tally->pass->one_signed) {
    track_peaks(ctx, tally);
  }
  for (int64_t j = tally->open; j < times && tally->time[j].opens <= step;
       j++) {
    mrm_summation *sum = tally->time + j;
    if (sum->done) {
      continue;
    }
    if (tally->law != NULL) {
      MRM_TRY(next_mixed_weight(ctx, tally));
    } else if (step == sum->opens) {
      sum->walk = mrm_poisson_start(ctx, sum->mean, tally->left_cut);
    }
    while (sum->walk.index < step) {
      mrm_poisson_next(&sum->walk);
    }
    if (sum->walk.index == step) {
      add_step(ctx, tally, j);
      if (step >= sum->next_check || step == chain_of(tally)->reach.horizon) {
        try_to_close(tally, j);
      }
    }
  }
  while (tally->open < times && tally->time[tally->open].done) {
    tally->open++;
  }
  return MRM_OK;
}

double mrm_tally_planned(const mrm_tally *tally) {
  const int order = tally->pass->variant.order;
  int64_t last = tally->pass->times - 1;
  while (last > 0 && tally->time[last].done) {
    last--;
  }
  const double mean = tally->time[last].mean.hi;
  const double bits = fmin(-tally->log_cut, 200);
  if (!(mean <= MRM_MAX_STEPS)) {
    return mean;
  }
  double g = (double)mrm_poisson_reach(mean, bits);
  while (tally->law != NULL && g <= MRM_MAX_STEPS &&
         mrm_mixed_log_tail(tally->law, rate_of(tally), (int64_t)g, order) >
             -bits - order * log2(g / mrm_greater(mean, 1))) {
    g *= 1.25;
  }
  return tally->law != NULL ? g : mrm_lesser(g, MRM_MAX_STEPS);
}

double mrm_tally_missing_bits(const mrm_tally *tally) {
  const mrm_pass *pass = tally->pass;
  double bits = 0;
  for (int64_t j = tally->open; j < pass->times; j++) {
    for (int k = 1; !tally->time[j].done && k <= pass->variant.order; k++) {
      bits = fmax(bits, fmax(8 - allowed_tail(tally, j, k), 8));
    }
  }
  return bits;
}
