// SPDX-License-Identifier: GPL-3.0-or-later

#include "doubling/dense.h"

#include <inttypes.h>

#include "base/graph.h"
#include "completion/timed.h"
#include "doubling/product.h"
#include "model/reach.h"

static void accumulate(mrm_matrix_series *a, int l, int64_t i, int64_t j,
                       mrm_dd x) {
  const int64_t at = mrm_matrix_series_index(a, l, i, j);
  mrm_matrix_series_set(a, at, dd_add(mrm_matrix_series_get(a, at), x));
}

mrm_dd mrm_dense_start_total(const mrm_markov *model) {
  mrm_dd total = dd_of(0);
  for (int64_t s = 0; s < model->n; s++) {
    total = dd_add(total, dd_of(mrm_start_weight(&model->start, s)));
  }
  return model->start.all ? dd_of(1) : total;
}

static mrm_status place_states(mrm_context *ctx, const mrm_markov *model,
                               bool by_work, mrm_dense *d) {
  const int64_t n = model->n;
  bool *reached = NULL;
  bool *marked = NULL; // can earn; later, can be lost
  bool lost = false;
  *d = (mrm_dense){.starts = mrm_start_count(&model->start, n)};
  MRM_TRY(mrm_reachable(ctx, model, &reached));
  MRM_NEW(ctx, marked, n);
  MRM_NEW(ctx, d->place, n);
  MRM_ZEROS(ctx, d->doomed, d->starts);
  for (int64_t s = 0; s < n; s++) {
    marked[s] = !by_work || model->reward[s] > 0;
    d->place[s] = reached[s] && marked[s] ? (int32_t)d->running++ : -1;
    d->reached += reached[s];
  }
  if (d->reached > mrm_dense_most_states) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "\"doubling\" takes at most %d reachable states, not "
                    "%" PRId64 "; use \"auto\"",
                    mrm_dense_most_states, d->reached);
  }
  MRM_TRY(mrm_spread_back(ctx, &model->Q, marked));
  for (int64_t s = 0; s < n; s++) {
    marked[s] = reached[s] && !marked[s];
    lost = lost || marked[s];
  }
  d->size = d->running + lost;
  for (int64_t s = 0; s < n; s++) {
    if (reached[s] && d->place[s] < 0) {
      d->place[s] = (int32_t)(marked[s] ? d->running : d->size + d->paused++);
    }
  }
  MRM_TRY(mrm_spread_back(ctx, &model->Q, marked));
  for (int64_t s = 0; s < n; s++) {
    if (marked[s] && mrm_start_weight(&model->start, s) > 0) {
      d->doomed[model->start.all ? s : 0] = true;
    }
  }
  mrm_free(ctx, marked);
  mrm_free(ctx, reached);
  return MRM_OK;
}

// The rates out of the running states and the weights of the start, into the
// `columns` places from `first` on.
static mrm_status gather(mrm_context *ctx, const mrm_markov *model,
                         const mrm_dense *d, bool by_work, int64_t first,
                         int64_t columns, int order, mrm_matrix_series *rates,
                         mrm_matrix_series *weights) {
  const mrm_sparse *Q = &model->Q;
  const mrm_dd total = mrm_dense_start_total(model);
  MRM_TRY(mrm_matrix_series_open(ctx, d->size, columns, order, rates));
  MRM_TRY(mrm_matrix_series_open(ctx, d->starts, columns,
                                 d->paused > 0 ? order : 0, weights));
  for (int64_t to = 0; to < model->n; to++) {
    const int64_t j = d->place[to] - first;
    if (j < 0 || j >= columns) {
      continue;
    }
    accumulate(weights, 0, model->start.all ? to : 0, j,
               dd_divide(dd_of(mrm_start_weight(&model->start, to)), total));
    for (int64_t e = Q->start[to]; e < Q->start[to + 1]; e++) {
      const int64_t from = Q->row[e];
      const int64_t i = d->place[from];
      if (from != to && i >= 0 && i < d->running) {
        accumulate(rates, 0, i, j,
                   dd_divide(dd_of(Q->value[e]),
                             dd_of(by_work ? model->reward[from] : 1)));
      }
    }
  }
  return MRM_OK;
}

static mrm_status tidy_finite(mrm_context *ctx, mrm_matrix_series *a) {
  for (int64_t i = 0; i < mrm_matrix_series_index(a, a->order + 1, 0, 0); i++) {
    if (!isfinite(a->hi[i])) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "a rate or its reciprocal overflows; use other units");
    }
  }
  mrm_matrix_series_tidy(a);
  return MRM_OK;
}

// The diagonal of G(0) comes from the other entries, and that of order 1 gains
// the rate at which the variable grows.
static mrm_status finish(mrm_context *ctx, const mrm_markov *model,
                         bool by_work, bool absolute, mrm_dense *d) {
  mrm_matrix_series *g = &d->generator;
  mrm_matrix_series growth;
  MRM_TRY(mrm_matrix_series_open(ctx, d->size, d->size, 0, &growth));
  for (int64_t s = 0; s < model->n; s++) {
    const int64_t i = d->place[s];
    if (i < 0 || i >= d->running) {
      continue;
    }
    mrm_dd sum = dd_of(0);
    for (int64_t j = 0; j < d->size; j++) {
      sum =
          j == i ? sum : dd_add(sum, mrm_matrix_series_get(g, i * d->size + j));
    }
    mrm_matrix_series_set(g, i * d->size + i, dd_negate(sum));
    const mrm_dd r =
        dd_of(absolute ? fabs(model->reward[s]) : model->reward[s]);
    accumulate(&growth, 0, i, i, by_work ? dd_divide(dd_of(1), r) : r);
  }
  MRM_TRY(tidy_finite(ctx, g));
  if (g->order > 0) {
    MRM_TRY(tidy_finite(ctx, &growth));
    mrm_matrix_series_add(g, &growth, 1);
  }
  mrm_free(ctx, growth.hi);
  return MRM_OK;
}

// Order l gains rate impulse^l / l!.
static void add_impulses(mrm_context *ctx, const mrm_impulses *impulses,
                         bool absolute, mrm_dense *d) {
  mrm_matrix_series *g = &d->generator;
  double largest = 0;
  for (int64_t e = 0; e < impulses->count; e++) {
    if (d->place[(int64_t)impulses->from[e] - 1] >= 0 &&
        impulses->rate[e] > 0) {
      largest = fmax(largest, fabs(impulses->amount[e]));
    }
  }
  int unit = 0;
  (void)frexp(largest, &unit);
  for (int64_t e = 0; e < impulses->count; e++) {
    const int64_t i = d->place[(int64_t)impulses->from[e] - 1];
    const int64_t j = d->place[(int64_t)impulses->to[e] - 1];
    const double amount = ldexp(impulses->amount[e], -unit);
    mrm_dd term = dd_of(impulses->rate[e]);
    for (int l = 1; l <= g->order && i >= 0 && j >= 0 && term.hi != 0; l++) {
      term =
          dd_divide(dd_scale(term, absolute ? fabs(amount) : amount), dd_of(l));
      accumulate(g, l, i, j, term);
      g->exponent[l] = l * unit;
    }
    mrm_work(ctx, 8L * g->order);
  }
}

mrm_status mrm_dense_by_time(mrm_context *ctx, const mrm_markov *model,
                             int order, bool absolute, mrm_dense *dense) {
  MRM_TRY(place_states(ctx, model, false, dense));
  MRM_TRY(gather(ctx, model, dense, false, 0, dense->size, order,
                 &dense->generator, &dense->entry));
  mrm_matrix_series_tidy(&dense->entry);
  add_impulses(ctx, &model->impulses, absolute, dense);
  return finish(ctx, model, false, absolute, dense);
}

// Gauss-Jordan elimination of the rows [Q3, Q4 off its diagonal, I].  A pivot
// is the sum of the rates out, so nothing is subtracted (Grassmann, Taksar and
// Heyman 1985).  It leaves [F Q3, 0, F], with F = (-Q4)^-1.
static void eliminate(mrm_context *ctx, const mrm_dense *d,
                      mrm_matrix_series *a, mrm_matrix_series *column) {
  const int64_t width = a->columns;
  for (int64_t p = 0; p < d->paused; p++) {
    mrm_matrix_series_set(a, p * width + d->size + p, dd_of(0));
    mrm_dd pivot = dd_of(0);
    for (int64_t j = 0; j < d->size + d->paused; j++) {
      pivot = dd_add(pivot, mrm_matrix_series_get(a, p * width + j));
    }
    for (int64_t at = p * width; at < (p + 1) * width; at++) {
      mrm_matrix_series_set(a, at,
                            dd_divide(mrm_matrix_series_get(a, at), pivot));
    }
    for (int64_t i = 0; i < d->paused; i++) {
      mrm_matrix_series_set(column, i,
                            mrm_matrix_series_get(a, i * width + d->size + p));
      mrm_matrix_series_set(a, i * width + d->size + p, dd_of(0));
    }
    const mrm_product update = {.rows = d->paused,
                                .inner = 1,
                                .columns = width,
                                .scale = 1,
                                .a = column->hi,
                                .a_lo = column->lo,
                                .b = a->hi + p * width,
                                .b_lo = a->lo + p * width,
                                .c = a->hi,
                                .c_lo = a->lo};
    mrm_product_add(ctx, &update, 1);
  }
}

static mrm_status take_columns(mrm_context *ctx, const mrm_matrix_series *a,
                               int64_t first, int64_t count,
                               mrm_matrix_series *part) {
  MRM_TRY(mrm_matrix_series_open(ctx, a->rows, count, 0, part));
  for (int64_t i = 0; i < a->rows; i++) {
    for (int64_t j = 0; j < count; j++) {
      mrm_matrix_series_set(
          part, i * count + j,
          mrm_matrix_series_get(a, i * a->columns + first + j));
    }
  }
  return tidy_finite(ctx, part);
}

// The generating function of a pause, by the state that ends it:
// (-Q4 - vI)^-1 Q3 = sum v^l F^(l+1) Q3.
static mrm_status find_pauses(mrm_context *ctx, const mrm_markov *model,
                              const mrm_dense *d, int order,
                              mrm_matrix_series *pauses) {
  const mrm_sparse *Q = &model->Q;
  const int64_t states = d->size + d->paused;
  mrm_matrix_series a;
  mrm_matrix_series spare;
  MRM_TRY(mrm_matrix_series_open(ctx, d->paused, states + d->paused, 0, &a));
  MRM_TRY(mrm_matrix_series_open(ctx, d->paused, d->size, 0, &spare));
  for (int64_t to = 0; to < model->n; to++) {
    for (int64_t e = Q->start[to]; e < Q->start[to + 1]; e++) {
      const int64_t i = d->place[Q->row[e]] - d->size;
      if (i >= 0 && Q->row[e] != to && Q->value[e] > 0) {
        accumulate(&a, 0, i, d->place[to], dd_of(Q->value[e]));
      }
    }
  }
  for (int64_t i = 0; i < d->paused; i++) {
    accumulate(&a, 0, i, states + i, dd_of(1));
  }
  eliminate(ctx, d, &a, &spare);
  mrm_matrix_series term;
  mrm_matrix_series inverse;
  MRM_TRY(take_columns(ctx, &a, 0, d->size, &term));
  MRM_TRY(take_columns(ctx, &a, states, d->paused, &inverse));
  mrm_free(ctx, a.hi);
  MRM_TRY(mrm_matrix_series_open(ctx, d->paused, d->size, order, pauses));
  mrm_matrix_series_add(pauses, &term, 0);
  for (int l = 1; l <= order; l++) {
    mrm_matrix_series_multiply(ctx, &spare, &inverse, &term);
    const mrm_matrix_series old = term;
    term = spare;
    spare = old;
    mrm_matrix_series_add(pauses, &term, l);
  }
  mrm_free(ctx, term.hi);
  mrm_free(ctx, spare.hi);
  mrm_free(ctx, inverse.hi);
  return MRM_OK;
}

// sum += into pauses.  Frees `into`.
static mrm_status add_pauses(mrm_context *ctx, mrm_matrix_series *into,
                             const mrm_matrix_series *pauses,
                             mrm_matrix_series *sum) {
  mrm_matrix_series product;
  MRM_TRY(tidy_finite(ctx, into));
  MRM_TRY(mrm_matrix_series_open(ctx, sum->rows, sum->columns, sum->order,
                                 &product));
  mrm_matrix_series_multiply(ctx, &product, into, pauses);
  mrm_matrix_series_add(sum, &product, 0);
  mrm_free(ctx, product.hi);
  mrm_free(ctx, into->hi);
  return MRM_OK;
}

mrm_status mrm_dense_by_work(mrm_context *ctx, const mrm_markov *model,
                             int order, mrm_dense *dense) {
  bool all_earn = false;
  MRM_TRY(mrm_timed_check(ctx, model, &all_earn));
  MRM_TRY(place_states(ctx, model, true, dense));
  MRM_TRY(gather(ctx, model, dense, true, 0, dense->size, order,
                 &dense->generator, &dense->entry));
  mrm_matrix_series_tidy(&dense->entry);
  if (dense->paused > 0) {
    mrm_matrix_series pauses;
    mrm_matrix_series rates;
    mrm_matrix_series weights;
    MRM_TRY(tidy_finite(ctx, &dense->generator));
    MRM_TRY(find_pauses(ctx, model, dense, order, &pauses));
    MRM_TRY(gather(ctx, model, dense, true, dense->size, dense->paused, 0,
                   &rates, &weights));
    MRM_TRY(add_pauses(ctx, &rates, &pauses, &dense->generator));
    MRM_TRY(add_pauses(ctx, &weights, &pauses, &dense->entry));
    mrm_free(ctx, pauses.hi);
  }
  return finish(ctx, model, true, false, dense);
}
