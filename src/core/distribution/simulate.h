// SPDX-License-Identifier: GPL-3.0-or-later

// Samples of the accumulated reward, one path for each run.

#ifndef MRM_SIMULATE_H
#define MRM_SIMULATE_H

#include "semimarkov/process.h"

typedef struct {
  // By state: the plain reward rate and, or NULL, the factor on a stay.
  const double *rate, *stretch;
  const double *t; // times; rising, and only the last may be Inf
  int64_t times, runs;
  uint64_t seed;
  int64_t most_jumps; // of one run

  double *value; // runs x times x starts
  int64_t jumps; // of all runs
} mrm_simulation;

mrm_status mrm_simulate(mrm_context *ctx, const mrm_process *process,
                        mrm_simulation *job);

#endif
