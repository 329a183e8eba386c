// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/partition.h"

#include <math.h>

static void push(mrm_partition *p, int32_t b) {
  if (!p->block[b].waiting) {
    p->block[b].waiting = true;
    p->stack[p->stack_count++] = b;
  }
}

mrm_status mrm_partition_open(mrm_context *ctx, int32_t n, double tol,
                              mrm_partition *p) {
  *p = (mrm_partition){.count = 1, .tol = tol};
  MRM_NEW(ctx, p->order, n);
  MRM_NEW(ctx, p->member, n);
  MRM_NEW(ctx, p->block, n);
  MRM_NEW(ctx, p->touched, n);
  MRM_NEW(ctx, p->stack, n);
  MRM_NEW(ctx, p->weights, n);
  MRM_NEW(ctx, p->spare, n);
  for (int32_t s = 0; s < n; s++) {
    p->order[s] = s;
    p->member[s] = (mrm_member){.place = s};
    mrm_work(ctx, 1);
  }
  p->block[0] = (mrm_partition_block){.size = n};
  push(p, 0);
  return MRM_OK;
}

void mrm_partition_close(mrm_context *ctx, mrm_partition *p) {
  mrm_free(ctx, p->order);
  mrm_free(ctx, p->member);
  mrm_free(ctx, p->block);
  mrm_free(ctx, p->touched);
  mrm_free(ctx, p->stack);
  mrm_free(ctx, p->weights);
  mrm_free(ctx, p->spare);
}

void mrm_partition_add(mrm_partition *p, int32_t state, double value,
                       double doubt) {
  mrm_member *s = &p->member[state];
  mrm_partition_block *b = &p->block[s->block];
  if (value == 0 || b->size == 1) {
    return;
  }
  const int32_t unmarked = b->first + b->marked;
  if (s->place < unmarked) {
    const double sum = s->sum + value;
    const double taken = sum - s->sum;
    s->lost += (s->sum - (sum - taken)) + (value - taken);
    s->sum = sum;
    s->doubt += doubt;
    return;
  }
  if (b->marked++ == 0) {
    p->touched[p->touched_count++] = s->block;
  }
  const int32_t other = p->order[unmarked];
  p->order[s->place] = other;
  p->member[other].place = s->place;
  p->order[unmarked] = state;
  *s = (mrm_member){value, 0, doubt, s->block, unmarked};
}

// Lists the weights of a block's marked states, so that those that agree are
// neighbours.  Returns whether they all do.
static bool list_weights(mrm_context *ctx, mrm_partition *p,
                         const mrm_partition_block *b) {
  mrm_weight range[2] = {{.value = INFINITY}, {.value = -INFINITY}};
  for (int32_t k = 0; k < b->marked; k++) {
    const int32_t state = p->order[b->first + k];
    const mrm_member *s = &p->member[state];
    const double value = s->sum + s->lost;
    p->weights[k] = (mrm_weight){value, (float)(s->doubt / value), state};
    range[0].value = mrm_lesser(range[0].value, value);
    range[1].value = mrm_greater(range[1].value, value);
    mrm_work(ctx, 8);
  }
  if (mrm_end_of_run(range, 0, 2, p->tol) == 2) {
    return true;
  }
  mrm_sort_weights(ctx, p->weights, p->spare, b->marked);
  for (int32_t k = 0; k < b->marked; k++) {
    p->order[b->first + k] = p->weights[k].id;
    p->member[p->weights[k].id].place = b->first + k;
  }
  return false;
}

// The first states of a block become a new one.
static void carve(mrm_partition *p, mrm_partition_block *b, int32_t size) {
  p->block[p->count] = (mrm_partition_block){.first = b->first, .size = size};
  for (int32_t k = 0; k < size; k++) {
    p->member[p->order[b->first + k]].block = p->count;
  }
  p->count++;
  b->first += size;
  b->size -= size;
  b->stable = false;
}

static void split_block(mrm_context *ctx, mrm_partition *p, int32_t old) {
  mrm_partition_block *b = &p->block[old];
  const bool alike = list_weights(ctx, p, b);
  const int32_t first_new = p->count;
  for (int32_t k = 0; k < b->marked;) {
    const int32_t end =
        alike ? b->marked
              : (int32_t)mrm_end_of_run(p->weights, k, b->marked, p->tol);
    if (end - k < b->size) {
      carve(p, b, end - k);
    }
    k = end;
  }
  b->marked = 0;

  int32_t spared = old;
  for (int32_t c = first_new; c < p->count && !b->waiting; c++) {
    spared = p->block[c].size > p->block[spared].size ? c : spared;
  }
  if (spared != old) {
    push(p, old);
  }
  for (int32_t c = first_new; c < p->count; c++) {
    if (c != spared) {
      push(p, c);
    }
  }
}

void mrm_partition_split(mrm_context *ctx, mrm_partition *p) {
  while (p->touched_count > 0) {
    split_block(ctx, p, p->touched[--p->touched_count]);
  }
}

// Sparing the largest piece takes its weights to be the whole less the other
// pieces.  Within a tolerance that fails for a small rate beside a large one,
// so the spared blocks get their turn once nothing else waits.
int32_t mrm_partition_next(mrm_context *ctx, mrm_partition *p) {
  if (p->stack_count == 0) {
    for (int32_t b = 0; b < p->count; b++) {
      if (!p->block[b].stable) {
        push(p, b);
      }
    }
    mrm_work(ctx, p->count);
  }
  if (p->stack_count == 0) {
    return -1;
  }
  const int32_t b = p->stack[--p->stack_count];
  p->block[b].waiting = false;
  p->block[b].stable = true;
  return b;
}
