// SPDX-License-Identifier: GPL-3.0-or-later

#include "base/poisson.h"

// Terms relative to the mode come from the ratio P(i) / P(i - 1) = mean / i and
// are divided by their sum, so neither exp nor a factorial is evaluated.
mrm_poisson mrm_poisson_start(mrm_context *ctx, mrm_dd mean, double cut) {
  const double negligible = 0x1p-110;
  const int64_t mode = (int64_t)mean.hi;
  mrm_poisson poisson = {mean, mode, dd_of(1), 0};
  mrm_dd total = dd_of(1);

  mrm_dd term = dd_of(1);
  int64_t i = mode;
  for (; term.hi > negligible; i++) {
    term = dd_divide(dd_multiply(term, mean), dd_of((double)(i + 1)));
    total = dd_add(total, term);
  }
  mrm_work(ctx, 32 * (i - mode));

  // The terms below index i fall faster than those below the mode, so they sum
  // to at most term(i) times the total.
  term = dd_of(1);
  for (i = mode; i > 0 && (term.hi > negligible || term.hi > cut); i--) {
    const bool needed = term.hi > cut;
    term = dd_divide(dd_scale(term, (double)i), mean);
    total = dd_add(total, term);
    if (needed) {
      poisson.index = i - 1;
      poisson.weight = term;
    }
  }
  poisson.weight = dd_divide(poisson.weight, total);
  return poisson;
}

void mrm_poisson_next(mrm_poisson *poisson) {
  poisson->index++;
  poisson->weight = dd_divide(dd_multiply(poisson->weight, poisson->mean),
                              dd_of((double)poisson->index));
  while (poisson->weight.hi < 0x1p-300 && poisson->weight.hi > 0 &&
         (double)poisson->index > poisson->mean.hi) {
    poisson->weight = dd_scale(poisson->weight, 0x1p100);
    poisson->exponent -= 100;
  }
}

typedef struct {
  const mrm_poisson *poisson;
  const double *x, *x_lo;
  double *sum, *sum_lo;
} addition;

static void add_range(const void *data, int64_t begin, int64_t end,
                      int thread) {
  (void)thread;
  const addition *a = data;
  const mrm_poisson *poisson = a->poisson;
  const double *x = a->x;
  const double *x_lo = a->x_lo;
  double *sum = a->sum;
  double *sum_lo = a->sum_lo;
  // 2^exponent in two factors, since it can be below the least double while
  // its product with x is not.
  const int exponent = poisson->exponent;
  const double half = exponent == 0 ? 1 : ldexp(1, exponent / 2);
  if (sum_lo == NULL) {
    const double weight = poisson->weight.hi;
#pragma omp simd
    for (int64_t i = begin; i < end; i++) {
      sum[i] += weight * x[i] * half * half;
    }
    return;
  }
  for (int64_t i = begin; i < end; i++) {
    const mrm_dd term = dd_multiply(poisson->weight, (mrm_dd){x[i], x_lo[i]});
    const mrm_dd total =
        dd_add((mrm_dd){sum[i], sum_lo[i]},
               (mrm_dd){term.hi * half * half, term.lo * half * half});
    sum[i] = total.hi;
    sum_lo[i] = total.lo;
  }
}

void mrm_poisson_add(mrm_context *ctx, const mrm_poisson *poisson,
                     int64_t count, const double *x, const double *x_lo,
                     double *sum, double *sum_lo) {
  const int64_t piece = 1 << 14;
  const int64_t round = 256 * piece;
  const addition a = {poisson, x, x_lo, sum, sum_lo};
  for (int64_t first = 0; first < count; first += round) {
    const int64_t last = mrm_min(first + round, count);
    mrm_parallel(ctx, count > piece, first, last, piece, add_range, &a);
    mrm_work(ctx, 16 + last - first);
  }
}

// Chernoff's bound is P(N <= mean - x) <= exp(-x^2 / (2 mean)).
int64_t mrm_poisson_opening(double mean, double cut) {
  return (int64_t)mrm_greater(mean - sqrt(-2 * mean * log(cut)) - 3, 0);
}

// From g on, each weight is at most mean / (g + 1) times the one before, so the
// tail is below a geometric series.  Stirling's formula bounds g! from below.
double mrm_poisson_log_tail(double mean, int64_t g) {
  const double x = (double)g;
  if (x <= mean) {
    return 0;
  }
  if (mean == 0) {
    return -INFINITY;
  }
  const double two_pi = 6.283185307179586;
  const double margin = 1e-4; // for the rounding of the next line
  const double log_weight = x - mean - x * log(x / mean) - log(two_pi * x) / 2;
  const double bound = log_weight - log1p(-mean / (x + 1)) + margin;
  return mrm_lesser(0, bound / log(2));
}

int64_t mrm_poisson_reach(double mean, double bits) {
  // Bernstein's inequality gives an upper end for the bisection.
  int64_t low = (int64_t)mean;
  int64_t high = (int64_t)(mean + sqrt(2 * mean * bits) + bits) + 2;
  while (high - low > 1) {
    const int64_t middle = low + (high - low) / 2;
    if (mrm_poisson_log_tail(mean, middle) <= -bits) {
      high = middle;
    } else {
      low = middle;
    }
  }
  return high;
}
