// SPDX-License-Identifier: GPL-3.0-or-later

// Totals of impulses, and the place of a level y among the values that a path
// with such a total can earn.  Both allow for the rounding of decimal inputs.

#ifndef MRM_DISTRIBUTION_IMPULSE_TOTAL_H
#define MRM_DISTRIBUTION_IMPULSE_TOTAL_H

#include "distribution/uniformized.h"

// The exact sum along one path, and the sum of the sizes of its terms.
typedef struct {
  mrm_dd value;
  double size;
} mrm_paid;

static inline mrm_paid mrm_paid_add(mrm_paid paid, double amount) {
  return (mrm_paid){dd_add(paid.value, dd_of(amount)),
                    paid.size + fabs(amount)};
}

// An entry to be merged, and a number that is the caller's own.
typedef struct {
  mrm_paid paid;
  int64_t tag;
} mrm_paid_entry;

// Sorts the entries, and merges those that differ only as 0.1 + 0.2 does from
// 0.3.  The distinct totals go to `merged`, ascending, and the place of each
// entry among them to place[tag].  Returns how many they are.
int64_t mrm_paid_merge(const mrm_walk *walk, mrm_paid_entry *entry,
                       int64_t count, mrm_paid *merged, int32_t *place);

typedef enum { MRM_AT_MOST, MRM_ABOVE } mrm_tail;

// The knots are paid + rate[j] t.  Those with j < below count as lower than y,
// and the others as higher.  If there are both, y lies between two of them, at
// the distances `from` and `to`, of which one may be 0.  A y within rounding of
// a knot is moved onto it, and the knot counts as lower.
typedef struct {
  int64_t below;
  double from, to;
  bool moved;
} mrm_place;

mrm_place mrm_place_level(const mrm_walk *walk, mrm_paid paid, double t,
                          double y);

#endif
