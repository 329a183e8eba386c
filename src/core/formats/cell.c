// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/cell.h"

#include "formats/number.h"

// No-break, thin, narrow, zero-width and ideographic spaces, and a stray
// byte-order mark.
static const char *const wide_spaces[] = {
    "\u00A0", "\u2009", "\u202F", "\u200B", "\u3000", "\uFEFF", NULL};
static const char *const currencies[] = {"$", "\u20AC", "\u00A3", "\u00A5",
                                         NULL};
static const char *const minus_signs[] = {"-", "\u2212", "\u2013", NULL};
static const char *const percent_sign[] = {"%", NULL};

static bool take_first(mrm_span *s, const char *const choices[]) {
  for (; *choices != NULL; choices++) {
    const size_t length = strlen(*choices);
    if (mrm_length(*s) >= (int64_t)length &&
        memcmp(s->begin, *choices, length) == 0) {
      s->begin += length;
      return true;
    }
  }
  return false;
}

static bool take_last(mrm_span *s, const char *const choices[]) {
  for (; *choices != NULL; choices++) {
    const size_t length = strlen(*choices);
    if (mrm_length(*s) >= (int64_t)length &&
        memcmp(s->end - length, *choices, length) == 0) {
      s->end -= length;
      return true;
    }
  }
  return false;
}

mrm_span mrm_cell_trim(mrm_span cell) {
  while (!mrm_is_empty(cell)) {
    const unsigned char first = (unsigned char)*cell.begin;
    const unsigned char last = (unsigned char)cell.end[-1];
    if (first <= ' ') {
      cell.begin++;
    } else if (last <= ' ') {
      cell.end--;
    } else if ((first | last) < 128 || !(take_first(&cell, wide_spaces) ||
                                         take_last(&cell, wide_spaces))) {
      break;
    }
  }
  return cell;
}

// Takes off what surrounds the digits.
static mrm_span undress(mrm_span s, bool *negative, bool *percent) {
  *negative = mrm_length(s) > 2 && *s.begin == '(' && s.end[-1] == ')';
  if (*negative) {
    s = mrm_cell_trim((mrm_span){s.begin + 1, s.end - 1});
  }
  *negative = *negative || take_first(&s, minus_signs);
  *percent = take_last(&s, percent_sign);
  if (!*percent && (take_first(&s, currencies) || take_last(&s, currencies))) {
    s = mrm_cell_trim(s);
    *negative = *negative || take_first(&s, minus_signs);
  }
  if (!*negative && !mrm_is_empty(s) && *s.begin == '+') {
    s.begin++;
  }
  return mrm_cell_trim(s);
}

static int64_t copy_digits(mrm_span *s, char **out) {
  const char *first = s->begin;
  while (!mrm_is_empty(*s) && mrm_is_digit(*s->begin)) {
    *(*out)++ = *s->begin++;
  }
  return s->begin - first;
}

bool mrm_cell_number(mrm_span cell, char point, double *value) {
  if (mrm_parse_decimal(cell, point, value)) {
    return true;
  }
  bool negative = false;
  bool percent = false;
  mrm_span s = undress(cell, &negative, &percent);
  char plain[128];
  if (mrm_is_empty(s) || mrm_length(s) > (int64_t)sizeof plain - 4 ||
      !(mrm_is_digit(*s.begin) || *s.begin == point)) {
    return false;
  }

  const char *const marks[] = {point == '.' ? "," : ".", " ", "'", "\u2019",
                               NULL};
  char *out = plain;
  const int64_t lead = copy_digits(&s, &out);
  bool grouped = false;
  while (take_first(&s, marks) || take_first(&s, wide_spaces)) {
    if (lead < 1 || lead > 3 || plain[0] == '0' || copy_digits(&s, &out) != 3) {
      return false;
    }
    grouped = true;
  }
  for (; !mrm_is_empty(s); s.begin++) {
    if (grouped && (*s.begin == 'e' || *s.begin == 'E')) {
      return false;
    }
    *out++ = *s.begin;
  }
  // An exponent, unlike a division, rounds only once.
  for (const char *p = percent ? "e-2" : ""; *p != '\0'; p++) {
    *out++ = *p;
  }
  if (!mrm_parse_decimal((mrm_span){plain, out}, point, value)) {
    return false;
  }
  *value = negative ? -*value : *value;
  return true;
}

bool mrm_cell_needs_mark(mrm_span name) {
  double value = 0;
  return mrm_is_empty(name) || strchr("=+-@'#", *name.begin) != NULL ||
         mrm_length(mrm_cell_trim(name)) != mrm_length(name) ||
         mrm_cell_number(name, '.', &value) ||
         mrm_cell_number(name, ',', &value);
}
