// SPDX-License-Identifier: GPL-3.0-or-later

// Transforms of Weibull and lognormal laws by the trapezoidal rule.
//
// H = scale exp(spread u), where u has the density exp(u - exp(u)) or the
// standard normal one.  The integrand is entire in u.  It stays bounded in the
// strip where the density decays and |arg s + spread Im u| < pi/2.  Along the
// middle of that strip it hardly oscillates, and a step h errs by about
// exp(-2 pi d / h), where d is half the strip's width.

#include "laws/parts.h"

static const double digits = 44; // 2 pi d / h

static double complex density(bool weibull, double complex u) {
  return weibull ? cexp(u - cexp(u)) : cexp(-u * u / 2) / sqrt(2 * MRM_LAW_PI);
}

mrm_law_pair mrm_law_contour(const mrm_law *law, double complex s) {
  if (!(creal(s) >= 0) || isnan(cimag(s))) {
    return (mrm_law_pair){NAN, NAN};
  }
  const bool weibull = law->kind == MRM_LAW_WEIBULL;
  const double spread = weibull ? 1 / law->a : law->b;

  // The normal density grows like exp((Im u)^2 / 2), hence its limit.
  const double limit = weibull ? MRM_LAW_PI / 2 : 2;
  const double re = fabs(creal(s));
  const double top = fmin(limit, atan2(re, cimag(s)) / spread);
  const double bottom = -fmin(limit, atan2(re, -cimag(s)) / spread);
  const double shift = (top + bottom) / 2;
  // A step of few bits makes the nodes exact.
  const double step =
      floor(0x1p24 * MRM_LAW_PI * (top - bottom) / digits) * 0x1p-24;

  // For small s the complement weighs the density by H, which moves it right.
  const double left = weibull ? -40 : -9.5;
  const double right =
      weibull ? log((46 + 3.5 * spread) / cos(shift)) : 9.5 + spread;

  const double larger = fmax(re, fabs(cimag(s)));
  const double complex direction =
      s / larger * cexp(mrm_law_complex(0, spread * shift));
  const double size = larger * (weibull ? law->b : exp(law->a));
  const double log_size = log(larger) + (weibull ? log(law->b) : law->a);

  long double complex value = 0;
  long double complex complement = 0;
  for (int j = (int)floor(left / step); j * step <= right; j++) {
    const double u = j * step;
    const double length =
        isnormal(size) ? size * exp(spread * u) : exp(log_size + spread * u);
    const mrm_law_pair node = mrm_law_delay(direction, length);
    const double complex weight = density(weibull, mrm_law_complex(u, shift));
    value += weight * node.value;
    complement += weight * node.complement;
  }
  return (mrm_law_pair){(double complex)(value * step),
                        (double complex)(complement * step)};
}
