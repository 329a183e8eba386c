// SPDX-License-Identifier: GPL-3.0-or-later

#include "base/graph.h"

#include <suitesparse/btf.h>

mrm_status mrm_graph_of(mrm_context *ctx, const mrm_sparse *matrix,
                        bool weighted, mrm_graph *graph) {
  const int64_t n = matrix->columns;
  const int64_t *column = matrix->start;
  *graph = (mrm_graph){.n = n};
  // Counts are stored two places ahead; filling then moves them into place.
  int64_t *start = NULL;
  MRM_ZEROS(ctx, start, n + 2);
  for (int64_t j = 0; j < n; j++) {
    for (int64_t e = column[j]; e < column[j + 1]; e++) {
      start[matrix->row[e] + 2] += matrix->value[e] > 0;
    }
    mrm_work(ctx, 1 + column[j + 1] - column[j]);
  }
  for (int64_t i = 2; i < n + 2; i++) {
    start[i] += start[i - 1];
  }
  MRM_NEW(ctx, graph->target, start[n + 1]);
  if (weighted) {
    MRM_NEW(ctx, graph->weight, start[n + 1]);
  }
  for (int64_t j = 0; j < n; j++) {
    for (int64_t e = column[j]; e < column[j + 1]; e++) {
      if (matrix->value[e] > 0) {
        const int64_t at = start[matrix->row[e] + 1]++;
        graph->target[at] = (int32_t)j;
        if (weighted) {
          graph->weight[at] = matrix->value[e];
        }
      }
    }
    mrm_work(ctx, 1 + column[j + 1] - column[j]);
  }
  graph->start = start;
  return MRM_OK;
}

void mrm_graph_free(mrm_context *ctx, mrm_graph *graph) {
  mrm_free(ctx, graph->weight);
  mrm_free(ctx, graph->target);
  mrm_free(ctx, graph->start);
  *graph = (mrm_graph){0};
}

mrm_status mrm_graph_spread(mrm_context *ctx, const mrm_graph *graph,
                            bool *marked) {
  int32_t *queue = NULL;
  MRM_NEW(ctx, queue, graph->n);
  int64_t count = 0;
  for (int32_t i = 0; i < graph->n; i++) {
    if (marked[i]) {
      queue[count++] = i;
    }
  }
  for (int64_t head = 0; head < count && count < graph->n; head++) {
    const int32_t i = queue[head];
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      if (!marked[graph->target[e]]) {
        marked[graph->target[e]] = true;
        queue[count++] = graph->target[e];
      }
    }
    mrm_work(ctx, 4 * (1 + graph->start[i + 1] - graph->start[i]));
  }
  mrm_free(ctx, queue);
  return MRM_OK;
}

mrm_status mrm_spread_back(mrm_context *ctx, const mrm_sparse *Q,
                           bool *marked) {
  int32_t *queue = NULL;
  int64_t count = 0;
  MRM_NEW(ctx, queue, Q->rows);
  for (int64_t i = 0; i < Q->rows; i++) {
    if (marked[i]) {
      queue[count++] = (int32_t)i;
    }
  }
  for (int64_t head = 0; head < count && count < Q->rows; head++) {
    const int32_t j = queue[head];
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      if (Q->value[e] > 0 && !marked[Q->row[e]]) {
        marked[Q->row[e]] = true;
        queue[count++] = (int32_t)Q->row[e];
      }
    }
    mrm_work(ctx, 1 + Q->start[j + 1] - Q->start[j]);
  }
  mrm_free(ctx, queue);
  return MRM_OK;
}

// BTF reads our rows as columns, and puts that matrix in upper block triangular
// form: so our transitions lead to earlier blocks.
mrm_status mrm_components_find(mrm_context *ctx, const mrm_graph *graph,
                               const bool *member, mrm_components *parts) {
  *parts = (mrm_components){0};
  MRM_NEW(ctx, parts->position, graph->n);
  int64_t n = 0;
  int64_t entries = 0;
  for (int64_t i = 0; i < graph->n; i++) {
    const bool in = member == NULL || member[i];
    parts->position[i] = in ? (int32_t)n++ : -1;
    entries += in ? graph->start[i + 1] - graph->start[i] : 0;
  }
  MRM_NEW(ctx, parts->state, n);
  SuiteSparse_long *start = NULL;
  MRM_NEW(ctx, start, 7 * n + 2 + entries);
  SuiteSparse_long *const order = start + n + 1;
  SuiteSparse_long *const first = order + n;
  SuiteSparse_long *const work = first + n + 1;
  SuiteSparse_long *const target = work + 4 * n;
  start[0] = first[0] = 0;
  for (int64_t i = 0, at = 0; i < graph->n; i++) {
    if (parts->position[i] < 0) {
      continue;
    }
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      if (parts->position[graph->target[e]] >= 0) {
        target[at++] = parts->position[graph->target[e]];
      }
    }
    start[parts->position[i] + 1] = at;
    mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
  }
  parts->count = n;
  parts->blocks =
      n == 0 ? 0 : btf_l_strongcomp(n, start, target, NULL, order, first, work);

  MRM_NEW(ctx, parts->first, parts->blocks + 1);
  for (int64_t b = 0; b <= parts->blocks; b++) {
    parts->first[b] = (int32_t)first[b];
  }
  for (int64_t p = 0; p < n; p++) {
    work[order[p]] = p;
  }
  for (int32_t i = 0; i < graph->n; i++) {
    if (parts->position[i] >= 0) {
      parts->position[i] = (int32_t)work[parts->position[i]];
      parts->state[parts->position[i]] = i;
    }
  }
  mrm_free(ctx, start);
  return MRM_OK;
}

void mrm_components_free(mrm_context *ctx, mrm_components *parts) {
  mrm_free(ctx, parts->first);
  mrm_free(ctx, parts->state);
  mrm_free(ctx, parts->position);
  *parts = (mrm_components){0};
}

bool mrm_block_is_closed(const mrm_graph *graph, const mrm_components *parts,
                         int64_t block) {
  for (int64_t p = parts->first[block]; p < parts->first[block + 1]; p++) {
    const int32_t i = parts->state[p];
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      if (parts->position[graph->target[e]] < parts->first[block]) {
        return false;
      }
    }
  }
  return true;
}
