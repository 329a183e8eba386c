// SPDX-License-Identifier: GPL-3.0-or-later

// A view of a semi-Markov model's fields, and their checks.

#ifndef MRM_MODEL_SEMIMARKOV_H
#define MRM_MODEL_SEMIMARKOV_H

#include "model/process.h"

typedef struct {
  mrm_sparse P;
  // The number of each law, from 1: by state or, if that is NULL, by jump.
  const double *state_law;
  mrm_sparse jump_law;
  const double *stretch, *reward; // n
} mrm_jumps;

// Checks the fields, and fills in the graph, the rewards and the law of each
// edge.  process->laws must be set.  An absorbing state gets no edge.
mrm_status mrm_jumps_convert(mrm_context *ctx, const mrm_jumps *jumps,
                             mrm_process *process);

#endif
