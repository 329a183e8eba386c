// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/iterative.h"

#include <math.h>

#include "base/machine.h"

enum { own_vectors = 4 };

// Each cut slows the convergence a little, so ranges are few and large.
enum { least_range = 2048, most_ranges = 8, states_per_doubling = 1 << 17 };

typedef enum { to_earlier, to_later, to_other_range } direction;

static int64_t range_start(const mrm_krylov *k, int64_t range) {
  return (k->n * range + k->ranges - 1) / k->ranges;
}

static direction direction_of(const mrm_krylov *k, int64_t row,
                              int64_t column) {
  if (k->ranges > 1 && row * k->ranges / k->n != column * k->ranges / k->n) {
    return to_other_range;
  }
  return column < row ? to_earlier : to_later;
}

// The transitions of one direction, listed by source or by target.  Counts are
// stored two places ahead, as in mrm_graph_of.
static mrm_status copy_triangle(mrm_context *ctx, const mrm_graph *graph,
                                const mrm_krylov *k, const int32_t *position,
                                bool transposed, direction wanted,
                                mrm_graph *part) {
  *part = (mrm_graph){.n = k->n};
  MRM_ZEROS(ctx, part->start, k->n + 2);
  for (int filling = 0; filling < 2; filling++) {
    for (int32_t p = 0; p < k->n; p++) {
      const int64_t *edges = graph->start + k->state[p];
      for (int64_t e = edges[0]; e < edges[1]; e++) {
        const int32_t q = position[graph->target[e]];
        const int64_t row = transposed ? q : p;
        if (q < 0 || q == p ||
            direction_of(k, row, transposed ? p : q) != wanted) {
          continue;
        }
        if (filling) {
          const int64_t at = part->start[row + 1]++;
          part->target[at] = transposed ? p : q;
          part->weight[at] = graph->weight[e];
        } else {
          part->start[row + 2]++;
        }
      }
      mrm_work(ctx, 1 + edges[1] - edges[0]);
    }
    if (!filling) {
      for (int64_t p = 2; p < k->n + 2; p++) {
        part->start[p] += part->start[p - 1];
      }
      MRM_NEW(ctx, part->target, part->start[k->n + 1]);
      MRM_NEW(ctx, part->weight, part->start[k->n + 1]);
    }
  }
  return MRM_OK;
}

mrm_status mrm_krylov_open(mrm_context *ctx, const mrm_graph *graph,
                           const bool *member, bool shared, mrm_krylov *k) {
  int32_t *position = NULL;
  *k = (mrm_krylov){0};
  MRM_NEW(ctx, position, graph->n);
  MRM_NEW(ctx, k->state, graph->n);
  for (int32_t i = 0; i < graph->n; i++) {
    const bool in = member == NULL || member[i];
    position[i] = in ? (int32_t)k->n : -1;
    if (in) {
      k->state[k->n++] = i;
    }
  }
  k->ranges = shared && k->n >= 2 * (int64_t)least_range ? 2 : 1;
  while (shared && k->ranges < most_ranges &&
         k->n > k->ranges * states_per_doubling) {
    k->ranges *= 2;
  }
  for (int left = 0; left < 2; left++) {
    if (k->ranges > 1) {
      MRM_TRY(copy_triangle(ctx, graph, k, position, left, to_other_range,
                            k->across + left));
    }
    MRM_TRY(copy_triangle(ctx, graph, k, position, left, to_earlier,
                          k->lower + left));
    MRM_TRY(copy_triangle(ctx, graph, k, position, left, to_later,
                          k->upper + left));
  }
  mrm_free(ctx, position);
  MRM_NEW(ctx, k->inverse, k->n);
  MRM_NEW(ctx, k->excess, k->n);
  MRM_NEW(ctx, k->vectors, (own_vectors + MRM_BICGSTAB_VECTORS) * k->n);
  k->solver = (mrm_bicgstab){
      .n = k->n, .scratch = k->vectors + own_vectors * k->n, .most = INT64_MAX};
  return MRM_OK;
}

// D_i = D0_i - sum over j < i of w_ij w_ji / D_j.  That can cancel, and any
// positive D is valid, so it has a floor.
void mrm_krylov_prepare(mrm_context *ctx, mrm_krylov *k, const double *exit,
                        const double *leak) {
  const mrm_graph *out = k->lower;
  const mrm_graph *in = k->lower + 1;
  for (int64_t p = 0; p < k->n; p++) {
    const double diagonal = exit[k->state[p]] + leak[k->state[p]];
    double pivot = diagonal;
    for (int64_t e = out->start[p], f = in->start[p];
         e < out->start[p + 1] && f < in->start[p + 1];) {
      const int32_t to = out->target[e];
      const int32_t from = in->target[f];
      if (to == from) {
        pivot -= out->weight[e] * (in->weight[f] * k->inverse[to]);
      }
      e += to <= from;
      f += from <= to;
    }
    k->inverse[p] = 1 / mrm_greater(1e-13 * diagonal, pivot);
    k->excess[p] = diagonal * k->inverse[p] - 2;
    mrm_work(ctx, 16);
  }
}

static inline double row_sum(const mrm_graph *a, int64_t p, const double *x) {
  double sum = 0;
  for (int64_t e = a->start[p]; e < a->start[p + 1]; e++) {
    sum += a->weight[e] * x[a->target[e]];
  }
  return sum;
}

typedef struct {
  const mrm_krylov *k;
  const double *v;
  double *t, *product;
} sweep;

// t = inv(D - U) D v.
static void sweep_back(const void *data, int64_t begin, int64_t end,
                       int thread) {
  (void)thread;
  const sweep s = *(const sweep *)data;
  const mrm_graph upper = s.k->upper[s.k->left];
  const double *inverse = s.k->inverse;
  const int64_t first = range_start(s.k, begin);
  const uint32_t mode = mrm_flush_subnormals();
  for (int64_t p = range_start(s.k, end); p-- > first;) {
    s.t[p] = s.v[p] + inverse[p] * row_sum(&upper, p, s.t);
  }
  mrm_restore_subnormals(mode);
}

// product = inv(D - L) A t = t + inv(D - L) (D v + (D0 - 2 D - C) t).
static void sweep_forth(const void *data, int64_t begin, int64_t end,
                        int thread) {
  (void)thread;
  const sweep s = *(const sweep *)data;
  const mrm_krylov *k = s.k;
  const mrm_graph lower = k->lower[k->left];
  const mrm_graph across = k->across[k->left];
  const bool cut = k->ranges > 1;
  // Other ranges read t, so it can be overwritten only if there are none.
  double *const u = cut ? k->vectors + 3 * k->n : s.t;
  const int64_t last = range_start(k, end);
  const uint32_t mode = mrm_flush_subnormals();
  for (int64_t p = range_start(k, begin); p < last; p++) {
    const double back = s.t[p];
    const double outer = cut ? row_sum(&across, p, s.t) : 0;
    u[p] = s.v[p] + k->excess[p] * back +
           k->inverse[p] * (row_sum(&lower, p, u) - outer);
    s.product[p] = back + u[p];
  }
  mrm_restore_subnormals(mode);
}

static void apply(mrm_context *ctx, void *data, double *v, double *product) {
  const mrm_krylov *k = data;
  const sweep s = {k, v, k->vectors, product};
  mrm_parallel(ctx, true, 0, k->ranges, 1, sweep_back, &s);
  mrm_parallel(ctx, true, 0, k->ranges, 1, sweep_forth, &s);
  mrm_work(ctx, 4 * k->n + k->lower[0].start[k->n] + k->upper[0].start[k->n]);
}

bool mrm_krylov_solve(mrm_context *ctx, mrm_krylov *k, bool left,
                      double reduction, double *b) {
  double *const r = k->vectors + k->n;
  double *const best = r + k->n;
  double size = 0;
  for (int64_t p = 0; p < k->n; p++) {
    r[p] = k->inverse[p] * (b[k->state[p]] + row_sum(k->lower + left, p, r));
    size = mrm_greater(
        size, fabs(r[p]) * (k->solver.scale == NULL ? 1 : k->solver.scale[p]));
  }
  if (size == 0) {
    return true;
  }
  for (int64_t p = 0; p < k->n; p++) {
    r[p] /= size;
  }
  k->left = left;
  k->solver.apply = apply;
  k->solver.data = k;
  const bool converged =
      mrm_bicgstab_solve(ctx, &k->solver, reduction, r, best);
  sweep_back(&(sweep){k, best, r, NULL}, 0, k->ranges, 0);
  for (int64_t p = 0; p < k->n; p++) {
    b[k->state[p]] = size * r[p];
  }
  return converged;
}

void mrm_krylov_free(mrm_context *ctx, mrm_krylov *k) {
  mrm_free(ctx, k->vectors);
  mrm_free(ctx, k->excess);
  mrm_free(ctx, k->inverse);
  for (int left = 0; left < 2; left++) {
    mrm_graph_free(ctx, k->across + left);
    mrm_graph_free(ctx, k->upper + left);
    mrm_graph_free(ctx, k->lower + left);
  }
  mrm_free(ctx, k->state);
  *k = (mrm_krylov){0};
}
