// SPDX-License-Identifier: GPL-3.0-or-later

// Proof that a forward pass has mixed.  P is stochastic, so for any x and y
//
//   |x P^j - y| <= |x - y| + j |y P - y|
//
// in the 1-norm.  Guesses decide only when to seek such a y, and for how long.

#ifndef MRM_TRANSIENT_MIXING_H
#define MRM_TRANSIENT_MIXING_H

#include "transient/query.h"

typedef struct {
  // Set by the caller.  The chain must be closed.
  const mrm_forward *chain;
  const mrm_step_hook *hook;
  double horizon; // the largest mean of j
  double allowed; // for the bound at the horizon

  // If mixed, these are y, |x - y| and |y P - y|, rounding included.
  bool mixed;
  mrm_vector y;
  double distance, residual;

  int64_t steps; // spent on seeking y, in this pass
  int64_t next_look, next_search, looked, stride;
  double change; // at the step `looked`
  mrm_vector image;
  double *sum;
} mrm_watch;

// Begins a pass.
void mrm_watch_restart(mrm_watch *watch);

// Looks at the vectors before and after a step, and may spend the work of
// `most` plain steps on a proof.
mrm_status mrm_watch_look(mrm_context *ctx, mrm_watch *watch, int64_t step,
                          mrm_vector before, mrm_vector x, double most);

void mrm_watch_close(mrm_context *ctx, mrm_watch *watch);

#endif
