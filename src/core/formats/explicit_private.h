// SPDX-License-Identifier: GPL-3.0-or-later

// The parsers of the parts.  Each reads up to the heading of the next part.

#ifndef MRM_FORMATS_EXPLICIT_PRIVATE_H
#define MRM_FORMATS_EXPLICIT_PRIVATE_H

#include "formats/explicit.h"

typedef struct {
  mrm_tool tool;
  int64_t base; // the number of the first state
  mrm_listing *list;
  bool *start; // the states on PRISM's lines `- s -`, or NULL
} mrm_reading;

// Moves to the next line of the part that is neither blank nor a comment.
bool mrm_next_entry(mrm_lines *in);

// Reads the line "KEYWORD count" if it comes next.  If not, *count is -1.
mrm_status mrm_read_keyword(mrm_lines *in, const char *keyword, int64_t *count);

// Reads PRISM's line "states entries".
mrm_status mrm_read_sizes(mrm_lines *in, int64_t *n, int64_t *entries);

// Whether what follows a source state is in PRISM's row form, and the next
// "value:target" or "value:target:action" of such a row.
bool mrm_is_row(mrm_span rest);
mrm_status mrm_take_row_entry(const mrm_lines *in, mrm_span *rest, int64_t n,
                              mrm_span *value, int64_t *target);

mrm_status mrm_parse_transitions(mrm_lines *in, mrm_reading *r);
mrm_status mrm_parse_labels(mrm_lines *in, mrm_reading *r);
mrm_status mrm_parse_variables(mrm_lines *in, mrm_reading *r);
mrm_status mrm_parse_rate_rewards(mrm_lines *in, mrm_reading *r);
mrm_status mrm_parse_impulses(mrm_lines *in, mrm_reading *r);

#endif
