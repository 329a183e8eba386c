// SPDX-License-Identifier: GPL-3.0-or-later

// How far the last step of a sweep is from multiplying the moment series of
// every state by one scalar series, lambda.

#ifndef MRM_UNIFORMIZATION_RESIDUAL_H
#define MRM_UNIFORMIZATION_RESIDUAL_H

#include "base/egf.h"
#include "uniformization/sweep.h"

typedef struct {
  int unit;        // the series are in units of 2^unit times the sweep's
  mrm_egf gain;    // lambda - 1
  mrm_egf largest; // over the states, of the moments before the step
  mrm_egf size;    // over the states, of the residual, with its rounding
  bool at_floor;   // more steps would not make it much smaller
} mrm_residual;

// Looks at the orders up to `order`; in a skewed sweep, that must be 1.
mrm_residual mrm_residual_find(mrm_context *ctx, const mrm_sweep *sweep,
                               int order);

// The moments of a row at one of the last two steps, in units of 2^unit times
// the sweep's.
mrm_egf mrm_sweep_row(const mrm_sweep *sweep, int64_t step, int64_t row,
                      int unit);

#endif
