// SPDX-License-Identifier: GPL-3.0-or-later

// Which blocks are reached from fewer sources than they have exits.
//
// Counting either exactly is as hard as the elimination.  So each source and
// exit gets a few pseudo-random ranks, and a block keeps the least that it is
// connected to: the more there are, the smaller (Cohen 1997).  That estimate is
// monotone along every path, so the forward blocks lie upstream of the others.
// A poor estimate costs only time.

#include "absorption/visits.h"

enum { ranks = 4 };

typedef struct {
  float least[ranks];
} sketch;

static const sketch nothing = {{2, 2, 2, 2}};

// Ranks in [0, 1], by Knuth's linear congruential generator on a mixed seed.
static sketch sketch_of(int64_t number) {
  uint64_t x = ((uint64_t)number + 1) * 0x9E3779B97F4A7C15U;
  sketch s;
  for (int k = 0; k < ranks; k++) {
    x = (x ^ (x >> 29U)) * 6364136223846793005U + 1442695040888963407U;
    s.least[k] = (float)(uint32_t)(x >> 32U) * 0x1p-32F;
  }
  return s;
}

static inline void merge(sketch *restrict to, const sketch *restrict from) {
#pragma omp simd
  for (int k = 0; k < ranks; k++) {
    to->least[k] =
        from->least[k] < to->least[k] ? from->least[k] : to->least[k];
  }
}

// Gives the sketch to the block's states, and returns the sum of its ranks.
static inline float share(const mrm_components *parts, int64_t block, sketch s,
                          sketch *all) {
  for (int64_t p = parts->first[block]; p < parts->first[block + 1]; p++) {
    all[parts->state[p]] = s;
  }
  float sum = 0;
  for (int k = 0; k < ranks; k++) {
    sum += s.least[k];
  }
  return sum;
}

static sketch exits_of(mrm_context *ctx, const mrm_analysis *a, int64_t block,
                       const sketch *all) {
  const mrm_graph *graph = a->graph;
  const int64_t first = a->parts.first[block];
  sketch s = nothing;
  for (int64_t p = first; p < a->parts.first[block + 1]; p++) {
    const int32_t i = a->parts.state[p];
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      merge(&s, all + graph->target[e]);
    }
    mrm_work(ctx, 4 * (1 + graph->start[i + 1] - graph->start[i]));
  }
  return s;
}

static sketch sources_of(mrm_context *ctx, const mrm_components *parts,
                         const mrm_sparse *weights, const mrm_sparse *sources,
                         int64_t block, const sketch *all) {
  const int64_t end = parts->first[block + 1];
  sketch s = nothing;
  for (int64_t p = parts->first[block]; p < end; p++) {
    const int32_t j = parts->state[p];
    for (int64_t e = sources->start[j]; e < sources->start[j + 1]; e++) {
      const sketch source = sketch_of(sources->row[e]);
      merge(&s, &source);
    }
    for (int64_t e = weights->start[j]; e < weights->start[j + 1]; e++) {
      if (weights->value[e] > 0) {
        merge(&s, all + weights->row[e]);
      }
    }
    mrm_work(ctx, 4 * (1 + weights->start[j + 1] - weights->start[j] +
                       sources->start[j + 1] - sources->start[j]));
  }
  return s;
}

mrm_status mrm_visits_directions(mrm_context *ctx, const mrm_analysis *a,
                                 const mrm_sparse *weights,
                                 const mrm_sparse *sources, bool **forward) {
  const mrm_components *parts = &a->parts;
  sketch *all = NULL; // by state; nothing until its block is reached
  float *exits = NULL;
  MRM_NEW(ctx, *forward, parts->blocks);
  MRM_NEW(ctx, all, a->graph->n);
  MRM_NEW(ctx, exits, parts->blocks);
  for (int64_t i = 0; i < a->graph->n; i++) {
    all[i] = parts->position[i] < 0 ? sketch_of(i) : nothing;
  }
  for (int64_t b = 0; b < parts->blocks; b++) {
    exits[b] = share(parts, b, exits_of(ctx, a, b, all), all);
  }
  for (int64_t i = 0; i < a->graph->n; i++) {
    all[i] = nothing;
  }
  for (int64_t b = parts->blocks; b-- > 0;) {
    const sketch s = sources_of(ctx, parts, weights, sources, b, all);
    (*forward)[b] = share(parts, b, s, all) > exits[b];
  }
  mrm_free(ctx, exits);
  mrm_free(ctx, all);
  return MRM_OK;
}
