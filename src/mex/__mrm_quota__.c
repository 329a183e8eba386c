// SPDX-License-Identifier: GPL-3.0-or-later

// quota = __mrm_quota__ (options, root) gives the CPU quota, in
// processors, that the system's files under the folder `root` set.  It is for
// tests.

#include "base/machine.h"
#include "mex/support/gateway.h"

static mrm_status read_quota(mrm_context *ctx, const mxArray *const in[],
                             mxArray *out[]) {
  char root[1024];
  if (!mxIsChar(in[1]) || mxGetString(in[1], root, sizeof root) != 0) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "ROOT must name a folder");
  }
  out[0] = mxCreateDoubleScalar(mrm_cpu_quota(root));
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(read_quota, 2, nlhs, plhs, nrhs, prhs);
}
