// SPDX-License-Identifier: GPL-3.0-or-later

#include "mex/support/query_job.h"

mrm_status mrm_get_query(mrm_context *ctx, const mxArray *const in[],
                         mrm_markov *model, mrm_query *query, mxArray *out[]) {
  *query = (mrm_query){
      .tail = mrm_field_is(in[0], "tail", "upper") ? MRM_ABOVE : MRM_AT_MOST,
      .excess = mrm_number(in[0], "excess", 0) != 0,
      .budget = mrm_number(in[0], "budget", INFINITY)};
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], model));
  if (model->start.all) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "give one start at a time");
  }
  MRM_TRY(mrm_get_times(ctx, in[2], "T", &query->t, &query->times));
  MRM_TRY(mrm_get_doubles(ctx, in[3], "Y", -1, &query->x));
  query->points = (int64_t)mxGetNumberOfElements(in[3]);
  for (int64_t i = 0; i < query->points; i++) {
    if (isnan(query->x[i])) {
      return MRM_FAIL(ctx, MRM_ARGUMENT, "Y may not hold NaN");
    }
    if (query->excess && isinf(query->x[i])) {
      return MRM_FAIL(ctx, MRM_ARGUMENT, "Y must be finite for the excess");
    }
  }
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &query->tol));
  MRM_TRY(
      mrm_get_final(ctx, mrm_field(in[0], "final"), model->n, &query->final));
  mxArray *error = NULL;
  MRM_TRY(
      mrm_put_doubles(ctx, query->times, query->points, 1, out, &query->value));
  MRM_TRY(mrm_put_doubles(ctx, query->times, query->points, 1, &error,
                          &query->error));
  mrm_put_field(out + 1, "error", error);
  if (query->excess) {
    mxArray *missed = NULL;
    MRM_TRY(mrm_put_doubles(ctx, query->times, 1, 1, &missed, &query->missed));
    mrm_put_field(out + 1, "missed", missed);
  }
  return MRM_OK;
}

mrm_status mrm_put_query(const mrm_context *ctx, const mrm_query *query,
                         mrm_status status, mxArray *out[]) {
  if (status != MRM_OK && !query->costly) {
    return status;
  }
  mrm_put_flag(out + 1, "certified", true);
  mrm_put_number(out + 1, "steps", (double)query->steps);
  mrm_put_number(out + 1, "states", (double)query->states);
  mrm_put_number(out + 1, "rate", query->rate);
  mrm_put_number(out + 1, "cost", query->cost);
  mrm_put_number(out + 1, "memory", ctx->peak_bytes);
  if (query->costly) {
    out[0] = mxCreateDoubleMatrix(0, 0, mxREAL);
    mrm_put_field(out + 1, "costly", mxCreateString(ctx->message));
  }
  return MRM_OK;
}
