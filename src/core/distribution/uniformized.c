// SPDX-License-Identifier: GPL-3.0-or-later

#include "distribution/uniformized.h"

#include <float.h>
#include <stdlib.h>

#include "base/compare.h"

// Sorts x, and returns how many distinct values now lead it.
static int64_t keep_distinct(double *x, int64_t count) {
  qsort(x, (size_t)count, sizeof *x, mrm_compare_doubles);
  int64_t kept = 0;
  for (int64_t i = 0; i < count; i++) {
    if (kept == 0 || x[i] != x[kept - 1]) {
      x[kept++] = x[i];
    }
  }
  return kept;
}

static int32_t index_in(const double *x, int64_t count, double value) {
  const double *found =
      bsearch(&value, x, (size_t)count, sizeof *x, mrm_compare_doubles);
  return (int32_t)(found - x);
}

static mrm_status rank_states(mrm_context *ctx, const mrm_markov *model,
                              mrm_uniformized *chain) {
  const int64_t n = chain->reach.count;
  const int32_t *state = chain->reach.state;
  MRM_NEW(ctx, chain->rate, n);
  MRM_NEW(ctx, chain->rank, n);
  MRM_NEW(ctx, chain->weight, n);
  mrm_dd total = dd_of(0);
  for (int64_t i = 0; i < n; i++) {
    chain->rate[i] = model->reward[state[i]];
    chain->weight[i] = mrm_start_weight(&model->start, state[i]);
    total = dd_add(total, dd_of(chain->weight[i]));
  }
  chain->ranks = keep_distinct(chain->rate, n);
  for (int64_t i = 0; i < n; i++) {
    chain->rank[i] =
        index_in(chain->rate, chain->ranks, model->reward[state[i]]);
    chain->weight[i] /= total.hi;
    mrm_work(ctx, 64);
  }
  if (!(chain->rate[chain->ranks - 1] - chain->rate[0] <= DBL_MAX)) {
    return MRM_FAIL(
        ctx, MRM_LIMIT,
        "the range of the reward rates overflows; use a larger unit");
  }
  return MRM_OK;
}

typedef struct {
  const mrm_markov *model;
  const int32_t *position;
  int64_t inner;  // states before the rim, which has no moves of its own
  double *paying; // by entry of Q: the part of its rate that pays
  int64_t *next;  // by state: its count of moves, or where the next one goes
} builder;

static bool is_inner(const builder *b, int64_t state) {
  return b->position[state] >= 0 && b->position[state] < b->inner;
}

static mrm_status list_amounts(mrm_context *ctx, builder *b,
                               mrm_uniformized *chain) {
  const mrm_impulses *impulses = &b->model->impulses;
  const mrm_sparse *Q = &b->model->Q;
  MRM_ZEROS(ctx, chain->amount, impulses->count + 1);
  MRM_ZEROS(ctx, b->paying, impulses->count > 0 ? Q->start[Q->columns] : 0);
  chain->least_amount = INFINITY;
  int64_t count = 0;
  for (int64_t e = 0; e < impulses->count; e++) {
    const int64_t i = (int64_t)impulses->from[e] - 1;
    const int64_t j = (int64_t)impulses->to[e] - 1;
    if (mrm_pays(impulses, e) && is_inner(b, i)) {
      chain->amount[++count] = impulses->amount[e];
      chain->least_amount =
          fmin(chain->least_amount, fabs(impulses->amount[e]));
      const int64_t at = i == j ? -1 : mrm_sparse_find(Q, i, j);
      if (at >= 0) {
        b->paying[at] += impulses->rate[e];
      }
    }
    mrm_work(ctx, 16);
  }
  chain->amounts = 1 + keep_distinct(chain->amount + 1, count);
  return MRM_OK;
}

static void add_move(const builder *b, mrm_uniformized *chain, int64_t from,
                     int64_t to, int32_t amount, double rate) {
  const mrm_step step = chain->reach.step;
  const double probability = ldexp(rate, step.exponent) * step.fraction;
  if (probability > 0) {
    const int64_t at = b->next[b->position[from]]++;
    if (chain->move != NULL) {
      chain->move[at] = (mrm_move){b->position[to], amount, probability};
    }
  }
}

// Counts the moves, or stores them once they are allocated.  What is left of a
// rate that pays in full is rounding, and no move.
static void add_moves(mrm_context *ctx, const builder *b,
                      mrm_uniformized *chain) {
  const mrm_impulses *impulses = &b->model->impulses;
  const mrm_sparse *Q = &b->model->Q;
  for (int64_t p = 0; p < chain->reach.count; p++) {
    const int64_t j = chain->reach.state[p];
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      const double rest =
          Q->value[e] - (impulses->count > 0 ? b->paying[e] : 0);
      if (Q->row[e] != j && is_inner(b, Q->row[e]) &&
          rest > 8 * MRM_UNIT * Q->value[e]) {
        add_move(b, chain, Q->row[e], j, 0, rest);
      }
    }
    mrm_work(ctx, 8 * (1 + Q->start[j + 1] - Q->start[j]));
  }
  for (int64_t e = 0; e < impulses->count; e++) {
    const int64_t i = (int64_t)impulses->from[e] - 1;
    if (mrm_pays(impulses, e) && is_inner(b, i)) {
      // The rates that pay may exceed that of Q by rounding.
      const int64_t j = (int64_t)impulses->to[e] - 1;
      const int64_t at = i == j ? -1 : mrm_sparse_find(Q, i, j);
      const double part =
          at < 0 ? 1 : mrm_lesser(1, Q->value[at] / b->paying[at]);
      add_move(b, chain, i, j,
               1 + index_in(chain->amount + 1, chain->amounts - 1,
                            impulses->amount[e]),
               impulses->rate[e] * part);
    }
    mrm_work(ctx, 32);
  }
}

// Each state's last move stays in place.  The step has a margin, so that its
// probability is positive.
static mrm_status list_moves(mrm_context *ctx, builder *b,
                             mrm_uniformized *chain) {
  const int64_t n = chain->reach.count;
  MRM_ZEROS(ctx, b->next, n);
  MRM_ZEROS(ctx, chain->start, n + 1);
  add_moves(ctx, b, chain);
  for (int64_t i = 0; i < n; i++) {
    chain->degree = mrm_max(chain->degree, b->next[i] + 1);
    chain->start[i + 1] = chain->start[i] + b->next[i] + 1;
    b->next[i] = chain->start[i];
  }
  MRM_NEW(ctx, chain->move, chain->start[n]);
  add_moves(ctx, b, chain);
  for (int64_t i = 0; i < n; i++) {
    mrm_dd stay = dd_of(1);
    for (int64_t e = chain->start[i]; e < b->next[i]; e++) {
      stay = dd_add(stay, dd_of(-chain->move[e].probability));
    }
    chain->move[b->next[i]] =
        (mrm_move){(int32_t)i, 0, mrm_greater(stay.hi, DBL_MIN)};
  }
  return MRM_OK;
}

// Here a self-loop that pays is a step like any other, and counts toward q.
static mrm_status find_reach(mrm_context *ctx, const mrm_markov *model,
                             double t, double bits, mrm_reach *reach) {
  const mrm_impulses *impulses = &model->impulses;
  mrm_markov busy = *model;
  MRM_NEW(ctx, busy.exit, model->n);
  for (int64_t i = 0; i < model->n; i++) {
    busy.exit[i] = model->exit[i];
  }
  for (int64_t e = 0; e < impulses->count; e++) {
    if (mrm_pays(impulses, e) && impulses->from[e] == impulses->to[e]) {
      busy.exit[(int64_t)impulses->from[e] - 1] += impulses->rate[e];
    }
  }
  MRM_TRY(mrm_reach_find(ctx, &busy, t, bits, 1, reach));
  mrm_free(ctx, busy.exit);
  return MRM_OK;
}

mrm_status mrm_uniformized_build(mrm_context *ctx, const mrm_markov *model,
                                 double t, double bits,
                                 mrm_uniformized *chain) {
  *chain = (mrm_uniformized){0};
  int32_t *position = NULL;
  MRM_TRY(find_reach(ctx, model, t, bits, &chain->reach));
  MRM_TRY(rank_states(ctx, model, chain));
  MRM_TRY(mrm_reach_positions(ctx, &chain->reach, model->n, &position));
  builder b = {model, position, mrm_reach_inner(&chain->reach), NULL, NULL};
  MRM_TRY(list_amounts(ctx, &b, chain));
  MRM_TRY(list_moves(ctx, &b, chain));
  mrm_free(ctx, b.next);
  mrm_free(ctx, b.paying);
  mrm_free(ctx, position);
  return MRM_OK;
}

void mrm_uniformized_free(mrm_context *ctx, mrm_uniformized *chain) {
  mrm_free(ctx, chain->move);
  mrm_free(ctx, chain->start);
  mrm_free(ctx, chain->amount);
  mrm_free(ctx, chain->weight);
  mrm_free(ctx, chain->rank);
  mrm_free(ctx, chain->rate);
  mrm_reach_free(ctx, &chain->reach);
}
