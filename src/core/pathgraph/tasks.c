// SPDX-License-Identifier: GPL-3.0-or-later

#include <stdatomic.h>

#include "base/machine.h"
#include "pathgraph/level.h"

static const double seconds_between_polls = 0.05;

typedef struct {
  mrm_path_task *run;
  const void *data;
  int64_t tasks;
  _Atomic int64_t *next;
  double deadline;
} queue;

// Works until the tasks or the time run out.
static void take_tasks(const void *data, int64_t begin, int64_t end,
                       int thread) {
  (void)begin;
  (void)end;
  const queue *q = data;
  do {
    const int64_t task = atomic_fetch_add(q->next, 1);
    if (task >= q->tasks) {
      return;
    }
    q->run(q->data, task, thread);
  } while (mrm_seconds() < q->deadline);
}

void mrm_path_run(mrm_context *ctx, mrm_path_task *run, const void *data,
                  int64_t tasks) {
  for (_Atomic int64_t next = 0; next < tasks;) {
    const queue q = {run, data, tasks, &next,
                     mrm_seconds() + seconds_between_polls};
    mrm_parallel(ctx, true, 0, mrm_path_workers(ctx, tasks), 1, take_tasks, &q);
    mrm_work(ctx, next < tasks ? 1 << 23 : 1 << 16);
  }
}
