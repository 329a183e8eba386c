// SPDX-License-Identifier: GPL-3.0-or-later

// Moments and transform of a general phase-type law, by solves with s I - T.

#include "laws/parts.h"

// Eliminates as Grassmann, Taksar and Heyman do: a pivot is the sum of its
// row's leak and remaining rates.  lu gets, by rows, the multipliers below the
// diagonal, the inverse pivots on it and the rates above it.
static void factor(const mrm_law *law, double complex s, double complex *lu) {
  const int64_t n = law->count;
  for (int64_t i = 0; i < n; i++) {
    for (int64_t j = 0; j < n; j++) {
      lu[i * n + j] = law->values[i + j * n];
    }
  }
  double complex leak[MRM_LAW_MAX_PHASES];
  for (int64_t i = 0; i < n; i++) {
    double complex *row = lu + i * n;
    leak[i] = law->exits[i] + s;
    for (int64_t k = 0; k < i; k++) {
      if (row[k] != 0) {
        row[k] *= lu[k * n + k];
        leak[i] += row[k] * leak[k];
        for (int64_t j = k + 1; j < n; j++) {
          row[j] += row[k] * lu[k * n + j];
        }
      }
    }
    double complex pivot = leak[i];
    for (int64_t j = i + 1; j < n; j++) {
      pivot += row[j];
    }
    row[i] = 1 / pivot;
  }
}

// Replaces x by (s I - T) \ x, and returns alpha times that.
static double complex solve(const mrm_law *law, const double complex *lu,
                            double complex *x) {
  const int64_t n = law->count;
  for (int64_t i = 0; i < n; i++) {
    for (int64_t k = 0; k < i; k++) {
      x[i] += lu[i * n + k] * x[k];
    }
  }
  double complex sum = 0;
  for (int64_t i = n; i-- > 0;) {
    for (int64_t j = i + 1; j < n; j++) {
      x[i] += lu[i * n + j] * x[j];
    }
    x[i] *= lu[i * n + i];
    sum += law->weights[i] * x[i];
  }
  return sum;
}

// E H^k = k! alpha (-T)^-k 1.  The vector is kept near 1 by powers of two.
void mrm_law_ph_raw(const mrm_law *law, int order, mrm_wide *raw) {
  const int64_t n = law->count;
  double complex lu[n * n];
  double complex x[n];
  factor(law, 0, lu);
  for (int64_t i = 0; i < n; i++) {
    x[i] = 1;
  }
  mrm_wide scale = 1;
  for (int k = 1; k <= order; k++) {
    scale *= k;
    const double sum = creal(solve(law, lu, x));
    raw[k] = isfinite(sum) ? scale * sum : INFINITY;
    int exponent = 0;
    (void)frexp(isfinite(sum) ? sum : 0, &exponent);
    scale = ldexpl(scale, exponent);
    for (int64_t i = 0; i < n; i++) {
      x[i] = ldexp(creal(x[i]), -exponent);
    }
  }
}

// With R = (s I - T)^-1, the value is P(H = 0) + alpha R exits, and the
// complement is alpha R s 1.
mrm_law_pair mrm_law_ph_transform(const mrm_law *law, double complex s) {
  const int64_t n = law->count;
  double complex lu[n * n];
  double complex exits[n];
  double complex leaks[n];
  factor(law, s, lu);
  for (int64_t i = 0; i < n; i++) {
    exits[i] = law->exits[i];
    leaks[i] = s;
  }
  return (mrm_law_pair){law->zero_mass + solve(law, lu, exits),
                        solve(law, lu, leaks)};
}
