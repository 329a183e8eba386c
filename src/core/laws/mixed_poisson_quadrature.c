// SPDX-License-Identifier: GPL-3.0-or-later

// Mixed Poisson weights of Weibull and lognormal laws, by the trapezoidal rule.
//
// The Poisson mean is scale exp(spread u), where u has the density
// exp(u - exp(u)) or the standard normal one.  Each weight is an integral over
// u of an entire, log-concave function.  It gets its own nodes around its own
// peak, so its error is relative and its cost does not grow with its index.

#include "base/dd.h"
#include "laws/mixed_poisson_parts.h"

typedef struct {
  bool weibull;
  mrm_wide scale, spread;
  double log_scale;
} integrand;

// exp(x) - 1 - x, without cancellation.
static double bend(double x) {
  static const double c[] = {1.0 / 3628800, 1.0 / 362880, 1.0 / 40320,
                             1.0 / 5040,    1.0 / 720,    1.0 / 120,
                             1.0 / 24,      1.0 / 6,      1.0 / 2};
  if (fabs(x) > 0.0625) {
    return expm1(x) - x;
  }
  double sum = 0;
  for (size_t j = 0; j < sizeof c / sizeof *c; j++) {
    sum = sum * x + c[j];
  }
  return sum * x * x;
}

// Near the peak, or -Inf if the density there is negligible.  The slope of the
// logarithm is concave, so Newton's method descends to its root from the right.
static double find_peak(const integrand *m, double i) {
  const double s = (double)m->spread;
  const double lowest = m->weibull ? -720 : -40;
  const double most_mean = i + (m->weibull ? 1 : -lowest) / s;
  double u = mrm_lesser(m->weibull ? log1p(s * i) : s * i,
                        (log(most_mean) - m->log_scale) / s);
  for (int round = 0; round < 1000 && u >= lowest; round++) {
    const double mean = exp(m->log_scale + s * u);
    const double own = m->weibull ? exp(u) : 1;
    const double slope = s * (i - mean) + (m->weibull ? 1 - own : -u);
    const double curvature = s * s * mean + own;
    if (slope * slope < 0.01 * curvature) {
      return u;
    }
    u += slope / curvature;
  }
  return -INFINITY;
}

static mrm_wide integrate(const integrand *m, int64_t index) {
  const mrm_wide i = (mrm_wide)index;
  const mrm_wide u = find_peak(m, (double)index);
  if (isinf(u)) {
    return 0;
  }
  const mrm_wide mean = m->scale * expl(m->spread * u);
  const mrm_wide own = m->weibull ? expl(u) : 1;
  const mrm_wide log_peak =
      mrm_mixed_poisson_log_poisson(i, mean, mean - i) +
      (m->weibull ? u - own : -u * u / 2 - 0.918938533204672741780329736L);
  if (!(log_peak > -710)) {
    return 0;
  }
  const double slope =
      (double)(m->spread * (i - mean) + (m->weibull ? 1 - own : -u));
  const double s = (double)m->spread;
  const double lambda = (double)mean;
  const double e = (double)own;

  // A step h errs by the integrand's Fourier transform at 2 pi / h.  That falls
  // below exp(-40) within 9 / sigma for a bell of width sigma, and within 30 s
  // for the cliff exp(-exp(s u)).
  const double cliffs = 30 * (s + (m->weibull ? 1 : 0));
  const double step = 2 * MRM_LAW_PI / (9 * sqrt(s * s * lambda + e) + cliffs);
  const double log_mean = m->log_scale + s * (double)u;
  mrm_wide sum = 1;
  for (int side = -1; side <= 1; side += 2) {
    double term = 1;
    for (int64_t j = side; term > 0x1p-60; j += side) {
      const double d = (double)j * step;
      // A mean that underflows at the peak may still matter further out.
      const double poisson =
          lambda > 0x1p-900 ? lambda * bend(s * d) : exp(log_mean + s * d);
      term = exp(slope * d - poisson - (m->weibull ? e * bend(d) : d * d / 2));
      sum += term;
    }
  }
  return expl(log_peak) * sum * step;
}

typedef struct {
  const integrand *f;
  const mrm_mixed_poisson_target *to;
} weight_loop;

static void add_weights(const void *data, int64_t begin, int64_t end,
                        int thread) {
  (void)thread;
  const weight_loop *loop = data;
  for (int64_t i = begin; i < end; i++) {
    loop->to->sum[i] += loop->to->factor * integrate(loop->f, i);
  }
}

double mrm_mixed_poisson_quadrature(mrm_context *ctx, const mrm_law *law,
                                    const mrm_mixed_poisson_target *to) {
  const bool weibull = law->kind == MRM_LAW_WEIBULL;
  integrand m = {.weibull = weibull,
                 .scale = to->q * (weibull ? law->b : expl(law->a)),
                 .spread = weibull ? 1 / (mrm_wide)law->a : law->b};
  m.log_scale = (double)logl(m.scale);
  const int64_t round = 4096;
  for (int64_t begin = 0; begin < to->count; begin += round) {
    const int64_t end = mrm_min(begin + round, to->count);
    mrm_parallel(ctx, end - begin > 256, begin, end, 64, add_weights,
                 &(weight_loop){&m, to});
    mrm_work(ctx, 1024 * (end - begin));
  }
  return 256 * MRM_UNIT + mrm_mixed_poisson_rounding(to->count);
}
