// SPDX-License-Identifier: GPL-3.0-or-later

#include "steady/steady.h"

#include <inttypes.h>

#include "steady/classes.h"

static mrm_status find_classes(mrm_context *ctx, const mrm_start *start,
                               mrm_classes *c) {
  const int64_t n = c->graph->n;
  const mrm_components *parts = &c->parts;
  bool *reached = NULL;
  MRM_NEW(ctx, reached, n);
  MRM_NEW(ctx, c->class_of, n);
  for (int64_t i = 0; i < n; i++) {
    reached[i] = mrm_start_weight(start, i) > 0;
    c->class_of[i] = -1;
  }
  MRM_TRY(mrm_graph_spread(ctx, c->graph, reached));
  MRM_TRY(mrm_components_find(ctx, c->graph, reached, &c->parts));
  mrm_free(ctx, reached);
  MRM_NEW(ctx, c->block, parts->blocks);
  for (int32_t block = 0; block < parts->blocks; block++) {
    if (mrm_block_is_closed(c->graph, parts, block)) {
      for (int64_t p = parts->first[block]; p < parts->first[block + 1]; p++) {
        c->class_of[parts->state[p]] = (int32_t)c->count;
      }
      c->block[c->count++] = block;
    }
    mrm_work(ctx, 8 * (int64_t)(parts->first[block + 1] - parts->first[block]));
  }
  return MRM_OK;
}

// In a semi-Markov model x_i counts visits, over the sum of the row of P.  A
// state that absorbs has no edge, and stays for ever.
static mrm_status find_stays(mrm_context *ctx, const mrm_process *process,
                             mrm_classes *c) {
  const mrm_graph *graph = c->graph;
  // Allows for the rounding of the laws' means.
  c->rounding = (process->law == NULL ? 1 : 64) * MRM_UNIT;
  c->tol = mrm_greater(c->job->tol, 8 * (c->rounding + 2 * MRM_UNIT));
  for (int64_t k = 0; k < c->count; k++) {
    const int32_t *first = c->parts.first + c->block[k];
    double longest = 0;
    for (int64_t p = first[0]; p < first[1]; p++) {
      const int32_t i = c->parts.state[p];
      c->stay[i] = 1;
      if (process->law != NULL && graph->start[i] < graph->start[i + 1]) {
        mrm_dd mean = dd_of(0);
        for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
          mean = dd_add(mean, dd_of(graph->weight[e] *
                                    process->laws[process->law[e]].mean));
        }
        c->stay[i] = mean.hi * c->job->stretch[i];
      }
      if (!isfinite(c->stay[i])) {
        return MRM_FAIL(ctx, MRM_LIMIT,
                        "the mean stay in state %" PRId32
                        " overflows; use a larger unit of time",
                        i + 1);
      }
      longest = mrm_greater(longest, c->stay[i]);
      mrm_work(ctx, 8);
    }
    if (longest == 0) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "time stands still in the closed class of state %" PRId32
                      "; give one of its stays a positive mean",
                      c->parts.state[first[0]] + 1);
    }
    for (int64_t p = first[0]; p < first[1]; p++) {
      c->stay[c->parts.state[p]] /= longest;
    }
  }
  return MRM_OK;
}

static mrm_status find_earnings(mrm_context *ctx, const mrm_impulses *impulses,
                                mrm_classes *c) {
  for (int64_t i = 0; i < c->graph->n; i++) {
    c->earning[i] =
        (mrm_gain){dd_of(c->job->reward[i]), fabs(c->job->reward[i]), 0};
  }
  for (int64_t k = 0; k < impulses->count; k++) {
    const int64_t i = (int64_t)impulses->from[k] - 1;
    const mrm_gain impulse = {dd_of(impulses->amount[k]),
                              fabs(impulses->amount[k]), 0};
    mrm_gain_add(c->earning + i, impulses->rate[k], 0, &impulse);
    if (c->class_of[i] >= 0 && !isfinite(c->earning[i].gross)) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "the reward per unit time overflows in state %" PRId64
                      "; use a larger unit",
                      i + 1);
    }
    mrm_work(ctx, 8);
  }
  for (int64_t i = 0; i < c->graph->n; i++) {
    if (c->class_of[i] >= 0) {
      c->negligible = mrm_greater(c->negligible, 1e-250 * c->earning[i].gross);
    }
  }
  return MRM_OK;
}

// The limit does not depend on the unit of time.  A power of two that brings
// the largest reachable weight near 1 leaves the most room for the others.
static void find_exits(mrm_context *ctx, mrm_classes *c) {
  const mrm_graph *graph = c->graph;
  double largest = 0;
  for (int64_t p = 0; p < c->parts.count; p++) {
    const int64_t *edges = graph->start + c->parts.state[p];
    for (int64_t e = edges[0]; e < edges[1]; e++) {
      largest = mrm_greater(largest, graph->weight[e]);
    }
  }
  const double scale =
      largest > 0 ? ldexp(1, (int)mrm_min(-ilogb(largest), 1023)) : 1;
  for (int64_t i = 0; i < graph->n; i++) {
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      graph->weight[e] *= scale;
      c->exit[i] += graph->target[e] != i ? graph->weight[e] : 0;
    }
    mrm_work(ctx, 2 * (1 + graph->start[i + 1] - graph->start[i]));
  }
}

static mrm_status check_result(mrm_context *ctx, const mrm_steady_job *job,
                               int64_t entries) {
  for (int64_t i = 0; i < entries; i++) {
    if (isnan(job->value[i])) {
      return MRM_FAIL(ctx, MRM_LIMIT, "%s",
                      job->iterated
                          ? "the iteration does not converge; try \"method\", "
                            "\"elimination\", or raise \"memory\""
                          : "some states are left so rarely that the time to "
                            "leave them overflows; make them absorbing");
    }
  }
  return MRM_OK;
}

mrm_status mrm_steady(mrm_context *ctx, const mrm_process *process,
                      mrm_steady_job *job) {
  const int64_t n = process->graph.n;
  mrm_classes c = {.graph = &process->graph, .job = job};
  MRM_TRY(find_classes(ctx, &process->start, &c));
  job->states = c.parts.count;
  job->classes = c.count;
  MRM_ZEROS(ctx, c.exit, 4 * n);
  c.stay = c.exit + n;
  c.share = c.stay + n;
  c.error = c.share + n;
  MRM_ZEROS(ctx, c.earning, n + c.count);
  c.gain = c.earning + n;
  MRM_TRY(find_stays(ctx, process, &c));
  MRM_TRY(find_earnings(ctx, &process->impulses, &c));
  find_exits(ctx, &c);
  MRM_TRY(mrm_classes_solve(ctx, &c));
  MRM_TRY(mrm_classes_mix(ctx, &c, &process->start));
  mrm_free(ctx, c.earning);
  mrm_free(ctx, c.exit);
  mrm_free(ctx, c.block);
  mrm_free(ctx, c.class_of);
  mrm_components_free(ctx, &c.parts);
  return check_result(ctx, job, process->start.all ? n * n : n);
}
