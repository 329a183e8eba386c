// SPDX-License-Identifier: GPL-3.0-or-later

// range = __mrm_rate_range__ (options, m) gives the least and the largest
// reward rate that can be reached, starts x 2.  An impulse is an infinite rate.
// The option reserve gives bytes that the caller needs within the limit.

#include <math.h>

#include "mex/support/gateway.h"
#include "model/rate_range.h"

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_process process;
  const double *rate = NULL;
  double *range = NULL;
  MRM_TRY(mrm_get_process(ctx, in[1], in[0], &process));
  const int64_t n = process.graph.n;
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(in[1], "reward"), "the field reward",
                          n, &rate));
  MRM_TRY(mrm_reserve(ctx, fmax(mrm_number(in[0], "reserve", 0), 0)));
  MRM_TRY(mrm_put_doubles(ctx, mrm_start_count(&process.start, n), 2, 1, out,
                          &range));
  return mrm_rate_range(ctx, &process, rate, range);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 2, nlhs, plhs, nrhs, prhs);
}
