// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/lump.h"

#include <math.h>

#include "statespace/lump_edges.h"
#include "statespace/partition.h"

typedef struct {
  const mrm_impulses *impulses;
  mrm_lump_edges edges;
  mrm_partition partition;
  // The impulse rows into the splitter, in one list for each kind.
  int32_t *first_of_kind, *next_of_kind;
  int32_t *kinds, kind_count; // those with a list
  int32_t *splitter;          // its states, which move while they are weighed
  int64_t visits;
} refinement;

static void visit(mrm_context *ctx, refinement *r, int64_t count) {
  r->visits += count;
  mrm_work(ctx, 8 * count);
}

static void split_by_key(mrm_context *ctx, mrm_partition *p, const double *key,
                         int32_t n) {
  for (int32_t s = 0; s < n; s++) {
    mrm_partition_add(p, s, key[s], 0);
    mrm_work(ctx, 4);
  }
  mrm_partition_split(ctx, p);
}

// A state outside block b weighs its rate into b, and a state inside its rate
// out of b.  That is the generator's row sum over b, up to its sign, but free
// of subtraction; and jumps within b play no part.
static void weigh_unpaid(mrm_context *ctx, refinement *r, int32_t b,
                         int32_t s) {
  const mrm_lump_edges *edges = &r->edges;
  mrm_partition *p = &r->partition;
  for (int64_t e = edges->in_start[s]; e < edges->in_start[s + 1]; e++) {
    const mrm_unpaid in = edges->in[e];
    if (p->member[in.state].block != b) {
      mrm_partition_add(p, in.state, in.rate, in.doubt * in.rate);
    }
  }
  visit(ctx, r, 1 + edges->in_start[s + 1] - edges->in_start[s]);
  if (p->block[b].size == 1) {
    return;
  }
  for (int64_t e = edges->out_start[s]; e < edges->out_start[s + 1]; e++) {
    const mrm_unpaid out = edges->out[e];
    if (p->member[out.state].block != b) {
      mrm_partition_add(p, s, out.rate, out.doubt * out.rate);
    }
  }
  visit(ctx, r, edges->out_start[s + 1] - edges->out_start[s]);
}

static void collect_impulses(mrm_context *ctx, refinement *r, int32_t s) {
  const mrm_lump_edges *edges = &r->edges;
  for (int32_t k = edges->first_impulse[s]; k >= 0;
       k = edges->next_impulse[k]) {
    const int32_t kind = edges->kind[k];
    if (r->first_of_kind[kind] < 0) {
      r->kinds[r->kind_count++] = kind;
    }
    r->next_of_kind[k] = r->first_of_kind[kind];
    r->first_of_kind[kind] = k;
    visit(ctx, r, 1);
  }
}

static void split_by_block(mrm_context *ctx, refinement *r, int32_t b) {
  mrm_partition *p = &r->partition;
  const mrm_partition_block block = p->block[b];
  for (int32_t k = 0; k < block.size; k++) {
    r->splitter[k] = p->order[block.first + k];
  }
  for (int32_t k = 0; k < block.size; k++) {
    weigh_unpaid(ctx, r, b, r->splitter[k]);
    collect_impulses(ctx, r, r->splitter[k]);
  }
  mrm_partition_split(ctx, p);
  while (r->kind_count > 0) {
    int32_t *first = &r->first_of_kind[r->kinds[--r->kind_count]];
    for (; *first >= 0; *first = r->next_of_kind[*first]) {
      mrm_partition_add(p, (int32_t)r->impulses->from[*first] - 1,
                        r->impulses->rate[*first], 0);
      mrm_work(ctx, 8);
    }
    mrm_partition_split(ctx, p);
  }
}

static mrm_status open_refinement(mrm_context *ctx, const mrm_markov *model,
                                  const mrm_lump_rules *rules, refinement *r) {
  *r = (refinement){.impulses = &model->impulses};
  MRM_TRY(mrm_list_lump_edges(ctx, model, rules->amount_tol, &r->edges));
  MRM_NEW(ctx, r->first_of_kind, r->edges.kind_count);
  MRM_NEW(ctx, r->kinds, r->edges.kind_count);
  MRM_NEW(ctx, r->next_of_kind, r->impulses->count);
  MRM_NEW(ctx, r->splitter, model->n);
  for (int32_t kind = 0; kind < r->edges.kind_count; kind++) {
    r->first_of_kind[kind] = -1;
  }
  return mrm_partition_open(ctx, (int32_t)model->n, rules->tol, &r->partition);
}

// Everything but edges.kind, which is part of the result.
static void close_refinement(mrm_context *ctx, refinement *r) {
  mrm_partition_close(ctx, &r->partition);
  mrm_free(ctx, r->edges.in_start);
  mrm_free(ctx, r->edges.out_start);
  mrm_free(ctx, r->edges.in);
  mrm_free(ctx, r->edges.out);
  mrm_free(ctx, r->edges.first_impulse);
  mrm_free(ctx, r->edges.next_impulse);
  mrm_free(ctx, r->first_of_kind);
  mrm_free(ctx, r->next_of_kind);
  mrm_free(ctx, r->kinds);
  mrm_free(ctx, r->splitter);
}

static mrm_status number_blocks(mrm_context *ctx, const mrm_partition *p,
                                int32_t n, int32_t **block) {
  int32_t *number = NULL;
  MRM_ZEROS(ctx, number, p->count);
  MRM_NEW(ctx, *block, n);
  for (int32_t s = 0, seen = 0; s < n; s++) {
    int32_t *own = &number[p->member[s].block];
    if (*own == 0) {
      *own = ++seen;
    }
    (*block)[s] = *own - 1;
    mrm_work(ctx, 4);
  }
  mrm_free(ctx, number);
  return MRM_OK;
}

mrm_status mrm_lump(mrm_context *ctx, const mrm_markov *model,
                    const mrm_lump_rules *rules, mrm_lumping *result) {
  const int32_t n = (int32_t)model->n;
  refinement r;
  MRM_TRY(open_refinement(ctx, model, rules, &r));
  mrm_partition *p = &r.partition;
  split_by_key(ctx, p, model->reward, n);
  for (int64_t k = 0; k < rules->key_count; k++) {
    split_by_key(ctx, p, rules->keys + k * n, n);
  }

  // The work is not known ahead, so progress assumes one more sweep.
  const double sweep =
      (double)(n + 2 * r.edges.in_start[n] + model->impulses.count);
  while (p->count < n) {
    const int32_t b = mrm_partition_next(ctx, p);
    if (b < 0) {
      break;
    }
    split_by_block(ctx, &r, b);
    ctx->fraction = (double)r.visits / ((double)r.visits + sweep);
  }
  *result = (mrm_lumping){.kind = r.edges.kind, .visits = r.visits};
  MRM_TRY(number_blocks(ctx, p, n, &result->block));
  close_refinement(ctx, &r);
  return MRM_OK;
}
