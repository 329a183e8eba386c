// SPDX-License-Identifier: GPL-3.0-or-later

// Moments of the reward that is earned until absorption.

#ifndef MRM_ABSORPTION_TOTAL_H
#define MRM_ABSORPTION_TOTAL_H

#include "model/process.h"

typedef struct {
  int order;
  bool central;
  bool given_finite;
  double tol;

  double *value, *error; // the caller's: order by starts
  double *finite;        // the caller's: by start
  bool met;              // every error is within tol
  int64_t states, fill;  // of the linear system, and of its factors
  int64_t solves;
} mrm_total_job;

mrm_status mrm_total_moments(mrm_context *ctx, const mrm_process *process,
                             mrm_total_job *job);

#endif
