// SPDX-License-Identifier: GPL-3.0-or-later

// [time, loss, cost] = __mrm_likely__ (options, m, t) gives about the time that
// is spent in each of the likely states, and 0 for the others.  A path to a
// final state enters one of those by t with a chance of at most loss <=
// options.tol.

#include <math.h>

#include "exponential/occupancy.h"
#include "mex/support/node_job.h"

static mrm_status find_states(mrm_context *ctx, const mxArray *const in[],
                              mxArray *out[]) {
  mrm_tilted chain;
  double t = 0;
  double goal = 0;
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &goal));
  MRM_TRY(mrm_get_tilted(ctx, in, false, &chain, &t));
  mrm_shifted solver = {0};
  double *time = NULL;
  double *result = NULL;
  double loss = 0;
  MRM_NEW(ctx, time, chain.n);
  if (chain.n > 0) {
    MRM_TRY(mrm_shifted_open(ctx, &chain.jumps, chain.exit,
                             mrm_number(in[0], "budget", INFINITY), &solver));
    MRM_TRY(mrm_likely_states(ctx, &chain, &solver, t, goal, time, &loss));
  }
  MRM_TRY(mrm_put_doubles(ctx, (int64_t)mxGetM(mrm_field(in[1], "Q")), 1, 1,
                          out, &result));
  for (int64_t i = 0; i < chain.n; i++) {
    result[chain.state[i]] = time[i];
  }
  out[1] = mxCreateDoubleScalar(loss);
  out[2] = mxCreateDoubleScalar(solver.solver.cost);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(find_states, 3, nlhs, plhs, nrhs, prhs);
}
