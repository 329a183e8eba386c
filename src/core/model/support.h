// SPDX-License-Identifier: GPL-3.0-or-later

// The ends of the range of Y(t).

#ifndef MRM_MODEL_SUPPORT_H
#define MRM_MODEL_SUPPORT_H

#include "model/markov.h"

// What Y(t) can be for t > 0: each end is rate * t, or unbounded, or, with
// impulses that are paid only so often, not known.
typedef struct {
  double rate;
  bool unbounded, known;
} mrm_end;

typedef struct {
  mrm_end low, high;
} mrm_support;

mrm_status mrm_support_find(mrm_context *ctx, const mrm_markov *model,
                            mrm_support *support);

#endif
