// SPDX-License-Identifier: GPL-3.0-or-later

// [P, info, met] = __mrm_doubling_state__ (options, m, x, W) is as
// __mrm_transient__ or, if options.by_work is true and W is empty, as
// __mrm_completion_state__ for the amounts x.

#include "doubling/doubling.h"
#include "mex/support/transient_job.h"

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  const bool by_work = mrm_number(in[0], "by_work", 0) != 0;
  mrm_markov model;
  mrm_transient_query query = {0};
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &query.tol));
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(
      mrm_get_times(ctx, in[2], by_work ? "W" : "T", &query.t, &query.times));
  MRM_TRY(mrm_get_weights(ctx, in[3], model.n, &query));
  if (by_work && query.weights != NULL) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "weights are for times, not for work");
  }

  const int64_t pages = mrm_start_count(&model.start, model.n);
  mrm_transient_result result = {0};
  mxArray *error = NULL;
  mxArray *finite = NULL;
  double *ended = NULL;
  MRM_TRY(mrm_put_probabilities(ctx, in[0], query.times, query.columns, pages,
                                &result, out, &error));
  if (by_work) {
    MRM_TRY(mrm_put_doubles(ctx, query.times, 1, pages, &finite, &ended));
  }
  MRM_TRY(
      mrm_doubling_probabilities(ctx, &model, by_work, &query, &result, ended));

  mxArray **info = &out[1];
  mrm_put_field(info, "method", mxCreateString("doubling"));
  mrm_put_field(info, "error",
                error != NULL ? error
                              : mxCreateDoubleScalar(result.largest_error));
  mrm_put_flag(info, "certified", false);
  if (by_work) {
    mrm_put_field(info, "finite", finite);
  }
  mrm_put_number(info, "steps", (double)result.steps);
  mrm_put_number(info, "states", (double)result.states);
  mrm_put_flag(info, "extended", result.extended);
  mrm_put_number(info, "memory", ctx->peak_bytes);
  out[2] = mxCreateLogicalScalar(result.largest_error <= query.tol);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 4, nlhs, plhs, nrhs, prhs);
}
