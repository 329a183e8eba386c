// SPDX-License-Identifier: GPL-3.0-or-later

#include "pathgraph/spline.h"

#include <math.h>

static double worth(int64_t k, int64_t least, bool excess) {
  return k < least ? 0 : excess ? (double)(k - least) : 1;
}

// P(at least `least` successes in n trials), or their mean excess over that,
// for the odds success : failure.  The terms are taken relative to the mode,
// and divided by their sum.
static double binomial_tail(int64_t n, int64_t least, double success,
                            double failure, bool excess) {
  if (success == 0 || failure == 0) {
    return success > 0 ? worth(n, least, excess) : 0;
  }
  const double negligible = 0x1p-90;
  const double chance = success / (success + failure);
  const int64_t mode = (int64_t)fmin((double)n, (double)(n + 1) * chance);
  double wanted = worth(mode, least, excess);
  double total = 1;
  double term = 1;
  for (int64_t k = mode + 1;
       k <= n && term > negligible * wanted && term > 0x1p-1000; k++) {
    term *= success / failure * ((double)(n - k + 1) / (double)k);
    total += term;
    wanted += term * worth(k, least, excess);
  }
  term = 1;
  for (int64_t k = mode - 1; k >= 0 && term > negligible; k--) {
    term *= failure / success * ((double)(k + 1) / (double)(n - k));
    total += term;
    wanted += term * worth(k, least, excess);
  }
  return wanted / total;
}

// With two rates, x is above the mean rate if at least as many of the uniform
// points fall below it as there are higher knots.  The excess has one
// point more, and each point past that number counts for an equal part of the
// distance between the rates.
static void binomial_tails(const mrm_spline *s, double *tail) {
  const mrm_sojourns low = s->run[0];
  const mrm_sojourns high = s->run[1];
  const int64_t n = (int64_t)low.count + high.count - !s->excess;
  const double unit =
      s->excess ? (s->rate[high.rank] - s->rate[low.rank]) / (double)n : 1;
  for (int64_t i = 0; i < s->points; i++) {
    const double down = s->floor[i] - s->rate[low.rank] + s->over[i];
    const double up = s->rate[high.rank] - s->ceiling[i] + s->under[i];
    tail[i] =
        unit * (s->upper ? binomial_tail(n, low.count, up, down, s->excess)
                         : binomial_tail(n, high.count, down, up, s->excess));
  }
}

double mrm_spline_tails(const mrm_spline *spline, int width, double *scratch,
                        double *tail) {
  double knots[2] = {0, 0};
  for (int64_t r = 0; r < spline->runs; r++) {
    knots[r >= spline->lower] += spline->run[r].count;
  }
  const double by_recurrence = 40 + 2 * knots[0] * knots[1];
  if (spline->runs == 2) {
    const double n = knots[0] + knots[1];
    const double by_binomial =
        (double)spline->points * (40 + 3 * fmin(n, 16 * sqrt(n)));
    if (by_binomial < by_recurrence) {
      binomial_tails(spline, tail);
      return by_binomial;
    }
  }
  mrm_spline_kernel *const kernel = width == 8   ? mrm_spline_kernel_8
                                    : width == 4 ? mrm_spline_kernel_4
                                    : width == 2 ? mrm_spline_kernel_2
                                                 : mrm_spline_kernel_1;
  kernel(spline, scratch, tail);
  return by_recurrence;
}
