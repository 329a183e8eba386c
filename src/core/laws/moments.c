// SPDX-License-Identifier: GPL-3.0-or-later

// Raw moments of laws.  Every sum has positive terms only.

#include "laws/parts.h"

void mrm_law_convolve(int order, mrm_wide *x, const mrm_wide *y) {
  for (int k = order; k > 0; k--) {
    mrm_wide binomial = 1;
    for (int j = 1; j <= k; j++) {
      binomial = binomial * (k - j + 1) / j;
      // A zero must silence a factor that has overflowed.
      if (x[k - j] != 0 && y[j] != 0) {
        x[k] += binomial * x[k - j] * y[j];
      }
    }
  }
}

static void gamma_raw(double shape, double rate, int order, mrm_wide *raw) {
  for (int k = 1; k <= order; k++) {
    raw[k] = raw[k - 1] * ((mrm_wide)shape + (k - 1)) / rate;
  }
}

// (k + 1) E H^k is the sum of a^j b^(k-j) over j = 0..k.
static void uniform_raw(const mrm_law *law, int order, mrm_wide *raw) {
  mrm_wide power = 1;
  mrm_wide sum = 1;
  for (int k = 1; k <= order; k++) {
    power *= law->a;
    sum = sum * law->b + power;
    raw[k] = sum / (k + 1);
  }
}

// With x = rate T, E H^k = T^k S(k) / S(0), where S(k) is the sum over j of
// x^j / ((k + 1) ... (k + 1 + j)).  Past x = 250 the cut changes no digit.
static void truncexp_raw(const mrm_law *law, int order, mrm_wide *raw) {
  const mrm_wide x = (mrm_wide)law->a * law->b;
  if (x > 250) {
    gamma_raw(1, law->a, order, raw);
    return;
  }
  mrm_wide term = 1.0L / (order + 1);
  raw[order] = 0;
  for (int j = order + 2; term > 0x1p-70L * raw[order]; j++) {
    raw[order] += term;
    term *= x / j;
  }
  for (int k = order; k > 0; k--) {
    raw[k - 1] = (1 + x * raw[k]) / k;
  }
  mrm_wide factor = 1 / raw[0];
  raw[0] = 1;
  for (int k = 1; k <= order; k++) {
    factor *= law->b;
    raw[k] *= factor;
  }
}

static void samples_raw(const double *x, int64_t count, int order,
                        mrm_wide *raw) {
  for (int64_t i = 0; i < count; i++) {
    mrm_wide power = 1;
    for (int k = 1; k <= order; k++) {
      power *= x[i];
      raw[k] += power;
    }
  }
  for (int k = 1; k <= order; k++) {
    raw[k] /= (mrm_wide)count;
  }
}

// A mixture of the parts, or else their sum.
static void composite_raw(const mrm_law *law, bool is_mixture, int order,
                          mrm_wide *raw) {
  mrm_wide part[MRM_MAX_ORDER + 1];
  mrm_law stage;
  for (int64_t i = 0; i < law->count; i++) {
    if (is_mixture && law->weights[i] == 0) {
      continue;
    }
    mrm_law_raw(mrm_law_part(law, i, &stage), order, part);
    if (is_mixture) {
      for (int k = 1; k <= order; k++) {
        raw[k] += law->weights[i] * part[k];
      }
    } else {
      mrm_law_convolve(order, raw, part);
    }
  }
}

void mrm_law_raw(const mrm_law *law, int order, mrm_wide *raw) {
  raw[0] = 1;
  for (int k = 1; k <= order; k++) {
    raw[k] = 0;
  }
  switch (law->kind) {
  case MRM_LAW_EXP:
    gamma_raw(1, law->a, order, raw);
    break;
  case MRM_LAW_ERLANG:
  case MRM_LAW_GAMMA:
    gamma_raw(law->a, law->b, order, raw);
    break;
  case MRM_LAW_PH:
    mrm_law_ph_raw(law, order, raw);
    break;
  case MRM_LAW_DET:
    samples_raw(&law->a, 1, order, raw);
    break;
  case MRM_LAW_EMPIRICAL:
    samples_raw(law->values, law->count, order, raw);
    break;
  case MRM_LAW_UNIFORM:
    uniform_raw(law, order, raw);
    break;
  case MRM_LAW_WEIBULL:
    for (int k = 1; k <= order; k++) {
      const mrm_wide factor = tgammal(1 + k / (mrm_wide)law->a);
      raw[k] = isinf(factor) ? factor : factor * powl(law->b, k);
    }
    break;
  case MRM_LAW_LOGNORMAL:
    for (int k = 1; k <= order; k++) {
      raw[k] = expl(k * (law->a + (mrm_wide)law->b * law->b * k / 2));
    }
    break;
  case MRM_LAW_TRUNCEXP:
    truncexp_raw(law, order, raw);
    break;
  case MRM_LAW_HYPEREXP:
  case MRM_LAW_MIXTURE:
    composite_raw(law, true, order, raw);
    break;
  case MRM_LAW_HYPOEXP:
  case MRM_LAW_SUM:
    composite_raw(law, false, order, raw);
    break;
  }
}

void mrm_law_moments(const mrm_law *law, int order, double *raw) {
  mrm_wide wide[MRM_MAX_ORDER + 1];
  mrm_law_raw(law, order, wide);
  for (int k = 0; k <= order; k++) {
    raw[k] = (double)wide[k];
  }
}
