// SPDX-License-Identifier: GPL-3.0-or-later

// One level of the path graph of Qureshi and Sanders (1994).
//
// After n steps a path has had n + 1 sojourns.  A node stands for the paths
// with one count vector: so many sojourns at each reward rate.  Its pairs split
// them by the total of their impulses and by their last state.

#ifndef MRM_PATHGRAPH_LEVEL_H
#define MRM_PATHGRAPH_LEVEL_H

#include "distribution/query.h"
#include "pathgraph/spline.h"

typedef struct {
  int32_t total, state;
  double probability;
} mrm_path_pair;

// A node's runs and pairs end where those of the next begin.
typedef struct {
  uint64_t hash; // the sum of mrm_path_hash over its sojourns
  int64_t first_run, first_pair;
} mrm_path_node;

typedef struct {
  int64_t steps; // -1 for the root, one empty node that leads to the start
  int64_t nodes, pairs, totals;
  int64_t widest;      // the most pairs of a node
  mrm_path_node *node; // nodes + 1
  mrm_sojourns *run;   // count vectors without their zeros, ranks ascending
  mrm_path_pair *pair;
  mrm_impulse_total *total;
} mrm_path_level;

// The pairs that one node sends to states of one rank.  All go to one child,
// and no other node sends that child a pair with one of those states.  So
// their probabilities are final before the children are known.
typedef struct {
  int32_t parent, rank;
  int32_t first, count; // among the loose pairs
} mrm_path_bundle;

// What lies between two levels.
typedef struct {
  int64_t totals;
  mrm_impulse_total *total;
  int32_t *next_total; // by old total and amount
  int64_t pairs, bundles;
  mrm_path_pair *pair;
  mrm_path_bundle *bundle;
  double dropped; // the probability of the pairs that were discarded
  double weight;  // which none of them exceeds
  double cost;
} mrm_path_successors;

// Pairs are discarded up to `weight`.  If that is negative, the least likely
// are discarded, up to a probability of `allowance` in all.
typedef struct {
  double weight, allowance;
} mrm_path_rule;

static inline uint64_t mrm_path_hash(int32_t rank) {
  uint64_t x = ((uint64_t)rank + 1) * 0x9e3779b97f4a7c15U;
  x = (x ^ (x >> 32)) * 0xd6e8feb86659fd93U;
  x = (x ^ (x >> 32)) * 0xd6e8feb86659fd93U;
  return x ^ (x >> 32);
}

// A compensated sum, whose value is hi + lo.
static inline void mrm_path_add(mrm_dd *sum, double term) {
  const mrm_dd exact = dd_sum(sum->hi, term);
  *sum = (mrm_dd){exact.hi, sum->lo + exact.lo};
}

// Room for this many items, such that two threads' rows share no cache line.
static inline int64_t mrm_path_padded(int64_t count) {
  return (count + 31) / 16 * 16;
}

// The first of `count` items that falls to a task.
static inline int64_t mrm_path_share(int64_t count, int64_t tasks,
                                     int64_t task) {
  return count * task / tasks;
}

static inline int64_t mrm_path_workers(const mrm_context *ctx, int64_t tasks) {
  return mrm_max(1, mrm_min(ctx->threads, tasks));
}

// Runs the tasks in parallel and in any order, and polls between them.  The
// worker is below mrm_path_workers.
typedef void mrm_path_task(const void *data, int64_t task, int64_t worker);
void mrm_path_run(mrm_context *ctx, mrm_path_task *run, const void *data,
                  int64_t tasks);

// The three stages of a step: the totals, the pairs, and the nodes.  The last
// replaces the level by the next, and frees the successors.
mrm_status mrm_path_totals(mrm_context *ctx, const mrm_uniformized *chain,
                           const mrm_path_level *level,
                           mrm_path_successors *successors);
mrm_status mrm_path_expand(mrm_context *ctx, const mrm_uniformized *chain,
                           const mrm_path_level *level, mrm_path_rule rule,
                           mrm_path_successors *successors);
mrm_status mrm_path_merge(mrm_context *ctx, const mrm_uniformized *chain,
                          mrm_path_level *level,
                          mrm_path_successors *successors);

// For each of `count` entries of the query's result, sum is the probability of
// its event, or its excess, given the number of steps, over the paths of the
// level.
mrm_status mrm_path_sum(mrm_context *ctx, const mrm_uniformized *chain,
                        const mrm_path_level *level, const mrm_query *query,
                        const int64_t *entry, int64_t count, double *sum,
                        double *cost);

#endif
