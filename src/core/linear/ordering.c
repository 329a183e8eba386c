// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/ordering.h"

#include <inttypes.h>
#include <string.h>
#include <suitesparse/amd.h>

typedef struct {
  const mrm_graph *graph;
  mrm_components *parts;
  int32_t first, n;
} block_view;

// Lists each transition within the block under its earlier end, or its later.
static mrm_status list_pairs(mrm_context *ctx, const block_view *b,
                             bool under_earlier, mrm_graph *pairs) {
  const mrm_graph *graph = b->graph;
  *pairs = (mrm_graph){.n = b->n};
  MRM_ZEROS(ctx, pairs->start, b->n + 2);
  for (int filling = 0; filling < 2; filling++) {
    for (int32_t p = 0; p < b->n; p++) {
      const int32_t i = b->parts->state[b->first + p];
      for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
        const int32_t q = b->parts->position[graph->target[e]] - b->first;
        const bool under_p = (p < q) == under_earlier;
        if (q < 0 || q == p) {
          continue;
        }
        if (filling) {
          pairs->target[pairs->start[(under_p ? p : q) + 1]++] =
              under_p ? q : p;
        } else {
          pairs->start[(under_p ? p : q) + 2]++;
        }
      }
      mrm_work(ctx, 2 * (1 + graph->start[i + 1] - graph->start[i]));
    }
    if (!filling) {
      for (int64_t p = 2; p < b->n + 2; p++) {
        pairs->start[p] += pairs->start[p - 1];
      }
      MRM_NEW(ctx, pairs->target, pairs->start[b->n + 1]);
    }
  }
  return MRM_OK;
}

// order[new] is the old position, and is overwritten.
static void permute(const block_view *b, int32_t *order) {
  int32_t *state = b->parts->state + b->first;
  for (int32_t p = 0; p < b->n; p++) {
    order[p] = state[order[p]];
  }
  for (int32_t p = 0; p < b->n; p++) {
    state[p] = order[p];
    b->parts->position[order[p]] = b->first + p;
  }
}

static mrm_status minimum_degree(mrm_context *ctx, const block_view *b,
                                 double *fill, int32_t *order) {
  mrm_graph pairs;
  MRM_TRY(list_pairs(ctx, b, true, &pairs));
  const int64_t entries = pairs.start[b->n];
  SuiteSparse_long *start = NULL;
  MRM_NEW(ctx, start, 2 * (int64_t)b->n + 1 + entries);
  SuiteSparse_long *const result = start + b->n + 1;
  SuiteSparse_long *const target = result + b->n;
  for (int64_t p = 0; p <= b->n; p++) {
    start[p] = pairs.start[p];
  }
  for (int64_t e = 0; e < entries; e++) {
    target[e] = pairs.target[e];
  }
  mrm_graph_free(ctx, &pairs);

  const double own_memory = 8 * (3.4 * (double)entries + 11.0 * b->n);
  double info[AMD_INFO];
  MRM_TRY(mrm_reserve(ctx, own_memory));
  if (amd_l_order(b->n, start, target, result, NULL, info) < AMD_OK) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the system refused memory for an ordering");
  }
  MRM_TRY(mrm_reserve(ctx, -own_memory));
  for (int32_t p = 0; p < b->n; p++) {
    order[p] = (int32_t)result[p];
  }
  mrm_free(ctx, start);

  *fill += 2 * info[AMD_LNZ];
  if (mrm_reserve(ctx, 8 * *fill) != MRM_OK) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "a loop of %" PRId32 " states fills in to %.3g bytes, and "
                    "the limit is %.3g; make the model smaller, or raise the "
                    "option \"memory\"",
                    b->n, 8 * *fill, ctx->memory_limit);
  }
  return mrm_reserve(ctx, -8 * *fill);
}

// Liu's algorithm, with path compression through `ancestor`.
static mrm_status find_tree(mrm_context *ctx, const block_view *b,
                            int32_t *parent, int32_t *ancestor) {
  mrm_graph earlier;
  MRM_TRY(list_pairs(ctx, b, false, &earlier));
  for (int32_t p = 0; p < b->n; p++) {
    parent[p] = ancestor[p] = -1;
    for (int64_t e = earlier.start[p]; e < earlier.start[p + 1]; e++) {
      for (int32_t q = earlier.target[e]; q >= 0 && q != p;) {
        const int32_t next = ancestor[q];
        ancestor[q] = p;
        parent[q] = next < 0 ? p : parent[q];
        q = next;
      }
    }
    mrm_work(ctx, 4 * (1 + earlier.start[p + 1] - earlier.start[p]));
  }
  mrm_graph_free(ctx, &earlier);
  return MRM_OK;
}

// A connected block has one root, its last position.  Each subtree takes the
// places just below those that its later siblings took.
static void postorder(int32_t n, int32_t *parent, int32_t *order,
                      int32_t *scratch) {
  int32_t *const size = scratch;
  int32_t *const place = scratch + n;
  int32_t *const free_below = order;
  memset(size, 0, (size_t)n * sizeof *size);
  for (int32_t p = 0; p + 1 < n; p++) {
    size[parent[p]] += ++size[p];
  }
  place[n - 1] = free_below[n - 1] = n - 1;
  for (int32_t p = n - 2; p >= 0; p--) {
    place[p] = free_below[p] = free_below[parent[p]] - 1;
    free_below[parent[p]] -= size[p];
  }
  for (int32_t p = 0; p < n; p++) {
    order[place[p]] = p;
    size[place[p]] = p + 1 < n ? place[parent[p]] : -1;
  }
  memcpy(parent, size, (size_t)n * sizeof *parent);
}

mrm_status mrm_order_block(mrm_context *ctx, const mrm_graph *graph,
                           mrm_components *parts, int64_t block, double *fill,
                           mrm_ordering *ordering) {
  const block_view b = {graph, parts, parts->first[block],
                        parts->first[block + 1] - parts->first[block]};
  int32_t *order = NULL;
  MRM_NEW(ctx, ordering->parent, b.n);
  MRM_NEW(ctx, order, 3 * (int64_t)b.n);
  MRM_TRY(minimum_degree(ctx, &b, fill, order));
  permute(&b, order);
  MRM_TRY(find_tree(ctx, &b, ordering->parent, order));
  postorder(b.n, ordering->parent, order, order + b.n);
  permute(&b, order);
  mrm_free(ctx, order);
  return list_pairs(ctx, &b, true, &ordering->later);
}

void mrm_ordering_free(mrm_context *ctx, mrm_ordering *ordering) {
  mrm_graph_free(ctx, &ordering->later);
  mrm_free(ctx, ordering->parent);
}
