// SPDX-License-Identifier: GPL-3.0-or-later

#include "base/dd.h"
#include "base/machine.h"
#include "doubling/product.h"

static void plain_row(const mrm_product *p, int64_t row) {
  const double *a = p->a + row * p->inner;
  double *c = p->c + row * p->columns;
  if (p->columns == 1) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < p->inner; i++) {
      sum += a[i] * p->b[i];
    }
    *c += p->scale * sum;
    return;
  }
  for (int64_t i = 0; i < p->inner; i++) {
    const double x = p->scale * a[i];
    const double *b = p->b + i * p->columns;
    if (x == 0) {
      continue;
    }
#pragma omp simd
    for (int64_t j = 0; j < p->columns; j++) {
      c[j] += x * b[j];
    }
  }
}

static void extended_row(const mrm_product *p, int64_t row) {
  double *c = p->c + row * p->columns;
  double *c_lo = p->c_lo + row * p->columns;
  for (int64_t i = 0; i < p->inner; i++) {
    const double x = p->scale * p->a[row * p->inner + i];
    if (x == 0) {
      continue;
    }
    const double x_lo = p->scale * p->a_lo[row * p->inner + i];
    const double *b = p->b + i * p->columns;
    const double *b_lo = p->b_lo + i * p->columns;
    // dd_add of dd_multiply, spelt out so that it vectorises.
#pragma omp simd
    for (int64_t j = 0; j < p->columns; j++) {
      const double term = x * b[j];
      const double sum = c[j] + term;
      const double part = sum - c[j];
      const double lo =
          ((c[j] - (sum - part)) + (term - part)) +
          (c_lo[j] + fma(x_lo, b[j], fma(x, b_lo[j], fma(x, b[j], -term))));
      c[j] = sum + lo;
      c_lo[j] = lo - (c[j] - sum);
    }
  }
}

void MRM_NAME(mrm_product_row, MRM_WIDTH)(const mrm_product *p, int64_t row) {
  if (p->c_lo == NULL) {
    plain_row(p, row);
  } else {
    extended_row(p, row);
  }
}
