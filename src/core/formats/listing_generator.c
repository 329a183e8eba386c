// SPDX-License-Identifier: GPL-3.0-or-later

// Sources ascend, so each column receives its rows in order, and a parallel
// jump finds its fellow in the entry that the column received last.

#include <math.h>

#include "formats/listing.h"

static bool moves(mrm_jump jump) {
  return jump.from != jump.to && jump.rate > 0;
}

static mrm_status no_sources(mrm_context *ctx, int64_t n, int32_t **last) {
  MRM_NEW(ctx, *last, n);
  memset(*last, -1, (size_t)n * sizeof **last);
  return MRM_OK;
}

mrm_status mrm_count_generator(mrm_context *ctx, mrm_listing *list,
                               int64_t **start) {
  MRM_TRY(mrm_sort_jumps(ctx, list, false));
  int32_t *last = NULL;
  int64_t *count = NULL;
  MRM_TRY(no_sources(ctx, list->n, &last));
  MRM_ZEROS(ctx, count, list->n + 1);
  for (int64_t k = 0; k < list->jumps; k++) {
    const mrm_jump jump = list->jump[k];
    if (moves(jump)) {
      count[jump.to + 1] += last[jump.to] != jump.from;
      count[jump.from + 1] += last[jump.from] != jump.from;
      last[jump.to] = last[jump.from] = jump.from;
    }
    mrm_work(ctx, 2);
  }
  for (int64_t j = 0; j < list->n; j++) {
    count[j + 1] += count[j];
  }
  mrm_free(ctx, last);
  *start = count;
  return MRM_OK;
}

mrm_status mrm_fill_generator(mrm_context *ctx, const mrm_text *text,
                              const mrm_listing *list, int64_t *start,
                              int64_t *row, double *value) {
  int32_t *last = NULL;
  MRM_TRY(no_sources(ctx, list->n, &last));
  for (int64_t k = 0; k < list->jumps;) {
    const int32_t i = list->jump[k].from;
    double exit_rate = 0;
    for (; k < list->jumps && list->jump[k].from == i; k++) {
      const mrm_jump jump = list->jump[k];
      mrm_work(ctx, 4);
      if (!moves(jump)) {
        continue;
      }
      exit_rate += jump.rate;
      if (last[jump.to] == i) {
        value[start[jump.to] - 1] += jump.rate;
      } else {
        last[jump.to] = i;
        row[start[jump.to]] = i;
        value[start[jump.to]++] = jump.rate;
      }
    }
    if (isinf(exit_rate)) {
      return MRM_BAD_FILE(ctx, text,
                          "the sum of the rates out of the model's state %lld "
                          "overflows",
                          (long long)i + 1);
    }
    if (exit_rate > 0) {
      row[start[i]] = i;
      value[start[i]++] = -exit_rate;
    }
  }
  mrm_free(ctx, last);
  return MRM_OK;
}
