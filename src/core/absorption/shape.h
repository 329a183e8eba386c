// SPDX-License-Identifier: GPL-3.0-or-later

// What can be said about the shape of the total reward's law before inverting
// its transform: where it ends, and how fast it may ripple.  docs/inversion.md
// turns these figures into an order.

#ifndef MRM_ABSORPTION_SHAPE_H
#define MRM_ABSORPTION_SHAPE_H

#include "absorption/embedded.h"

typedef struct {
  double *highest; // the caller's, by state: the supremum of a finite total
  // Upper estimates over the loops that earn, and over long rows of steps, with
  // mean T and variance V > 0.
  double pace;   // T / V
  double stages; // T^2 / V
  // The least mean step in a loop of fixed amounts alone, or Inf.
  double period;
  double run; // the most that such loops earn on average without a break
  // Of many fixed amounts on no loop: their least spacing, or Inf; their sum.
  double spacing, extent;
  double phases;   // about the fewest that an expansion of the laws would have
  bool continuous; // whether any step has a part without atoms
  bool fixed;      // whether any has an atom above 0
  double cost;     // of the transform at one node, in multiplications
  int64_t states;  // that are live
} mrm_shape;

mrm_status mrm_find_shape(mrm_context *ctx, const mrm_embedded *chain,
                          mrm_shape *shape);

#endif
