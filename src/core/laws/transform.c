// SPDX-License-Identifier: GPL-3.0-or-later

// Laplace-Stieltjes transforms of laws, each with its complement.

#include "laws/parts.h"

typedef mrm_law_pair evaluator(const mrm_law *law, double complex s);

static double norm(double complex z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static bool is_infinite(double complex z) {
  return isinf(creal(z)) || isinf(cimag(z));
}

// Of a sum of independent times: 1 - x y = (1 - x) + x (1 - y).
static mrm_law_pair product(mrm_law_pair x, mrm_law_pair y) {
  return (mrm_law_pair){x.value * y.value,
                        x.complement + x.value * y.complement};
}

static mrm_law_pair exponential(double rate, double complex s) {
  const double complex sum = rate + s;
  const double square = norm(sum);
  if (square > 1e-280 && square < 1e280) {
    const double complex inverse = conj(sum) * (1 / square);
    return (mrm_law_pair){rate * inverse, s * inverse};
  }
  return (mrm_law_pair){rate / sum, s / sum};
}

// exp(-shape log(1 + s / rate)).
static mrm_law_pair gamma_law(double shape, double rate, double complex s) {
  const double complex z = s / rate;
  const double x = creal(z);
  const double y = cimag(z);
  const double complex logarithm =
      x > -0.5 && norm(z) < 1e280
          ? mrm_law_complex(log1p(x * (2 + x) + y * y) / 2, atan2(y, 1 + x))
          : clog(rate + s) - log(rate);
  return mrm_law_delay(logarithm, shape);
}

// Uniform on [0, width]: (1 - exp(-w)) / w with w = s width.  For small w the
// complement is w/2 (1 - w/3 (1 - w/4 (...))).
static mrm_law_pair uniform(double width, double complex s) {
  const double complex w = s * width;
  if (is_infinite(w)) {
    return (mrm_law_pair){0, 1};
  }
  if (norm(w) > 0.25) {
    const double complex value = mrm_law_delay(s, width).complement / w;
    return (mrm_law_pair){value, 1 - value};
  }
  double complex complement = 0;
  for (int j = 16; j >= 2; j--) {
    complement = w * (1.0 / j) * (1 - complement);
  }
  return (mrm_law_pair){1 - complement, complement};
}

// With E and U the transforms of the uncut law and of the uniform one on
// [0, T], and g = rate T / (exp(rate T) - 1), the value is E + (1 - E) g U.
// Its terms cancel near the pole of E, where U(rate + s) / U(rate) takes over.
static mrm_law_pair truncexp(const mrm_law *law, double complex s) {
  if (cabs(law->a + s) < law->a / 2) {
    const double complex value = uniform(law->b, law->a + s).value /
                                 creal(uniform(law->b, law->a).value);
    return (mrm_law_pair){value, 1 - value};
  }
  const double x = fmin(law->a * law->b, 700);
  const mrm_law_pair growth = uniform(x, -1);
  const double g = 1 / creal(growth.value);
  const double rest = -creal(growth.complement) * g; // 1 - g
  const mrm_law_pair uncut = exponential(law->a, s);
  const mrm_law_pair flat = uniform(law->b, s);
  return (mrm_law_pair){uncut.value + uncut.complement * g * flat.value,
                        uncut.complement * (rest + g * flat.complement)};
}

static mrm_law_pair empirical(const mrm_law *law, double complex s) {
  long double complex value = 0;
  long double complex complement = 0;
  for (int64_t i = 0; i < law->count; i++) {
    const mrm_law_pair sample = mrm_law_delay(s, law->values[i]);
    value += sample.value;
    complement += sample.complement;
  }
  const long double count = (long double)law->count;
  return (mrm_law_pair){(double complex)(value / count),
                        (double complex)(complement / count)};
}

static mrm_law_pair mixture(const mrm_law *law, double complex s,
                            evaluator *evaluate) {
  long double complex value = 0;
  long double complex complement = 0;
  for (int64_t i = 0; i < law->count; i++) {
    if (law->weights[i] > 0) {
      mrm_law stage;
      const mrm_law_pair part = evaluate(mrm_law_part(law, i, &stage), s);
      value += law->weights[i] * part.value;
      complement += law->weights[i] * part.complement;
    }
  }
  return (mrm_law_pair){(double complex)value, (double complex)complement};
}

static mrm_law_pair sum(const mrm_law *law, double complex s,
                        evaluator *evaluate) {
  mrm_law_pair total = {1, 0};
  for (int64_t i = 0; i < law->count; i++) {
    mrm_law stage;
    total = product(total, evaluate(mrm_law_part(law, i, &stage), s));
  }
  return total;
}

static mrm_law_pair whole(const mrm_law *law, double complex s) {
  switch (law->kind) {
  case MRM_LAW_EXP:
    return exponential(law->a, s);
  case MRM_LAW_ERLANG:
  case MRM_LAW_GAMMA:
    return gamma_law(law->a, law->b, s);
  case MRM_LAW_PH:
    return mrm_law_ph_transform(law, s);
  case MRM_LAW_DET:
    return mrm_law_delay(s, law->a);
  case MRM_LAW_UNIFORM:
    return product(mrm_law_delay(s, law->a), uniform(law->b - law->a, s));
  case MRM_LAW_WEIBULL:
    return law->a == 1 && isnormal(1 / law->b) ? exponential(1 / law->b, s)
                                               : mrm_law_contour(law, s);
  case MRM_LAW_LOGNORMAL:
    return mrm_law_contour(law, s);
  case MRM_LAW_TRUNCEXP:
    return truncexp(law, s);
  case MRM_LAW_EMPIRICAL:
    return empirical(law, s);
  case MRM_LAW_HYPEREXP:
  case MRM_LAW_MIXTURE:
    return mixture(law, s, whole);
  case MRM_LAW_HYPOEXP:
  case MRM_LAW_SUM:
    break;
  }
  return sum(law, s, whole);
}

static mrm_law_pair at_zero(const mrm_law *law) {
  return (mrm_law_pair){law->zero_mass, 1 - law->zero_mass};
}

static mrm_law_pair atomic(const mrm_law *law, double complex s) {
  if (law->atomic_mass == 0 || law->kind == MRM_LAW_PH) {
    return at_zero(law);
  }
  if (law->kind == MRM_LAW_MIXTURE) {
    return mixture(law, s, atomic);
  }
  return law->kind == MRM_LAW_SUM ? sum(law, s, atomic) : whole(law, s);
}

void mrm_law_transform(const mrm_law *law, double complex s,
                       double complex *value, double complex *complement) {
  const mrm_law_pair pair = is_infinite(s) ? at_zero(law)
                            : s == 0       ? (mrm_law_pair){1, 0}
                                           : whole(law, s);
  *value = pair.value;
  *complement = pair.complement;
}

void mrm_law_atomic(const mrm_law *law, double complex s, double complex *value,
                    double complex *complement) {
  const mrm_law_pair pair = is_infinite(s) ? at_zero(law) : atomic(law, s);
  *value = pair.value;
  *complement = pair.complement;
}
