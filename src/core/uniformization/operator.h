// SPDX-License-Identifier: GPL-3.0-or-later

// Setting up the kernel's operator: its lanes, the code that suits them, and
// its rewards in the unit of a pass.

#ifndef MRM_UNIFORMIZATION_OPERATOR_H
#define MRM_UNIFORMIZATION_OPERATOR_H

#include "uniformization/kernel.h"

// What is accumulated, and in which arithmetic.
typedef struct {
  int order;
  double shift;  // taken off every reward rate
  bool absolute; // rewards are replaced by their sizes
  bool extended; // double-double
  bool aligned;  // the lanes may not be skewed
  int widest;    // the widest vector that may be used
} mrm_variant;

typedef struct {
  mrm_flow_kernel *flow; // NULL if `finish` does it all
  mrm_finish *finish;
  int width;
} mrm_kernel;

// Given the operator's chain and order, also sets its lanes.  They take the
// narrowest vector that holds them, or pairs of the widest.
mrm_kernel mrm_choose_kernel(const mrm_variant *variant, mrm_operator *op);

// Then sets the rewards, in units of 2^scale.
mrm_status mrm_operator_fill(mrm_context *ctx, const mrm_markov *model,
                             const mrm_variant *variant, int scale,
                             mrm_operator *op);

void mrm_operator_free(mrm_context *ctx, const mrm_operator *op);

#endif
