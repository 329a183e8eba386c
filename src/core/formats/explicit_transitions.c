// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/explicit_private.h"
#include "formats/number.h"

static mrm_status refuse_choices(const mrm_lines *in) {
  return MRM_FAIL_AT(in, MRM_UNSUPPORTED,
                     "this is a nondeterministic model, with choices; only "
                     "continuous-time Markov chains can be read");
}

mrm_status mrm_read_keyword(mrm_lines *in, const char *keyword,
                            int64_t *count) {
  *count = -1;
  mrm_lines ahead = *in;
  if (!mrm_next_entry(&ahead)) {
    return MRM_OK;
  }
  mrm_span rest = ahead.line;
  if (!mrm_is_word(mrm_take_word(&rest), keyword)) {
    return MRM_OK;
  }
  *in = ahead;
  MRM_TRY(mrm_read_count(in, mrm_take_word(&rest), "a count", count));
  return mrm_read_end(in, rest);
}

// A size line of three or four numbers counts choices too.  The lines after it
// then have four fields or more, which tells it from a bare transition.
static bool has_choices(mrm_lines in) {
  if (!mrm_next_entry(&in)) {
    return false;
  }
  mrm_span word = in.line;
  for (int k = 0; k < 4; k++) {
    word = mrm_take_word(&in.line);
    if (k == 1 && (mrm_is_row(word) || mrm_is_word(word, "-"))) {
      return true;
    }
  }
  return !mrm_is_empty(word) && (mrm_is_digit(*word.begin) ||
                                 *word.begin == '.' || *word.begin == '[');
}

mrm_status mrm_read_sizes(mrm_lines *in, int64_t *n, int64_t *entries) {
  const char *what = "the numbers of states and entries";
  if (!mrm_next_entry(in)) {
    return MRM_BAD_LINE(in, "the line with %s is missing", what);
  }
  mrm_span rest = in->line;
  if (!mrm_parse_whole(mrm_take_word(&rest), n) ||
      !mrm_parse_whole(mrm_take_word(&rest), entries)) {
    return mrm_unexpected(in, what, in->line);
  }
  if (mrm_read_end(in, rest) == MRM_OK) {
    return MRM_OK;
  }
  int64_t third = 0;
  return mrm_parse_whole(mrm_take_word(&rest), &third) && has_choices(*in)
             ? refuse_choices(in)
             : mrm_unexpected(in, what, in->line);
}

bool mrm_is_row(mrm_span rest) {
  mrm_span word = mrm_take_word(&rest);
  mrm_span value;
  return mrm_is_empty(word) || mrm_take_field(&word, ':', &value);
}

mrm_status mrm_take_row_entry(const mrm_lines *in, mrm_span *rest, int64_t n,
                              mrm_span *value, int64_t *target) {
  const mrm_span entry = mrm_take_word(rest);
  *rest = mrm_trim(*rest);
  mrm_span fields = entry;
  mrm_span state;
  if (!mrm_take_field(&fields, ':', value)) {
    return mrm_unexpected(in, "value:target", entry);
  }
  (void)mrm_take_field(&fields, ':', &state);
  return mrm_read_state(in, state, 0, n, target);
}

static mrm_status read_row(const mrm_lines *in, int64_t from, mrm_span rest,
                           mrm_listing *list) {
  while (!mrm_is_empty(rest)) {
    mrm_span value;
    int64_t to = 0;
    double rate = 0;
    MRM_TRY(mrm_take_row_entry(in, &rest, list->n, &value, &to));
    MRM_TRY(mrm_read_rate(in, value, &rate));
    MRM_TRY(mrm_add_jump(in->ctx, list, from, to, rate, 0));
    mrm_work(in->ctx, 8);
  }
  return MRM_OK;
}

static bool starts_action(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         c == '[' || c == '"' || (unsigned char)c >= 0x80;
}

// What follows the source: "target rate", and for PRISM perhaps an action.
static mrm_status read_jump(const mrm_lines *in, const mrm_reading *r,
                            int64_t n, int64_t from, mrm_span rest) {
  int64_t to = 0;
  double rate = 0;
  MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), r->base, n, &to));
  MRM_TRY(mrm_read_rate(in, mrm_take_word(&rest), &rate));
  if (!mrm_is_empty(rest)) {
    rest = mrm_trim(rest);
    if (r->tool == MRM_PRISM && starts_action(*rest.begin)) {
      (void)mrm_take_word(&rest);
    }
    MRM_TRY(mrm_read_end(in, rest));
  }
  return mrm_add_jump(in->ctx, r->list, from, to, rate, 0);
}

static mrm_status read_start(const mrm_lines *in, mrm_span rest,
                             mrm_reading *r) {
  int64_t state = 0;
  MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), 0, r->list->n, &state));
  if (!mrm_is_word(rest, "-")) {
    return mrm_unexpected(in, "an initial state as \"- state -\"", in->line);
  }
  if (r->start == NULL) {
    MRM_ZEROS(in->ctx, r->start, r->list->n);
  }
  r->start[state] = true;
  return MRM_OK;
}

static mrm_status parse_prism(mrm_lines *in, mrm_reading *r) {
  mrm_listing *list = r->list;
  int64_t n = 0;
  int64_t claimed = 0;
  MRM_TRY(mrm_read_sizes(in, &n, &claimed));
  MRM_TRY(mrm_set_states(in, n, list));
  MRM_TRY(mrm_expect_claimed(in, claimed, list));
  const mrm_lines header = *in;
  while (mrm_next_entry(in)) {
    mrm_span rest = in->line;
    const mrm_span source = mrm_take_word(&rest);
    if (mrm_length(source) == 1 && *source.begin == '-') {
      MRM_TRY(read_start(in, rest, r));
      continue;
    }
    int64_t from = 0;
    MRM_TRY(mrm_read_state(in, source, 0, n, &from));
    MRM_TRY(mrm_is_row(rest) ? read_row(in, from, rest, list)
                             : read_jump(in, r, n, from, rest));
  }
  return mrm_check_count(&header, claimed, list->jumps, list);
}

static mrm_status read_line(const mrm_lines *in, const mrm_reading *r,
                            int64_t n) {
  mrm_span rest = in->line;
  int64_t from = 0;
  MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), r->base, n, &from));
  return read_jump(in, r, n, from, rest);
}

static mrm_status parse_mrmc(mrm_lines *in, const mrm_reading *r) {
  int64_t n = 0;
  int64_t claimed = 0;
  MRM_TRY(mrm_read_keyword(in, "STATES", &n));
  if (n < 0) {
    (void)mrm_next_entry(in);
    return mrm_unexpected(in, "STATES and their number", in->line);
  }
  MRM_TRY(mrm_set_states(in, n, r->list));
  MRM_TRY(mrm_read_keyword(in, "TRANSITIONS", &claimed));
  if (claimed < 0) {
    // MRMC declares the actions of a CTMDP here.
    if (mrm_next_content(in, NULL) && mrm_is_word(in->line, "#DECLARATION")) {
      return refuse_choices(in);
    }
    return MRM_BAD_LINE(in, "TRANSITIONS and their number must follow STATES");
  }
  MRM_TRY(mrm_expect_claimed(in, claimed, r->list));
  const mrm_lines header = *in;
  while (mrm_next_entry(in)) {
    MRM_TRY(read_line(in, r, n));
  }
  return mrm_check_count(&header, claimed, r->list->jumps, r->list);
}

// The largest state's number tells how many there are.
static mrm_status parse_storm(mrm_lines *in, const mrm_reading *r) {
  mrm_listing *list = r->list;
  (void)mrm_next_entry(in);
  MRM_TRY(mrm_read_type(in, in->line));
  mrm_lines largest = *in;
  int64_t n = 0;
  int64_t repeated = 0;
  while (mrm_next_entry(in)) {
    MRM_TRY(read_line(in, r, MRM_MAX_STATES));
    const mrm_jump *last = &list->jump[list->jumps - 1];
    if (mrm_max(last->from, last->to) >= n) {
      n = mrm_max(last->from, last->to) + 1;
      largest = *in;
    }
    if (repeated == 0 && list->jumps > 1 && last->from == last[-1].from &&
        last->to == last[-1].to) {
      repeated = in->number;
    }
  }
  if (repeated > 0) {
    MRM_NOTE(in->ctx, list, in->text, repeated,
             "the transition is repeated, which Storm forbids; the rates were "
             "added");
  }
  return mrm_set_states(&largest, n, list);
}

mrm_status mrm_parse_transitions(mrm_lines *in, mrm_reading *r) {
  return r->tool == MRM_PRISM  ? parse_prism(in, r)
         : r->tool == MRM_MRMC ? parse_mrmc(in, r)
                               : parse_storm(in, r);
}
