// SPDX-License-Identifier: GPL-3.0-or-later

// [value, info, met] = __mrm_total__ (options, m, k) gives the moments of the
// reward until absorption, 1 x k x starts.

#include "absorption/total.h"
#include "mex/support/gateway.h"

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_process process;
  mrm_total_job job = {.central = mrm_field_is(in[0], "type", "central"),
                       .given_finite = mrm_field_is(in[0], "given", "finite")};
  int64_t order = 0;
  mxArray *error = NULL;
  mxArray *finite = NULL;
  MRM_TRY(mrm_get_process(ctx, in[1], in[0], &process));
  MRM_TRY(mrm_get_whole(ctx, in[2], "K", 1, MRM_MAX_ORDER, &order));
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &job.tol));
  job.order = (int)order;
  const int64_t starts = mrm_start_count(&process.start, process.graph.n);
  MRM_TRY(mrm_put_doubles(ctx, 1, order, starts, out, &job.value));
  MRM_TRY(mrm_put_doubles(ctx, 1, order, starts, &error, &job.error));
  MRM_TRY(mrm_put_doubles(ctx, 1, 1, starts, &finite, &job.finite));

  MRM_TRY(mrm_total_moments(ctx, &process, &job));
  mrm_put_field(out + 1, "method", mxCreateString("elimination"));
  mrm_put_field(out + 1, "error", error);
  mrm_put_flag(out + 1, "certified", true);
  mrm_put_field(out + 1, "finite", finite);
  mrm_put_number(out + 1, "steps", (double)job.solves);
  mrm_put_number(out + 1, "states", (double)job.states);
  mrm_put_number(out + 1, "fill", (double)job.fill);
  mrm_put_number(out + 1, "memory", ctx->peak_bytes);
  out[2] = mxCreateLogicalScalar(job.met);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 3, nlhs, plhs, nrhs, prhs);
}
