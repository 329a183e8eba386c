// SPDX-License-Identifier: GPL-3.0-or-later

// [format, structure] = __mrm_detect__ (options, file)
//
// The format of a file as formats/detect.h names it, and the name of the reward
// structure in its header, if it has one.

#include "formats/detect.h"
#include "mex/support/listing.h"

static mrm_status job(mrm_context *ctx, const mxArray *const in[],
                      mxArray *out[]) {
  mrm_text text;
  MRM_TRY(mrm_get_file(ctx, in[1], mrm_detection_bytes, &text));
  MRM_TRY(mrm_decode_text(ctx, &text));
  out[0] = mxCreateString(mrm_detect_format(ctx, &text));
  out[1] = mrm_span_array(mrm_structure_name(ctx, &text));
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(job, 2, nlhs, plhs, nrhs, prhs);
}
