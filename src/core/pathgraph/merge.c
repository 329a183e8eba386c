// SPDX-License-Identifier: GPL-3.0-or-later

// The nodes of the next level: bundles with equal count vectors are joined.
//
// The bundles are dealt to parts by their hash, and each part is searched on
// its own.  A node takes the place of its first bundle, its leader, so the
// order depends on neither the hash nor the threads.

#include <string.h>

#include "pathgraph/level.h"

static const int64_t bundles_in_task = 8192;
static const int64_t most_parts = 256;

typedef struct {
  uint32_t hash;
  int32_t bundle;
} ticket;

// What a task's leaders hold; then, where that goes.
typedef struct {
  int64_t nodes, runs, pairs, widest;
} extent;

typedef struct {
  const mrm_path_level *old;
  const mrm_path_successors *successors;
  mrm_path_level *level;
  int64_t tasks, parts;
  int64_t *dealt; // tasks by parts: a count, and then a place among the tickets
  ticket *ticket;
  int32_t *link; // by bundle: the next of its node, or 0
  bool *follows; // by bundle: it is no leader
  extent *extent;
  int64_t slots, longest; // in each worker's table, and count vector
  int32_t *slot;
  mrm_sojourns *vector;
} merger;

static uint64_t child_hash(const merger *m, int64_t b) {
  const mrm_path_bundle *bundle = &m->successors->bundle[b];
  return m->old->node[bundle->parent].hash + mrm_path_hash(bundle->rank);
}

static int64_t part_of(const merger *m, uint64_t hash) {
  return (int64_t)((hash >> 32) * (uint64_t)m->parts >> 32);
}

// Writes the count vector of a bundle's child, and returns its length.
static int64_t child_vector(const merger *m, int64_t b, mrm_sojourns *child) {
  const mrm_path_bundle *bundle = &m->successors->bundle[b];
  const mrm_path_node *parent = &m->old->node[bundle->parent];
  const mrm_sojourns *run = m->old->run + parent[0].first_run;
  const mrm_sojourns *end = m->old->run + parent[1].first_run;
  int64_t length = 0;
  while (run < end && run->rank < bundle->rank) {
    child[length++] = *run++;
  }
  const bool known = run < end && run->rank == bundle->rank;
  child[length++] = (mrm_sojourns){bundle->rank, known ? run++->count + 1 : 1};
  while (run < end) {
    child[length++] = *run++;
  }
  return length;
}

static int64_t first_bundle(const merger *m, int64_t task) {
  return mrm_path_share(m->successors->bundles, m->tasks, task);
}

// Counts the tickets, or deals them once they are allocated.
static void deal(const void *data, int64_t task, int64_t worker) {
  (void)worker;
  const merger *m = data;
  int64_t *dealt = m->dealt + task * m->parts;
  const int64_t end = first_bundle(m, task + 1);
  for (int64_t b = first_bundle(m, task); b < end; b++) {
    const uint64_t hash = child_hash(m, b);
    const int64_t at = dealt[part_of(m, hash)]++;
    if (m->ticket != NULL) {
      m->ticket[at] = (ticket){(uint32_t)hash, (int32_t)b};
      m->link[b] = 0;
      m->follows[b] = false;
    }
  }
}

static bool same_child(const merger *m, ticket a, ticket b,
                       mrm_sojourns *vector) {
  if (a.hash != b.hash) {
    return false;
  }
  const int64_t length = child_vector(m, a.bundle, vector);
  return child_vector(m, b.bundle, vector + length) == length &&
         memcmp(vector, vector + length, (size_t)length * sizeof *vector) == 0;
}

static int64_t slots_for(int64_t tickets) { return 2 * tickets + 1; }

static void join(const void *data, int64_t part, int64_t worker) {
  const merger *m = data;
  const int64_t *part_end = m->dealt + (m->tasks - 1) * m->parts;
  const int64_t begin = part > 0 ? part_end[part - 1] : 0;
  const int64_t slots = slots_for(part_end[part] - begin);
  int32_t *slot = m->slot + worker * m->slots;
  mrm_sojourns *vector = m->vector + worker * 2 * m->longest;
  memset(slot, 0xff, (size_t)slots * sizeof *slot);
  for (int64_t i = begin; i < part_end[part]; i++) {
    const ticket now = m->ticket[i];
    int64_t at = (int64_t)(now.hash * (uint64_t)slots >> 32);
    while (slot[at] >= 0 && !same_child(m, m->ticket[slot[at]], now, vector)) {
      at = at + 1 < slots ? at + 1 : 0;
    }
    if (slot[at] < 0) {
      slot[at] = (int32_t)i;
    } else {
      const int32_t leader = m->ticket[slot[at]].bundle;
      m->link[now.bundle] = m->link[leader];
      m->link[leader] = now.bundle;
      m->follows[now.bundle] = true;
    }
  }
}

// Measures a task's nodes, or stores them once they are allocated.
static void gather(const void *data, int64_t task, int64_t worker) {
  const merger *m = data;
  const mrm_path_level *level = m->level;
  const bool store = level->node != NULL;
  mrm_sojourns *spare = m->vector + worker * 2 * m->longest;
  extent at = m->extent[task];
  const int64_t end = first_bundle(m, task + 1);
  for (int64_t leader = first_bundle(m, task); leader < end; leader++) {
    if (m->follows[leader]) {
      continue;
    }
    const mrm_path_node node = {child_hash(m, leader), at.runs, at.pairs};
    at.runs += child_vector(m, leader, store ? level->run + at.runs : spare);
    int64_t b = leader;
    do {
      const mrm_path_bundle bundle = m->successors->bundle[b];
      for (int32_t i = 0; store && i < bundle.count; i++) {
        level->pair[at.pairs + i] = m->successors->pair[bundle.first + i];
      }
      at.pairs += bundle.count;
      b = m->link[b];
    } while (b != 0);
    if (store) {
      level->node[at.nodes] = node;
    }
    at.nodes++;
    at.widest = mrm_max(at.widest, at.pairs - node.first_pair);
  }
  m->extent[task] = at;
}

static mrm_status find_leaders(mrm_context *ctx, merger *m) {
  MRM_ZEROS(ctx, m->dealt, m->tasks * m->parts);
  mrm_path_run(ctx, deal, m, m->tasks);
  for (int64_t part = 0, at = 0; part < m->parts; part++) {
    const int64_t begin = at;
    for (int64_t task = 0; task < m->tasks; task++) {
      const int64_t count = m->dealt[task * m->parts + part];
      m->dealt[task * m->parts + part] = at;
      at += count;
    }
    m->slots = mrm_max(m->slots, mrm_path_padded(slots_for(at - begin)));
  }
  MRM_NEW(ctx, m->link, m->successors->bundles);
  MRM_NEW(ctx, m->follows, m->successors->bundles);
  MRM_NEW(ctx, m->ticket, m->successors->bundles);
  MRM_NEW(ctx, m->slot, mrm_path_workers(ctx, m->parts) * m->slots);
  mrm_path_run(ctx, deal, m, m->tasks);
  mrm_path_run(ctx, join, m, m->parts);
  mrm_free(ctx, m->slot);
  mrm_free(ctx, m->ticket);
  mrm_free(ctx, m->dealt);
  return MRM_OK;
}

static mrm_status build_nodes(mrm_context *ctx, merger *m) {
  mrm_path_level *level = m->level;
  MRM_ZEROS(ctx, m->extent, m->tasks);
  mrm_path_run(ctx, gather, m, m->tasks);
  extent all = {0};
  for (int64_t task = 0; task < m->tasks; task++) {
    const extent own = m->extent[task];
    m->extent[task] = all;
    all = (extent){all.nodes + own.nodes, all.runs + own.runs,
                   all.pairs + own.pairs, mrm_max(all.widest, own.widest)};
  }
  level->nodes = all.nodes;
  level->widest = all.widest;
  MRM_NEW(ctx, level->node, all.nodes + 1);
  MRM_NEW(ctx, level->run, all.runs);
  MRM_NEW(ctx, level->pair, all.pairs);
  level->node[all.nodes] = (mrm_path_node){0, all.runs, all.pairs};
  mrm_path_run(ctx, gather, m, m->tasks);
  mrm_free(ctx, m->extent);
  return MRM_OK;
}

mrm_status mrm_path_merge(mrm_context *ctx, const mrm_uniformized *chain,
                          mrm_path_level *level,
                          mrm_path_successors *successors) {
  mrm_free(ctx, level->pair);
  mrm_free(ctx, level->total);
  mrm_free(ctx, successors->next_total);
  mrm_path_level next = {.steps = level->steps + 1,
                         .pairs = successors->pairs,
                         .totals = successors->totals,
                         .total = successors->total};
  merger m = {.old = level,
              .successors = successors,
              .level = &next,
              .tasks = 1 + successors->bundles / bundles_in_task,
              .longest =
                  mrm_path_padded(mrm_min(chain->ranks, next.steps + 1))};
  m.parts = mrm_min(m.tasks, most_parts);
  MRM_NEW(ctx, m.vector, mrm_path_workers(ctx, m.tasks) * 2 * m.longest);
  MRM_TRY(find_leaders(ctx, &m));
  MRM_TRY(build_nodes(ctx, &m));
  mrm_free(ctx, m.follows);
  mrm_free(ctx, m.link);
  mrm_free(ctx, m.vector);
  mrm_free(ctx, successors->bundle);
  mrm_free(ctx, successors->pair);
  mrm_free(ctx, level->run);
  mrm_free(ctx, level->node);
  successors->cost += 120 * (double)successors->bundles;
  *level = next;
  return MRM_OK;
}
