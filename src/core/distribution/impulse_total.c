// SPDX-License-Identifier: GPL-3.0-or-later

#include "distribution/impulse_total.h"

#include <stdlib.h>

static int by_value(const void *a, const void *b) {
  const mrm_impulse_total *x = &((const mrm_impulse_total_entry *)a)->total;
  const mrm_impulse_total *y = &((const mrm_impulse_total_entry *)b)->total;
  const double gap = dd_add(x->value, dd_negate(y->value)).hi;
  return gap != 0 ? (gap > 0) - (gap < 0)
                  : (x->size > y->size) - (x->size < y->size);
}

// Large impulses that cancel must not hide a small one.
static double slack_of(const mrm_uniformized *chain, double size) {
  return mrm_lesser(2 * MRM_UNIT * size, 0x1p-20 * chain->least_amount);
}

int64_t mrm_impulse_total_merge(const mrm_uniformized *chain,
                                mrm_impulse_total_entry *entry, int64_t count,
                                mrm_impulse_total *merged, int32_t *place) {
  qsort(entry, (size_t)count, sizeof *entry, by_value);
  int64_t kept = 0;
  for (int64_t i = 0, first = 0; i < count; i++) {
    const mrm_impulse_total *now = &entry[i].total;
    const mrm_impulse_total *lowest = &entry[first].total;
    const double gap = dd_add(now->value, dd_negate(lowest->value)).hi;
    if (i == 0 || !(gap <= slack_of(chain, now->size + lowest->size))) {
      first = i;
      merged[kept++] = *now;
    } else if (now->size < merged[kept - 1].size) {
      merged[kept - 1] = *now;
    }
    place[entry[i].tag] = (int32_t)(kept - 1);
  }
  return kept;
}

static double distance(const mrm_uniformized *chain, mrm_dd rest, double t,
                       int64_t j) {
  const double earned = chain->rate[j] * t;
  return isfinite(earned) ? dd_add(rest, dd_scale(dd_of(-chain->rate[j]), t)).hi
                          : -earned;
}

mrm_place mrm_place_level(const mrm_uniformized *chain, mrm_impulse_total total,
                          double t, double y, bool exact) {
  if (isinf(y)) {
    return (mrm_place){.below = y > 0 ? chain->ranks : 0};
  }
  const mrm_dd rest = dd_add(dd_of(y), dd_negate(total.value));
  const double slack = slack_of(chain, 2 * total.size) + 2 * MRM_UNIT * fabs(y);
  int64_t low = 0;
  int64_t high = chain->ranks;
  while (low < high) {
    const int64_t j = (low + high) / 2;
    const double gap = distance(chain, rest, t, j);
    const double near = isfinite(gap) && !exact
                            ? slack + 3 * MRM_UNIT * fabs(chain->rate[j] * t)
                            : 0;
    if (gap >= -near) {
      low = j + 1;
    } else {
      high = j;
    }
  }
  mrm_place place = {.below = low,
                     .from = low > 0 ? distance(chain, rest, t, low - 1) : 1,
                     .to = low < chain->ranks ? -distance(chain, rest, t, low)
                                              : 1};
  place.moved = !exact && (place.from <= 0 || place.to <= 0);
  if (place.moved) {
    place.to = place.to > 0;
    place.from = 1 - place.to;
  }
  return place;
}
