// SPDX-License-Identifier: GPL-3.0-or-later

// The pairs of the next level.  Each node is expanded twice: first for a census
// of the probabilities, which fixes the weight and the room, and then to store
// what is kept.  So a discarded pair never takes memory.

#include <string.h>

#include "pathgraph/level.h"

// Four bins for each halving below the allowance.  The first is always
// discarded, and the last never.
enum { bins = 192, bin_shift = 50, bin_of_one = 1023 << 2 };

// Discarding from a level this small would cost accuracy and save no time.
static const int64_t few_pairs = 256;
static const int64_t pairs_in_task = 4096;

typedef struct {
  double mass[bins];
  int64_t pairs[bins], bundles[bins]; // a bundle counts with its best pair
  int64_t moves, first_pair, first_bundle;
} census;

typedef struct {
  int32_t total, state;
  mrm_dd probability;
} candidate;

// One worker's.  Between nodes, by_rank is all zero.
typedef struct {
  int32_t *slot; // a hash table of candidates, counted from 1
  candidate *found;
  int32_t *by_rank, *ranks;
} scratch;

typedef struct {
  const mrm_uniformized *chain;
  const mrm_path_level *level;
  mrm_path_successors *successors;
  double weight, scale; // the rule's, and the inverse of its allowance
  int32_t first_kept;   // bin
  int64_t tasks;
  census *census;
  scratch *scratch;
} expansion;

static int32_t bin_of(const expansion *x, double probability) {
  if (x->weight >= 0) {
    return probability > x->weight || x->level->steps < 0 ? bins - 1 : 0;
  }
  const double ratio = probability * x->scale;
  int64_t bits = 0;
  memcpy(&bits, &ratio, sizeof bits);
  const int64_t bin = (bits >> bin_shift) - bin_of_one + bins - 1;
  return (int32_t)mrm_max(0, mrm_min(bin, bins - 1));
}

static double lower_edge(const expansion *x, int64_t bin) {
  const int64_t bits = (bin + bin_of_one - bins + 1) << bin_shift;
  double ratio = 0;
  memcpy(&ratio, &bits, sizeof ratio);
  return ratio / x->scale;
}

// The bits of a table that this many keys fill at most by half.
static int table_bits(int64_t keys) {
  return 65 - __builtin_clzll((uint64_t)keys | 1);
}

static int64_t most_candidates(const expansion *x, int64_t moves) {
  return mrm_min(moves, x->successors->totals * x->chain->reach.count);
}

static int32_t start_candidates(const mrm_uniformized *chain,
                                candidate *found) {
  int32_t count = 0;
  for (int32_t i = 0; i < mrm_reach_within(&chain->reach, 0); i++) {
    found[count++] = (candidate){0, i, dd_of(chain->weight[i])};
  }
  return count;
}

// Sums the moves of a node's pairs by total and target, and returns how many
// sums there are.
static int32_t find_candidates(const expansion *x, int64_t node,
                               const scratch *s, int64_t *moves) {
  const mrm_uniformized *chain = x->chain;
  if (x->level->steps < 0) {
    return start_candidates(chain, s->found);
  }
  const mrm_path_pair *begin = x->level->pair + x->level->node[node].first_pair;
  const mrm_path_pair *end =
      x->level->pair + x->level->node[node + 1].first_pair;
  *moves = 0;
  for (const mrm_path_pair *p = begin; p < end; p++) {
    *moves += chain->start[p->state + 1] - chain->start[p->state];
  }
  const int bits = table_bits(most_candidates(x, *moves));
  const uint64_t mask = ((uint64_t)1 << bits) - 1;
  memset(s->slot, 0, (mask + 1) * sizeof *s->slot);
  int32_t count = 0;
  for (const mrm_path_pair *p = begin; p < end; p++) {
    const int32_t *next = x->successors->next_total + p->total * chain->amounts;
    const mrm_move *last = chain->move + chain->start[p->state + 1];
    for (const mrm_move *m = chain->move + chain->start[p->state]; m < last;
         m++) {
      const int32_t total = next[m->amount];
      const double term = p->probability * m->probability;
      const uint64_t key = (uint64_t)(total * chain->reach.count + m->target);
      uint64_t at = key * 0x9e3779b97f4a7c15U >> (64 - bits);
      while (s->slot[at] != 0 &&
             (s->found[s->slot[at] - 1].state != m->target ||
              s->found[s->slot[at] - 1].total != total)) {
        at = (at + 1) & mask;
      }
      if (s->slot[at] == 0) {
        s->found[count] = (candidate){total, m->target, dd_of(term)};
        s->slot[at] = ++count;
      } else {
        mrm_path_add(&s->found[s->slot[at] - 1].probability, term);
      }
    }
  }
  return count;
}

static double probability_of(const candidate *c) {
  return c->probability.hi + c->probability.lo;
}

static void take_census(const void *data, int64_t task, int64_t worker) {
  const expansion *x = data;
  const scratch *s = &x->scratch[worker];
  census *c = &x->census[task];
  memset(c, 0, sizeof *c);
  const int64_t end = mrm_path_share(x->level->nodes, x->tasks, task + 1);
  for (int64_t v = mrm_path_share(x->level->nodes, x->tasks, task); v < end;
       v++) {
    int64_t moves = 0;
    const int32_t count = find_candidates(x, v, s, &moves);
    c->moves += moves;
    int64_t ranks = 0;
    for (int32_t i = 0; i < count; i++) {
      const double probability = probability_of(&s->found[i]);
      const int32_t bin = bin_of(x, probability);
      const int32_t rank = x->chain->rank[s->found[i].state];
      c->mass[bin] += probability;
      c->pairs[bin]++;
      s->ranks[ranks] = rank;
      ranks += s->by_rank[rank] == 0;
      s->by_rank[rank] = (int32_t)mrm_max(s->by_rank[rank], bin + 1);
    }
    for (int64_t r = 0; r < ranks; r++) {
      c->bundles[s->by_rank[s->ranks[r]] - 1]++;
      s->by_rank[s->ranks[r]] = 0;
    }
  }
}

static void store_kept(const void *data, int64_t task, int64_t worker) {
  const expansion *x = data;
  const scratch *s = &x->scratch[worker];
  int32_t first = (int32_t)x->census[task].first_pair;
  mrm_path_bundle *bundle =
      x->successors->bundle + x->census[task].first_bundle;
  const int64_t end = mrm_path_share(x->level->nodes, x->tasks, task + 1);
  for (int64_t v = mrm_path_share(x->level->nodes, x->tasks, task); v < end;
       v++) {
    int64_t moves = 0;
    const int32_t count = find_candidates(x, v, s, &moves);
    int64_t kept = 0;
    int64_t ranks = 0;
    for (int32_t i = 0; i < count; i++) {
      if (bin_of(x, probability_of(&s->found[i])) >= x->first_kept) {
        const int32_t rank = x->chain->rank[s->found[i].state];
        s->ranks[ranks] = rank;
        ranks += s->by_rank[rank]++ == 0;
        s->found[kept++] = s->found[i];
      }
    }
    for (int64_t r = 0; r < ranks; r++) {
      const int32_t size = s->by_rank[s->ranks[r]];
      *bundle++ = (mrm_path_bundle){(int32_t)v, s->ranks[r], first, size};
      s->by_rank[s->ranks[r]] = first;
      first += size;
    }
    for (const candidate *c = s->found; c < s->found + kept; c++) {
      x->successors->pair[s->by_rank[x->chain->rank[c->state]]++] =
          (mrm_path_pair){c->total, c->state, probability_of(c)};
    }
    for (int64_t r = 0; r < ranks; r++) {
      s->by_rank[s->ranks[r]] = 0;
    }
  }
}

// Chooses the bins to discard, and gives each task its place.
static void read_census(expansion *x, mrm_path_rule rule) {
  mrm_path_successors *successors = x->successors;
  double mass[bins] = {0};
  int64_t pairs = 0;
  for (const census *c = x->census; c < x->census + x->tasks; c++) {
    for (int b = 0; b < bins; b++) {
      mass[b] += c->mass[b];
      pairs += c->pairs[b];
    }
    successors->cost += 20 * (double)c->moves;
  }
  const bool choose = rule.weight < 0 && pairs > few_pairs;
  successors->dropped = mass[0];
  for (x->first_kept = 1;
       choose && x->first_kept < bins - 1 &&
       successors->dropped + mass[x->first_kept] <= rule.allowance;
       x->first_kept++) {
    successors->dropped += mass[x->first_kept];
  }
  successors->weight = rule.weight >= 0          ? rule.weight
                       : successors->dropped > 0 ? lower_edge(x, x->first_kept)
                                                 : 0;
  for (census *c = x->census; c < x->census + x->tasks; c++) {
    c->first_pair = successors->pairs;
    c->first_bundle = successors->bundles;
    for (int b = x->first_kept; b < bins; b++) {
      successors->pairs += c->pairs[b];
      successors->bundles += c->bundles[b];
    }
  }
}

static mrm_status check_count(mrm_context *ctx, int64_t pairs) {
  return pairs < 1 << 30
             ? MRM_OK
             : MRM_FAIL(ctx, MRM_LIMIT,
                        "a level of the path graph has over 2^30 pairs");
}

mrm_status mrm_path_expand(mrm_context *ctx, const mrm_uniformized *chain,
                           const mrm_path_level *level, mrm_path_rule rule,
                           mrm_path_successors *successors) {
  expansion x = {.chain = chain,
                 .level = level,
                 .successors = successors,
                 .weight = rule.weight,
                 .scale = 1 / mrm_greater(rule.allowance, 0x1p-960),
                 .tasks =
                     mrm_min(level->nodes, 1 + level->pairs / pairs_in_task)};
  const int64_t workers = mrm_path_workers(ctx, x.tasks);
  const int64_t most = level->steps < 0
                           ? chain->reach.count
                           : most_candidates(&x, level->widest * chain->degree);
  MRM_TRY(check_count(ctx, most));
  MRM_NEW(ctx, x.census, x.tasks);
  MRM_NEW(ctx, x.scratch, workers);
  for (scratch *s = x.scratch; s < x.scratch + workers; s++) {
    MRM_NEW(ctx, s->slot, mrm_path_padded((int64_t)1 << table_bits(most)));
    MRM_NEW(ctx, s->found, mrm_path_padded(most));
    MRM_ZEROS(ctx, s->by_rank, mrm_path_padded(chain->ranks));
    MRM_NEW(ctx, s->ranks, mrm_path_padded(chain->ranks + 1));
  }
  mrm_path_run(ctx, take_census, &x, x.tasks);
  read_census(&x, rule);
  MRM_TRY(check_count(ctx, successors->pairs));
  MRM_NEW(ctx, successors->pair, successors->pairs);
  MRM_NEW(ctx, successors->bundle, successors->bundles);
  mrm_path_run(ctx, store_kept, &x, x.tasks);
  for (const scratch *s = x.scratch; s < x.scratch + workers; s++) {
    mrm_free(ctx, s->ranks);
    mrm_free(ctx, s->by_rank);
    mrm_free(ctx, s->found);
    mrm_free(ctx, s->slot);
  }
  mrm_free(ctx, x.scratch);
  mrm_free(ctx, x.census);
  return MRM_OK;
}
