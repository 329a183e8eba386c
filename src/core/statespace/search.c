// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/search.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "statespace/growth.h"

enum {
  batch_markings = 1 << 15,
  batch_tokens = 1 << 21,
  ahead = 16, // firings between the prefetch of a slot and its use
  // A net is tried for endless growth each time that its markings double, once
  // they, or the new records of one place, are this many.
  suspect_markings = 1 << 21,
  suspect_records = 1 << 11
};

typedef struct {
  const mrm_net *net;
  mrm_space *space;
  mrm_net_batch batch;
  int64_t most;
  bool instantaneous;
  int32_t *parent;      // by marking: the one from which it was first reached
  int32_t *record;      // by place: the most tokens seen
  int64_t *records;     // by place: how often that rose
  uint64_t *key, *hash; // by firing of the batch, in order
  int64_t parent_room, key_room, hash_room, vanishing_room, activity_room;
} search;

// Makes every field wide enough for the markings that the batch leads to.
static mrm_status fit(mrm_context *ctx, search *s) {
  const mrm_net *net = s->net;
  const mrm_net_batch *b = &s->batch;
  mrm_markings *set = &s->space->markings;
  bool narrow = false;
  for (int64_t k = 0; k < b->firings; k++) {
    const mrm_firing *f = b->firing + k;
    const int32_t *before = b->tokens + (int64_t)f->source * net->places;
    for (int64_t c = f->begin; c < f->end; c++) {
      const int32_t p = b->change[c].place;
      const int64_t after = (int64_t)before[p] + b->change[c].tokens;
      if (after >= 0 && after <= s->record[p]) {
        continue;
      }
      if (after < 0 || after > MRM_MAX_TOKENS) {
        return MRM_FAIL(ctx, after < 0 ? MRM_MODEL : MRM_LIMIT,
                        "activity \"%s\" leaves %" PRId64 " tokens in the "
                        "place \"%s\" from the marking (%s); a place holds 0 "
                        "to 2^31 - 1",
                        net->activity_name[f->activity], after,
                        net->place_name[p], mrm_net_describe(net, before).text);
      }
      s->record[p] = (int32_t)after;
      s->records[p]++;
      narrow = narrow || after > set->field[p].mask;
    }
    mrm_work(ctx, 16 + f->end - f->begin);
  }
  return narrow ? mrm_markings_widen(ctx, set, s->record) : MRM_OK;
}

static mrm_status make_room(mrm_context *ctx, search *s) {
  mrm_space *space = s->space;
  mrm_table *table = &space->markings.table;
  const mrm_graph *graph = &space->moves.graph;
  const int64_t firings = s->batch.firings;
  const int64_t states = graph->n + s->batch.count;
  const int64_t moves = graph->start[graph->n] + firings;
  MRM_TRY(mrm_table_reserve(ctx, table, firings));
  MRM_TRY(mrm_moves_reserve(ctx, &space->moves, states, moves, s->net->pays));
  MRM_GROW(ctx, s->parent, s->parent_room, table->count + firings);
  MRM_GROW(ctx, s->key, s->key_room, firings * table->words);
  MRM_GROW(ctx, s->hash, s->hash_room, firings);
  MRM_GROW(ctx, space->vanishing, s->vanishing_room, states);
  if (s->instantaneous) {
    MRM_GROW(ctx, space->activity, s->activity_room, moves + 1);
  }
  return MRM_OK;
}

static void pack_targets(search *s) {
  const mrm_net_batch *b = &s->batch;
  const mrm_markings *set = &s->space->markings;
  const int64_t words = set->table.words;
  const uint64_t *sources = set->table.key + s->space->moves.graph.n * words;
  for (int64_t k = 0; k < b->firings; k++) {
    const mrm_firing *f = b->firing + b->order[k];
    uint64_t *key = s->key + k * words;
    for (int64_t w = 0; w < words; w++) {
      key[w] = sources[f->source * words + w];
    }
    for (int64_t c = f->begin; c < f->end; c++) {
      mrm_markings_add(set->field[b->change[c].place], b->change[c].tokens,
                       key);
    }
    s->hash[k] = mrm_table_hash(key, words);
  }
}

// Appends the batch's moves, or stops at the marking that is one too many.
static void link_targets(mrm_context *ctx, search *s) {
  const mrm_net_batch *b = &s->batch;
  mrm_space *space = s->space;
  mrm_table *table = &space->markings.table;
  mrm_graph *graph = &space->moves.graph;
  const int64_t base = graph->start[graph->n];
  for (int64_t k = 0; k < b->firings && table->count <= s->most; k++) {
    if (k + ahead < b->firings) {
      mrm_table_prefetch(table, s->hash[k + ahead]);
    }
    const mrm_firing *f = b->firing + b->order[k];
    s->parent[table->count] = (int32_t)(graph->n + f->source);
    graph->target[base + k] =
        (int32_t)mrm_table_number(table, s->key + k * table->words, s->hash[k]);
    graph->weight[base + k] = f->rate;
    if (s->net->pays) {
      space->moves.pay[base + k] = f->pay;
    }
    if (s->instantaneous) {
      space->activity[base + k] = f->activity;
    }
    mrm_work(ctx, 8 * table->words);
  }
  for (int64_t i = 0; i < b->count; i++) {
    const bool vanishing = b->priority[i] > -INFINITY;
    space->vanishing_count += vanishing;
    space->vanishing[graph->n] = vanishing;
    graph->start[++graph->n] = base + b->first[i + 1];
  }
}

static mrm_status expand(mrm_context *ctx, search *s) {
  const mrm_markings *set = &s->space->markings;
  const int64_t done = s->space->moves.graph.n;
  mrm_net_batch *b = &s->batch;
  b->count = mrm_min(b->room, set->table.count - done);
  for (int64_t i = 0; i < b->count; i++) {
    mrm_markings_unpack(set, done + i, b->tokens + i * set->places);
  }
  mrm_work(ctx, b->count * set->places);
  MRM_TRY(mrm_batch_fire(ctx, s->net, false, b));
  MRM_TRY(fit(ctx, s));
  MRM_TRY(make_room(ctx, s));
  pack_targets(s);
  link_targets(ctx, s);
  return MRM_OK;
}

static int32_t fastest_growing(const search *s) {
  int32_t place = 0;
  for (int32_t p = 1; p < s->net->places; p++) {
    place = s->records[p] > s->records[place] ? p : place;
  }
  return place;
}

// Adds to the message of a limit that was met.
static mrm_status blame(mrm_context *ctx, const search *s, int32_t place) {
  if (s->records[place] == 0) {
    return MRM_LIMIT;
  }
  char cause[sizeof ctx->message];
  memcpy(cause, ctx->message, sizeof cause);
  return MRM_FAIL(ctx, MRM_LIMIT,
                  "%s.  The place \"%s\" has grown from %" PRId32 " to %" PRId32
                  " tokens; if nothing bounds it, give it a capacity",
                  cause, s->net->place_name[place], s->net->start[place],
                  s->record[place]);
}

static mrm_status check_growth(mrm_context *ctx, search *s) {
  const mrm_markings *set = &s->space->markings;
  const int32_t fastest = fastest_growing(s);
  const bool full = set->table.count > s->most;
  if (!full && set->table.count < suspect_markings &&
      s->records[fastest] < suspect_records) {
    return MRM_OK;
  }
  int32_t place = -1;
  MRM_TRY(mrm_find_growth(ctx, s->net, set, s->parent, &s->batch, &place));
  if (full) {
    mrm_explain(ctx,
                "the net has more than %" PRId64 " markings (\"maxstates\")",
                s->most);
  } else if (place >= 0) {
    mrm_explain(ctx,
                "the net looks unbounded, as some firings can repeat up to "
                "millions of tokens (give \"maxstates\" to search on)");
  } else {
    return MRM_OK;
  }
  return blame(ctx, s, place >= 0 ? place : fastest);
}

mrm_status mrm_search(mrm_context *ctx, const mrm_net *net, int64_t most,
                      mrm_space *space) {
  search s = {.net = net, .space = space, .most = most > 0 ? most : INT32_MAX};
  for (int32_t a = 0; a < net->activities; a++) {
    s.instantaneous = s.instantaneous || net->priority[a] > -INFINITY;
  }
  // Under a tight limit the batch must not be what exhausts the memory.
  const double share = ctx->memory_limit > 0
                           ? fmin(ctx->memory_limit / 256, batch_tokens)
                           : batch_tokens;
  const int64_t room =
      mrm_max(64, mrm_min(batch_markings, (int64_t)share / net->places));
  *space = (mrm_space){0};
  MRM_TRY(mrm_markings_new(ctx, net->places, net->start, &space->markings));
  MRM_TRY(mrm_moves_reserve(ctx, &space->moves, 0, 0, net->pays));
  MRM_TRY(mrm_batch_new(ctx, net, room, &s.batch));
  MRM_NEW(ctx, s.record, net->places);
  MRM_ZEROS(ctx, s.records, net->places);
  memcpy(s.record, net->start, (size_t)net->places * sizeof *s.record);

  mrm_table *table = &space->markings.table;
  int64_t next_check = most > 0 ? INT64_MAX : suspect_records;
  while (space->moves.graph.n < table->count) {
    const mrm_status status = expand(ctx, &s);
    if (status != MRM_OK) {
      return status == MRM_LIMIT ? blame(ctx, &s, fastest_growing(&s)) : status;
    }
    if (table->count > mrm_min(next_check, s.most)) {
      MRM_TRY(check_growth(ctx, &s));
      next_check = 2 * table->count;
    }
  }
  mrm_table_drop_slots(ctx, table);
  mrm_batch_free(ctx, &s.batch);
  mrm_free(ctx, s.hash);
  mrm_free(ctx, s.key);
  mrm_free(ctx, s.records);
  mrm_free(ctx, s.record);
  mrm_free(ctx, s.parent);
  return MRM_OK;
}
