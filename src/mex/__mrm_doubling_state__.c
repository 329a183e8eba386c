// SPDX-License-Identifier: GPL-3.0-or-later

// [P, info, met] = __mrm_doubling_state__ (options, m, x, W) is as
// __mrm_transient__ or, if options.by_work is true and W is empty, as
// __mrm_completion_state__ for the amounts x.

#include "doubling/doubling.h"
#include "mex/support/gateway.h"

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  const bool by_work = mrm_number(in[0], "by_work", 0) != 0;
  mrm_markov model;
  mrm_transient_query query = {0};
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &query.tol));
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(
      mrm_get_times(ctx, in[2], by_work ? "W" : "T", &query.t, &query.times));
  query.columns = model.n;
  if (!mxIsEmpty(in[3])) {
    MRM_TRY(mrm_get_doubles(ctx, in[3], "W", -1, &query.weights));
    if (by_work || (int64_t)mxGetM(in[3]) != model.n) {
      return MRM_FAIL(ctx, MRM_ARGUMENT,
                      "weights are for times, with a row for each state");
    }
    query.columns = (int64_t)mxGetN(in[3]);
  }

  const int64_t pages = mrm_start_count(&model.start, model.n);
  mrm_transient_result result = {0};
  mxArray *error = NULL;
  mxArray *finite = NULL;
  double *ended = NULL;
  MRM_TRY(mrm_put_doubles(ctx, query.times, query.columns, pages, &out[0],
                          &result.value));
  if (by_work) {
    MRM_TRY(mrm_put_doubles(ctx, query.times, 1, pages, &finite, &ended));
  }
  if (mrm_number(in[0], "errors", 1) != 0) {
    MRM_TRY(mrm_put_doubles(ctx, query.times, query.columns, pages, &error,
                            &result.error));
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
