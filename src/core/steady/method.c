// SPDX-License-Identifier: GPL-3.0-or-later

// The choice between elimination and iteration.

#include "steady/classes.h"

// Steps without progress, and multiplications, that a method is allowed.
static const double short_stall = 400, long_stall = 4000, most_work = 2e13;

// Eliminating a block ends in a dense matrix on a separator, such as the widest
// level of a breadth-first search, and costs about ten times that matrix in
// all. An iteration takes some steps for each level.  If that looks cheaper,
// *steps is the cost of elimination in steps, and otherwise 0.  This costs far
// less than an ordering.
static mrm_status weigh_elimination(mrm_context *ctx,
                                    const mrm_components *parts,
                                    const mrm_balance *s, double *steps) {
  const mrm_graph *graph = s->graph;
  int32_t *queue = NULL;
  bool *seen = NULL;
  MRM_NEW(ctx, queue, parts->count);
  MRM_ZEROS(ctx, seen, graph->n);
  double dense = 0;
  double edges = 0;
  int64_t deepest = 0;
  for (int64_t block = 0; block < parts->blocks; block++) {
    const int32_t first = parts->first[block];
    queue[0] = parts->state[first];
    seen[queue[0]] = true;
    int64_t count = s->member[queue[0]];
    int64_t widest = 0;
    for (int64_t head = 0, depth = 1; head < count; depth++) {
      widest = mrm_max(widest, count - head);
      deepest = mrm_max(deepest, depth);
      for (const int64_t end = count; head < end; head++) {
        const int64_t *range = graph->start + queue[head];
        for (int64_t e = range[0]; e < range[1]; e++) {
          const int32_t j = graph->target[e];
          if (!seen[j] && parts->position[j] >= first) {
            seen[j] = true;
            queue[count++] = j;
          }
        }
        edges += (double)(range[1] - range[0]);
        mrm_work(ctx, 4 * (1 + range[1] - range[0]));
      }
    }
    dense += 10 * (double)widest * (double)widest * (double)widest;
  }
  *steps =
      dense > 2e7 + 2 * edges * (double)(deepest + 100) ? dense / edges : 0;
  mrm_free(ctx, seen);
  mrm_free(ctx, queue);
  return MRM_OK;
}

static mrm_status run(mrm_context *ctx, mrm_balance *s, bool iterative,
                      double limit, mrm_attempt *attempt, void *data,
                      double *missed) {
  MRM_TRY(mrm_solver_choose(ctx, &s->solver, iterative, limit));
  return attempt(ctx, s, data, missed);
}

static mrm_status run_auto(mrm_context *ctx, const mrm_classes *classes,
                           mrm_balance *s, mrm_attempt *attempt, void *data) {
  double steps = 0;
  double missed = 0;
  MRM_TRY(weigh_elimination(ctx, &classes->parts, s, &steps));
  const double stall = mrm_lesser(short_stall + steps, long_stall);
  if (steps > 0 && run(ctx, s, true, stall, attempt, data, &missed) == MRM_OK &&
      missed <= 1) {
    return MRM_OK;
  }
  const mrm_status status =
      run(ctx, s, false, most_work, attempt, data, &missed);
  return status != MRM_LIMIT
             ? status
             : run(ctx, s, true, long_stall, attempt, data, &missed);
}

mrm_status mrm_by_steady_method(mrm_context *ctx, const mrm_classes *classes,
                                mrm_balance *s, mrm_attempt *attempt,
                                void *data) {
  mrm_steady_job *job = classes->job;
  const bool iterative = job->method == MRM_STEADY_ITERATION;
  double missed = 0;
  MRM_TRY(mrm_balance_open(ctx, s));
  MRM_TRY(job->method == MRM_STEADY_AUTO
              ? run_auto(ctx, classes, s, attempt, data)
              : run(ctx, s, iterative, iterative ? long_stall : INFINITY,
                    attempt, data, &missed));
  job->iterated |= s->solver.iterative;
  job->steps += s->solver.steps;
  mrm_balance_close(ctx, s);
  return MRM_OK;
}
