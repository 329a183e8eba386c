// SPDX-License-Identifier: GPL-3.0-or-later

// A model as a file lists it: what a parser hands over.  It starts as zeros.
// States count from 0.  The parser vouches that they are below n, that every
// value is finite and that no rate is negative.  Spans point into the text.

#ifndef MRM_FORMATS_LISTING_H
#define MRM_FORMATS_LISTING_H

#include "formats/dictionary.h"

typedef struct {
  int32_t from, to;
  double rate;
} mrm_jump;

// Named columns of n values.
typedef struct {
  mrm_dictionary names;
  void **column;
  int64_t capacity;
} mrm_state_attributes;

enum { mrm_most_notes = 8 };

typedef struct {
  int64_t n;
  mrm_jump *jump;  // in any order; self-loops and parallel jumps stay apart
  double *impulse; // one for each jump, or NULL if none pays
  int64_t jumps, jump_capacity, impulse_capacity;
  double *reward;              // n, or NULL for zeros
  double *initial;             // n probabilities, or NULL for the first state
  mrm_span *name;              // n, or NULL
  mrm_state_attributes labels; // of bool
  mrm_state_attributes variables; // of double
  mrm_span *structure;            // the names of the reward structures on offer
  int64_t structures, structure_capacity;
  char note[mrm_most_notes][512]; // warnings
  int notes;
} mrm_listing;

// Sets n, which the current line claims or implies, unless it is 0, past the
// limits or out of all proportion to the text.  Allocates nothing.
mrm_status mrm_set_states(const mrm_lines *in, int64_t n, mrm_listing *list);

// Makes room for that many jumps in all, which spares mrm_add_jump the copies.
mrm_status mrm_expect_jumps(mrm_context *ctx, mrm_listing *list, int64_t count);

mrm_status mrm_add_jump(mrm_context *ctx, mrm_listing *list, int64_t from,
                        int64_t to, double rate, double impulse);

// The number of the column of that name.  A new one has n zeros of `size`.
mrm_status mrm_add_attribute(mrm_context *ctx, mrm_state_attributes *columns,
                             mrm_span name, int64_t n, size_t size,
                             int64_t *number);

// Keeps the message of the context as a warning.
void mrm_keep_note(mrm_context *ctx, mrm_listing *list);

#define MRM_NOTE(ctx, list, text, line, ...)                                   \
  (mrm_explain_line(ctx, text, line, __VA_ARGS__), mrm_keep_note(ctx, list))

// Sorts the jumps by source, or by target.  Ties keep their order.
mrm_status mrm_sort_jumps(mrm_context *ctx, mrm_listing *list, bool by_target);

// The generator by columns, in two steps.  The first sorts the jumps by source
// and gives the n + 1 starts of the columns, which the second uses up.
mrm_status mrm_count_generator(mrm_context *ctx, mrm_listing *list,
                               int64_t **start);
mrm_status mrm_fill_generator(mrm_context *ctx, const mrm_text *text,
                              const mrm_listing *list, int64_t *start,
                              int64_t *row, double *value);

#endif
