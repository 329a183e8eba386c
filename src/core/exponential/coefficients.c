// SPDX-License-Identifier: GPL-3.0-or-later

#include "exponential/coefficients.h"

#include <math.h>

#include "base/dd.h"
#include "base/poisson.h"

// Outward from the mode, in proportion.
static void fill_poisson(double mean, const mrm_coefficients *c) {
  const int64_t mode = (int64_t)mean;
  c->weight[mode] = 1;
  for (int64_t k = mode; k > 0; k--) {
    c->weight[k - 1] =
        c->weight[k] < 1e-290 ? 0 : c->weight[k] * (double)k / mean;
  }
  for (int64_t k = mode + 1; k < c->count; k++) {
    c->weight[k] = c->weight[k - 1] * mean / (double)k;
  }
}

// 2 I_k(mean), with the first halved, in proportion.  The ratios of neighbours
// are stable when found downward (Miller).
static void fill_bessel(double mean, const mrm_coefficients *c) {
  double ratio = 0;
  for (int64_t k = c->count - 1; k > 0; k--) {
    c->weight[k] = ratio = mean / (2 * (double)k + mean * ratio);
  }
  c->weight[0] = 2;
  for (int64_t k = 1; k < c->count; k++) {
    c->weight[k] *= c->weight[k - 1];
  }
  c->weight[0] = 1;
}

mrm_status mrm_coefficients_find(mrm_context *ctx, bool chebyshev, double mean,
                                 mrm_coefficients *c) {
  c->count = chebyshev ? 48 + (int64_t)(17 * sqrt(mean))
                       : 2 + mrm_poisson_reach(fmax(mean, 1), 960);
  MRM_GROW(ctx, c->weight, c->room, 2 * c->count);
  c->exposure = c->weight + c->count;
  (chebyshev ? fill_bessel : fill_poisson)(mean, c);
  mrm_dd total = dd_of(0);
  for (int64_t k = 0; k < c->count; k++) {
    total = dd_add(total, dd_of(c->weight[k]));
  }
  // For Chebyshev's, the exposure is the integral of the weight over the mean,
  // which is 2 sum over j > k of (j - k) weight_j, for the term k + 1.
  double tail = 0;
  double excess = 0;
  for (int64_t k = c->count; k-- > 0;) {
    c->weight[k] /= total.hi;
    tail += c->weight[k];
    excess += tail;
    c->exposure[k] = chebyshev ? 2 * excess : tail;
  }
  mrm_work(ctx, 16 * c->count);
  return MRM_OK;
}
