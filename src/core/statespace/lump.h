// SPDX-License-Identifier: GPL-3.0-or-later

// The coarsest ordinary lumping that keeps the law of the reward.  Two states
// share a block when these agree within a relative tolerance:
//
//   their keys (reward rate, labels);
//   their unpaid rates into each other block;
//   for each impulse amount, their paying rates into each block, theirs too.

#ifndef MRM_STATESPACE_LUMP_H
#define MRM_STATESPACE_LUMP_H

#include "model/markov.h"

typedef struct {
  double tol;         // for rates and keys
  double amount_tol;  // for impulse amounts
  const double *keys; // n by key_count, finite; the reward rate is implied
  int64_t key_count;
} mrm_lump_rules;

typedef struct {
  int32_t *block; // by state, from 0, in the order of the blocks' first states
  int32_t *kind;  // by impulse row: its class of amounts, or -1 if it is idle
  int64_t visits; // to states and transitions, during the refinement
} mrm_lumping;

// The model must have been checked.  Allocates the arrays of *result.
mrm_status mrm_lump(mrm_context *ctx, const mrm_markov *model,
                    const mrm_lump_rules *rules, mrm_lumping *result);

#endif
