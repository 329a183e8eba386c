// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/digits.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { precision = 17 };

// digits * 10^(exponent - 16), with 10^16 <= digits < 10^17.
typedef struct {
  uint64_t digits;
  int exponent;
} decimal;

char *mrm_digits_whole(char *text, uint64_t value) {
  int length = 1;
  for (uint64_t bound = 10; length < 20 && value >= bound; bound *= 10) {
    length++;
  }
  char *at = text + length;
  for (; value >= 100; value /= 100) {
    const unsigned pair = (unsigned)(value % 100);
    *--at = (char)('0' + pair % 10);
    *--at = (char)('0' + pair / 10);
  }
  *--at = (char)('0' + value % 10);
  if (value >= 10) {
    *--at = (char)('0' + value / 10);
  }
  return text + length;
}

// Only the digits are taken from the library, not its decimal mark.
static decimal round_by_library(double value) {
  char text[64];
  (void)snprintf(text, sizeof text, "%.*e", precision - 1, value);
  const char *mark = strrchr(text, 'e');
  decimal d = {0, (int)strtol(mark + 1, NULL, 10)};
  for (const char *at = text; at < mark; at++) {
    if (*at >= '0' && *at <= '9') {
      d.digits = 10 * d.digits + (uint64_t)(*at - '0');
    }
  }
  return d;
}

#if defined(__SIZEOF_INT128__)
__extension__ typedef unsigned __int128 wide;

static wide power_of_five(int k) {
  static const uint64_t high[] = {1, 390625, 152587890625, 59604644775390625};
  static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
  return (wide)high[k / 8] * low[k % 8];
}

// With value = m 2^b, value 10^k = m 5^k 2^(b + k), and m 5^k is exact in 128
// bits for k < 32.  The range also keeps b + k negative.
static decimal round_to_decimal(double value) {
  if (!(value >= 1e-14 && value < 1e14)) {
    return round_by_library(value);
  }
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  const uint64_t hidden = (uint64_t)1 << 52;
  const uint64_t m = (bits & (hidden - 1)) | hidden;
  const int b = (int)(bits >> 52) - 1075;

  // The first exponent is right or one too small.
  for (int exponent = (int)floor((b + 52) * 0.30102999566398120);; exponent++) {
    const int k = precision - 1 - exponent;
    const int shift = -(b + k);
    const wide scaled = m * power_of_five(k);
    uint64_t digits = (uint64_t)(scaled >> shift);
    const wide rest = scaled - ((wide)digits << shift);
    const wide half = (wide)1 << (shift - 1);
    digits += rest > half || (rest == half && digits % 2 == 1);
    if (digits < 100000000000000000U) {
      return (decimal){digits, exponent};
    }
  }
}
#else
static decimal round_to_decimal(double value) {
  return round_by_library(value);
}
#endif

char *mrm_digits_real(char *text, double value) {
  if (value < 0) {
    *text++ = '-';
    value = -value;
  }
  if (value < 1e17 && value == (double)(int64_t)value) {
    return mrm_digits_whole(text, (uint64_t)value);
  }
  const decimal d = round_to_decimal(value);
  char digits[mrm_digits_room];
  int count = (int)(mrm_digits_whole(digits, d.digits) - digits);
  while (count > 1 && digits[count - 1] == '0') {
    count--;
  }

  const bool scientific = d.exponent < -4 || d.exponent >= precision;
  const int before = scientific ? 1 : d.exponent + 1;
  if (before <= 0) {
    memcpy(text, "0.000", (size_t)(2 - before)); // NOLINT(bugprone-*)
    text += 2 - before;
  }
  for (int i = 0; i < count; i++) {
    if (i == before && i > 0) {
      *text++ = '.';
    }
    *text++ = digits[i];
  }
  if (scientific) {
    *text++ = 'e';
    *text++ = d.exponent < 0 ? '-' : '+';
    if (abs(d.exponent) < 10) {
      *text++ = '0';
    }
    text = mrm_digits_whole(text, (uint64_t)abs(d.exponent));
  }
  return text;
}
