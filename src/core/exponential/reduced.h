// SPDX-License-Identifier: GPL-3.0-or-later

// A small dense model in place of the chain of tilted.h.  At the node tilt + d,
// its transform is start exp(t A) final, with
//
//   A = rates - d reward + sum_k (exp(-d amount_k) - 1) payment_k.
//
// Its leading rows and columns are coarser models of the same kind.

#ifndef MRM_EXPONENTIAL_REDUCED_H
#define MRM_EXPONENTIAL_REDUCED_H

#include <complex.h>

#include "base/context.h"

typedef struct {
  int64_t stride; // rows of each matrix, and entries of start and final
  int64_t kinds;
  const double *amount;
  const double *matrix; // rates, reward, then each payment; by columns
  const double *start, *final;
} mrm_reduced;

// The leading `size` rows and columns of A, by columns.
void mrm_reduced_matrix(const mrm_reduced *model, int64_t size,
                        double complex d, double complex *a);

typedef struct {
  double complex value;
  double rounding; // an estimate
  double rotation; // the imaginary part of the rate at which the value changes
} mrm_reduced_value;

// The transform of the leading `size` rows, at `count` nodes.  Adds about the
// nanoseconds to *cost.
mrm_status mrm_reduced_transform(mrm_context *ctx, const mrm_reduced *model,
                                 int64_t size, double t,
                                 const double complex *d, int64_t count,
                                 mrm_reduced_value *result, double *cost);

#endif
