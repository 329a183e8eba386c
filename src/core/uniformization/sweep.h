// SPDX-License-Identifier: GPL-3.0-or-later

// Steps of the moment recursion over the whole chain: the two vectors, and the
// order in which threads visit the blocks.
//
// Blocks are fixed and their sums are added in order, so the results do not
// depend on the number of threads.

#ifndef MRM_UNIFORMIZATION_SWEEP_H
#define MRM_UNIFORMIZATION_SWEEP_H

#include "uniformization/operator.h"
#include "uniformization/paused_rows.h"

typedef struct {
  mrm_operator op;
  mrm_kernel kernel;
  bool extended;
  int threads;
  int depth;     // steps that one pass over memory advances
  int64_t chunk; // blocks of one step in one wave
  double *storage;
  double *vector[2]; // step i is in vector[i % 2]
  double *partial;   // depth by weighted blocks by 2 lanes
  double *dot;       // depth by 2 lanes
  int64_t step;      // the one that was handed out last
  int64_t first;     // the one in dot[0]
  int64_t computed;
  int64_t first_needed; // the caller may set it, to skip the dots before it
  double inherited;     // relative rounding of the steps taken by another sweep
  double underflow;     // the most that one step can flush from a mean

  // With pauses.  Skewed lanes let one solve serve every order: the vectors run
  // `lag` steps ahead, and the dots of the last lag + 1 wait in `history`.
  mrm_paused_rows paused;
  int64_t lag;
  double *history;
} mrm_sweep;

// Rewards are measured in units of 2^scale.  With whole_vectors, the caller
// will look at mrm_sweep_vector after each step.
mrm_status mrm_sweep_open(mrm_context *ctx, const mrm_markov *model,
                          const mrm_chain *chain, const mrm_variant *variant,
                          int scale, bool whole_vectors, mrm_sweep *sweep);

void mrm_sweep_close(mrm_context *ctx, mrm_sweep *sweep);

// Takes one step.  There can be chain->reach.horizon of them.
mrm_status mrm_sweep_next(mrm_context *ctx, mrm_sweep *sweep);

// Moves a new sweep in double-double to where one in doubles stands.  Both must
// be without pauses, and the old one current.
void mrm_sweep_inherit(const mrm_sweep *old, mrm_sweep *sweep);

// The cost of a step, in the units of mrm_work.
double mrm_sweep_work(const mrm_sweep *sweep);

// True if the vectors have not been advanced past the step handed out.
static inline bool mrm_sweep_is_current(const mrm_sweep *sweep) {
  return sweep->computed == sweep->step + sweep->lag;
}

// The current moments, weighted by the start: lanes high, then lanes low
// halves.
static inline const double *mrm_sweep_dot(const mrm_sweep *sweep) {
  return sweep->dot + (sweep->step - sweep->first) * 2 * sweep->op.lanes;
}

static inline double *mrm_sweep_vector(const mrm_sweep *sweep) {
  return sweep->vector[sweep->step % 2];
}

#endif
