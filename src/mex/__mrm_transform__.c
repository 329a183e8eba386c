// SPDX-License-Identifier: GPL-3.0-or-later

// [re, im] = __mrm_transform__ (options, m, bounded, S) gives the transform of
// the total reward at the nodes whose rows [re im] are S, with a column for
// each start.  `bounded` comes from __mrm_endings__.  options.part may be
// "atomic" or "complement", as in transform.h.

#include <float.h>
#include <math.h>

#include "absorption/transform.h"
#include "mex/support/gateway.h"

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_process process;
  mrm_embedded chain;
  mrm_transform_job job = {.nodes = (int64_t)mxGetNumberOfElements(in[3]) / 2};
  if (mrm_field_is(in[0], "part", "atomic")) {
    job.part = MRM_ATOMIC;
  } else if (mrm_field_is(in[0], "part", "complement")) {
    job.part = MRM_COMPLEMENT;
  }
  MRM_TRY(mrm_get_process(ctx, in[1], in[0], &process));
  MRM_TRY(
      mrm_get_doubles(ctx, in[2], "BOUNDED", process.graph.n, &job.bounded));
  MRM_TRY(mrm_get_doubles(ctx, in[3], "S", 2 * job.nodes, &job.re));
  job.im = job.nodes > 0 ? job.re + job.nodes : NULL;
  for (int64_t k = 0; k < job.nodes; k++) {
    if (!(job.re[k] > 0 && job.re[k] <= DBL_MAX && isfinite(job.im[k]))) {
      return MRM_FAIL(ctx, MRM_ARGUMENT,
                      "S must be finite, with positive real parts");
    }
  }
  MRM_TRY(mrm_embedded_of(ctx, &process, &chain));
  mrm_graph_free(ctx, &process.graph);
  const int64_t starts = mrm_embedded_starts(&chain);
  MRM_TRY(mrm_put_doubles(ctx, job.nodes, starts, 1, out, &job.value_re));
  MRM_TRY(mrm_put_doubles(ctx, job.nodes, starts, 1, out + 1, &job.value_im));
  return mrm_total_transform(ctx, &chain, &job);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 4, nlhs, plhs, nrhs, prhs);
}
