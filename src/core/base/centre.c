// SPDX-License-Identifier: GPL-3.0-or-later

#include "base/centre.h"

// mu_k = sum_j C(k,j) z_j (-z_1)^(k-j), by Pascal's rule.  The mean's own error
// moves mu_k by k mu_(k-1) times that error.
void mrm_centre(mrm_moment_table *z) {
  const double one = z->moment[0].hi;
  const mrm_dd mean = z->moment[1];
  const double mean_error = z->error[1];
  const mrm_dd step = dd_scale(mean, -1 / one);
  const double reach = fabs(step.hi) + mean_error / one;
  for (int round = 1; round <= z->order; round++) {
    for (int k = z->order; k >= round; k--) {
      const mrm_dd term = dd_multiply(step, z->moment[k - 1]);
      z->moment[k] = dd_add(z->moment[k], term);
      z->error[k] += reach * z->error[k - 1] + MRM_DD_UNIT * fabs(term.hi);
    }
  }
  for (int k = 2; k <= z->order; k++) {
    z->error[k] +=
        k * (mean_error / one) * (fabs(z->moment[k - 1].hi) + z->error[k - 1]);
  }
  z->moment[1] = mean;
  z->error[1] = mean_error;
  if (z->order >= 2 && z->moment[2].hi < 0) {
    z->moment[2] = dd_of(0);
  }
}
