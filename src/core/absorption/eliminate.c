// SPDX-License-Identifier: GPL-3.0-or-later

#include "absorption/eliminate.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "absorption/visits.h"
#include "base/compare.h"

// Marks the removed states from which no kept one can be reached.
static mrm_status find_stuck(mrm_context *ctx, const mrm_sparse *weights,
                             const bool *removed, bool *stuck) {
  int32_t *queue = NULL;
  MRM_NEW(ctx, queue, weights->columns);
  int64_t count = 0;
  for (int32_t i = 0; i < weights->columns; i++) {
    stuck[i] = removed[i];
    if (!removed[i]) {
      queue[count++] = i;
    }
  }
  for (int64_t head = 0; head < count && count < weights->columns; head++) {
    const int32_t j = queue[head];
    for (int64_t e = weights->start[j]; e < weights->start[j + 1]; e++) {
      if (stuck[weights->row[e]] && weights->value[e] > 0) {
        stuck[weights->row[e]] = false;
        queue[count++] = (int32_t)weights->row[e];
      }
    }
    mrm_work(ctx, 4 * (1 + weights->start[j + 1] - weights->start[j]));
  }
  mrm_free(ctx, queue);
  return MRM_OK;
}

static mrm_status keep_closed_classes(mrm_context *ctx, const mrm_graph *graph,
                                      const mrm_sparse *weights,
                                      bool *removed) {
  bool *stuck = NULL;
  mrm_components parts;
  MRM_NEW(ctx, stuck, graph->n);
  MRM_TRY(find_stuck(ctx, weights, removed, stuck));
  if (memchr(stuck, true, (size_t)graph->n) == NULL) {
    mrm_free(ctx, stuck);
    return MRM_OK;
  }
  MRM_TRY(mrm_components_find(ctx, graph, stuck, &parts));
  for (int64_t block = 0; block < parts.blocks; block++) {
    const int64_t first = parts.first[block];
    bool leaves = false;
    for (int64_t p = first; p < parts.first[block + 1]; p++) {
      const int32_t i = parts.state[p];
      for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
        leaves = leaves || parts.position[graph->target[e]] < first;
      }
      mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
    }
    for (int64_t p = first; p < parts.first[block + 1]; p++) {
      removed[parts.state[p]] = leaves;
    }
  }
  mrm_components_free(ctx, &parts);
  mrm_free(ctx, stuck);
  return MRM_OK;
}

// Where the two directions meet: what flows into a backward state, and the
// chance that it goes on to a given column.
typedef struct {
  mrm_visits_span inflow;
  double chance;
} route;

typedef struct {
  bool *forward;  // by position
  int64_t *start; // by column, and one more
  route *route;
} junction;

static mrm_status join(mrm_context *ctx, mrm_visits *s, int64_t columns,
                       junction *j) {
  const mrm_components *parts = &s->factor->analysis->parts;
  mrm_visits_span *inflow = NULL;
  MRM_NEW(ctx, j->forward, parts->count);
  MRM_ZEROS(ctx, inflow, parts->count);
  MRM_ZEROS(ctx, j->start, columns + 2);
  for (int64_t block = 0; block < parts->blocks; block++) {
    for (int64_t p = parts->first[block]; p < parts->first[block + 1]; p++) {
      j->forward[p] = s->forward[block];
    }
  }
  // Counts are stored two places ahead; filling then moves them into place.
  for (int64_t p = 0; p < parts->count; p++) {
    const mrm_visits_span exits = s->vector[p];
    if (j->forward[p] || exits.begin == exits.end) {
      continue;
    }
    mrm_visits_inflow(ctx, s, parts->state[p], 0, j->forward);
    if (s->count > 0) {
      MRM_TRY(mrm_visits_store(ctx, s, 1, inflow + p));
    }
    if (inflow[p].begin < inflow[p].end) {
      for (int64_t e = exits.begin; e < exits.end; e++) {
        j->start[s->key[e] + 2L]++;
      }
      mrm_work(ctx, exits.end - exits.begin);
    }
  }
  for (int64_t c = 2; c < columns + 2; c++) {
    j->start[c] += j->start[c - 1];
  }
  MRM_NEW(ctx, j->route, j->start[columns + 1]);
  for (int64_t p = 0; p < parts->count; p++) {
    if (inflow[p].begin < inflow[p].end) {
      for (int64_t e = s->vector[p].begin; e < s->vector[p].end; e++) {
        j->route[j->start[s->key[e] + 1L]++] = (route){inflow[p], s->value[e]};
      }
      mrm_work(ctx, 4 * (s->vector[p].end - s->vector[p].begin));
    }
  }
  mrm_free(ctx, inflow);
  return MRM_OK;
}

static void sort_sum(mrm_visits *s) {
  if (s->count < s->sources->rows / 32) {
    qsort(s->touched, (size_t)s->count, sizeof *s->touched,
          mrm_compare_indices);
    return;
  }
  s->count = 0;
  for (int32_t key = 0; key < s->sources->rows; key++) {
    if (s->sum[key] != 0) {
      s->touched[s->count++] = key;
    }
  }
}

static mrm_status assemble(mrm_context *ctx, mrm_visits *s, const bool *removed,
                           int64_t columns, mrm_sparse *result) {
  junction j;
  MRM_TRY(join(ctx, s, columns, &j));
  int64_t *start = NULL;
  int64_t *row = NULL;
  double *value = NULL;
  int64_t row_room = 0;
  int64_t value_room = 0;
  int64_t used = 0;
  MRM_ZEROS(ctx, start, columns + 1);
  for (int64_t state = 0; state < s->weights->columns; state++) {
    if (removed[state]) {
      continue;
    }
    const int32_t c = s->column[state];
    mrm_visits_inflow(ctx, s, state, 0, j.forward);
    for (int64_t e = j.start[c]; e < j.start[c + 1]; e++) {
      mrm_visits_add_span(ctx, s, j.route[e].inflow, j.route[e].chance);
    }
    sort_sum(s);
    MRM_GROW(ctx, row, row_room, used + s->count + 1);
    MRM_GROW(ctx, value, value_room, used + s->count + 1);
    for (int64_t k = 0; k < s->count; k++, used++) {
      row[used] = s->touched[k];
      value[used] = s->sum[row[used]];
      s->sum[row[used]] = 0;
    }
    s->count = 0;
    start[c + 1] = used;
  }
  *result = (mrm_sparse){s->sources->rows, columns, start, row, value};
  mrm_free(ctx, j.route);
  mrm_free(ctx, j.start);
  mrm_free(ctx, j.forward);
  return MRM_OK;
}

static mrm_status row_sums(mrm_context *ctx, const mrm_sparse *a,
                           double **sum) {
  MRM_ZEROS(ctx, *sum, a->rows);
  for (int64_t e = 0; e < a->start[a->columns]; e++) {
    (*sum)[a->row[e]] += mrm_greater(0, a->value[e]);
    mrm_work(ctx, 1);
  }
  return MRM_OK;
}

// All flow arrives somewhere, unless a number has left the range of a double.
static mrm_status check_balance(mrm_context *ctx, const mrm_sparse *sources,
                                const mrm_sparse *result) {
  double *sent = NULL;
  double *arrived = NULL;
  MRM_TRY(row_sums(ctx, sources, &sent));
  MRM_TRY(row_sums(ctx, result, &arrived));
  const double slack = 64 * DBL_EPSILON * (double)(sources->columns + 64);
  for (int64_t i = 0; i < sources->rows; i++) {
    if (!(fabs(arrived[i] - sent[i]) <= slack * sent[i])) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "a rate, or the chance of leaving a loop of the states "
                      "to be removed, is beyond the range of a double; rescale "
                      "the rates, or make that loop absorbing");
    }
  }
  mrm_free(ctx, arrived);
  mrm_free(ctx, sent);
  return MRM_OK;
}

mrm_status mrm_eliminate(mrm_context *ctx, const mrm_sparse *weights,
                         const mrm_sparse *sources, bool *removed,
                         mrm_sparse *result) {
  mrm_graph graph;
  MRM_TRY(mrm_graph_of(ctx, weights, true, &graph));
  MRM_TRY(keep_closed_classes(ctx, &graph, weights, removed));
  int32_t *column = NULL;
  int32_t columns = 0;
  MRM_NEW(ctx, column, graph.n);
  for (int64_t i = 0; i < graph.n; i++) {
    column[i] = removed[i] ? -1 : columns++;
  }

  mrm_analysis analysis;
  mrm_factor factor;
  bool *forward = NULL;
  MRM_TRY(mrm_analyse_blocks(ctx, &graph, removed, &analysis));
  MRM_TRY(mrm_visits_directions(ctx, &analysis, weights, sources, &forward));
  MRM_TRY(mrm_factor_real(ctx, &analysis, NULL, &factor));
  mrm_visits s = {.weights = weights,
                  .sources = sources,
                  .factor = &factor,
                  .column = column,
                  .forward = forward};
  MRM_TRY(mrm_visits_solve(ctx, &s, mrm_max(sources->rows, columns)));
  MRM_TRY(assemble(ctx, &s, removed, columns, result));

  mrm_free(ctx, s.value);
  mrm_free(ctx, s.key);
  mrm_free(ctx, s.touched);
  mrm_free(ctx, s.sum);
  mrm_free(ctx, s.vector);
  mrm_factor_free(ctx, &factor);
  mrm_free(ctx, forward);
  mrm_analysis_free(ctx, &analysis);
  mrm_free(ctx, column);
  mrm_graph_free(ctx, &graph);
  return check_balance(ctx, sources, result);
}
