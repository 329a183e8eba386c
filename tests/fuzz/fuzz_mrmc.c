// SPDX-License-Identifier: GPL-3.0-or-later

#include "harness.h"

static mrm_status parse(mrm_context *ctx, const mrm_text *text,
                        const mrm_request *request, mrm_listing *list) {
  return mrm_parse_explicit(ctx, MRM_MRMC, text, request, list);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_run(parse, mrm_parts, data, size);
  return 0;
}
