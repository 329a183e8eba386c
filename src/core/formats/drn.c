// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/drn.h"

#include <math.h>

typedef struct {
  mrm_lines in;
  const mrm_request *request;
  mrm_listing *list;
  bool typed;
  mrm_dictionary placeholders;
  mrm_span *meaning; // of each placeholder
  int64_t meaning_capacity;
  int64_t chosen; // the reward structure, or -1
  bool *seen;     // n
  int64_t states; // seen so far
} reading;

typedef struct {
  int64_t number, line;
  bool has_action;
  double claimed, sum; // the exit rate; claimed is NaN if it is not given
  double impulse;
} state;

static mrm_status add_placeholder(reading *r, mrm_span line) {
  mrm_span name;
  if (!mrm_take_field(&line, ':', &name)) {
    return mrm_unexpected(&r->in, "\"$name : value\"", name);
  }
  int64_t k = 0;
  MRM_TRY(mrm_add_name(r->in.ctx, &r->placeholders, name, &k));
  MRM_GROW(r->in.ctx, r->meaning, r->meaning_capacity, k + 1);
  r->meaning[k] = mrm_trim(line);
  return MRM_OK;
}

static mrm_span resolve(const reading *r, mrm_span word) {
  const int64_t k = mrm_find_name(&r->placeholders, word);
  return k < 0 ? word : r->meaning[k];
}

static mrm_status read_section(reading *r, mrm_span section, mrm_span value) {
  const mrm_lines *in = &r->in;
  int64_t count = 0;
  if (mrm_is_word(section, "@type")) {
    r->typed = true;
    return mrm_read_type(in, value);
  }
  if (mrm_is_word(section, "@parameters") ||
      mrm_is_word(section, "@value_type")) {
    return mrm_is_word(section, "@value_type") &&
                   (mrm_is_word(value, "double") ||
                    mrm_is_word(value, "rational"))
               ? MRM_OK
               : MRM_FAIL_AT(in, MRM_UNSUPPORTED,
                             "the model has parameters or intervals (%s); "
                             "export it with numbers in their place",
                             mrm_quote(value).text);
  }
  if (mrm_is_word(section, "@reward_models")) {
    while (!mrm_is_empty(value)) {
      mrm_span name;
      MRM_TRY(mrm_take_name(in, &value, &name));
      MRM_TRY(mrm_offer_structure(in->ctx, r->list, name));
    }
    return MRM_OK;
  }
  if (mrm_is_word(section, "@nr_states") && r->list->n == 0) {
    MRM_TRY(mrm_read_count(in, value, "the number of states", &count));
    return mrm_set_states(in, count, r->list);
  }
  if (mrm_is_word(section, "@nr_choices")) {
    return mrm_read_count(in, value, "the number of choices", &count);
  }
  return mrm_is_word(section, "@placeholders")
             ? add_placeholder(r, value)
             : mrm_unexpected(in, "a section of a DRN header", in->line);
}

// A section's value follows a colon, or stands on the lines after its name.
static mrm_status read_header(reading *r) {
  mrm_lines *in = &r->in;
  mrm_span section = mrm_span_of("");
  while (mrm_next_content(in, "//") && !mrm_is_word(in->line, "@model")) {
    mrm_span value = in->line;
    if (*value.begin == '@') {
      (void)mrm_take_field(&value, ':', &section);
    }
    if (!mrm_is_empty(value) && *value.begin != '#') {
      MRM_TRY(read_section(r, section, mrm_trim(value)));
    }
  }
  const char *missing = !r->typed                          ? "@type"
                        : r->list->n == 0                  ? "@nr_states"
                        : !mrm_is_word(in->line, "@model") ? "@model"
                                                           : NULL;
  r->chosen = mrm_chosen_structure(r->request, r->list);
  return missing == NULL ? MRM_OK
                         : MRM_BAD_LINE(in, "the header has no %s", missing);
}

// "[1, 0]", if it comes next.  Old files name no structures, and then the first
// such list tells how many there are.
static mrm_status take_rewards(reading *r, mrm_span *rest, double *chosen) {
  const mrm_lines *in = &r->in;
  mrm_listing *list = r->list;
  mrm_span values;
  if (!mrm_take_prefix(rest, "[")) {
    return MRM_OK;
  }
  if (!mrm_take_field(rest, ']', &values)) {
    return MRM_BAD_LINE(in, "a bracket is not closed");
  }
  mrm_span word;
  if (list->structures == 0) {
    for (mrm_span ahead = values; !mrm_is_empty(ahead);) {
      (void)mrm_take_field(&ahead, ',', &word);
      MRM_TRY(mrm_offer_structure(in->ctx, list, mrm_span_of("")));
    }
    r->chosen = mrm_chosen_structure(r->request, list);
  }
  int64_t k = 0;
  for (; !mrm_is_empty(values); k++) {
    double value = 0;
    (void)mrm_take_field(&values, ',', &word);
    MRM_TRY(mrm_read_value(in, resolve(r, word), "the reward", &value));
    *chosen = k == r->chosen ? value : *chosen;
  }
  return k == list->structures
             ? MRM_OK
             : MRM_BAD_LINE(in, "there are %lld rewards for %lld structures",
                            (long long)k, (long long)list->structures);
}

// "7 !2.5 [1, 0] init up", where the exit rate may also follow the rewards.
static mrm_status read_state(reading *r, mrm_span rest, state *s) {
  const mrm_lines *in = &r->in;
  mrm_listing *list = r->list;
  *s = (state){.line = in->number, .claimed = NAN};
  MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), 0, list->n, &s->number));
  if (r->seen[s->number]) {
    return MRM_BAD_LINE(in, "state %lld is repeated", (long long)s->number);
  }
  r->seen[s->number] = true;
  r->states++;
  MRM_TRY(take_rewards(r, &rest, &list->reward[s->number]));
  if (mrm_take_prefix(&rest, "!")) {
    MRM_TRY(mrm_read_rate(in, resolve(r, mrm_take_word(&rest)), &s->claimed));
    MRM_TRY(take_rewards(r, &rest, &list->reward[s->number]));
  }
  while (!mrm_is_empty(rest) && !mrm_take_prefix(&rest, "//")) {
    mrm_span name;
    int64_t k = 0;
    MRM_TRY(mrm_take_name(in, &rest, &name));
    MRM_TRY(mrm_read_label(in, name, list, &k));
    ((bool *)list->labels.column[k])[s->number] = true;
  }
  return MRM_OK;
}

static mrm_status read_action(reading *r, mrm_span rest, state *s) {
  if (s->has_action) {
    return MRM_FAIL_AT(&r->in, MRM_UNSUPPORTED,
                       "state %lld has a second action, so this is a "
                       "nondeterministic model; only continuous-time Markov "
                       "chains can be read",
                       (long long)s->number);
  }
  s->has_action = true;
  mrm_span name = rest;
  if (!mrm_take_prefix(&name, "[")) {
    MRM_TRY(mrm_take_name(&r->in, &rest, &name));
  }
  MRM_TRY(take_rewards(r, &rest, &s->impulse));
  return mrm_read_end(&r->in, rest);
}

static mrm_status read_jump(reading *r, state *s) {
  const mrm_lines *in = &r->in;
  mrm_span rest = in->line;
  mrm_span target;
  if (!s->has_action || !mrm_take_field(&rest, ':', &target)) {
    return mrm_unexpected(in, s->has_action ? "\"target : rate\"" : "an action",
                          in->line);
  }
  int64_t to = 0;
  double rate = 0;
  MRM_TRY(mrm_read_state(in, target, 0, r->list->n, &to));
  MRM_TRY(mrm_read_rate(in, resolve(r, mrm_take_word(&rest)), &rate));
  MRM_TRY(mrm_read_end(in, rest));
  s->sum += rate;
  return mrm_add_jump(in->ctx, r->list, s->number, to, rate, s->impulse);
}

// Storm may print only six digits, so the check is loose.
static mrm_status check_exit_rate(const reading *r, const state *s) {
  if (!(fabs(s->sum - s->claimed) > 1e-4 * s->claimed)) {
    return MRM_OK;
  }
  mrm_explain_line(r->in.ctx, r->in.text, s->line,
                   "the exit rate of state %lld is given as %.9g, but its "
                   "rates sum to %.9g",
                   (long long)s->number, s->claimed, s->sum);
  return MRM_FILE;
}

mrm_status mrm_parse_drn(mrm_context *ctx, const mrm_text *text,
                         const mrm_request *request, mrm_listing *list) {
  reading r = {.in = mrm_lines_of(ctx, text), .request = request, .list = list};
  MRM_TRY(read_header(&r));
  MRM_ZEROS(ctx, r.seen, list->n);
  MRM_ZEROS(ctx, list->reward, list->n);
  state s = {.claimed = NAN};
  while (mrm_next_content(&r.in, "//")) {
    mrm_span rest = r.in.line;
    const mrm_span first = mrm_take_word(&rest);
    if (mrm_is_word(first, "state")) {
      MRM_TRY(check_exit_rate(&r, &s));
      MRM_TRY(read_state(&r, rest, &s));
    } else if (r.states == 0) {
      return mrm_unexpected(&r.in, "a state", r.in.line);
    } else if (mrm_is_word(first, "action")) {
      MRM_TRY(read_action(&r, rest, &s));
    } else {
      MRM_TRY(read_jump(&r, &s));
    }
  }
  if (r.states < list->n) {
    return MRM_BAD_LINE(&r.in, "the file ends after %lld of its %lld states",
                        (long long)r.states, (long long)list->n);
  }
  MRM_TRY(check_exit_rate(&r, &s));
  mrm_free(ctx, r.seen);
  const bool *init = mrm_init_label(list);
  return init == NULL ? MRM_OK : mrm_start_in(ctx, text, init, list);
}
