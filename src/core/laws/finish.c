// SPDX-License-Identifier: GPL-3.0-or-later

// What a law keeps beside its parameters.

#include "laws/parts.h"

// Dividing by the total keeps a mass that is 1 in every part at exactly 1.
static void finish_mixture(mrm_law *law) {
  mrm_wide total = 0;
  mrm_wide atomic = 0;
  mrm_wide zero = 0;
  for (int64_t i = 0; i < law->count; i++) {
    const mrm_wide weight = law->weights[i];
    total += weight;
    atomic += weight * law->parts[i].atomic_mass;
    zero += weight * law->parts[i].zero_mass;
    law->cost += law->parts[i].cost;
  }
  law->atomic_mass = (double)(atomic / total);
  law->zero_mass = (double)(zero / total);
}

static void finish_sum(mrm_law *law) {
  law->atomic_mass = law->zero_mass = 1;
  for (int64_t i = 0; i < law->count; i++) {
    law->atomic_mass *= law->parts[i].atomic_mass;
    law->zero_mass *= law->parts[i].zero_mass;
    law->cost += law->parts[i].cost;
  }
}

static void finish_samples(mrm_law *law, const double *x, int64_t count) {
  int64_t zeros = 0;
  for (int64_t i = 0; i < count; i++) {
    zeros += x[i] == 0;
  }
  law->atomic_mass = 1;
  law->zero_mass = (double)zeros / (double)count;
}

void mrm_law_finish(mrm_law *law) {
  const int64_t n = law->count;
  law->atomic_mass = law->zero_mass =
      law->kind == MRM_LAW_PH ? law->zero_mass : 0;
  law->cost = 32 * (1 + n);
  switch (law->kind) {
  case MRM_LAW_PH:
    law->cost += n * n * (n + 8);
    break;
  case MRM_LAW_DET:
    finish_samples(law, &law->a, 1);
    break;
  case MRM_LAW_EMPIRICAL:
    finish_samples(law, law->values, n);
    break;
  case MRM_LAW_WEIBULL:
    law->cost = (int64_t)(2e4 * (2 + 1 / law->a));
    break;
  case MRM_LAW_LOGNORMAL:
    law->cost = (int64_t)(1e4 * (1 + law->b));
    break;
  case MRM_LAW_MIXTURE:
    finish_mixture(law);
    break;
  case MRM_LAW_SUM:
    finish_sum(law);
    break;
  default:
    break;
  }
  double raw[2];
  mrm_law_moments(law, 1, raw);
  law->mean = raw[1];
}
