// SPDX-License-Identifier: GPL-3.0-or-later

// How the factors of factor.h are stored.

#ifndef MRM_LINEAR_FACTOR_DATA_H
#define MRM_LINEAR_FACTOR_DATA_H

#include "linear/analysis.h"

#define MRM_BATCH 4

typedef struct {
  double re[MRM_BATCH], im[MRM_BATCH];
} mrm_batch;

static inline void mrm_batch_add(mrm_batch *sum, double a, const mrm_batch *x) {
#pragma omp simd
  for (int l = 0; l < MRM_BATCH; l++) {
    sum->re[l] += a * x->re[l];
    sum->im[l] += a * x->im[l];
  }
}

// sum += a f x.
static inline void mrm_batch_add_product(mrm_batch *sum, double a,
                                         const mrm_batch *f,
                                         const mrm_batch *x) {
#pragma omp simd
  for (int l = 0; l < MRM_BATCH; l++) {
    sum->re[l] += a * (f->re[l] * x->re[l] - f->im[l] * x->im[l]);
    sum->im[l] += a * (f->re[l] * x->im[l] + f->im[l] * x->re[l]);
  }
}

// Every "number" below is a double, or an mrm_batch if the factor is complex.
typedef struct {
  const mrm_analysis *analysis;
  int64_t width;        // doubles in a number
  const double *weight; // by edge of the graph; the caller's
  // By position.  Before factoring, the caller's leak; afterwards, for a block
  // of one state, the inverse of its pivot.
  double *leak;
  double *link;  // the weights of analysis->link
  double *value; // of each front: its pivots' rows, then the others' columns

  // The state of a factorisation under way.
  double *dense, *stack;
  int32_t *waiting, *place;
  int64_t block, front, done, depth, top;
} mrm_factor;

#endif
