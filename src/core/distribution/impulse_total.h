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
} mrm_impulse_total;

static inline mrm_impulse_total mrm_impulse_total_add(mrm_impulse_total total,
                                                      double amount) {
  return (mrm_impulse_total){dd_add(total.value, dd_of(amount)),
                             total.size + fabs(amount)};
}

// An entry to be merged, and a number that is the caller's own.
typedef struct {
  mrm_impulse_total total;
  int64_t tag;
} mrm_impulse_total_entry;

// Sorts the entries, and merges those that differ only as 0.1 + 0.2 does from
// 0.3.  The distinct totals go to `merged`, ascending, and the place of each
// entry among them to place[tag].  Returns how many they are.
int64_t mrm_impulse_total_merge(const mrm_uniformized *chain,
                                mrm_impulse_total_entry *entry, int64_t count,
                                mrm_impulse_total *merged, int32_t *place);

typedef enum { MRM_AT_MOST, MRM_ABOVE } mrm_tail;

// The knots are total + rate[j] t.  Those with j < below count as lower than y,
// and the others as higher.  If there are both, y lies between two of them, at
// the distances `from` and `to`, of which one may be 0.  Unless the place is to
// be exact, a y within rounding of a knot is moved onto it, and the knot counts
// as lower.
typedef struct {
  int64_t below;
  double from, to;
  bool moved;
} mrm_place;

mrm_place mrm_place_level(const mrm_uniformized *chain, mrm_impulse_total total,
                          double t, double y, bool exact);

// How far the knot of this rank lies into the tail at an exact place, or 0.
static inline double mrm_place_excess(const mrm_uniformized *chain,
                                      mrm_place place, double t, mrm_tail tail,
                                      int64_t rank) {
  const double *v = chain->rate;
  if ((rank < place.below) != (tail == MRM_AT_MOST)) {
    return 0;
  }
  return tail == MRM_AT_MOST ? place.from + t * (v[place.below - 1] - v[rank])
                             : place.to + t * (v[rank] - v[place.below]);
}

#endif
