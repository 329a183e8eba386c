// SPDX-License-Identifier: GPL-3.0-or-later

#include "doubling/matrix_series.h"

#include <limits.h>
#include <string.h>

#include "doubling/product.h"

mrm_status mrm_matrix_series_open_many(mrm_context *ctx, int64_t count,
                                       int64_t rows, int64_t columns, int order,
                                       bool extended, mrm_matrix_series *series,
                                       double **memory) {
  const int64_t size = rows * columns * (order + 1);
  const int64_t stride = extended ? 2 * size : size;
  MRM_ZEROS(ctx, *memory, fmin((double)count * (double)stride, 0x1p58));
  for (int64_t i = 0; i < count; i++) {
    double *hi = *memory + i * stride;
    series[i] = (mrm_matrix_series){.rows = rows,
                                    .columns = columns,
                                    .order = order,
                                    .hi = hi,
                                    .lo = extended ? hi + size : NULL};
  }
  return MRM_OK;
}

mrm_status mrm_matrix_series_open(mrm_context *ctx, int64_t rows,
                                  int64_t columns, int order,
                                  mrm_matrix_series *series) {
  double *memory = NULL;
  return mrm_matrix_series_open_many(ctx, 1, rows, columns, order, true, series,
                                     &memory);
}

static void tidy_order(mrm_matrix_series *a, int l) {
  const int64_t size = a->rows * a->columns;
  double *hi = a->hi + l * size;
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (int64_t i = 0; i < size; i++) {
    largest = mrm_greater(largest, fabs(hi[i]));
  }
  a->filled[l] = 0;
  if (largest == 0) {
    return;
  }
  int exponent = 0;
  (void)frexp(largest, &exponent);
  const int shift = mrm_matrix_series_top - exponent;
  a->exponent[l] -= shift;
  // 2^shift itself may overflow.
  const double half = ldexp(1, shift / 2);
  const double rest = shift % 2 == 0 ? half : shift > 0 ? 2 * half : half / 2;
  const double least =
      ldexp(1, mrm_matrix_series_top - mrm_matrix_series_range);
  int64_t count = 0;
  int64_t before = 0;
  for (int64_t i = 0; i < size; i++) {
    const double x = hi[i] * half * rest;
    const bool kept = fabs(x) >= least;
    before += hi[i] != 0;
    hi[i] = kept ? x : 0;
    count += kept;
  }
  for (int64_t i = 0; a->lo != NULL && i < size; i++) {
    a->lo[l * size + i] = hi[i] != 0 ? a->lo[l * size + i] * half * rest : 0;
  }
  a->cut = a->cut || count < before;
  a->filled[l] = (float)count / (float)size;
}

void mrm_matrix_series_tidy(mrm_matrix_series *a) {
  for (int l = 0; l <= a->order; l++) {
    tidy_order(a, l);
  }
}

static void clear(mrm_matrix_series *a) {
  const size_t size = (size_t)(a->rows * a->columns * (a->order + 1));
  memset(a->hi, 0, size * sizeof(double));
  if (a->lo != NULL) {
    memset(a->lo, 0, size * sizeof(double));
  }
  memset(a->exponent, 0, sizeof a->exponent);
  memset(a->filled, 0, sizeof a->filled);
}

static double *low_half(const mrm_matrix_series *a, int l) {
  return a->lo != NULL ? a->lo + mrm_matrix_series_index(a, l, 0, 0) : NULL;
}

void mrm_matrix_series_multiply(mrm_context *ctx, mrm_matrix_series *c,
                                const mrm_matrix_series *a,
                                const mrm_matrix_series *b) {
  clear(c);
  c->cut = a->cut || b->cut;
  for (int l = 0; l <= c->order; l++) {
    int top = INT_MIN;
    for (int j = 0; j <= l; j++) {
      if (a->filled[j] > 0 && b->filled[l - j] > 0) {
        top = (int)mrm_max(top, a->exponent[j] + b->exponent[l - j]);
      }
    }
    for (int j = 0; j <= l; j++) {
      if (a->filled[j] == 0 || b->filled[l - j] == 0) {
        continue;
      }
      const mrm_product p = {
          .rows = a->rows,
          .inner = a->columns,
          .columns = b->columns,
          .scale = ldexp(1, a->exponent[j] + b->exponent[l - j] - top),
          .a = a->hi + mrm_matrix_series_index(a, j, 0, 0),
          .a_lo = low_half(a, j),
          .b = b->hi + mrm_matrix_series_index(b, l - j, 0, 0),
          .b_lo = low_half(b, l - j),
          .c = c->hi + mrm_matrix_series_index(c, l, 0, 0),
          .c_lo = low_half(c, l)};
      mrm_product_add(ctx, &p, a->filled[j]);
      c->exponent[l] = top;
    }
    tidy_order(c, l);
  }
}

static void scale_entries(mrm_matrix_series *a, int64_t first, int64_t count,
                          mrm_dd x) {
  for (int64_t i = first; i < first + count; i++) {
    if (a->lo == NULL) {
      a->hi[i] *= x.hi;
    } else if (a->hi[i] != 0) {
      mrm_matrix_series_set(a, i, dd_multiply(mrm_matrix_series_get(a, i), x));
    }
  }
}

void mrm_matrix_series_scale(mrm_matrix_series *c, mrm_dd x, int exponent) {
  scale_entries(c, 0, c->rows * c->columns * (c->order + 1), x);
  for (int l = 0; l <= c->order; l++) {
    c->exponent[l] += exponent;
    tidy_order(c, l);
  }
}

void mrm_matrix_series_add(mrm_matrix_series *c, const mrm_matrix_series *a,
                           int shift) {
  const int64_t size = c->rows * c->columns;
  c->cut = c->cut || a->cut;
  for (int l = shift; l <= c->order; l++) {
    const int from = l - shift;
    if (a->filled[from] == 0) {
      continue;
    }
    const bool empty = c->filled[l] == 0;
    const int top = empty ? a->exponent[from]
                          : (int)mrm_max(c->exponent[l], a->exponent[from]);
    const double own = empty ? 0 : ldexp(1, c->exponent[l] - top);
    const double other = ldexp(1, a->exponent[from] - top);
    for (int64_t i = 0; i < size; i++) {
      const mrm_dd x = mrm_matrix_series_get(c, l * size + i);
      const mrm_dd y = mrm_matrix_series_get(a, from * size + i);
      mrm_matrix_series_set(c, l * size + i,
                            dd_add((mrm_dd){own * x.hi, own * x.lo},
                                   (mrm_dd){other * y.hi, other * y.lo}));
    }
    c->exponent[l] = top;
    tidy_order(c, l);
  }
}

void mrm_matrix_series_normalize(mrm_matrix_series *a) {
  const mrm_dd one = dd_of(ldexp(1, -a->exponent[0]));
  for (int64_t i = 0; i < a->rows; i++) {
    mrm_dd sum = dd_of(0);
    for (int64_t j = 0; j < a->columns; j++) {
      sum = dd_add(sum, mrm_matrix_series_get(a, i * a->columns + j));
    }
    const mrm_dd factor = dd_divide(one, sum);
    for (int l = 0; l <= a->order; l++) {
      scale_entries(a, mrm_matrix_series_index(a, l, i, 0), a->columns, factor);
    }
  }
}
