// SPDX-License-Identifier: GPL-3.0-or-later

// __mrm_check__ (options, m) raises an error unless the model's numbers are
// valid.

#include "mex/support/gateway.h"

static mrm_status check(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  (void)out;
  if (mrm_field_is(in[1], "kind", "semimarkov")) {
    mrm_process process;
    return mrm_get_process(ctx, in[1], in[0], &process);
  }
  mrm_markov model;
  return mrm_get_markov(ctx, in[1], in[0], &model);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(check, 2, nlhs, plhs, nrhs, prhs);
}
