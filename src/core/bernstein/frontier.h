// SPDX-License-Identifier: GPL-3.0-or-later

// Where the chain can be after n steps, and how Y(t) / t is then distributed.
//
// A cell is a state with a total of impulses.  Given n steps, the reward from
// rates is a mixture: an atom, if every state so far had the same rate, and the
// laws Beta(k, n + 1 - k), k = 1..n, on each interval h between two
// neighbouring rates.  A cell holds the mass of that law in slot h n + k - 1,
// for the window of slots in which it is not negligible.

#ifndef MRM_BERNSTEIN_FRONTIER_H
#define MRM_BERNSTEIN_FRONTIER_H

#include "distribution/impulse_total.h"

typedef struct {
  int32_t state, total; // total is an index of the frontier's totals
  double mass;          // of the slots and the atom
  double atom;
  double dropped;    // in the last step
  int64_t low, high; // the window
  int64_t base;      // slot p is data[base + p]
  int64_t inflow, inflows;
} mrm_cell;

// From a cell of the step before.
typedef struct {
  int32_t source;
  double probability;
} mrm_inflow;

// Cells are ordered by their totals, which ascend.
typedef struct {
  int64_t step;
  int64_t count, totals, slots;
  mrm_cell *cell;
  mrm_impulse_total *total;
  mrm_inflow *inflow;
  double *data;
  double negligible; // what a cell may drop at each end of its window
  double dropped;    // the mass of the cells that were left out
  int64_t cell_room, total_room, inflow_room, data_room;
} mrm_frontier;

typedef struct {
  int32_t total, target, source;
  double probability;
} mrm_candidate;

// Workspace for mrm_frontier_link; zeros at first.
typedef struct {
  int64_t *seen; // by amount, then by state: the latest entry, or cell, plus 1
  int64_t entries_before, cells_before;
  mrm_candidate *candidate, *sorted;
  mrm_impulse_total_entry *entry;
  int32_t *place;
  int64_t *first;
  int64_t candidate_room, sorted_room, entry_room, place_room, first_room;
} mrm_linker;

mrm_status mrm_frontier_start(mrm_context *ctx, const mrm_uniformized *chain,
                              mrm_frontier *frontier);

// Finds the cells of the next step, their inflows and windows that are wide
// enough, but does not allocate the data.  With what mrm_spread trims, at most
// `allowance` is dropped.
mrm_status mrm_frontier_link(mrm_context *ctx, const mrm_uniformized *chain,
                             const mrm_frontier *now, double allowance,
                             mrm_linker *linker, mrm_frontier *next);

void mrm_frontier_free(mrm_context *ctx, mrm_frontier *frontier);
void mrm_linker_free(mrm_context *ctx, mrm_linker *linker);

// In interval h, the share of the passing mass that each slot keeps, on the way
// to the rate of the given rank.
static inline double mrm_share(const mrm_uniformized *chain, int64_t rank,
                               int64_t h) {
  const double *v = chain->rate;
  return (v[h + 1] - v[h]) / (h < rank ? v[rank] - v[h] : v[h + 1] - v[rank]);
}

// A step adds a slot to each interval: at the start of those below the rank of
// the state that is entered, and at the end of the others.  This is the new
// place of slot p, with n slots to an interval before the step.
static inline int64_t mrm_next_slot(int64_t p, int64_t n, int64_t rank) {
  const int64_t h = p / n;
  return p + h + (h < rank);
}

// The slot at which an atom of another rank enters, with n slots after the
// step.
static inline int64_t mrm_atom_slot(int64_t from, int64_t n, int64_t rank) {
  return from * n - (from > rank);
}

#endif
