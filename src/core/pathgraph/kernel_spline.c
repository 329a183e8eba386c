// SPDX-License-Identifier: GPL-3.0-or-later

// De Boor's recurrence for all lanes at once.  Entry j of the row is the tail
// for the first j + 1 higher knots and the lower knots taken so far.

#include <string.h>

#include "base/machine.h"
#include "pathgraph/spline.h"

typedef double vector
    __attribute__((vector_size(MRM_WIDTH * sizeof(double)), may_alias));

enum { parts = mrm_spline_lanes / MRM_WIDTH };

typedef struct {
  vector part[parts];
} lanes;

static inline vector load(const double *x, int64_t part) {
  vector v;
  memcpy(&v, x + part * MRM_WIDTH, sizeof v);
  return v;
}

// For each higher run, the weights of the tails without a lower knot and
// without a higher one.
static inline void weigh(const mrm_spline *s, double low, lanes *weight) {
  for (int64_t h = s->lower; h < s->runs; h++, weight += 2) {
    const double high = s->rate[s->run[h].rank];
#pragma GCC unroll 8
    for (int64_t p = 0; p < parts; p++) {
      weight[0].part[p] =
          (high - load(s->ceiling, p) + load(s->under, p)) / (high - low);
      weight[1].part[p] =
          (load(s->floor, p) - low + load(s->over, p)) / (high - low);
    }
  }
}

static inline void add_lower_knot(const mrm_spline *s, const lanes *weight,
                                  lanes *row) {
  vector last[parts];
#pragma GCC unroll 8
  for (int64_t p = 0; p < parts; p++) {
    last[p] = (vector){0} + (s->upper ? 0.0 : 1.0);
  }
  for (int64_t h = s->lower; h < s->runs; h++, weight += 2) {
    for (const lanes *end = row + s->run[h].count; row < end; row++) {
#pragma GCC unroll 8
      for (int64_t p = 0; p < parts; p++) {
        const vector kept = weight[0].part[p] * row->part[p];
        last[p] = weight[1].part[p] * last[p] + kept;
        row->part[p] = last[p];
      }
    }
  }
}

// Adds the tails of a row's entry, times the distances of the points to a knot.
static inline void add_excess(const mrm_spline *s, double knot,
                              const lanes *entry, lanes *sum) {
  for (int64_t p = 0; p < parts; p++) {
    const vector distance = s->upper
                                ? knot - load(s->ceiling, p) + load(s->under, p)
                                : load(s->floor, p) - knot + load(s->over, p);
    sum->part[p] += distance * entry->part[p];
  }
}

void MRM_NAME(mrm_spline_kernel, MRM_WIDTH)(const mrm_spline *spline,
                                            double *scratch, double *tail) {
  lanes *row = (lanes *)scratch;
  int64_t higher = 0;
  for (int64_t h = spline->lower; h < spline->runs; h++) {
    higher += spline->run[h].count;
  }
  for (int64_t j = 0; j < higher; j++) {
#pragma GCC unroll 8
    for (int64_t p = 0; p < parts; p++) {
      row[j].part[p] = (vector){0} + (spline->upper ? 1.0 : 0.0);
    }
  }
  lanes sum = {0};
  int64_t knots = higher;
  for (int64_t l = 0; l < spline->lower; l++) {
    const double low = spline->rate[spline->run[l].rank];
    weigh(spline, low, row + higher);
    knots += spline->run[l].count;
    for (int32_t i = 0; i < spline->run[l].count; i++) {
      add_lower_knot(spline, row + higher, row);
      if (spline->excess && !spline->upper) {
        add_excess(spline, low, row + higher - 1, &sum);
      }
    }
  }
  if (!spline->excess) {
    memcpy(tail, row + higher - 1, sizeof *row);
    return;
  }
  for (int64_t h = spline->lower; spline->upper && h < spline->runs; h++) {
    for (int32_t i = 0; i < spline->run[h].count; i++) {
      add_excess(spline, spline->rate[spline->run[h].rank], row++, &sum);
    }
  }
  for (int64_t p = 0; p < parts; p++) {
    sum.part[p] /= (double)knots;
  }
  memcpy(tail, &sum, sizeof sum);
}
