// SPDX-License-Identifier: GPL-3.0-or-later

#include "doubling/dense.h"
#include "doubling/doubling.h"
#include "doubling/power.h"

typedef struct {
  const mrm_markov *model;
  const mrm_transient_query *query;
  mrm_transient_result *result;
  double *finite; // NULL unless work is the clock
  mrm_dense dense;
  mrm_matrix_series weights, weighted;
  mrm_powers powers;
} task;

static mrm_status open_weights(mrm_context *ctx, task *k) {
  const int64_t columns = k->query->columns;
  const int64_t n = k->model->n;
  MRM_TRY(mrm_matrix_series_open(ctx, k->dense.size, columns, 0, &k->weights));
  for (int64_t s = 0; s < n; s++) {
    for (int64_t c = 0; c < columns && k->dense.place[s] >= 0; c++) {
      const double w = k->query->weights[s + n * c];
      if (!(w >= 0 && w <= 1)) {
        return MRM_FAIL(ctx, MRM_ARGUMENT, "the weights must lie in [0, 1]");
      }
      k->weights.hi[k->dense.place[s] * columns + c] = w;
    }
  }
  mrm_matrix_series_tidy(&k->weights);
  return MRM_OK;
}

// A probability exp(-x) is x times as sensitive as the rates.
static void store(task *k, int64_t j, int64_t c, int64_t s, double p) {
  const int64_t at = j + k->query->times * (c + k->query->columns * s);
  const double sensitivity = p > 0 ? 1 + fabs(log(p)) : 0;
  const double error = p * (k->powers.rounding * sensitivity + 2 * MRM_UNIT) +
                       ldexp(1, (int)mrm_min(mrm_powers_floor(&k->powers), 0));
  k->result->value[at] = fmin(p, 1);
  k->result->largest_error = fmax(k->result->largest_error, error);
  if (k->result->error != NULL) {
    k->result->error[at] = error;
  }
}

static void store_time(mrm_context *ctx, task *k, int64_t j) {
  const mrm_dense *d = &k->dense;
  const mrm_start *start = &k->model->start;
  const bool weighted = k->query->weights != NULL;
  const mrm_matrix_series *x = k->powers.result + j;
  if (weighted) {
    mrm_matrix_series_multiply(ctx, &k->weighted, &d->entry, x);
    x = &k->weighted;
  }
  // A job of size 0 ends where it starts, even in a state that earns nothing.
  const bool at_once = k->finite != NULL && k->query->t[j] == 0;
  const double total = at_once ? mrm_dense_start_total(k->model).hi : 1;
  for (int64_t s = 0; s < d->starts; s++) {
    double sum = 0;
    for (int64_t c = 0; c < k->query->columns; c++) {
      const int64_t place = weighted ? c : d->place[c];
      if (at_once) {
        store(k, j, c, s,
              start->all ? c == s : mrm_start_weight(start, c) / total);
      } else if (weighted || (place >= 0 && place < d->running)) {
        const double p = ldexp(x->hi[s * x->columns + place], x->exponent[0]);
        store(k, j, c, s, p);
        sum += p;
      }
    }
    if (k->finite != NULL) {
      k->finite[j + k->query->times * s] =
          at_once || !d->doomed[s] ? 1 : fmin(sum, 1);
    }
    mrm_work(ctx, 16 * k->query->columns);
  }
}

static mrm_status run(mrm_context *ctx, task *k, bool extended) {
  const bool weighted = k->query->weights != NULL;
  k->powers = (mrm_powers){.t = k->query->t,
                           .times = k->query->times,
                           .extended = extended,
                           .forward = !weighted};
  MRM_TRY(mrm_powers_find(ctx, &k->dense.generator,
                          weighted ? &k->weights : &k->dense.entry,
                          &k->powers));
  double *memory = NULL;
  if (weighted) {
    MRM_TRY(mrm_matrix_series_open_many(ctx, 1, k->dense.starts,
                                        k->query->columns, 0, extended,
                                        &k->weighted, &memory));
  }
  k->result->largest_error = 0;
  for (int64_t j = 0; j < k->query->times; j++) {
    store_time(ctx, k, j);
  }
  k->result->steps = k->powers.squarings;
  k->result->extended = extended;
  mrm_free(ctx, memory);
  mrm_powers_free(ctx, &k->powers);
  return MRM_OK;
}

mrm_status mrm_doubling_probabilities(mrm_context *ctx, const mrm_markov *model,
                                      bool by_work,
                                      const mrm_transient_query *query,
                                      mrm_transient_result *result,
                                      double *finite) {
  task k = {.model = model, .query = query, .result = result};
  k.finite = by_work ? finite : NULL;
  MRM_TRY(by_work ? mrm_dense_by_work(ctx, model, 0, &k.dense)
                  : mrm_dense_by_time(ctx, model, 0, false, &k.dense));
  if (query->weights != NULL) {
    MRM_TRY(open_weights(ctx, &k));
  }
  result->states = k.dense.reached;
  MRM_TRY(run(ctx, &k, false));
  if (result->largest_error > query->tol &&
      mrm_doubling_affords(k.dense.size, 0, 60)) {
    MRM_TRY(run(ctx, &k, true));
  }
  return MRM_OK;
}
