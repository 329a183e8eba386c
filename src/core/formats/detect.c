// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/detect.h"

#include "formats/number.h"

static bool starts(mrm_span line, const char *prefix) {
  return mrm_take_prefix(&line, prefix);
}

static bool is_one_of(mrm_span word, const char *const words[]) {
  while (*words != NULL && !mrm_is_word(word, *words)) {
    words++;
  }
  return *words != NULL;
}

static bool names_columns(mrm_span line) {
  static const char *const wanted[] = {"from", "to", "rate"};
  unsigned found = 0;
  const char *begin = line.begin;
  for (const char *p = begin;; p++) {
    if (p == line.end || (*p != '\0' && strchr(",;\t|\"", *p) != NULL)) {
      for (unsigned k = 0; k < 3; k++) {
        found |=
            (unsigned)mrm_is_word(mrm_trim((mrm_span){begin, p}), wanted[k])
            << k;
      }
      if (p == line.end) {
        return found == 7;
      }
      begin = p + 1;
    }
  }
}

static bool is_table(mrm_lines in) {
  while (mrm_next_content(&in, "#")) {
    if (!starts(in.line, "%") && !starts(in.line, "//") &&
        names_columns(in.line)) {
      return true;
    }
  }
  return false;
}

static bool is_source(mrm_lines in) {
  while (mrm_next_content(&in, "//")) {
    mrm_span rest = in.line;
    if (mrm_is_word(mrm_take_word(&rest), "module") &&
        !mrm_is_empty(mrm_take_word(&rest))) {
      return true;
    }
    if (mrm_is_word(in.line, "endmodule") ||
        (starts(in.line, "const ") && in.line.end[-1] == ';')) {
      return true;
    }
  }
  return false;
}

// PRISM's export for Matlab assigns `sparse(...)` in its first statement.
static bool is_matlab(mrm_span line) {
  mrm_span name;
  return mrm_take_field(&line, '=', &name) && starts(line, "sparse(");
}

// xz, bzip2, Zstandard, and zip, which is also what a workbook is.
static bool is_packed(mrm_span bytes) {
  return starts(bytes, "\xFD\x37zXZ") || starts(bytes, "BZh91AY") ||
         starts(bytes, "\x28\xB5\x2F\xFD") || starts(bytes, "PK\x03\x04");
}

static const char *format_of_first_line(mrm_span line) {
  static const char *const types[] = {"ctmc", "dtmc",  "mdp",
                                      "ma",   "pomdp", NULL};
  if (starts(line, "@type") || starts(line, "@value_type")) {
    return "drn";
  }
  if (is_one_of(line, types)) {
    return "storm";
  }
  if (is_matlab(line)) {
    return "matlab";
  }
  const mrm_span first = mrm_take_word(&line);
  int64_t count = 0;
  if (!mrm_parse_whole(mrm_take_word(&line), &count)) {
    return "unknown";
  }
  return mrm_is_word(first, "STATES")     ? "mrmc"
         : mrm_parse_whole(first, &count) ? "prism"
                                          : "unknown";
}

const char *mrm_detect_format(mrm_context *ctx, const mrm_text *text) {
  mrm_lines in = mrm_lines_of(ctx, text);
  if (is_packed(text->bytes)) {
    return "packed";
  }
  if (is_table(in)) {
    return "table";
  }
  if (is_source(in)) {
    return "source";
  }
  const char *otherwise = "empty";
  while (mrm_next_content(&in, "//")) {
    mrm_span rest = in.line;
    if (starts(rest, "%%MatrixMarket")) {
      return "matrixmarket";
    }
    if (mrm_take_prefix(&rest, "#")) {
      if (starts(rest, "Transitions (")) {
        return "prism";
      }
    } else if (!starts(rest, "%")) {
      return format_of_first_line(rest);
    }
    otherwise = "unknown";
  }
  return otherwise;
}

bool mrm_is_structure_header(mrm_span line, mrm_span *name) {
  if (!mrm_take_prefix(&line, "#") ||
      !mrm_take_prefix(&line, "Reward structure")) {
    return false;
  }
  (void)mrm_take_field(&line, '"', name);
  (void)mrm_take_field(&line, '"', name);
  return true;
}

mrm_span mrm_structure_name(mrm_context *ctx, const mrm_text *text) {
  mrm_lines in = mrm_lines_of(ctx, text);
  mrm_span name = mrm_span_of("");
  while (mrm_next_content(&in, NULL) && *in.line.begin == '#') {
    if (mrm_is_structure_header(in.line, &name)) {
      break;
    }
  }
  return name;
}
