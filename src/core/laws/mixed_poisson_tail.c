// SPDX-License-Identifier: GPL-3.0-or-later

// Tails of mixed Poisson weights.  For i >= g, (i / g)^k is at most
//
//   exp(s (i - g)), for s >= k / g, with E exp(s N) = E exp(q (e^s - 1) W);
//   (i)_m / (g)_m, for k <= m <= g, with E (N)_m = q^m E W^m.
//
// The first serves laws with a closed generating function, the second the rest.
// Any s or m gives a bound, so the searches for them need not be exact.

#include "laws/mixed_poisson_parts.h"

static double log_add(double a, double b) {
  const double larger = fmax(a, b);
  return isinf(larger) ? larger : larger + log1p(exp(-fabs(a - b)));
}

static bool has_generating(const mrm_law *law) {
  bool all = law->kind != MRM_LAW_WEIBULL && law->kind != MRM_LAW_LOGNORMAL;
  if (law->kind == MRM_LAW_MIXTURE || law->kind == MRM_LAW_SUM) {
    for (int64_t i = 0; i < law->count && all; i++) {
      all = has_generating(law->parts + i);
    }
  }
  return all;
}

// Removes phase after phase from a chain whose row n is the start and whose
// column n is the exit.  Past the pole, a phase in use has no positive pivot.
static double ph_generating(const mrm_law *law, double theta) {
  const int64_t n = law->count;
  double rate[n + 1][n + 1];
  double leak[n + 1];
  for (int64_t i = 0; i < n; i++) {
    for (int64_t j = 0; j < n; j++) {
      rate[i][j] = law->values[i + j * n];
    }
    rate[i][n] = law->exits[i];
    rate[n][i] = law->weights[i];
    leak[i] = -theta;
  }
  rate[n][n] = law->zero_mass;
  leak[n] = 0;
  for (int64_t k = 0; k < n; k++) {
    double pivot = leak[k] * (1 + 1e-9);
    for (int64_t j = k + 1; j <= n; j++) {
      pivot += rate[k][j];
    }
    for (int64_t i = k + 1; i <= n; i++) {
      if (rate[i][k] > 0 && pivot > 0) {
        const double share = rate[i][k] / pivot;
        leak[i] += share * leak[k];
        for (int64_t j = k + 1; j <= n; j++) {
          rate[i][j] += share * rate[k][j];
        }
      } else if (rate[i][k] > 0) {
        leak[i] = -INFINITY;
      }
    }
  }
  return isfinite(leak[n]) ? log(rate[n][n]) : INFINITY;
}

static double exp_generating(double rate, double theta) {
  const double ratio = theta / rate * (1 + 1e-15);
  return ratio < 1 ? -log1p(-ratio) : INFINITY;
}

// An upper bound on log E exp(theta W).
static double log_generating(const mrm_law *law, double theta) {
  const bool mixed =
      law->kind == MRM_LAW_MIXTURE || law->kind == MRM_LAW_HYPEREXP;
  double total = mixed ? -INFINITY : 0;
  switch (law->kind) {
  case MRM_LAW_EXP:
    return exp_generating(law->a, theta);
  case MRM_LAW_ERLANG:
  case MRM_LAW_GAMMA:
    return law->a * exp_generating(law->b, theta);
  case MRM_LAW_PH:
    return ph_generating(law, theta);
  case MRM_LAW_DET:
    return theta * law->a;
  case MRM_LAW_UNIFORM:
    return theta * law->b;
  case MRM_LAW_TRUNCEXP:
    // Cutting the tail off makes the law smaller.
    return fmin(theta * law->b, exp_generating(law->a, theta));
  case MRM_LAW_EMPIRICAL:
    for (int64_t i = 0; i < law->count; i++) {
      total = mrm_greater(total, law->values[i]);
    }
    return theta * total;
  default:
    break;
  }
  for (int64_t i = 0; i < law->count; i++) {
    mrm_law stage;
    if (!mixed || law->weights[i] > 0) {
      const double part = log_generating(mrm_law_part(law, i, &stage), theta);
      total =
          mixed ? log_add(total, log(law->weights[i]) + part) : total + part;
    }
  }
  return total;
}

// An upper bound on log E W^m, for m >= 1.
static double log_moment(const mrm_law *law, double m) {
  if (law->kind == MRM_LAW_WEIBULL) {
    return m * log(law->b) + lgamma(1 + m / law->a);
  }
  if (law->kind == MRM_LAW_LOGNORMAL) {
    return m * (law->a + m * law->b * law->b / 2);
  }
  if (law->zero_mass == 1 && law->mean == 0) {
    return -INFINITY;
  }
  if (has_generating(law)) {
    // W^m <= (m / (e theta))^m exp(theta W).
    double best = INFINITY;
    double theta = fmin(m / law->mean, DBL_MAX);
    while (theta > DBL_MIN) {
      const double bound =
          m * (log(m / theta) - 1) + log_generating(law, theta);
      if (bound > best) {
        break;
      }
      best = bound;
      theta /= 2;
    }
    return best;
  }
  // Minkowski's inequality bounds a sum.
  const bool mixed = law->kind == MRM_LAW_MIXTURE;
  double total = -INFINITY;
  for (int64_t i = 0; i < law->count; i++) {
    if (!mixed || law->weights[i] > 0) {
      const double part = log_moment(law->parts + i, m);
      total = log_add(total, mixed ? log(law->weights[i]) + part : part / m);
    }
  }
  return mixed ? total : m * total;
}

typedef struct {
  const mrm_law *law;
  double q, g;
} tail;

static double by_generating(const tail *t, double s) {
  const double theta = t->q * expm1(s);
  return isinf(theta) ? INFINITY : log_generating(t->law, theta) - s * t->g;
}

static double by_moment(const tail *t, double m) {
  return m * log(t->q) + log_moment(t->law, m) + lgamma(t->g - m + 1) -
         lgamma(t->g + 1);
}

// Golden sections of the logarithm, for a bound that may end in +Inf.
static double best_argument(const tail *t,
                            double (*bound)(const tail *, double), double low,
                            double high) {
  const double golden = 0.6180339887498949;
  double a = log(low);
  double b = log(high);
  double left = bound(t, exp(b - golden * (b - a)));
  double right = bound(t, exp(a + golden * (b - a)));
  while (b - a > 1e-3) {
    if (right < left) {
      a = b - golden * (b - a);
      left = right;
      right = bound(t, exp(a + golden * (b - a)));
    } else {
      b = a + golden * (b - a);
      right = left;
      left = bound(t, exp(b - golden * (b - a)));
    }
  }
  return fmax(low, exp(a));
}

static double log_tail(const mrm_law *law, double q, double g, int k) {
  const tail t = {law, q, g};
  if (law->kind == MRM_LAW_MIXTURE) {
    double total = -INFINITY;
    for (int64_t i = 0; i < law->count; i++) {
      if (law->weights[i] > 0) {
        total = log_add(total, log(law->weights[i]) +
                                   log_tail(law->parts + i, q, g, k));
      }
    }
    return total;
  }
  if (has_generating(law)) {
    return by_generating(
        &t, best_argument(&t, by_generating, fmax(k, 0.01) / g, 700));
  }
  if (g < k) {
    return INFINITY;
  }
  return by_moment(&t, round(best_argument(&t, by_moment, fmax(k, 1), g)));
}

double mrm_mixed_poisson_log_tail(const mrm_law *law, double q, int64_t g,
                                  int k) {
  const double margin = 1e-3 + 1e-12 * (double)g; // for rounding
  const double bound = (log_tail(law, q, (double)g, k) + margin) / log(2);
  return isnan(bound) ? INFINITY : bound;
}
