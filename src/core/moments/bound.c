// SPDX-License-Identifier: GPL-3.0-or-later

#include "moments/bound.h"

static double largest(const mrm_range *range, double shift) {
  return mrm_greater(fabs(range->low - shift), fabs(range->high - shift));
}

// The bound is the moment sequence of the cumulants kappa_1 = t (spread + load)
// and kappa_l = t load c^(l-1), with c the largest impulse.  They are taken in
// a unit that keeps them at most 1.
void mrm_moment_bounds(const mrm_chain *chain, const mrm_variant *variant,
                       double log_t, double *log_size) {
  const double load = chain->impulse_load;
  const double log_first =
      log_t + log2(largest(&chain->reward, variant->shift) + load);
  const double margin = 1e-6;
  if (load == 0 || !isfinite(log_first)) {
    for (int k = 1; k <= variant->order; k++) {
      log_size[k - 1] = k * (log_first + margin);
    }
    return;
  }
  const double log_c = log2(largest(&chain->impulse, 0));
  const double log_unit = mrm_greater(log_first, log_c);
  double kappa[MRM_MAX_ORDER + 1];
  double moment[MRM_MAX_ORDER + 1] = {1};
  for (int k = 1; k <= variant->order; k++) {
    const double log_kappa =
        k == 1 ? log_first : log_t + log2(load) + (k - 1) * log_c;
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
         (chain->reward.high <= variant->shift && chain->impulse.high <= 0);
}

// Each step rounds its result once, or twice with payments; those errors are
// added in full.  The errors within a step's increment are as many as its
// terms, and are added in quadrature over the steps.
double mrm_rounding(const mrm_chain *chain, const mrm_variant *variant,
                    double steps) {
  const bool paid = chain->impulse_load > 0;
  const bool whole_rows = variant->extended || paid;
  const double terms =
      (double)mrm_min(chain->degree, MRM_LONG_ROW) + variant->order + 4;
  const double count = steps * (paid ? 2 : 1) + 2 * terms * sqrt(steps) + 16 +
                       (double)mrm_min(chain->weighted, 64) +
                       (whole_rows ? chain->degree : 0);
  return count * (variant->extended ? MRM_DD_UNIT : MRM_UNIT);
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
