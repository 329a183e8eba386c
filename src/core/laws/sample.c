// SPDX-License-Identifier: GPL-3.0-or-later

// Random draws from laws.

#include "laws/parts.h"

typedef double source(void *state);

// Box and Muller (1958).
static double normal(source *uniform, void *state) {
  const double radius = sqrt(-2 * log(uniform(state)));
  return radius * cos(2 * MRM_LAW_PI * uniform(state));
}

// Marsaglia and Tsang (2000), at rate 1.
static double gamma_draw(double shape, source *uniform, void *state) {
  const double factor = shape < 1 ? pow(uniform(state), 1 / shape) : 1;
  const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  for (;;) {
    const double x = normal(uniform, state);
    const double t = x / (3 * sqrt(d));
    const double excess = t * (3 + t * (3 + t)); // (1 + t)^3 - 1
    if (t > -1 &&
        log(uniform(state)) < x * x / 2 + d * (3 * log1p(t) - excess)) {
      return factor * d * (1 + t) * (1 + t) * (1 + t);
    }
  }
}

// The index at which the running sum of the positive weights passes `target`,
// or -1 if the target is negative.  Rounding falls to the last one.
static int64_t pick(const double *weights, int64_t count, int64_t stride,
                    double target) {
  int64_t chosen = -1;
  for (int64_t i = 0; i < count && target >= 0; i++) {
    if (weights[i * stride] > 0) {
      chosen = i;
      target -= weights[i * stride];
    }
  }
  return chosen;
}

static double ph_draw(const mrm_law *law, source *uniform, void *state) {
  const int64_t n = law->count;
  double time = 0;
  int64_t i = pick(law->weights, n, 1, uniform(state) - law->zero_mass);
  while (i >= 0) {
    const double rate = -law->values[i + i * n];
    time -= log(uniform(state)) / rate;
    i = pick(law->values + i, n, n, uniform(state) * rate - law->exits[i]);
  }
  return time;
}

double mrm_law_sample(const mrm_law *law, double (*uniform)(void *),
                      void *state) {
  mrm_law stage;
  switch (law->kind) {
  case MRM_LAW_EXP:
    return -log(uniform(state)) / law->a;
  case MRM_LAW_ERLANG:
  case MRM_LAW_GAMMA:
    return gamma_draw(law->a, uniform, state) / law->b;
  case MRM_LAW_PH:
    return ph_draw(law, uniform, state);
  case MRM_LAW_DET:
    return law->a;
  case MRM_LAW_UNIFORM:
    return law->a + (law->b - law->a) * uniform(state);
  case MRM_LAW_WEIBULL:
    return law->b * pow(-log(uniform(state)), 1 / law->a);
  case MRM_LAW_LOGNORMAL:
    return exp(law->a + law->b * normal(uniform, state));
  case MRM_LAW_TRUNCEXP:
    return fmin(-log1p(uniform(state) * expm1(-law->a * law->b)) / law->a,
                law->b);
  case MRM_LAW_EMPIRICAL:
    return law->values[mrm_min((int64_t)(uniform(state) * (double)law->count),
                               law->count - 1)];
  case MRM_LAW_HYPEREXP:
  case MRM_LAW_MIXTURE: {
    const int64_t i = pick(law->weights, law->count, 1, uniform(state));
    return mrm_law_sample(mrm_law_part(law, i, &stage), uniform, state);
  }
  case MRM_LAW_HYPOEXP:
  case MRM_LAW_SUM:
    break;
  }
  double time = 0;
  for (int64_t i = 0; i < law->count; i++) {
    time += mrm_law_sample(mrm_law_part(law, i, &stage), uniform, state);
  }
  return time;
}
