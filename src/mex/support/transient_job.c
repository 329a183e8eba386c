// SPDX-License-Identifier: GPL-3.0-or-later

#include "mex/support/transient_job.h"

#include <inttypes.h>

mrm_status mrm_get_weights(mrm_context *ctx, const mxArray *array, int64_t n,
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

mrm_status mrm_put_probabilities(mrm_context *ctx, const mxArray *options,
                                 int64_t rows, int64_t columns, int64_t pages,
                                 mrm_transient_result *result, mxArray **value,
                                 mxArray **error) {
  MRM_TRY(mrm_put_doubles(ctx, rows, columns, pages, value, &result->value));
  if (mrm_number(options, "errors", 1) != 0) {
    MRM_TRY(mrm_put_doubles(ctx, rows, columns, pages, error, &result->error));
  }
  return MRM_OK;
}

mrm_status mrm_put_transient(const mrm_context *ctx,
                             const mrm_transient_result *result,
                             mrm_status status, mxArray *error,
                             mxArray *out[]) {
  if (status != MRM_OK && !result->unmixed) {
    return status;
  }
  mxArray **info = out + 1;
  mrm_put_field(
      info, "method",
      mxCreateString(result->extrapolated ? "stationary" : "uniformization"));
  mrm_put_field(info, "error",
                error != NULL ? error
                              : mxCreateDoubleScalar(result->largest_error));
  mrm_put_flag(info, "certified", true);
  mrm_put_number(info, "steps", (double)result->steps);
  mrm_put_number(info, "states", (double)result->states);
  mrm_put_number(info, "rate", result->rate);
  mrm_put_flag(info, "extended", result->extended);
  mrm_put_number(info, "memory", ctx->peak_bytes);
  if (result->unmixed) {
    out[0] = mxCreateDoubleMatrix(0, 0, mxREAL);
    mrm_put_number(info, "cost", result->cost);
    mrm_put_field(info, "unmixed", mxCreateString(ctx->message));
  }
  return MRM_OK;
}
