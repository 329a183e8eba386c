// SPDX-License-Identifier: GPL-3.0-or-later

#include "bernstein/kernel_spread.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

enum { most_streams = 8 };

// The part of an inflow that falls in one interval.  It adds probability *
// data[base + p] to each slot p from low to high.
typedef struct {
  int64_t base, low, high;
  double probability;
} stream;

// Constant: count.  y starts at the slot `low`.
INLINE void add_streams(const int count, const stream *s, const double *data,
                        int64_t low, int64_t high, double *restrict y) {
  const double *x[most_streams];
  double probability[most_streams];
  for (int i = 0; i < count; i++) {
    x[i] = data + (s[i].base + low);
    probability[i] = s[i].probability;
  }
#pragma omp simd simdlen(MRM_WIDTH)
  for (int64_t k = 0; k < high - low; k++) {
    double sum = y[k];
#pragma GCC unroll 8
    for (int i = 0; i < count; i++) {
      sum += probability[i] * x[i][k];
    }
    y[k] = sum;
  }
}

#define FUSED(count)                                                           \
  case count:                                                                  \
    add_streams(count, s, now->data, low, high, next->data + (base + low));    \
    break

// The slots that all the streams share take one pass over memory.
static void add_group(const mrm_frontier *now, const mrm_frontier *next,
                      int64_t base, const stream *s, int count) {
  int64_t low = 0;
  int64_t high = INT64_MAX;
  for (int i = 0; i < count; i++) {
    low = mrm_max(low, s[i].low);
    high = mrm_min(high, s[i].high);
  }
  switch (low < high ? count : 0) {
    FUSED(1);
    FUSED(2);
    FUSED(3);
    FUSED(4);
    FUSED(5);
    FUSED(6);
    FUSED(7);
    FUSED(8);
  default:
    low = high = INT64_MAX;
  }
  for (int i = 0; i < count; i++) {
    if (s[i].low < low) {
      add_streams(1, s + i, now->data, s[i].low, mrm_min(low, s[i].high),
                  next->data + (base + s[i].low));
    }
    if (high < s[i].high) {
      add_streams(1, s + i, now->data, high, s[i].high,
                  next->data + (base + high));
    }
  }
}

// Sets the cell's slots from low to high, which lie in interval h, to the sum
// of what flows in.
static void gather(const mrm_uniformized *chain, const mrm_frontier *now,
                   const mrm_frontier *next, const mrm_cell *cell, int64_t h,
                   int64_t low, int64_t high) {
  const int64_t rank = chain->rank[cell->state];
  const int64_t shift = h + (h < rank);
  memset(next->data + (cell->base + low), 0,
         (size_t)(high - low) * sizeof *next->data);
  stream group[most_streams];
  int count = 0;
  for (int64_t e = cell->inflow; e < cell->inflow + cell->inflows; e++) {
    const mrm_cell *source = now->cell + next->inflow[e].source;
    const double probability = next->inflow[e].probability;
    if (source->atom > 0 && chain->rank[source->state] == h + (h >= rank)) {
      next->data[cell->base +
                 mrm_atom_slot(h + (h >= rank), next->step, rank)] +=
          probability * source->atom;
    }
    group[count] = (stream){
        source->base - shift, mrm_max(source->low, h * now->step) + shift,
        mrm_min(source->high, (h + 1) * now->step) + shift, probability};
    count += group[count].low < group[count].high;
    if (count == most_streams) {
      add_group(now, next, cell->base, group, count);
      count = 0;
    }
  }
  add_group(now, next, cell->base, group, count);
}

// Passes `carry` over `count` slots, `stride` apart, and returns what is left.
// 1 - share rounds the same way at every slot, which would add up over the long
// way that a small share implies; so that takes the slower form.
INLINE double pass_over(double *x, const int64_t stride, int64_t count,
                        double share, double carry) {
  if (share < 0.0625) {
    for (int64_t k = 0; k < count; k++) {
      const double passing = carry + x[k * stride];
      x[k * stride] = share * passing;
      carry = passing - share * passing;
    }
    return carry;
  }
  const double rest = 1 - share;
  double passing = carry + x[0];
  x[0] = share * passing;
  // Four slots at a time shorten the chain of dependent operations.
  const double square = rest * rest;
  const double power[4] = {rest, square, square * rest, square * square};
  int64_t k = 1;
  for (; k + 4 <= count; k += 4) {
    const double before = passing;
    double own = 0;
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
      own = i == 0 ? x[k * stride] : rest * own + x[(k + i) * stride];
      passing = power[i] * before + own;
      x[(k + i) * stride] = share * passing;
    }
  }
  for (; k < count; k++) {
    passing = rest * passing + x[k * stride];
    x[k * stride] = share * passing;
  }
  return rest * passing;
}

static void trim(const mrm_frontier *next, mrm_cell *cell) {
  const double *data = next->data;
  double cut = 0;
  while (cell->low < cell->high &&
         cut + data[cell->base + cell->low] <= next->negligible) {
    cut += data[cell->base + cell->low++];
  }
  cell->dropped += cut;
  cut = 0;
  while (cell->low < cell->high &&
         cut + data[cell->base + cell->high - 1] <= next->negligible) {
    cut += data[cell->base + --cell->high];
  }
  cell->dropped += cut;
}

void MRM_NAME(mrm_spread, MRM_WIDTH)(const mrm_uniformized *chain,
                                     const mrm_frontier *now,
                                     const mrm_frontier *next, mrm_cell *cell) {
  const int64_t n = next->step;
  const int64_t rank = chain->rank[cell->state];
  for (int64_t e = cell->inflow; e < cell->inflow + cell->inflows; e++) {
    const mrm_cell *source = now->cell + next->inflow[e].source;
    if (chain->rank[source->state] == rank) {
      cell->atom += next->inflow[e].probability * source->atom;
    }
  }
  double carry = 0;
  const int64_t top = mrm_min(cell->high, rank * n);
  for (int64_t p = cell->low, h = p / n; p < top; h++) {
    const int64_t count = mrm_min((h + 1) * n, top) - p;
    gather(chain, now, next, cell, h, p, p + count);
    carry = pass_over(next->data + (cell->base + p), 1, count,
                      mrm_share(chain, rank, h), carry);
    p += count;
  }
  cell->dropped = carry;
  carry = 0;
  const int64_t bottom = mrm_max(cell->low, rank * n);
  for (int64_t p = cell->high, h = (p - 1) / n; p > bottom; h--) {
    const int64_t count = p - mrm_max(h * n, bottom);
    gather(chain, now, next, cell, h, p - count, p);
    carry = pass_over(next->data + (cell->base + p - 1), -1, count,
                      mrm_share(chain, rank, h), carry);
    p -= count;
  }
  cell->dropped += carry;
  trim(next, cell);
  // Rounding may not take a cell's mass below what it still holds.
  cell->mass = mrm_greater(cell->mass - cell->dropped, 0x1p-40 * cell->mass);
}
