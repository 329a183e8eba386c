// SPDX-License-Identifier: GPL-3.0-or-later

// Writes a set of files, all or none.
//
// Each goes to a temporary file beside its target, and only mrm_output_commit
// renames them.  The context removes what is left, after Ctrl-C too.  The
// functions that put text keep the first error for mrm_output_end to report.

#ifndef MRM_FORMATS_OUTPUT_H
#define MRM_FORMATS_OUTPUT_H

#include <string.h>

#include "base/context.h"
#include "formats/digits.h"

enum {
  mrm_output_files = 8,
  mrm_output_buffer = 1 << 18,
  mrm_path_room = 4096
};

typedef struct {
  const char *name;           // as the user knows it
  char target[mrm_path_room]; // with symbolic links followed
  bool replaces;
  // Files of ours while they are not empty strings.
  char temporary[mrm_path_room], backup[mrm_path_room];
} mrm_output_file;

typedef struct {
  mrm_context *ctx;
  int count, descriptor, error;
  unsigned serial;
  mrm_output_file file[mrm_output_files];
  size_t used;
  char buffer[mrm_output_buffer + mrm_digits_room];
} mrm_output;

mrm_status mrm_output_new(mrm_context *ctx, mrm_output **out);
mrm_status mrm_output_begin(mrm_output *out, const char *name);
mrm_status mrm_output_end(mrm_output *out);

// If one rename fails, those before it are undone.
mrm_status mrm_output_commit(mrm_output *out);

// Empties the buffer, and polls.
void mrm_output_flush(mrm_output *out);

static inline void mrm_output_reach(mrm_output *out, const char *end) {
  out->used = (size_t)(end - out->buffer);
  if (out->used >= mrm_output_buffer) {
    mrm_output_flush(out);
  }
}

static inline void mrm_emit_char(mrm_output *out, char c) {
  out->buffer[out->used] = c;
  mrm_output_reach(out, out->buffer + out->used + 1);
}

static inline void mrm_emit_text(mrm_output *out, const char *text) {
  for (; *text != '\0'; text++) {
    mrm_emit_char(out, *text);
  }
}

// Numbers come with the character that follows them.
static inline void mrm_emit_whole(mrm_output *out, int64_t value, char after) {
  char *end = mrm_digits_whole(out->buffer + out->used, (uint64_t)value);
  *end = after;
  mrm_output_reach(out, end + 1);
}

static inline void mrm_emit_real(mrm_output *out, double value, char after) {
  char *end = mrm_digits_real(out->buffer + out->used, value);
  *end = after;
  mrm_output_reach(out, end + 1);
}

#endif
