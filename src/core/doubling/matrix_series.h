// SPDX-License-Identifier: GPL-3.0-or-later

// A slab is a power series in v, cut at an order, of dense matrices.
// Each coefficient has its own binary exponent, so none can overflow.

#ifndef MRM_DOUBLING_MATRIX_SERIES_H
#define MRM_DOUBLING_MATRIX_SERIES_H

#include "base/context.h"
#include "base/dd.h"

// In a tidy slab, the largest stored entry of a coefficient is just below
// 2^top, and those below 2^(top - range) are zero.  No product of two entries
// is then subnormal.
enum { mrm_slab_top = 480, mrm_slab_range = 980 };

typedef struct {
  int64_t rows, columns;
  int order;
  double *hi, *lo; // by order, row and column; lo is NULL for plain doubles
  int exponent[MRM_MAX_ORDER + 1];
  float filled[MRM_MAX_ORDER + 1]; // the fraction that is not zero
  bool cut; // whether tidying has dropped an entry, here or in an operand
} mrm_slab;

// `count` slabs of zeros of one shape, which share their memory.  Freeing
// `*memory` frees them all.
mrm_status mrm_slabs_open(mrm_context *ctx, int64_t count, int64_t rows,
                          int64_t columns, int order, bool extended,
                          mrm_slab *slabs, double **memory);

// One slab in double-double, which mrm_free (ctx, slab->hi) frees.
mrm_status mrm_slab_open(mrm_context *ctx, int64_t rows, int64_t columns,
                         int order, mrm_slab *slab);

static inline int64_t mrm_slab_index(const mrm_slab *a, int l, int64_t i,
                                     int64_t j) {
  return (l * a->rows + i) * a->columns + j;
}

// A stored entry, without the exponent.
static inline mrm_dd mrm_slab_get(const mrm_slab *a, int64_t at) {
  return (mrm_dd){a->hi[at], a->lo != NULL ? a->lo[at] : 0};
}

static inline void mrm_slab_set(mrm_slab *a, int64_t at, mrm_dd x) {
  a->hi[at] = x.hi;
  if (a->lo != NULL) {
    a->lo[at] = x.lo;
  }
}

static inline mrm_dd mrm_dd_shift(mrm_dd x, int exponent) {
  return (mrm_dd){ldexp(x.hi, exponent), ldexp(x.lo, exponent)};
}

// To be called once entries have been set.  The functions below take tidy
// slabs, and leave them so.
void mrm_slab_tidy(mrm_slab *a);

// c = a b, in the precision and to the order of c.
void mrm_slab_multiply(mrm_context *ctx, mrm_slab *c, const mrm_slab *a,
                       const mrm_slab *b);

// c = x 2^exponent c, for x near 1.
void mrm_slab_scale(mrm_slab *c, mrm_dd x, int exponent);

// c += v^shift a.
void mrm_slab_add(mrm_slab *c, const mrm_slab *a, int shift);

// Divides each row by its sum at order 0, which must be near 1.
void mrm_slab_normalize(mrm_slab *a);

#endif
