// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/listing.h"

// A model takes about this much for each state, as it is built and handed over.
static const double bytes_per_state = 64;

// A state that matters takes some bytes of the file.  This many need not.
static const int64_t unlisted_states = 10000000;

mrm_status mrm_set_states(const mrm_lines *in, int64_t n, mrm_listing *list) {
  if (n < 1) {
    return MRM_BAD_LINE(in, "the model has no states");
  }
  if (n > MRM_MAX_STATES) {
    return MRM_FAIL_AT(in, MRM_LIMIT,
                       "%.15g states are more than the limit of 2^31 - 1",
                       (double)n);
  }
  const int64_t bytes = mrm_length(in->text->bytes);
  if (n > unlisted_states + bytes) {
    return MRM_FAIL_AT(in, MRM_LIMIT,
                       "%lld states are more than a file of %lld bytes can "
                       "describe",
                       (long long)n, (long long)bytes);
  }
  const double needed = bytes_per_state * (double)n;
  if (mrm_reserve(in->ctx, needed) != MRM_OK) {
    return MRM_FAIL_AT(in, MRM_LIMIT,
                       "%lld states need %.3g bytes of memory and the limit is "
                       "%.3g; raise the option \"memory\"",
                       (long long)n, needed, in->ctx->memory_limit);
  }
  list->n = n;
  return mrm_reserve(in->ctx, -needed);
}

mrm_status mrm_expect_jumps(mrm_context *ctx, mrm_listing *list,
                            int64_t count) {
  MRM_GROW(ctx, list->jump, list->jump_capacity, count);
  return MRM_OK;
}

mrm_status mrm_add_jump(mrm_context *ctx, mrm_listing *list, int64_t from,
                        int64_t to, double rate, double impulse) {
  const int64_t k = list->jumps;
  MRM_GROW(ctx, list->jump, list->jump_capacity, k + 1);
  list->jump[k] = (mrm_jump){(int32_t)from, (int32_t)to, rate};
  if (impulse != 0 && list->impulse == NULL) {
    MRM_ZEROS(ctx, list->impulse, list->jump_capacity);
    list->impulse_capacity = list->jump_capacity;
  }
  if (list->impulse != NULL) {
    MRM_GROW(ctx, list->impulse, list->impulse_capacity, k + 1);
    list->impulse[k] = impulse;
  }
  list->jumps++;
  return MRM_OK;
}

mrm_status mrm_add_attribute(mrm_context *ctx, mrm_state_attributes *columns,
                             mrm_span name, int64_t n, size_t size,
                             int64_t *number) {
  const int64_t known = columns->names.count;
  MRM_TRY(mrm_add_name(ctx, &columns->names, name, number));
  if (*number < known) {
    return MRM_OK;
  }
  MRM_GROW(ctx, columns->column, columns->capacity, known + 1);
  columns->column[known] = mrm_alloc(ctx, n, size, true);
  return columns->column[known] == NULL ? MRM_LIMIT : MRM_OK;
}

void mrm_keep_note(mrm_context *ctx, mrm_listing *list) {
  _Static_assert(sizeof *list->note == sizeof ctx->message, "a note's size");
  if (list->notes < mrm_most_notes) {
    memcpy(list->note[list->notes++], ctx->message, sizeof ctx->message);
  }
}

static int32_t key(mrm_jump jump, bool by_target) {
  return by_target ? jump.to : jump.from;
}

mrm_status mrm_sort_jumps(mrm_context *ctx, mrm_listing *list, bool by_target) {
  const mrm_jump *old = list->jump;
  int64_t in_order = 1;
  while (in_order < list->jumps &&
         key(old[in_order - 1], by_target) <= key(old[in_order], by_target)) {
    in_order++;
  }
  if (in_order >= list->jumps) {
    return MRM_OK;
  }
  int64_t *next = NULL;
  mrm_jump *jump = NULL;
  double *impulse = NULL;
  MRM_ZEROS(ctx, next, list->n + 1);
  MRM_NEW(ctx, jump, list->jumps);
  if (list->impulse != NULL) {
    MRM_NEW(ctx, impulse, list->jumps);
  }
  for (int64_t k = 0; k < list->jumps; k++) {
    next[key(old[k], by_target) + 1]++;
    mrm_work(ctx, 1);
  }
  for (int64_t i = 0; i < list->n; i++) {
    next[i + 1] += next[i];
  }
  for (int64_t k = 0; k < list->jumps; k++) {
    const int64_t place = next[key(old[k], by_target)]++;
    jump[place] = old[k];
    if (impulse != NULL) {
      impulse[place] = list->impulse[k];
    }
    mrm_work(ctx, 4);
  }
  mrm_free(ctx, next);
  mrm_free(ctx, list->jump);
  mrm_free(ctx, list->impulse);
  list->jump = jump;
  list->impulse = impulse;
  list->jump_capacity = list->jumps;
  list->impulse_capacity = impulse == NULL ? 0 : list->jumps;
  return MRM_OK;
}
