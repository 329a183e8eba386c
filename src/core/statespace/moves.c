// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/moves.h"

#include <string.h>

mrm_status mrm_moves_reserve(mrm_context *ctx, mrm_moves *moves, int64_t states,
                             int64_t count, bool pays) {
  MRM_GROW(ctx, moves->graph.start, moves->start_room, states + 1);
  MRM_GROW(ctx, moves->graph.target, moves->target_room, count + 1);
  MRM_GROW(ctx, moves->graph.weight, moves->weight_room, count + 1);
  if (pays) {
    MRM_GROW(ctx, moves->pay, moves->pay_room, count + 1);
  }
  moves->graph.start[0] = 0;
  return MRM_OK;
}

void mrm_moves_free(mrm_context *ctx, mrm_moves *moves) {
  mrm_free(ctx, moves->pay);
  mrm_graph_free(ctx, &moves->graph);
  *moves = (mrm_moves){0};
}

mrm_status mrm_moves_count(mrm_context *ctx, const mrm_graph *graph,
                           int64_t columns, bool generator, int64_t **start) {
  int32_t *last = NULL; // by column: its latest row, from 1
  MRM_ZEROS(ctx, *start, columns + 1);
  MRM_ZEROS(ctx, last, columns);
  int64_t *count = *start + 1;
  for (int32_t i = 0; i < graph->n; i++) {
    bool leaves = false;
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      const int32_t j = graph->target[e];
      if (!generator || j != i) {
        count[j] += last[j] != i + 1;
        last[j] = i + 1;
        leaves = true;
      }
    }
    if (generator && leaves) {
      count[i]++;
    }
    mrm_work(ctx, 2 * (1 + graph->start[i + 1] - graph->start[i]));
  }
  for (int64_t j = 1; j < columns; j++) {
    count[j] += count[j - 1];
  }
  mrm_free(ctx, last);
  return MRM_OK;
}

mrm_status mrm_moves_fill(mrm_context *ctx, const mrm_graph *graph,
                          int64_t columns, bool generator, const int64_t *start,
                          int64_t *row, double *value) {
  int64_t *next = NULL;
  MRM_NEW(ctx, next, columns);
  memcpy(next, start, (size_t)columns * sizeof *next);
  for (int32_t i = 0; i < graph->n; i++) {
    double exit = 0;
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      const int32_t j = graph->target[e];
      if (generator && j == i) {
        continue;
      }
      exit += graph->weight[e];
      if (next[j] > start[j] && row[next[j] - 1] == i) {
        value[next[j] - 1] += graph->weight[e];
      } else {
        row[next[j]] = i;
        value[next[j]++] = graph->weight[e];
      }
    }
    if (generator && exit > 0) {
      row[next[i]] = i;
      value[next[i]++] = -exit;
    }
    mrm_work(ctx, 8 * (1 + graph->start[i + 1] - graph->start[i]));
  }
  mrm_free(ctx, next);
  return MRM_OK;
}

int64_t mrm_moves_paying(mrm_context *ctx, const mrm_moves *moves) {
  const mrm_graph *graph = &moves->graph;
  int64_t count = 0;
  for (int64_t e = 0; moves->pay != NULL && e < graph->start[graph->n]; e++) {
    count += moves->pay[e] != 0;
    mrm_work(ctx, 1);
  }
  return count;
}

void mrm_moves_impulses(mrm_context *ctx, const mrm_moves *moves, int64_t count,
                        double *table) {
  const mrm_graph *graph = &moves->graph;
  for (int64_t i = 0, k = 0; k < count; i++) {
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      if (moves->pay[e] != 0) {
        table[k] = (double)(i + 1);
        table[k + count] = graph->target[e] + 1.0;
        table[k + 2 * count] = graph->weight[e];
        table[k + 3 * count] = moves->pay[e];
        k++;
      }
    }
    mrm_work(ctx, 4 * (1 + graph->start[i + 1] - graph->start[i]));
  }
}
