// SPDX-License-Identifier: GPL-3.0-or-later

// One pass of doubling, read as moments with their errors.

#ifndef MRM_DOUBLING_READOUT_H
#define MRM_DOUBLING_READOUT_H

#include "doubling/dense.h"
#include "doubling/power.h"
#include "moments/moments.h"

// Arrays are times by orders by starts, as in a job, for the `order` of the
// job. Moments are conditional on not being lost.
typedef struct {
  mrm_moment_type type;
  int order;
  double top_rate; // max |r|, for normalized moments
  double *value, *error;
  double *finite; // times by starts, or NULL
} mrm_readout;

// The caller sets the inputs of `powers`, whose order may be below that of the
// arrays.  The variable is less `drift` times the clock; for central moments,
// order 1 is what is left of its mean.  The error holds for a variable that is
// not negative or, if central, is only a floor.  A variance may be negative.
mrm_status mrm_read_moments(mrm_context *ctx, const mrm_dense *dense,
                            mrm_dd drift, mrm_powers *powers, mrm_readout *out);

#endif
