// SPDX-License-Identifier: GPL-3.0-or-later

#include "absorption/embedded.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

static mrm_status refuse_losses(mrm_context *ctx, const mrm_process *process,
                                const uint8_t *fate) {
  const char *const advice =
      "but the distribution at T = Inf needs rewards that are not negative; "
      "negate them if none is positive, or use mrm_moments or mrm_simulate";
  for (int64_t i = 0; i < process->graph.n; i++) {
    if (process->reward[i] < 0 && (fate[i] & MRM_REACHABLE)) {
      return MRM_FAIL(ctx, MRM_UNSUPPORTED,
                      "state %" PRId64 " has a negative reward rate, %s", i + 1,
                      advice);
    }
  }
  const mrm_impulses *impulses = &process->impulses;
  for (int64_t k = 0; k < impulses->count; k++) {
    if (impulses->amount[k] < 0 && impulses->rate[k] > 0 &&
        (fate[(int64_t)impulses->from[k] - 1] & MRM_REACHABLE)) {
      return MRM_FAIL(ctx, MRM_UNSUPPORTED,
                      "a jump from state %.0f has a negative impulse, %s",
                      impulses->from[k], advice);
    }
  }
  return MRM_OK;
}

// The impulses from state i are first[i], next[first[i]], ..., counting from 1.
typedef struct {
  int64_t *first, *next;
  double *rate; // by target; the paying rate from the current state
} payments;

static void add_step(mrm_embedded *chain, int64_t i, int32_t target,
                     double weight, const mrm_law *law, double scale) {
  const int64_t e = chain->graph.start[i + 1]++;
  chain->graph.target[e] = target;
  chain->graph.weight[e] = weight;
  chain->law[e] = law;
  chain->scale[e] = scale;
}

static void add_markov_steps(const mrm_process *process, const payments *list,
                             const mrm_law *unit, int64_t i,
                             mrm_embedded *chain) {
  const mrm_graph *graph = &process->graph;
  const mrm_impulses *impulses = &process->impulses;
  for (int64_t k = list->first[i]; k > 0; k = list->next[k - 1]) {
    const int32_t j = (int32_t)impulses->to[k - 1] - 1;
    add_step(chain, i, j, impulses->rate[k - 1], unit, impulses->amount[k - 1]);
    list->rate[j] += impulses->rate[k - 1];
  }
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    const double unpaid = graph->weight[e] - list->rate[graph->target[e]];
    if (unpaid > 8 * DBL_EPSILON * graph->weight[e]) {
      add_step(chain, i, graph->target[e], unpaid, unit, 0);
    }
  }
  for (int64_t k = list->first[i]; k > 0; k = list->next[k - 1]) {
    list->rate[(int64_t)impulses->to[k - 1] - 1] = 0;
  }
  chain->rate[i] = process->reward[i];
}

static mrm_status add_steps(mrm_context *ctx, const mrm_process *process,
                            mrm_embedded *chain) {
  const mrm_graph *graph = &process->graph;
  const mrm_impulses *impulses = &process->impulses;
  payments list;
  mrm_law *unit = NULL;
  MRM_ZEROS(ctx, list.first, graph->n);
  MRM_ZEROS(ctx, list.rate, graph->n);
  MRM_NEW(ctx, list.next, impulses->count);
  MRM_NEW(ctx, unit, 1);
  *unit = (mrm_law){.kind = MRM_LAW_DET, .a = 1};
  mrm_law_finish(unit);
  for (int64_t k = 0; k < impulses->count; k++) {
    if (impulses->rate[k] > 0 && impulses->amount[k] > 0) {
      list.next[k] = list.first[(int64_t)impulses->from[k] - 1];
      list.first[(int64_t)impulses->from[k] - 1] = k + 1;
    }
  }
  for (int64_t i = 0; i < graph->n; i++) {
    chain->graph.start[i + 1] = chain->graph.start[i];
    if (process->law == NULL) {
      add_markov_steps(process, &list, unit, i, chain);
    } else {
      for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
        add_step(chain, i, graph->target[e], graph->weight[e],
                 process->laws + process->law[e], process->reward[i]);
      }
    }
    chain->live[i] = (chain->fate[i] & MRM_LIVE) == MRM_LIVE;
    mrm_work(ctx, 4 * (1 + chain->graph.start[i + 1] - chain->graph.start[i]));
  }
  mrm_free(ctx, list.next);
  mrm_free(ctx, list.rate);
  mrm_free(ctx, list.first);
  return MRM_OK;
}

static mrm_status new_graph(mrm_context *ctx, int64_t n, int64_t edges,
                            mrm_graph *graph) {
  graph->n = n;
  MRM_ZEROS(ctx, graph->start, n + 1);
  MRM_NEW(ctx, graph->target, edges);
  MRM_NEW(ctx, graph->weight, edges);
  return MRM_OK;
}

mrm_status mrm_embedded_of(mrm_context *ctx, const mrm_process *process,
                           mrm_embedded *chain) {
  const int64_t n = process->graph.n;
  const int64_t edges = process->graph.start[n] + process->impulses.count;
  *chain = (mrm_embedded){.start = process->start};
  MRM_TRY(mrm_find_fates(ctx, process, &chain->fate));
  MRM_TRY(refuse_losses(ctx, process, chain->fate));
  MRM_TRY(new_graph(ctx, n, edges, &chain->graph));
  chain->law = mrm_alloc(ctx, edges, sizeof(const mrm_law *), false);
  if (chain->law == NULL) {
    return MRM_LIMIT;
  }
  MRM_NEW(ctx, chain->scale, edges);
  MRM_ZEROS(ctx, chain->rate, n);
  MRM_NEW(ctx, chain->live, n);
  return add_steps(ctx, process, chain);
}

void mrm_embedded_average(const mrm_embedded *chain, const double *x,
                          double *result) {
  if (chain->start.all) {
    memcpy(result, x, (size_t)chain->graph.n * sizeof *x);
    return;
  }
  long double sum = 0;
  long double total = 0;
  for (int64_t i = 0; i < chain->graph.n; i++) {
    const double weight = mrm_start_weight(&chain->start, i);
    sum += weight > 0 ? weight * x[i] : 0;
    total += weight;
  }
  *result = (double)(sum / total);
}

mrm_status mrm_embedded_thin(mrm_context *ctx, const mrm_embedded *chain,
                             double (*share)(const mrm_embedded *, int64_t,
                                             int64_t),
                             mrm_graph *graph, double **leak) {
  const mrm_graph *whole = &chain->graph;
  MRM_TRY(new_graph(ctx, whole->n, whole->start[whole->n], graph));
  MRM_ZEROS(ctx, *leak, whole->n);
  int64_t kept = 0;
  for (int64_t i = 0; i < whole->n; i++) {
    for (int64_t e = whole->start[i]; chain->live[i] && e < whole->start[i + 1];
         e++) {
      const double part = share(chain, i, e);
      (*leak)[i] += whole->weight[e] * mrm_greater(1 - part, 0);
      if (part > 0) {
        graph->target[kept] = whole->target[e];
        graph->weight[kept++] = whole->weight[e] * part;
      }
    }
    graph->start[i + 1] = kept;
    mrm_work(ctx, 1 + whole->start[i + 1] - whole->start[i]);
  }
  return MRM_OK;
}
