// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/stationary.h"

#include "base/egf.h"
#include "uniformization/bound.h"
#include "uniformization/residual.h"

typedef struct {
  const mrm_extrapolation *how;
  mrm_poisson_sums *sums;
  mrm_residual residual;
  // In the residual's unit:
  mrm_egf log_lambda;
  mrm_egf start; // at the earlier step; under "all", of the first row
  mrm_egf peak;  // bounds the moments of every step so far
} evidence;

// One time, in a unit of its own.
typedef struct {
  int unit;       // over the residual's
  mrm_egf growth; // takes the moments of the earlier step to those of the time
  mrm_egf size;   // bounds them, if the residual is ignored
  mrm_egf error;
} forecast;

static mrm_egf exp_of_sum(double x, const mrm_egf *a, double y,
                          const mrm_egf *b) {
  const mrm_egf sum = mrm_egf_combine(dd_of(x), a, dd_of(y), b);
  return mrm_egf_exp(&sum);
}

// Bounds E|Y(u)|^k for u <= t, provided that the even orders are at most twice
// `size`.  Odd orders follow by the inequality of Cauchy and Schwarz.
static mrm_egf absolute_moments(const mrm_egf *size) {
  mrm_egf bound = {.order = size->order, .at = {{1, 0}}};
  for (int k = 2; k <= size->order; k += 2) {
    bound.at[k] = dd_of(2 * size->at[k].hi);
    bound.at[k - 1] = dd_of(sqrt(bound.at[k - 2].hi) * sqrt(bound.at[k].hi));
  }
  return bound;
}

static forecast foresee(const evidence *e, mrm_dd mean) {
  const mrm_poisson_sums *sums = e->sums;
  const mrm_residual *r = &e->residual;
  const mrm_dd back = dd_of(-(double)(sums->sweep->step - 1));
  const mrm_dd zero = dd_of(0);
  mrm_egf total = mrm_egf_combine(mean, &r->gain, zero, &r->gain);
  mrm_egf missed = mrm_egf_combine(mean, &r->size, zero, &r->size);
  forecast f = {.unit = (int)mrm_max(0, mrm_max(mrm_egf_unit(&total, 0, 0),
                                                mrm_egf_unit(&missed, 0, 0)))};
  total = mrm_egf_rescale(&total, f.unit, 0);
  missed = mrm_egf_rescale(&missed, f.unit, 0);
  const mrm_egf log_lambda = mrm_egf_rescale(&e->log_lambda, f.unit, 0);
  const mrm_egf peak = mrm_egf_rescale(&e->peak, f.unit, 0);
  const mrm_egf exponent = mrm_egf_combine(dd_of(1), &total, back, &log_lambda);
  f.growth = mrm_egf_exp(&exponent);

  const mrm_egf reach = mrm_egf_abs(&total);
  const mrm_egf spread = mrm_egf_exp(&reach);
  f.size = mrm_egf_multiply(&peak, &spread);
  mrm_egf carried;
  if (sums->pass->one_signed) {
    carried = exp_of_sum(1, &reach, 1, &missed);
    carried = mrm_egf_multiply(&peak, &carried);
  } else {
    carried = absolute_moments(&f.size);
    carried = mrm_egf_multiply(&carried, &spread);
  }
  f.error = mrm_egf_multiply(&missed, &carried);

  // The steps before this one are given the wrong terms, but almost no weight.
  mrm_egf terms = mrm_egf_abs(&log_lambda);
  terms = exp_of_sum(1, &reach, -back.hi, &terms);
  terms = mrm_egf_multiply(&peak, &terms);
  bool proven = true;
  for (int k = 1; k <= f.size.order; k++) {
    const double error = f.error.at[k].hi;
    proven = proven && (sums->pass->one_signed || k % 2 == 1 ||
                        error <= f.size.at[k].hi + 0x1p-900);
    const double slack = 2 * sums->left_cut + 64 * k * MRM_DD_UNIT;
    f.error.at[k] =
        dd_of(proven ? error + slack * terms.at[k].hi + 0x1p-1000 : INFINITY);
  }
  return f;
}

static bool is_within(const evidence *e, const forecast *f, int64_t j) {
  const mrm_poisson_sums *sums = e->sums;
  const mrm_pass *pass = sums->pass;
  const int order = pass->variant.order;
  const mrm_egf start = mrm_egf_rescale(&e->start, f->unit, 0);
  const mrm_egf moment = mrm_egf_multiply(&start, &f->growth);
  for (int k = 1; k <= order; k++) {
    double size = fabs(moment.at[k].hi);
    if (!pass->one_signed && order > 1 && (k > 1 || sums->central)) {
      size = fmax(size, pow(fabs(moment.at[2].hi), k / 2.0));
    }
    const double least =
        exp2(sums->log_bound[j * order + k - 1] - MRM_ONE_EXPONENT -
             k * (e->residual.unit + f->unit) - sums->most_bits);
    if (!(f->error.at[k].hi <= fmax(e->how->cut * size, least))) {
      return false;
    }
  }
  return true;
}

static void record(mrm_context *ctx, const evidence *e, const forecast *f,
                   int64_t j) {
  mrm_poisson_sums *sums = e->sums;
  mrm_pass *pass = sums->pass;
  const mrm_sweep *sweep = sums->sweep;
  const int order = pass->variant.order;
  const int last = (int)mrm_max(0, mrm_egf_unit(&f->size, 0, 0));
  const int unit = e->residual.unit + f->unit;
  pass->scale[j] = pass->sweep_scale + unit + last;
  for (int64_t s = 0; s < pass->starts; s++) {
    mrm_egf moment = sweep->op.chain->weight == NULL
                         ? mrm_sweep_row(sweep, sweep->step - 1, s, unit)
                         : mrm_egf_rescale(&e->start, f->unit, 0);
    moment = mrm_egf_multiply(&moment, &f->growth);
    moment = mrm_egf_rescale(&moment, last, MRM_ONE_EXPONENT);
    for (int k = 1; k <= order; k++) {
      mrm_pass_set(pass, j, s, k, moment.at[k]);
    }
    mrm_work(ctx, 256 + 16 * order * order);
  }
  const mrm_egf error = mrm_egf_rescale(&f->error, last, MRM_ONE_EXPONENT);
  const mrm_egf size = mrm_egf_rescale(&f->size, last, MRM_ONE_EXPONENT);
  for (int k = 1; k <= order; k++) {
    const int64_t at = j * order + k - 1;
    pass->truncation[at] = isnan(error.at[k].hi) ? INFINITY : error.at[k].hi;
    pass->peak[at] = size.at[k].hi;
    pass->bound[at] = exp2(sums->log_bound[at] - k * (unit + last));
  }
  const double steps = (double)sweep->step;
  pass->rounding[j] = mrm_rounding(sweep->op.chain, &pass->variant, steps) +
                      steps * sweep->paused.error + sweep->inherited;
  sums->time[j].done = true;
}

static void gather(evidence *e) {
  const mrm_poisson_sums *sums = e->sums;
  const mrm_sweep *sweep = sums->sweep;
  const mrm_chain *chain = sweep->op.chain;
  const mrm_residual *r = &e->residual;
  mrm_egf lambda = r->gain;
  lambda.at[0] = dd_of(1);
  e->log_lambda = mrm_egf_log(&lambda);
  e->start = mrm_sweep_row(sweep, sweep->step - 1, 0, r->unit);
  e->peak = r->largest;
  for (int k = 1; k <= lambda.order; k++) {
    const int by = -MRM_ONE_EXPONENT - k * r->unit;
    if (chain->weight != NULL) {
      const double *dot = e->how->start + k - 1;
      e->start.at[k] = dd_divide(
          (mrm_dd){ldexp(dot[0], by), ldexp(dot[sweep->op.lanes], by)},
          chain->total_weight);
      e->peak.at[k] = dd_of(fabs(e->start.at[k].hi));
    }
    e->peak.at[k] =
        dd_of(mrm_greater(e->peak.at[k].hi, ldexp(sums->peak[k - 1], by)));
  }
}

mrm_mixing_verdict mrm_extrapolate(mrm_context *ctx,
                                   const mrm_extrapolation *how,
                                   mrm_poisson_sums *sums) {
  const mrm_sweep *sweep = sums->sweep;
  const int order = sums->pass->variant.order;
  int64_t j = sums->pass->times - 1;
  while (j > 0 && sums->time[j].done) {
    j--;
  }
  if (sums->time[j].done || sums->time[j].opens <= sweep->step) {
    return MRM_UNMIXED;
  }
  // The mean alone is cheap to test, here against the most that it could be.
  evidence e = {how, sums, mrm_residual_find(ctx, sweep, 1), {0}, {0}, {0}};
  const double log_error = log2(e.residual.size.at[1].hi) + e.residual.unit +
                           log2(sums->time[j].mean.hi) + MRM_ONE_EXPONENT;
  if (!e.residual.at_floor &&
      log_error > sums->log_bound[j * order] + log2(how->cut)) {
    return MRM_UNMIXED;
  }
  if (sweep->op.skewed) {
    return MRM_MEAN_MIXED;
  }
  e.residual = order == 1 ? e.residual : mrm_residual_find(ctx, sweep, order);
  gather(&e);
  const bool settled = how->accept_floor && e.residual.at_floor;
  for (const int64_t last = j; j >= 0 && sums->time[j].opens > sweep->step;
       j--) {
    if (sums->time[j].done) {
      continue;
    }
    const forecast f = foresee(&e, sums->time[j].mean);
    mrm_work(ctx, 4096 + 256 * order * order);
    if (is_within(&e, &f, j) || (settled && j == last)) {
      record(ctx, &e, &f, j);
    } else if (j == last) {
      return e.residual.at_floor ? MRM_AT_FLOOR : MRM_UNMIXED;
    }
  }
  return MRM_EXTRAPOLATED;
}
