// SPDX-License-Identifier: GPL-3.0-or-later

// The rows of a table, each a transition or the description of a state.

#include <math.h>

#include "formats/sheet_private.h"

// Commas that split numbers leave rows wider than the header.  So does a comma
// at the end of every row, which does no harm.
typedef struct {
  int64_t first_width;
  bool uneven;
  int64_t suspect_line; // wider than the header, with digits around a comma
  bool innocent;        // some row is wider, without such digits
} widths;

static mrm_span text_of(const mrm_sheet *sheet, int role) {
  return mrm_sheet_cell_at(&sheet->rows, sheet->column[role]).text;
}

static bool is_blank_row(const mrm_sheet_rows *rows) {
  for (int64_t k = 0; k < rows->cells; k++) {
    if (!mrm_is_empty(rows->cell[k].text)) {
      return false;
    }
  }
  return true;
}

// A row that starts with # and has no numbers where they belong.
static bool is_comment(const mrm_sheet *sheet) {
  const mrm_span first = sheet->rows.cell[0].text;
  if (mrm_is_empty(first) || *first.begin != '#') {
    return false;
  }
  for (int role = mrm_sheet_rate; role < mrm_sheet_roles; role++) {
    const mrm_span cell = text_of(sheet, role);
    for (const char *p = cell.begin; p < cell.end; p++) {
      if (mrm_is_digit(*p) && cell.begin != first.begin) {
        return false;
      }
    }
  }
  return true;
}

static bool could_be_split(const mrm_sheet *sheet, int64_t column) {
  const mrm_span left = mrm_sheet_cell_at(&sheet->rows, column).text;
  const mrm_span right = mrm_sheet_cell_at(&sheet->rows, column + 1).text;
  return sheet->rows.separator == ',' && !mrm_is_empty(left) &&
         !mrm_is_empty(right) && right.begin == left.end + 1 &&
         mrm_is_digit(left.end[-1]) && mrm_is_digit(*right.begin) &&
         memchr(left.begin, '.', (size_t)mrm_length(left)) == NULL;
}

static mrm_status refuse_width(const mrm_sheet *sheet, int64_t line) {
  mrm_explain_line(sheet->rows.ctx, sheet->rows.text, line,
                   "the row has more cells than the header has titles; put "
                   "quotes around a cell that holds %s",
                   sheet->rows.separator == ','
                       ? "a comma, such as a decimal comma"
                       : "the separator");
  return MRM_FILE;
}

static mrm_status check_width(const mrm_sheet *sheet, widths *seen) {
  const mrm_sheet_rows *rows = &sheet->rows;
  seen->first_width = seen->first_width == 0 ? rows->cells : seen->first_width;
  seen->uneven |= rows->cells != seen->first_width;
  if (rows->cells <= sheet->titled) {
    return MRM_OK;
  }
  bool suspect = false;
  for (int role = mrm_sheet_rate; role < mrm_sheet_roles; role++) {
    suspect |= could_be_split(sheet, sheet->column[role]);
  }
  for (int64_t k = sheet->titled; k < rows->cells; k++) {
    const mrm_span cell = rows->cell[k].text;
    if (!mrm_is_empty(cell) &&
        (k >= sheet->width || (suspect && mrm_is_digit(*cell.begin)))) {
      return refuse_width(sheet, rows->number);
    }
  }
  if (rows->cells > sheet->width) {
    seen->innocent |= !suspect;
    if (suspect && seen->suspect_line == 0) {
      seen->suspect_line = rows->number;
    }
  }
  return MRM_OK;
}

// 1 or 0 for the words of a check box, and otherwise NaN.
static double truth_of(mrm_span cell) {
  static const char *const words[] = {"false", "true", "no", "yes", "n",
                                      "y",     "-",    "x",  NULL};
  for (int k = 0; words[k] != NULL; k++) {
    if (mrm_is_word(cell, words[k])) {
      return k % 2;
    }
  }
  return NAN;
}

// An empty cell gives NaN.
static mrm_status read_number(mrm_sheet *sheet, int role, double *value) {
  const mrm_span cell = text_of(sheet, role);
  *value = NAN;
  if (mrm_is_empty(cell)) {
    return MRM_OK;
  }
  MRM_TRY(mrm_sheet_number(sheet, cell, value));
  if (isnan(*value) && role == mrm_sheet_initial) {
    *value = truth_of(cell);
  }
  if (isnan(*value)) {
    return MRM_BAD_LINE(&sheet->rows, "\"%s\" in the column %s is not a %s",
                        mrm_quote(cell).text, mrm_sheet_titles[role],
                        *cell.begin == '='
                            ? "number; save the values of formulas"
                            : "finite number");
  }
  if (*value < 0 && (role == mrm_sheet_rate || role == mrm_sheet_initial)) {
    return MRM_BAD_LINE(&sheet->rows, "\"%s\" in the column %s is negative%s",
                        mrm_quote(cell).text, mrm_sheet_titles[role],
                        role == mrm_sheet_rate
                            ? "; leave out the diagonal of a generator"
                            : "");
  }
  return MRM_OK;
}

static mrm_status read_row(mrm_sheet *sheet) {
  const mrm_sheet_rows *rows = &sheet->rows;
  const bool moves = !mrm_is_empty(text_of(sheet, mrm_sheet_to));
  bool used = moves;
  double value[mrm_sheet_roles];
  for (int role = mrm_sheet_rate; role < mrm_sheet_roles; role++) {
    MRM_TRY(read_number(sheet, role, &value[role]));
    used |= !isnan(value[role]);
  }
  if (mrm_is_empty(text_of(sheet, mrm_sheet_from))) {
    return used ? MRM_BAD_LINE(rows, "the column from is empty; each row must "
                                     "name its state")
                : MRM_OK;
  }
  const double rate = value[mrm_sheet_rate];
  const double impulse =
      isnan(value[mrm_sheet_impulse]) ? 0 : value[mrm_sheet_impulse];
  if (moves && isnan(rate)) {
    return MRM_BAD_LINE(rows, "the transition has no rate");
  }
  if (!moves && (rate > 0 || impulse != 0)) {
    return MRM_BAD_LINE(rows, "the row has %s, but the column to is empty",
                        rate > 0 ? "a rate" : "an impulse");
  }

  int64_t from = 0;
  int64_t to = 0;
  MRM_TRY(mrm_sheet_state_of(sheet, rows->cell[sheet->column[mrm_sheet_from]],
                             &from));
  for (int role = mrm_sheet_reward; role <= mrm_sheet_initial; role++) {
    if (!isnan(value[role])) {
      MRM_TRY(mrm_sheet_learn(sheet, role, from,
                              (mrm_sheet_fact){value[role], rows->number}));
    }
  }
  sheet->state[from].used |= used;
  if (!moves) {
    sheet->state[from].described = true;
    sheet->state[from].alone |= rows->cells == 1;
    return MRM_OK;
  }
  MRM_TRY(
      mrm_sheet_state_of(sheet, rows->cell[sheet->column[mrm_sheet_to]], &to));
  sheet->state[to].used = true;
  return mrm_add_jump(rows->ctx, sheet->list, from, to, rate, impulse);
}

static mrm_status read_rows(mrm_sheet *sheet) {
  mrm_sheet_rows *rows = &sheet->rows;
  widths seen = {0};
  const int64_t size = mrm_length(rows->rest);
  do {
    MRM_TRY(mrm_sheet_next_row(rows));
    if (!is_blank_row(rows) && !is_comment(sheet)) {
      MRM_TRY(check_width(sheet, &seen));
      MRM_TRY(read_row(sheet));
      rows->ctx->fraction = 1 - (double)mrm_length(rows->rest) / (double)size;
    }
  } while (rows->cells > 0);
  return seen.suspect_line > 0 && (seen.uneven || !seen.innocent)
             ? refuse_width(sheet, seen.suspect_line)
             : MRM_OK;
}

mrm_status mrm_parse_sheet(mrm_context *ctx, mrm_text *text, mrm_listing *list,
                           mrm_sheet_form *form) {
  MRM_TRY(mrm_sheet_decode(ctx, text, list, &form->encoding));
  mrm_sheet sheet = {.rows = {.ctx = ctx, .text = text}, .list = list};
  MRM_TRY(mrm_sheet_header(&sheet));
  form->separator = sheet.rows.separator;
  form->has_reward = sheet.column[mrm_sheet_reward] >= 0 ||
                     sheet.column[mrm_sheet_impulse] >= 0;
  sheet.body = sheet.rows;
  sheet.body.cell = NULL;
  sheet.body.capacity = 0;
  MRM_TRY(read_rows(&sheet));
  if (sheet.names.count == 0) {
    return MRM_BAD_LINE(&sheet.body, "no rows follow the header");
  }
  return mrm_sheet_finish(&sheet);
}
