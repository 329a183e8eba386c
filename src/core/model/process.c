// SPDX-License-Identifier: GPL-3.0-or-later

#include "model/process.h"

#include <math.h>

#include "linear/factor.h"

// What each state earns on average, in the units of the graph's weights: `net`
// with signs, and `gross` without.
typedef struct {
  double net, gross;
  uint8_t signs; // MRM_RISES and MRM_FALLS
} earning;

static void earn(earning *total, double weight, double amount) {
  total->net += weight * amount;
  total->gross += weight * fabs(amount);
  if (weight > 0 && amount != 0) {
    total->signs |= amount > 0 ? MRM_RISES : MRM_FALLS;
  }
}

static mrm_status find_earnings(mrm_context *ctx, const mrm_process *process,
                                earning **result) {
  const mrm_graph *graph = &process->graph;
  earning *earned = NULL;
  MRM_ZEROS(ctx, earned, graph->n);
  for (int64_t i = 0; i < graph->n; i++) {
    if (process->law == NULL || graph->start[i] == graph->start[i + 1]) {
      earn(earned + i, 1, process->reward[i]);
      continue;
    }
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      earn(earned + i, graph->weight[e] * process->laws[process->law[e]].mean,
           process->reward[i]);
    }
    mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
  }
  const mrm_impulses *impulses = &process->impulses;
  for (int64_t k = 0; k < impulses->count; k++) {
    earn(earned + (int64_t)impulses->from[k] - 1, impulses->rate[k],
         impulses->amount[k]);
  }
  *result = earned;
  return MRM_OK;
}

// In a closed class with gains and losses, the drift has the sign of the mean
// reward between two visits to one state, its first.  `inner` marks the others.
static mrm_status settle_drifts(mrm_context *ctx, const mrm_graph *graph,
                                const bool *inner, earning *earned,
                                const mrm_components *parts, uint8_t *ending) {
  mrm_analysis analysis;
  mrm_factor factor;
  double *x = NULL;
  MRM_TRY(mrm_analyse(ctx, graph, inner, &analysis));
  MRM_TRY(mrm_factor_real(ctx, &analysis, NULL, &factor));
  MRM_NEW(ctx, x, 2 * analysis.parts.count);
  for (int64_t p = 0; p < analysis.parts.count; p++) {
    x[2 * p] = earned[analysis.parts.state[p]].net;
    x[2 * p + 1] = earned[analysis.parts.state[p]].gross;
  }
  mrm_solve(&factor, false, 2, x);
  for (int64_t block = 0; block < parts->blocks; block++) {
    if (ending[block] != (MRM_RISES | MRM_FALLS)) {
      continue;
    }
    const int32_t i = parts->state[parts->first[block]];
    earning cycle = earned[i];
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      const int64_t p = analysis.parts.position[graph->target[e]];
      cycle.net += p < 0 ? 0 : graph->weight[e] * x[2 * p];
      cycle.gross += p < 0 ? 0 : graph->weight[e] * x[2 * p + 1];
    }
    if (fabs(cycle.net) > 1e-11 * cycle.gross) {
      ending[block] = cycle.net > 0 ? MRM_RISES : MRM_FALLS;
    }
  }
  mrm_free(ctx, x);
  mrm_factor_free(ctx, &factor);
  mrm_analysis_free(ctx, &analysis);
  return MRM_OK;
}

// ending[block] is how a closed block ends a path, and 0 for any other.
static mrm_status find_endings(mrm_context *ctx, const mrm_graph *graph,
                               const mrm_components *parts, earning *earned,
                               uint8_t *ending) {
  bool *inner = NULL;
  bool both_signs = false;
  MRM_ZEROS(ctx, inner, graph->n);
  for (int64_t block = 0; block < parts->blocks; block++) {
    const int64_t first = parts->first[block];
    const int64_t end = parts->first[block + 1];
    mrm_work(ctx, 8 * (end - first));
    if (!mrm_block_is_closed(graph, parts, block)) {
      continue;
    }
    for (int64_t p = first; p < end; p++) {
      ending[block] |= earned[parts->state[p]].signs;
    }
    if (ending[block] == 0) {
      ending[block] = MRM_FINITE;
    } else if (ending[block] == (MRM_RISES | MRM_FALLS)) {
      both_signs = true;
      for (int64_t p = first + 1; p < end; p++) {
        inner[parts->state[p]] = true;
      }
    }
  }
  if (both_signs) {
    MRM_TRY(settle_drifts(ctx, graph, inner, earned, parts, ending));
  }
  mrm_free(ctx, inner);
  return MRM_OK;
}

mrm_status mrm_find_fates(mrm_context *ctx, const mrm_process *process,
                          uint8_t **result) {
  const mrm_graph *graph = &process->graph;
  uint8_t *fate = NULL;
  bool *reached = NULL;
  MRM_ZEROS(ctx, fate, graph->n);
  MRM_NEW(ctx, reached, graph->n);
  for (int64_t i = 0; i < graph->n; i++) {
    reached[i] = mrm_start_weight(&process->start, i) > 0;
  }
  MRM_TRY(mrm_graph_spread(ctx, graph, reached));

  mrm_components parts;
  earning *earned = NULL;
  uint8_t *ending = NULL;
  MRM_TRY(mrm_components_find(ctx, graph, reached, &parts));
  MRM_TRY(find_earnings(ctx, process, &earned));
  MRM_ZEROS(ctx, ending, parts.blocks);
  MRM_TRY(find_endings(ctx, graph, &parts, earned, ending));
  for (int64_t block = 0; block < parts.blocks; block++) {
    uint8_t flags = ending[block] | MRM_REACHABLE;
    for (int64_t p = parts.first[block]; p < parts.first[block + 1]; p++) {
      const int32_t i = parts.state[p];
      flags |= earned[i].signs != 0 ? MRM_EARNS : 0;
      for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
        flags |= fate[graph->target[e]];
      }
      mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
    }
    for (int64_t p = parts.first[block]; p < parts.first[block + 1]; p++) {
      fate[parts.state[p]] = flags;
    }
  }
  mrm_free(ctx, ending);
  mrm_free(ctx, earned);
  mrm_components_free(ctx, &parts);
  mrm_free(ctx, reached);
  *result = fate;
  return MRM_OK;
}
