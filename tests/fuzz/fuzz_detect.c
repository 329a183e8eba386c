// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/detect.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  mrm_context ctx = {.threads = 1};
  mrm_text text = {"input", {(const char *)data, (const char *)data + size}};
  if (mrm_decode_text(&ctx, &text) == MRM_OK) {
    fuzz_require(mrm_detect_format(&ctx, &text) != NULL);
    const mrm_excerpt name = mrm_quote(mrm_structure_name(&ctx, &text));
    fuzz_require(strlen(name.text) < sizeof name.text);
  }
  mrm_context_close(&ctx);
  return 0;
}
