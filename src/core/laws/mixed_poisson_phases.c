// SPDX-License-Identifier: GPL-3.0-or-later

// Mixed Poisson weights of a phase-type law, convolved with a sequence x:
//
//   v_i (q I - T) = q v_(i-1) + x_i alpha,   y_i = v_i exits.
//
// Roundings add up along i, so this runs in double-double.

#include "base/dd.h"
#include "laws/mixed_poisson_parts.h"

// Keeps the low halves of the least weights from being subnormal.
static const double lift = 0x1p200;

typedef struct {
  int64_t n;
  double q;      // like every rate here, times a power of two
  double *exits; // n
  // By rows: multipliers, inverse pivots on the diagonal, and rates above it.
  mrm_dd *lu;
  mrm_dd *v; // n
} phases;

static mrm_dd add_product(mrm_dd sum, mrm_dd a, mrm_dd b) {
  return a.hi == 0 ? sum : dd_add(sum, dd_multiply(a, b));
}

// A pivot is the sum of its row's leak and remaining rates.  The leaks borrow
// the room of v.
static void factor(const phases *p) {
  const int64_t n = p->n;
  mrm_dd *leak = p->v;
  for (int64_t i = 0; i < n; i++) {
    mrm_dd *row = p->lu + i * n;
    leak[i] = dd_sum(p->q, p->exits[i]);
    for (int64_t k = 0; k < i; k++) {
      row[k] = dd_multiply(row[k], p->lu[k * n + k]);
      leak[i] = add_product(leak[i], row[k], leak[k]);
      for (int64_t j = k + 1; j < n; j++) {
        row[j] = add_product(row[j], row[k], p->lu[k * n + j]);
      }
    }
    mrm_dd pivot = leak[i];
    for (int64_t j = i + 1; j < n; j++) {
      pivot = dd_add(pivot, row[j]);
    }
    row[i] = dd_divide(dd_of(1), pivot);
  }
  for (int64_t i = 0; i < n; i++) {
    leak[i] = dd_of(0);
  }
}

// Takes v one step on, and returns y.
static mrm_dd advance(const phases *p, const double *alpha, mrm_dd x) {
  const int64_t n = p->n;
  mrm_dd *v = p->v;
  for (int64_t j = 0; j < n; j++) {
    mrm_dd sum = add_product(dd_scale(v[j], p->q), x, dd_of(alpha[j]));
    for (int64_t k = 0; k < j; k++) {
      sum = add_product(sum, p->lu[k * n + j], v[k]);
    }
    v[j] = dd_multiply(sum, p->lu[j * n + j]);
  }
  mrm_dd y = dd_of(0);
  for (int64_t k = n; k-- > 0;) {
    for (int64_t i = k + 1; i < n; i++) {
      v[k] = add_product(v[k], p->lu[i * n + k], v[i]);
    }
    y = add_product(y, dd_of(p->exits[k]), v[k]);
    v[k] = v[k].hi < 0x1p-900 ? dd_of(0) : v[k];
  }
  return y;
}

mrm_status mrm_mixed_poisson_phases(mrm_context *ctx, const mrm_law *law,
                                    const mrm_wide *x,
                                    const mrm_mixed_poisson_target *to,
                                    double *error) {
  const bool single = law->kind == MRM_LAW_EXP;
  const int64_t n = single ? 1 : law->count;
  const int shift = -ilogb(to->q);
  phases p = {.n = n, .q = ldexp(to->q, shift)};
  MRM_NEW(ctx, p.exits, n);
  MRM_ZEROS(ctx, p.lu, n * n + n);
  p.v = p.lu + n * n;
  for (int64_t i = 0; i < n; i++) {
    p.exits[i] = ldexp(single ? law->a : law->exits[i], shift);
    double fastest = p.exits[i];
    for (int64_t j = 0; j < n; j++) {
      p.lu[i * n + j].hi = i == j ? 0 : ldexp(law->values[i + j * n], shift);
      fastest = mrm_greater(fastest, p.lu[i * n + j].hi);
    }
    if (fastest > 0x1p900) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "a phase of the law is over 1e270 times as fast as the "
                      "model; remove it");
    }
  }
  factor(&p);
  const double one = 1;
  for (int64_t i = 0; i < to->count; i++) {
    const mrm_wide input = (x != NULL ? x[i] : i == 0) * lift;
    const double hi = (double)input;
    const mrm_dd y = advance(&p, single ? &one : law->weights,
                             (mrm_dd){hi, (double)(input - hi)});
    to->sum[i] += to->factor * (((mrm_wide)y.hi + y.lo) / lift);
    mrm_work(ctx, 16 + 8 * n * n);
  }
  *error += 4 * (double)LDBL_EPSILON +
            8 * (double)(n * n * n) * (double)to->count * MRM_DD_UNIT;
  mrm_free(ctx, p.lu);
  mrm_free(ctx, p.exits);
  return MRM_OK;
}
