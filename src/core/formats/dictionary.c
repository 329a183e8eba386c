// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/dictionary.h"

// The slot that holds the name, or the free one where it belongs: FNV-1a with
// linear probing.
static int32_t *slot_of(const mrm_dictionary *d, mrm_span name) {
  uint64_t hash = 0xCBF29CE484222325;
  for (const char *p = name.begin; p < name.end; p++) {
    hash = (hash ^ (unsigned char)*p) * 0x100000001B3;
  }
  for (hash ^= hash >> 32;; hash++) {
    int32_t *slot = &d->slot[hash & (uint64_t)(d->slots - 1)];
    if (*slot == 0 || mrm_same_span(d->name[*slot - 1], name)) {
      return slot;
    }
  }
}

int64_t mrm_find_name(const mrm_dictionary *d, mrm_span name) {
  return d->count == 0 ? -1 : *slot_of(d, name) - 1;
}

mrm_status mrm_add_name(mrm_context *ctx, mrm_dictionary *d, mrm_span name,
                        int64_t *number) {
  *number = mrm_find_name(d, name);
  if (*number >= 0) {
    return MRM_OK;
  }
  if (d->count == INT32_MAX) {
    return MRM_FAIL(ctx, MRM_LIMIT, "there are more than 2^31 - 1 names");
  }
  MRM_GROW(ctx, d->name, d->capacity, d->count + 1);
  if (2 * d->count >= d->slots) {
    mrm_free(ctx, d->slot);
    d->slots = mrm_max(2 * d->slots, 64);
    MRM_ZEROS(ctx, d->slot, d->slots);
    for (int64_t k = 0; k < d->count; k++) {
      *slot_of(d, d->name[k]) = (int32_t)(k + 1);
      mrm_work(ctx, 16);
    }
  }
  *number = d->count++;
  d->name[*number] = name;
  *slot_of(d, name) = (int32_t)d->count;
  return MRM_OK;
}
