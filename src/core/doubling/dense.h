// SPDX-License-Identifier: GPL-3.0-or-later

// The reachable part of a model as dense series: the variable of interest has
// the generating function  entry(v) exp(x generator(v)) 1  at the clock x.

#ifndef MRM_DOUBLING_DENSE_H
#define MRM_DOUBLING_DENSE_H

#include "doubling/matrix_series.h"
#include "model/markov.h"

enum { mrm_dense_most_states = 4096 };

typedef struct {
  int64_t reached; // states of the model
  // The states in which the clock runs come first.  If any state is lost, one
  // more stands for them all.
  int64_t running, size;
  int64_t paused;
  int32_t *place; // by state; -1 if not reached, and from size on if paused
  int64_t starts;
  bool *doomed;                // by start; whether it can be lost
  mrm_matrix_series generator; // size by size
  mrm_matrix_series entry;     // starts by size
} mrm_dense;

// Time is the clock, and the variable is the reward, or the absolute reward.
mrm_status mrm_dense_by_time(mrm_context *ctx, const mrm_markov *model,
                             int order, bool absolute, mrm_dense *dense);

// Work is the clock, and the variable is the time.
mrm_status mrm_dense_by_work(mrm_context *ctx, const mrm_markov *model,
                             int order, mrm_dense *dense);

// The start distribution's sum; 1 for other starts.
mrm_dd mrm_dense_start_total(const mrm_markov *model);

#endif
