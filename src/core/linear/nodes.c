// SPDX-License-Identifier: GPL-3.0-or-later

// Each thread owns a factor, and takes every so many batches of nodes through
// filling, factoring and solving.  All stop after a slice of work, so that the
// caller can poll.

#include "linear/nodes.h"

#include <math.h>

enum { slice_work = 1 << 25 };

static int64_t count_batches(const mrm_node_job *job) {
  return (job->nodes + MRM_BATCH - 1) / MRM_BATCH;
}

static void begin_batch(const mrm_node_job *job, mrm_node_worker *w,
                        int64_t batch) {
  w->batch = batch;
  w->filled = w->solved = 0;
  w->factoring = w->factored = false;
  for (int l = 0; l < MRM_BATCH && job->nodes > 0; l++) {
    const int64_t node = mrm_min(batch * MRM_BATCH + l, job->nodes - 1);
    w->s.re[l] = job->re[node];
    w->s.im[l] = job->im[node];
  }
}

static void run_slice(const mrm_node_job *job, int64_t workers,
                      mrm_node_worker *w) {
  const mrm_analysis *a = job->analysis;
  const int64_t batches = count_batches(job);
  for (int64_t work = 0; work < slice_work && w->batch < batches;) {
    if (w->filled < a->parts.count) {
      work += job->fill(job->data, w, w->filled++);
    } else if (!w->factoring) {
      mrm_factor_begin(&w->factor, (const double *)w->weight);
      w->factoring = true;
    } else if (!w->factored) {
      w->factored = mrm_factor_continue(&w->factor);
      work += w->factored ? (int64_t)fmin(8 * a->work, slice_work) : slice_work;
    } else if (w->solved < job->stages) {
      work += job->solve(job->data, w, w->solved++);
    } else {
      begin_batch(job, w, w->batch + workers);
    }
  }
}

typedef struct {
  const mrm_node_job *job;
  int64_t count;
  mrm_node_worker *workers;
} worker_loop;

static void run_slices(const void *data, int64_t begin, int64_t end,
                       int thread) {
  (void)thread;
  const worker_loop *loop = data;
  for (int64_t k = begin; k < end; k++) {
    run_slice(loop->job, loop->count, loop->workers + k);
  }
}

double mrm_node_bytes(const mrm_analysis *analysis, int64_t vectors) {
  const mrm_graph *graph = analysis->graph;
  return mrm_factor_bytes(analysis, true) +
         (double)sizeof(mrm_batch) *
             (double)(graph->start[graph->n] + vectors * analysis->parts.count);
}

// As many as fit in memory, and one for work too small to share.
static int64_t count_workers(mrm_context *ctx, const mrm_node_job *job) {
  const double batches = (double)count_batches(job);
  const double bytes =
      mrm_node_bytes(job->analysis, job->vectors) + (double)job->own_bytes;
  const double useful = fmin(batches / 2, (double)ctx->threads);
  if (useful < 2 || bytes * batches < 2e6) {
    return 1;
  }
  return (int64_t)fmax(fmin(useful, 0.9 * mrm_memory_left(ctx) / bytes), 1);
}

static mrm_status open_worker(mrm_context *ctx, const mrm_node_job *job,
                              mrm_node_worker *w) {
  const mrm_analysis *a = job->analysis;
  char *own = NULL;
  MRM_TRY(mrm_factor_open(ctx, a, true, &w->factor));
  MRM_NEW(ctx, w->weight, a->graph->start[a->graph->n]);
  MRM_NEW(ctx, w->x, job->vectors * a->parts.count);
  MRM_ZEROS(ctx, own, job->own_bytes);
  w->own = own;
  return MRM_OK;
}

mrm_status mrm_solve_nodes(mrm_context *ctx, const mrm_node_job *job) {
  const int64_t batches = count_batches(job);
  const int64_t count = count_workers(ctx, job);
  mrm_node_worker *workers = NULL;
  MRM_ZEROS(ctx, workers, count);
  for (int64_t k = 0; k < count; k++) {
    MRM_TRY(open_worker(ctx, job, workers + k));
    begin_batch(job, workers + k, k);
  }
  for (int64_t next = 0; next < batches;) {
    mrm_parallel(ctx, true, 0, count, 1, run_slices,
                 &(worker_loop){job, count, workers});
    next = batches;
    for (int64_t k = 0; k < count; k++) {
      next = mrm_min(next, workers[k].batch);
    }
    ctx->fraction = (double)next / (double)batches;
    mrm_work(ctx, slice_work);
  }
  return MRM_OK;
}
