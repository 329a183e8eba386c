// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/text.h"

#include <stdarg.h>
#include <stdio.h>

bool mrm_next_line(mrm_lines *in) {
  const mrm_span all = in->text->bytes;
  const char *p = in->next;
  if (p == all.end) {
    return false;
  }
  in->line.begin = p;
  while (p < all.end && *p != '\n' && *p != '\r') {
    p++;
  }
  in->line.end = p;
  if (p < all.end) {
    p += *p == '\r' && p + 1 < all.end && p[1] == '\n' ? 2 : 1;
  }
  in->next = p;
  in->number++;
  in->ctx->fraction = (double)(p - all.begin) / (double)mrm_length(all);
  mrm_work(in->ctx, 8 + mrm_length(in->line));
  return true;
}

bool mrm_next_content(mrm_lines *in, const char *comment) {
  while (mrm_next_line(in)) {
    in->line = mrm_trim(in->line);
    mrm_span rest = in->line;
    if (!mrm_is_empty(rest) && (comment == NULL || *rest.begin != *comment ||
                                !mrm_take_prefix(&rest, comment))) {
      return true;
    }
  }
  return false;
}

static bool continues_character(char c) {
  return ((unsigned char)c & 0xC0) == 0x80;
}

void mrm_explain_line(mrm_context *ctx, const mrm_text *text, int64_t line,
                      const char *format, ...) {
  char cause[sizeof ctx->message];
  va_list arguments;
  va_start(arguments, format);
  // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized)
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);

  // A long path loses its beginning, so that the cause always fits.
  const size_t longest = 160;
  const size_t length = strlen(text->name);
  const char *dots = length > longest ? "..." : "";
  const char *name = text->name + (length > longest ? length - longest : 0);
  while (continues_character(*name)) {
    name++;
  }
  if (line > 0) {
    mrm_explain(ctx, "%s%s, line %lld: %s", dots, name, (long long)line, cause);
  } else {
    mrm_explain(ctx, "%s%s: %s", dots, name, cause);
  }
}

// The length of the printable UTF-8 character that starts s, or 0.
static int64_t printable_length(mrm_span s) {
  const unsigned char lead = (unsigned char)*s.begin;
  if (lead < 0x80) {
    return lead >= ' ' && lead != 0x7F;
  }
  const int64_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || length > mrm_length(s)) {
    return 0;
  }
  uint32_t code = lead & (0x7FU >> length);
  for (int64_t k = 1; k < length; k++) {
    if (!continues_character(s.begin[k])) {
      return 0;
    }
    code = code << 6 | ((unsigned char)s.begin[k] & 0x3FU);
  }
  static const uint32_t least[] = {0, 0, 0xA0, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code >= least[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

mrm_excerpt mrm_quote(mrm_span span) {
  mrm_excerpt excerpt = {{0}};
  char *out = excerpt.text;
  while (!mrm_is_empty(span) && out < excerpt.text + 48) {
    const int64_t length = printable_length(span);
    if (length > 0) {
      memcpy(out, span.begin, (size_t)length);
    } else {
      *out = *span.begin == '\t' ? ' ' : '?';
    }
    out += mrm_max(length, 1);
    span.begin += mrm_max(length, 1);
  }
  if (!mrm_is_empty(span)) {
    memcpy(out, "...", 4);
  }
  return excerpt;
}

bool mrm_take_field(mrm_span *rest, char separator, mrm_span *field) {
  const char *p = rest->begin;
  while (p < rest->end && *p != separator) {
    p++;
  }
  *field = mrm_trim((mrm_span){rest->begin, p});
  const bool found = p < rest->end;
  rest->begin = found ? p + 1 : p;
  return found;
}

static int lower(char c) { return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c; }

bool mrm_take_prefix(mrm_span *rest, const char *prefix) {
  const char *p = rest->begin;
  while (p < rest->end && mrm_is_blank(*p)) {
    p++;
  }
  for (; *prefix != '\0'; prefix++, p++) {
    if (p == rest->end || lower(*p) != lower(*prefix)) {
      return false;
    }
  }
  rest->begin = p;
  return true;
}

bool mrm_is_word(mrm_span span, const char *word) {
  return mrm_take_prefix(&span, word) && mrm_is_empty(span);
}

bool mrm_same_span(mrm_span a, mrm_span b) {
  return mrm_length(a) == mrm_length(b) &&
         (mrm_is_empty(a) ||
          memcmp(a.begin, b.begin, (size_t)mrm_length(a)) == 0);
}
