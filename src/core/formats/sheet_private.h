// SPDX-License-Identifier: GPL-3.0-or-later

// What the parts of the table reader share.

#ifndef MRM_FORMATS_SHEET_PRIVATE_H
#define MRM_FORMATS_SHEET_PRIVATE_H

#include "formats/cell.h"
#include "formats/sheet.h"

// The columns that count.  The first three must be there, and the last four
// hold numbers.
enum {
  mrm_sheet_from,
  mrm_sheet_to,
  mrm_sheet_rate,
  mrm_sheet_impulse,
  mrm_sheet_reward,
  mrm_sheet_initial,
  mrm_sheet_roles
};
extern const char *const mrm_sheet_titles[mrm_sheet_roles];

typedef struct {
  mrm_span text; // trimmed, unless it is quoted and starts with an apostrophe
  bool doubled;  // it is quoted, and each quote within stands twice
} mrm_sheet_cell;

// A cursor over the rows.  The fields that MRM_BAD_LINE uses come first.
typedef struct {
  mrm_context *ctx;
  const mrm_text *text;
  int64_t number; // the line on which the row begins
  mrm_span rest;
  int64_t lines_done;
  char separator;
  mrm_sheet_cell *cell;
  int64_t cells, capacity;
} mrm_sheet_rows;

// A value that several rows may repeat.
typedef struct {
  double value;
  int64_t line; // 0 until it is given
} mrm_sheet_fact;

typedef struct {
  mrm_sheet_fact reward, initial;
  int64_t line;   // of its first mention
  bool marked;    // an apostrophe made it a name
  bool described; // it has a row without `to`
  bool used;      // some row says more than its name
  bool alone;     // it was a whole line
} mrm_sheet_state;

typedef struct {
  mrm_sheet_rows rows;
  mrm_listing *list;
  int64_t column[mrm_sheet_roles]; // or -1
  int64_t width, titled; // of the header: all of it, and to its last title

  // The first row of data, from where the decimal marks are surveyed.
  mrm_sheet_rows body;
  bool surveyed, doubted;
  int64_t point_line, comma_line; // where each is plainly the decimal mark

  // States are numbered as they appear, until mrm_sheet_finish.
  mrm_dictionary names;
  mrm_sheet_state *state;
  int64_t state_capacity;
  int32_t *by_number; // 1 + the state that small numbers name: spares hashing
  int64_t number_capacity;
  char *spare; // for names with their quotes undoubled
} mrm_sheet;

mrm_status mrm_sheet_decode(mrm_context *ctx, mrm_text *text, mrm_listing *list,
                            const char **encoding);

// Splits the next row into cells, of which there are none at the end.
mrm_status mrm_sheet_next_row(mrm_sheet_rows *rows);

// Finds the header and the separator, and leaves the cursor after the header.
mrm_status mrm_sheet_header(mrm_sheet *sheet);

// The cell as a number, by the decimal mark of the table; NaN if it is none.
// It fails if the table leaves the value in doubt.
mrm_status mrm_sheet_number(mrm_sheet *sheet, mrm_span cell, double *value);

// The state that a cell names, which is added if it is new.
mrm_status mrm_sheet_state_of(mrm_sheet *sheet, mrm_sheet_cell cell,
                              int64_t *state);

// Records the fact about a state, unless it contradicts an earlier one.
mrm_status mrm_sheet_learn(const mrm_sheet *sheet, int role, int64_t state,
                           mrm_sheet_fact fact);

// Puts the states in order, and hands them to the listing.
mrm_status mrm_sheet_finish(mrm_sheet *sheet);

static inline mrm_sheet_cell mrm_sheet_cell_at(const mrm_sheet_rows *rows,
                                               int64_t column) {
  return column >= 0 && column < rows->cells
             ? rows->cell[column]
             : (mrm_sheet_cell){{rows->rest.begin, rows->rest.begin}, false};
}

#endif
