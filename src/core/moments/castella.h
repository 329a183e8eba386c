// SPDX-License-Identifier: GPL-3.0-or-later

// Table 2 of Castella, Dujardin and Sericola (2007).  With D the reward rates
// over the largest size among them, U(n, 0) = 1, U(0, r) = D^r 1, and
//
//   U(n, r) = (n P U(n - 1, r) + r D U(n, r - 1)) / (n + r),
//
// the normalised moments are Poisson sums of u(n, r) = alpha U(n, r).  From the
// first step K at which every u(K, r) is within epsilon of limit^r, the limit
// stands in for the rest.  Nothing proves that u stays there.

#ifndef MRM_MOMENTS_CASTELLA_H
#define MRM_MOMENTS_CASTELLA_H

#include "model/markov.h"

typedef struct {
  const double *t; // finite, not negative, in any order
  int64_t times;
  int order;
  double epsilon, limit;

  double *value, *error; // the caller's zeros: times by order
  double N, K, rate;
} mrm_castella_job;

// The start may not be `all`, and some reward rate must not be zero.
mrm_status mrm_castella(mrm_context *ctx, const mrm_markov *model,
                        mrm_castella_job *job);

#endif
