// SPDX-License-Identifier: GPL-3.0-or-later

// support = __mrm_support__ (options, m) has a column for the lower and the
// upper end of the range of Y(t) / t.  The second row says whether an end is
// exact, and not only a bound.

#include "mex/support/gateway.h"
#include "model/support.h"

static mrm_status find_support(mrm_context *ctx, const mxArray *const in[],
                               mxArray *out[]) {
  mrm_markov model;
  mrm_support support;
  double *data = NULL;
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(mrm_support_find(ctx, &model, &support));
  MRM_TRY(mrm_put_doubles(ctx, 2, 2, 1, out, &data));
  data[0] = support.low.rate;
  data[1] = support.low.known || support.low.unbounded;
  data[2] = support.high.rate;
  data[3] = support.high.known || support.high.unbounded;
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(find_support, 2, nlhs, plhs, nrhs, prhs);
}
