// SPDX-License-Identifier: GPL-3.0-or-later

// A Markov or semi-Markov model as a sequence of jumps, and where its paths
// end.

#ifndef MRM_MODEL_PROCESS_H
#define MRM_MODEL_PROCESS_H

#include "base/graph.h"
#include "laws/law.h"
#include "model/markov.h"

typedef struct {
  // Markov: the rates, without self-loops.  Semi-Markov: the probabilities,
  // with self-loops, to be divided by their sum.
  mrm_graph graph;
  // By state.  A semi-Markov stay earns this times a sample of its law.
  const double *reward;
  mrm_impulses impulses; // none in a semi-Markov model
  mrm_start start;

  const int32_t *law; // by edge, counting from 0; NULL in a Markov model
  const mrm_law *laws;
  int64_t law_count;
} mrm_process;

// What can become of the total reward from a state on, as a sum of flags.
enum {
  MRM_FINITE = 1,    // a closed class that earns nothing can be reached
  MRM_RISES = 2,     // one in which the reward drifts upward
  MRM_FALLS = 4,     // downward; without a drift, both are set
  MRM_EARNS = 8,     // some reward can still be earned
  MRM_REACHABLE = 16 // from the start; the other flags are 0 without it
};

// A state without MRM_EARNS is as good as absorbed.  The linear systems need
// only the states that have all of these:
#define MRM_LIVE (MRM_FINITE | MRM_EARNS | MRM_REACHABLE)

// Allocates *result: the fate of each state.
mrm_status mrm_find_fates(mrm_context *ctx, const mrm_process *process,
                          uint8_t **result);

#endif
