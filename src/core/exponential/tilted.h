// SPDX-License-Identifier: GPL-3.0-or-later

// The matrix A(s) of the transform of the reward,
//
//   E[exp(-s Y(t)); the state at t is final] = start exp(t A(s)) final.
//
// A(s) is Q - s R, where a jump that pays c has its rate times exp(-s c).  It
// is stored for a real s, the tilt.  At s = tilt + d,
//
//   (A v)_i = sum_j weight(i,j) (v_j - v_i) - (leak_i + d reward_i) v_i
//             + sum over payments (i, j, rate, c) of rate (exp(-d c) - 1) v_j.
//
// In differences, a stiff chain loses no mass to rounding.  Only the states on
// a path from the start to a final state are kept; jumps to others are leaks.

#ifndef MRM_EXPONENTIAL_TILTED_H
#define MRM_EXPONENTIAL_TILTED_H

#include <complex.h>

#include "base/graph.h"
#include "linear/factor_data.h"
#include "model/markov.h"

typedef struct {
  int64_t n;
  int32_t *state; // n; of the model
  // Both are listed by source, or both by target.  Only payments have loops.
  mrm_graph jumps, payments;
  int32_t *kind; // by payment: the index of its amount
  int64_t kinds;
  double *amount;                               // distinct, ascending
  double *exit, *leak, *reward, *start, *final; // n
} mrm_tilted;

// final is by state of the model, whose start may not be `all`.  n may be 0.
mrm_status mrm_tilted_build(mrm_context *ctx, const mrm_markov *model,
                            const bool *final, double tilt, bool by_target,
                            mrm_tilted *chain);

// exp(-d c) - 1, without cancellation.
double complex mrm_impulse_factor(double complex d, double c);

// The same for each amount, at the nodes d.
void mrm_impulse_factors(const mrm_tilted *chain, const mrm_batch *d,
                         mrm_batch *factor);

static inline int64_t mrm_tilted_size(const mrm_tilted *chain) {
  return chain->n + chain->jumps.start[chain->n] +
         2 * chain->payments.start[chain->n];
}

#endif
