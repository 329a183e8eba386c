// SPDX-License-Identifier: GPL-3.0-or-later

// The sum over a level's nodes and totals of their probability, times the
// conditional probability of each event asked for, or the conditional excess.

#include <stdlib.h>
#include <string.h>

#include "base/machine.h"
#include "pathgraph/level.h"

static const int64_t most_tasks = 2048;
static const int64_t most_points = 1024;
static const int64_t most_spots = 1 << 20;
static const double least_task_cost = 2e5;
static const double most_task_cost = 2e8;

// Where a point lies among the rates, for one total: `over` above the rate of
// rank below - 1, and `under` below the next.  Outside the range of the
// rates these are amounts of reward, which need no division by t.
typedef struct {
  int32_t below, point;
  double over, under;
} spot;

// The pairs of one node that have one total and a final state.
typedef struct {
  mrm_dd mass;
  const spot *next, *end;
  int32_t total;
} group;

// One worker's.  Between nodes, group_of is all zero.
typedef struct {
  int32_t *group_of; // by total, counted from 1
  group *group;
  double *spline;
} scratch;

typedef struct {
  const mrm_uniformized *chain;
  const mrm_path_level *level;
  const mrm_query *query;
  const int64_t *entry; // the points of this round
  int64_t points, stride;
  int width;
  int64_t tasks, spot_tasks;
  spot *spot;      // totals by points; for each total, by ascending `below`
  mrm_dd *partial; // tasks by stride
  double *cost;    // by task
  scratch *scratch;
} summation;

// Points that wait for their conditional probabilities.
typedef struct {
  mrm_spline spline;
  double mass[mrm_spline_lanes];
  int32_t point[mrm_spline_lanes];
  mrm_dd *sum;
  double *scratch;
  double cost;
} batch;

static int by_place(const void *a, const void *b) {
  const spot *x = a;
  const spot *y = b;
  return x->below != y->below ? x->below - y->below : x->point - y->point;
}

static double time_of(const summation *s, int64_t point) {
  return s->query->t[s->entry[point] % s->query->times];
}

static spot find_spot(const summation *s, mrm_impulse_total total,
                      int64_t point) {
  const mrm_query *query = s->query;
  const mrm_place place =
      mrm_place_level(s->chain, total, time_of(s, point),
                      query->x[s->entry[point] / query->times], query->excess);
  spot found = {(int32_t)place.below, (int32_t)point, place.from, place.to};
  if (place.below > 0 && place.below < s->chain->ranks) {
    const double *rate = s->chain->rate + place.below;
    found.over = place.from / (place.from + place.to) * (rate[0] - rate[-1]);
    found.under = place.to / (place.from + place.to) * (rate[0] - rate[-1]);
  }
  return found;
}

static void find_spots(const void *data, int64_t task, int64_t worker) {
  (void)worker;
  const summation *s = data;
  const int64_t end = mrm_path_share(s->level->totals, s->spot_tasks, task + 1);
  for (int64_t j = mrm_path_share(s->level->totals, s->spot_tasks, task);
       j < end; j++) {
    spot *row = s->spot + j * s->points;
    for (int64_t i = 0; i < s->points; i++) {
      row[i] = find_spot(s, s->level->total[j], i);
    }
    qsort(row, (size_t)s->points, sizeof *row, by_place);
  }
}

static int32_t find_groups(const summation *s, int64_t node,
                           const scratch *own) {
  const mrm_path_level *level = s->level;
  int32_t groups = 0;
  for (int64_t i = level->node[node].first_pair;
       i < level->node[node + 1].first_pair; i++) {
    const mrm_path_pair pair = level->pair[i];
    if (!s->query->final[s->chain->reach.state[pair.state]]) {
      continue;
    }
    if (own->group_of[pair.total] == 0) {
      const spot *row = s->spot + pair.total * s->points;
      own->group[groups] = (group){dd_of(0), row, row + s->points, pair.total};
      own->group_of[pair.total] = ++groups;
    }
    mrm_path_add(&own->group[own->group_of[pair.total] - 1].mass,
                 pair.probability);
  }
  for (group *g = own->group; g < own->group + groups; g++) {
    own->group_of[g->total] = 0;
    g->mass = dd_of(g->mass.hi + g->mass.lo);
  }
  return groups;
}

// Idle lanes repeat the first, so that they hold nothing slow to compute with.
static void flush(const summation *s, batch *b) {
  mrm_spline *spline = &b->spline;
  for (int64_t i = spline->points; i < mrm_spline_lanes; i++) {
    spline->floor[i] = spline->floor[0];
    spline->over[i] = spline->over[0];
    spline->ceiling[i] = spline->ceiling[0];
    spline->under[i] = spline->under[0];
  }
  double tail[mrm_spline_lanes];
  b->cost += mrm_spline_tails(spline, s->width, b->scratch, tail);
  for (int64_t i = 0; i < spline->points; i++) {
    const double unit = spline->excess ? time_of(s, b->point[i]) : 1;
    mrm_path_add(&b->sum[b->point[i]], b->mass[i] * tail[i] * unit);
  }
  spline->points = 0;
}

// Takes the group's points that lie below the next run and above the last.
static void add_between(const summation *s, group *g, batch *b) {
  mrm_spline *spline = &b->spline;
  const int32_t rank = spline->run[spline->lower].rank;
  for (; g->next < g->end && g->next->below <= rank; g->next++) {
    const int64_t i = spline->points++;
    spline->floor[i] = spline->rate[g->next->below - 1];
    spline->over[i] = g->next->over;
    spline->ceiling[i] = spline->rate[g->next->below];
    spline->under[i] = g->next->under;
    b->mass[i] = g->mass.hi;
    b->point[i] = g->next->point;
    if (spline->points == mrm_spline_lanes) {
      flush(s, b);
    }
  }
}

// The excess of a node that lies wholly in the tail of a point: the way to its
// nearest knot, and from there to the mean of its knots.
static double whole_excess(const summation *s, const mrm_spline *spline,
                           const spot *at) {
  const int32_t nearest =
      spline->run[spline->upper ? 0 : spline->runs - 1].rank;
  double way = 0;
  for (const mrm_sojourns *r = spline->run; r < spline->run + spline->runs;
       r++) {
    way += r->count / ((double)s->level->steps + 1) *
           fabs(spline->rate[r->rank] - spline->rate[nearest]);
  }
  const double t = time_of(s, at->point);
  const double unit = at->below > 0 && at->below < s->chain->ranks ? t : 1;
  const mrm_place place = {at->below, unit * at->over, unit * at->under, false};
  return mrm_place_excess(s->chain, place, t, s->query->tail, nearest) +
         t * way;
}

static inline void add_whole(const summation *s, const group *g, batch *b) {
  const double each =
      b->spline.excess ? whole_excess(s, &b->spline, g->next) : 1;
  mrm_path_add(&b->sum[g->next->point], g->mass.hi * each);
}

// Outside the range of a node's rates, the event is certain or impossible.
static void add_node(const summation *s, int64_t node, const scratch *own,
                     batch *b) {
  const mrm_path_node *at = &s->level->node[node];
  mrm_spline *spline = &b->spline;
  spline->run = s->level->run + at[0].first_run;
  spline->runs = at[1].first_run - at[0].first_run;
  group *end = own->group + find_groups(s, node, own);
  for (group *g = own->group; g < end; g++) {
    for (; g->next < g->end && g->next->below <= spline->run[0].rank;
         g->next++) {
      if (spline->upper) {
        add_whole(s, g, b);
      }
    }
  }
  for (spline->lower = 1; spline->lower < spline->runs; spline->lower++) {
    for (group *g = own->group; g < end; g++) {
      add_between(s, g, b);
    }
    if (spline->points > 0) {
      flush(s, b);
    }
  }
  for (group *g = own->group; g < end && !spline->upper; g++) {
    for (; g->next < g->end; g->next++) {
      add_whole(s, g, b);
    }
  }
  b->cost += (double)((end - own->group) *
                      (20 + (spline->excess ? 15 : 3) * s->points));
}

static void add_nodes(const void *data, int64_t task, int64_t worker) {
  const summation *s = data;
  const scratch *own = &s->scratch[worker];
  batch b = {.spline = {.rate = s->chain->rate,
                        .upper = s->query->tail != MRM_AT_MOST,
                        .excess = s->query->excess},
             .sum = s->partial + task * s->stride,
             .scratch = own->spline};
  memset(b.sum, 0, (size_t)s->points * sizeof *b.sum);
  const int64_t end = mrm_path_share(s->level->nodes, s->tasks, task + 1);
  for (int64_t v = mrm_path_share(s->level->nodes, s->tasks, task); v < end;
       v++) {
    add_node(s, v, own, &b);
  }
  s->cost[task] = b.cost;
}

// Sets the tasks, and returns the points of a round: few enough for the table
// of spots to stay small and for a task to stay short.
static int64_t plan(summation *s, int64_t count) {
  const mrm_path_level *level = s->level;
  const double knots = (double)level->steps + 1;
  const double each = 5 + (s->chain->ranks > 2 ? knots * knots / 16 : knots);
  const double groups =
      (double)mrm_min(level->pairs, level->nodes * level->totals);
  const double cost = 5 * (double)level->pairs +
                      groups * each * (double)mrm_min(count, most_points);
  s->tasks = (int64_t)mrm_lesser(1 + cost / least_task_cost,
                                 (double)mrm_min(level->nodes, most_tasks));
  const double in_task =
      groups / (double)s->tasks + (double)mrm_min(level->widest, level->totals);
  const int64_t fit =
      mrm_max(mrm_spline_lanes, (int64_t)(most_task_cost / (in_task * each)));
  return mrm_min(mrm_min(count, mrm_min(fit, most_points)),
                 1 + most_spots / level->totals);
}

static void run_round(mrm_context *ctx, summation *s, double *sum,
                      double *cost) {
  const int64_t spots = s->level->totals * s->points;
  s->spot_tasks = mrm_min(s->level->totals, 1 + spots / 2048);
  mrm_path_run(ctx, find_spots, s, s->spot_tasks);
  mrm_path_run(ctx, add_nodes, s, s->tasks);
  *cost += (double)(120 * spots + 3 * s->level->pairs);
  for (int64_t task = 0; task < s->tasks; task++) {
    const mrm_dd *partial = s->partial + task * s->stride;
    for (int64_t i = 0; task > 0 && i < s->points; i++) {
      s->partial[i] = dd_add(s->partial[i], partial[i]);
    }
    *cost += s->cost[task];
  }
  for (int64_t i = 0; i < s->points; i++) {
    sum[i] = s->partial[i].hi + s->partial[i].lo;
  }
}

mrm_status mrm_path_sum(mrm_context *ctx, const mrm_uniformized *chain,
                        const mrm_path_level *level, const mrm_query *query,
                        const int64_t *entry, int64_t count, double *sum,
                        double *cost) {
  summation s = {.chain = chain,
                 .level = level,
                 .query = query,
                 .width = mrm_widest_vector()};
  const int64_t round = plan(&s, count);
  const int64_t workers = mrm_path_workers(ctx, s.tasks);
  s.stride = mrm_path_padded(round);
  MRM_NEW(ctx, s.spot, level->totals * round);
  MRM_NEW(ctx, s.partial, s.tasks * s.stride);
  MRM_NEW(ctx, s.cost, s.tasks);
  MRM_NEW(ctx, s.scratch, workers);
  for (scratch *own = s.scratch; own < s.scratch + workers; own++) {
    MRM_ZEROS(ctx, own->group_of, mrm_path_padded(level->totals));
    MRM_NEW(ctx, own->group,
            mrm_path_padded(mrm_min(level->totals, level->widest)));
    MRM_NEW(ctx, own->spline, mrm_spline_scratch(level->steps + 1));
  }
  for (int64_t first = 0; first < count; first += round) {
    s.entry = entry + first;
    s.points = mrm_min(round, count - first);
    run_round(ctx, &s, sum + first, cost);
  }
  for (const scratch *own = s.scratch; own < s.scratch + workers; own++) {
    mrm_free(ctx, own->spline);
    mrm_free(ctx, own->group);
    mrm_free(ctx, own->group_of);
  }
  mrm_free(ctx, s.scratch);
  mrm_free(ctx, s.cost);
  mrm_free(ctx, s.partial);
  mrm_free(ctx, s.spot);
  return MRM_OK;
}
