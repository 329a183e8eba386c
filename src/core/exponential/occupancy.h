// SPDX-License-Identifier: GPL-3.0-or-later

// Where a chain spends its time up to t.  The time is softened to an
// exponential one of rate z, so that one solve tells: with the A of tilted.h,
//
//   forward = start inv(z - A),   backward = inv(z - A) final.

#ifndef MRM_EXPONENTIAL_OCCUPANCY_H
#define MRM_EXPONENTIAL_OCCUPANCY_H

#include "exponential/tilted.h"
#include "linear/shifted.h"

typedef struct {
  double shift;               // z
  double *forward, *backward; // n, positive
  bool found;
} mrm_occupancy;

// The chain is listed by source, and `solver` is open on its jumps.
//
// Without a tilt, z = 2 / t serves for absolute errors, and `backward` is all
// ones.  If `relative`, z is sought so that the paths which end in a final
// state last about t, however rare they are.  forward times backward is then
// where those paths spend their time.
mrm_status mrm_occupancy_find(mrm_context *ctx, const mrm_tilted *chain,
                              mrm_shifted *solver, double t, bool relative,
                              mrm_occupancy *occupancy);

// Finds a small set of states that the chain, without a tilt, leaves by the
// time t with a chance of at most *loss <= goal.  time (n) gets about the time
// that it spends in each of them, and 0 for the others.
mrm_status mrm_likely_states(mrm_context *ctx, const mrm_tilted *chain,
                             mrm_shifted *solver, double t, double goal,
                             double *time, double *loss);

#endif
