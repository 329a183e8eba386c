// SPDX-License-Identifier: GPL-3.0-or-later

// Rows and cells as in RFC 4180, with any line end and with padding.

#include "formats/sheet_private.h"

static bool ends_cell(char c, char separator) {
  return c == separator || c == '\n' || c == '\r';
}

static const char *skip_padding(const char *p, const char *end,
                                char separator) {
  while (p < end && mrm_is_blank(*p) && *p != separator) {
    p++;
  }
  return p;
}

// *at is on an opening quote, and moves to the end of the cell.  It stays if
// the quotes only stand around a word, as in `"hot" spare`.
static mrm_status take_quoted(mrm_sheet_rows *rows, const char **at,
                              mrm_sheet_cell *cell) {
  const char *end = rows->rest.end;
  const char *first = *at + 1;
  const char *p = first;
  bool doubled = false;
  bool divided = false;
  for (; p < end && (*p != '"' || (p + 1 < end && p[1] == '"')); p++) {
    divided |= ends_cell(*p, rows->separator);
    rows->lines_done += *p == '\r' || (*p == '\n' && p[-1] != '\r');
    doubled |= *p == '"';
    p += *p == '"';
  }
  if (p == end) {
    return MRM_BAD_LINE(rows, "a quote opens a cell and is never closed");
  }
  const char *after = skip_padding(p + 1, end, rows->separator);
  if (after < end && !ends_cell(*after, rows->separator)) {
    return divided ? MRM_BAD_LINE(rows, "text follows the quote that closes a "
                                        "cell; write a quote within a cell "
                                        "twice")
                   : MRM_OK;
  }
  const mrm_span text = {first, p};
  *cell =
      (mrm_sheet_cell){*first == '\'' ? text : mrm_cell_trim(text), doubled};
  *at = after;
  return MRM_OK;
}

mrm_status mrm_sheet_next_row(mrm_sheet_rows *rows) {
  const char separator = rows->separator;
  const char *p = rows->rest.begin;
  const char *end = rows->rest.end;
  rows->cells = 0;
  rows->number = rows->lines_done + 1;
  for (bool more = p < end; more; p += p < end) {
    MRM_GROW(rows->ctx, rows->cell, rows->capacity, rows->cells + 1);
    mrm_sheet_cell *cell = &rows->cell[rows->cells++];
    const char *first = p = skip_padding(p, end, separator);
    if (p < end && *p == '"') {
      MRM_TRY(take_quoted(rows, &p, cell));
    }
    if (p == first) {
      while (p < end && !ends_cell(*p, separator)) {
        p++;
      }
      *cell = (mrm_sheet_cell){mrm_cell_trim((mrm_span){first, p}), false};
    }
    more = p < end && *p == separator;
    p += end - p >= 2 && p[0] == '\r' && p[1] == '\n';
  }
  mrm_work(rows->ctx, 16 + p - rows->rest.begin);
  rows->rest.begin = p;
  rows->lines_done++;
  return MRM_OK;
}
