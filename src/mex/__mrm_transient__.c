// SPDX-License-Identifier: GPL-3.0-or-later

// [P, info] = __mrm_transient__ (options, m, t, W) gives the state
// probabilities at the times t or, unless W is empty, their products with the
// columns of W, whose entries lie in [0, 1].  If options.errors is false,
// info.error is only the largest error, which halves the memory.
// options.budget and options.patience are those of mrm_transient_query.

#include <inttypes.h>

#include "mex/support/transient_job.h"
#include "moments/transient.h"

static mrm_status get_weights(mrm_context *ctx, const mxArray *array, int64_t n,
                              mrm_transient_query *query) {
  const double *weights = NULL;
  MRM_TRY(mrm_get_doubles(ctx, array, "W", -1, &weights));
  if (mxIsEmpty(array)) {
    query->columns = n;
    return MRM_OK;
  }
  if ((int64_t)mxGetM(array) != n) {
    return MRM_FAIL(ctx, MRM_ARGUMENT,
                    "W must have a row for each of the %" PRId64 " states", n);
  }
  query->weights = weights;
  query->columns = (int64_t)mxGetN(array);
  return MRM_OK;
}

static mrm_status transient(mrm_context *ctx, const mxArray *const in[],
                            mxArray *out[]) {
  mrm_markov model;
  mrm_transient_query query = {0};
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &query.tol));
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(mrm_get_times(ctx, in[2], "T", &query.t, &query.times));
  MRM_TRY(get_weights(ctx, in[3], model.n, &query));

  const int64_t pages = mrm_start_count(&model.start, model.n);
  mrm_transient_result result = {0};
  mxArray *error = NULL;
  MRM_TRY(mrm_put_doubles(ctx, query.times, query.columns, pages, &out[0],
                          &result.value));
  if (mrm_number(in[0], "errors", 1) != 0) {
    MRM_TRY(mrm_put_doubles(ctx, query.times, query.columns, pages, &error,
                            &result.error));
  }
  query.budget = mrm_number(in[0], "budget", 0);
  query.patience = mrm_number(in[0], "patience", 0);
  const mrm_status status = mrm_transient(ctx, &model, &query, &result);
  return mrm_put_transient(ctx, &result, status, error, out);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(transient, 4, nlhs, plhs, nrhs, prhs);
}
