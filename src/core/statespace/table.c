// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/table.h"

enum { ahead = 16 };

void mrm_table_drop_slots(mrm_context *ctx, mrm_table *table) {
  mrm_free(ctx, table->slot);
  table->slot = NULL;
  table->slots = 0;
}

mrm_status mrm_table_reserve(mrm_context *ctx, mrm_table *table, int64_t more) {
  const int64_t words = table->words;
  const int64_t wanted = table->count + more;
  MRM_GROW(ctx, table->key, table->key_room, wanted * words);
  if (2 * wanted <= table->slots) {
    return MRM_OK;
  }
  int64_t slots = 64;
  while (slots < 2 * wanted) {
    slots *= 2;
  }
  mrm_table_drop_slots(ctx, table);
  MRM_ZEROS(ctx, table->slot, slots);
  table->slots = slots;

  // Each key is stored again where it already lies.
  const int64_t count = table->count;
  table->count = 0;
  for (int64_t i = 0; i < count; i++) {
    const uint64_t *key = table->key + i * words;
    if (i + ahead < count) {
      mrm_table_prefetch(table, mrm_table_hash(key + ahead * words, words));
    }
    (void)mrm_table_number(table, key, mrm_table_hash(key, words));
    mrm_work(ctx, 8 * words);
  }
  return MRM_OK;
}
