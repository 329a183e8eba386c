// SPDX-License-Identifier: GPL-3.0-or-later

#include "mex/support/moment_job.h"

#include "model/reconcile.h"

mrm_status mrm_get_moment_job(mrm_context *ctx, const mxArray *const in[],
                              mrm_markov *model, mrm_moment_job *job,
                              mxArray *out[]) {
  int64_t order = 0;
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], model));
  MRM_TRY(mrm_get_whole(ctx, in[3], "K", 1, MRM_MAX_ORDER, &order));
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &job->tol));
  job->order = (int)order;
  job->type = mrm_field_is(in[0], "type", "central")      ? MRM_CENTRAL
              : mrm_field_is(in[0], "type", "normalized") ? MRM_NORMALIZED
                                                          : MRM_RAW;
  job->widest = (int)fmin(fmax(mrm_number(in[0], "width", 8), 1), 8);
  job->series.budget = mrm_number(in[0], "budget", 0);
  job->series.patience = mrm_number(in[0], "patience", 0);
  if (job->type == MRM_CENTRAL) {
    MRM_TRY(mrm_reconcile_impulses(ctx, &model->Q, &model->impulses));
  }
  model->lazy = job->series.budget > 0;
  const int64_t starts = mrm_start_count(&model->start, model->n);
  MRM_TRY(mrm_put_doubles(ctx, job->times, order, starts, out, &job->value));
  return mrm_put_doubles(ctx, job->times, order, starts, out + 1, &job->error);
}

mrm_status mrm_put_moment_job(const mrm_context *ctx, const mrm_moment_job *job,
                              mrm_status status, mxArray *out[]) {
  const mrm_series *series = &job->series;
  const bool unmixed = series->unmixed && series->budget > 0;
  if (status != MRM_OK && !unmixed) {
    return status;
  }
  mrm_put_field(
      out + 2, "method",
      mxCreateString(series->extrapolated ? "stationary" : "uniformization"));
  mrm_put_number(out + 2, "steps", (double)series->steps);
  mrm_put_number(out + 2, "states", (double)series->states);
  mrm_put_number(out + 2, "rate", job->rate);
  mrm_put_number(out + 2, "width", series->width);
  mrm_put_flag(out + 2, "extended", series->extended);
  mrm_put_number(out + 2, "memory", ctx->peak_bytes);
  if (unmixed) {
    out[0] = mxCreateDoubleMatrix(0, 0, mxREAL);
    mrm_put_number(out + 2, "cost", series->cost);
    mrm_put_field(out + 2, "unmixed", mxCreateString(ctx->message));
  }
  out[3] = mxCreateLogicalScalar(job->met && !unmixed);
  return MRM_OK;
}
