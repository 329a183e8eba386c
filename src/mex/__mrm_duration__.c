// SPDX-License-Identifier: GPL-3.0-or-later

// [value, error, info, met] = __mrm_duration__ (options, m, w, k) gives the
// moments of the time to earn w, which is a vector or a law.

#include "completion/duration.h"
#include "mex/support/laws.h"
#include "mex/support/moment_job.h"

static mrm_status get_work(mrm_context *ctx, const mxArray *w,
                           mrm_moment_job *job) {
  if (!mxIsStruct(w)) {
    return mrm_get_times(ctx, w, "W", &job->t, &job->times);
  }
  MRM_TRY(mrm_get_work_law(ctx, w, &job->series.law));
  job->t = &job->series.law->mean;
  job->times = 1;
  if (!isfinite(*job->t)) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the mean of W overflows; use a larger unit of work");
  }
  if (job->series.law->kind == MRM_LAW_DET) {
    job->series.law = NULL;
  }
  return MRM_OK;
}

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_markov model;
  mrm_moment_job job = {0};
  mxArray *finite = NULL;
  MRM_TRY(get_work(ctx, in[2], &job));
  MRM_TRY(mrm_get_moment_job(ctx, in, &model, &job, out));
  job.type = job.type == MRM_CENTRAL ? MRM_CENTRAL : MRM_RAW;
  MRM_TRY(mrm_put_doubles(ctx, job.times, 1,
                          mrm_start_count(&model.start, model.n), &finite,
                          &job.finite));
  const bool given = mrm_field_is(in[0], "given", "finite");
  MRM_TRY(mrm_put_moment_job(ctx, &job, mrm_duration(ctx, &model, given, &job),
                             out));
  mrm_put_field(out + 2, "finite", finite);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 4, nlhs, plhs, nrhs, prhs);
}
