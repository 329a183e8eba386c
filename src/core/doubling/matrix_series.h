// SPDX-License-Identifier: GPL-3.0-or-later

// A power series in v, cut at an order, whose coefficients are dense matrices.
// Each coefficient has its own binary exponent, so none can overflow.

#ifndef MRM_DOUBLING_MATRIX_SERIES_H
#define MRM_DOUBLING_MATRIX_SERIES_H

#include "base/context.h"
#include "base/dd.h"

// In a tidy series, the largest stored entry of a coefficient is just below
// 2^top, and those below 2^(top - range) are zero.  No product of two entries
// is then subnormal.
enum { mrm_matrix_series_top = 480, mrm_matrix_series_range = 980 };

typedef struct {
  int64_t rows, columns;
  int order;
  double *hi, *lo; // by order, row and column; lo is NULL for plain doubles
  int exponent[MRM_MAX_ORDER + 1];
  float filled[MRM_MAX_ORDER + 1]; // the fraction that is not zero
  bool cut; // whether tidying has dropped an entry, here or in an operand
} mrm_matrix_series;

// `count` series of zeros of one shape, which share their memory.  Freeing
// `*memory` frees them all.
mrm_status mrm_matrix_series_open_many(mrm_context *ctx, int64_t count,
                                       int64_t rows, int64_t columns, int order,
                                       bool extended, mrm_matrix_series *series,
                                       double **memory);

// One series in double-double, which mrm_free (ctx, series->hi) frees.
mrm_status mrm_matrix_series_open(mrm_context *ctx, int64_t rows,
                                  int64_t columns, int order,
                                  mrm_matrix_series *series);

static inline int64_t mrm_matrix_series_index(const mrm_matrix_series *a, int l,
                                              int64_t i, int64_t j) {
  return (l * a->rows + i) * a->columns + j;
}

// A stored entry, without the exponent.
static inline mrm_dd mrm_matrix_series_get(const mrm_matrix_series *a,
                                           int64_t at) {
  return (mrm_dd){a->hi[at], a->lo != NULL ? a->lo[at] : 0};
}

static inline void mrm_matrix_series_set(mrm_matrix_series *a, int64_t at,
                                         mrm_dd x) {
  a->hi[at] = x.hi;
  if (a->lo != NULL) {
    a->lo[at] = x.lo;
  }
}

static inline mrm_dd mrm_dd_shift(mrm_dd x, int exponent) {
  return (mrm_dd){ldexp(x.hi, exponent), ldexp(x.lo, exponent)};
}

// To be called once entries have been set.  The functions below take tidy
// series, and leave them so.
void mrm_matrix_series_tidy(mrm_matrix_series *a);

// c = a b, in the precision and to the order of c.
void mrm_matrix_series_multiply(mrm_context *ctx, mrm_matrix_series *c,
                                const mrm_matrix_series *a,
                                const mrm_matrix_series *b);

// c = x 2^exponent c, for x near 1.
void mrm_matrix_series_scale(mrm_matrix_series *c, mrm_dd x, int exponent);

// c += v^shift a.
void mrm_matrix_series_add(mrm_matrix_series *c, const mrm_matrix_series *a,
                           int shift);

// Divides each row by its sum at order 0, which must be near 1.
void mrm_matrix_series_normalize(mrm_matrix_series *a);

#endif
