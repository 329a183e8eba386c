// SPDX-License-Identifier: GPL-3.0-or-later

// Mixed Poisson weights that have a closed form.

#include "laws/mixed_poisson_parts.h"

// The saddle-point form (Loader 2000), with Stirling's series.
mrm_wide mrm_mixed_poisson_log_poisson(mrm_wide x, mrm_wide mean,
                                       mrm_wide excess) {
  if (x < 32) {
    return x == 0 ? -mean : x * logl(mean) - mean - logl(tgammal(x + 1));
  }
  const mrm_wide y = 1 / (x * x);
  const mrm_wide stirling =
      (1 - y * (1.0L / 30 - y * (1.0L / 105 - y * (1.0L / 140 - y / 99)))) /
      (12 * x);
  const mrm_wide ratio = mean < x / 2 ? logl(mean / x) : log1pl(excess / x);
  return x * ratio - excess - stirling -
         logl(6.28318530717958647692528676656L * x) / 2;
}

// The index from begin to end - 1 that is nearest to the mode.
static int64_t nearest(mrm_wide mode, int64_t begin, int64_t end) {
  return (int64_t)fminl(fmaxl(mode, (mrm_wide)begin), (mrm_wide)(end - 1));
}

// Adds weights with a(i + 1) = a(i) (base + slope i) / (i + 1), walking both
// ways from the largest, a(top) = peak.
static void add_outward(mrm_context *ctx, mrm_wide base, mrm_wide slope,
                        int64_t begin, int64_t end, int64_t top, mrm_wide peak,
                        mrm_wide *sum) {
  mrm_wide a = peak;
  int64_t high = top;
  for (; high < end && a > MRM_MIXED_POISSON_TINY * 0x1p-20L; high++) {
    sum[high] += a;
    a *= (base + slope * (mrm_wide)high) / (mrm_wide)(high + 1);
  }
  a = peak;
  int64_t low = top;
  for (; low > begin && a > MRM_MIXED_POISSON_TINY * 0x1p-20L; low--) {
    a *= (mrm_wide)low / (base + slope * (mrm_wide)(low - 1));
    sum[low - 1] += a;
  }
  mrm_work(ctx, 256 + 4 * (high - low));
}

static void add_atoms(mrm_context *ctx, const double *place, int64_t atoms,
                      const mrm_mixed_poisson_target *to) {
  for (int64_t j = 0; j < atoms; j++) {
    const mrm_wide mean = (mrm_wide)to->q * place[j];
    if (place[j] > 0) {
      const int64_t top = nearest(mean, 0, to->count);
      const mrm_wide x = (mrm_wide)top;
      const mrm_wide peak =
          expl(mrm_mixed_poisson_log_poisson(x, mean, mean - x));
      add_outward(ctx, mean, 0, 0, to->count, top,
                  peak * to->factor / (mrm_wide)atoms, to->sum);
    }
  }
}

// Negative binomial weights, restarted in each block from a quotient of three
// Poisson weights.
static void add_gamma(mrm_context *ctx, mrm_wide shape, mrm_wide rate,
                      const mrm_mixed_poisson_target *to) {
  const int64_t block = 512;
  const mrm_wide go = to->q / (to->q + rate);
  const mrm_wide stop = rate / (to->q + rate);
  for (int64_t begin = 0; begin < to->count; begin += block) {
    const int64_t end = mrm_min(begin + block, to->count);
    const int64_t top = nearest((shape - 1) * to->q / rate, begin, end);
    const mrm_wide i = (mrm_wide)top;
    const mrm_wide n = shape + i;
    const mrm_wide excess = shape * go - i * stop;
    const mrm_wide log_peak =
        top == 0 ? -shape * log1pl(to->q / rate)
                 : logl(shape / n) +
                       mrm_mixed_poisson_log_poisson(i, n * go, excess) +
                       mrm_mixed_poisson_log_poisson(shape, n * stop, -excess) -
                       mrm_mixed_poisson_log_poisson(n, n, 0);
    add_outward(ctx, shape * go, go, begin, end, top,
                to->factor * expl(log_peak), to->sum);
  }
}

// Poisson means from low to low + width, and a geometric factor on the result.
typedef struct {
  mrm_wide low, width;
  mrm_wide log_ratio; // of the high mean to the low one
  mrm_wide scale, decay;
} range;

// P(N = j) at the low mean minus that at the high one, from the larger of the
// two and their quotient.
static mrm_wide weight_gap(const range *r, int64_t j) {
  const mrm_wide x = (mrm_wide)j;
  const mrm_wide gain = (j == 0 ? 0 : x * r->log_ratio) - r->width;
  const mrm_wide mean = gain > 0 ? r->low + r->width : r->low;
  if ((mean - x) * (mean - x) > 1500 * (mean + x)) {
    return 0;
  }
  const mrm_wide larger =
      expl(mrm_mixed_poisson_log_poisson(x, mean, mean - x));
  return gain > 0 ? larger * expm1l(-gain) : -larger * expm1l(gain);
}

static void add_damped(mrm_context *ctx, const range *r, int64_t i,
                       mrm_wide integral, const mrm_mixed_poisson_target *to) {
  if (i < to->count && integral > 0) {
    const mrm_wide damping = r->decay > 0 ? expl(-r->decay * (mrm_wide)i) : 1;
    to->sum[i] += to->factor * r->scale * damping * (integral / r->width);
  }
  mrm_work(ctx, 64);
}

// The integral of P(N = i) over the means is the sum of the gaps up to i, and
// minus their sum beyond i.  The gaps change sign once, so one of the two sums
// has positive terms only.  Far below the high mean the first serves as well.
static void add_range(mrm_context *ctx, range r,
                      const mrm_mixed_poisson_target *to) {
  const mrm_wide high = r.low + r.width;
  const mrm_wide count = (mrm_wide)to->count;
  r.log_ratio = r.low > 0 ? log1pl(r.width / r.low) : INFINITY;
  const mrm_wide turn = r.width / r.log_ratio;
  const bool upward = count <= turn || count <= high - 3 * sqrtl(high);
  const int64_t split = upward ? to->count : (int64_t)turn + 1;
  mrm_wide integral = 0;
  for (int64_t i = 0; i < split; i++) {
    integral += weight_gap(&r, i);
    add_damped(ctx, &r, i, integral, to);
  }
  if (split < to->count) {
    integral = 0;
    for (int64_t i = (int64_t)(high + 40 * sqrtl(high)) + 500; i >= split;
         i--) {
      integral -= weight_gap(&r, i + 1);
      add_damped(ctx, &r, i, integral, to);
    }
  }
}

double mrm_mixed_poisson_closed(mrm_context *ctx, const mrm_law *law,
                                const mrm_mixed_poisson_target *to) {
  const mrm_wide q = to->q;
  const mrm_wide a = law->a;
  const mrm_wide b = law->b;
  if (law->kind == MRM_LAW_DET) {
    add_atoms(ctx, &law->a, 1, to);
  } else if (law->kind == MRM_LAW_EMPIRICAL) {
    add_atoms(ctx, law->values, law->count, to);
  } else if (law->kind == MRM_LAW_UNIFORM) {
    add_range(ctx, (range){.low = q * a, .width = q * (b - a), .scale = 1}, to);
  } else if (law->kind == MRM_LAW_TRUNCEXP) {
    // The density's exponential joins that of the Poisson weight.
    add_range(ctx,
              (range){.width = (q + a) * b,
                      .scale = a * b / -expm1l(-a * b),
                      .decay = log1pl(a / q)},
              to);
  } else {
    add_gamma(ctx, a, b, to);
  }
  return mrm_mixed_poisson_rounding(to->count) +
         (double)law->count * (double)LDBL_EPSILON;
}
