// SPDX-License-Identifier: GPL-3.0-or-later

// [value, error, info] = __mrm_castella__ (options, m, t, k, limit) gives
// normalised moments, from one start.

#include <math.h>

#include "mex/support/gateway.h"
#include "moments/castella.h"

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_markov model;
  mrm_castella_job job = {0};
  int64_t order = 0;
  const double *limit = NULL;
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(mrm_get_times(ctx, in[2], "T", &job.t, &job.times));
  MRM_TRY(mrm_get_whole(ctx, in[3], "K", 1, MRM_MAX_ORDER, &order));
  MRM_TRY(mrm_get_doubles(ctx, in[4], "\"limit\"", 1, &limit));
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &job.epsilon));
  if (model.start.all || !isfinite(*limit)) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "give one start and a finite limit");
  }
  job.order = (int)order;
  job.limit = *limit;
  MRM_TRY(mrm_put_doubles(ctx, job.times, order, 1, out, &job.value));
  MRM_TRY(mrm_put_doubles(ctx, job.times, order, 1, out + 1, &job.error));
  MRM_TRY(mrm_castella(ctx, &model, &job));
  mrm_put_number(out + 2, "N", job.N);
  mrm_put_number(out + 2, "K", job.K);
  mrm_put_number(out + 2, "rate", job.rate);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 5, nlhs, plhs, nrhs, prhs);
}
