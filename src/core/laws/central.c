// SPDX-License-Identifier: GPL-3.0-or-later

// Central moments of laws, with the size of the terms that make them.

#include <float.h>

#include "laws/parts.h"

typedef struct {
  mrm_wide value[MRM_MAX_ORDER + 1], size[MRM_MAX_ORDER + 1];
} moments;

static void central_of(const mrm_law *law, int order, moments *m);

// The moments of the constant x.
static void constant(mrm_wide x, int order, moments *m) {
  m->value[0] = m->size[0] = 1;
  for (int k = 1; k <= order; k++) {
    m->value[k] = m->value[k - 1] * x;
    m->size[k] = fabsl(m->value[k]);
  }
}

static void convolve(int order, moments *m, const moments *other) {
  mrm_law_convolve(order, m->value, other->value);
  mrm_law_convolve(order, m->size, other->size);
}

static void add(int order, moments *m, mrm_wide weight, const moments *other) {
  for (int k = 1; k <= order; k++) {
    m->value[k] += weight * other->value[k];
    m->size[k] += weight * other->size[k];
  }
}

static void from_raw(const mrm_law *law, int order, moments *m) {
  mrm_wide raw[MRM_MAX_ORDER + 1];
  mrm_law_raw(law, order, raw);
  constant(-raw[1], order, m);
  mrm_law_convolve(order, m->value, raw);
  mrm_law_convolve(order, m->size, raw);
}

// c(k + 1) = k (c(k) + c(k - 1) shape / rate) / rate.
static void gamma_central(double shape, double rate, int order, moments *m) {
  for (int k = 1; k < order; k++) {
    m->value[k + 1] = m->size[k + 1] =
        k * (m->value[k] + m->value[k - 1] * shape / rate) / rate;
  }
}

static void uniform_central(const mrm_law *law, int order, moments *m) {
  constant(((mrm_wide)law->b - law->a) / 2, order, m);
  for (int k = 1; k <= order; k++) {
    m->value[k] = m->size[k] = k % 2 == 0 ? m->value[k] / (k + 1) : 0;
  }
}

// The raw moments of a narrow Weibull or lognormal law would cancel.  Instead
// H = scale exp(spread u), and the trapezoidal rule runs over u: once for the
// mean of H / scale - 1, and once for the powers about it.
static void narrow_central(const mrm_law *law, int order, moments *m) {
  const bool weibull = law->kind == MRM_LAW_WEIBULL;
  const mrm_wide scale = weibull ? law->b : expl(law->a);
  const mrm_wide spread = weibull ? 1 / (mrm_wide)law->a : law->b;
  const int density = !weibull ? 2 : order <= 8 ? 8 : 16;
  const int first = -density * (weibull ? 50 + 3 * order : 16);
  const int last = density * (weibull ? 6 : 16 + order);
  mrm_wide centre = 0;
  for (int pass = 0; pass < 2; pass++) {
    for (int j = first; j <= last; j++) {
      const mrm_wide u = (mrm_wide)j / density;
      const mrm_wide weight =
          (weibull ? expl(u - expl(u))
                   : expl(-u * u / 2) * 0.398942280401432677939946L) /
          density;
      const mrm_wide x = expm1l(spread * u);
      if (pass == 0) {
        centre += weight * x;
      } else {
        moments node;
        constant(scale * (x - centre), order, &node);
        add(order, m, weight, &node);
      }
    }
  }
}

// The mean of many numbers is held as centre + rest, so that their distances
// from it keep their digits.
static void empirical_central(const mrm_law *law, int order, moments *m) {
  const mrm_wide weight = 1 / (mrm_wide)law->count;
  const mrm_wide centre = law->mean;
  mrm_wide rest = 0;
  for (int64_t i = 0; i < law->count; i++) {
    rest += law->values[i] - centre;
  }
  rest /= (mrm_wide)law->count;
  for (int64_t i = 0; i < law->count; i++) {
    moments sample;
    constant(law->values[i] - centre - rest, order, &sample);
    add(order, m, weight, &sample);
  }
}

static mrm_wide mean_of(const mrm_law *law) {
  mrm_wide raw[2];
  mrm_law_raw(law, 1, raw);
  return raw[1];
}

static void mixture_central(const mrm_law *law, int order, moments *m) {
  mrm_law stage;
  int64_t heaviest = 0;
  for (int64_t i = 1; i < law->count; i++) {
    heaviest = law->weights[i] > law->weights[heaviest] ? i : heaviest;
  }
  const mrm_wide centre = mean_of(mrm_law_part(law, heaviest, &stage));
  mrm_wide rest = 0;
  for (int64_t i = 0; i < law->count; i++) {
    if (law->weights[i] > 0) {
      rest +=
          law->weights[i] * (mean_of(mrm_law_part(law, i, &stage)) - centre);
    }
  }
  // An error e in the mean of a part moves moment k by k e times moment k - 1.
  moments doubt;
  constant(0, order, &doubt);
  for (int64_t i = 0; i < law->count; i++) {
    if (law->weights[i] == 0) {
      continue;
    }
    const mrm_law *part = mrm_law_part(law, i, &stage);
    const mrm_wide mean = mean_of(part);
    moments own;
    moments shift;
    central_of(part, order, &own);
    constant(mean - centre - rest, order, &shift);
    convolve(order, &own, &shift);
    add(order, m, law->weights[i], &own);
    for (int k = 2; part->kind != MRM_LAW_DET && k <= order; k++) {
      doubt.size[k] += law->weights[i] * mean * own.size[k - 1];
    }
  }
  add(order, m, LDBL_EPSILON / DBL_EPSILON, &doubt);
}

static void sum_central(const mrm_law *law, int order, moments *m) {
  for (int64_t i = 0; i < law->count; i++) {
    mrm_law stage;
    moments part;
    central_of(mrm_law_part(law, i, &stage), order, &part);
    convolve(order, m, &part);
  }
}

// Needs order >= 1.
static void central_of(const mrm_law *law, int order, moments *m) {
  constant(0, order, m);
  switch (law->kind) {
  case MRM_LAW_DET:
    break;
  case MRM_LAW_EXP:
    gamma_central(1, law->a, order, m);
    break;
  case MRM_LAW_ERLANG:
  case MRM_LAW_GAMMA:
    gamma_central(law->a, law->b, order, m);
    break;
  case MRM_LAW_UNIFORM:
    uniform_central(law, order, m);
    break;
  case MRM_LAW_WEIBULL:
    (law->a > 2 ? narrow_central : from_raw)(law, order, m);
    break;
  case MRM_LAW_LOGNORMAL:
    (law->b < 0.5 ? narrow_central : from_raw)(law, order, m);
    break;
  case MRM_LAW_PH:
  case MRM_LAW_TRUNCEXP:
    from_raw(law, order, m);
    break;
  case MRM_LAW_EMPIRICAL:
    empirical_central(law, order, m);
    break;
  case MRM_LAW_HYPEREXP:
  case MRM_LAW_MIXTURE:
    mixture_central(law, order, m);
    break;
  case MRM_LAW_HYPOEXP:
  case MRM_LAW_SUM:
    sum_central(law, order, m);
    break;
  }
  m->value[1] = m->size[1] = 0;
}

void mrm_law_central(const mrm_law *law, int order, double *central,
                     double *size) {
  moments m;
  constant(0, order, &m);
  if (order > 1) {
    central_of(law, order, &m);
  }
  for (int k = 0; k <= order; k++) {
    central[k] = (double)m.value[k];
    size[k] = (double)m.size[k];
    if (!isfinite(size[k])) {
      central[k] = size[k] = INFINITY;
    }
  }
}
