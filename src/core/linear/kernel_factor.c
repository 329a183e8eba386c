// SPDX-License-Identifier: GPL-3.0-or-later

// Each routine is written once, for numbers of either kind.  The argument
// `batch`, which says which, is a literal once the routine is inlined.

#include "linear/kernel_factor.h"

#include <string.h>

#include "base/machine.h"

#define INLINE static inline __attribute__((always_inline))

typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));

enum { wide = 2 * MRM_BATCH };

INLINE int64_t width_of(const bool batch) { return batch ? wide : 1; }

// y += a x, for `count` numbers.
INLINE void add_multiple(const bool batch, int64_t count, double *restrict y,
                         const double *a, const double *restrict x) {
  if (batch) {
    const quad re = ((const quad *)a)[0];
    const quad im = ((const quad *)a)[1];
    const quad *from = (const quad *)x;
    quad *to = (quad *)y;
    for (int64_t i = 0; i < 2 * count; i += 2) {
      to[i] += re * from[i] - im * from[i + 1];
      to[i + 1] += re * from[i + 1] + im * from[i];
    }
  } else {
    const double factor = *a;
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
      y[i] += factor * x[i];
    }
  }
}

// y *= a, for `count` numbers; a batch comes alone.
INLINE void multiply(const bool batch, int64_t count, double *y,
                     const double *a) {
  if (batch) {
    double product[wide] = {0};
    add_multiple(true, 1, product, a, y);
    memcpy(y, product, sizeof product);
  } else {
    for (int64_t i = 0; i < count; i++) {
      y[i] *= *a;
    }
  }
}

// The trailing update of two rows at a time, with sums kept in registers.
static void update_batches(int64_t depth, int64_t columns, int64_t stride,
                           const quad *l0, const quad *l1, const quad *u,
                           quad *y0, quad *y1) {
  for (int64_t c = 0; c < columns; c += 2) {
    // An odd last column, or row, is computed twice and stored to one place.
    const int64_t at[2] = {2 * c, 2 * mrm_min(c + 1, columns - 1)};
    const quad *const l[2] = {l0, l1};
    quad *const y[2] = {y0, y1};
    quad re[4];
    quad im[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
      re[i] = y[i / 2][at[i % 2]];
      im[i] = y[i / 2][at[i % 2] + 1];
    }
    for (int64_t k = 0; k < depth; k++) {
#pragma GCC unroll 4
      for (int i = 0; i < 4; i++) {
        const quad *a = l[i / 2] + 2 * k;
        const quad *x = u + 2 * k * stride + at[i % 2];
        re[i] = re[i] + a[0] * x[0] - a[1] * x[1];
        im[i] = im[i] + a[0] * x[1] + a[1] * x[0];
      }
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
      y[i / 2][at[i % 2]] = re[i];
      y[i / 2][at[i % 2] + 1] = im[i];
    }
  }
}

static void update_reals(int64_t depth, int64_t columns, int64_t stride,
                         const double *l, const double *u, double *y) {
  int64_t k = 0;
  for (; k + 4 <= depth; k += 4) {
    const double a[4] = {l[k], l[k + 1], l[k + 2], l[k + 3]};
    const double *x = u + k * stride;
#pragma omp simd
    for (int64_t c = 0; c < columns; c++) {
      y[c] += a[0] * x[c] + a[1] * x[c + stride] + a[2] * x[c + 2 * stride] +
              a[3] * x[c + 3 * stride];
    }
  }
  for (; k < depth; k++) {
    add_multiple(false, columns, y, l + k, u + k * stride);
  }
}

// Reroutes the row's flow through the pivots from begin to end, in the columns
// before `limit`.
INLINE void reroute(const bool batch, int64_t stride, int64_t begin,
                    int64_t end, int64_t limit, const double *dense,
                    double *row) {
  const int64_t w = width_of(batch);
  for (int64_t k = begin; k < end; k++) {
    const double *pivot = dense + (k * stride + k) * w;
    multiply(batch, 1, row + k * w, pivot);
    add_multiple(batch, limit - k - 1, row + (k + 1) * w, row + k * w,
                 pivot + w);
  }
}

INLINE void panel(const bool batch, int64_t size, int64_t begin, int64_t end,
                  double *dense) {
  const int64_t w = width_of(batch);
  const int64_t stride = size + 1;
  for (int64_t k = begin; k < end; k++) {
    double *row = dense + k * stride * w;
    reroute(batch, stride, begin, k, stride, dense, row);
    double sum[wide] = {0};
    for (int64_t c = k + 1; c < stride; c++) {
#pragma omp simd
      for (int64_t l = 0; l < w; l++) {
        sum[l] += row[c * w + l];
      }
    }
    mrm_invert(w, sum);
    memcpy(row + k * w, sum, (size_t)w * sizeof *sum);
  }
  for (int64_t i = end; i < size; i++) {
    reroute(batch, stride, begin, end, end, dense, dense + i * stride * w);
  }
  // A strip of the pivots' rows stays in the cache while all rows pass it.
  const int64_t strip = batch ? 32 : 256;
  for (int64_t c = end; c < stride; c += strip) {
    const int64_t columns = mrm_min(strip, stride - c);
    const double *u = dense + (begin * stride + c) * w;
    for (int64_t i = end; i < size; i += batch ? 2 : 1) {
      double *row = dense + i * stride * w;
      double *next = dense + mrm_min(i + 1, size - 1) * stride * w;
      if (batch) {
        update_batches(end - begin, columns, stride, (quad *)(row + begin * w),
                       (quad *)(next + begin * w), (const quad *)u,
                       (quad *)(row + c * w), (quad *)(next + c * w));
      } else {
        update_reals(end - begin, columns, stride, row + begin, u, row + c);
      }
    }
  }
}

void MRM_NAME(mrm_panel, MRM_WIDTH)(int64_t width, int64_t size, int64_t begin,
                                    int64_t end, double *dense) {
  if (width == 1) {
    panel(false, size, begin, end, dense);
  } else {
    panel(true, size, begin, end, dense);
  }
}

// Row p of the right-hand side is at b + (p - origin) * lanes * width.
typedef struct {
  double *b;
  int64_t origin, lanes;
} rows;

INLINE double *row_at(const bool batch, rows x, int64_t position) {
  return x.b + (position - x.origin) * x.lanes * width_of(batch);
}

// From the right, row p gathers a times the rows in `index`.  From the left,
// it spreads to them.
INLINE void couple(const bool batch, const bool left, rows x, int64_t p,
                   int64_t count, const double *a, const int32_t *index) {
  double *own = row_at(batch, x, p);
  if (!batch && !left && x.lanes == 1) {
    double sum = *own;
    for (int64_t c = 0; c < count; c++) {
      sum += a[c] * *row_at(false, x, index[c]);
    }
    *own = sum;
    return;
  }
  for (int64_t c = 0; c < count; c++) {
    double *other = row_at(batch, x, index[c]);
    add_multiple(batch, x.lanes, left ? other : own, a + c * width_of(batch),
                 left ? own : other);
  }
}

// A = (I - L) (D - U).  The first pass runs forward and the second backward;
// from the right they apply L and then U, and from the left U and then L.
INLINE void apply_front(const bool batch, const bool left, const bool lower,
                        const mrm_factor *factor, int64_t f, rows x) {
  const mrm_front *front = factor->analysis->front + f;
  const int32_t *index = factor->analysis->index + front->index;
  const int64_t w = width_of(batch);
  const int64_t size = front->size;
  const int64_t pivots = front->pivots;
  const double *value = factor->value + front->value * w;
  const int64_t count = lower ? size : pivots;
  for (int64_t step = 0; step < count; step++) {
    const int64_t i = lower != left ? step : count - 1 - step;
    const double *row =
        value + (i < pivots ? i * size : pivots * (size + i - pivots)) * w;
    if (lower) {
      couple(batch, left, x, index[i], mrm_min(i, pivots), row, index);
      continue;
    }
    if (left) {
      multiply(batch, x.lanes, row_at(batch, x, index[i]), row + i * w);
    }
    couple(batch, left, x, index[i], size - i - 1, row + (i + 1) * w,
           index + i + 1);
    if (!left) {
      multiply(batch, x.lanes, row_at(batch, x, index[i]), row + i * w);
    }
  }
}

INLINE void follow_links(const bool batch, const bool left,
                         const mrm_factor *factor, int64_t block, rows x) {
  const mrm_analysis *a = factor->analysis;
  for (int64_t p = a->parts.first[block]; p < a->parts.first[block + 1]; p++) {
    for (int64_t e = a->link_start[p]; e < a->link_start[p + 1]; e++) {
      couple(batch, left, x, p, 1, factor->link + e * width_of(batch),
             &a->link[e].position);
    }
  }
}

INLINE void solve(const bool batch, const bool left, const mrm_factor *factor,
                  int64_t begin, int64_t end, bool linked, rows x) {
  const mrm_analysis *a = factor->analysis;
  for (int64_t step = begin; step < end; step++) {
    const int64_t block = left ? begin + end - 1 - step : step;
    const int64_t first = a->block_front[block];
    const int64_t last = a->block_front[block + 1];
    if (linked && !left) {
      follow_links(batch, left, factor, block, x);
    }
    if (first == last) {
      const int64_t p = a->parts.first[block];
      multiply(batch, x.lanes, row_at(batch, x, p),
               factor->leak + p * width_of(batch));
    }
    for (int64_t f = first; f < last; f++) {
      apply_front(batch, left, !left, factor, f, x);
    }
    for (int64_t f = last; f-- > first;) {
      apply_front(batch, left, left, factor, f, x);
    }
    if (linked && left) {
      follow_links(batch, left, factor, block, x);
    }
  }
}

void MRM_NAME(mrm_solve, MRM_WIDTH)(const mrm_factor *factor, int64_t begin,
                                    int64_t end, bool linked, bool left,
                                    int64_t lanes, double *b) {
  const int64_t origin = factor->analysis->parts.first[begin];
  const rows one = {b, origin, 1};
  if (factor->width > 1 && left) {
    solve(true, true, factor, begin, end, linked, one);
  } else if (factor->width > 1) {
    solve(true, false, factor, begin, end, linked, one);
  } else if (left) {
    solve(false, true, factor, begin, end, linked, (rows){b, origin, lanes});
  } else if (lanes == 1) {
    solve(false, false, factor, begin, end, linked, one);
  } else if (lanes == 4) {
    solve(false, false, factor, begin, end, linked, (rows){b, origin, 4});
  } else if (lanes == 8) {
    solve(false, false, factor, begin, end, linked, (rows){b, origin, 8});
  } else {
    solve(false, false, factor, begin, end, linked, (rows){b, origin, lanes});
  }
}
