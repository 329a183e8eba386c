// SPDX-License-Identifier: GPL-3.0-or-later

// A view of a Markov reward model, and the checks that every solver runs on it.

#ifndef MRM_MODEL_MARKOV_H
#define MRM_MODEL_MARKOV_H

#include "base/context.h"
#include "base/sparse.h"

// Where the process starts: in each state in turn, by a distribution, or, with
// neither, in one state.
typedef struct {
  bool all;
  const double *distribution; // n, or NULL; solvers divide by its sum
  int64_t state;
} mrm_start;

// The columns of the model's table of paying transitions.  States count from 1.
typedef struct {
  int64_t count;
  const double *from, *to, *rate, *amount;
} mrm_impulses;

typedef struct {
  int64_t n;
  mrm_sparse Q;         // solvers read only the entries off the diagonal
  const double *reward; // n
  mrm_impulses impulses;
  mrm_start start;
  double *exit; // n, total rates out; set by mrm_markov_check

  // For models that are derived from the user's; otherwise NULL.
  const double *reward_lo; // n; the low halves of the rewards
  const bool *kept;        // n; a closed set, none of which may be dropped

  // The solver may extrapolate once the chain has mixed.  Then any horizon is
  // accepted, and q is raised a little, so that the chain has no period.
  bool lazy;
} mrm_markov;

mrm_status mrm_markov_check(mrm_context *ctx, mrm_markov *model);

mrm_status mrm_check_reward(mrm_context *ctx, const double *reward, int64_t n);

// A failure has the given status, and its message uses the given name.
mrm_status mrm_check_distribution(mrm_context *ctx, const double *p, int64_t n,
                                  const char *name, mrm_status failure);

// Whether row k of the table can ever change the reward.
static inline bool mrm_pays(const mrm_impulses *impulses, int64_t k) {
  return impulses->rate[k] > 0 && impulses->amount[k] != 0;
}

// The pages of a result: one for each of the n states under `all`.
static inline int64_t mrm_start_count(const mrm_start *start, int64_t n) {
  return start->all ? n : 1;
}

// The weight of a state at the start; 1 for each under `all`.
static inline double mrm_start_weight(const mrm_start *start, int64_t state) {
  if (start->all) {
    return 1;
  }
  if (start->distribution != NULL) {
    return start->distribution[state];
  }
  return state == start->state ? 1 : 0;
}

#endif
