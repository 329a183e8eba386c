// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/analysis.h"

#include <stdlib.h>

#include "base/compare.h"
#include "linear/ordering.h"

// Up to this size a block is one dense front.
enum { small_block = 12 };

typedef struct {
  mrm_analysis *analysis;
  int64_t used, capacity; // of analysis->index
  int32_t *stamp;         // by position: the last front that listed it, plus 1
  int32_t *waiting;       // fronts whose parent is yet to come
  int64_t depth;
} builder;

static mrm_status add_position(mrm_context *ctx, builder *b, int32_t position) {
  mrm_analysis *a = b->analysis;
  if (b->stamp[position] != a->fronts) {
    b->stamp[position] = (int32_t)a->fronts;
    MRM_GROW(ctx, a->index, b->capacity, b->used + 1);
    a->index[b->used++] = position;
  }
  return MRM_OK;
}

static mrm_front *open_front(builder *b) {
  mrm_front *front = b->analysis->front + b->analysis->fronts++;
  *front = (mrm_front){.index = b->used};
  return front;
}

// Adds to the newest front what eliminating position p touches: p, its later
// neighbours, and the remainders of the waiting fronts from `child` on.
static mrm_status gather(mrm_context *ctx, builder *b, const mrm_graph *later,
                         int32_t first, int32_t p, int64_t child) {
  const mrm_analysis *a = b->analysis;
  MRM_TRY(add_position(ctx, b, first + p));
  for (int64_t e = later->start[p]; e < later->start[p + 1]; e++) {
    MRM_TRY(add_position(ctx, b, first + later->target[e]));
  }
  for (; child < b->depth; child++) {
    const mrm_front *from = a->front + b->waiting[child];
    for (int32_t i = from->pivots; i < from->size; i++) {
      MRM_TRY(add_position(ctx, b, a->index[from->index + i]));
    }
    mrm_work(ctx, from->size);
  }
  mrm_work(ctx, 16);
  return MRM_OK;
}

static void close_front(builder *b, mrm_front *front) {
  b->used = front->index + front->size;
  qsort(b->analysis->index + front->index, (size_t)front->size, sizeof(int32_t),
        mrm_compare_indices);
  b->waiting[b->depth++] = (int32_t)(b->analysis->fronts - 1);
}

// The first of the waiting fronts whose parent is this position.
static int64_t first_child(const builder *b, int32_t position) {
  const mrm_analysis *a = b->analysis;
  int64_t child = b->depth;
  for (; child > 0; child--) {
    const mrm_front *front = a->front + b->waiting[child - 1];
    if (a->index[front->index + front->pivots] != position) {
      break;
    }
  }
  return child;
}

// A position joins the front of its last child if that stores few zeros.
static mrm_status cut_fronts(mrm_context *ctx, builder *b,
                             const mrm_ordering *ordering, int32_t first) {
  const mrm_graph *later = &ordering->later;
  mrm_front *front = NULL;
  int64_t zeros = 0;
  for (int32_t p = 0; p < later->n; p++) {
    bool joins = front != NULL && ordering->parent[p - 1] == p;
    int64_t child = first_child(b, first + p);
    if (joins) {
      MRM_TRY(gather(ctx, b, later, first, p, child));
      const int64_t size = b->used - front->index;
      zeros += (size - front->size) * front->pivots;
      joins = zeros <= 2 + size * front->pivots / 10;
    }
    if (!joins) {
      if (front != NULL) {
        close_front(b, front);
      }
      front = open_front(b);
      zeros = 0;
      child = first_child(b, first + p);
      MRM_TRY(gather(ctx, b, later, first, p, child));
    }
    front->size = (int32_t)(b->used - front->index);
    front->pivots++;
    front->children += (int32_t)(b->depth - child);
    b->depth = child;
  }
  if (front != NULL) {
    close_front(b, front);
  }
  b->depth = 0;
  return MRM_OK;
}

static mrm_status find_fronts(mrm_context *ctx, builder *b) {
  mrm_analysis *a = b->analysis;
  double fill = 0;
  for (int64_t block = 0; block < a->parts.blocks; block++) {
    const int32_t first = a->parts.first[block];
    const int32_t n = a->parts.first[block + 1] - first;
    a->block_front[block] = (int32_t)a->fronts;
    if (n > small_block) {
      mrm_ordering ordering;
      MRM_TRY(
          mrm_order_block(ctx, a->graph, &a->parts, block, &fill, &ordering));
      MRM_TRY(cut_fronts(ctx, b, &ordering, first));
      mrm_ordering_free(ctx, &ordering);
    } else if (n > 1) {
      mrm_front *front = open_front(b);
      front->size = front->pivots = n;
      for (int32_t p = first; p < first + n; p++) {
        MRM_TRY(add_position(ctx, b, p));
      }
    }
    mrm_work(ctx, n);
  }
  a->block_front[a->parts.blocks] = (int32_t)a->fronts;
  a->front[a->fronts] = (mrm_front){.index = b->used};
  return MRM_OK;
}

// The remainder of a front has one more column, for the leak.
static mrm_status measure(mrm_context *ctx, mrm_analysis *a) {
  int64_t *top = NULL;
  MRM_ZEROS(ctx, top, a->fronts + 1);
  for (int64_t f = 0, depth = 0; f < a->fronts; f++) {
    mrm_front *front = a->front + f;
    const int64_t rest = front->size - front->pivots;
    front[1].value = front->value + front->pivots * (front->size + rest);
    depth -= front->children;
    if (rest > 0) {
      top[depth + 1] = top[depth] + rest * (rest + 1);
      a->stack = mrm_max(a->stack, top[++depth]);
    }
    a->largest = mrm_max(a->largest, front->size);
    const double size = front->size;
    a->work += (size * size * size - (double)(rest * rest) * (double)rest) / 3;
  }
  mrm_free(ctx, top);
  return MRM_OK;
}

static int32_t place_in(const mrm_analysis *a, const mrm_front *front,
                        int32_t position) {
  const int32_t *index = a->index + front->index;
  if (position - index[0] < front->pivots) {
    return position - index[0];
  }
  const int32_t *found = bsearch(&position, index, (size_t)front->size,
                                 sizeof position, mrm_compare_indices);
  return (int32_t)(found - index);
}

// A transition within a block belongs to the front that eliminates its earlier
// end.  The first round counts, and the second fills.
static void sort_edges(mrm_context *ctx, mrm_analysis *a, const int32_t *owner,
                       bool linked, int64_t *next) {
  const mrm_graph *graph = a->graph;
  const bool filling = a->entry != NULL;
  int64_t links = 0;
  for (int64_t block = 0; block < a->parts.blocks; block++) {
    const int32_t first = a->parts.first[block];
    if (!linked && a->parts.first[block + 1] == first + 1) {
      continue;
    }
    for (int32_t p = first; p < a->parts.first[block + 1]; p++) {
      const int32_t i = a->parts.state[p];
      for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
        const int32_t q = a->parts.position[graph->target[e]];
        if (linked && q >= 0 && q < first) {
          if (filling) {
            a->link[links] = (mrm_link){e, q};
          }
          links++;
        } else if (q >= first && q != p) {
          const int32_t f = owner[mrm_min(p, q)];
          if (filling) {
            a->entry[next[f]] = (mrm_front_entry){
                e, place_in(a, a->front + f, p), place_in(a, a->front + f, q)};
          }
          next[f]++;
        }
      }
      a->link_start[p + 1] = links;
      mrm_work(ctx, 4 * (1 + graph->start[i + 1] - graph->start[i]));
    }
  }
}

static mrm_status place_edges(mrm_context *ctx, mrm_analysis *a, int32_t *owner,
                              bool linked) {
  int64_t *next = NULL;
  MRM_ZEROS(ctx, next, a->fronts + 1);
  MRM_ZEROS(ctx, a->link_start, a->parts.count + 1);
  for (int32_t f = 0; f < a->fronts; f++) {
    for (int32_t k = 0; k < a->front[f].pivots; k++) {
      owner[a->index[a->front[f].index + k]] = f;
    }
  }
  sort_edges(ctx, a, owner, linked, next);
  for (int64_t f = 0; f < a->fronts; f++) {
    a->front[f + 1].entry = a->front[f].entry + next[f];
    next[f] = a->front[f].entry;
  }
  MRM_NEW(ctx, a->link, a->link_start[a->parts.count]);
  MRM_NEW(ctx, a->entry, a->front[a->fronts].entry);
  sort_edges(ctx, a, owner, linked, next);
  mrm_free(ctx, next);
  return MRM_OK;
}

static mrm_status analyse(mrm_context *ctx, const mrm_graph *graph,
                          const bool *member, bool linked,
                          mrm_analysis *analysis) {
  *analysis = (mrm_analysis){.graph = graph};
  MRM_TRY(mrm_components_find(ctx, graph, member, &analysis->parts));
  const mrm_components *parts = &analysis->parts;
  int64_t most_fronts = 0;
  for (int64_t block = 0; block < parts->blocks; block++) {
    const int32_t n = parts->first[block + 1] - parts->first[block];
    most_fronts += n > small_block ? n : n > 1;
  }
  builder b = {.analysis = analysis};
  MRM_NEW(ctx, analysis->block_front, parts->blocks + 1);
  MRM_NEW(ctx, analysis->front, most_fronts + 1);
  MRM_ZEROS(ctx, b.stamp, parts->count);
  MRM_NEW(ctx, b.waiting, most_fronts);
  MRM_TRY(find_fronts(ctx, &b));
  MRM_TRY(measure(ctx, analysis));
  MRM_TRY(place_edges(ctx, analysis, b.stamp, linked));
  mrm_free(ctx, b.waiting);
  mrm_free(ctx, b.stamp);
  return MRM_OK;
}

mrm_status mrm_analyse(mrm_context *ctx, const mrm_graph *graph,
                       const bool *member, mrm_analysis *analysis) {
  return analyse(ctx, graph, member, true, analysis);
}

mrm_status mrm_analyse_blocks(mrm_context *ctx, const mrm_graph *graph,
                              const bool *member, mrm_analysis *analysis) {
  return analyse(ctx, graph, member, false, analysis);
}

void mrm_analysis_free(mrm_context *ctx, mrm_analysis *analysis) {
  mrm_free(ctx, analysis->entry);
  mrm_free(ctx, analysis->link);
  mrm_free(ctx, analysis->link_start);
  mrm_free(ctx, analysis->index);
  mrm_free(ctx, analysis->front);
  mrm_free(ctx, analysis->block_front);
  mrm_components_free(ctx, &analysis->parts);
  *analysis = (mrm_analysis){0};
}
