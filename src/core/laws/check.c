// SPDX-License-Identifier: GPL-3.0-or-later

#include "laws/check.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  double low, high;
  bool whole;
  const char *words;
} range;

static const range positive = {DBL_TRUE_MIN, DBL_MAX, false,
                               "positive and finite"};
static const range amount = {0, DBL_MAX, false, "finite and not negative"};
static const range real = {-DBL_MAX, DBL_MAX, false, "finite"};
static const range stages = {1, DBL_MAX, true, "a positive whole number"};
// These two bound the number of nodes of the quadrature.
static const range shape = {0.01, DBL_MAX, false, "finite and at least 0.01"};
static const range sigma = {DBL_TRUE_MIN, 30, false, "positive and at most 30"};

typedef struct {
  const char *name;
  int count;
  bool scalars;
  const char *parameter[2];
  const range *allowed[2];
} form;

static const form forms[] = {
    [MRM_LAW_EXP] = {"exp", 1, true, {"RATE"}, {&positive}},
    [MRM_LAW_ERLANG] = {"erlang", 2, true, {"K", "RATE"}, {&stages, &positive}},
    [MRM_LAW_HYPOEXP] = {"hypoexp", 1, false, {"RATES"}, {&positive}},
    [MRM_LAW_HYPEREXP] =
        {"hyperexp", 2, false, {"P", "RATES"}, {&amount, &positive}},
    [MRM_LAW_PH] = {"ph", 2, false, {"ALPHA", "T"}, {&amount, &real}},
    [MRM_LAW_DET] = {"det", 1, true, {"D"}, {&amount}},
    [MRM_LAW_UNIFORM] = {"uniform", 2, true, {"A", "B"}, {&amount, &amount}},
    [MRM_LAW_GAMMA] =
        {"gamma", 2, true, {"SHAPE", "RATE"}, {&positive, &positive}},
    [MRM_LAW_WEIBULL] =
        {"weibull", 2, true, {"SHAPE", "SCALE"}, {&shape, &positive}},
    [MRM_LAW_LOGNORMAL] =
        {"lognormal", 2, true, {"MU", "SIGMA"}, {&real, &sigma}},
    [MRM_LAW_TRUNCEXP] =
        {"truncexp", 2, true, {"RATE", "T"}, {&positive, &positive}},
    [MRM_LAW_EMPIRICAL] = {"empirical", 1, false, {"SAMPLES"}, {&amount}},
    [MRM_LAW_MIXTURE] = {"mixture", 1, false, {"P"}, {&amount}},
    [MRM_LAW_SUM] = {"sum", 0, false, {NULL}, {NULL}}};

static mrm_status get_kind(mrm_context *ctx, const char *text,
                           mrm_law_kind *kind) {
  for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
    if (strcmp(text, forms[i].name) == 0) {
      *kind = (mrm_law_kind)i;
      return MRM_OK;
    }
  }
  return MRM_FAIL(ctx, MRM_MODEL, "no law is named \"%s\"; see help mrm_law",
                  text);
}

// Parameter i: a scalar goes to a or b, and an array to values.
static mrm_status get_parameter(mrm_context *ctx,
                                const mrm_law_parameter *given, int i,
                                mrm_law *law) {
  const form *f = &forms[law->kind];
  const char *name = f->parameter[i];
  if (given->value == NULL) {
    return MRM_FAIL(ctx, MRM_MODEL,
                    "%s of \"%s\" must be real, full and double", name,
                    f->name);
  }
  const int64_t count = given->count;
  const int64_t rows = given->rows;
  const bool square = law->kind == MRM_LAW_PH && i == 1;
  const bool flat = given->flat;
  if (f->scalars ? count != 1
      : square   ? !flat || rows != law->count || count != rows * rows
                 : !flat || count == 0 || (rows != 1 && rows != count)) {
    return MRM_FAIL(ctx, MRM_MODEL, "%s of \"%s\" must be %s", name, f->name,
                    f->scalars ? "one number"
                    : square   ? "square, with a row for each entry of ALPHA"
                               : "a vector that is not empty");
  }
  const double *x = NULL;
  if (f->scalars) {
    double *slot = i == 0 ? &law->a : &law->b;
    *slot = *given->value;
    x = slot;
  } else {
    if (i == 1 && !square && count != law->count) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "%s of \"%s\" has %" PRId64
                      " entries, but P has %" PRId64,
                      name, f->name, count, law->count);
    }
    law->count = square ? rows : count;
    law->values = x = given->value;
  }
  const range *allowed = f->allowed[i];
  for (int64_t j = 0; j < count; j++) {
    if (!(x[j] >= allowed->low && x[j] <= allowed->high) ||
        (allowed->whole && x[j] != floor(x[j]))) {
      char index[48] = "";
      if (square) {
        (void)snprintf(index, sizeof index, "(%" PRId64 ",%" PRId64 ")",
                       j % rows + 1, j / rows + 1);
      } else if (!f->scalars) {
        (void)snprintf(index, sizeof index, "(%" PRId64 ")", j + 1);
      }
      return MRM_FAIL(ctx, MRM_MODEL, "%s%s of \"%s\" is %.15g, but must be %s",
                      name, index, f->name, x[j], allowed->words);
    }
  }
  mrm_work(ctx, count);
  return MRM_OK;
}

// Turns the values just read into weights that sum to 1.  What ALPHA lacks,
// beyond rounding, is an atom at 0.
static mrm_status get_weights(mrm_context *ctx, mrm_pool *pool, mrm_law *law) {
  const form *f = &forms[law->kind];
  const bool ph = law->kind == MRM_LAW_PH;
  if (ph && law->count > MRM_LAW_MAX_PHASES) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "\"ph\" has %" PRId64 " phases and the limit is %d; build "
                    "a larger law with \"sum\" and \"mixture\"",
                    law->count, MRM_LAW_MAX_PHASES);
  }
  long double total = 0;
  for (int64_t i = 0; i < law->count; i++) {
    total += law->values[i];
  }
  if (total > 1 + MRM_SUM_TOLERANCE || (!ph && total < 1 - MRM_SUM_TOLERANCE)) {
    return MRM_FAIL(
        ctx, MRM_MODEL, "%s of \"%s\" sums to %.15g, but must sum to %s1",
        f->parameter[0], f->name, (double)total, ph ? "at most " : "");
  }
  if (ph && 1 - total > 4 * DBL_EPSILON) {
    law->zero_mass = (double)(1 - total);
    total = 1;
  }
  double *weights = mrm_pool_take(ctx, pool, law->count, sizeof *weights);
  if (weights == NULL) {
    return MRM_LIMIT;
  }
  for (int64_t i = 0; i < law->count; i++) {
    weights[i] = (double)(law->values[i] / total);
  }
  law->weights = weights;
  return MRM_OK;
}

static mrm_status check_absorption(mrm_context *ctx, const mrm_law *law) {
  const int64_t n = law->count;
  bool ends[MRM_LAW_MAX_PHASES];
  int64_t queue[MRM_LAW_MAX_PHASES];
  int64_t found = 0;
  for (int64_t i = 0; i < n; i++) {
    ends[i] = law->exits[i] > 0;
    if (ends[i]) {
      queue[found++] = i;
    }
  }
  for (int64_t next = 0; next < found; next++) {
    for (int64_t i = 0; i < n; i++) {
      if (!ends[i] && law->values[i + queue[next] * n] > 0) {
        ends[i] = true;
        queue[found++] = i;
      }
    }
  }
  for (int64_t i = 0; i < n; i++) {
    if (!ends[i]) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "T of \"ph\" never ends from phase %" PRId64
                      "; each phase must lead to a row with a negative sum",
                      i + 1);
    }
  }
  return MRM_OK;
}

// A row sum within the rounding of the diagonal is no exit.
static mrm_status get_exits(mrm_context *ctx, mrm_pool *pool, mrm_law *law) {
  const int64_t n = law->count;
  double *exits = mrm_pool_take(ctx, pool, n, sizeof *exits);
  if (exits == NULL) {
    return MRM_LIMIT;
  }
  for (int64_t i = 0; i < n; i++) {
    long double sum = 0;
    for (int64_t j = 0; j < n; j++) {
      const double rate = law->values[i + j * n];
      if (j != i && rate < 0) {
        return MRM_FAIL(ctx, MRM_MODEL,
                        "T(%" PRId64 ",%" PRId64 ") of \"ph\" is %.15g, but "
                        "must not be negative off the diagonal",
                        i + 1, j + 1, rate);
      }
      sum += rate;
    }
    const double size = fabs(law->values[i + i * n]);
    if (sum > 1e-12 * size) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "row %" PRId64 " of T of \"ph\" sums to %.15g, but must "
                      "sum to at most 0",
                      i + 1, (double)sum);
    }
    exits[i] = -sum > 2 * DBL_EPSILON * size ? (double)-sum : 0;
  }
  law->exits = exits;
  return check_absorption(ctx, law);
}

mrm_status mrm_law_check(mrm_context *ctx, mrm_pool *pool, const char *name,
                         const mrm_law_parameter *given, int64_t count,
                         mrm_law *law) {
  *law = (mrm_law){0};
  MRM_TRY(get_kind(ctx, name, &law->kind));
  const mrm_law_kind kind = law->kind;
  const form *f = &forms[kind];
  if (count != f->count) {
    return MRM_FAIL(ctx, MRM_MODEL,
                    "\"%s\" has %" PRId64 " parameters, but must have %d",
                    f->name, count, f->count);
  }
  for (int i = 0; i < f->count; i++) {
    MRM_TRY(get_parameter(ctx, given + i, i, law));
    if (i == 0 && (kind == MRM_LAW_HYPEREXP || kind == MRM_LAW_PH ||
                   kind == MRM_LAW_MIXTURE)) {
      MRM_TRY(get_weights(ctx, pool, law));
    }
  }
  if (kind == MRM_LAW_PH) {
    MRM_TRY(get_exits(ctx, pool, law));
  }
  if (kind == MRM_LAW_UNIFORM && law->b <= law->a) {
    return MRM_FAIL(ctx, MRM_MODEL,
                    "B of \"uniform\" is %.15g, but must exceed A = %.15g",
                    law->b, law->a);
  }
  return MRM_OK;
}

const char *mrm_law_name(mrm_law_kind kind) { return forms[kind].name; }
