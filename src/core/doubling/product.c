// SPDX-License-Identifier: GPL-3.0-or-later

#include "doubling/product.h"

#include "base/machine.h"
#include "linear/blas.h"

typedef struct {
  const mrm_product *product;
  mrm_product_kernel *kernel;
} row_loop;

static void multiply_rows(const void *data, int64_t begin, int64_t end,
                          int thread) {
  (void)thread;
  const row_loop *loop = data;
  const uint32_t mode = mrm_flush_subnormals();
  for (int64_t i = begin; i < end; i++) {
    loop->kernel(loop->product, i);
  }
  mrm_restore_subnormals(mode);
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
    mrm_parallel(ctx, true, first, end, 1 + (1 << 16) / work, multiply_rows,
                 &(row_loop){p, kernel});
    mrm_work(ctx, (end - first) * work);
  }
}

void mrm_product_add(mrm_context *ctx, const mrm_product *p, double filled) {
  if (p->c_lo == NULL && filled > 0.1 && p->rows >= 8 && p->columns >= 8) {
    mrm_dense_multiply(ctx, p->rows, p->inner, p->columns, p->scale, p->a, p->b,
                       p->c);
  } else {
    by_kernel(ctx, p, filled);
  }
}
