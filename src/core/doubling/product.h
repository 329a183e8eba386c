// SPDX-License-Identifier: GPL-3.0-or-later

// Dense products, stored by rows, in doubles or in double-double.

#ifndef MRM_DOUBLING_PRODUCT_H
#define MRM_DOUBLING_PRODUCT_H

#include "base/context.h"

// c += scale a b, for a power of two `scale`.  The low halves are used only if
// c has them.
typedef struct {
  int64_t rows, inner, columns;
  double scale;
  const double *a, *a_lo, *b, *b_lo;
  double *c, *c_lo;
} mrm_product;

// These skip the zeros of a.
typedef void mrm_product_kernel(const mrm_product *p, int64_t row);
mrm_product_kernel mrm_product_row_1, mrm_product_row_2, mrm_product_row_4,
    mrm_product_row_8;

// `filled` is the fraction of a that is not zero.
void mrm_product_add(mrm_context *ctx, const mrm_product *p, double filled);

#endif
