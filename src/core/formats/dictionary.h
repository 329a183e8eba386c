// SPDX-License-Identifier: GPL-3.0-or-later

// Distinct names, numbered from 0 in the order of their first appearance.

#ifndef MRM_FORMATS_DICTIONARY_H
#define MRM_FORMATS_DICTIONARY_H

#include "formats/text.h"

// Starts as zeros.  The bytes of the names are not copied.
typedef struct {
  mrm_span *name;
  int64_t count, capacity;
  int32_t *slot; // 1 + the number of a name, or 0
  int64_t slots; // a power of two
} mrm_dictionary;

// The number of the name, or -1.
int64_t mrm_find_name(const mrm_dictionary *d, mrm_span name);

// The number of the name, which is added if it is new.
mrm_status mrm_add_name(mrm_context *ctx, mrm_dictionary *d, mrm_span name,
                        int64_t *number);

#endif
