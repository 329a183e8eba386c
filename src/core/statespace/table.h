// SPDX-License-Identifier: GPL-3.0-or-later

// Numbers keys of a fixed length in the order of their arrival, by hashing with
// linear probing.  Start from zeros, with `words` set.

#ifndef MRM_STATESPACE_TABLE_H
#define MRM_STATESPACE_TABLE_H

#include "base/context.h"

typedef struct {
  int64_t words, count;
  uint64_t *key; // count x words, by rows
  int64_t key_room;

  // A slot has the upper half of a key's hash over its number plus 1, or 0.
  // They are a power of two, and at most half are in use.
  uint64_t *slot;
  int64_t slots;
} mrm_table;

// Makes room for that many more keys.
mrm_status mrm_table_reserve(mrm_context *ctx, mrm_table *table, int64_t more);

// Frees the slots.  The keys may then be rewritten; reserving hashes them anew.
void mrm_table_drop_slots(mrm_context *ctx, mrm_table *table);

// Each word goes through the finaliser of Steele, Lea and Flood's SplitMix.
static inline uint64_t mrm_table_hash(const uint64_t *key, int64_t words) {
  uint64_t h = 0;
  for (int64_t w = 0; w < words; w++) {
    h += key[w] + 0x9e3779b97f4a7c15U;
    h = (h ^ (h >> 30)) * 0xbf58476d1ce4e5b9U;
    h = (h ^ (h >> 27)) * 0x94d049bb133111ebU;
    h ^= h >> 31;
  }
  return h;
}

static inline void mrm_table_prefetch(const mrm_table *table, uint64_t hash) {
  __builtin_prefetch(table->slot + (hash & (uint64_t)(table->slots - 1)));
}

// The number of the key, which is added if it is new.  There must be room, and
// the caller stops once the count passes MRM_MAX_STATES.
static inline int64_t mrm_table_number(mrm_table *table, const uint64_t *key,
                                       uint64_t hash) {
  const uint64_t mask = (uint64_t)(table->slots - 1);
  const uint64_t tag = hash & ~(uint64_t)UINT32_MAX;
  const int64_t words = table->words;
  uint64_t at = hash & mask;
  for (; table->slot[at] != 0; at = (at + 1) & mask) {
    const uint64_t rest = table->slot[at] ^ tag;
    if (rest <= UINT32_MAX) {
      const uint64_t *known = table->key + ((int64_t)rest - 1) * words;
      uint64_t differ = 0;
      for (int64_t w = 0; w < words; w++) {
        differ |= known[w] ^ key[w];
      }
      if (differ == 0) {
        return (int64_t)rest - 1;
      }
    }
  }
  for (int64_t w = 0; w < words; w++) {
    table->key[table->count * words + w] = key[w];
  }
  table->slot[at] = tag | (uint64_t)(table->count + 1);
  return table->count++;
}

#endif
