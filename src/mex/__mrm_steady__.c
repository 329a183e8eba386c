// SPDX-License-Identifier: GPL-3.0-or-later

// [p, info, met] = __mrm_steady__ (options, m) gives the limit of the state
// probabilities, 1 x n x starts.

#include "mex/support/gateway.h"
#include "steady/steady.h"

static mrm_status steady(mrm_context *ctx, const mxArray *const in[],
                         mxArray *out[]) {
  mrm_process process;
  mrm_steady_job job = {.method = mrm_field_is(in[0], "method", "elimination")
                                      ? MRM_STEADY_ELIMINATION
                                  : mrm_field_is(in[0], "method", "iteration")
                                      ? MRM_STEADY_ITERATION
                                      : MRM_STEADY_AUTO};
  MRM_TRY(mrm_get_process(ctx, in[1], in[0], &process));
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &job.tol));
  const int64_t n = process.graph.n;
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(in[1], "reward"), "the field reward",
                          n, &job.reward));
  if (process.law != NULL) {
    MRM_TRY(mrm_get_doubles(ctx, mrm_field(in[1], "stretch"),
                            "the field stretch", n, &job.stretch));
  }
  const int64_t starts = mrm_start_count(&process.start, n);
  mxArray *error = NULL;
  mxArray *rate = NULL;
  mxArray *rate_error = NULL;
  MRM_TRY(mrm_put_doubles(ctx, 1, n, starts, out, &job.value));
  MRM_TRY(mrm_put_doubles(ctx, 1, n, starts, &error, &job.error));
  MRM_TRY(mrm_put_doubles(ctx, 1, 1, starts, &rate, &job.rate));
  MRM_TRY(mrm_put_doubles(ctx, 1, 1, starts, &rate_error, &job.rate_error));
  MRM_TRY(mrm_steady(ctx, &process, &job));

  mxArray **info = out + 1;
  mrm_put_field(info, "method",
                mxCreateString(job.iterated ? "iteration" : "elimination"));
  mrm_put_field(info, "error", error);
  mrm_put_flag(info, "certified", true);
  mrm_put_field(info, "rate", rate);
  mrm_put_field(info, "rate_error", rate_error);
  mrm_put_number(info, "classes", (double)job.classes);
  mrm_put_number(info, "steps", (double)job.steps);
  mrm_put_number(info, "states", (double)job.states);
  mrm_put_number(info, "memory", ctx->peak_bytes);
  out[2] = mxCreateLogicalScalar(job.met);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(steady, 2, nlhs, plhs, nrhs, prhs);
}
