// SPDX-License-Identifier: GPL-3.0-or-later

#include "doubling/product.h"

#include "base/machine.h"

// With the low bytes first, a wide integer suits a BLAS of either width.
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
typedef int64_t blas_int;
#else
typedef int32_t blas_int;
#endif

void dgemm_(const char *, const char *, const blas_int *, const blas_int *,
            const blas_int *, const double *, const double *, const blas_int *,
            const double *, const blas_int *, const double *, double *,
            const blas_int *, size_t, size_t);

// BLAS stores by columns, so it forms the transpose, b' a'.
static void by_blas(mrm_context *ctx, const mrm_product *p) {
  const blas_int columns = (blas_int)p->columns;
  const blas_int inner = (blas_int)p->inner;
  const int64_t panel = 1 + (1 << 30) / (p->inner * p->columns);
  const double one = 1;
  for (int64_t first = 0; first < p->rows; first += panel) {
    const blas_int rows = (blas_int)mrm_min(panel, p->rows - first);
    dgemm_("N", "N", &columns, &rows, &inner, &p->scale, p->b, &columns,
           p->a + first * p->inner, &inner, &one, p->c + first * p->columns,
           &columns, 1, 1);
    mrm_work(ctx, rows * p->inner * p->columns / 16);
  }
}

static void by_kernel(mrm_context *ctx, const mrm_product *p, double filled) {
  // The vectors of the widest kernel gain nothing on short rows.
  const int width = mrm_widest_vector();
  mrm_product_kernel *const kernel = width == 8 && p->columns >= 32
                                         ? mrm_product_row_8
                                     : width >= 4 ? mrm_product_row_4
                                                  : mrm_product_row_2;
  const int64_t work =
      p->inner + (int64_t)(filled * (double)(p->inner * p->columns));
  if (p->rows * work < (1 << 19)) {
    for (int64_t i = 0; i < p->rows; i++) {
      kernel(p, i);
    }
    mrm_work(ctx, p->rows * work);
    return;
  }
  const int64_t panel = ctx->threads + (1 << 26) / work;
  for (int64_t first = 0; first < p->rows; first += panel) {
    const int64_t end = mrm_min(first + panel, p->rows);
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (int64_t i = first; i < end; i++) {
      const uint32_t mode = mrm_flush_subnormals();
      kernel(p, i);
      mrm_restore_subnormals(mode);
    }
    mrm_work(ctx, (end - first) * work);
  }
}

void mrm_product_add(mrm_context *ctx, const mrm_product *p, double filled) {
  if (p->c_lo == NULL && filled > 0.1 && p->rows >= 8 && p->columns >= 8) {
    by_blas(ctx, p);
  } else {
    by_kernel(ctx, p, filled);
  }
}
