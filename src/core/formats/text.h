// SPDX-License-Identifier: GPL-3.0-or-later

// The bytes of a model file, its lines and its words.  A parser takes an
// mrm_text, which need not end in a null byte, and so runs on any buffer.

#ifndef MRM_FORMATS_TEXT_H
#define MRM_FORMATS_TEXT_H

#include <string.h>

#include "base/context.h"

typedef struct {
  const char *begin, *end;
} mrm_span;

typedef struct {
  const char *name; // for messages
  mrm_span bytes;
} mrm_text;

// Reads a regular file, gzipped or not, or only its first `most` bytes.  The
// context owns text->bytes.begin.
mrm_status mrm_load_text(mrm_context *ctx, const char *path, int64_t most,
                         mrm_text *text);

// Drops a byte-order mark, and turns UTF-16, with or without one, into UTF-8.
// Other bytes stay as they are.  The old buffer is not freed.
mrm_status mrm_decode_text(mrm_context *ctx, mrm_text *text);

typedef struct {
  mrm_context *ctx;
  const mrm_text *text;
  const char *next; // where the next line begins
  mrm_span line;    // without its LF, CRLF or CR
  int64_t number;   // of that line, from 1
} mrm_lines;

static inline mrm_lines mrm_lines_of(mrm_context *ctx, const mrm_text *text) {
  const char *begin = text->bytes.begin;
  return (mrm_lines){ctx, text, begin, {begin, begin}, 0};
}

// Moves to the next line, if there is one, and reports the work.
bool mrm_next_line(mrm_lines *in);

// The same, but trims the line, and passes over those that are blank or start
// with `comment`, which may be NULL.
bool mrm_next_content(mrm_lines *in, const char *comment);

// Sets the message to "FILE, line N: cause", or "FILE: cause" for line 0.
__attribute__((format(printf, 4, 5))) void
mrm_explain_line(mrm_context *ctx, const mrm_text *text, int64_t line,
                 const char *format, ...);

#define MRM_FAIL_AT(in, status, ...)                                           \
  (mrm_explain_line((in)->ctx, (in)->text, (in)->number, __VA_ARGS__),         \
   (mrm_status)(status))
#define MRM_BAD_LINE(in, ...) MRM_FAIL_AT(in, MRM_FILE, __VA_ARGS__)
#define MRM_BAD_FILE(ctx, text, ...)                                           \
  (mrm_explain_line(ctx, text, 0, __VA_ARGS__), MRM_FILE)

// A piece of a file made fit for a message: short, and valid printable UTF-8.
typedef struct {
  char text[64];
} mrm_excerpt;
mrm_excerpt mrm_quote(mrm_span span);

static inline int64_t mrm_length(mrm_span s) { return s.end - s.begin; }
static inline bool mrm_is_empty(mrm_span s) { return s.begin == s.end; }
static inline bool mrm_is_blank(char c) { return c == ' ' || c == '\t'; }
static inline bool mrm_is_digit(char c) { return c >= '0' && c <= '9'; }

static inline mrm_span mrm_span_of(const char *string) {
  return (mrm_span){string, string + strlen(string)};
}

static inline mrm_span mrm_trim(mrm_span s) {
  while (s.begin < s.end && mrm_is_blank(*s.begin)) {
    s.begin++;
  }
  while (s.begin < s.end && mrm_is_blank(s.end[-1])) {
    s.end--;
  }
  return s;
}

// Takes the next word off *rest.  It is empty if there is none.
static inline mrm_span mrm_take_word(mrm_span *rest) {
  const char *p = rest->begin;
  while (p < rest->end && mrm_is_blank(*p)) {
    p++;
  }
  const char *begin = p;
  while (p < rest->end && !mrm_is_blank(*p)) {
    p++;
  }
  rest->begin = p;
  return (mrm_span){begin, p};
}

// Takes *rest up to and including the separator, and trims what stood before
// it into *field.  Without a separator it takes everything and returns false.
bool mrm_take_field(mrm_span *rest, char separator, mrm_span *field);

// Takes blanks and then `prefix` off *rest, if it starts so.  This and
// mrm_is_word ignore the case of ASCII letters.
bool mrm_take_prefix(mrm_span *rest, const char *prefix);
bool mrm_is_word(mrm_span span, const char *word);

bool mrm_same_span(mrm_span a, mrm_span b);

#endif
