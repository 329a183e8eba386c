// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/chain.h"

#include <float.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// Counts the transitions of each state before the rim.  All others get -1.
static mrm_status count_degrees(mrm_context *ctx, const mrm_markov *model,
                                const mrm_reach *reach, int32_t **result) {
  const mrm_sparse *Q = &model->Q;
  int32_t *degree = NULL;
  MRM_NEW(ctx, degree, model->n);
  memset(degree, 0xff, (size_t)model->n * sizeof *degree);
  const int64_t inner = mrm_reach_inner(reach);
  for (int64_t i = 0; i < inner; i++) {
    degree[reach->state[i]] = 0;
  }
  for (int64_t i = 0; i < reach->count; i++) {
    const int32_t j = reach->state[i];
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      degree[Q->row[e]] += Q->value[e] > 0 && degree[Q->row[e]] >= 0;
    }
    mrm_work(ctx, 1 + Q->start[j + 1] - Q->start[j]);
  }
  *result = degree;
  return MRM_OK;
}

// A stable counting sort of one block; long rows share the last bucket.
static void sort_block(int32_t *state, int64_t rows, const int32_t *degree) {
  int32_t next[MRM_LONG_ROW + 3] = {0};
  int32_t copy[MRM_BLOCK];
  int64_t bucket[MRM_BLOCK];
  for (int64_t i = 0; i < rows; i++) {
    copy[i] = state[i];
    bucket[i] = mrm_min(mrm_max(degree[state[i]], 0), MRM_LONG_ROW + 1);
    next[bucket[i] + 1]++;
  }
  for (int b = 1; b <= MRM_LONG_ROW + 1; b++) {
    next[b] += next[b - 1];
  }
  for (int64_t i = 0; i < rows; i++) {
    state[next[bucket[i]]++] = copy[i];
  }
}

// Fills in the blocks, and the runs too once they are allocated.
static void find_runs(mrm_chain *chain, const int32_t *degree) {
  int64_t runs = 0;
  int64_t entries = 0;
  for (int64_t b = 0; b < chain->blocks; b++) {
    chain->block[b] = (mrm_block){runs, entries, 0};
    const int32_t *state = chain->reach.state;
    for (int64_t i = b * MRM_BLOCK; i < mrm_block_end(chain, b); runs++) {
      mrm_run run = {(int32_t)mrm_max(degree[state[i]], 0), 1};
      while (i + run.rows < mrm_block_end(chain, b) &&
             mrm_max(degree[state[i + run.rows]], 0) == run.degree) {
        run.rows++;
      }
      run.rows -= mrm_is_sliced(run) ? run.rows % MRM_SLICE : 0;
      i += run.rows;
      entries += (int64_t)run.degree * run.rows;
      chain->degree = (int32_t)mrm_max(chain->degree, run.degree);
      if (chain->run != NULL) {
        chain->run[runs] = run;
      }
    }
  }
  chain->block[chain->blocks] = (mrm_block){runs, entries, 0};
}

// Samples the middle slice of each run, weighted by the length of the run.
static double measure_scatter(const mrm_chain *chain) {
  int64_t far = 0;
  int64_t entry = 0;
  for (int64_t r = 0; r < chain->block[chain->blocks].run; r++) {
    const mrm_run run = chain->run[r];
    const int64_t row = (int64_t)(run.rows / (2 * MRM_SLICE)) * MRM_SLICE;
    const int32_t *slice = chain->target + entry + row * run.degree;
    for (int64_t e = 0; mrm_is_sliced(run) && e < run.degree; e++) {
      far += abs(slice[MRM_SLICE * e + 2] - slice[MRM_SLICE * e + 1]) > 1
                 ? run.rows
                 : 0;
    }
    entry += (int64_t)run.degree * run.rows;
  }
  return (double)far / (double)mrm_max(entry, 1);
}

static mrm_status fill_entries(mrm_context *ctx, const mrm_markov *model,
                               const int32_t *degree, const int32_t *position,
                               mrm_chain *chain) {
  const mrm_sparse *Q = &model->Q;
  const mrm_reach *reach = &chain->reach;
  const int64_t entries = chain->block[chain->blocks].entry;
  int64_t *next = NULL; // twice a row's next entry, plus 1 if it is sliced
  MRM_NEW(ctx, chain->target, entries + MRM_AHEAD);
  memset(chain->target + entries, 0, MRM_AHEAD * sizeof *chain->target);
  MRM_NEW(ctx, chain->rate, entries);
  MRM_NEW(ctx, next, reach->count);
  for (int64_t r = 0, i = 0, entry = 0; r < chain->block[chain->blocks].run;
       r++) {
    const mrm_run run = chain->run[r];
    for (int64_t row = 0; row < run.rows; row++) {
      next[i++] = 2 * (entry + mrm_first_entry(run, row)) + mrm_is_sliced(run);
    }
    entry += (int64_t)run.degree * run.rows;
  }
  const double scale = ldexp(1, reach->step.exponent);
  double least = INFINITY;
  int64_t band = 0;
  for (int64_t target = 0; target < reach->count; target++) {
    const int32_t j = reach->state[target];
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      if (Q->value[e] > 0 && degree[Q->row[e]] > 0) {
        const int32_t row = position[Q->row[e]];
        const int64_t at = next[row] / 2;
        next[row] += next[row] % 2 == 1 ? 2 * MRM_SLICE : 2;
        chain->target[at] = (int32_t)target;
        chain->rate[at] = Q->value[e] * scale;
        least = mrm_lesser(least, Q->value[e]);
        band = mrm_max(band, llabs(target - row));
      }
    }
    mrm_work(ctx, 4 * (1 + Q->start[j + 1] - Q->start[j]));
  }
  chain->least_factor = least * scale;
  chain->band = mrm_blocks_for(band);
  chain->scatter = measure_scatter(chain);
  mrm_free(ctx, next);
  return MRM_OK;
}

static void widen(mrm_range *range, double x) {
  range->low = mrm_lesser(range->low, x);
  range->high = mrm_greater(range->high, x);
  range->least = x == 0 ? range->least : mrm_lesser(range->least, fabs(x));
}

static mrm_status measure_rewards(mrm_context *ctx, const mrm_markov *model,
                                  const int32_t *position, mrm_chain *chain) {
  const bool closed = chain->reach.closed;
  mrm_range reward = {INFINITY, -INFINITY, INFINITY};
  for (int64_t i = 0; i < model->n; i++) {
    if (!closed || position[i] >= 0) {
      const double r = model->reward[i];
      widen(&reward, r);
      if (model->reward_lo != NULL && model->reward_lo[i] != 0) {
        widen(&reward, nextafter(r, copysign(DBL_MAX, model->reward_lo[i])));
      }
    }
  }
  chain->reward = reward;
  chain->impulse = (mrm_range){0, 0, INFINITY};

  const mrm_impulses *impulses = &model->impulses;
  double *load = NULL;
  MRM_ZEROS(ctx, load, impulses->count > 0 ? model->n : 0);
  for (int64_t k = 0; k < impulses->count; k++) {
    const int64_t i = (int64_t)impulses->from[k] - 1;
    if (mrm_pays(impulses, k) && (!closed || position[i] >= 0)) {
      widen(&chain->impulse, impulses->amount[k]);
      // The load is an upper bound, also where the product underflows.
      load[i] += impulses->rate[k] * fabs(impulses->amount[k]) + DBL_TRUE_MIN;
      chain->impulse_load = mrm_greater(chain->impulse_load, load[i]);
    }
  }
  mrm_free(ctx, load);
  return MRM_OK;
}

// Sorts the paying transitions by row.
static mrm_status fill_payments(mrm_context *ctx, const mrm_impulses *impulses,
                                const int32_t *degree, const int32_t *position,
                                mrm_chain *chain) {
  const int64_t rows = chain->reach.count;
  int64_t *next = NULL;
  MRM_ZEROS(ctx, next, rows + 1);
  for (int64_t k = 0; k < impulses->count; k++) {
    const int64_t i = (int64_t)impulses->from[k] - 1;
    if (mrm_pays(impulses, k) && degree[i] >= 0) {
      next[position[i] + 1]++;
    }
  }
  for (int64_t i = 0; i < rows; i++) {
    chain->degree =
        (int32_t)mrm_max(chain->degree, mrm_min(next[i + 1], INT32_MAX));
    next[i + 1] += next[i];
  }
  for (int64_t b = 0; b <= chain->blocks; b++) {
    chain->block[b].payment = next[mrm_min(b * MRM_BLOCK, rows)];
  }
  MRM_NEW(ctx, chain->payment, next[rows]);
  for (int64_t k = 0; k < impulses->count; k++) {
    const int64_t i = (int64_t)impulses->from[k] - 1;
    if (mrm_pays(impulses, k) && degree[i] >= 0) {
      const double rate = ldexp(impulses->rate[k], chain->reach.step.exponent);
      if (rate > DBL_MAX) {
        return MRM_FAIL(ctx, MRM_LIMIT,
                        "row %" PRId64 " of the impulses, at the rate %g, pays "
                        "more than 1e308 times; make it a reward rate",
                        k + 1, impulses->rate[k]);
      }
      chain->busiest = mrm_greater(chain->busiest, rate);
      chain->payment[next[position[i]]++] =
          (mrm_payment){position[i], position[(int64_t)impulses->to[k] - 1],
                        rate, impulses->amount[k]};
      chain->least_factor = mrm_lesser(chain->least_factor, rate);
    }
    mrm_work(ctx, 16);
  }
  mrm_free(ctx, next);
  return MRM_OK;
}

static mrm_status fill_weights(mrm_context *ctx, const mrm_start *start,
                               mrm_chain *chain) {
  const mrm_reach *reach = &chain->reach;
  const mrm_factor *paused = chain->pauses.factor;
  int64_t last =
      mrm_block_end(chain, (reach->level_end[0] - 1) / MRM_BLOCK) - 1;
  while (last > 0 && mrm_start_weight(start, reach->state[last]) == 0) {
    last--;
  }
  chain->weighted = mrm_block_end(chain, last / MRM_BLOCK);
  MRM_NEW(ctx, chain->weight, chain->weighted);
  chain->total_weight = dd_of(0);
  for (int64_t i = 0; i < chain->weighted; i++) {
    chain->weight[i] = mrm_start_weight(start, reach->state[i]);
    chain->total_weight = dd_add(chain->total_weight, dd_of(chain->weight[i]));
    if (chain->weight[i] > 0) {
      chain->least_factor = mrm_lesser(chain->least_factor, chain->weight[i]);
    }
    if (paused != NULL &&
        paused->analysis->parts.position[reach->state[i]] >= 0) {
      chain->weight[i] = 0;
    }
  }
  return MRM_OK;
}

mrm_status mrm_chain_build(mrm_context *ctx, const mrm_markov *model,
                           const mrm_pauses *pauses, double t, double bits,
                           int64_t extra, mrm_chain *chain) {
  *chain = (mrm_chain){.pauses = *pauses, .total_weight = dd_of(1)};
  mrm_reach *reach = &chain->reach;
  MRM_TRY(mrm_reach_find(ctx, model, t, bits, extra, reach));

  int32_t *degree = NULL;
  MRM_TRY(count_degrees(ctx, model, reach, &degree));
  chain->blocks = mrm_blocks_for(reach->count);
  for (int64_t b = 0; b < chain->blocks; b++) {
    sort_block(reach->state + b * MRM_BLOCK,
               mrm_block_end(chain, b) - b * MRM_BLOCK, degree);
    mrm_work(ctx, MRM_BLOCK);
  }
  MRM_NEW(ctx, chain->block, chain->blocks + 1);
  find_runs(chain, degree);
  MRM_ZEROS(ctx, chain->run, chain->block[chain->blocks].run);
  find_runs(chain, degree);

  int32_t *position = NULL;
  MRM_TRY(mrm_reach_positions(ctx, reach, model->n, &position));
  MRM_TRY(fill_entries(ctx, model, degree, position, chain));
  MRM_TRY(measure_rewards(ctx, model, position, chain));
  if (model->impulses.count > 0) {
    MRM_TRY(fill_payments(ctx, &model->impulses, degree, position, chain));
  }
  mrm_free(ctx, position);
  mrm_free(ctx, degree);
  return model->start.all ? MRM_OK : fill_weights(ctx, &model->start, chain);
}

void mrm_chain_free(mrm_context *ctx, mrm_chain *chain) {
  mrm_reach_free(ctx, &chain->reach);
  mrm_free(ctx, chain->block);
  mrm_free(ctx, chain->run);
  mrm_free(ctx, chain->target);
  mrm_free(ctx, chain->rate);
  mrm_free(ctx, chain->payment);
  mrm_free(ctx, chain->weight);
  *chain = (mrm_chain){0};
}
