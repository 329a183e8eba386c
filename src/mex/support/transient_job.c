// SPDX-License-Identifier: GPL-3.0-or-later

#include "mex/support/transient_job.h"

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
