// SPDX-License-Identifier: GPL-3.0-or-later

// The states of a table as its rows mention them, each spelling on its own.

#include "formats/sheet_private.h"

// The value of a name of at most nine digits with no leading zero, or -1.
static int64_t small_number(mrm_span name) {
  if (mrm_is_empty(name) || mrm_length(name) > 9 || *name.begin == '0') {
    return -1;
  }
  int64_t value = 0;
  for (const char *p = name.begin; p < name.end; p++) {
    if (!mrm_is_digit(*p)) {
      return -1;
    }
    value = 10 * value + (*p - '0');
  }
  return value;
}

// The copy lasts only if the caller moves sheet->spare past it.
static mrm_status undouble(mrm_sheet *sheet, mrm_span *name) {
  if (sheet->spare == NULL) {
    MRM_NEW(sheet->rows.ctx, sheet->spare, mrm_length(sheet->body.rest));
  }
  char *out = sheet->spare;
  for (const char *p = name->begin; p < name->end; p += *p == '"' ? 2 : 1) {
    *out++ = *p;
  }
  *name = (mrm_span){sheet->spare, out};
  return MRM_OK;
}

static mrm_status remember(mrm_sheet *sheet, int64_t number, int64_t state) {
  const int64_t known = sheet->number_capacity;
  if (number >= 0 && number < mrm_length(sheet->body.rest) / 4) {
    MRM_GROW(sheet->rows.ctx, sheet->by_number, sheet->number_capacity,
             number + 1);
    memset(sheet->by_number + known, 0,
           (size_t)(sheet->number_capacity - known) * sizeof *sheet->by_number);
    sheet->by_number[number] = (int32_t)(state + 1);
  }
  return MRM_OK;
}

mrm_status mrm_sheet_state_of(mrm_sheet *sheet, mrm_sheet_cell cell,
                              int64_t *state) {
  mrm_span name = cell.text;
  const int64_t number = small_number(name);
  if (number >= 0 && number < sheet->number_capacity &&
      sheet->by_number[number] > 0) {
    *state = sheet->by_number[number] - 1;
    return MRM_OK;
  }
  if (cell.doubled) {
    MRM_TRY(undouble(sheet, &name));
  }
  const bool marked = *name.begin == '\'' &&
                      mrm_cell_needs_mark((mrm_span){name.begin + 1, name.end});
  name.begin += marked;

  mrm_context *ctx = sheet->rows.ctx;
  const int64_t known = sheet->names.count;
  MRM_TRY(mrm_add_name(ctx, &sheet->names, name, state));
  if (*state == known) {
    MRM_GROW(ctx, sheet->state, sheet->state_capacity, known + 1);
    sheet->state[known] = (mrm_sheet_state){.line = sheet->rows.number};
    if (cell.doubled) {
      sheet->spare += marked + mrm_length(name);
    }
  }
  sheet->state[*state].marked |= marked;
  return remember(sheet, number, *state);
}

mrm_status mrm_sheet_learn(const mrm_sheet *sheet, int role, int64_t state,
                           mrm_sheet_fact fact) {
  mrm_sheet_fact *known = role == mrm_sheet_reward
                              ? &sheet->state[state].reward
                              : &sheet->state[state].initial;
  if (known->line == 0) {
    *known = fact;
  } else if (fact.line > 0 && fact.value != known->value) {
    mrm_explain_line(
        sheet->rows.ctx, sheet->rows.text, fact.line,
        "the column %s gives the state \"%s\" %.15g, but on line %lld %.15g; "
        "it describes the from state, so give one value or leave the cell "
        "empty%s",
        mrm_sheet_titles[role], mrm_quote(sheet->names.name[state]).text,
        fact.value, (long long)known->line, known->value,
        role == mrm_sheet_reward ? " (a transition pays in the column impulse)"
                                 : "");
    return MRM_FILE;
  }
  return MRM_OK;
}
