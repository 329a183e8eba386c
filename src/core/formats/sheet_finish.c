// SPDX-License-Identifier: GPL-3.0-or-later

// The order of the states: by value if all are whole numbers, and otherwise as
// they first appear.

#include <math.h>
#include <stdlib.h>

#include "formats/sheet_private.h"
#include "model/markov.h"

typedef struct {
  int64_t value, state;
} numbered;

#define NOTE(sheet, line, ...)                                                 \
  MRM_NOTE((sheet)->rows.ctx, (sheet)->list, (sheet)->rows.text, line,         \
           __VA_ARGS__)

static mrm_excerpt name_of(const mrm_sheet *sheet, int64_t state) {
  return mrm_quote(sheet->names.name[state]);
}

// Spreadsheets also write 1.0, 1,00 and 1E+03.  Here 1.000 and 1,000 are 1 if
// the mark is the table's decimal mark, and otherwise 1000.
static bool is_whole(const mrm_sheet *sheet, int64_t state, int64_t *value) {
  const mrm_span name = sheet->names.name[state];
  const bool comma = sheet->rows.separator == ';'
                         ? sheet->point_line == 0
                         : sheet->point_line == 0 && sheet->comma_line > 0;
  double x = 0;
  if (sheet->state[state].marked || mrm_is_empty(name) ||
      !mrm_is_digit(name.end[-1]) ||
      !(mrm_is_digit(*name.begin) || *name.begin == '-') ||
      !(mrm_cell_number(name, comma ? ',' : '.', &x) ||
        mrm_cell_number(name, comma ? '.' : ',', &x)) ||
      x != floor(x) || fabs(x) >= 0x1p53) {
    return false;
  }
  *value = (int64_t)x;
  return true;
}

static int compare(const void *first, const void *second) {
  const numbered *a = first;
  const numbered *b = second;
  return a->value != b->value ? (a->value > b->value) - (a->value < b->value)
                              : (a->state > b->state) - (a->state < b->state);
}

// In linear time if the values are 0 or 1 and onward, each once.
static void sort_numbered(mrm_context *ctx, numbered *item, int64_t count) {
  int64_t least = item[0].value;
  for (int64_t k = 0; k < count; k++) {
    least = mrm_min(least, item[k].value);
  }
  for (int64_t k = 0; k < count;) {
    const int64_t home = item[k].value - least;
    if (home == k) {
      k++;
    } else if (home >= count || item[home].value == item[k].value) {
      qsort(item, (size_t)count, sizeof *item, compare);
      return;
    } else {
      const numbered moved = item[home];
      item[home] = item[k];
      item[k] = moved;
    }
    mrm_work(ctx, 4);
  }
}

// Whether a spelling has an exponent, or a zero before other digits.
static bool is_code(mrm_span name) {
  const size_t length = (size_t)mrm_length(name);
  return (length > 1 && name.begin[0] == '0' && mrm_is_digit(name.begin[1])) ||
         memchr(name.begin, 'e', length) != NULL ||
         memchr(name.begin, 'E', length) != NULL;
}

// Joins the spellings of each number.  kept[i] is the first of state i.
static mrm_status order_by_value(mrm_sheet *sheet, numbered *item,
                                 int32_t *place, int32_t *kept, int64_t *n,
                                 bool *named) {
  const int64_t count = sheet->names.count;
  const mrm_span *name = sheet->names.name;
  sort_numbered(sheet->rows.ctx, item, count);
  bool noted = false;
  *n = 0;
  for (int64_t k = 0; k < count; k++) {
    const int64_t s = item[k].state;
    if (k == 0 || item[k].value != item[k - 1].value) {
      kept[(*n)++] = (int32_t)s;
    } else {
      const int64_t t = kept[*n - 1];
      const mrm_sheet_state twin = sheet->state[s];
      MRM_TRY(mrm_sheet_learn(sheet, mrm_sheet_reward, t, twin.reward));
      MRM_TRY(mrm_sheet_learn(sheet, mrm_sheet_initial, t, twin.initial));
      if (!noted && (is_code(name[s]) || is_code(name[t]))) {
        noted = true;
        NOTE(sheet, twin.line,
             "\"%s\" and \"%s\" are read as one state; an apostrophe before a "
             "number makes it a name",
             name_of(sheet, s).text, name_of(sheet, t).text);
      }
    }
    place[s] = (int32_t)(*n - 1);
  }
  const int64_t first = item[0].value;
  const int64_t last = item[count - 1].value;
  *named = first != 1 || last != *n;
  if (*named) {
    NOTE(sheet, 0,
         "the states are numbered from %lld to %lld%s; they become states 1 to "
         "%lld in that order, and the field names keeps their numbers",
         (long long)first, (long long)last,
         last - first + 1 == *n ? "" : " with gaps", (long long)*n);
  }
  return MRM_OK;
}

// Notes a name that differs from another only in letter case, in spaces or by
// a #, unless both have rows of their own.
static mrm_status note_twins(mrm_sheet *sheet) {
  mrm_context *ctx = sheet->rows.ctx;
  const mrm_span *name = sheet->names.name;
  int64_t bytes = 0;
  for (int64_t s = 0; s < sheet->names.count; s++) {
    bytes += mrm_length(name[s]);
  }
  char *out = NULL;
  int64_t *owner = NULL;
  MRM_NEW(ctx, out, bytes + 1);
  MRM_NEW(ctx, owner, sheet->names.count);
  mrm_dictionary folded = {0};
  for (int64_t s = 0; s < sheet->names.count; s++) {
    const char *begin = out;
    for (const char *p = name[s].begin; p < name[s].end; p++) {
      *out = (char)(*p >= 'A' && *p <= 'Z' ? *p - 'A' + 'a' : *p);
      out += *p != ' ' && *p != '#';
    }
    const int64_t known = folded.count;
    int64_t k = 0;
    MRM_TRY(mrm_add_name(ctx, &folded, (mrm_span){begin, out}, &k));
    mrm_work(ctx, 32);
    if (k == known) {
      owner[k] = s;
    } else if (!sheet->state[s].described ||
               !sheet->state[owner[k]].described) {
      NOTE(sheet, sheet->state[s].line,
           "\"%s\" and \"%s\" of line %lld are read as two states; spell them "
           "alike if they are one",
           name_of(sheet, s).text, name_of(sheet, owner[k]).text,
           (long long)sheet->state[owner[k]].line);
      break;
    }
  }
  return MRM_OK;
}

// A remark under the table looks like a state, and a slip of the finger like a
// name among numbers.
static mrm_status check_names(mrm_sheet *sheet, int64_t numbers) {
  int64_t used_names = 0;
  int64_t value = 0;
  for (int64_t s = 0; s < sheet->names.count; s++) {
    used_names += sheet->state[s].used && !is_whole(sheet, s, &value);
  }
  bool noted = false;
  for (int64_t s = 0; s < sheet->names.count; s++) {
    const mrm_sheet_state *state = &sheet->state[s];
    mrm_work(sheet->rows.ctx, 32);
    if (state->marked || is_whole(sheet, s, &value)) {
      continue;
    }
    if (!state->used && (state->alone || (numbers > 0 && used_names == 0))) {
      mrm_explain_line(sheet->rows.ctx, sheet->rows.text, state->line,
                       "\"%s\" stands alone; delete it if it is a remark, or "
                       "give it a reward if it is a state",
                       name_of(sheet, s).text);
      return MRM_FILE;
    }
    if (!noted && (!state->used || numbers > 0)) {
      noted = true;
      NOTE(sheet, state->line, "\"%s\" %s", name_of(sheet, s).text,
           state->used ? "is not a whole number, so all states are read as "
                         "names, in the order in which they appear"
                       : "stands alone, and is read as a state without "
                         "transitions");
    }
  }
  return note_twins(sheet);
}

static mrm_status fill_states(const mrm_sheet *sheet, const int32_t *kept,
                              bool named) {
  mrm_context *ctx = sheet->rows.ctx;
  mrm_listing *list = sheet->list;
  MRM_NEW(ctx, list->reward, list->n);
  MRM_NEW(ctx, list->initial, list->n);
  if (named) {
    MRM_NEW(ctx, list->name, list->n);
  }
  double total = 0;
  int64_t line = 0;
  for (int64_t i = 0; i < list->n; i++) {
    const mrm_sheet_state *state = &sheet->state[kept[i]];
    list->reward[i] = state->reward.value;
    total += list->initial[i] = state->initial.value;
    line = mrm_max(line, state->initial.line);
    if (named) {
      list->name[i] = sheet->names.name[kept[i]];
    }
  }
  if (line == 0) {
    list->initial[0] = 1;
  } else if (!(fabs(total - 1) <= MRM_SUM_TOLERANCE)) {
    mrm_explain_line(ctx, sheet->rows.text, line,
                     "the column initial sums to %.12g over the states, but "
                     "holds probabilities, which must sum to 1",
                     total);
    return MRM_FILE;
  }
  return MRM_OK;
}

mrm_status mrm_sheet_finish(mrm_sheet *sheet) {
  mrm_context *ctx = sheet->rows.ctx;
  mrm_listing *list = sheet->list;
  const int64_t count = sheet->names.count;
  numbered *item = NULL;
  int32_t *place = NULL;
  int32_t *kept = NULL;
  MRM_NEW(ctx, item, count);
  MRM_NEW(ctx, place, count);
  MRM_NEW(ctx, kept, count);
  int64_t numbers = 0;
  for (int64_t s = 0; s < count; s++) {
    item[s].state = place[s] = kept[s] = (int32_t)s;
    numbers += is_whole(sheet, s, &item[s].value);
    mrm_work(ctx, 16);
  }
  int64_t n = count;
  bool named = true;
  MRM_TRY(numbers == count
              ? order_by_value(sheet, item, place, kept, &n, &named)
              : check_names(sheet, numbers));
  const mrm_lines whole_file = mrm_lines_of(ctx, sheet->rows.text);
  MRM_TRY(mrm_set_states(&whole_file, n, list));
  for (int64_t k = 0; k < list->jumps; k++) {
    list->jump[k].from = place[list->jump[k].from];
    list->jump[k].to = place[list->jump[k].to];
    mrm_work(ctx, 2);
  }
  MRM_TRY(fill_states(sheet, kept, named));
  const void *const done[] = {item, place, kept, sheet->state,
                              sheet->by_number};
  for (size_t k = 0; k < sizeof done / sizeof *done; k++) {
    mrm_free(ctx, done[k]);
  }
  return MRM_OK;
}
