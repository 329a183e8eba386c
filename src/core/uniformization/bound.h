// SPDX-License-Identifier: GPL-3.0-or-later

// How large the moments, and the rounding errors of their recursion, can be.
// docs/moments.md derives the formulas.

#ifndef MRM_UNIFORMIZATION_BOUND_H
#define MRM_UNIFORMIZATION_BOUND_H

#include "uniformization/operator.h"

// log_size[k - 1] is log2 of an upper bound on the k-th moment at time t with
// absolute rewards, or -infinity if nothing is earned.
void mrm_moment_bounds(const mrm_chain *chain, const mrm_variant *variant,
                       double log_t, double *log_size);

// True if the shifted rates and the impulses all have the same sign.
bool mrm_one_signed(const mrm_chain *chain, const mrm_variant *variant);

// What one step can lose, relative to its result and to the terms of its
// increment.
typedef struct {
  double result, terms;
} mrm_step_rounding;

mrm_step_rounding mrm_rounding_of_step(const mrm_chain *chain,
                                       const mrm_variant *variant);

// The allowance for rounding after that many steps, relative to the size of the
// terms.
double mrm_rounding(const mrm_chain *chain, const mrm_variant *variant,
                    double steps);

// What flushing subnormal numbers can add to moment k, in the sweep's units.
double mrm_underflow(const mrm_chain *chain, const mrm_variant *variant,
                     int scale, int k, double steps);

#endif
