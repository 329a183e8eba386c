// SPDX-License-Identifier: GPL-3.0-or-later

// The limit of the state probabilities, and the long-run reward per unit time.
// docs/steady.md derives the bounds.

#ifndef MRM_STEADY_H
#define MRM_STEADY_H

#include "semimarkov/process.h"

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
mrm_status mrm_steady(mrm_context *ctx, const mrm_process *process,
                      mrm_steady_job *job);

#endif
