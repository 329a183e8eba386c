// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/sweep.h"

#include <string.h>

#include "uniformization/bound.h"

enum { deepest = 8 };

// A cautious figure for the last-level cache.
static const double cache_bytes = 16e6;
// Below this many entries times vectors, a second thread costs more than it
// gains.
static const int64_t least_parallel_work = 12000;

// The work of one step on the blocks from begin to end.
static int64_t work_of(const mrm_sweep *sweep, int64_t begin, int64_t end) {
  const mrm_operator *op = &sweep->op;
  const mrm_block *block = op->chain->block;
  const int64_t rows = mrm_block_end(op->chain, end - 1) - begin * MRM_BLOCK;
  const int64_t plain = (rows + block[end].entry - block[begin].entry) *
                        (1 + op->lanes / (2 * (int64_t)sweep->kernel.width));
  const int64_t payments =
      (block[end].payment - block[begin].payment) *
      (op->order == 1
           ? 0
           : 2 + op->order * (sweep->extended
                                  ? op->order / 2
                                  : op->lanes / sweep->kernel.width));
  return (plain + payments) * (sweep->extended ? 8 : 1);
}

// A chain too large for the cache, whose transitions stay within a band, is
// advanced as a wavefront: each step follows the one before at a distance of
// band + chunk blocks and finds its data still in the cache.
static void choose_schedule(const mrm_context *ctx, bool whole_vectors,
                            mrm_sweep *sweep) {
  const mrm_chain *chain = sweep->op.chain;
  const int64_t work = work_of(sweep, 0, chain->blocks);
  const int64_t block_work = work / chain->blocks + 1;
  sweep->threads =
      (int)mrm_min(ctx->threads, mrm_max(1, 2 * work / least_parallel_work));
  sweep->depth = 1;
  sweep->chunk = mrm_max(sweep->threads, (1 << 24) / block_work);

  const double bytes =
      12 * (double)chain->block[chain->blocks].entry +
      (16 * (double)sweep->op.lanes + 16) * (double)chain->reach.count;
  const int64_t chunk = 8 * (int64_t)sweep->threads;
  const double window =
      bytes / (double)chain->blocks * (double)(chain->band + chunk);
  if (!whole_vectors && !sweep->extended && bytes > 2 * cache_bytes &&
      2 * window < cache_bytes) {
    sweep->depth = (int)mrm_min(deepest, (int64_t)(cache_bytes / window));
    sweep->chunk = chunk;
  }
}

void mrm_sweep_close(mrm_context *ctx, mrm_sweep *sweep) {
  if (sweep->history != NULL) {
    mrm_free(ctx, sweep->history);
    mrm_paused_rows_close(ctx, &sweep->paused);
  }
  mrm_free(ctx, sweep->dot);
  mrm_free(ctx, sweep->partial);
  mrm_free(ctx, sweep->storage);
  mrm_operator_free(ctx, &sweep->op);
}

// The blocks that each of `steps` steps takes in one wave; all are independent.
typedef struct {
  const mrm_sweep *sweep;
  int steps;
  int64_t begin[deepest], end[deepest];
} wave;

// Each step's blocks are cut into a part for each thread.  This does the parts
// from first to last.
static void run_parts(const void *data, int64_t first, int64_t last,
                      int thread) {
  (void)thread;
  const wave *w = data;
  const mrm_sweep *sweep = w->sweep;
  const int64_t parts = sweep->threads;
  const int64_t weighted = mrm_blocks_for(sweep->op.chain->weighted);
  const uint32_t mode = mrm_flush_subnormals();
  for (int s = 0; s < w->steps; s++) {
    const int64_t step = sweep->computed + s;
    const int64_t count = mrm_max(w->end[s] - w->begin[s], 0);
    const int64_t end = w->begin[s] + count * last / parts;
    for (int64_t b = w->begin[s] + count * first / parts; b < end; b++) {
      double *dot =
          b < weighted && step + 1 >= sweep->first_needed
              ? sweep->partial + (s * weighted + b) * 2 * sweep->op.lanes
              : NULL;
      const double *x = sweep->vector[step % 2];
      double *y = sweep->vector[(step + 1) % 2];
      if (sweep->kernel.flow != NULL) {
        sweep->kernel.flow(&sweep->op, b, x, y);
      }
      sweep->kernel.finish(&sweep->op, b, x, y, dot);
    }
  }
  mrm_restore_subnormals(mode);
}

static void run_wave(mrm_context *ctx, const mrm_sweep *sweep, const wave *w) {
  int64_t work = 32;
  for (int s = 0; s < w->steps; s++) {
    work +=
        w->begin[s] < w->end[s] ? work_of(sweep, w->begin[s], w->end[s]) : 0;
  }
  mrm_parallel(ctx, work >= least_parallel_work, 0, sweep->threads, 1,
               run_parts, w);
  mrm_work(ctx, work);
}

static void add_partial_sums(mrm_sweep *sweep, int steps) {
  const int64_t lanes = sweep->op.lanes;
  const int64_t weighted = mrm_blocks_for(sweep->op.chain->weighted);
  for (int s = 0; s < steps && weighted > 0; s++) {
    const double *partial = sweep->partial + s * weighted * 2 * lanes;
    double *dot = sweep->dot + 2 * lanes * s;
    for (int64_t k = 0; k < 2 * lanes; k++) {
      dot[k] = partial[k];
    }
    for (int64_t b = 1; b < weighted; b++) {
      partial += 2 * lanes;
      for (int64_t k = 0; k < lanes; k++) {
        const mrm_dd sum = dd_add((mrm_dd){dot[k], dot[lanes + k]},
                                  (mrm_dd){partial[k], partial[lanes + k]});
        dot[k] = sum.hi;
        dot[lanes + k] = sum.lo;
      }
    }
  }
}

static void advance(mrm_context *ctx, mrm_sweep *sweep) {
  const mrm_chain *chain = sweep->op.chain;
  const int64_t left = chain->reach.horizon - sweep->computed;
  const int64_t lag = chain->band + sweep->chunk;
  wave w;
  w.sweep = sweep;
  w.steps = (int)mrm_min(sweep->depth, left);
  // With j steps to go after it, a step needs the states within j jumps.
  int64_t active[deepest] = {0};
  int64_t extent = 0;
  for (int s = 0; s < w.steps; s++) {
    active[s] = mrm_blocks_for(mrm_reach_within(&chain->reach, left - s - 1));
    extent = mrm_max(extent, active[s] + s * lag);
  }
  for (int64_t front = 0; front < extent; front += sweep->chunk) {
    for (int s = 0; s < w.steps; s++) {
      w.begin[s] = mrm_max(front - s * lag, 0);
      w.end[s] = mrm_min(front - s * lag + sweep->chunk, active[s]);
    }
    run_wave(ctx, sweep, &w);
  }
  add_partial_sums(sweep, w.steps);
  sweep->computed += w.steps;
}

// Completes the step just computed.  In a skewed sweep, lane k of the dot is
// then replaced by that of lag - k steps earlier.
static mrm_status finish_pauses(mrm_context *ctx, mrm_sweep *sweep) {
  const int64_t now = sweep->computed;
  const int64_t lanes = sweep->op.lanes;
  const int64_t slots = sweep->lag + 1;
  MRM_TRY(mrm_paused_rows_solve(ctx, &sweep->op, &sweep->paused,
                                sweep->vector[(now + 1) % 2],
                                sweep->vector[now % 2], sweep->dot));
  memcpy(sweep->history + now % slots * 2 * lanes, sweep->dot,
         2 * (size_t)lanes * sizeof *sweep->dot);
  for (int64_t k = 0; k < sweep->lag; k++) {
    const double *earlier = sweep->history + (now + 1 + k) % slots * 2 * lanes;
    sweep->dot[k] = earlier[k];
    sweep->dot[lanes + k] = earlier[lanes + k];
  }
  return MRM_OK;
}

mrm_status mrm_sweep_next(mrm_context *ctx, mrm_sweep *sweep) {
  if (++sweep->step + sweep->lag <= sweep->computed) {
    return MRM_OK;
  }
  advance(ctx, sweep);
  sweep->first = sweep->step;
  return sweep->history == NULL ? MRM_OK : finish_pauses(ctx, sweep);
}

void mrm_sweep_inherit(const mrm_sweep *old, mrm_sweep *sweep) {
  const mrm_operator *op = &sweep->op;
  const mrm_variant plain = {.order = op->order};
  sweep->step = sweep->first = sweep->computed = old->step;
  sweep->inherited = mrm_rounding(op->chain, &plain, (double)old->step);
  for (int64_t i = 0; i < op->chain->reach.count; i++) {
    memcpy(mrm_sweep_vector(sweep) + i * op->lanes,
           mrm_sweep_vector(old) + i * old->op.lanes,
           (size_t)op->order * sizeof(double));
  }
  for (int k = 0; k < op->order; k++) {
    sweep->dot[k] = mrm_sweep_dot(old)[k];
  }
}

double mrm_sweep_work(const mrm_sweep *sweep) {
  const mrm_factor *factor = sweep->op.chain->pauses.factor;
  const int64_t solves = sweep->op.skewed
                             ? 1 + sweep->op.order / 4
                             : sweep->op.order * (sweep->extended ? 4 : 1);
  return (
      double)(work_of(sweep, 0, sweep->op.chain->blocks) + 128 +
              (factor == NULL ? 0 : solves * mrm_solve_work(factor->analysis)));
}

// At step 0, the process is lost only if it starts so.
static void fill_mass(mrm_sweep *sweep) {
  const mrm_chain *chain = sweep->op.chain;
  mrm_dd total = dd_of(0);
  for (int64_t i = 0; i < chain->reach.count; i++) {
    if (!chain->pauses.lost[chain->reach.state[i]]) {
      sweep->vector[0][i * sweep->op.lanes] = MRM_ONE;
      total = dd_add(total, dd_of(i < chain->weighted ? chain->weight[i] : 0));
    }
  }
  sweep->dot[0] = total.hi * MRM_ONE;
  sweep->dot[sweep->op.lanes] = total.lo * MRM_ONE;
}

mrm_status mrm_sweep_open(mrm_context *ctx, const mrm_markov *model,
                          const mrm_chain *chain, const mrm_variant *variant,
                          int scale, bool whole_vectors, mrm_sweep *sweep) {
  const bool lossy = chain->pauses.lost != NULL;
  const bool paused = chain->pauses.factor != NULL;
  const int order = variant->order + lossy;
  const bool skewed = paused && order > 1 && !whole_vectors &&
                      !variant->extended && !variant->aligned;
  *sweep = (mrm_sweep){.op = {.chain = chain,
                              .order = order,
                              .one = lossy ? 0 : MRM_ONE,
                              .skewed = skewed},
                       .extended = variant->extended,
                       .underflow = mrm_underflow(chain, variant, scale, 1, 1),
                       .lag = skewed ? order - 1 : 0};
  sweep->kernel = mrm_choose_kernel(variant, &sweep->op);
  choose_schedule(ctx, whole_vectors || paused, sweep);
  MRM_TRY(mrm_operator_fill(ctx, model, variant, scale, &sweep->op));

  const int64_t lanes = sweep->op.lanes;
  sweep->op.value_lo = chain->reach.count * lanes;
  // The second vector starts on a cache line, half a page off the first, so
  // that stores to one are not mistaken for hazards to loads from the other.
  const int64_t length = sweep->op.value_lo * (variant->extended ? 2 : 1);
  const int64_t second = (length + 511) / 512 * 512 + 256;
  MRM_ZEROS(ctx, sweep->storage, MRM_MAX_LANES + second + length);
  sweep->vector[0] = sweep->storage + MRM_MAX_LANES;
  sweep->vector[1] = sweep->vector[0] + second;
  MRM_ZEROS(ctx, sweep->partial,
            sweep->depth * mrm_blocks_for(chain->weighted) * 2 * lanes);
  MRM_ZEROS(ctx, sweep->dot, 2 * lanes * sweep->depth);
  if (lossy) {
    fill_mass(sweep);
  }
  if (paused) {
    MRM_TRY(mrm_paused_rows_open(ctx, model, &sweep->op, scale,
                                 variant->extended, &sweep->paused));
    MRM_ZEROS(ctx, sweep->history, (sweep->lag + 1) * 2 * lanes);
    MRM_TRY(finish_pauses(ctx, sweep));
  }
  while (sweep->computed < sweep->lag) {
    advance(ctx, sweep);
    MRM_TRY(finish_pauses(ctx, sweep));
  }
  return MRM_OK;
}
