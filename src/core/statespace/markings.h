// SPDX-License-Identifier: GPL-3.0-or-later

// The markings found so far, each packed into a key of a table.  A place has a
// field of bits within one word, which widens when its tokens outgrow it.

#ifndef MRM_STATESPACE_MARKINGS_H
#define MRM_STATESPACE_MARKINGS_H

#include "statespace/table.h"

typedef struct {
  int32_t word, shift;
  int32_t mask; // the most tokens that fit: 2^bits - 1
} mrm_bit_field;

typedef struct {
  int32_t places;
  mrm_bit_field *field;
  mrm_table table;
} mrm_markings;

// A set of the one marking `start`.
mrm_status mrm_markings_new(mrm_context *ctx, int32_t places,
                            const int32_t *start, mrm_markings *set);

// Repacks the keys so that each place p can hold most[p] tokens.  The table
// must be reserved again afterwards.
mrm_status mrm_markings_widen(mrm_context *ctx, mrm_markings *set,
                              const int32_t *most);

static inline int32_t mrm_markings_tokens(const mrm_markings *set, int64_t i,
                                          int32_t place) {
  const mrm_bit_field f = set->field[place];
  const uint64_t word = set->table.key[i * set->table.words + f.word];
  return (int32_t)((word >> f.shift) & (uint64_t)f.mask);
}

static inline void mrm_markings_unpack(const mrm_markings *set, int64_t i,
                                       int32_t *restrict tokens) {
  for (int32_t p = 0; p < set->places; p++) {
    tokens[p] = mrm_markings_tokens(set, i, p);
  }
}

// Adds tokens, or removes them: no carry leaves a field that holds the result.
static inline void mrm_markings_add(mrm_bit_field field, int32_t tokens,
                                    uint64_t *key) {
  key[field.word] += (uint64_t)(int64_t)tokens << field.shift;
}

#endif
