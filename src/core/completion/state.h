// SPDX-License-Identifier: GPL-3.0-or-later

// The state in which a job ends: the transient distribution of the model whose
// clock is the work done.  docs/completion_state.md has the method.

#ifndef MRM_COMPLETION_STATE_H
#define MRM_COMPLETION_STATE_H

#include "transient/transient.h"

typedef struct {
  const double *w; // finite and not negative, in any order
  int64_t count;
  const mrm_law *law; // if not NULL, it replaces w, and count is 1
  double tol;
  double budget, patience; // as in mrm_transient_query
} mrm_state_query;

// finite, which is count x pages, gets the probability that the job ends.
mrm_status mrm_completion_state(mrm_context *ctx, const mrm_markov *model,
                                const mrm_state_query *query,
                                mrm_transient_result *result, double *finite);

#endif
