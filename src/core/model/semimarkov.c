// SPDX-License-Identifier: GPL-3.0-or-later

#include "model/semimarkov.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

static bool sums_to_one(double sum) {
  return sum == 0 || fabs(sum - 1) <= MRM_SUM_TOLERANCE;
}

static mrm_status check_entries(mrm_context *ctx, const mrm_sparse *P,
                                bool *columns_sum_to_one) {
  *columns_sum_to_one = true;
  for (int64_t j = 0; j < P->columns; j++) {
    double sum = 0;
    for (int64_t e = P->start[j]; e < P->start[j + 1]; e++) {
      if (!(P->value[e] >= 0 && P->value[e] <= DBL_MAX)) {
        return MRM_FAIL(ctx, MRM_MODEL,
                        "P(%" PRId64 ",%" PRId64 ") is %g; a jump from state "
                        "%" PRId64 " needs a probability",
                        P->row[e] + 1, j + 1, P->value[e], P->row[e] + 1);
      }
      sum += P->value[e];
    }
    *columns_sum_to_one = *columns_sum_to_one && sums_to_one(sum);
    mrm_work(ctx, 1 + P->start[j + 1] - P->start[j]);
  }
  return MRM_OK;
}

static mrm_status find_law(mrm_context *ctx, const mrm_jumps *jumps,
                           int64_t laws, int64_t i, int64_t j, int32_t *law) {
  double number = 0;
  if (jumps->state_law != NULL) {
    number = jumps->state_law[i];
  } else {
    const int64_t at = mrm_sparse_find(&jumps->jump_law, i, j);
    number = at < 0 ? 0 : jumps->jump_law.value[at];
  }
  if (number == 0) {
    return MRM_FAIL(ctx, MRM_MODEL,
                    "state %" PRId64 " has no law for its jump to state "
                    "%" PRId64 "; give it one from mrm_law",
                    i + 1, j + 1);
  }
  if (!(number >= 1 && number <= (double)laws && number == floor(number))) {
    return MRM_FAIL(ctx, MRM_MODEL,
                    "the index gives state %" PRId64 " law number %g for its "
                    "jump to state %" PRId64 ", but there are %" PRId64 " laws",
                    i + 1, number, j + 1, laws);
  }
  *law = (int32_t)(number - 1);
  return MRM_OK;
}

static mrm_status stretch_rewards(mrm_context *ctx, const mrm_jumps *jumps,
                                  mrm_process *process) {
  double *reward = NULL;
  MRM_TRY(mrm_check_reward(ctx, jumps->reward, jumps->P.rows));
  MRM_NEW(ctx, reward, jumps->P.rows);
  for (int64_t i = 0; i < jumps->P.rows; i++) {
    reward[i] = jumps->reward[i] * jumps->stretch[i];
    if (!(jumps->stretch[i] > 0 && isfinite(reward[i]))) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "the stretch of state %" PRId64 " is %g; it must be "
                      "positive, and finite also times the reward rate",
                      i + 1, jumps->stretch[i]);
    }
  }
  process->reward = reward;
  return MRM_OK;
}

mrm_status mrm_jumps_convert(mrm_context *ctx, const mrm_jumps *jumps,
                             mrm_process *process) {
  mrm_graph *graph = &process->graph;
  bool transposed = false;
  int32_t *law = NULL;
  MRM_TRY(check_entries(ctx, &jumps->P, &transposed));
  MRM_TRY(mrm_graph_of(ctx, &jumps->P, true, graph));
  MRM_NEW(ctx, law, graph->start[graph->n]);
  for (int64_t i = 0; i < graph->n; i++) {
    double sum = 0;
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      sum += graph->weight[e];
    }
    if (!sums_to_one(sum)) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "row %" PRId64 " of P sums to %.12g, but the jumps from "
                      "a state must sum to 1, or to 0 if it absorbs%s",
                      i + 1, sum,
                      transposed ? "; P looks transposed, so pass P'" : "");
    }
  }
  int64_t kept = 0;
  for (int64_t i = 0; i < graph->n; i++) {
    const int64_t begin = graph->start[i];
    const int64_t end = graph->start[i + 1];
    const bool absorbs = end == begin + 1 && graph->target[begin] == i;
    graph->start[i] = kept;
    for (int64_t e = begin; e < end && !absorbs; e++, kept++) {
      graph->target[kept] = graph->target[e];
      graph->weight[kept] = graph->weight[e];
      MRM_TRY(find_law(ctx, jumps, process->law_count, i, graph->target[e],
                       law + kept));
    }
    mrm_work(ctx, 4 * (1 + end - begin));
  }
  graph->start[graph->n] = kept;
  process->law = law;
  return stretch_rewards(ctx, jumps, process);
}
