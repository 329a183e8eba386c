// SPDX-License-Identifier: GPL-3.0-or-later

#include "harness.h"

#include <math.h>
#include <stdlib.h>

void fuzz_require(bool condition) {
  if (!condition) {
    abort();
  }
}

static void check_listing(const mrm_listing *list) {
  fuzz_require(list->n >= 1 && list->n <= MRM_MAX_STATES);
  for (int64_t k = 0; k < list->jumps; k++) {
    const mrm_jump jump = list->jump[k];
    fuzz_require(jump.from >= 0 && jump.from < list->n);
    fuzz_require(jump.to >= 0 && jump.to < list->n);
    fuzz_require(jump.rate >= 0 && isfinite(jump.rate));
    fuzz_require(list->impulse == NULL || isfinite(list->impulse[k]));
  }
  for (int64_t i = 0; list->reward != NULL && i < list->n; i++) {
    fuzz_require(isfinite(list->reward[i]));
  }
  double total = 0;
  for (int64_t i = 0; list->initial != NULL && i < list->n; i++) {
    fuzz_require(list->initial[i] >= 0);
    total += list->initial[i];
  }
  fuzz_require(list->initial == NULL || fabs(total - 1) < 1e-6);
}

static mrm_status check_generator(mrm_context *ctx, const mrm_text *text,
                                  mrm_listing *list) {
  int64_t *start = NULL;
  int64_t *row = NULL;
  double *value = NULL;
  MRM_TRY(mrm_count_generator(ctx, list, &start));
  const int64_t entries = start[list->n];
  MRM_NEW(ctx, row, entries);
  MRM_ZEROS(ctx, value, entries);
  MRM_TRY(mrm_fill_generator(ctx, text, list, start, row, value));

  // Each start has moved to the end of its column.
  int64_t k = 0;
  for (int64_t j = 0; j < list->n; j++) {
    for (const int64_t first = k; k < start[j]; k++) {
      fuzz_require(k == first || row[k - 1] < row[k]);
      fuzz_require(isfinite(value[k]));
      fuzz_require(row[k] == j ? value[k] < 0 : value[k] > 0);
    }
  }
  fuzz_require(k == entries);
  return MRM_OK;
}

// Each file gets a buffer of its exact size, so that an overrun shows.
static mrm_status run(mrm_context *ctx, fuzz_parser *parse, int files,
                      mrm_span input) {
  const int64_t size = mrm_length(input);
  const mrm_request request = {.reward_number = 1 + size % 2,
                               .continuous = size % 3 == 0,
                               .transposed = size % 5 == 0};
  mrm_text text[mrm_parts] = {{0}};
  for (int k = 0; k < files; k++) {
    mrm_span piece = input;
    if (k + 1 < files) {
      (void)mrm_take_field(&input, '\f', &piece);
    }
    if (k > 0 && mrm_is_empty(piece)) {
      continue;
    }
    char *copy = NULL;
    MRM_NEW(ctx, copy, mrm_length(piece));
    memcpy(copy, piece.begin, (size_t)mrm_length(piece));
    text[k] = (mrm_text){"input", {copy, copy + mrm_length(piece)}};
    MRM_TRY(mrm_decode_text(ctx, &text[k]));
  }
  mrm_listing list = {0};
  MRM_TRY(parse(ctx, text, &request, &list));
  check_listing(&list);
  return check_generator(ctx, text, &list);
}

void fuzz_run(fuzz_parser *parse, int files, const uint8_t *data, size_t size) {
  mrm_context ctx = {.threads = 1, .memory_limit = 1 << 20};
  const mrm_span input = {(const char *)data, (const char *)data + size};
  fuzz_require(run(&ctx, parse, files, input) == MRM_OK ||
               ctx.message[0] != '\0');
  mrm_context_close(&ctx);
}
