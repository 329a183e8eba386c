// SPDX-License-Identifier: GPL-3.0-or-later

// One step of a three-term recurrence in the matrix of tilted.h, at four nodes:
//
//   previous <- gain x (I + A / q) - keep previous,   sum += weight previous.

#ifndef MRM_EXPONENTIAL_KERNEL_STEP_H
#define MRM_EXPONENTIAL_KERNEL_STEP_H

#include "base/chunks.h"
#include "exponential/tilted.h"

typedef struct {
  const mrm_tilted *chain; // listed by target
  double q;
  mrm_batch node;          // less the tilt
  double turn[MRM_BATCH];  // i times this is taken off the diagonal of A
  const mrm_batch *factor; // of each amount
  double gain, keep, weight;
  const mrm_batch *x;
  mrm_batch *previous, *sum;
} mrm_step_job;

// The sums are the 1-norms of the result, over the real and imaginary parts.
mrm_chunk_body mrm_step_nodes_1, mrm_step_nodes_2, mrm_step_nodes_4,
    mrm_step_nodes_8;

#endif
