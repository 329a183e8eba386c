// SPDX-License-Identifier: GPL-3.0-or-later

// The coefficients of exp(mean (x - 1)) as a series in the powers of x, which
// are Poisson's weights, or in Chebyshev's polynomials T_k(x).

#ifndef MRM_EXPONENTIAL_COEFFICIENTS_H
#define MRM_EXPONENTIAL_COEFFICIENTS_H

#include "base/context.h"

typedef struct {
  int64_t count, room; // later ones are below 1e-290, or 1e-60 for Chebyshev's
  double *weight;
  // What an error of size 1 in term k of the recurrence can do to the result,
  // at most.  For powers, that is the sum of the weights from k on.
  double *exposure;
} mrm_coefficients;

// c starts as zeros, and can be filled again.
mrm_status mrm_coefficients_find(mrm_context *ctx, bool chebyshev, double mean,
                                 mrm_coefficients *c);

#endif
