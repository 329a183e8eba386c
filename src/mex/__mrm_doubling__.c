// SPDX-License-Identifier: GPL-3.0-or-later

// [value, error, info, met] = __mrm_doubling__ (options, m, x, k) gives the
// moments of the reward by the times x or, if options.by_work is true, those of
// the time to earn the amounts x.

#include "doubling/doubling.h"
#include "mex/support/moment_job.h"

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  const bool by_work = mrm_number(in[0], "by_work", 0) != 0;
  mrm_markov model;
  mrm_moment_job job = {0};
  mxArray *finite = NULL;
  MRM_TRY(mrm_get_times(ctx, in[2], by_work ? "W" : "T", &job.t, &job.times));
  MRM_TRY(mrm_get_moment_job(ctx, in, &model, &job, out));
  if (by_work) {
    MRM_TRY(mrm_put_doubles(ctx, job.times, 1,
                            mrm_start_count(&model.start, model.n), &finite,
                            &job.finite));
  }
  MRM_TRY(mrm_doubling_moments(ctx, &model, by_work,
                               mrm_field_is(in[0], "given", "finite"), &job));
  mrm_put_field(out + 2, "method", mxCreateString("doubling"));
  mrm_put_flag(out + 2, "certified", false);
  mrm_put_number(out + 2, "steps", (double)job.series.steps);
  mrm_put_number(out + 2, "states", (double)job.series.states);
  mrm_put_flag(out + 2, "extended", job.series.extended);
  mrm_put_number(out + 2, "memory", ctx->peak_bytes);
  if (by_work) {
    mrm_put_field(out + 2, "finite", finite);
  }
  out[3] = mxCreateLogicalScalar(job.met);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 4, nlhs, plhs, nrhs, prhs);
}
