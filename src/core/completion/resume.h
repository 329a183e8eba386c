// SPDX-License-Identifier: GPL-3.0-or-later

// Moves the probability on paused states to the states where it leaves them.

#ifndef MRM_COMPLETION_RESUME_H
#define MRM_COMPLETION_RESUME_H

#include "completion/timed.h"
#include "transient/transient.h"

// Vectors are by position in the factor, unless they say otherwise.
typedef struct {
  const mrm_factor *factor;
  int32_t *place;     // in the distribution, which lists the reached states
  mrm_columns exits;  // the rates into each state that ends a pause
  int32_t *target;    // by column of exits; its place in the distribution
  mrm_vector flow;    // by column of exits
  mrm_vector mass;    // that waits to be moved
  mrm_vector sojourn; // the mean time that this mass spends in each state
  mrm_vector rest;    // mass - sojourn (-Q)
  double *solved;
  bool overflowed;
  mrm_step_hook hook; // points to this struct
} mrm_resume;

// Q is the model's own generator.  There must be paused states.
mrm_status mrm_resume_open(mrm_context *ctx, const mrm_sparse *Q,
                           const mrm_timed *timed, mrm_resume *resume);

void mrm_resume_close(mrm_context *ctx, mrm_resume *resume);

#endif
