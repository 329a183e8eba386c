// SPDX-License-Identifier: GPL-3.0-or-later

// [m, warnings, structures] = __mrm_read__ (options, format, files)
//
// files is a cell with a name for each part of formats/explicit.h, empty where
// there is none.  The formats "drn" and "matrixmarket" use only the first.  The
// options are reward (a name or a number), continuous and transpose.

#include <math.h>

#include "formats/drn.h"
#include "formats/explicit.h"
#include "formats/matrix_market.h"
#include "mex/support/listing.h"

static mrm_status get_request(mrm_context *ctx, const mxArray *options,
                              mrm_request *request) {
  const mxArray *reward = mrm_field(options, "reward");
  const char *name = "";
  if (reward != NULL && mxIsChar(reward)) {
    MRM_TRY(mrm_get_string(ctx, reward, "\"reward\"", &name));
  }
  *request =
      (mrm_request){.reward_name = mrm_span_of(name),
                    .reward_number = (int64_t)fmin(
                        fmax(mrm_number(options, "reward", 1), 0), 1e15),
                    .continuous = mrm_number(options, "continuous", 0) != 0,
                    .transposed = mrm_number(options, "transpose", 0) != 0};
  return MRM_OK;
}

static mrm_status parse(mrm_context *ctx, const char *format,
                        const mrm_text file[], const mrm_request *request,
                        mrm_listing *list) {
  static const char *const tools[] = {
      [MRM_PRISM] = "prism", [MRM_STORM] = "storm", [MRM_MRMC] = "mrmc"};
  for (mrm_tool tool = MRM_PRISM; tool <= MRM_MRMC; tool++) {
    if (strcmp(format, tools[tool]) == 0) {
      return mrm_parse_explicit(ctx, tool, file, request, list);
    }
  }
  if (strcmp(format, "drn") == 0) {
    return mrm_parse_drn(ctx, file, request, list);
  }
  return strcmp(format, "matrixmarket") == 0
             ? mrm_parse_matrix_market(ctx, file, request, list)
             : MRM_FAIL(ctx, MRM_ARGUMENT, "the format is unknown");
}

static mrm_status job(mrm_context *ctx, const mxArray *const in[],
                      mxArray *out[]) {
  mrm_request request;
  const char *format = NULL;
  MRM_TRY(get_request(ctx, in[0], &request));
  MRM_TRY(mrm_get_string(ctx, in[1], "the format", &format));
  if (!mxIsCell(in[2]) || mxGetNumberOfElements(in[2]) != mrm_parts) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "the files must be a cell of %d names",
                    mrm_parts);
  }
  mrm_text file[mrm_parts] = {{0}};
  for (int part = 0; part < mrm_parts; part++) {
    const mxArray *name = mxGetCell(in[2], part);
    if (part == MRM_TRANSITIONS || (name != NULL && !mxIsEmpty(name))) {
      MRM_TRY(mrm_get_file(ctx, name, INT64_MAX, &file[part]));
      MRM_TRY(mrm_decode_text(ctx, &file[part]));
    }
  }
  mrm_listing list = {0};
  MRM_TRY(parse(ctx, format, file, &request, &list));
  return mrm_put_listing(ctx, file, &list, out);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(job, 3, nlhs, plhs, nrhs, prhs);
}
