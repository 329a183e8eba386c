// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/sheet.h"
#include "harness.h"

// The parser decodes the text itself, so it gets the input as it came.
static mrm_span input;

static mrm_status parse(mrm_context *ctx, const mrm_text *text,
                        const mrm_request *request, mrm_listing *list) {
  (void)request;
  mrm_text raw = {.name = text->name, .bytes = input};
  mrm_sheet_form form;
  return mrm_parse_sheet(ctx, &raw, list, &form);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  input = (mrm_span){(const char *)data, (const char *)data + size};
  fuzz_run(parse, 1, data, size);
  return 0;
}
