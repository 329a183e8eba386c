// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/paused_rows.h"

#include <float.h>

enum { least_parallel_work = 1 << 15 };

// The solves multiply these rates by moments of up to MRM_ONE.
static mrm_status check_rates(mrm_context *ctx, const mrm_graph *graph,
                              int32_t i) {
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    if (graph->weight[e] > 0x1p120) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "state %d earns nothing and leaves at the rate %g, past "
                      "the limit of 1e36; use a smaller unit of time",
                      i + 1, graph->weight[e]);
    }
  }
  return MRM_OK;
}

mrm_status mrm_pauses_measure(mrm_context *ctx, const mrm_markov *model,
                              mrm_pauses *pauses) {
  const mrm_components *parts = &pauses->factor->analysis->parts;
  const mrm_sparse *Q = &model->Q;
  double *mean = NULL;
  double *load = NULL;
  MRM_NEW(ctx, mean, parts->count);
  MRM_ZEROS(ctx, load, model->n);
  for (int64_t p = 0; p < parts->count; p++) {
    mean[p] = 1;
  }
  mrm_solve(pauses->factor, false, 1, mean);
  for (int64_t p = 0; p < parts->count; p++) {
    if (!(mean[p] < 0x1p1000)) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "the mean time for which state %d earns nothing "
                      "overflows; use a larger unit of time",
                      parts->state[p] + 1);
    }
    MRM_TRY(check_rates(ctx, pauses->factor->analysis->graph, parts->state[p]));
    pauses->longest = mrm_greater(pauses->longest, mean[p]);
    const int32_t j = parts->state[p];
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      load[Q->row[e]] += Q->value[e] * mean[p] + DBL_TRUE_MIN;
      pauses->load = mrm_greater(pauses->load, load[Q->row[e]]);
    }
    mrm_work(ctx, 4 * (1 + Q->start[j + 1] - Q->start[j]));
  }
  mrm_free(ctx, load);
  mrm_free(ctx, mean);
  return MRM_OK;
}

static mrm_status list_exits(mrm_context *ctx, const mrm_analysis *analysis,
                             const int32_t *row, mrm_paused_rows *paused) {
  const mrm_graph *graph = analysis->graph;
  const mrm_components *parts = &analysis->parts;
  mrm_graph *exits = &paused->exits;
  int64_t most = 0;
  for (int64_t p = 0; p < paused->count; p++) {
    most += graph->start[parts->state[p] + 1] - graph->start[parts->state[p]];
  }
  exits->n = paused->count;
  MRM_ZEROS(ctx, exits->start, paused->count + 1);
  MRM_NEW(ctx, exits->target, most);
  MRM_NEW(ctx, exits->weight, most);
  MRM_ZEROS(ctx, paused->correction, paused->count);
  for (int64_t p = 0, at = 0; p < paused->count; p++) {
    const int32_t i = parts->state[p];
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      if (parts->position[graph->target[e]] < 0) {
        exits->target[at] = row[graph->target[e]];
        exits->weight[at++] = graph->weight[e];
        paused->correction[p] += graph->weight[e];
      }
    }
    exits->start[p + 1] = at;
    mrm_work(ctx, 4 * (1 + graph->start[i + 1] - graph->start[i]));
  }
  return MRM_OK;
}

mrm_status mrm_paused_rows_open(mrm_context *ctx, const mrm_markov *model,
                                const mrm_operator *op, int scale,
                                bool extended, mrm_paused_rows *paused) {
  const mrm_factor *factor = op->chain->pauses.factor;
  const mrm_components *parts = &factor->analysis->parts;
  *paused = (mrm_paused_rows){.count = parts->count, .gain = ldexp(1, -scale)};
  int32_t *row = NULL;
  MRM_TRY(mrm_reach_positions(ctx, &op->chain->reach, model->n, &row));
  MRM_TRY(list_exits(ctx, factor->analysis, row, paused));
  mrm_solve(factor, false, 1, paused->correction);
  MRM_NEW(ctx, paused->row, paused->count);
  MRM_NEW(ctx, paused->start_row, paused->count);
  MRM_NEW(ctx, paused->start_weight, paused->count);
  for (int64_t p = 0; p < paused->count; p++) {
    const double weight = mrm_start_weight(&model->start, parts->state[p]);
    paused->row[p] = row[parts->state[p]];
    if (weight > 0 && !model->start.all) {
      paused->start_row[paused->starts] = paused->row[p];
      paused->start_weight[paused->starts++] = weight;
    }
  }
  mrm_free(ctx, row);
  if (extended) {
    MRM_NEW(ctx, paused->exact, paused->count);
  } else {
    MRM_NEW(ctx, paused->side, paused->count * (op->skewed ? op->lanes : 1));
  }
  return MRM_OK;
}

void mrm_paused_rows_close(mrm_context *ctx, mrm_paused_rows *paused) {
  mrm_free(ctx, paused->exact);
  mrm_free(ctx, paused->side);
  mrm_free(ctx, paused->start_weight);
  mrm_free(ctx, paused->start_row);
  mrm_free(ctx, paused->row);
  mrm_free(ctx, paused->correction);
  mrm_graph_free(ctx, &paused->exits);
}

// A solve for `width` lanes from `first` on.  Lanes of padding stay zero.
typedef struct {
  const mrm_operator *op;
  const mrm_paused_rows *paused;
  int64_t first, width;
  const double *lower;
  double *y;
} lane_solve;

static void fill_sides(const void *data, int64_t begin, int64_t end,
                       int thread) {
  (void)thread;
  const lane_solve s = *(const lane_solve *)data;
  const mrm_graph *exits = &s.paused->exits;
  const int64_t lanes = s.op->lanes;
  for (int64_t p = begin; p < end; p++) {
    const double *own = s.lower + s.paused->row[p] * lanes;
    double *restrict side = s.paused->side + p * s.width;
    for (int64_t l = 0, k = s.first; l < s.width; l++, k++) {
      const double below = k == 0            ? s.op->one
                           : k < s.op->order ? own[k - 1]
                                             : 0;
      side[l] = (double)(k + 1) * (s.paused->gain * below);
    }
    for (int64_t e = exits->start[p]; e < exits->start[p + 1]; e++) {
      const double *other = s.y + exits->target[e] * lanes + s.first;
#pragma omp simd
      for (int64_t l = 0; l < s.width; l++) {
        side[l] += exits->weight[e] * other[l];
      }
    }
  }
}

static void store_solutions(const void *data, int64_t begin, int64_t end,
                            int thread) {
  (void)thread;
  const lane_solve s = *(const lane_solve *)data;
  for (int64_t p = begin; p < end; p++) {
    double *own = s.y + s.paused->row[p] * s.op->lanes + s.first;
#pragma omp simd
    for (int64_t l = 0; l < s.width; l++) {
      own[l] = s.paused->side[p * s.width + l] / s.paused->correction[p];
    }
  }
}

static void solve_plain(mrm_context *ctx, const mrm_operator *op,
                        const mrm_paused_rows *paused, int64_t first,
                        int64_t width, const double *lower, double *y) {
  const mrm_factor *factor = op->chain->pauses.factor;
  const lane_solve s = {op, paused, first, width, lower, y};
  const int64_t work =
      (paused->count + paused->exits.start[paused->count]) * width;
  const bool shared = work >= least_parallel_work;
  const int64_t grain = 1 + paused->count / ctx->threads;
  mrm_parallel(ctx, shared, 0, paused->count, grain, fill_sides, &s);
  const uint32_t mode = mrm_flush_subnormals();
  mrm_solve(factor, false, width, paused->side);
  mrm_restore_subnormals(mode);
  mrm_parallel(ctx, shared, 0, paused->count, grain, store_solutions, &s);
  mrm_work(ctx, work + mrm_solve_work(factor->analysis) * (1 + width / 4));
}

static mrm_status solve_exact(mrm_context *ctx, const mrm_operator *op,
                              mrm_paused_rows *paused, int k, double *y) {
  const mrm_graph *exits = &paused->exits;
  const int64_t lo = op->value_lo;
  for (int64_t p = 0; p < paused->count; p++) {
    const double *own = y + paused->row[p] * op->lanes + k;
    const mrm_dd below =
        k == 0 ? dd_of(op->one) : (mrm_dd){own[-1], own[lo - 1]};
    mrm_dd sum = dd_scale(below, paused->gain * (k + 1));
    for (int64_t e = exits->start[p]; e < exits->start[p + 1]; e++) {
      const double *other = y + exits->target[e] * op->lanes + k;
      sum = dd_add(sum,
                   dd_scale((mrm_dd){other[0], other[lo]}, exits->weight[e]));
    }
    paused->exact[p] = (mrm_estimate){sum, 0};
    mrm_work(ctx, 8 * (1 + exits->start[p + 1] - exits->start[p]));
  }
  MRM_TRY(mrm_solve_refined(ctx, op->chain->pauses.factor, paused->exact));
  double size = 0x1p-900;
  double error = 0;
  for (int64_t p = 0; p < paused->count; p++) {
    double *own = y + paused->row[p] * op->lanes + k;
    own[0] = paused->exact[p].value.hi;
    own[lo] = paused->exact[p].value.lo;
    size = mrm_greater(size, fabs(own[0]));
    error = mrm_greater(error, paused->exact[p].error);
  }
  paused->error = mrm_greater(paused->error, error / size);
  return MRM_OK;
}

mrm_status mrm_paused_rows_solve(mrm_context *ctx, const mrm_operator *op,
                                 mrm_paused_rows *paused, const double *before,
                                 double *y, double *dot) {
  const int64_t lanes = op->lanes;
  if (op->skewed) {
    solve_plain(ctx, op, paused, 0, lanes, before, y);
  }
  for (int k = 0; k < op->order && !op->skewed; k++) {
    if (paused->exact != NULL) {
      MRM_TRY(solve_exact(ctx, op, paused, k, y));
    } else {
      solve_plain(ctx, op, paused, k, 1, y, y);
    }
  }
  for (int64_t s = 0; s < paused->starts; s++) {
    const double *own = y + paused->start_row[s] * lanes;
    for (int k = 0; k < op->order; k++) {
      const mrm_dd z = {own[k],
                        paused->exact == NULL ? 0 : own[k + op->value_lo]};
      const mrm_dd sum = dd_add((mrm_dd){dot[k], dot[lanes + k]},
                                dd_scale(z, paused->start_weight[s]));
      dot[k] = sum.hi;
      dot[lanes + k] = sum.lo;
    }
  }
  return MRM_OK;
}
