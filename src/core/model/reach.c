// SPDX-License-Identifier: GPL-3.0-or-later

#include "model/reach.h"

#include <string.h>

#include "base/graph.h"
#include "base/poisson.h"

typedef struct {
  const mrm_markov *model;
  double t, bits;
  int64_t extra;
  int32_t *queue;
  int32_t *level; // distance plus one; 0 if not seen
  int64_t count;
  double q;
} search;

// Laziness costs steps if the chain does not mix, so it starts small.
static double rate_of(const search *s) {
  const double steps = s->q * s->t;
  if (!s->model->lazy || steps < MRM_LEAST_LAZY_STEPS) {
    return s->q;
  }
  return s->q * (steps < 1e6 ? 1.02 : 1.125);
}

static int64_t steps_needed(const search *s, double bits) {
  const double mean =
      mrm_lesser(mrm_greater(rate_of(s) * s->t, 1), MRM_MAX_STEPS);
  return mrm_poisson_reach(mean * (1 + 1e-9), bits) + s->extra;
}

static double fastest_exit(const search *s, int64_t first) {
  double q = s->q;
  for (int64_t i = first; i < s->count; i++) {
    q = mrm_greater(q, s->model->exit[s->queue[i]]);
  }
  return q;
}

// Expands level after level, and sets levels, closed and horizon.
static mrm_status explore(mrm_context *ctx, search *s, mrm_reach *reach) {
  mrm_graph next;
  MRM_TRY(mrm_graph_of(ctx, &s->model->Q, false, &next));
  const int64_t entries = next.start[s->model->n];
  int64_t needed = steps_needed(s, s->bits);
  int64_t depth = 0;
  int64_t head = 0;
  for (; head < s->count; depth++) {
    const double q = fastest_exit(s, head);
    // Tiny results need more steps than planned.  Going deeper now, while the
    // steps cost less than this search, spares them a second search.
    const bool cheap =
        q == s->q && s->count * depth < entries / 4 && depth < 4 * needed;
    if (depth >= needed && !cheap) {
      break;
    }
    if (q > s->q) {
      s->q = q;
      needed = steps_needed(s, s->bits);
    }
    for (const int64_t end = s->count; head < end; head++) {
      const int32_t i = s->queue[head];
      for (int64_t e = next.start[i]; e < next.start[i + 1]; e++) {
        const int32_t j = next.target[e];
        if (s->level[j] == 0) {
          s->level[j] = (int32_t)(depth + 2);
          s->queue[s->count++] = j;
        }
      }
      mrm_work(ctx, 4 * (1 + next.start[i + 1] - next.start[i]));
    }
  }
  reach->closed = head == s->count;
  reach->levels = reach->closed ? depth : depth + 1;
  reach->horizon = mrm_max(depth, needed);
  // A shallow or small chain gains too little from a horizon to risk a restart.
  if (reach->closed && (2 * depth < needed || s->count < 1024)) {
    reach->horizon = INT64_MAX;
  }
  mrm_graph_free(ctx, &next);
  return MRM_OK;
}

// Keeping the user's order within a level keeps its locality.
static mrm_status sort_by_level(mrm_context *ctx, const search *s,
                                mrm_reach *reach) {
  MRM_NEW(ctx, reach->state, s->count);
  MRM_ZEROS(ctx, reach->level_end, reach->levels + 1);
  int32_t *next = reach->level_end;
  for (int64_t i = 0; i < s->count; i++) {
    next[s->level[s->queue[i]]]++;
  }
  for (int64_t l = 1; l <= reach->levels; l++) {
    next[l] += next[l - 1];
  }
  for (int64_t i = 0; i < s->model->n; i++) {
    if (s->level[i] > 0) {
      reach->state[next[s->level[i] - 1]++] = (int32_t)i;
    }
  }
  reach->count = s->count;
  return MRM_OK;
}

mrm_status mrm_reach_find(mrm_context *ctx, const mrm_markov *model, double t,
                          double bits, int64_t extra, mrm_reach *reach) {
  search s = {.model = model, .t = t, .bits = bits, .extra = extra};
  MRM_NEW(ctx, s.queue, model->n);
  MRM_ZEROS(ctx, s.level, model->n);
  for (int64_t i = 0; i < model->n; i++) {
    if (model->kept != NULL ? model->kept[i]
                            : mrm_start_weight(&model->start, i) > 0) {
      s.level[i] = 1;
      s.queue[s.count++] = (int32_t)i;
    }
  }
  *reach = (mrm_reach){.levels = 1, .closed = true, .horizon = INT64_MAX};
  s.q = fastest_exit(&s, 0);
  if (s.count < model->n && model->kept == NULL) {
    MRM_TRY(explore(ctx, &s, reach));
  }
  s.q = rate_of(&s);
  if (s.q * t > (model->lazy ? 1e300 : MRM_MAX_STEPS)) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the largest exit rate, %g, times %g is %.3g steps, past "
                    "the limit of 1e9; shorten the horizon, or remove the "
                    "fastest states",
                    s.q, t, s.q * t);
  }
  // A step no longer than t keeps the mean count at least 1, even for Q = 0.
  // The margin covers the rounding of the exit rates.
  const double length = s.q * t < 0.5 ? t : mrm_lesser(t, (1 - 5e-10) / s.q);
  reach->step.fraction = frexp(length, &reach->step.exponent);
  if (reach->step.exponent > 1023) {
    reach->step = (mrm_step){2 * reach->step.fraction, 1023};
  }
  MRM_TRY(sort_by_level(ctx, &s, reach));
  mrm_free(ctx, s.queue);
  mrm_free(ctx, s.level);
  return MRM_OK;
}

void mrm_reach_free(mrm_context *ctx, mrm_reach *reach) {
  mrm_free(ctx, reach->state);
  mrm_free(ctx, reach->level_end);
  *reach = (mrm_reach){0};
}

mrm_status mrm_reachable(mrm_context *ctx, const mrm_markov *model,
                         bool **reached) {
  mrm_graph graph;
  MRM_NEW(ctx, *reached, model->n);
  for (int64_t i = 0; i < model->n; i++) {
    (*reached)[i] = mrm_start_weight(&model->start, i) > 0;
  }
  MRM_TRY(mrm_graph_of(ctx, &model->Q, false, &graph));
  MRM_TRY(mrm_graph_spread(ctx, &graph, *reached));
  mrm_graph_free(ctx, &graph);
  return MRM_OK;
}

mrm_status mrm_reach_positions(mrm_context *ctx, const mrm_reach *reach,
                               int64_t n, int32_t **position) {
  MRM_NEW(ctx, *position, n);
  memset(*position, 0xff, (size_t)n * sizeof **position);
  for (int64_t i = 0; i < reach->count; i++) {
    (*position)[reach->state[i]] = (int32_t)i;
  }
  return MRM_OK;
}
