// SPDX-License-Identifier: GPL-3.0-or-later

// Double-double numbers (Dekker 1971): hi + lo with |lo| <= ulp(hi) / 2.  Each
// operation errs by at most MRM_DD_UNIT times the size of its operands.

#ifndef MRM_BASE_DD_H
#define MRM_BASE_DD_H

#include <math.h>

#define MRM_UNIT 0x1p-53
#define MRM_DD_UNIT 0x1p-103

typedef struct {
  double hi, lo;
} mrm_dd;

static inline mrm_dd dd_of(double a) { return (mrm_dd){a, 0}; }

// a + b, exactly.
static inline mrm_dd dd_sum(double a, double b) {
  const double sum = a + b;
  const double part = sum - a;
  return (mrm_dd){sum, (a - (sum - part)) + (b - part)};
}

static inline mrm_dd dd_normalize(double hi, double lo) {
  const double sum = hi + lo;
  return (mrm_dd){sum, lo - (sum - hi)};
}

static inline mrm_dd dd_add(mrm_dd a, mrm_dd b) {
  const mrm_dd sum = dd_sum(a.hi, b.hi);
  return dd_normalize(sum.hi, sum.lo + (a.lo + b.lo));
}

static inline mrm_dd dd_negate(mrm_dd a) { return (mrm_dd){-a.hi, -a.lo}; }

static inline mrm_dd dd_scale(mrm_dd a, double b) {
  const double product = a.hi * b;
  return dd_normalize(product, fma(a.hi, b, -product) + a.lo * b);
}

static inline mrm_dd dd_multiply(mrm_dd a, mrm_dd b) {
  const double product = a.hi * b.hi;
  return dd_normalize(product,
                      fma(a.hi, b.hi, -product) + (a.hi * b.lo + a.lo * b.hi));
}

static inline mrm_dd dd_divide(mrm_dd a, mrm_dd b) {
  const double quotient = a.hi / b.hi;
  const mrm_dd rest = dd_add(a, dd_scale(b, -quotient));
  return dd_normalize(quotient, rest.hi / b.hi);
}

#endif
