// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/matrix_market.h"

#include <math.h>

typedef struct {
  mrm_lines in;
  mrm_listing *list;
  bool dense, symmetric, transposed;
  double *diagonal;
  bool negative, positive; // whether the diagonal has such entries
} reading;

static mrm_status read_banner(reading *r) {
  mrm_lines *in = &r->in;
  mrm_span rest;
  do {
    if (!mrm_next_content(in, "#") || *in->line.begin != '%') {
      return mrm_unexpected(in, "\"%%MatrixMarket matrix\"", in->line);
    }
    rest = in->line;
  } while (!mrm_take_prefix(&rest, "%%MatrixMarket"));
  const mrm_span object = mrm_take_word(&rest);
  const mrm_span layout = mrm_take_word(&rest);
  const mrm_span field = mrm_take_word(&rest);
  const mrm_span symmetry = mrm_take_word(&rest);
  r->dense = mrm_is_word(layout, "array");
  r->symmetric = mrm_is_word(symmetry, "symmetric");
  if (!mrm_is_word(object, "matrix")) {
    return mrm_unexpected(in, "the word matrix", object);
  }
  if (!r->dense && !mrm_is_word(layout, "coordinate")) {
    return mrm_unexpected(in, "the layout coordinate or array", layout);
  }
  if (!mrm_is_word(field, "real") && !mrm_is_word(field, "integer") &&
      !mrm_is_word(field, "double")) {
    return mrm_unexpected(in, "real or integer values", field);
  }
  return r->symmetric || mrm_is_word(symmetry, "general")
             ? MRM_OK
             : mrm_unexpected(in, "a general or symmetric matrix", symmetry);
}

static mrm_status read_sizes(reading *r, int64_t *entries) {
  mrm_lines *in = &r->in;
  if (!mrm_next_content(in, "%")) {
    return MRM_BAD_LINE(in, "the size of the matrix is missing");
  }
  mrm_span rest = in->line;
  int64_t n = 0;
  int64_t columns = 0;
  MRM_TRY(mrm_read_count(in, mrm_take_word(&rest), "the number of rows", &n));
  MRM_TRY(mrm_read_count(in, mrm_take_word(&rest), "the number of columns",
                         &columns));
  if (n != columns) {
    return MRM_BAD_LINE(in, "the matrix is %lldx%lld, but must be square",
                        (long long)n, (long long)columns);
  }
  MRM_TRY(mrm_set_states(in, n, r->list));
  *entries = r->symmetric ? n * (n + 1) / 2 : n * n;
  if (!r->dense) {
    MRM_TRY(mrm_read_count(in, mrm_take_word(&rest), "the number of entries",
                           entries));
    MRM_TRY(mrm_expect_claimed(in, *entries, r->list));
  }
  return mrm_read_end(in, rest);
}

static mrm_status add_entry(reading *r, int64_t i, int64_t j, mrm_span word) {
  const mrm_lines *in = &r->in;
  double value = 0;
  if (i == j) {
    MRM_TRY(mrm_read_value(in, word, "the entry", &value));
    r->diagonal[i] += value;
    r->negative |= value < 0;
    r->positive |= value > 0;
  } else {
    MRM_TRY(mrm_read_rate(in, word, &value));
  }
  if (value <= 0) {
    return MRM_OK;
  }
  if (r->symmetric && i < j) {
    return MRM_BAD_LINE(in, "a symmetric matrix lists only its lower triangle");
  }
  if (r->symmetric && i > j) {
    MRM_TRY(mrm_add_jump(in->ctx, r->list, i, j, value, 0));
    return mrm_add_jump(in->ctx, r->list, j, i, value, 0);
  }
  return mrm_add_jump(in->ctx, r->list, r->transposed ? j : i,
                      r->transposed ? i : j, value, 0);
}

static mrm_status read_entries(reading *r, int64_t *count) {
  mrm_lines *in = &r->in;
  const int64_t n = r->list->n;
  int64_t i = 0;
  int64_t j = 0;
  for (; mrm_next_content(in, "%"); ++*count) {
    mrm_span rest = in->line;
    if (!r->dense) {
      MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), 1, n, &i));
      MRM_TRY(mrm_read_state(in, mrm_take_word(&rest), 1, n, &j));
    } else if (j == n) {
      return MRM_BAD_LINE(in, "there are more values than the matrix holds");
    }
    MRM_TRY(add_entry(r, i, j, mrm_take_word(&rest)));
    MRM_TRY(mrm_read_end(in, rest));
    if (r->dense && ++i == n) {
      j++;
      i = r->symmetric ? j : 0;
    }
  }
  return MRM_OK;
}

// The largest sum of a row, or of a column, relative to its entries.
static mrm_status imbalance(const reading *r, bool by_target, double *worst,
                            int64_t *where) {
  const mrm_listing *list = r->list;
  double *sum = NULL;
  MRM_ZEROS(r->in.ctx, sum, list->n);
  for (int64_t k = 0; k < list->jumps; k++) {
    const mrm_jump jump = list->jump[k];
    sum[by_target ? jump.to : jump.from] +=
        jump.from == jump.to ? 0 : jump.rate;
    mrm_work(r->in.ctx, 1);
  }
  *worst = 0;
  for (int64_t i = 0; i < list->n; i++) {
    const double size = mrm_greater(sum[i], fabs(r->diagonal[i]));
    if (fabs(sum[i] + r->diagonal[i]) > *worst * size) {
      *worst = fabs(sum[i] + r->diagonal[i]) / size;
      *where = i;
    }
  }
  mrm_free(r->in.ctx, sum);
  return MRM_OK;
}

// Rows must balance as for mrm_model, or, with a warning, to six digits.
static mrm_status check_generator(const reading *r) {
  const double exact = 1e-8;
  const double rounded = 2e-5;
  mrm_context *ctx = r->in.ctx;
  const char *row = r->transposed ? "column" : "row";
  double out = 0;
  double into = 0;
  int64_t i = 0;
  int64_t j = 0;
  MRM_TRY(imbalance(r, false, &out, &i));
  if (out <= exact) {
    return MRM_OK;
  }
  MRM_TRY(imbalance(r, true, &into, &j));
  if (into <= exact || (into <= rounded && out > rounded)) {
    return MRM_BAD_FILE(ctx, r->in.text,
                        "the %ss sum to zero and the %ss do not; to read the "
                        "matrix that way round, pass \"transpose\", %s",
                        r->transposed ? "row" : "column", row,
                        r->transposed ? "false" : "true");
  }
  if (out > rounded) {
    return MRM_BAD_FILE(ctx, r->in.text,
                        "the diagonal has negative entries, as in a generator, "
                        "but %s %lld does not sum to zero",
                        row, (long long)i + 1);
  }
  MRM_NOTE(ctx, r->list, r->in.text, 0,
           "%s %lld sums to zero only within %.1e of its rates; the diagonal "
           "was recomputed",
           row, (long long)i + 1, out);
  return MRM_OK;
}

// A rate matrix has no use for a diagonal, so one that makes the matrix
// stochastic marks a discrete-time chain.
static mrm_status check_rates(const reading *r) {
  mrm_context *ctx = r->in.ctx;
  if (!r->positive) {
    return mrm_doubt_rates(ctx, r->in.text, "matrixmarket", r->list);
  }
  bool rows = false;
  bool columns = false;
  MRM_TRY(mrm_sums_to_one(ctx, r->list, false, &rows));
  MRM_TRY(mrm_sums_to_one(ctx, r->list, true, &columns));
  if (rows || columns) {
    mrm_explain_line(ctx, r->in.text, 0,
                     "the matrix is stochastic, so this is a discrete-time "
                     "model; if its entries are rates, pass \"format\", "
                     "\"matrixmarket\"");
    return MRM_UNSUPPORTED;
  }
  return MRM_OK;
}

mrm_status mrm_parse_matrix_market(mrm_context *ctx, const mrm_text *text,
                                   const mrm_request *request,
                                   mrm_listing *list) {
  reading r = {.in = mrm_lines_of(ctx, text),
               .list = list,
               .transposed = request->transposed};
  int64_t claimed = 0;
  int64_t count = 0;
  MRM_TRY(read_banner(&r));
  MRM_TRY(read_sizes(&r, &claimed));
  const mrm_lines header = r.in;
  MRM_ZEROS(ctx, r.diagonal, list->n);
  MRM_TRY(read_entries(&r, &count));
  MRM_TRY(mrm_check_count(&header, claimed, count, list));
  if (r.negative) {
    MRM_TRY(check_generator(&r));
  } else if (!request->continuous) {
    MRM_TRY(check_rates(&r));
  }
  mrm_free(ctx, r.diagonal);
  return MRM_OK;
}
