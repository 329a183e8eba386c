// SPDX-License-Identifier: GPL-3.0-or-later

// The least and the largest rate at which reward can come.

#ifndef MRM_MODEL_RATE_RANGE_H
#define MRM_MODEL_RATE_RANGE_H

#include "model/process.h"

// range (starts x 2) gets the extremes of `rate` over the states that each
// start can reach.  An impulse counts as an infinite rate of its sign.
mrm_status mrm_rate_range(mrm_context *ctx, const mrm_process *process,
                          const double *rate, double *range);

#endif
