// SPDX-License-Identifier: GPL-3.0-or-later

// The arguments and results that the gateways for moments share:
//
//   [value, error, info, met] = __mrm_job__ (options, m, t, k)
//
// A positive field `budget` of the options allows extrapolation; see
// mrm_series.  If `patience` runs out, value is empty and info.unmixed gives
// the cause.

#ifndef MRM_MOMENT_JOB_H
#define MRM_MOMENT_JOB_H

#include "mex/support/gateway.h"
#include "moments/moments.h"

// Reads all but t, once job->t and job->times are set, and makes the arrays.
mrm_status mrm_get_moment_job(mrm_context *ctx, const mxArray *const in[],
                              mrm_markov *model, mrm_moment_job *job,
                              mxArray *out[]);

// Packs the outcome of a job that ended with the given status.
mrm_status mrm_put_moment_job(const mrm_context *ctx, const mrm_moment_job *job,
                              mrm_status status, mxArray *out[]);

#endif
