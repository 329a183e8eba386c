// SPDX-License-Identifier: GPL-3.0-or-later

#include <omp.h>

#include "pathgraph/level.h"

static const double seconds_between_polls = 0.05;

// Works until the tasks or the time run out.
static void take_tasks(mrm_path_task *run, const void *data, int64_t tasks,
                       int64_t worker, int64_t *next) {
  const double end = omp_get_wtime() + seconds_between_polls;
  do {
    int64_t task = 0;
#pragma omp atomic capture
    task = (*next)++;
    if (task >= tasks) {
      return;
    }
    run(data, task, worker);
  } while (omp_get_wtime() < end);
}

void mrm_path_run(mrm_context *ctx, mrm_path_task *run, const void *data,
                  int64_t tasks) {
  const int workers = (int)mrm_path_workers(ctx, tasks);
  for (int64_t next = 0; next < tasks;) {
    if (workers == 1) {
      take_tasks(run, data, tasks, 0, &next);
    } else {
#pragma omp parallel num_threads(workers)
      take_tasks(run, data, tasks, omp_get_thread_num(), &next);
    }
    mrm_work(ctx, next < tasks ? 1 << 23 : 1 << 16);
  }
}
