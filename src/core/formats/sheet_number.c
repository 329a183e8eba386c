// SPDX-License-Identifier: GPL-3.0-or-later

// Most numbers read in only one way.  Those such as 1,234 follow the other
// numbers of the table, or else the habit that goes with its separator.

#include <math.h>

#include "formats/number.h"
#include "formats/sheet_private.h"

// Past this, a cell has too many digits to read in two ways.
enum { longest_doubtful = 24 };

// Finds the first lines whose numbers admit only one decimal mark.
static mrm_status survey(mrm_sheet *sheet) {
  mrm_sheet_rows rows = sheet->body;
  sheet->surveyed = true;
  do {
    MRM_TRY(mrm_sheet_next_row(&rows));
    for (int role = mrm_sheet_rate; role < mrm_sheet_roles; role++) {
      const mrm_span cell = mrm_sheet_cell_at(&rows, sheet->column[role]).text;
      double value = 0;
      const bool point = mrm_cell_number(cell, '.', &value);
      const bool comma = mrm_cell_number(cell, ',', &value);
      int64_t *line = point ? &sheet->point_line : &sheet->comma_line;
      if (point != comma && *line == 0) {
        *line = rows.number;
      }
    }
  } while (rows.cells > 0);
  mrm_free(rows.ctx, rows.cell);
  return MRM_OK;
}

// The cell has one mark, and the decimal reading is the smaller.
static mrm_status choose_decimal_mark(mrm_sheet *sheet, mrm_span cell,
                                      double by_point, double by_comma,
                                      double *value) {
  if (!sheet->surveyed) {
    MRM_TRY(survey(sheet));
  }
  const mrm_sheet_rows *rows = &sheet->rows;
  const bool has_point = fabs(by_point) < fabs(by_comma);
  const bool habitual = has_point == (rows->separator != ';');
  const int64_t pro = has_point ? sheet->point_line : sheet->comma_line;
  const int64_t contra = has_point ? sheet->comma_line : sheet->point_line;
  if (pro > 0 ? contra > 0 : contra == 0 && !habitual) {
    return MRM_BAD_LINE(rows,
                        "the %s in \"%s\" could be a decimal mark or a "
                        "thousands separator, and %s; save the numbers without "
                        "thousands separators, with more or fewer than three "
                        "decimals",
                        has_point ? "point" : "comma", mrm_quote(cell).text,
                        pro > 0 ? "the table has both decimal marks"
                                : "no other number tells which");
  }
  *value = has_point == (contra == 0) ? by_point : by_comma;
  if (contra > 0 && habitual && !sheet->doubted) {
    sheet->doubted = true;
    MRM_NOTE(rows->ctx, sheet->list, rows->text, rows->number,
             "\"%s\" is read as %.15g, since line %lld has a decimal %s",
             mrm_quote(cell).text, *value, (long long)contra,
             has_point ? "comma" : "point");
  }
  if (pro == 0 && contra == 0 && rows->separator != ',' &&
      rows->separator != ';' && !sheet->doubted) {
    sheet->doubted = true;
    MRM_NOTE(rows->ctx, sheet->list, rows->text, rows->number,
             "the point in \"%s\" is read as a decimal mark; if it separates "
             "thousands, save the numbers without it",
             mrm_quote(cell).text);
  }
  return MRM_OK;
}

static bool has_three_decimals(mrm_span cell) {
  if (mrm_length(cell) > longest_doubtful) {
    return false;
  }
  for (const char *p = cell.begin + 1; cell.end - p > 3; p++) {
    if (*p == '.' || *p == ',') {
      return cell.end - p == 4 || !mrm_is_digit(p[4]);
    }
  }
  return false;
}

mrm_status mrm_sheet_number(mrm_sheet *sheet, mrm_span cell, double *value) {
  double by_comma = 0;
  if (mrm_cell_number(cell, '.', value)) {
    if (has_three_decimals(cell) && mrm_cell_number(cell, ',', &by_comma) &&
        by_comma != *value) {
      return choose_decimal_mark(sheet, cell, *value, by_comma, value);
    }
  } else if (!mrm_cell_number(cell, ',', value)) {
    *value = NAN;
  }
  return MRM_OK;
}
