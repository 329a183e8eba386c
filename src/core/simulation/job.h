// SPDX-License-Identifier: GPL-3.0-or-later

// A request for samples of the reward, and its results.

#ifndef MRM_SIMULATION_JOB_H
#define MRM_SIMULATION_JOB_H

#include "model/process.h"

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

#endif
