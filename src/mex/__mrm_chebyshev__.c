// SPDX-License-Identifier: GPL-3.0-or-later

// [values, info] = __mrm_chebyshev__ (options, m, t, S) gives the transform at
// the nodes tilt + S, as rows [re im error log_scale]; see chebyshev.h, and
// node_job.h for the options.  They hold nothing if info.cost is beyond the
// budget.

#include <math.h>

#include "exponential/chebyshev.h"
#include "mex/support/node_job.h"

static mrm_status transform(mrm_context *ctx, const mxArray *const in[],
                            mxArray *out[]) {
  mrm_tilted chain;
  // Past this, no call would end in a lifetime.
  const double most = 1e17;
  mrm_chebyshev_job job = {.relative = mrm_number(in[0], "relative", 0) != 0,
                           .budget =
                               fmin(mrm_number(in[0], "budget", most), most)};
  double *table = NULL;
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &job.goal));
  MRM_TRY(mrm_get_nodes(ctx, in[3], &job.d, &job.nodes));
  MRM_TRY(mrm_get_tilted(ctx, in, true, &chain, &job.t));
  MRM_TRY(mrm_put_doubles(ctx, job.nodes, 4, 1, out, &table));
  MRM_ZEROS(ctx, job.value, job.nodes);
  job.error = table + 2 * job.nodes;
  job.log_scale = table + 3 * job.nodes;
  if (chain.n > 0) {
    MRM_TRY(mrm_chebyshev_transform(ctx, &chain, &job));
  }
  for (int64_t k = 0; k < job.nodes; k++) {
    table[k] = creal(job.value[k]);
    table[job.nodes + k] = cimag(job.value[k]);
  }
  mrm_put_flag(out + 1, "finished", job.cost <= job.budget);
  mrm_put_number(out + 1, "steps", (double)job.steps);
  mrm_put_number(out + 1, "cost", job.cost);
  mrm_put_number(out + 1, "memory", ctx->peak_bytes);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(transform, 4, nlhs, plhs, nrhs, prhs);
}
