// SPDX-License-Identifier: GPL-3.0-or-later

// Power series in v, cut at an order and held as derivatives at 0:
// a(v) = sum a_k v^k / k!.  Moments and cumulants are the coefficients of such
// series, so a product adds independent variables and exp turns cumulants into
// moments.  The operands of a function have the same order.

#ifndef MRM_BASE_EGF_H
#define MRM_BASE_EGF_H

#include "base/context.h"
#include "base/dd.h"

typedef struct {
  int order;
  mrm_dd at[MRM_MAX_ORDER + 1];
} mrm_egf;

// Turns row k - 1 of Pascal's triangle into row k.
void mrm_pascal_next(int k, mrm_dd *row);

mrm_egf mrm_egf_multiply(const mrm_egf *a, const mrm_egf *b);

// b_0 must be 1.
mrm_egf mrm_egf_divide(const mrm_egf *a, const mrm_egf *b);

// a_0 is taken as 0 by the first, and as 1 by the second.
mrm_egf mrm_egf_exp(const mrm_egf *a);
mrm_egf mrm_egf_log(const mrm_egf *a);

// x a + y b.
mrm_egf mrm_egf_combine(mrm_dd x, const mrm_egf *a, mrm_dd y, const mrm_egf *b);

mrm_egf mrm_egf_abs(const mrm_egf *a);

// 2^shift a(v / 2^exponent): the same variable in a unit 2^exponent as large.
mrm_egf mrm_egf_rescale(const mrm_egf *a, int exponent, int shift);

// The least exponent, or `fallback` if all are 0, that makes the rescaled
// |a_k| at most 2^shift for every k >= 1.
int mrm_egf_unit(const mrm_egf *a, int shift, int fallback);

#endif
