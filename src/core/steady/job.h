// SPDX-License-Identifier: GPL-3.0-or-later

// A request for the long run, and its results.

#ifndef MRM_STEADY_JOB_H
#define MRM_STEADY_JOB_H

#include "model/process.h"

typedef enum {
  MRM_STEADY_AUTO,
  MRM_STEADY_ELIMINATION,
  MRM_STEADY_ITERATION
} mrm_steady_method;

typedef struct {
  // Set by the caller.
  const double *reward;  // n, per unit time
  const double *stretch; // n; NULL in a Markov model
  mrm_steady_method method;
  double tol;
  // Arrays of zeros, with n entries, or one, for each start.
  double *value, *error, *rate, *rate_error;

  bool met, iterated;
  int64_t steps, states, classes;
} mrm_steady_job;

// Rescales the weights of process->graph.
#endif
