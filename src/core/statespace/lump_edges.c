// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/lump_edges.h"

#include <float.h>
#include <inttypes.h>

#include "statespace/partition.h"

static mrm_status find_kinds(mrm_context *ctx, const mrm_impulses *impulses,
                             double tol, mrm_lump_edges *edges) {
  mrm_weight *amounts = NULL;
  MRM_NEW(ctx, amounts, 2 * impulses->count);
  MRM_NEW(ctx, edges->kind, impulses->count);
  int64_t count = 0;
  for (int32_t k = 0; k < impulses->count; k++) {
    edges->kind[k] = -1;
    if (mrm_pays(impulses, k)) {
      amounts[count++] = (mrm_weight){.value = impulses->amount[k], .id = k};
    }
  }
  mrm_sort_weights(ctx, amounts, amounts + count, count);
  for (int64_t k = 0; k < count; edges->kind_count++) {
    for (const int64_t end = mrm_end_of_run(amounts, k, count, tol); k < end;
         k++) {
      edges->kind[amounts[k].id] = edges->kind_count;
      mrm_work(ctx, 4);
    }
  }
  mrm_free(ctx, amounts);
  return MRM_OK;
}

static mrm_status list_impulses(mrm_context *ctx, const mrm_markov *model,
                                mrm_lump_edges *edges) {
  const mrm_impulses *impulses = &model->impulses;
  double *total = NULL;
  MRM_ZEROS(ctx, total, model->n);
  MRM_NEW(ctx, edges->first_impulse, model->n);
  MRM_NEW(ctx, edges->next_impulse, impulses->count);
  for (int64_t j = 0; j < model->n; j++) {
    edges->first_impulse[j] = -1;
  }
  for (int32_t k = 0; k < impulses->count; k++) {
    if (edges->kind[k] < 0) {
      continue;
    }
    const int64_t i = (int64_t)impulses->from[k] - 1;
    const int64_t j = (int64_t)impulses->to[k] - 1;
    edges->next_impulse[k] = edges->first_impulse[j];
    edges->first_impulse[j] = k;
    total[i] += impulses->rate[k];
    if (total[i] > DBL_MAX) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "the paying rates of state %" PRId64 " overflow when "
                      "summed; use another unit of time",
                      i + 1);
    }
    mrm_work(ctx, 8);
  }
  mrm_free(ctx, total);
  return MRM_OK;
}

typedef struct {
  double rate, rows;
} claim;

// Q holds the rounded sum of the paying and the unpaid rates.  A remainder
// within that rounding is no transition.
static mrm_status list_incoming(mrm_context *ctx, const mrm_markov *model,
                                mrm_lump_edges *edges) {
  const mrm_sparse *Q = &model->Q;
  const mrm_impulses *impulses = &model->impulses;
  claim *claims = NULL;
  MRM_ZEROS(ctx, claims, model->n);
  MRM_ZEROS(ctx, edges->in_start, model->n + 1);
  MRM_NEW(ctx, edges->in, Q->start[model->n]);
  for (int64_t j = 0, used = 0; j < model->n; j++) {
    for (int32_t k = edges->first_impulse[j]; k >= 0;
         k = edges->next_impulse[k]) {
      claim *c = &claims[(int64_t)impulses->from[k] - 1];
      *c = (claim){c->rate + impulses->rate[k], c->rows + 1};
      mrm_work(ctx, 16);
    }
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      const int64_t i = Q->row[e];
      const double rate = Q->value[e] - claims[i].rate;
      const double doubt = 2 * DBL_EPSILON * claims[i].rows * Q->value[e];
      if (i != j && rate > doubt) {
        edges->in[used++] =
            (mrm_unpaid){rate, (float)(doubt / rate), (int32_t)i};
      }
    }
    for (int32_t k = edges->first_impulse[j]; k >= 0;
         k = edges->next_impulse[k]) {
      claims[(int64_t)impulses->from[k] - 1] = (claim){0};
    }
    edges->in_start[j + 1] = used;
    mrm_work(ctx, 4 * (1 + Q->start[j + 1] - Q->start[j]));
  }
  mrm_free(ctx, claims);
  return MRM_OK;
}

static mrm_status list_outgoing(mrm_context *ctx, int64_t n,
                                mrm_lump_edges *edges) {
  const int64_t count = edges->in_start[n];
  MRM_ZEROS(ctx, edges->out_start, n + 1);
  MRM_NEW(ctx, edges->out, count);
  for (int64_t e = 0; e < count; e++) {
    edges->out_start[edges->in[e].state]++;
    mrm_work(ctx, 2);
  }
  for (int64_t i = 0; i < n; i++) {
    edges->out_start[i + 1] += edges->out_start[i];
  }
  // Each row fills from its end, which leaves out_start at its beginning.
  for (int32_t j = 0; j < n; j++) {
    for (int64_t e = edges->in_start[j]; e < edges->in_start[j + 1]; e++) {
      const mrm_unpaid in = edges->in[e];
      edges->out[--edges->out_start[in.state]] =
          (mrm_unpaid){in.rate, in.doubt, j};
      mrm_work(ctx, 4);
    }
  }
  return MRM_OK;
}

mrm_status mrm_list_lump_edges(mrm_context *ctx, const mrm_markov *model,
                               double amount_tol, mrm_lump_edges *edges) {
  *edges = (mrm_lump_edges){0};
  if (model->impulses.count > INT32_MAX) {
    return MRM_FAIL(ctx, MRM_LIMIT, "the impulses have over 2^31 - 1 rows");
  }
  MRM_TRY(find_kinds(ctx, &model->impulses, amount_tol, edges));
  MRM_TRY(list_impulses(ctx, model, edges));
  MRM_TRY(list_incoming(ctx, model, edges));
  return list_outgoing(ctx, model->n, edges);
}
