// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/poisson_sums.h"

#include "laws/mixed_poisson.h"
#include "uniformization/bound.h"

static const mrm_chain *chain_of(const mrm_poisson_sums *sums) {
  return sums->sweep->op.chain;
}

static double rate_of(const mrm_poisson_sums *sums) {
  return mrm_step_rate(chain_of(sums)->reach.step);
}

// log2 of the bounds on the moments at the time 2^log_t, in the sweep's units.
static void find_bounds(const mrm_poisson_sums *sums, double log_t,
                        double *bound) {
  const mrm_pass *pass = sums->pass;
  mrm_moment_bounds(chain_of(sums), &pass->variant, log_t, bound);
  for (int k = 1; k <= pass->variant.order; k++) {
    bound[k - 1] += MRM_ONE_EXPONENT - k * pass->sweep_scale;
  }
}

// The weights that are cut on the left are below the rounding allowance, unless
// probability drains away: then the early steps can hold all that is left.
mrm_status mrm_poisson_sums_open(mrm_context *ctx, const double *t,
                                 mrm_poisson_sums *sums) {
  mrm_pass *pass = sums->pass;
  const int order = pass->variant.order;
  sums->left_cut = pass->finite != NULL     ? 0x1p-900
                   : pass->variant.extended ? 0x1p-140
                                            : 0x1p-60;
  MRM_NEW(ctx, sums->time, pass->times);
  MRM_NEW(ctx, sums->log_bound, pass->times * order);
  for (int64_t j = 0; j < pass->times; j++) {
    double *log_bound = sums->log_bound + j * order;
    find_bounds(sums, log2(t[j]), log_bound);
    for (int k = 0; k < order; k++) {
      pass->bound[j * order + k] = exp2(log_bound[k]);
    }
    const mrm_dd mean = mrm_step_count(chain_of(sums)->reach.step, t[j]);
    const double centre = mrm_lesser(mean.hi, 0x1p60);
    sums->time[j] = (mrm_summation){
        .t = t[j],
        .mean = mean,
        .opens =
            sums->law != NULL ? 0 : mrm_poisson_opening(centre, sums->left_cut),
        .next_check = (int64_t)centre + order,
        .done = log_bound[0] == -INFINITY && pass->finite == NULL};
    sums->open += sums->time[j].done;
    mrm_work(ctx, 64 + order * order);
  }
  return MRM_OK;
}

void mrm_poisson_sums_close(mrm_context *ctx, mrm_poisson_sums *sums) {
  mrm_free(ctx, sums->law_weight);
  mrm_free(ctx, sums->log_bound);
  mrm_free(ctx, sums->time);
}

// log2 of the largest tail that moment k of time j can afford.
static double allowed_tail(const mrm_poisson_sums *sums, int64_t j, int k) {
  const mrm_pass *pass = sums->pass;
  const double log_mass = log2(mrm_pass_least_mass(pass, j)) - MRM_ONE_EXPONENT;
  if (k == 0) {
    const bool empty = pass->starts == 1 && pass->sum[j * pass->lanes] == 0;
    return fmax(empty ? -INFINITY : log_mass + sums->log_cut - 2,
                -sums->most_bits);
  }
  double log_size = log2(mrm_pass_largest(pass, j, k));
  if (sums->central && !pass->one_signed && k % 2 == 1) {
    const double log_variance = log2(mrm_pass_largest(pass, j, 2));
    log_size = fmax(log_size, (log_variance - MRM_ONE_EXPONENT) * k / 2 +
                                  MRM_ONE_EXPONENT);
  }
  const double log_bound = sums->log_bound[j * pass->variant.order + k - 1];
  const double log_error = fmax(log_size + log_mass + sums->log_cut, k - 1022);
  return fmax(log_error - log_bound, -sums->most_bits);
}

// After G steps of a random time, moment k of step i is at most the bound at
// the time G / q, times (i / G)^k.
static double log_tail(const mrm_poisson_sums *sums, int64_t j, int k) {
  const int64_t g = sums->sweep->step + 1;
  return sums->law != NULL
             ? mrm_mixed_poisson_log_tail(sums->law, rate_of(sums), g, k)
             : mrm_poisson_log_tail(sums->time[j].mean.hi, g - k);
}

// A conditional moment errs by the error of its sum over the mass, and by the
// relative error of the mass.
static void record_errors(const mrm_poisson_sums *sums, int64_t j) {
  mrm_pass *pass = sums->pass;
  const mrm_sweep *sweep = sums->sweep;
  const int order = pass->variant.order;
  const double steps = (double)sweep->step;
  const bool lossy = pass->finite != NULL;
  const double gain = MRM_ONE / mrm_pass_least_mass(pass, j);
  const double dropped = sums->law != NULL ? steps * MRM_MIXED_POISSON_FLOOR
                         : lossy && sums->time[j].opens > 0 ? sums->left_cut
                                                            : 0;
  pass->rounding[j] = mrm_rounding(chain_of(sums), &pass->variant, steps) +
                      steps * sweep->paused.error + sweep->inherited +
                      sums->law_weight_error;
  if (lossy) {
    pass->rounding[j] = 2 * pass->rounding[j] +
                        gain * (exp2(log_tail(sums, j, 0)) + 2 * dropped);
  }
  for (int k = 1; k <= order; k++) {
    const int64_t at = j * order + k - 1;
    const double bound = exp2(sums->log_bound[at]);
    pass->bound[at] = sums->law != NULL ? INFINITY : bound;
    pass->truncation[at] = gain * (pass->truncation[at] + dropped * bound);
    pass->underflow[at] = gain * mrm_underflow(chain_of(sums), &pass->variant,
                                               pass->sweep_scale, k, steps);
    pass->peak[at] = mrm_greater(lossy ? sums->peak[k - 1] : pass->peak[at],
                                 mrm_pass_largest(pass, j, k));
  }
}

// Closes time j if the steps so far suffice for every order.
static void try_to_close(mrm_poisson_sums *sums, int64_t j) {
  mrm_pass *pass = sums->pass;
  mrm_summation *sum = sums->time + j;
  const int order = pass->variant.order;
  const int64_t g = sums->sweep->step + 1;
  sum->next_check = g + (int64_t)(sqrt(sum->mean.hi) / 8);
  if (sums->law != NULL) {
    sum->next_check = g + g / 64;
    find_bounds(sums, log2((double)g) - log2(rate_of(sums)), sums->log_bound);
  }
  for (int k = order; k >= (pass->finite == NULL ? 1 : 0); k--) {
    const double tail = log_tail(sums, j, k);
    if (tail > allowed_tail(sums, j, k)) {
      return;
    }
    if (k > 0) {
      const int64_t at = j * order + k - 1;
      pass->truncation[at] = exp2(sums->log_bound[at] + tail);
    }
  }
  sum->done = true;
  record_errors(sums, j);
  mrm_pass_finish(pass, j, chain_of(sums)->total_weight);
}

static void scan_states(mrm_context *ctx, const mrm_poisson_sums *sums) {
  const mrm_pass *pass = sums->pass;
  const double *x = mrm_sweep_vector(sums->sweep);
  const bool lossy = pass->finite != NULL;
  for (int64_t i = 0; i < chain_of(sums)->reach.count; i++) {
    for (int k = 1; k <= pass->variant.order; k++) {
      const double moment = mrm_lanes_moment(x + i * pass->lanes, lossy, k);
      pass->extreme[k - 1] = mrm_greater(pass->extreme[k - 1], fabs(moment));
    }
    mrm_work(ctx, pass->variant.order);
  }
}

static void track_peaks(mrm_context *ctx, mrm_poisson_sums *sums) {
  const mrm_pass *pass = sums->pass;
  const int64_t step = sums->sweep->step;
  const bool all = chain_of(sums)->weight == NULL && pass->extreme != NULL;
  if (pass->extreme != NULL && step >= sums->next_scan) {
    scan_states(ctx, sums);
    sums->next_scan = step + 1 + (all && sums->every_step ? 0 : step / 64);
  }
  for (int k = 1; k <= pass->variant.order; k++) {
    const double now = all ? pass->extreme[k - 1]
                           : mrm_lanes_moment(mrm_sweep_dot(sums->sweep),
                                              pass->finite != NULL, k);
    sums->peak[k - 1] = mrm_greater(sums->peak[k - 1], fabs(now));
  }
}

// A time of 0 earns nothing and loses nothing, so its atom adds only mass.
static mrm_status next_mixed_weight(mrm_context *ctx, mrm_poisson_sums *sums) {
  mrm_pass *pass = sums->pass;
  const int64_t step = sums->sweep->step;
  for (int64_t s = 0; step == 0 && pass->finite != NULL && s < pass->starts;
       s++) {
    mrm_pass_set(
        pass, 0, s, 1,
        dd_scale(chain_of(sums)->total_weight, sums->law->zero_mass * MRM_ONE));
  }
  if (step == sums->law_weight_count) {
    sums->law_weight_count =
        mrm_max(2 * step, (int64_t)(1.5 * mrm_poisson_sums_planned(sums)));
    mrm_free(ctx, sums->law_weight);
    MRM_NEW(ctx, sums->law_weight, sums->law_weight_count);
    MRM_TRY(mrm_mixed_poisson_weights(ctx, sums->law, rate_of(sums),
                                      sums->law_weight_count, sums->law_weight,
                                      &sums->law_weight_error));
  }
  sums->time->poisson =
      (mrm_poisson){.index = step, .weight = dd_of(sums->law_weight[step])};
  return MRM_OK;
}

static void add_step(mrm_context *ctx, const mrm_poisson_sums *sums,
                     int64_t j) {
  mrm_pass *pass = sums->pass;
  const int order = pass->variant.order;
  const mrm_poisson *poisson = &sums->time[j].poisson;
  const int64_t length = pass->starts * pass->lanes;
  const double *x = chain_of(sums)->weight == NULL
                        ? mrm_sweep_vector(sums->sweep)
                        : mrm_sweep_dot(sums->sweep);
  const bool halves = pass->sum_lo != NULL;
  mrm_poisson_add(ctx, poisson, length, x, halves ? x + length : NULL,
                  pass->sum + j * length,
                  halves ? pass->sum_lo + j * length : NULL);
  if (!pass->one_signed) {
    mrm_poisson_add(ctx, poisson, order, sums->peak, NULL,
                    pass->peak + j * order, NULL);
  }
}

mrm_status mrm_poisson_sums_add(mrm_context *ctx, mrm_poisson_sums *sums) {
  const int64_t step = sums->sweep->step;
  const int64_t times = sums->pass->times;
  if (!sums->pass->one_signed) {
    track_peaks(ctx, sums);
  }
  for (int64_t j = sums->open; j < times && sums->time[j].opens <= step; j++) {
    mrm_summation *sum = sums->time + j;
    if (sum->done) {
      continue;
    }
    if (sums->law != NULL) {
      MRM_TRY(next_mixed_weight(ctx, sums));
    } else if (step == sum->opens) {
      sum->poisson = mrm_poisson_start(ctx, sum->mean, sums->left_cut);
    }
    while (sum->poisson.index < step) {
      mrm_poisson_next(&sum->poisson);
    }
    if (sum->poisson.index == step) {
      add_step(ctx, sums, j);
      if (step >= sum->next_check || step == chain_of(sums)->reach.horizon) {
        try_to_close(sums, j);
      }
    }
  }
  while (sums->open < times && sums->time[sums->open].done) {
    sums->open++;
  }
  return MRM_OK;
}

double mrm_poisson_sums_planned(const mrm_poisson_sums *sums) {
  const int order = sums->pass->variant.order;
  int64_t last = sums->pass->times - 1;
  while (last > 0 && sums->time[last].done) {
    last--;
  }
  const double mean = sums->time[last].mean.hi;
  const double bits = fmin(-sums->log_cut, 200);
  if (!(mean <= MRM_MAX_STEPS)) {
    return mean;
  }
  double g = (double)mrm_poisson_reach(mean, bits);
  while (
      sums->law != NULL && g <= MRM_MAX_STEPS &&
      mrm_mixed_poisson_log_tail(sums->law, rate_of(sums), (int64_t)g, order) >
          -bits - order * log2(g / mrm_greater(mean, 1))) {
    g *= 1.25;
  }
  return sums->law != NULL ? g : mrm_lesser(g, MRM_MAX_STEPS);
}

double mrm_poisson_sums_missing_bits(const mrm_poisson_sums *sums) {
  const mrm_pass *pass = sums->pass;
  double bits = 0;
  for (int64_t j = sums->open; j < pass->times; j++) {
    for (int k = 1; !sums->time[j].done && k <= pass->variant.order; k++) {
      bits = fmax(bits, fmax(8 - allowed_tail(sums, j, k), 8));
    }
  }
  return bits;
}
