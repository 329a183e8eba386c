// SPDX-License-Identifier: GPL-3.0-or-later

// The uniformized chain as the methods for distributions see it: every step is
// a move, which may stay in place, and may pay.

#ifndef MRM_DISTRIBUTION_UNIFORMIZED_H
#define MRM_DISTRIBUTION_UNIFORMIZED_H

#include "model/reach.h"

typedef struct {
  int32_t target;
  int32_t amount; // index of the impulse; 0 for none
  double probability;
} mrm_move;

// States are numbered as in reach.state.
typedef struct {
  mrm_reach reach;
  int64_t *start; // reach.count + 1
  mrm_move *move; // a state's probabilities are positive and sum to 1
  int64_t degree; // the most moves of a state

  int64_t ranks; // distinct reward rates
  double *rate;  // ranks, ascending
  int32_t *rank; // by state
  int64_t amounts;
  double *amount;      // 0, and then the distinct impulses, ascending
  double least_amount; // in size; Inf if there are none

  double *weight; // by state, at the start; they sum to 1
} mrm_uniformized;

// Covers the steps up to mrm_poisson_reach(mean, bits), for the mean number in
// the time t > 0.  The start may not be `all`.
mrm_status mrm_uniformized_build(mrm_context *ctx, const mrm_markov *model,
                                 double t, double bits, mrm_uniformized *chain);

void mrm_uniformized_free(mrm_context *ctx, mrm_uniformized *chain);

// The mean number of steps in a time t >= 0, fit for mrm_poisson_start.
static inline mrm_dd mrm_uniformized_mean(const mrm_uniformized *chain,
                                          double t) {
  const mrm_dd mean = mrm_step_count(chain->reach.step, t);
  return mean.hi > 0x1p-500 ? mean : dd_of(0);
}

#endif
