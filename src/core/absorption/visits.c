// SPDX-License-Identifier: GPL-3.0-or-later

// Block substitution with sparse right-hand sides.  The states of a loop reach
// one another, so their vectors have the same keys, and are solved for densely.

#include "absorption/visits.h"

#include <float.h>
#include <string.h>

// A loop is solved for as many keys at a time as fit the cache, but at least 8.
enum { least_lanes = 8, cached_numbers = 1 << 15 };

// An entry of a loop's right-hand side, in the list of its group of lanes.
typedef struct {
  int64_t next; // counting from 1; 0 ends the list
  int32_t row, lane;
  double value;
} term;

typedef struct {
  int64_t block, first, size;
  bool forward;
  int64_t keys, width, terms, needed;

  int32_t *lane; // by key, counting from 1; all 0 between loops
  int32_t *key;  // by lane
  int64_t *head; // by group; all 0 between loops
  term *term;
  int32_t *row; // those that are needed
  double *dense;
  int64_t term_room, row_room, dense_room;
} loop;

static mrm_status make_room(mrm_context *ctx, mrm_visits *s, int64_t more) {
  MRM_GROW(ctx, s->key, s->key_room, s->used + more);
  MRM_GROW(ctx, s->value, s->value_room, s->used + more);
  return MRM_OK;
}

mrm_status mrm_visits_store(mrm_context *ctx, mrm_visits *s, double factor,
                            mrm_visits_span *span) {
  MRM_TRY(make_room(ctx, s, s->count));
  span->begin = s->used;
  for (int64_t k = 0; k < s->count; k++) {
    const int32_t key = s->touched[k];
    s->key[s->used] = key;
    s->value[s->used] = factor * s->sum[key];
    // A subnormal number is slow, and rounding can keep it from ever fading.
    s->used += s->value[s->used] >= DBL_MIN;
    s->sum[key] = 0;
  }
  span->end = s->used;
  s->count = 0;
  return MRM_OK;
}

void mrm_visits_inflow(mrm_context *ctx, mrm_visits *s, int64_t state,
                       int64_t first, const bool *through) {
  const mrm_sparse *g = s->sources;
  const mrm_sparse *w = s->weights;
  const int32_t *position = s->factor->analysis->parts.position;
  for (int64_t e = g->start[state]; e < g->start[state + 1]; e++) {
    mrm_visits_add(s, (int32_t)g->row[e], g->value[e]);
  }
  const int64_t *row = w->row;
  const int64_t end = w->start[state + 1];
  for (int64_t e = w->start[state]; e < end; e++) {
    const int32_t q = position[row[e]];
    if (q >= first && (through == NULL || through[q])) {
      mrm_visits_add_span(ctx, s, s->vector[q], w->value[e]);
    }
  }
  mrm_work(ctx, 4 * (1 + g->start[state + 1] - g->start[state] +
                     w->start[state + 1] - w->start[state]));
}

// Sums the right-hand side of position p.
static void gather(mrm_context *ctx, mrm_visits *s, const loop *l, int64_t p) {
  const mrm_analysis *a = s->factor->analysis;
  const mrm_graph *graph = a->graph;
  const int32_t i = a->parts.state[p];
  if (l->forward) {
    mrm_visits_inflow(ctx, s, i, l->first + l->size, NULL);
    return;
  }
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    const int32_t q = a->parts.position[graph->target[e]];
    if (q < 0) {
      mrm_visits_add(s, s->column[graph->target[e]], graph->weight[e]);
    } else if (q < l->first) {
      mrm_visits_add_span(ctx, s, s->vector[q], graph->weight[e]);
    }
  }
  mrm_work(ctx, 4 * (1 + graph->start[i + 1] - graph->start[i]));
}

// Forward, whether the loop can be left from p; backward, entered at p.
static bool is_needed(const mrm_visits *s, const loop *l, int64_t p) {
  const mrm_analysis *a = s->factor->analysis;
  const int32_t *position = a->parts.position;
  const int32_t i = a->parts.state[p];
  if (l->forward) {
    for (int64_t e = a->graph->start[i]; e < a->graph->start[i + 1]; e++) {
      if (position[a->graph->target[e]] < l->first) {
        return true;
      }
    }
    return false;
  }
  for (int64_t e = s->weights->start[i]; e < s->weights->start[i + 1]; e++) {
    if (position[s->weights->row[e]] >= l->first + l->size) {
      return true;
    }
  }
  return s->sources->start[i] < s->sources->start[i + 1];
}

static mrm_status list_terms(mrm_context *ctx, mrm_visits *s, loop *l) {
  l->keys = l->terms = l->needed = 0;
  l->width = mrm_max(least_lanes, cached_numbers / l->size);
  MRM_GROW(ctx, l->row, l->row_room, l->size);
  for (int32_t row = 0; row < l->size; row++) {
    gather(ctx, s, l, l->first + row);
    MRM_GROW(ctx, l->term, l->term_room, l->terms + s->count);
    for (int64_t k = 0; k < s->count; k++) {
      const int32_t key = s->touched[k];
      if (l->lane[key] == 0) {
        l->key[l->keys++] = key;
        l->lane[key] = (int32_t)l->keys;
      }
      const int32_t lane = l->lane[key] - 1;
      const int32_t group = lane / (int32_t)l->width;
      l->term[l->terms++] = (term){l->head[group], row, lane, s->sum[key]};
      l->head[group] = l->terms;
      s->sum[key] = 0;
    }
    s->count = 0;
    if (is_needed(s, l, l->first + row)) {
      l->row[l->needed++] = row;
    }
  }
  return MRM_OK;
}

// Writes its lanes of the needed rows, which follow one another from s->used.
static void solve_group(const mrm_visits *s, const loop *l, int64_t group,
                        double *dense) {
  const int64_t begin = group * l->width;
  const int64_t lanes = mrm_min(l->width, l->keys - begin);
  memset(dense, 0, (size_t)(l->size * lanes) * sizeof *dense);
  for (int64_t t = l->head[group]; t > 0; t = l->term[t - 1].next) {
    const term *entry = l->term + t - 1;
    dense[entry->row * lanes + entry->lane - begin] = entry->value;
  }
  l->head[group] = 0;
  mrm_solve_block(s->factor, l->block, l->forward, lanes, dense);
  for (int64_t k = 0; k < l->needed; k++) {
    const int64_t at = s->used + k * l->keys + begin;
    for (int64_t c = 0; c < lanes; c++) {
      const double x = dense[l->row[k] * lanes + c];
      s->key[at + c] = l->key[begin + c];
      s->value[at + c] = x >= DBL_MIN ? x : 0;
    }
  }
}

typedef struct {
  const mrm_visits *visits;
  const loop *block;
  int64_t room; // in block->dense, for each thread
} group_loop;

static void solve_groups(const void *data, int64_t begin, int64_t end,
                         int thread) {
  const group_loop *g = data;
  for (int64_t group = begin; group < end; group++) {
    solve_group(g->visits, g->block, group, g->block->dense + thread * g->room);
  }
}

static mrm_status solve_loop(mrm_context *ctx, mrm_visits *s, loop *l) {
  MRM_TRY(list_terms(ctx, s, l));
  const mrm_analysis *a = s->factor->analysis;
  const int64_t groups = (l->keys + l->width - 1) / l->width;
  const int64_t lanes = mrm_min(l->width, l->keys);
  const int64_t work = lanes * (a->front[a->block_front[l->block + 1]].value -
                                a->front[a->block_front[l->block]].value);
  MRM_TRY(make_room(ctx, s, l->needed * l->keys));
  MRM_GROW(ctx, l->dense, l->dense_room,
           mrm_min(ctx->threads, groups) * l->size * lanes);
  for (int64_t group = 0; group < groups; group += ctx->threads) {
    mrm_parallel(ctx, true, group, mrm_min(group + ctx->threads, groups), 1,
                 solve_groups, &(group_loop){s, l, l->size * lanes});
    ctx->fraction = groups > 64 ? (double)group / (double)groups : 0;
    mrm_work(ctx, work);
  }
  ctx->fraction = 0;

  for (int64_t k = 0; k < l->needed; k++) {
    s->vector[l->first + l->row[k]] =
        (mrm_visits_span){s->used, s->used + l->keys};
    s->used += l->keys;
  }
  for (int64_t c = 0; c < l->keys; c++) {
    l->lane[l->key[c]] = 0;
  }
  return MRM_OK;
}

static mrm_status solve_block(mrm_context *ctx, mrm_visits *s, loop *l,
                              int64_t block) {
  const int32_t *first = s->factor->analysis->parts.first;
  l->block = block;
  l->first = first[block];
  l->size = first[block + 1] - first[block];
  l->forward = s->forward[block];
  if (l->size > 1) {
    return solve_loop(ctx, s, l);
  }
  gather(ctx, s, l, l->first);
  return mrm_visits_store(ctx, s, s->factor->leak[l->first],
                          s->vector + l->first);
}

mrm_status mrm_visits_solve(mrm_context *ctx, mrm_visits *s, int64_t keys) {
  const mrm_components *parts = &s->factor->analysis->parts;
  loop l = {0};
  MRM_ZEROS(ctx, s->vector, parts->count);
  MRM_ZEROS(ctx, s->sum, keys);
  MRM_NEW(ctx, s->touched, keys);
  MRM_TRY(make_room(ctx, s, parts->count + 1));
  MRM_ZEROS(ctx, l.lane, keys);
  MRM_NEW(ctx, l.key, keys);
  MRM_ZEROS(ctx, l.head, keys / least_lanes + 1);
  for (int64_t block = parts->blocks; block-- > 0;) {
    if (s->forward[block]) {
      MRM_TRY(solve_block(ctx, s, &l, block));
    }
  }
  for (int64_t block = 0; block < parts->blocks; block++) {
    if (!s->forward[block]) {
      MRM_TRY(solve_block(ctx, s, &l, block));
    }
  }
  mrm_free(ctx, l.dense);
  mrm_free(ctx, l.row);
  mrm_free(ctx, l.term);
  mrm_free(ctx, l.head);
  mrm_free(ctx, l.key);
  mrm_free(ctx, l.lane);
  return MRM_OK;
}
