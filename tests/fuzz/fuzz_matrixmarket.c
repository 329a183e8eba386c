// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/matrix_market.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_run(mrm_parse_matrix_market, 1, data, size);
  return 0;
}
