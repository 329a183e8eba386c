// SPDX-License-Identifier: GPL-3.0-or-later

// Quantiles of a sum of Bernstein polynomials, by bisection.

#ifndef MRM_BERNSTEIN_QUANTILE_H
#define MRM_BERNSTEIN_QUANTILE_H

#include "bernstein/polynomials.h"
#include "model/support.h"

// A lower tail at one time.  Its values, divided by `top`, err by at
// most absolute + relative * value.
typedef struct {
  const mrm_conditional *conditional;
  const mrm_instant *instant;
  const mrm_support *support;
  double top, absolute, relative;
} mrm_curve;

// The least y with P(Y <= y) >= p, and a bound on its error.  Takes about 100
// evaluations.
double mrm_quantile(const mrm_curve *curve, double p, double *error);

#endif
