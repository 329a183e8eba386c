// SPDX-License-Identifier: GPL-3.0-or-later

// What the fuzz targets share.  A target is tests/fuzz/fuzz_NAME.c, and its
// first inputs are the files in tests/fuzz/seeds/NAME/.

#ifndef MRM_FUZZ_HARNESS_H
#define MRM_FUZZ_HARNESS_H

#include "formats/explicit.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Aborts unless the condition holds.
void fuzz_require(bool condition);

typedef mrm_status fuzz_parser(mrm_context *ctx, const mrm_text *text,
                               const mrm_request *request, mrm_listing *list);

// Decodes and parses the input under a small memory limit.  A failure must have
// a message.  A listing must keep its promises and give a generator.  `text` is
// an array of `files` texts, at most mrm_parts, which form feeds separate in
// the input.
void fuzz_run(fuzz_parser *parse, int files, const uint8_t *data, size_t size);

#endif
