// SPDX-License-Identifier: GPL-3.0-or-later

// A sparse matrix by columns, laid out as Octave's own, so that a view of one
// needs no copy.  Rows ascend within a column.

#ifndef MRM_BASE_SPARSE_H
#define MRM_BASE_SPARSE_H

#include <stdint.h>

typedef struct {
  int64_t rows, columns;
  const int64_t *start; // columns + 1
  const int64_t *row;   // start[columns]
  const double *value;  // start[columns]
} mrm_sparse;

// Where entry (i, j) is stored, or -1.
static inline int64_t mrm_sparse_find(const mrm_sparse *a, int64_t i,
                                      int64_t j) {
  int64_t low = a->start[j];
  int64_t high = a->start[j + 1];
  while (high - low > 8) {
    const int64_t middle = low + (high - low) / 2;
    if (a->row[middle] <= i) {
      low = middle;
    } else {
      high = middle;
    }
  }
  for (; low < high; low++) {
    if (a->row[low] == i) {
      return low;
    }
  }
  return -1;
}

#endif
