// SPDX-License-Identifier: GPL-3.0-or-later

#include "distribution/impulse_total.h"

#include <stdlib.h>

static int by_value(const void *a, const void *b) {
  const mrm_paid *x = &((const mrm_paid_entry *)a)->paid;
  const mrm_paid *y = &((const mrm_paid_entry *)b)->paid;
  const double gap = dd_add(x->value, dd_negate(y->value)).hi;
  return gap != 0 ? (gap > 0) - (gap < 0)
                  : (x->size > y->size) - (x->size < y->size);
}

// Large impulses that cancel must not hide a small one.
static double slack_of(const mrm_walk *walk, double size) {
  return mrm_lesser(2 * MRM_UNIT * size, 0x1p-20 * walk->least_amount);
}

int64_t mrm_paid_merge(const mrm_walk *walk, mrm_paid_entry *entry,
                       int64_t count, mrm_paid *merged, int32_t *place) {
  qsort(entry, (size_t)count, sizeof *entry, by_value);
  int64_t kept = 0;
  for (int64_t i = 0, first = 0; i < count; i++) {
    const mrm_paid *now = &entry[i].paid;
    const mrm_paid *lowest = &entry[first].paid;
    const double gap = dd_add(now->value, dd_negate(lowest->value)).hi;
    if (i == 0 || !(gap <= slack_of(walk, now->size + lowest->size))) {
      first = i;
      merged[kept++] = *now;
    } else if (now->size < merged[kept - 1].size) {
      merged[kept - 1] = *now;
    }
    place[entry[i].tag] = (int32_t)(kept - 1);
  }
  return kept;
}

static double distance(const mrm_walk *walk, mrm_dd rest, double t, int64_t j) {
  const double earned = walk->rate[j] * t;
  return isfinite(earned) ? dd_add(rest, dd_scale(dd_of(-walk->rate[j]), t)).hi
                          : -earned;
}

mrm_place mrm_place_level(const mrm_walk *walk, mrm_paid paid, double t,
                          double y) {
  if (isinf(y)) {
    return (mrm_place){.below = y > 0 ? walk->ranks : 0};
  }
  const mrm_dd rest = dd_add(dd_of(y), dd_negate(paid.value));
  const double slack = slack_of(walk, 2 * paid.size) + 2 * MRM_UNIT * fabs(y);
  int64_t low = 0;
  int64_t high = walk->ranks;
  while (low < high) {
    const int64_t j = (low + high) / 2;
    const double gap = distance(walk, rest, t, j);
    const double near =
        isfinite(gap) ? slack + 3 * MRM_UNIT * fabs(walk->rate[j] * t) : 0;
    if (gap >= -near) {
      low = j + 1;
    } else {
      high = j;
    }
  }
  mrm_place place = {.below = low,
                     .from = low > 0 ? distance(walk, rest, t, low - 1) : 1,
                     .to =
                         low < walk->ranks ? -distance(walk, rest, t, low) : 1};
  place.moved = place.from <= 0 || place.to <= 0;
  if (place.moved) {
    place.to = place.to > 0;
    place.from = 1 - place.to;
  }
  return place;
}
