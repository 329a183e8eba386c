// SPDX-License-Identifier: GPL-3.0-or-later

// [value, error, info, met] = __mrm_moments__ (options, m, t, k)

#include "mex/support/moment_job.h"

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_markov model;
  mrm_moment_job job = {0};
  MRM_TRY(mrm_get_times(ctx, in[2], "T", &job.t, &job.times));
  MRM_TRY(mrm_get_moment_job(ctx, in, &model, &job, out));
  return mrm_put_moment_job(ctx, &job, mrm_moments(ctx, &model, &job), out);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 4, nlhs, plhs, nrhs, prhs);
}
