// SPDX-License-Identifier: GPL-3.0-or-later

// Extrapolation from a chain that has mixed.  docs/stiff.md derives the bound.
//
// Then the moment series of step i + 1 is, in every state, that of step i times
// one scalar series lambda, but for a residual that falls geometrically.  The
// later steps follow as powers of lambda, and their Poisson sum as
// exp(qt (lambda - 1)).

#ifndef MRM_UNIFORMIZATION_STATIONARY_H
#define MRM_UNIFORMIZATION_STATIONARY_H

#include "uniformization/poisson_sums.h"

typedef enum {
  MRM_UNMIXED,
  MRM_MEAN_MIXED, // a skewed sweep cannot tell more
  MRM_AT_FLOOR,   // only rounding is left of the residual, yet it is too large
  MRM_EXTRAPOLATED
} mrm_mixing_verdict;

typedef struct {
  double cut;          // the error allowed, relative to the moment
  bool accept_floor;   // at the floor, take the result whatever its error
  const double *start; // mrm_sweep_dot of the step before
} mrm_extrapolation;

// Looks at the sweep's last two vectors, and closes the times whose sums have
// not begun and whose bounds allow.  The verdict is for the last of them.
mrm_mixing_verdict mrm_extrapolate(mrm_context *ctx,
                                   const mrm_extrapolation *how,
                                   mrm_poisson_sums *sums);

#endif
