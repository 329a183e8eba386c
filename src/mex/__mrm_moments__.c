// SPDX-License-Identifier: GPL-3.0-or-later

// [value, error, info, met] = __mrm_moments__ (options, m, t, k)

#include "mex/support/gateway.h"
#include "moments/moments.h"

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_markov model;
  mrm_moment_job job = {
      .type = mrm_field_is(in[0], "type", "central")      ? MRM_CENTRAL
              : mrm_field_is(in[0], "type", "normalized") ? MRM_NORMALIZED
                                                          : MRM_RAW,
      .widest = (int)fmin(fmax(mrm_number(in[0], "width", 8), 1), 8)};
  int64_t order = 0;
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(mrm_get_times(ctx, in[2], "T", &job.t, &job.times));
  MRM_TRY(mrm_get_whole(ctx, in[3], "K", 1, MRM_MAX_ORDER, &order));
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &job.tol));
  job.order = (int)order;
  const int64_t starts = model.start.all ? model.n : 1;
  MRM_TRY(mrm_put_doubles(ctx, job.times, order, starts, out, &job.value));
  MRM_TRY(mrm_put_doubles(ctx, job.times, order, starts, out + 1, &job.error));

  MRM_TRY(mrm_moments(ctx, &model, &job));
  mrm_put_number(out + 2, "steps", (double)job.series.steps);
  mrm_put_number(out + 2, "states", (double)job.series.states);
  mrm_put_number(out + 2, "rate", job.rate);
  mrm_put_number(out + 2, "width", job.series.width);
  mrm_put_flag(out + 2, "extended", job.series.extended);
  mrm_put_number(out + 2, "memory", ctx->peak_bytes);
  out[3] = mxCreateLogicalScalar(job.met);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 4, nlhs, plhs, nrhs, prhs);
}
