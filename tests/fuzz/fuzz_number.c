// SPDX-License-Identifier: GPL-3.0-or-later

// The number parser against strtod, which here runs in the C locale.

#include <math.h>
#include <stdlib.h>

#include "formats/number.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const mrm_span word = {(const char *)data, (const char *)data + size};
  char copy[2048] = {0};
  if (size >= sizeof copy) {
    return 0;
  }
  memcpy(copy, data, size);
  char *end = NULL;
  const double expected = strtod(copy, &end);
  double value = 0;
  if (mrm_parse_decimal(word, '.', &value)) {
    fuzz_require(end == copy + size && value == expected);
  } else if (end == copy + size && strspn(copy, "0123456789+-.eE") == size) {
    fuzz_require(expected == 0 || isinf(expected));
  }
  int64_t whole = 0;
  if (mrm_parse_whole(word, &whole)) {
    fuzz_require((double)whole == fmin(expected, 0x1p62));
  }
  fuzz_require(!mrm_parse_quotient(word, &value) || isfinite(value));
  return 0;
}
