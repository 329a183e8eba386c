// SPDX-License-Identifier: GPL-3.0-or-later

// exp(t G(v)) applied to a series, for many times, by repeated squaring.  G(0)
// is a generator.  See docs/doubling.md.

#ifndef MRM_DOUBLING_POWER_H
#define MRM_DOUBLING_POWER_H

#include "doubling/matrix_series.h"

typedef struct {
  const double *t; // not negative
  int64_t times;
  int order;
  bool extended;
  bool forward; // seed exp(tG) in place of exp(tG) seed
  bool jitter;  // rescale the clock, which changes every rounding

  mrm_matrix_series *result; // by time
  double *memory;
  int squarings;   // the most for any time
  int exposure;    // the most of them that can have doubled a dropped entry
  double rounding; // the relative allowance for order 0
} mrm_powers;

mrm_status mrm_powers_find(mrm_context *ctx, const mrm_matrix_series *generator,
                           const mrm_matrix_series *seed, mrm_powers *powers);

void mrm_powers_free(mrm_context *ctx, mrm_powers *powers);

// log2 of what underflow can have taken from a coefficient of a result,
// relative to the largest entry of that coefficient.
static inline int mrm_powers_floor(const mrm_powers *powers) {
  // A product may also underflow unseen, but only twice as far down.
  return (int)mrm_max(powers->exposure,
                      powers->squarings - mrm_matrix_series_range + 128) +
         24 - mrm_matrix_series_range;
}

#endif
