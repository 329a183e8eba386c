// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

// 5^27 is the last power that fits in 63 bits, and 10^19 in 64.
enum { most_fives = 27, most_digits = 19 };

static uint64_t power_of_five(int64_t exponent) {
  static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625};
  static const uint64_t high[] = {1, 78125, 6103515625, 476837158203125};
  return low[exponent % 7] * high[exponent / 7];
}

// w 10^e with one rounding, for w > 0, if integer arithmetic can give it.
static bool scale_exactly(uint64_t w, int64_t e, double *value) {
  if (e < -most_fives || e > most_fives) {
    return false;
  }
  const int64_t size = e < 0 ? -e : e;
  const uint64_t five = power_of_five(size);
  if (FLT_EVAL_METHOD == 0 && w >> 53 == 0 && size <= 22) {
    // Both operands are exact (Clinger 1990).
    const double ten = (double)five * (double)((int64_t)1 << size);
    *value = e < 0 ? (double)w / ten : (double)w * ten;
    return true;
  }
#if defined(__SIZEOF_INT128__)
  if (e >= 0) {
    *value = ldexp((double)((__uint128_t)w * five), (int)e);
    return true;
  }
  // The quotient has 63 or 64 bits, so its last can stand for the remainder.
  const int up = __builtin_clzll(w);
  const int down = __builtin_clzll(five);
  const __uint128_t top = (__uint128_t)(w << up) << 63;
  const uint64_t bottom = five << down;
  const uint64_t quotient = (uint64_t)(top / bottom);
  const bool inexact = (__uint128_t)quotient * bottom != top;
  *value = ldexp((double)(quotient | inexact), (int)e + down - up - 63);
  return true;
#else
  return false;
#endif
}

// The digits, read as a whole number, times 10^e.  strtod sees no decimal mark,
// which is all that a locale changes.  A midpoint of two doubles has at most
// 768 digits, so one digit can stand for all that follow those.
static double scale_by_library(mrm_span digits, int64_t e) {
  enum { kept = 780 };
  char buffer[kept + 32];
  size_t length = 0;
  bool inexact = false;
  for (const char *p = digits.begin; p < digits.end; p++) {
    if (!mrm_is_digit(*p) || (length == 0 && *p == '0')) {
      continue;
    }
    if (length < kept) {
      buffer[length++] = *p;
    } else {
      inexact |= *p != '0';
      e++;
    }
  }
  if (inexact) {
    buffer[length++] = '1';
    e--;
  }
  (void)snprintf(buffer + length, sizeof buffer - length, "e%lld",
                 (long long)e);
  return strtod(buffer, NULL);
}

static bool take_sign(mrm_span *s) {
  const bool has_sign =
      !mrm_is_empty(*s) && (*s->begin == '-' || *s->begin == '+');
  return has_sign && *s->begin++ == '-';
}

static bool parse_exponent(mrm_span s, int64_t *exponent) {
  if (*s.begin != 'e' && *s.begin != 'E') {
    return false;
  }
  s.begin++;
  const bool negative = take_sign(&s);
  int64_t size = 0;
  for (const char *p = s.begin; p < s.end; p++) {
    if (!mrm_is_digit(*p)) {
      return false;
    }
    size = mrm_min(10 * size + (*p - '0'), (int64_t)1 << 56);
  }
  *exponent = negative ? -size : size;
  return !mrm_is_empty(s);
}

// Appends digits to *w, which wraps around after most_digits of them.
static const char *take_digits(const char *p, const char *end, uint64_t *w,
                               int64_t *significant) {
  while (*significant == 0 && p < end && *p == '0') {
    p++;
  }
  const char *first = p;
  uint64_t sum = *w;
  for (; p < end && mrm_is_digit(*p); p++) {
    sum = 10 * sum + (uint64_t)(*p - '0');
  }
  *w = sum;
  *significant += p - first;
  return p;
}

bool mrm_parse_decimal(mrm_span word, char point, double *value) {
  const bool negative = take_sign(&word);
  uint64_t w = 0;
  int64_t significant = 0;
  const char *p = take_digits(word.begin, word.end, &w, &significant);
  const int64_t before = p - word.begin;
  int64_t after = 0;
  if (p < word.end && *p == point) {
    const char *fraction = p + 1;
    p = take_digits(fraction, word.end, &w, &significant);
    after = p - fraction;
  }
  int64_t e = 0;
  if (before + after == 0 ||
      (p < word.end && !parse_exponent((mrm_span){p, word.end}, &e))) {
    return false;
  }
  double size = 0;
  if (significant > 0 &&
      (significant > most_digits || !scale_exactly(w, e - after, &size))) {
    size = scale_by_library((mrm_span){word.begin, p}, e - after);
    if (size == 0 || isinf(size)) {
      return false;
    }
  }
  *value = negative ? -size : size;
  return true;
}

bool mrm_parse_quotient(mrm_span word, double *value) {
  if (mrm_parse_decimal(word, '.', value)) {
    return true;
  }
  mrm_span first;
  double top = 0;
  double bottom = 0;
  if (!mrm_take_field(&word, '/', &first) ||
      !mrm_parse_decimal(first, '.', &top) ||
      !mrm_parse_decimal(word, '.', &bottom) || bottom == 0) {
    return false;
  }
  *value = top / bottom;
  return isfinite(*value) && (*value != 0 || top == 0);
}

bool mrm_parse_whole(mrm_span word, int64_t *value) {
  uint64_t w = 0;
  int64_t significant = 0;
  if (take_digits(word.begin, word.end, &w, &significant) == word.end &&
      significant < most_digits) {
    *value = (int64_t)w;
    return !mrm_is_empty(word);
  }
  double x = 0;
  if (!mrm_parse_decimal(word, '.', &x) || x < 0 || x != floor(x)) {
    return false;
  }
  *value = (int64_t)mrm_lesser(x, 0x1p62);
  return true;
}
