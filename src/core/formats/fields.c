// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/fields.h"

#include <math.h>

#include "formats/number.h"

mrm_status mrm_offer_structure(mrm_context *ctx, mrm_listing *list,
                               mrm_span name) {
  MRM_GROW(ctx, list->structure, list->structure_capacity,
           list->structures + 1);
  list->structure[list->structures++] = name;
  return MRM_OK;
}

int64_t mrm_chosen_structure(const mrm_request *request,
                             const mrm_listing *list) {
  for (int64_t k = 0; k < list->structures; k++) {
    if (mrm_is_empty(request->reward_name)
            ? k + 1 == request->reward_number
            : mrm_same_span(request->reward_name, list->structure[k])) {
      return k;
    }
  }
  return -1;
}

mrm_status mrm_unexpected(const mrm_lines *in, const char *what,
                          mrm_span word) {
  return mrm_is_empty(word) ? MRM_BAD_LINE(in, "%s is missing", what)
                            : MRM_BAD_LINE(in, "expected %s, but found \"%s\"",
                                           what, mrm_quote(word).text);
}

mrm_status mrm_read_count(const mrm_lines *in, mrm_span word, const char *what,
                          int64_t *count) {
  return mrm_parse_whole(word, count) ? MRM_OK : mrm_unexpected(in, what, word);
}

mrm_status mrm_read_state(const mrm_lines *in, mrm_span word, int64_t base,
                          int64_t n, int64_t *state) {
  MRM_TRY(mrm_read_count(in, word, "a state's number", state));
  *state -= base;
  if (*state < 0 || *state >= n) {
    return MRM_BAD_LINE(in, "there is no state %s; they run from %lld to %lld",
                        mrm_quote(word).text, (long long)base,
                        (long long)(base + n - 1));
  }
  return MRM_OK;
}

mrm_status mrm_read_value(const mrm_lines *in, mrm_span word, const char *what,
                          double *value) {
  if (mrm_parse_quotient(word, value)) {
    return MRM_OK;
  }
  if (mrm_is_empty(word)) {
    return mrm_unexpected(in, what, word);
  }
  if (mrm_parse_decimal(word, ',', value)) {
    return MRM_BAD_LINE(in,
                        "%s \"%s\" has a comma; write it with a decimal point "
                        "and without separators",
                        what, mrm_quote(word).text);
  }
  return MRM_BAD_LINE(in, "%s \"%s\" is not a number in the range of a double",
                      what, mrm_quote(word).text);
}

mrm_status mrm_read_rate(const mrm_lines *in, mrm_span word, double *rate) {
  MRM_TRY(mrm_read_value(in, word, "the rate", rate));
  return *rate >= 0 ? MRM_OK
                    : MRM_BAD_LINE(in, "the rate %s is negative",
                                   mrm_quote(word).text);
}

mrm_status mrm_read_end(const mrm_lines *in, mrm_span rest) {
  rest = mrm_trim(rest);
  return mrm_is_empty(rest) || mrm_take_prefix(&rest, "#") ||
                 mrm_take_prefix(&rest, "//")
             ? MRM_OK
             : mrm_unexpected(in, "the end of the line", rest);
}

mrm_status mrm_take_name(const mrm_lines *in, mrm_span *rest, mrm_span *name) {
  if (!mrm_take_prefix(rest, "\"")) {
    *name = mrm_take_word(rest);
  } else if (!mrm_take_field(rest, '"', name)) {
    return MRM_BAD_LINE(in, "a quotation mark is not closed");
  }
  return MRM_OK;
}

mrm_status mrm_read_label(const mrm_lines *in, mrm_span name, mrm_listing *list,
                          int64_t *number) {
  if (mrm_is_empty(name) ||
      memchr(name.begin, 0, (size_t)mrm_length(name)) != NULL) {
    return mrm_unexpected(in, "a label's name", name);
  }
  return mrm_add_attribute(in->ctx, &list->labels, name, list->n, sizeof(bool),
                           number);
}

mrm_status mrm_read_type(const mrm_lines *in, mrm_span type) {
  static const char *const nondeterministic[] = {
      "mdp", "pomdp", "imdp", "ctmdp", "ctmdpi", "ma", "markov automaton",
      "smg", "stpg",  "csg",  "lts",   "pta"};
  if (mrm_is_word(type, "ctmc")) {
    return MRM_OK;
  }
  const char *kind = NULL;
  if (mrm_is_word(type, "dtmc") || mrm_is_word(type, "idtmc")) {
    kind = "discrete-time";
  }
  for (size_t k = 0; k < sizeof nondeterministic / sizeof(char *); k++) {
    if (mrm_is_word(type, nondeterministic[k])) {
      kind = "nondeterministic";
    }
  }
  if (kind == NULL) {
    return mrm_unexpected(in, "the model type CTMC", type);
  }
  return MRM_FAIL_AT(in, MRM_UNSUPPORTED,
                     "this is a %s model (%s); only continuous-time Markov "
                     "chains can be read",
                     kind, mrm_quote(type).text);
}

mrm_status mrm_expect_claimed(const mrm_lines *in, int64_t claimed,
                              mrm_listing *list) {
  const int64_t shortest_entry = 4;
  return claimed > mrm_length(in->text->bytes) / shortest_entry
             ? MRM_OK
             : mrm_expect_jumps(in->ctx, list, claimed);
}

mrm_status mrm_check_count(const mrm_lines *header, int64_t claimed,
                           int64_t found, mrm_listing *list) {
  if (found < claimed) {
    return MRM_BAD_LINE(header,
                        "this line announces %lld entries, but only %lld "
                        "follow; if the file is not cut short, correct the "
                        "count",
                        (long long)claimed, (long long)found);
  }
  if (found > claimed) {
    MRM_NOTE(header->ctx, list, header->text, header->number,
             "this line announces %lld entries, but %lld follow; all were read",
             (long long)claimed, (long long)found);
  }
  return MRM_OK;
}

mrm_status mrm_sums_to_one(mrm_context *ctx, const mrm_listing *list,
                           bool by_target, bool *yes) {
  // Files often have six digits.
  const double slack = 1e-5;
  double *sum = NULL;
  MRM_ZEROS(ctx, sum, list->n);
  *yes = list->jumps > 0;
  for (int64_t k = 0; *yes && k < list->jumps; k++) {
    const mrm_jump jump = list->jump[k];
    *yes = (sum[by_target ? jump.to : jump.from] += jump.rate) <= 1 + slack;
    mrm_work(ctx, 1);
  }
  for (int64_t i = 0; *yes && i < list->n; i++) {
    *yes = fabs(sum[i] - 1) <= slack;
  }
  mrm_free(ctx, sum);
  return MRM_OK;
}

mrm_status mrm_doubt_rates(mrm_context *ctx, const mrm_text *text,
                           const char *format, mrm_listing *list) {
  bool doubtful = false;
  MRM_TRY(mrm_sums_to_one(ctx, list, false, &doubtful));
  if (doubtful) {
    MRM_NOTE(ctx, list, text, 0,
             "the values out of every state sum to 1, as in a discrete-time "
             "chain, but were read as rates; if they are rates, pass "
             "\"format\", \"%s\"",
             format);
  }
  return MRM_OK;
}

mrm_status mrm_start_in(mrm_context *ctx, const mrm_text *text,
                        const bool *start, mrm_listing *list) {
  int64_t count = 0;
  for (int64_t i = 0; i < list->n; i++) {
    count += start[i];
  }
  if (count == 0) {
    MRM_NOTE(ctx, list, text, 0,
             "no state has the label init, so the model starts in the first");
    return MRM_OK;
  }
  if (count > 1) {
    MRM_NOTE(ctx, list, text, 0,
             "%lld states are initial; the model starts in each with the same "
             "probability",
             (long long)count);
  }
  MRM_NEW(ctx, list->initial, list->n);
  for (int64_t i = 0; i < list->n; i++) {
    list->initial[i] = start[i] ? 1 / (double)count : 0;
  }
  return MRM_OK;
}

const bool *mrm_init_label(const mrm_listing *list) {
  const int64_t k = mrm_find_name(&list->labels.names, mrm_span_of("init"));
  return k < 0 ? NULL : list->labels.column[k];
}
