// SPDX-License-Identifier: GPL-3.0-or-later

// The transitions of a Markov model by source, as files list them: one arc for
// each pair of states, with ascending targets, and a self-loop only if it pays.

#ifndef MRM_FORMATS_ARCS_H
#define MRM_FORMATS_ARCS_H

#include "model/markov.h"

// The transitions that an arc stands for, or all those out of a state.
typedef struct {
  double rate;
  double impulse; // the mean, weighted by rate
  bool unequal;   // they do not all pay the same
} mrm_flow;

typedef struct {
  int64_t *start; // n + 1
  int32_t *to;
  double *rate;

  // NULL in a model without impulses.
  double *paid_rate; // summed in the order of the model's table
  double *impulse;
  bool *unequal;
} mrm_arcs;

mrm_status mrm_arcs_build(mrm_context *ctx, const mrm_markov *model,
                          mrm_arcs *arcs);

mrm_flow mrm_arcs_exit(const mrm_arcs *arcs, int64_t state);

#endif
