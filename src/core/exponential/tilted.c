// SPDX-License-Identifier: GPL-3.0-or-later

#include "exponential/tilted.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/compare.h"
#include "model/reach.h"

typedef struct {
  const mrm_markov *model;
  double tilt;
  bool by_target;
  int32_t *position; // by state of the model, or -1
  double *weight;    // by entry of Q
} builder;

static mrm_status select_states(mrm_context *ctx, builder *b, const bool *final,
                                mrm_tilted *chain) {
  const mrm_markov *model = b->model;
  bool *reached = NULL;
  bool *useful = NULL;
  MRM_TRY(mrm_reachable(ctx, model, &reached));
  MRM_NEW(ctx, useful, model->n);
  memcpy(useful, final, (size_t)model->n);
  MRM_TRY(mrm_spread_back(ctx, &model->Q, useful));
  MRM_NEW(ctx, b->position, model->n);
  MRM_NEW(ctx, chain->state, model->n);
  mrm_dd total = dd_of(0);
  for (int32_t i = 0; i < model->n; i++) {
    total = dd_add(total, dd_of(mrm_start_weight(&model->start, i)));
    b->position[i] = reached[i] && useful[i] ? (int32_t)chain->n : -1;
    if (b->position[i] >= 0) {
      chain->state[chain->n++] = i;
    }
  }
  mrm_free(ctx, useful);
  mrm_free(ctx, reached);

  const int64_t n = chain->n;
  MRM_ZEROS(ctx, chain->exit, 5 * n);
  chain->leak = chain->exit + n;
  chain->reward = chain->leak + n;
  chain->start = chain->reward + n;
  chain->final = chain->start + n;
  for (int64_t p = 0; p < n; p++) {
    const int32_t i = chain->state[p];
    chain->reward[p] = model->reward[i];
    chain->leak[p] = b->tilt * model->reward[i];
    chain->start[p] = mrm_start_weight(&model->start, i) / total.hi;
    chain->final[p] = final[i];
  }
  return MRM_OK;
}

// The positions of row k of the impulses, if it pays between kept states.
static bool find_payment(const builder *b, int64_t k, int32_t *from,
                         int32_t *to) {
  const mrm_impulses *impulses = &b->model->impulses;
  *from = b->position[(int64_t)impulses->from[k] - 1];
  *to = b->position[(int64_t)impulses->to[k] - 1];
  return mrm_pays(impulses, k) && *from >= 0 && *to >= 0;
}

// A rate is what does not pay, plus its payments under the tilt.  The first
// part is found by subtraction, and is dropped if it is only rounding.
static mrm_status tilt_rates(mrm_context *ctx, builder *b, mrm_tilted *chain) {
  const mrm_sparse *Q = &b->model->Q;
  const mrm_impulses *impulses = &b->model->impulses;
  const int64_t entries = Q->start[Q->columns];
  MRM_NEW(ctx, b->weight, entries);
  memcpy(b->weight, Q->value, (size_t)entries * sizeof *b->weight);
  for (int adding = 0; adding < 2 && b->tilt != 0; adding++) {
    for (int64_t k = 0; k < impulses->count; k++) {
      int32_t from = 0;
      int32_t to = 0;
      if (!find_payment(b, k, &from, &to)) {
        continue;
      }
      const double rate = impulses->rate[k];
      const double exponent = -b->tilt * impulses->amount[k];
      const int64_t e =
          from == to ? -1
                     : mrm_sparse_find(Q, chain->state[from], chain->state[to]);
      chain->leak[from] -= adding ? rate * expm1(exponent) : 0;
      if (e >= 0 && adding) {
        b->weight[e] += rate * exp(exponent);
      } else if (e >= 0) {
        const double rest = b->weight[e] - rate;
        b->weight[e] = rest > 8 * DBL_EPSILON * Q->value[e] ? rest : 0;
      }
    }
    mrm_work(ctx, 16 * impulses->count);
  }
  return MRM_OK;
}

// Counts are stored two places ahead, as in mrm_graph_of, before the filling.
static mrm_status begin_filling(mrm_context *ctx, mrm_graph *graph) {
  for (int64_t p = 2; p < graph->n + 2; p++) {
    graph->start[p] += graph->start[p - 1];
  }
  MRM_NEW(ctx, graph->target, graph->start[graph->n + 1]);
  MRM_NEW(ctx, graph->weight, graph->start[graph->n + 1]);
  return MRM_OK;
}

// Counts an edge, or stores it and returns its index.
static int64_t add_edge(const builder *b, int32_t from, int32_t to,
                        double weight, mrm_graph *graph) {
  const int32_t owner = b->by_target ? to : from;
  if (graph->target == NULL) {
    return graph->start[owner + 2]++;
  }
  const int64_t at = graph->start[owner + 1]++;
  graph->target[at] = b->by_target ? from : to;
  graph->weight[at] = weight;
  return at;
}

static void list_jumps(mrm_context *ctx, const builder *b, mrm_tilted *chain) {
  const mrm_sparse *Q = &b->model->Q;
  const bool filling = chain->jumps.target != NULL;
  for (int64_t j = 0; j < Q->columns; j++) {
    const int32_t to = b->position[j];
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      const int32_t from = b->position[Q->row[e]];
      if (from < 0 || from == to || !(b->weight[e] > 0)) {
        continue;
      }
      if (to >= 0) {
        (void)add_edge(b, from, to, b->weight[e], &chain->jumps);
      }
      (to >= 0 ? chain->exit : chain->leak)[from] += filling ? b->weight[e] : 0;
    }
    mrm_work(ctx, 4 * (1 + Q->start[j + 1] - Q->start[j]));
  }
}

// While they are counted, their amounts are listed.
static void list_payments(const builder *b, mrm_tilted *chain) {
  const mrm_impulses *impulses = &b->model->impulses;
  for (int64_t k = 0; k < impulses->count; k++) {
    int32_t from = 0;
    int32_t to = 0;
    if (!find_payment(b, k, &from, &to)) {
      continue;
    }
    const double *amount = impulses->amount + k;
    const int64_t at =
        add_edge(b, from, to, impulses->rate[k] * exp(-b->tilt * *amount),
                 &chain->payments);
    if (chain->kind != NULL) {
      const double *found = bsearch(amount, chain->amount, (size_t)chain->kinds,
                                    sizeof *amount, mrm_compare_doubles);
      chain->kind[at] = (int32_t)(found - chain->amount);
    } else if (chain->kinds == 0 ||
               *amount != chain->amount[chain->kinds - 1]) {
      chain->amount[chain->kinds++] = *amount;
    }
  }
}

static void sort_amounts(mrm_tilted *chain) {
  qsort(chain->amount, (size_t)chain->kinds, sizeof *chain->amount,
        mrm_compare_doubles);
  int64_t distinct = 0;
  for (int64_t k = 0; k < chain->kinds; k++) {
    if (k == 0 || chain->amount[k] != chain->amount[distinct - 1]) {
      chain->amount[distinct++] = chain->amount[k];
    }
  }
  chain->kinds = distinct;
}

mrm_status mrm_tilted_build(mrm_context *ctx, const mrm_markov *model,
                            const bool *final, double tilt, bool by_target,
                            mrm_tilted *chain) {
  builder b = {.model = model, .tilt = tilt, .by_target = by_target};
  *chain = (mrm_tilted){0};
  MRM_TRY(select_states(ctx, &b, final, chain));
  MRM_TRY(tilt_rates(ctx, &b, chain));
  const int64_t n = chain->jumps.n = chain->payments.n = chain->n;
  MRM_ZEROS(ctx, chain->jumps.start, n + 2);
  list_jumps(ctx, &b, chain);
  MRM_TRY(begin_filling(ctx, &chain->jumps));
  list_jumps(ctx, &b, chain);

  MRM_ZEROS(ctx, chain->payments.start, n + 2);
  MRM_NEW(ctx, chain->amount, model->impulses.count);
  list_payments(&b, chain);
  sort_amounts(chain);
  MRM_TRY(begin_filling(ctx, &chain->payments));
  MRM_NEW(ctx, chain->kind, chain->payments.start[n + 1]);
  list_payments(&b, chain);
  mrm_free(ctx, b.weight);
  mrm_free(ctx, b.position);
  for (int64_t p = 0; p < n; p++) {
    if (!(fabs(chain->leak[p]) + chain->exit[p] < 1e290)) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "the transform of the reward overflows; use other units");
    }
  }
  return MRM_OK;
}

// With -d c = x + iy, the real part is expm1(x) - 2 exp(x) sin(y/2)^2.
double complex mrm_impulse_factor(double complex d, double c) {
  const double x = -creal(d) * c;
  const double y = -cimag(d) * c;
  const double half = sin(y / 2);
  return expm1(x) - 2 * exp(x) * half * half + exp(x) * sin(y) * I;
}

void mrm_impulse_factors(const mrm_tilted *chain, const mrm_batch *d,
                         mrm_batch *factor) {
  for (int64_t k = 0; k < chain->kinds; k++) {
    for (int l = 0; l < MRM_BATCH; l++) {
      const double complex f =
          mrm_impulse_factor(d->re[l] + d->im[l] * I, chain->amount[k]);
      factor[k].re[l] = creal(f);
      factor[k].im[l] = cimag(f);
    }
  }
}
