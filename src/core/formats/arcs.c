// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/arcs.h"

#include <float.h>
#include <inttypes.h>

// An unpaid share of a rate below this is the rounding of a sum.
static const double rounding = 64 * DBL_EPSILON;

// A mean that neither overflows nor moves while the impulses are equal.
static void join(mrm_flow *flow, double rate, double impulse) {
  const double total = flow->rate + rate;
  if (flow->rate == 0) {
    flow->impulse = impulse;
  } else if (impulse != flow->impulse) {
    flow->impulse = flow->rate / total * flow->impulse + rate / total * impulse;
    flow->unequal = true;
  }
  flow->rate = total;
}

static int64_t find_arc(const mrm_arcs *arcs, int64_t from, int64_t to) {
  int64_t low = arcs->start[from];
  int64_t high = arcs->start[from + 1];
  while (high - low > 1) {
    const int64_t middle = low + (high - low) / 2;
    if (arcs->to[middle] <= to) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

static mrm_status transpose(mrm_context *ctx, const mrm_markov *model,
                            const double *loop, mrm_arcs *arcs) {
  const mrm_sparse *Q = &model->Q;
  const int64_t n = model->n;
  // Counted two places on, start[i + 1] is the cursor of row i, then its end.
  MRM_ZEROS(ctx, arcs->start, n + 2);
  for (int64_t j = 0; j < n; j++) {
    arcs->start[j + 2] += loop[j] > 0;
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      arcs->start[Q->row[e] + 2] += Q->row[e] != j && Q->value[e] > 0;
    }
    mrm_work(ctx, 1 + Q->start[j + 1] - Q->start[j]);
  }
  for (int64_t i = 0; i < n; i++) {
    arcs->start[i + 2] += arcs->start[i + 1];
  }
  MRM_NEW(ctx, arcs->to, arcs->start[n + 1]);
  MRM_NEW(ctx, arcs->rate, arcs->start[n + 1]);
  int64_t *cursor = arcs->start + 1;
  for (int64_t j = 0; j < n; j++) {
    if (loop[j] > 0) {
      arcs->to[cursor[j]] = (int32_t)j;
      arcs->rate[cursor[j]++] = loop[j];
    }
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      const int64_t i = Q->row[e];
      if (i != j && Q->value[e] > 0) {
        arcs->to[cursor[i]] = (int32_t)j;
        arcs->rate[cursor[i]++] = Q->value[e];
      }
    }
    mrm_work(ctx, 1 + 4 * (Q->start[j + 1] - Q->start[j]));
  }
  return MRM_OK;
}

static mrm_status add_impulses(mrm_context *ctx, const mrm_markov *model,
                               mrm_arcs *arcs) {
  const mrm_impulses *impulses = &model->impulses;
  const int64_t count = arcs->start[model->n];
  MRM_ZEROS(ctx, arcs->paid_rate, count);
  MRM_ZEROS(ctx, arcs->impulse, count);
  MRM_ZEROS(ctx, arcs->unequal, count);
  for (int64_t k = 0; k < impulses->count; k++) {
    if (mrm_pays(impulses, k)) {
      const int64_t a = find_arc(arcs, (int64_t)impulses->from[k] - 1,
                                 (int64_t)impulses->to[k] - 1);
      mrm_flow flow = {arcs->paid_rate[a], arcs->impulse[a], arcs->unequal[a]};
      join(&flow, impulses->rate[k], impulses->amount[k]);
      arcs->paid_rate[a] = flow.rate;
      arcs->impulse[a] = flow.impulse;
      arcs->unequal[a] = flow.unequal;
    }
    mrm_work(ctx, 16);
  }
  for (int64_t a = 0; a < count; a++) {
    if (arcs->paid_rate[a] > 0 &&
        arcs->paid_rate[a] < arcs->rate[a] * (1 - rounding)) {
      arcs->impulse[a] *= arcs->paid_rate[a] / arcs->rate[a];
      arcs->unequal[a] = true;
    }
    mrm_work(ctx, 1);
  }
  return MRM_OK;
}

mrm_status mrm_arcs_build(mrm_context *ctx, const mrm_markov *model,
                          mrm_arcs *arcs) {
  *arcs = (mrm_arcs){0};
  const mrm_impulses *impulses = &model->impulses;
  double *loop = NULL;
  MRM_ZEROS(ctx, loop, model->n);
  for (int64_t k = 0; k < impulses->count; k++) {
    const int64_t i = (int64_t)impulses->from[k] - 1;
    if (impulses->from[k] == impulses->to[k] && mrm_pays(impulses, k)) {
      loop[i] += impulses->rate[k];
      if (loop[i] + model->exit[i] > DBL_MAX) {
        return MRM_FAIL(ctx, MRM_MODEL,
                        "the rates out of state %" PRId64 ", with its "
                        "self-loops, have no finite sum",
                        i + 1);
      }
    }
    mrm_work(ctx, 1);
  }
  MRM_TRY(transpose(ctx, model, loop, arcs));
  mrm_free(ctx, loop);
  return impulses->count > 0 ? add_impulses(ctx, model, arcs) : MRM_OK;
}

mrm_flow mrm_arcs_exit(const mrm_arcs *arcs, int64_t state) {
  mrm_flow flow = {0};
  for (int64_t a = arcs->start[state]; a < arcs->start[state + 1]; a++) {
    join(&flow, arcs->rate[a], arcs->impulse == NULL ? 0 : arcs->impulse[a]);
    flow.unequal |= arcs->unequal != NULL && arcs->unequal[a];
  }
  return flow;
}
