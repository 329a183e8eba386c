// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/bound.h"

static double largest(const mrm_range *range, double shift) {
  return mrm_greater(fabs(range->low - shift), fabs(range->high - shift));
}

// log2(2^a + 2^b).
static double log_sum(double a, double b) {
  const double high = mrm_greater(a, b);
  return isfinite(high) ? high + log2(1 + exp2(mrm_lesser(a, b) - high)) : high;
}

// log2 of the l-th cumulant, for l >= 2.  With c the largest impulse, it is
// t load c^(l-1).  With tau the longest mean pause, it is t load l! tau^(l-1),
// plus (l-1)! tau^l for a pause at the start.
static double log_cumulant(const mrm_chain *chain, double log_t, int l) {
  const mrm_pauses *pauses = &chain->pauses;
  if (pauses->factor == NULL) {
    return log_t + log2(chain->impulse_load) +
           (l - 1) * log2(largest(&chain->impulse, 0));
  }
  return log2(tgamma(l)) + (l - 1) * log2(pauses->longest) +
         log_sum(log_t + log2(pauses->load * l), log2(pauses->longest));
}

// The bound is the moment sequence of those cumulants, after the first:
// t (spread + load) + tau.  They are taken in a unit that keeps them in range.
void mrm_moment_bounds(const mrm_chain *chain, const mrm_variant *variant,
                       double log_t, double *log_size) {
  const double load = chain->impulse_load + chain->pauses.load;
  const double log_first =
      log_sum(log_t + log2(largest(&chain->reward, variant->shift) + load),
              log2(chain->pauses.longest));
  const double margin = 1e-6;
  if ((load == 0 && chain->pauses.factor == NULL) || !isfinite(log_first)) {
    for (int k = 1; k <= variant->order; k++) {
      log_size[k - 1] = k * (log_first + margin);
    }
    return;
  }
  const double log_unit =
      mrm_greater(log_first, log2(largest(&chain->impulse, 0)));
  double kappa[MRM_MAX_ORDER + 1];
  double moment[MRM_MAX_ORDER + 1] = {1};
  for (int k = 1; k <= variant->order; k++) {
    const double log_kappa = k == 1 ? log_first : log_cumulant(chain, log_t, k);
    kappa[k] = exp2(mrm_greater(log_kappa - k * log_unit, -1000));
    double choose = 1;
    for (int l = 1; l <= k; l++) {
      moment[k] += choose * kappa[l] * moment[k - l];
      choose = choose * (k - l) / l;
    }
    log_size[k - 1] = log2(moment[k]) + k * (log_unit + margin);
  }
}

bool mrm_one_signed(const mrm_chain *chain, const mrm_variant *variant) {
  return variant->absolute ||
         (chain->reward.low >= variant->shift && chain->impulse.low >= 0) ||
         (chain->reward.high <= variant->shift && chain->impulse.high <= 0 &&
          chain->pauses.factor == NULL);
}

// Each step rounds its result once, twice with payments, and in a pause once
// for each of the terms that the solve adds, whose errors add in quadrature.
mrm_step_rounding mrm_rounding_of_step(const mrm_chain *chain,
                                       const mrm_variant *variant) {
  const mrm_factor *factor = chain->pauses.factor;
  const double unit = variant->extended ? MRM_DD_UNIT : MRM_UNIT;
  const double result = factor != NULL
                            ? 3 + sqrt((double)factor->analysis->largest) / 2
                        : chain->impulse_load > 0 ? 2
                                                  : 1;
  const double terms =
      (double)mrm_min(chain->degree, MRM_LONG_ROW) + variant->order + 4;
  return (mrm_step_rounding){result * unit, terms * unit};
}

// The errors of the results are added in full; those within the increments, in
// quadrature over the steps.  The length of a pause errs the same way each
// time.
double mrm_rounding(const mrm_chain *chain, const mrm_variant *variant,
                    double steps) {
  const mrm_factor *factor = chain->pauses.factor;
  const mrm_step_rounding step = mrm_rounding_of_step(chain, variant);
  const bool whole_rows = variant->extended || chain->impulse_load > 0;
  const double pause =
      factor == NULL
          ? 0
          : 4 * variant->order * sqrt((double)factor->analysis->parts.count);
  const double once = 16 + (double)mrm_min(chain->weighted, 64) +
                      (whole_rows ? chain->degree : 0) + pause;
  return steps * step.result + 2 * sqrt(steps) * step.terms +
         once * (variant->extended ? MRM_DD_UNIT : MRM_UNIT);
}

// A flushed moment is below 2^-1022.  A flushed coefficient multiplies moments
// of up to MRM_ONE.  Lower orders feed order k with weights that sum to 2^k.
// What a self-loop loses is multiplied by its rate, which can be far above 1.
double mrm_underflow(const mrm_chain *chain, const mrm_variant *variant,
                     int scale, int k, double steps) {
  const double shift = fabs(variant->shift);
  const double log_drift =
      (shift == 0 ? log2(chain->reward.least)
                  : log2(mrm_lesser(chain->reward.least, shift)) - 53) +
      chain->reach.step.exponent - scale;
  const bool flushed = log_drift < -1000 || chain->least_factor < 0x1p-1000 ||
                       log2(chain->impulse.least) - scale < -1000;
  return ldexp(steps, k - 1016 + (flushed ? MRM_ONE_EXPONENT : 0)) *
         mrm_greater(chain->busiest, 1);
}
