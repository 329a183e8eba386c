// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/forward.h"

#include "base/machine.h"

// Work is counted in entries.  Below the first figure a second thread costs
// more than it gains; after the second it is time to poll.
enum { least_parallel_work = 1 << 14, round_work = 1 << 23 };

mrm_status mrm_vector_new(mrm_context *ctx, int64_t count, bool extended,
                          mrm_vector *x) {
  MRM_ZEROS(ctx, x->hi, extended ? 2 * count : count);
  x->lo = extended ? x->hi + count : NULL;
  return MRM_OK;
}

void mrm_vector_free(mrm_context *ctx, mrm_vector x) { mrm_free(ctx, x.hi); }

mrm_status mrm_columns_new(mrm_context *ctx, int64_t count, int64_t entries,
                           mrm_columns *columns) {
  *columns = (mrm_columns){.count = count};
  MRM_NEW(ctx, columns->start, count + 1);
  MRM_NEW(ctx, columns->row, entries);
  MRM_NEW(ctx, columns->value, entries);
  columns->start[0] = 0;
  return MRM_OK;
}

void mrm_columns_end(mrm_columns *columns, int64_t j, int64_t end) {
  columns->start[j + 1] = end;
  columns->longest = mrm_max(columns->longest, end - columns->start[j]);
}

void mrm_columns_free(mrm_context *ctx, mrm_columns *columns) {
  mrm_free(ctx, columns->value_lo);
  mrm_free(ctx, columns->value);
  mrm_free(ctx, columns->row);
  mrm_free(ctx, columns->start);
  *columns = (mrm_columns){0};
}

mrm_status mrm_columns_pack(mrm_context *ctx, const mrm_reach *reach,
                            const double *full, int64_t n, int64_t count,
                            mrm_columns *columns) {
  int64_t entries = 0;
  for (int64_t j = 0; j < count; j++) {
    for (int64_t i = 0; i < reach->count; i++) {
      entries += full[j * n + reach->state[i]] > 0;
    }
    mrm_work(ctx, reach->count);
  }
  MRM_TRY(mrm_columns_new(ctx, count, entries, columns));
  int64_t end = 0;
  for (int64_t j = 0; j < count; j++) {
    for (int64_t i = 0; i < reach->count; i++) {
      const double value = full[j * n + reach->state[i]];
      if (value > 0) {
        columns->row[end] = (int32_t)i;
        columns->value[end++] = value;
      }
    }
    mrm_columns_end(columns, j, end);
    mrm_work(ctx, reach->count);
  }
  return MRM_OK;
}

// Copies the transitions out of the inner states, and sums them into `exit`.
static mrm_status copy_rates(mrm_context *ctx, const mrm_sparse *Q,
                             const double *rate_lo, const mrm_reach *reach,
                             mrm_columns *rates, mrm_vector exit) {
  int32_t *position = NULL;
  MRM_TRY(mrm_reach_positions(ctx, reach, Q->columns, &position));
  int64_t entries = 0;
  for (int64_t j = 0; j < reach->count; j++) {
    entries += Q->start[reach->state[j] + 1] - Q->start[reach->state[j]];
  }
  MRM_TRY(mrm_columns_new(ctx, reach->count, entries, rates));
  if (rate_lo != NULL) {
    MRM_NEW(ctx, rates->value_lo, entries);
  }

  const int64_t inner = mrm_reach_inner(reach);
  const double gain = ldexp(1, reach->step.exponent);
  int64_t end = 0;
  for (int64_t j = 0; j < reach->count; j++) {
    const int64_t *column = Q->start + reach->state[j];
    for (int64_t e = column[0]; e < column[1]; e++) {
      const int32_t i = position[Q->row[e]];
      if (i >= 0 && i < inner && i != j && Q->value[e] > 0) {
        mrm_dd rate = dd_of(Q->value[e] * gain);
        if (rate_lo != NULL) {
          rates->value_lo[end] = rate.lo = rate_lo[e] * gain;
        }
        rates->row[end] = i;
        rates->value[end++] = rate.hi;
        mrm_vector_set(exit, i, dd_add(mrm_vector_get(exit, i), rate));
      }
    }
    mrm_columns_end(rates, j, end);
    mrm_work(ctx, 4 * (1 + column[1] - column[0]));
  }
  mrm_free(ctx, position);
  return MRM_OK;
}

mrm_status mrm_forward_build(mrm_context *ctx, const mrm_markov *model,
                             const double *rate_lo, double t, double bits,
                             mrm_forward *chain) {
  mrm_reach *reach = &chain->reach;
  MRM_TRY(mrm_reach_find(ctx, model, t, bits, 0, reach));
  MRM_TRY(mrm_vector_new(ctx, reach->count, true, &chain->stay));
  const mrm_vector exit = chain->stay;
  MRM_TRY(copy_rates(ctx, &model->Q, rate_lo, reach, &chain->rates, exit));

  // The step came from exit rates summed in plain doubles.  A row of many
  // millions of entries can outgrow its margin, and P must not be negative.
  double fastest = 0;
  for (int64_t i = 0; i < reach->count; i++) {
    fastest = mrm_greater(fastest, exit.hi[i]);
  }
  const double most_outflow = 1 - 1e-12;
  if (fastest * reach->step.fraction > most_outflow) {
    reach->step.fraction = most_outflow / fastest;
  }
  for (int64_t i = 0; i < reach->count; i++) {
    const mrm_dd loss =
        dd_scale(mrm_vector_get(exit, i), -reach->step.fraction);
    mrm_vector_set(chain->stay, i, dd_add(dd_of(1), loss));
    mrm_work(ctx, MRM_DD_COST);
  }
  return MRM_OK;
}

void mrm_forward_free(mrm_context *ctx, mrm_forward *chain) {
  mrm_columns_free(ctx, &chain->rates);
  mrm_vector_free(ctx, chain->stay);
  mrm_reach_free(ctx, &chain->reach);
}

static inline double plain_sum(const mrm_columns *a, int64_t begin, int64_t end,
                               const double *x) {
  double sum = 0;
  for (int64_t e = begin; e < end; e++) {
    sum += a->value[e] * x[a->row[e]];
  }
  return sum;
}

static inline double column_sum(const mrm_columns *a, int64_t j,
                                const double *x) {
  const int64_t end = a->start[j + 1];
  if (end - a->start[j] <= MRM_LONG_COLUMN) {
    return plain_sum(a, a->start[j], end, x);
  }
  mrm_dd sum = dd_of(0);
  for (int64_t e = a->start[j]; e < end; e += MRM_LONG_COLUMN) {
    const int64_t stop = mrm_min(e + MRM_LONG_COLUMN, end);
    sum = dd_add(sum, dd_of(plain_sum(a, e, stop, x)));
  }
  return sum.hi;
}

static inline mrm_dd column_sum_dd(const mrm_columns *a, int64_t j,
                                   mrm_vector x) {
  mrm_dd sum = dd_of(0);
  for (int64_t e = a->start[j]; e < a->start[j + 1]; e++) {
    const mrm_dd from = mrm_vector_get(x, a->row[e]);
    sum = dd_add(
        sum, a->value_lo == NULL
                 ? dd_scale(from, a->value[e])
                 : dd_multiply(from, (mrm_dd){a->value[e], a->value_lo[e]}));
  }
  return sum;
}

void mrm_columns_apply(mrm_context *ctx, const mrm_columns *columns,
                       mrm_vector x, mrm_vector product) {
  for (int64_t j = 0; j < columns->count; j++) {
    const uint32_t mode = mrm_flush_subnormals();
    mrm_vector_set(product, j,
                   x.lo == NULL ? dd_of(column_sum(columns, j, x.hi))
                                : column_sum_dd(columns, j, x));
    mrm_restore_subnormals(mode);
    const int64_t work = 8 + columns->start[j + 1] - columns->start[j];
    mrm_work(ctx, x.lo == NULL ? work : MRM_DD_COST * work);
  }
}

static void step_range(const mrm_forward *chain, int64_t begin, int64_t end,
                       mrm_vector x, mrm_vector next) {
  const mrm_columns rates = chain->rates;
  const mrm_vector stay = chain->stay;
  const double fraction = chain->reach.step.fraction;
  const uint32_t mode = mrm_flush_subnormals();
  if (x.lo == NULL) {
    for (int64_t j = begin; j < end; j++) {
      next.hi[j] =
          stay.hi[j] * x.hi[j] + fraction * column_sum(&rates, j, x.hi);
    }
  } else {
    for (int64_t j = begin; j < end; j++) {
      const mrm_dd stayed =
          dd_multiply(mrm_vector_get(stay, j), mrm_vector_get(x, j));
      const mrm_dd arrived = dd_scale(column_sum_dd(&rates, j, x), fraction);
      mrm_vector_set(next, j, dd_add(stayed, arrived));
    }
  }
  mrm_restore_subnormals(mode);
}

static int64_t work_before(const mrm_columns *a, int64_t j) {
  return a->start[j] + j;
}

// The first column from begin to end with at least that much work before it.
static int64_t column_at(const mrm_columns *a, int64_t begin, int64_t end,
                         int64_t work) {
  while (begin < end) {
    const int64_t middle = begin + (end - begin) / 2;
    if (work_before(a, middle) < work) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return begin;
}

// The columns from begin to end, in parts of equal work.
typedef struct {
  const mrm_forward *chain;
  mrm_vector x, next;
  int64_t begin, end, parts;
} column_loop;

static void step_parts(const void *data, int64_t first, int64_t last,
                       int thread) {
  (void)thread;
  const column_loop *l = data;
  const mrm_columns *a = &l->chain->rates;
  const int64_t done = work_before(a, l->begin);
  const int64_t work = work_before(a, l->end) - done;
  step_range(l->chain,
             column_at(a, l->begin, l->end, done + work * first / l->parts),
             column_at(a, l->begin, l->end, done + work * last / l->parts),
             l->x, l->next);
}

void mrm_forward_step(mrm_context *ctx, const mrm_forward *chain,
                      int64_t states, mrm_vector x, mrm_vector next) {
  const mrm_columns *a = &chain->rates;
  const int64_t cost = x.lo == NULL ? 1 : MRM_DD_COST;
  for (int64_t begin = 0; begin < states;) {
    const int64_t done = work_before(a, begin);
    const int64_t end = column_at(a, begin, states, done + round_work / cost);
    const int64_t work = work_before(a, end) - done;
    const int parts =
        (int)mrm_min(ctx->threads, 2 * cost * work / least_parallel_work);
    if (parts <= 1) {
      step_range(chain, begin, end, x, next);
    } else {
      mrm_parallel(ctx, true, 0, parts, 1, step_parts,
                   &(column_loop){chain, x, next, begin, end, parts});
    }
    mrm_work(ctx, 32 + cost * work);
    begin = end;
  }
}
