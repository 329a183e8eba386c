// SPDX-License-Identifier: GPL-3.0-or-later

// Poisson weights whose mean is random: a_i = P(N = i, W > 0), where, given W,
// the count N is Poisson with mean q W.

#ifndef MRM_LAWS_MIXED_POISSON_H
#define MRM_LAWS_MIXED_POISSON_H

#include "laws/law.h"

// weight[i] = a_i for i < count.  Each errs by at most *error times itself,
// plus MRM_MIXED_POISSON_FLOOR.
mrm_status mrm_mixed_poisson_weights(mrm_context *ctx, const mrm_law *law,
                                     double q, int64_t count, double *weight,
                                     double *error);

#define MRM_MIXED_POISSON_FLOOR 0x1p-960

// An upper bound on log2 of the sum over i >= g of a_i (i / g)^k, for g >= 1
// and 0 <= k <= MRM_MAX_ORDER.  It may be +Inf while g is small, and falls
// faster than any power of g.
double mrm_mixed_poisson_log_tail(const mrm_law *law, double q, int64_t g,
                                  int k);

#endif
