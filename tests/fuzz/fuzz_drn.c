// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/drn.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_run(mrm_parse_drn, 1, data, size);
  return 0;
}
