// SPDX-License-Identifier: GPL-3.0-or-later

// Moments and probabilities of small chains at any horizon, by squaring a dense
// matrix.  With `by_work`, the clock is the reward, and the moments are those
// of the completion time.  See docs/doubling.md.

#ifndef MRM_DOUBLING_DOUBLING_H
#define MRM_DOUBLING_DOUBLING_H

#include "moments/moments.h"
#include "transient/transient.h"

// Sets the steps, states and extended of job->series.  With by_work,
// job->finite is needed.
mrm_status mrm_doubling_moments(mrm_context *ctx, const mrm_markov *model,
                                bool by_work, bool given_finite,
                                mrm_moment_job *job);

// With by_work there are no weights, and `finite` (times by starts) gets the
// probability that the job ends.  The query has no law and no hook.
mrm_status mrm_doubling_probabilities(mrm_context *ctx, const mrm_markov *model,
                                      bool by_work,
                                      const mrm_transient_query *query,
                                      mrm_transient_result *result,
                                      double *finite);

// Whether double-double products of this size take at most about `seconds`.
static inline bool mrm_doubling_affords(int64_t n, int order, double seconds) {
  const double cube = (double)n * (double)n * (double)n;
  return 25e-9 * cube * (order + 1) * (order + 2) <= seconds;
}

#endif
