// SPDX-License-Identifier: GPL-3.0-or-later

// The Laplace-Stieltjes transform of the total reward Y, by one sparse complex
// solve a node.  docs/inversion.md has the system.

#ifndef MRM_ABSORPTION_TRANSFORM_H
#define MRM_ABSORPTION_TRANSFORM_H

#include "absorption/embedded.h"

typedef struct {
  const double *re, *im; // the nodes, with re > 0
  int64_t nodes;
  const double *bounded; // by state, that of mrm_endings
  // The result is E[exp(-s Y); Y finite, in the set]; or its part from atoms;
  // or the mean of 1 - exp(-s Y) on that event, which needs no subtraction.
  enum { MRM_WHOLE, MRM_ATOMIC, MRM_COMPLEMENT } part;
  double *value_re, *value_im; // the caller's, nodes x starts
} mrm_transform_job;

mrm_status mrm_total_transform(mrm_context *ctx, const mrm_embedded *chain,
                               const mrm_transform_job *job);

#endif
