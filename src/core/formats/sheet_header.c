// SPDX-License-Identifier: GPL-3.0-or-later

// The header is the first line that some separator splits into cells with the
// titles from, to and rate.  What stands above it is passed over.

#include "formats/sheet_private.h"

enum { most_lines_above = 1000, longest_header = 1 << 16 };

const char *const mrm_sheet_titles[mrm_sheet_roles] = {
    "from", "to", "rate", "impulse", "reward", "initial"};

// Words in a title that suggest the optional columns.
static const char *const hints[mrm_sheet_roles][5] = {
    [mrm_sheet_impulse] = {"impul", "inpul", "lump"},
    [mrm_sheet_reward] = {"rew", "ward"},
    [mrm_sheet_initial] = {"init", "inti", "start"}};

// A title may be a plural, follow a #, and have a unit in brackets, unless that
// is percent.
static int role_of(mrm_span title) {
  (void)mrm_take_prefix(&title, "#");
  if (!mrm_is_empty(title) && (title.end[-1] == ')' || title.end[-1] == ']') &&
      memchr(title.begin, '%', (size_t)mrm_length(title)) == NULL) {
    mrm_span rest = title;
    (void)mrm_take_field(&rest, title.end[-1] == ')' ? '(' : '[', &title);
  }
  title = mrm_cell_trim(title);
  for (int role = 0; role < mrm_sheet_roles; role++) {
    mrm_span rest = title;
    if (mrm_take_prefix(&rest, mrm_sheet_titles[role]) &&
        (mrm_is_empty(rest) ||
         (role >= mrm_sheet_rate && mrm_is_word(rest, "s")))) {
      return role;
    }
  }
  return -1;
}

static bool suggests(mrm_span title, int role) {
  for (; !mrm_is_empty(title); title.begin++) {
    for (const char *const *hint = hints[role]; *hint != NULL; hint++) {
      mrm_span rest = title;
      if (!mrm_is_blank(*rest.begin) && mrm_take_prefix(&rest, *hint)) {
        return true;
      }
    }
  }
  return false;
}

// The roles in the current row, a bit for each.
static unsigned roles_in(const mrm_sheet_rows *rows) {
  unsigned found = 0;
  for (int64_t k = 0; k < rows->cells; k++) {
    const int role = role_of(rows->cell[k].text);
    found |= role < 0 ? 0 : 1U << role;
  }
  return found;
}

static mrm_status take_columns(mrm_sheet *sheet) {
  const mrm_sheet_rows *rows = &sheet->rows;
  sheet->width = rows->cells;
  memset(sheet->column, -1, sizeof sheet->column);
  for (int64_t k = 0; k < rows->cells; k++) {
    const int role = role_of(rows->cell[k].text);
    if (role >= 0 && sheet->column[role] >= 0) {
      return MRM_BAD_LINE(rows, "columns %lld and %lld are both \"%s\"",
                          (long long)sheet->column[role] + 1, (long long)k + 1,
                          mrm_sheet_titles[role]);
    }
    if (role >= 0) {
      sheet->column[role] = k;
    }
    sheet->titled = mrm_is_empty(rows->cell[k].text) ? sheet->titled : k + 1;
  }
  for (int role = mrm_sheet_impulse; role < mrm_sheet_roles; role++) {
    for (int64_t k = 0; sheet->column[role] < 0 && k < rows->cells; k++) {
      const mrm_span title = rows->cell[k].text;
      if (role_of(title) < 0 && suggests(title, role)) {
        MRM_NOTE(rows->ctx, sheet->list, rows->text, rows->number,
                 "the column \"%s\" is ignored; to use it, call it \"%s\"",
                 mrm_quote(title).text, mrm_sheet_titles[role]);
      }
    }
  }
  return MRM_OK;
}

// Excel's `sep=;`, which it may itself have saved again in quotes.
static char declared_separator(mrm_span line) {
  (void)mrm_take_prefix(&line, "\"");
  if (!mrm_take_prefix(&line, "sep=") || mrm_is_empty(line)) {
    return '\0';
  }
  const unsigned char c = (unsigned char)*line.begin;
  return (char)(c < 127 && c != '"' ? c : '\0');
}

mrm_status mrm_sheet_header(mrm_sheet *sheet) {
  mrm_sheet_rows *rows = &sheet->rows;
  const char *end = rows->text->bytes.end;
  mrm_lines in = mrm_lines_of(rows->ctx, rows->text);
  char separators[] = ",;\t|?";
  size_t choices = 4;
  mrm_lines nearest = in;
  unsigned most = 0;
  for (int tried = 0; tried < most_lines_above && mrm_next_line(&in);
       tried += !mrm_is_empty(in.line)) {
    for (size_t k = 0; k < choices && !mrm_is_empty(in.line); k++) {
      const char *begin = in.line.begin;
      rows->rest =
          (mrm_span){begin, begin + mrm_min(end - begin, longest_header)};
      rows->lines_done = in.number - 1;
      rows->separator = separators[k];
      const mrm_status status = mrm_sheet_next_row(rows);
      if (status == MRM_LIMIT) {
        return status;
      }
      const unsigned found = status == MRM_OK ? roles_in(rows) & 7 : 0;
      if (found == 7 &&
          (rows->rest.begin < rows->rest.end || rows->rest.end == end)) {
        rows->rest.end = end;
        return take_columns(sheet);
      }
      if (found != 7 && __builtin_popcount(found) > __builtin_popcount(most)) {
        most = found;
        nearest = in;
      }
    }
    if (declared_separator(in.line) != '\0') {
      separators[4] = declared_separator(in.line);
      choices = 5;
    }
  }
  if (most != 0) {
    return MRM_BAD_LINE(&nearest,
                        "the header has no column \"%s\"; a table needs from, "
                        "to and rate",
                        mrm_sheet_titles[__builtin_ctz(~most)]);
  }
  nearest.number = 1;
  return MRM_BAD_LINE(&nearest,
                      "there is no header with the columns from, to and rate, "
                      "between commas, semicolons or tabs");
}
