// SPDX-License-Identifier: GPL-3.0-or-later

// The states that can matter by a given time, and the uniformization step that
// suits them.
//
// A breadth-first search from the start states stops at the depth that the
// uniformized chain passes only with probability 2^-bits.  The rate q covers
// the states within that depth alone, so fast states further out cost nothing.

#ifndef MRM_MODEL_REACH_H
#define MRM_MODEL_REACH_H

#include "base/dd.h"
#include "model/markov.h"

// No tail below 2^-MRM_MOST_BITS can show in a double, however it is scaled.
#define MRM_MOST_BITS 2000.0

// No lazy chain is extrapolated over fewer steps than this.
#define MRM_LEAST_LAZY_STEPS 200.0

// One step lasts 1 / q = fraction * 2^exponent.  Rates are multiplied by
// 2^exponent, which is exact, so that P = I + Q / q carries no rounding.
typedef struct {
  double fraction;
  int exponent;
} mrm_step;

typedef struct {
  int64_t count;      // states kept
  int32_t *state;     // count, by distance from the start, then by number
  int64_t levels;     // distances that occur
  int32_t *level_end; // levels; how many states are at most that far
  // If closed, no transition leaves the kept states.  Otherwise those of the
  // last level are a rim, whose own transitions are never needed.
  bool closed;
  int64_t horizon; // steps that can be taken; INT64_MAX for any number
  mrm_step step;
} mrm_reach;

// Plans for the time t > 0, and for `extra` steps beyond the Poisson tail.
mrm_status mrm_reach_find(mrm_context *ctx, const mrm_markov *model, double t,
                          double bits, int64_t extra, mrm_reach *reach);

void mrm_reach_free(mrm_context *ctx, mrm_reach *reach);

// Allocates *reached (n), which marks all that the start leads to.
mrm_status mrm_reachable(mrm_context *ctx, const mrm_markov *model,
                         bool **reached);

// Makes position[s] the place of state s in reach->state, or -1.
mrm_status mrm_reach_positions(mrm_context *ctx, const mrm_reach *reach,
                               int64_t n, int32_t **position);

// How many states are within this many jumps of the start.
static inline int64_t mrm_reach_within(const mrm_reach *reach, int64_t jumps) {
  return reach->level_end[mrm_min(jumps, reach->levels - 1)];
}

// How many states come before the rim.
static inline int64_t mrm_reach_inner(const mrm_reach *reach) {
  return reach->closed ? reach->count : reach->level_end[reach->levels - 2];
}

// The mean number of steps in the time t.
static inline mrm_dd mrm_step_count(mrm_step step, double t) {
  return dd_divide(dd_of(ldexp(t, -step.exponent)), dd_of(step.fraction));
}

static inline double mrm_step_rate(mrm_step step) {
  return ldexp(1 / step.fraction, -step.exponent);
}

#endif
