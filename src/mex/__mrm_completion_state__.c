// SPDX-License-Identifier: GPL-3.0-or-later

// [P, info] = __mrm_completion_state__ (options, m, w) gives the state in which
// the work w ends; w is a vector or a law.  If options.errors is false,
// info.error is only the largest error, which halves the memory.
// options.budget and options.patience are those of mrm_transient_query.

#include "completion/state.h"
#include "mex/support/laws.h"
#include "mex/support/transient_job.h"

static mrm_status get_work(mrm_context *ctx, const mxArray *array,
                           mrm_state_query *query) {
  if (!mxIsStruct(array)) {
    return mrm_get_times(ctx, array, "W", &query->w, &query->count);
  }
  query->count = 1;
  return mrm_get_work_law(ctx, array, &query->law);
}

static mrm_status completion_state(mrm_context *ctx, const mxArray *const in[],
                                   mxArray *out[]) {
  mrm_markov model;
  mrm_state_query query = {0};
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &query.tol));
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(get_work(ctx, in[2], &query));

  const int64_t pages = mrm_start_count(&model.start, model.n);
  mrm_transient_result result = {0};
  mxArray *error = NULL;
  mxArray *finite = NULL;
  double *ended = NULL;
  MRM_TRY(mrm_put_probabilities(ctx, in[0], query.count, model.n, pages,
                                &result, out, &error));
  MRM_TRY(mrm_put_doubles(ctx, query.count, 1, pages, &finite, &ended));
  query.budget = mrm_number(in[0], "budget", 0);
  query.patience = mrm_number(in[0], "patience", 0);
  const mrm_status status =
      mrm_completion_state(ctx, &model, &query, &result, ended);
  MRM_TRY(mrm_put_transient(ctx, &result, status, error, out));
  mrm_put_field(out + 1, "finite", finite);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(completion_state, 3, nlhs, plhs, nrhs, prhs);
}
