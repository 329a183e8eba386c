// SPDX-License-Identifier: GPL-3.0-or-later

// The distribution of Y(t) as a mixture of Bernstein polynomials, which
// docs/distribution.md derives.  One pass serves every time and level.

#ifndef MRM_BERNSTEIN_BERNSTEIN_H
#define MRM_BERNSTEIN_BERNSTEIN_H

#include "distribution/query.h"

typedef struct {
  bool quantiles; // the query's x are probabilities, of the lower tail
  int widest;     // the widest vector that may be used

  double doubt; // the largest error in a probability
  // For a single time, as mrm_conditional_atoms gives them; the caller frees
  // them.
  double *atoms;
  int64_t atom_count;
} mrm_bernstein_job;

mrm_status mrm_bernstein(mrm_context *ctx, const mrm_markov *model,
                         mrm_query *query, mrm_bernstein_job *job);

#endif
