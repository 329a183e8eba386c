// SPDX-License-Identifier: GPL-3.0-or-later

#include "distribution/kernel_spread.h"

#include <string.h>

static void add_slots(const mrm_frontier *now, const mrm_cell *source,
                      double probability, int64_t rank, int64_t base,
                      double *data) {
  const int64_t n = now->step;
  int64_t p = source->low;
  for (int64_t h = p < source->high ? p / n : 0; p < source->high; h++) {
    const int64_t count = mrm_min((h + 1) * n, source->high) - p;
    const double *restrict x = now->data + (source->base + p);
    double *restrict y = data + (base + p + h + (h < rank));
#pragma omp simd simdlen(2 * MRM_WIDTH)
    for (int64_t k = 0; k < count; k++) {
      y[k] += probability * x[k];
    }
    p += count;
  }
}

static void gather(const mrm_walk *walk, const mrm_frontier *now,
                   const mrm_frontier *next, mrm_cell *cell) {
  const int64_t rank = walk->rank[cell->state];
  memset(next->data + (cell->base + cell->low), 0,
         (size_t)(cell->high - cell->low) * sizeof *next->data);
  for (int64_t e = cell->inflow; e < cell->inflow + cell->inflows; e++) {
    const mrm_cell *source = now->cell + next->inflow[e].source;
    const double probability = next->inflow[e].probability;
    const int64_t from = walk->rank[source->state];
    add_slots(now, source, probability, rank, cell->base, next->data);
    if (from == rank) {
      cell->atom += probability * source->atom;
    } else if (source->atom > 0) {
      next->data[cell->base + mrm_atom_slot(from, next->step, rank)] +=
          probability * source->atom;
    }
  }
}

// Passes `carry` over `count` slots, `stride` apart, and returns what is left.
// 1 - share rounds the same way at every slot, which would add up over the long
// way that a small share implies; so that takes the slower form.
static inline double pass_over(double *x, const int64_t stride, int64_t count,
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
  for (int64_t k = 1; k < count; k++) {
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

void MRM_NAME(mrm_spread, MRM_WIDTH)(const mrm_walk *walk,
                                     const mrm_frontier *now,
                                     const mrm_frontier *next, mrm_cell *cell) {
  const int64_t n = next->step;
  const int64_t rank = walk->rank[cell->state];
  gather(walk, now, next, cell);
  double carry = 0;
  const int64_t top = mrm_min(cell->high, rank * n);
  for (int64_t p = cell->low, h = p / n; p < top; h++) {
    const int64_t count = mrm_min((h + 1) * n, top) - p;
    carry = pass_over(next->data + (cell->base + p), 1, count,
                      mrm_share(walk, rank, h), carry);
    p += count;
  }
  cell->dropped = carry;
  carry = 0;
  const int64_t bottom = mrm_max(cell->low, rank * n);
  for (int64_t p = cell->high, h = (p - 1) / n; p > bottom; h--) {
    const int64_t count = p - mrm_max(h * n, bottom);
    carry = pass_over(next->data + (cell->base + p - 1), -1, count,
                      mrm_share(walk, rank, h), carry);
    p -= count;
  }
  cell->dropped += carry;
  trim(next, cell);
  // Rounding may not take a cell's mass below what it still holds.
  cell->mass = mrm_greater(cell->mass - cell->dropped, 0x1p-40 * cell->mass);
}
