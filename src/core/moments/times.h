// SPDX-License-Identifier: GPL-3.0-or-later

// The times that still lack a result, and the two ways of serving them.

#ifndef MRM_MOMENTS_TIMES_H
#define MRM_MOMENTS_TIMES_H

#include "base/centre.h"
#include "moments/job.h"

typedef struct {
  mrm_moment_job *job;
  double tol;    // the job's, or the least that doubles can meet
  double unit;   // for normalised moments, the largest size of a reward rate
  int64_t count; // the times ascend
  double *t;
  int64_t *place; // of each in job->t
  bool *served;
} mrm_open_times;

// Each serves the last time, and those from `first` on that it can.
mrm_status mrm_serve_raw(mrm_context *ctx, mrm_open_times *open, int64_t first);
mrm_status mrm_serve_central(mrm_context *ctx, mrm_open_times *open,
                             int64_t first);

// Copies the probabilities from a pass over the times from `first` on.
void mrm_open_times_record_finite(const mrm_open_times *open, int64_t first,
                                  const mrm_pass *pass);

// Drops the served times from `first` on.
void mrm_open_times_compact(mrm_open_times *open, int64_t first);

// Where the result of open time j goes, for a row of the pass.
static inline int64_t mrm_result_index(const mrm_open_times *open, int64_t j,
                                       int k, int64_t row) {
  const mrm_moment_job *job = open->job;
  const int64_t start =
      job->series.model->start.all ? job->series.chain.reach.state[row] : 0;
  return open->place[j] + job->times * (k - 1 + job->order * start);
}

#endif
