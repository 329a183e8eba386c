// SPDX-License-Identifier: GPL-3.0-or-later

// Moments of the total reward Y from each state, by one solve for each order.
//
// With an offset c(i) for each state, let m_k(i) = E[(Y - c(i))^k; Y finite].
// A jump from i to j that earns X adds the increment D = X + c(j) - c(i), so
//
//   (A m_k)(i) = sum over jumps of weight * sum_{l=1..k} C(k,l) E[D^l]
//   m_{k-l}(j)
//
// plus k r(i) m_{k-1}(i) in a Markov model, whose X is just the impulse.  Zero
// offsets give raw moments.  With the means as offsets, the increments are
// those of a martingale, and central moments come without cancellation.

#ifndef MRM_ABSORPTION_RECURSION_H
#define MRM_ABSORPTION_RECURSION_H

#include "base/centre.h"
#include "linear/refine.h"
#include "model/process.h"

typedef struct {
  const mrm_process *process;
  const uint8_t *fate;
  mrm_analysis analysis; // of the live states
  mrm_factor factor;
  int order;
  mrm_estimate *moment; // order + 1 vectors, by position
  double *offset;       // by position, or NULL for zeros
  bool absolute;        // rewards are replaced by their sizes
  mrm_dd *choose;       // Pascal's triangle, in rows of order + 1
} mrm_recursion;

// Factors the system, and finds order 0: the probability of a finite total.
mrm_status mrm_recursion_open(mrm_context *ctx, const mrm_process *process,
                              const uint8_t *fate, int order,
                              mrm_recursion *recursion);

// Finds the other orders, for the current offsets.
mrm_status mrm_recursion_run(mrm_context *ctx, mrm_recursion *recursion);

void mrm_recursion_close(mrm_context *ctx, mrm_recursion *recursion);

// m_k and c of any reachable state.
mrm_estimate mrm_recursion_moment(const mrm_recursion *recursion, int k,
                                  int64_t state);
double mrm_recursion_offset(const mrm_recursion *recursion, int64_t state);

// sum[k] += weight * E[(Y - point)^k; Y finite] from a state, for all orders.
void mrm_recursion_add(const mrm_recursion *recursion, int64_t state,
                       double weight, double point, mrm_estimate *sum);

#endif
