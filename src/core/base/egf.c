// SPDX-License-Identifier: GPL-3.0-or-later

#include "base/egf.h"

void mrm_pascal_next(int k, mrm_dd *row) {
  row[k] = dd_of(1);
  for (int l = k - 1; l > 0; l--) {
    row[l] = dd_add(row[l], row[l - 1]);
  }
}

// The sum over l = 0..last of choose[l] a[l] b[-l].
static mrm_dd convolve(int last, const mrm_dd *choose, const mrm_dd *a,
                       const mrm_dd *b) {
  mrm_dd sum = dd_of(0);
  for (int l = 0; l <= last; l++) {
    sum = dd_add(sum, dd_multiply(dd_multiply(choose[l], a[l]), b[-l]));
  }
  return sum;
}

mrm_egf mrm_egf_multiply(const mrm_egf *a, const mrm_egf *b) {
  mrm_egf c = {.order = a->order};
  mrm_dd choose[MRM_MAX_ORDER + 1];
  for (int k = 0; k <= a->order; k++) {
    mrm_pascal_next(k, choose);
    c.at[k] = convolve(k, choose, a->at, b->at + k);
  }
  return c;
}

mrm_egf mrm_egf_divide(const mrm_egf *a, const mrm_egf *b) {
  mrm_egf c = {.order = a->order};
  mrm_dd choose[MRM_MAX_ORDER + 1];
  for (int k = 0; k <= a->order; k++) {
    mrm_pascal_next(k, choose);
    c.at[k] =
        dd_add(a->at[k], dd_negate(convolve(k - 1, choose, c.at, b->at + k)));
  }
  return c;
}

// Both follow from m' = a' m, for m = exp(a).
mrm_egf mrm_egf_exp(const mrm_egf *a) {
  mrm_egf m = {.order = a->order, .at = {{1, 0}}};
  mrm_dd choose[MRM_MAX_ORDER + 1];
  for (int k = 0; k < a->order; k++) {
    mrm_pascal_next(k, choose);
    m.at[k + 1] = convolve(k, choose, a->at + 1, m.at + k);
  }
  return m;
}

mrm_egf mrm_egf_log(const mrm_egf *a) {
  mrm_egf c = {.order = a->order};
  mrm_dd choose[MRM_MAX_ORDER + 1];
  for (int k = 0; k < a->order; k++) {
    mrm_pascal_next(k, choose);
    c.at[k + 1] = dd_add(
        a->at[k + 1], dd_negate(convolve(k - 1, choose, c.at + 1, a->at + k)));
  }
  return c;
}

mrm_egf mrm_egf_combine(mrm_dd x, const mrm_egf *a, mrm_dd y,
                        const mrm_egf *b) {
  mrm_egf c = {.order = a->order};
  for (int k = 0; k <= a->order; k++) {
    c.at[k] = dd_add(dd_multiply(x, a->at[k]), dd_multiply(y, b->at[k]));
  }
  return c;
}

mrm_egf mrm_egf_abs(const mrm_egf *a) {
  mrm_egf c = {.order = a->order};
  for (int k = 0; k <= a->order; k++) {
    c.at[k] = a->at[k].hi < 0 ? dd_negate(a->at[k]) : a->at[k];
  }
  return c;
}

mrm_egf mrm_egf_rescale(const mrm_egf *a, int exponent, int shift) {
  mrm_egf c = {.order = a->order};
  for (int k = 0; k <= a->order; k++) {
    const int by = shift - k * exponent;
    c.at[k] = (mrm_dd){ldexp(a->at[k].hi, by), ldexp(a->at[k].lo, by)};
  }
  return c;
}

int mrm_egf_unit(const mrm_egf *a, int shift, int fallback) {
  double unit = -INFINITY;
  for (int k = 1; k <= a->order; k++) {
    unit = mrm_greater(unit, (log2(fabs(a->at[k].hi)) - shift) / k);
  }
  return isfinite(unit) ? (int)ceil(unit) : fallback;
}
