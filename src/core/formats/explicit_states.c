// SPDX-License-Identifier: GPL-3.0-or-later

// Labels and variables.

#include "formats/explicit_private.h"

static bool is_marker(mrm_span line, const char *word) {
  return mrm_take_prefix(&line, "#") && mrm_is_word(line, word);
}

static bool *label(const mrm_listing *list, int64_t number) {
  return list->labels.column[number];
}

// "#DECLARATION", names, "#END", and then lines of a state and its names.
static mrm_status parse_declared(mrm_lines *in, const mrm_reading *r) {
  mrm_listing *list = r->list;
  int64_t number = 0;
  while (mrm_next_content(in, NULL) && !is_marker(in->line, "END")) {
    for (mrm_span rest = in->line; !mrm_is_empty(rest);) {
      MRM_TRY(mrm_read_label(in, mrm_take_word(&rest), list, &number));
    }
  }
  if (!is_marker(in->line, "END")) {
    return MRM_BAD_LINE(in, "the declaration of the labels has no #END");
  }
  while (mrm_next_entry(in)) {
    mrm_span rest = in->line;
    int64_t state = 0;
    MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), r->base, list->n, &state));
    while (!mrm_is_empty(rest)) {
      const mrm_span name = mrm_take_word(&rest);
      number = mrm_find_name(&list->labels.names, name);
      if (number < 0) {
        return mrm_unexpected(in, "a declared label", name);
      }
      label(list, number)[state] = true;
    }
  }
  return MRM_OK;
}

// A line of key="name", and then lines of "state: keys".
static mrm_status parse_numbered(mrm_lines *in, mrm_listing *list) {
  mrm_dictionary keys = {0};
  for (mrm_span rest = in->line; !mrm_is_empty(rest);) {
    mrm_span key;
    mrm_span name;
    int64_t position = 0;
    int64_t number = 0;
    if (!mrm_take_field(&rest, '=', &key)) {
      return mrm_unexpected(in, "labels such as 0=\"init\", or #DECLARATION",
                            key);
    }
    const int64_t known = keys.count;
    MRM_TRY(mrm_read_count(in, key, "a label's number", &number));
    MRM_TRY(mrm_take_name(in, &rest, &name));
    MRM_TRY(mrm_add_name(in->ctx, &keys, key, &position));
    MRM_TRY(mrm_read_label(in, name, list, &number));
    if (position != known || number != known) {
      return MRM_BAD_LINE(in, "the label \"%s\" or its number is repeated",
                          mrm_quote(name).text);
    }
  }
  while (mrm_next_entry(in)) {
    mrm_span rest = in->line;
    mrm_span word;
    int64_t state = 0;
    (void)mrm_take_field(&rest, ':', &word);
    MRM_TRY(mrm_read_state(in, word, 0, list->n, &state));
    while (!mrm_is_empty(rest)) {
      word = mrm_take_word(&rest);
      const int64_t number = mrm_find_name(&keys, word);
      if (number < 0) {
        return mrm_unexpected(in, "the number of a declared label", word);
      }
      label(list, number)[state] = true;
    }
  }
  return MRM_OK;
}

mrm_status mrm_parse_labels(mrm_lines *in, mrm_reading *r) {
  mrm_lines ahead = *in;
  while (mrm_next_content(&ahead, "//") && *ahead.line.begin == '#') {
    if (is_marker(ahead.line, "DECLARATION")) {
      *in = ahead;
      return r->tool == MRM_PRISM
                 ? MRM_BAD_LINE(in, "these labels are for Storm or MRMC, but "
                                    "the transitions are PRISM's")
                 : parse_declared(in, r);
    }
  }
  if (!mrm_next_entry(in)) {
    return r->tool == MRM_MRMC
               ? MRM_OK
               : MRM_BAD_LINE(in, "the declaration of the labels is missing");
  }
  return r->tool == MRM_MRMC ? mrm_unexpected(in, "#DECLARATION", in->line)
                             : parse_numbered(in, r->list);
}

static mrm_status unwrap(const mrm_lines *in, mrm_span *tuple) {
  const mrm_span whole = mrm_trim(*tuple);
  if (mrm_length(whole) < 2 || *whole.begin != '(' || whole.end[-1] != ')') {
    return mrm_unexpected(in, "a list in parentheses", whole);
  }
  *tuple = mrm_trim((mrm_span){whole.begin + 1, whole.end - 1});
  return MRM_OK;
}

static mrm_status read_variable_names(const mrm_lines *in, mrm_listing *list) {
  mrm_span rest = in->line;
  MRM_TRY(unwrap(in, &rest));
  for (int64_t k = 0; !mrm_is_empty(rest); k++) {
    mrm_span name;
    (void)mrm_take_field(&rest, ',', &name);
    if (mrm_is_empty(name) ||
        memchr(name.begin, 0, (size_t)mrm_length(name)) != NULL ||
        mrm_find_name(&list->variables.names, name) >= 0) {
      return mrm_unexpected(in, "a new variable's name", name);
    }
    if ((k + 1) * list->n > mrm_length(in->text->bytes)) {
      return MRM_BAD_LINE(in, "the file is too short to describe %lld states",
                          (long long)list->n);
    }
    int64_t number = 0;
    MRM_TRY(mrm_add_attribute(in->ctx, &list->variables, name, list->n,
                              sizeof(double), &number));
  }
  return MRM_OK;
}

static mrm_status read_values(const mrm_lines *in, mrm_span rest, int64_t state,
                              const mrm_state_attributes *variables) {
  MRM_TRY(unwrap(in, &rest));
  for (int64_t k = 0; k < variables->names.count; k++) {
    double *value = (double *)variables->column[k] + state;
    mrm_span word;
    (void)mrm_take_field(&rest, ',', &word);
    *value = mrm_is_word(word, "true");
    if (*value == 0 && !mrm_is_word(word, "false")) {
      MRM_TRY(mrm_read_value(in, word, "a variable's value", value));
    }
  }
  return mrm_is_empty(rest)
             ? MRM_OK
             : MRM_BAD_LINE(in, "there are more values than variables");
}

// "(x,y)", and then "state:(3,true)".  These states always count from 0.
mrm_status mrm_parse_variables(mrm_lines *in, mrm_reading *r) {
  mrm_listing *list = r->list;
  if (!mrm_next_entry(in)) {
    return MRM_BAD_LINE(in, "the names of the variables are missing");
  }
  MRM_TRY(read_variable_names(in, list));
  bool *seen = NULL;
  MRM_ZEROS(in->ctx, seen, list->n);
  int64_t count = 0;
  for (; mrm_next_entry(in); count++) {
    mrm_span rest = in->line;
    mrm_span word;
    int64_t state = 0;
    (void)mrm_take_field(&rest, ':', &word);
    MRM_TRY(mrm_read_state(in, word, 0, list->n, &state));
    if (seen[state]) {
      return MRM_BAD_LINE(in, "state %lld is repeated", (long long)state);
    }
    seen[state] = true;
    MRM_TRY(read_values(in, rest, state, &list->variables));
  }
  mrm_free(in->ctx, seen);
  return count == list->n
             ? MRM_OK
             : MRM_BAD_LINE(in, "the variables end after %lld of %lld states",
                            (long long)count, (long long)list->n);
}
