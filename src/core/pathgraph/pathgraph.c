// SPDX-License-Identifier: GPL-3.0-or-later

// P(event) = sum over n of Poisson(n; qt) P(event | n steps).  With D(n) the
// probability that was discarded up to level n, the terms that are left out
// come to at most
//
//   P(N > depth) + sum over n <= depth of Poisson(n; qt) D(n).

#include "pathgraph/pathgraph.h"

#include <string.h>

#include "base/poisson.h"
#include "pathgraph/forecast.h"

// The depth error gets an eighth of the tolerance, and discarding most of the
// rest.  The shorter times, and the left tails, are cut much further out.
static const double depth_bits = 3;
static const double path_share = 0.85;
static const double spare_bits = 16;
static const double largest_reward = 1e290;

// The levels that count for one time are those from poisson.index to last.
typedef struct {
  mrm_poisson poisson;
  int64_t last;
} horizon;

typedef struct {
  mrm_query *query;
  mrm_pathgraph *graph;
  mrm_uniformized chain;
  mrm_path_level level;
  mrm_path_forecast forecast;
  double mean;      // of the number of steps, for the longest time
  double unspent;   // of the error that discarding may cause
  double dropped;   // D(n)
  horizon *horizon; // by time
  int64_t *entry;   // of the result, those that the level counts for
  double *sum;      // likewise
  mrm_dd *value;    // by entry of the result
  int64_t table_capacity;
} solver;

// Every term is positive, so rounding is relative: that of the rates, of the
// probabilities along a path, and of the conditional probability.  An excess
// is allowed twice as much.
static double rounding(double steps, double mean) {
  return MRM_UNIT * (16 * steps + 2 * mean + 16);
}

static mrm_status plan(mrm_context *ctx, solver *s, double longest,
                       double bits) {
  const mrm_query *query = s->query;
  s->mean = mrm_uniformized_mean(&s->chain, longest).hi;
  const int64_t depth = mrm_poisson_reach(s->mean, bits) - 1;
  s->forecast = (mrm_path_forecast){
      .depth = depth,
      .crest = s->graph->discard >= 0
                   ? depth
                   : mrm_poisson_reach(s->mean, bits / 4) - 1,
      .weight = s->graph->discard};
  s->unspent = mrm_greater(
      path_share * query->tol - 2 * rounding(s->mean, s->mean), query->tol / 8);
  MRM_NEW(ctx, s->horizon, query->times);
  const double cut = mrm_greater(exp2(-bits - spare_bits), 0x1p-900);
  for (int64_t i = 0; i < query->times; i++) {
    const mrm_dd mean = mrm_uniformized_mean(&s->chain, query->t[i]);
    horizon *h = &s->horizon[i];
    h->poisson = mrm_poisson_start(ctx, mean, cut);
    h->last = mrm_min(depth, mrm_poisson_reach(mean.hi, bits + spare_bits) - 1);
    s->graph->depth_error[i] =
        exp2(mrm_poisson_log_tail(mean.hi, h->last + 1)) +
        (h->poisson.index > 0 ? cut : 0);
  }
  MRM_NEW(ctx, s->entry, query->times * query->points);
  MRM_NEW(ctx, s->sum, query->times * query->points);
  MRM_ZEROS(ctx, s->value, query->times * query->points);
  s->level = (mrm_path_level){.steps = -1, .nodes = 1, .totals = 1};
  MRM_ZEROS(ctx, s->level.node, 2);
  MRM_ZEROS(ctx, s->level.run, 1);
  MRM_ZEROS(ctx, s->level.total, 1);
  return MRM_OK;
}

// What is discarded at level n is missed only if there are n steps or more.
// Each level may use an equal part of the error that is still unspent.
static mrm_status next_level(mrm_context *ctx, solver *s, double *cost) {
  const int64_t n = s->level.steps + 1;
  const double matters =
      mrm_greater(exp2(mrm_poisson_log_tail(s->mean, n)), 0x1p-1000);
  const double part = s->unspent / (double)(s->forecast.depth - n + 1);
  const mrm_path_rule rule = {s->forecast.weight,
                              mrm_lesser(part / matters, 2)};
  mrm_path_successors successors = {0};
  MRM_TRY(mrm_path_totals(ctx, &s->chain, &s->level, &successors));
  MRM_TRY(mrm_path_expand(ctx, &s->chain, &s->level, rule, &successors));
  MRM_TRY(mrm_path_merge(ctx, &s->chain, &s->level, &successors));
  s->dropped += successors.dropped;
  s->unspent -= successors.dropped * matters;
  s->graph->discard = mrm_greater(s->graph->discard, successors.weight);
  s->graph->nodes += (double)s->level.nodes;
  s->graph->pairs += (double)s->level.pairs;
  *cost += successors.cost;
  return MRM_OK;
}

static mrm_status list_level(mrm_context *ctx, solver *s) {
  const mrm_path_level *level = &s->level;
  mrm_pathgraph *graph = s->graph;
  const int64_t columns = mrm_path_columns + graph->ranks;
  MRM_GROW(ctx, graph->table, s->table_capacity,
           (graph->rows + level->pairs) * columns);
  for (const mrm_path_node *v = level->node; v < level->node + level->nodes;
       v++) {
    for (int64_t i = v[0].first_pair; i < v[1].first_pair; i++) {
      const mrm_path_pair pair = level->pair[i];
      double *row = graph->table + graph->rows++ * columns;
      memset(row, 0, (size_t)columns * sizeof *row);
      row[mrm_path_column_level] = (double)level->steps;
      row[mrm_path_column_total] = level->total[pair.total].value.hi;
      row[mrm_path_column_state] = s->chain.reach.state[pair.state] + 1.0;
      row[mrm_path_column_probability] = pair.probability;
      for (int64_t r = v[0].first_run; r < v[1].first_run; r++) {
        row[mrm_path_columns + level->run[r].rank] = level->run[r].count;
      }
      mrm_work(ctx, 4 * columns);
    }
  }
  return MRM_OK;
}

static bool counts(const horizon *h, int64_t n) {
  return h->poisson.index == n && n <= h->last;
}

static double weight_of(const horizon *h) {
  return ldexp(h->poisson.weight.hi, h->poisson.exponent);
}

// Adds the level's terms to the values, and their rounding to query->error.
static mrm_status add_level(mrm_context *ctx, solver *s, double *cost) {
  const mrm_query *query = s->query;
  const int64_t n = s->level.steps;
  int64_t count = 0;
  for (int64_t i = 0; i < query->times; i++) {
    for (int64_t j = 0; j < query->points && counts(&s->horizon[i], n); j++) {
      s->entry[count++] = i + j * query->times;
    }
  }
  if (count == 0) {
    return MRM_OK;
  }
  MRM_TRY(mrm_path_sum(ctx, &s->chain, &s->level, query, s->entry, count,
                       s->sum, cost));
  for (int64_t k = 0; k < count; k++) {
    const horizon *h = &s->horizon[s->entry[k] % query->times];
    const double term = weight_of(h) * s->sum[k];
    const bool exact =
        !query->excess && h->poisson.mean.hi == 0 && s->level.pairs == 1;
    mrm_path_add(&s->value[s->entry[k]], term);
    query->error[s->entry[k]] +=
        exact ? 0
              : (query->excess ? 2 : 1) * term *
                    rounding((double)n, h->poisson.mean.hi);
    mrm_work(ctx, 16);
  }
  return MRM_OK;
}

static void pass_level(mrm_context *ctx, solver *s, int64_t n) {
  for (int64_t i = 0; i < s->query->times; i++) {
    horizon *h = &s->horizon[i];
    if (counts(h, n)) {
      s->graph->path_error[i] += weight_of(h) * s->dropped;
      mrm_poisson_next(&h->poisson);
    }
  }
  mrm_work(ctx, 32 * s->query->times);
}

static mrm_status descend(mrm_context *ctx, solver *s) {
  for (int64_t n = 0; n <= s->forecast.depth; n++) {
    double cost = 0;
    if (s->level.nodes > 0) {
      MRM_TRY(next_level(ctx, s, &cost));
    }
    if (s->level.nodes > 0) {
      s->query->steps = n;
      if (n < s->graph->levels) {
        MRM_TRY(list_level(ctx, s));
      }
      MRM_TRY(add_level(ctx, s, &cost));
      const mrm_status status = mrm_path_foresee(ctx, &s->chain, &s->level,
                                                 cost, &s->forecast, s->query);
      s->query->costly = status != MRM_OK;
      MRM_TRY(status);
    }
    pass_level(ctx, s, n);
  }
  s->query->cost = s->forecast.spent;
  return MRM_OK;
}

// The margins cover the rounding of the discarded sums, and underflow.
static void enclose(const solver *s) {
  const mrm_query *query = s->query;
  for (int64_t e = 0; e < query->times * query->points; e++) {
    const int64_t i = e % query->times;
    const double missed =
        (s->graph->depth_error[i] + s->graph->path_error[i]) * (1 + 1e-6) +
        (query->t[i] > 0 ? 0x1p-960 : 0);
    const double slack = query->error[e];
    query->value[e] = s->value[e].hi + (s->value[e].lo - slack);
    if (query->excess) {
      query->error[e] = 2 * slack;
      query->missed[i] = missed;
    } else {
      query->value[e] = mrm_lesser(query->value[e], 1);
      query->error[e] = mrm_lesser(2 * slack + missed, 1 - query->value[e]);
    }
  }
}

static bool overflows(const solver *s, double longest) {
  const mrm_uniformized *chain = &s->chain;
  double most = mrm_greater(-chain->rate[0], chain->rate[chain->ranks - 1]);
  most *= longest;
  for (int64_t a = 0; a < chain->amounts; a++) {
    most =
        mrm_greater(most, fabs(chain->amount[a]) * (double)s->forecast.depth);
  }
  return most > largest_reward;
}

// A failure that no forecast has explained is one of memory or of steps.
static mrm_status give_up(mrm_query *query, mrm_status status) {
  if (status == MRM_LIMIT && !query->costly) {
    query->costly = true;
    query->cost = INFINITY;
  }
  return status;
}

mrm_status mrm_pathgraph_solve(mrm_context *ctx, const mrm_markov *model,
                               mrm_query *query, mrm_pathgraph *graph) {
  solver s = {.query = query, .graph = graph};
  double longest = 0;
  for (int64_t i = 0; i < query->times; i++) {
    longest = mrm_greater(longest, query->t[i]);
  }
  const double bits = depth_bits - log2(query->tol);
  MRM_TRY(give_up(query, mrm_uniformized_build(
                             ctx, model, longest > 0 ? longest : 0x1p-1000,
                             bits, &s.chain)));
  query->states = s.chain.reach.count;
  query->rate = longest > 0 ? mrm_step_rate(s.chain.reach.step) : 0;
  graph->ranks = s.chain.ranks;
  graph->rate = s.chain.rate;
  MRM_TRY(give_up(query, plan(ctx, &s, longest, bits)));
  if (overflows(&s, longest)) {
    return give_up(query,
                   MRM_FAIL(ctx, MRM_LIMIT,
                            "the reward can exceed %g; use a larger unit",
                            largest_reward));
  }
  MRM_TRY(give_up(query, descend(ctx, &s)));
  enclose(&s);
  return MRM_OK;
}
