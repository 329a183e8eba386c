// SPDX-License-Identifier: GPL-3.0-or-later

// What the parsers of other tools' formats share: the user's request, and the
// fields of a line with their messages.

#ifndef MRM_FORMATS_FIELDS_H
#define MRM_FORMATS_FIELDS_H

#include "formats/listing.h"

typedef struct {
  mrm_span reward_name;  // the structure to read, or empty
  int64_t reward_number; // from 1; counts if there is no name
  bool continuous;       // the user vouches that the values are rates
  bool transposed;       // a matrix has the rates out of a state in a column
} mrm_request;

mrm_status mrm_offer_structure(mrm_context *ctx, mrm_listing *list,
                               mrm_span name);

// The first structure on offer that meets the request, or -1.
int64_t mrm_chosen_structure(const mrm_request *request,
                             const mrm_listing *list);

// Fails with "expected WHAT, but found WORD".
mrm_status mrm_unexpected(const mrm_lines *in, const char *what, mrm_span word);

mrm_status mrm_read_count(const mrm_lines *in, mrm_span word, const char *what,
                          int64_t *count);

// One of n states that the file numbers from `base`; *state counts from 0.
mrm_status mrm_read_state(const mrm_lines *in, mrm_span word, int64_t base,
                          int64_t n, int64_t *state);

// A finite number or a quotient.  A rate must not be negative.
mrm_status mrm_read_value(const mrm_lines *in, mrm_span word, const char *what,
                          double *value);
mrm_status mrm_read_rate(const mrm_lines *in, mrm_span word, double *rate);

// Only a comment may be left of the line.
mrm_status mrm_read_end(const mrm_lines *in, mrm_span rest);

// Takes a word, or a phrase in double quotes, off *rest.
mrm_status mrm_take_name(const mrm_lines *in, mrm_span *rest, mrm_span *name);

// The number of the label of that name, which is added if it is new.
mrm_status mrm_read_label(const mrm_lines *in, mrm_span name, mrm_listing *list,
                          int64_t *number);

// Accepts the name of a model type only if it is CTMC.
mrm_status mrm_read_type(const mrm_lines *in, mrm_span type);

// Makes room for the jumps that a header claims, if the text could hold them.
mrm_status mrm_expect_claimed(const mrm_lines *in, int64_t claimed,
                              mrm_listing *list);

// Fewer entries than the line `header` claims are an error, since the file may
// be cut short.  More are a warning.
mrm_status mrm_check_count(const mrm_lines *header, int64_t claimed,
                           int64_t found, mrm_listing *list);

// Whether the values out of each state, or into it, sum to 1.
mrm_status mrm_sums_to_one(mrm_context *ctx, const mrm_listing *list,
                           bool by_target, bool *yes);

// Warns if the rates could as well be those of a discrete-time chain.
mrm_status mrm_doubt_rates(mrm_context *ctx, const mrm_text *text,
                           const char *format, mrm_listing *list);

// Starts in the states marked in `start`, with equal probabilities.
mrm_status mrm_start_in(mrm_context *ctx, const mrm_text *text,
                        const bool *start, mrm_listing *list);

// The states with the label init, or NULL.
const bool *mrm_init_label(const mrm_listing *list);

#endif
