// SPDX-License-Identifier: GPL-3.0-or-later

// Sorting and grouping of weights.  A comparison sort would put a second
// logarithm into the cost of refinement.

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "statespace/partition.h"

enum { digits = 256 };

static int compare(const void *left, const void *right) {
  const double a = ((const mrm_weight *)left)->value;
  const double b = ((const mrm_weight *)right)->value;
  return (a > b) - (a < b);
}

// A byte of an integer that ascends with the value.
static size_t digit(double value, unsigned shift) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  bits = (bits >> 63U) != 0 ? ~bits : bits | (UINT64_C(1) << 63U);
  return (bits >> shift) % digits;
}

void mrm_sort_weights(mrm_context *ctx, mrm_weight *weights, mrm_weight *spare,
                      int64_t count) {
  if (count < digits) {
    qsort(weights, (size_t)count, sizeof *weights, compare);
    return;
  }
  // An even number of passes ends in `weights`.
  for (unsigned shift = 0; shift < 64; shift += 8) {
    const mrm_weight *from = shift % 16 == 0 ? weights : spare;
    mrm_weight *to = shift % 16 == 0 ? spare : weights;
    int64_t next[digits + 1] = {0};
    for (int64_t k = 0; k < count; k++) {
      next[digit(from[k].value, shift) + 1]++;
    }
    for (int d = 0; d < digits; d++) {
      next[d + 1] += next[d];
    }
    for (int64_t k = 0; k < count; k++) {
      to[next[digit(from[k].value, shift)]++] = from[k];
    }
    mrm_work(ctx, 2 * count);
  }
}

int64_t mrm_end_of_run(const mrm_weight *weights, int64_t first, int64_t count,
                       double tol) {
  const mrm_weight low = weights[first];
  int64_t end = first + 1;
  for (; end < count; end++) {
    const mrm_weight high = weights[end];
    const double allowed = tol * mrm_lesser(fabs(low.value), fabs(high.value)) +
                           low.doubt * fabs(low.value) +
                           high.doubt * fabs(high.value);
    if (!(high.value - low.value <= allowed)) {
      break;
    }
  }
  return end;
}
