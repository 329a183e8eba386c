// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/markings.h"

// Gives each place one bit more than most[p] needs, so that widening is rare,
// and returns the number of words.
static int64_t lay_out(int32_t places, const int32_t *most,
                       mrm_bit_field *field) {
  int32_t word = 0;
  int32_t shift = 0;
  for (int32_t p = 0; p < places; p++) {
    int32_t bits = 1;
    while (bits < 31 && (most[p] >> (bits - 1)) != 0) {
      bits++;
    }
    if (shift + bits > 64) {
      word++;
      shift = 0;
    }
    field[p] = (mrm_bit_field){word, shift, INT32_MAX >> (31 - bits)};
    shift += bits;
  }
  return word + 1;
}

mrm_status mrm_markings_new(mrm_context *ctx, int32_t places,
                            const int32_t *start, mrm_markings *set) {
  *set = (mrm_markings){.places = places};
  MRM_NEW(ctx, set->field, places);
  set->table.key_room = set->table.words = lay_out(places, start, set->field);
  MRM_ZEROS(ctx, set->table.key, set->table.words);
  for (int32_t p = 0; p < places; p++) {
    mrm_markings_add(set->field[p], start[p], set->table.key);
  }
  set->table.count = 1;
  return MRM_OK;
}

mrm_status mrm_markings_widen(mrm_context *ctx, mrm_markings *set,
                              const int32_t *most) {
  mrm_table *table = &set->table;
  mrm_bit_field *field = NULL;
  uint64_t *key = NULL;
  mrm_table_drop_slots(ctx, table);
  MRM_NEW(ctx, field, set->places);
  const int64_t words = lay_out(set->places, most, field);
  MRM_ZEROS(ctx, key, table->count * words);
  for (int64_t i = 0; i < table->count; i++) {
    for (int32_t p = 0; p < set->places; p++) {
      mrm_markings_add(field[p], mrm_markings_tokens(set, i, p),
                       key + i * words);
    }
    mrm_work(ctx, 2L * set->places);
  }
  mrm_free(ctx, table->key);
  mrm_free(ctx, set->field);
  set->field = field;
  table->key = key;
  table->words = words;
  table->key_room = table->count * words;
  return MRM_OK;
}
