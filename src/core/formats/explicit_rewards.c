// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/explicit_private.h"

// PRISM's size line, or what the other tools may have: a model type, STATES and
// TRANSITIONS.  *claimed is -1 without a count.
static mrm_status read_header(mrm_lines *in, const mrm_reading *r,
                              int64_t *claimed) {
  int64_t n = 0;
  if (r->tool == MRM_PRISM) {
    MRM_TRY(mrm_read_sizes(in, &n, claimed));
  } else {
    mrm_lines ahead = *in;
    if (mrm_next_entry(&ahead) && mrm_is_word(ahead.line, "ctmc")) {
      *in = ahead;
    }
    MRM_TRY(mrm_read_keyword(in, "STATES", &n));
  }
  if (n >= 0 && n != r->list->n) {
    return MRM_BAD_LINE(in,
                        "these rewards are for %lld states, but the model has "
                        "%lld",
                        (long long)n, (long long)r->list->n);
  }
  return r->tool == MRM_PRISM ? MRM_OK
                              : mrm_read_keyword(in, "TRANSITIONS", claimed);
}

mrm_status mrm_parse_rate_rewards(mrm_lines *in, mrm_reading *r) {
  mrm_listing *list = r->list;
  int64_t claimed = 0;
  MRM_TRY(read_header(in, r, &claimed));
  const mrm_lines header = *in;
  bool *seen = NULL;
  MRM_ZEROS(in->ctx, seen, list->n);
  MRM_ZEROS(in->ctx, list->reward, list->n);
  int64_t count = 0;
  int64_t like_sizes = 0; // the first line, if it names the last state
  for (; mrm_next_entry(in); count++) {
    mrm_span rest = in->line;
    int64_t state = 0;
    double value = 0;
    MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), r->base, list->n, &state));
    MRM_TRY(mrm_read_value(in, mrm_take_word(&rest), "the reward", &value));
    MRM_TRY(mrm_read_end(in, rest));
    if (seen[state] && list->reward[state] != value) {
      return MRM_BAD_LINE(in, "state %lld already has another reward",
                          (long long)(state + r->base));
    }
    seen[state] = true;
    list->reward[state] = value;
    if (count == 0 && state + r->base == list->n) {
      like_sizes = in->number;
    }
  }
  mrm_free(in->ctx, seen);
  if (like_sizes > 0 && count > 1 &&
      list->reward[list->n - 1] == (double)(count - 1)) {
    MRM_NOTE(in->ctx, list, in->text, like_sizes,
             "this looks like PRISM's size line, but was read as a reward, "
             "since the transitions are MRMC's");
  }
  return claimed < 0 ? MRM_OK : mrm_check_count(&header, claimed, count, list);
}

// The jumps are sorted by source and target.  The impulses that are listed for
// parallel jumps go to them in order.
typedef struct {
  mrm_reading *r;
  int64_t *row;   // n + 1: where the jumps out of each state begin
  int64_t *given; // at the first of parallel jumps: how many have an impulse
} matching;

static bool are_parallel(const mrm_listing *list, int64_t k, int64_t other) {
  return other < list->jumps && list->jump[other].from == list->jump[k].from &&
         list->jump[other].to == list->jump[k].to;
}

static mrm_status place(const mrm_lines *in, const matching *m, int64_t from,
                        int64_t to, mrm_span word) {
  mrm_listing *list = m->r->list;
  double value = 0;
  MRM_TRY(mrm_read_value(in, word, "the impulse", &value));
  int64_t k = m->row[from];
  for (int64_t high = m->row[from + 1]; k < high;) {
    const int64_t middle = k + (high - k) / 2;
    if (list->jump[middle].to < to) {
      k = middle + 1;
    } else {
      high = middle;
    }
  }
  const bool exists = k < m->row[from + 1] && list->jump[k].to == to;
  if (exists && are_parallel(list, k, k + m->given[k])) {
    list->impulse[k + m->given[k]++] = value;
    return MRM_OK;
  }
  // A repeated line and a zero on no transition change nothing.
  if (exists ? m->given[k] == 1 && list->impulse[k] == value : value == 0) {
    return MRM_OK;
  }
  return MRM_BAD_LINE(in,
                      exists ? "the transition from %lld to %lld already has "
                               "another impulse"
                             : "there is no transition from %lld to %lld to "
                               "pay this impulse",
                      (long long)(from + m->r->base),
                      (long long)(to + m->r->base));
}

static mrm_status read_impulses(const mrm_lines *in, const matching *m,
                                int64_t *count) {
  const mrm_reading *r = m->r;
  const int64_t n = r->list->n;
  mrm_span rest = in->line;
  int64_t from = 0;
  int64_t to = 0;
  MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), r->base, n, &from));
  if (r->tool != MRM_PRISM || !mrm_is_row(rest)) {
    MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), r->base, n, &to));
    MRM_TRY(place(in, m, from, to, mrm_take_word(&rest)));
    ++*count;
    return mrm_read_end(in, rest);
  }
  for (; !mrm_is_empty(rest); ++*count) {
    mrm_span value;
    MRM_TRY(mrm_take_row_entry(in, &rest, n, &value, &to));
    MRM_TRY(place(in, m, from, to, value));
    mrm_work(in->ctx, 8);
  }
  return MRM_OK;
}

// One impulse for several parallel jumps goes to them all.  It may be their
// average, or belong to one alone; the file cannot tell.
static mrm_status share(const mrm_lines *in, const matching *m) {
  mrm_listing *list = m->r->list;
  bool warned = false;
  for (int64_t k = 0; k < list->jumps; k++) {
    const int64_t given = m->given[k];
    mrm_work(in->ctx, 1);
    if (given == 0 || !are_parallel(list, k, k + given)) {
      continue;
    }
    const long long from = list->jump[k].from + m->r->base;
    const long long to = list->jump[k].to + m->r->base;
    if (given > 1) {
      return MRM_BAD_FILE(in->ctx, in->text,
                          "there are more transitions from %lld to %lld than "
                          "impulses, and nothing tells which pays which; list "
                          "one for each, zeros included",
                          from, to);
    }
    for (int64_t other = k + 1; are_parallel(list, k, other); other++) {
      list->impulse[other] = list->impulse[k];
    }
    if (!warned && list->impulse[k] != 0) {
      warned = true;
      MRM_NOTE(in->ctx, list, in->text, 0,
               "the parallel transitions from %lld to %lld have one impulse, "
               "which each now pays; if theirs differed, the results change",
               from, to);
    }
  }
  return MRM_OK;
}

mrm_status mrm_parse_impulses(mrm_lines *in, mrm_reading *r) {
  mrm_context *ctx = in->ctx;
  mrm_listing *list = r->list;
  int64_t claimed = 0;
  MRM_TRY(read_header(in, r, &claimed));
  const mrm_lines header = *in;
  int64_t count = 0;
  if (mrm_next_entry(in)) {
    MRM_TRY(mrm_sort_jumps(ctx, list, true));
    MRM_TRY(mrm_sort_jumps(ctx, list, false));
    matching m = {r, NULL, NULL};
    MRM_ZEROS(ctx, m.row, list->n + 1);
    MRM_ZEROS(ctx, m.given, list->jumps);
    MRM_ZEROS(ctx, list->impulse, list->jumps);
    list->impulse_capacity = list->jumps;
    for (int64_t i = 0, k = 0; i < list->n; i++) {
      while (k < list->jumps && list->jump[k].from == i) {
        k++;
      }
      m.row[i + 1] = k;
    }
    do {
      MRM_TRY(read_impulses(in, &m, &count));
    } while (mrm_next_entry(in));
    MRM_TRY(share(in, &m));
    mrm_free(ctx, m.row);
    mrm_free(ctx, m.given);
  }
  return claimed < 0 ? MRM_OK : mrm_check_count(&header, claimed, count, list);
}
