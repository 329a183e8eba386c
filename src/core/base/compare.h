// SPDX-License-Identifier: GPL-3.0-or-later

// Rising orders for qsort and bsearch.

#ifndef MRM_BASE_COMPARE_H
#define MRM_BASE_COMPARE_H

#include <stdint.h>

// For items that are not negative.
static inline int mrm_compare_indices(const void *a, const void *b) {
  return *(const int32_t *)a - *(const int32_t *)b;
}

// For doubles, and for records whose first member is the double to sort by.
static inline int mrm_compare_doubles(const void *a, const void *b) {
  const double x = *(const double *)a;
  const double y = *(const double *)b;
  return (x > y) - (x < y);
}

#endif
