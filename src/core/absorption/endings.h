// SPDX-License-Identifier: GPL-3.0-or-later

// The chances of the ways in which a chain ends.

#ifndef MRM_ABSORPTION_ENDINGS_H
#define MRM_ABSORPTION_ENDINGS_H

#include "absorption/embedded.h"

// The caller's arrays of zeros, by state.  They stay 0 out of the start's
// reach.
typedef struct {
  double *finite;   // P(Y < Inf)
  double *bounded;  // P(Y < Inf, and the chain ends in the set)
  double *infinite; // P(Y = Inf, and likewise)
  double *atomic;   // the part of `bounded` that lies in atoms
} mrm_endings;

// `set` is by state, and not 0 for a member.  Fails with MRM_UNSUPPORTED if it
// holds only part of a closed class.
mrm_status mrm_find_endings(mrm_context *ctx, const mrm_embedded *chain,
                            const double *set, const mrm_endings *endings);

#endif
