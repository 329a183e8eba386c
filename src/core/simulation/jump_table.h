// SPDX-License-Identifier: GPL-3.0-or-later

// A process laid out for drawing its jumps in constant time.

#ifndef MRM_SIMULATION_JUMP_TABLE_H
#define MRM_SIMULATION_JUMP_TABLE_H

#include "simulation/job.h"

// A transition, and one cell of its state's alias table (Walker, 1977).
typedef struct {
  double keep;   // the chance that a draw of this cell stays here
  int64_t alias; // the cell that it goes to otherwise, within the state
  double impulse;
  int32_t target, law;
} mrm_branch;

typedef struct {
  int64_t first, count; // its branches; none if the run can rest here
  double rate;          // of reward
  double scale;         // of a stay: 1 / exit rate, or the stretch
  double rest;          // if decided, what is still to come: 0, +-Inf or NaN
  int32_t block;
  bool decided;
} mrm_site;

// Over the states of a strongly connected block, the largest mean stay and the
// largest chance that a jump leaves the block.
typedef struct {
  double stay, escape;
} mrm_pace;

typedef struct {
  mrm_site *site; // by state; the last, number n, branches to the start
  mrm_branch *branch;
  mrm_pace *pace; // by block
} mrm_jump_table;

mrm_status mrm_jump_table_build(mrm_context *ctx, const mrm_process *process,
                                const mrm_simulation *job,
                                mrm_jump_table *table);

// The branch of a site that the uniform number u selects.
static inline const mrm_branch *mrm_jump_table_pick(const mrm_jump_table *table,
                                                    const mrm_site *site,
                                                    double u) {
  const mrm_branch *own = table->branch + site->first;
  const double x = u * (double)site->count;
  const int64_t cell = mrm_min((int64_t)x, site->count - 1);
  // A mask in place of a branch, which the processor could not predict.
  const int64_t moves = -(int64_t)(x - (double)cell >= own[cell].keep);
  return own + cell + ((own[cell].alias - cell) & moves);
}

#endif
