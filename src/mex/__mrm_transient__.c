// SPDX-License-Identifier: GPL-3.0-or-later

// [P, info] = __mrm_transient__ (options, m, t, W) gives the state
// probabilities at the times t or, unless W is empty, their products with the
// columns of W, whose entries lie in [0, 1].  If options.errors is false,
// info.error is only the largest error, which halves the memory.
// options.budget and options.patience are those of mrm_transient_query.

#include "mex/support/transient_job.h"
#include "transient/transient.h"

static mrm_status transient(mrm_context *ctx, const mxArray *const in[],
                            mxArray *out[]) {
  mrm_markov model;
  mrm_transient_query query = {0};
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &query.tol));
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(mrm_get_times(ctx, in[2], "T", &query.t, &query.times));
  MRM_TRY(mrm_get_weights(ctx, in[3], model.n, &query));

  const int64_t pages = mrm_start_count(&model.start, model.n);
  mrm_transient_result result = {0};
  mxArray *error = NULL;
  MRM_TRY(mrm_put_probabilities(ctx, in[0], query.times, query.columns, pages,
                                &result, out, &error));
  query.budget = mrm_number(in[0], "budget", 0);
  query.patience = mrm_number(in[0], "patience", 0);
  const mrm_status status = mrm_transient(ctx, &model, &query, &result);
  return mrm_put_transient(ctx, &result, status, error, out);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(transient, 4, nlhs, plhs, nrhs, prhs);
}
