// SPDX-License-Identifier: GPL-3.0-or-later

// What the files behind law.h share.

#ifndef MRM_LAWS_PARTS_H
#define MRM_LAWS_PARTS_H

#include <math.h>

#include "laws/law.h"

#define MRM_LAW_PI 3.14159265358979323846

// Moments are formed in the widest type, for its range and its guard digits.
typedef long double mrm_wide;

// A transform and 1 minus it.
typedef struct {
  double complex value, complement;
} mrm_law_pair;

// Exact also for infinite parts.  Not every compiler has CMPLX.
static inline double complex mrm_law_complex(double re, double im) {
  const union {
    double parts[2];
    double complex number;
  } z = {{re, im}};
  return z.number;
}

// exp(-s d).  With s d = x + iy, the real part of the complement is
// (1 - exp(-x)) + 2 exp(-x) sin(y/2)^2, a sum of positive terms.
static inline mrm_law_pair mrm_law_delay(double complex s, double d) {
  const double x = creal(s) * d;
  if (x > 746) {
    return (mrm_law_pair){0, 1};
  }
  const double loss = x < 0.5 ? -expm1(-x) : 1 - exp(-x);
  const double size = fabs(x) < 0.5 ? 1 - loss : exp(-x);
  const double half = cimag(s) * d / 2;
  double sine = sin(half);
  double cosine = cos(half);
  if (fabs(half) > 4) {
    // The rounding of a large angle would show, so turn by what it lost.
    const double lost = fma(cimag(s), d, -2 * half) / 2;
    const double turned = sine * cos(lost) + cosine * sin(lost);
    cosine = cosine * cos(lost) - sine * sin(lost);
    sine = turned;
  }
  const double sag = 2 * size * sine * sine;
  const double im = 2 * size * sine * cosine;
  return (mrm_law_pair){mrm_law_complex(size - sag, -im),
                        mrm_law_complex(loss + sag, im)};
}

// Part i of a "hypoexp", "hyperexp", "mixture" or "sum" law.  A stage that is
// stored as a rate is built in *stage, as far as its parameters.
static inline const mrm_law *mrm_law_part(const mrm_law *law, int64_t i,
                                          mrm_law *stage) {
  if (law->kind == MRM_LAW_MIXTURE || law->kind == MRM_LAW_SUM) {
    return &law->parts[i];
  }
  *stage = (mrm_law){.kind = MRM_LAW_EXP, .a = law->values[i]};
  return stage;
}

void mrm_law_raw(const mrm_law *law, int order, mrm_wide *raw);

// Replaces the moments of X by those of X + Y, for independent X and Y.
void mrm_law_convolve(int order, mrm_wide *x, const mrm_wide *y);

void mrm_law_ph_raw(const mrm_law *law, int order, mrm_wide *raw);
mrm_law_pair mrm_law_ph_transform(const mrm_law *law, double complex s);

// The transform of a Weibull or lognormal law, at a finite s other than 0.
mrm_law_pair mrm_law_contour(const mrm_law *law, double complex s);

#endif
