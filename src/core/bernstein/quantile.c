// SPDX-License-Identifier: GPL-3.0-or-later

#include "bernstein/quantile.h"

#include <float.h>
#include <string.h>

// Doubles and these integers are in the same order.
static int64_t order_of(double x) {
  int64_t bits = 0;
  memcpy(&bits, &x, sizeof bits);
  return bits < 0 ? -(bits & INT64_MAX) : bits;
}

static double double_of(int64_t order) {
  const int64_t bits = order < 0 ? -order : order;
  double x = 0;
  memcpy(&x, &bits, sizeof x);
  return order < 0 ? -x : x;
}

static bool reaches(const mrm_curve *c, double y, double p) {
  return mrm_conditional_at(c->conditional, c->instant, y, NULL) >= p * c->top;
}

// The least y in (low, high] that reaches p, to within `steps` doubles.
static double bisect(const mrm_curve *c, double low, double high, double p,
                     uint64_t steps) {
  int64_t a = order_of(low);
  int64_t b = order_of(high);
  while ((uint64_t)b - (uint64_t)a > steps) {
    const int64_t middle = a + (int64_t)(((uint64_t)b - (uint64_t)a) / 2);
    if (reaches(c, double_of(middle), p)) {
      b = middle;
    } else {
      a = middle;
    }
  }
  return double_of(b);
}

// How far from y, toward `end`, the curve has surely passed p.
static double margin(const mrm_curve *c, double y, double end, double p) {
  const bool upward = end > y;
  const double room = fabs(end - y);
  double step = 16 * MRM_UNIT * (y != 0 ? fabs(y) : mrm_lesser(1, room));
  while (step > 0 && step < room && p > 0 && p <= 1) {
    if (reaches(c, upward ? y + step : y - step, p) == upward) {
      return step;
    }
    step *= 4;
  }
  return room;
}

double mrm_quantile(const mrm_curve *c, double p, double *error) {
  const double t = c->instant->t;
  const mrm_end *end = p == 0 ? &c->support->low : &c->support->high;
  *error = 0;
  if (t == 0) {
    return 0;
  }
  if ((p == 0 || p == 1) && (end->unbounded || end->known)) {
    return end->known ? end->rate * t : p == 0 ? -INFINITY : INFINITY;
  }
  const double low = c->support->low.rate * t;
  const double high = c->support->high.rate * t;
  const double doubt = c->absolute + c->relative * p;
  // An atom that comes within the error of p reaches it.
  const double aim =
      mrm_greater(p - fmin(doubt, 1e-9 * fmin(p, 1 - p)), DBL_MIN);
  double y = bisect(c, -INFINITY, INFINITY, aim, 1);
  double atom = NAN;
  (void)mrm_conditional_at(c->conditional, c->instant, y, &atom);
  y = !isnan(atom) ? atom
      : aim < p    ? bisect(c, y, y + margin(c, y, high, p), p, 1)
                   : y;
  y = fmin(fmax(y, low), high);
  *error = margin(c, y, low, p - doubt);
  if (isnan(atom) || p == 1) {
    *error = fmax(*error, margin(c, y, high, p + doubt));
  }
  return y;
}
