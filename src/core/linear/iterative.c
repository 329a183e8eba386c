// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/iterative.h"

#include <math.h>

#include "base/machine.h"

enum { own_vectors = 3 };

// The transitions to earlier states or to later ones, listed by source or by
// target.  Counts are stored two places ahead, as in mrm_graph_of.
static mrm_status copy_triangle(mrm_context *ctx, const mrm_graph *graph,
                                const mrm_krylov *k, const int32_t *position,
                                bool transposed, bool lower, mrm_graph *part) {
  *part = (mrm_graph){.n = k->n};
  MRM_ZEROS(ctx, part->start, k->n + 2);
  for (int filling = 0; filling < 2; filling++) {
    for (int32_t p = 0; p < k->n; p++) {
      const int64_t *edges = graph->start + k->state[p];
      for (int64_t e = edges[0]; e < edges[1]; e++) {
        const int32_t q = position[graph->target[e]];
        if (q < 0 || q == p || ((q < p) != transposed) != lower) {
          continue;
        }
        const int64_t row = transposed ? q : p;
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
                           const bool *member, mrm_krylov *k) {
  int32_t *position = NULL;
  *k = (mrm_krylov){0};
  MRM_NEW(ctx, position, graph->n);
  MRM_NEW(ctx, k->state, graph->n);
  for (int32_t i = 0; i < graph->n; i++) {
    position[i] = member[i] ? (int32_t)k->n : -1;
    if (member[i]) {
      k->state[k->n++] = i;
    }
  }
  for (int left = 0; left < 2; left++) {
    MRM_TRY(
        copy_triangle(ctx, graph, k, position, left, true, k->lower + left));
    MRM_TRY(
        copy_triangle(ctx, graph, k, position, left, false, k->upper + left));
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

// t = inv(D - U) D v.
static void sweep_back(const mrm_krylov *k, bool left, const double *v,
                       double *t) {
  const mrm_graph upper = k->upper[left];
  for (int64_t p = k->n; p-- > 0;) {
    t[p] = v[p] + k->inverse[p] * row_sum(&upper, p, t);
  }
}

// product = inv(D - L) A t = t + inv(D - L) (D v + (D0 - 2 D) t).
static void apply(mrm_context *ctx, void *data, double *v, double *product) {
  const mrm_krylov *k = data;
  const bool left = k->left;
  const mrm_graph lower = k->lower[left];
  double *const t = k->vectors;
  const uint32_t mode = mrm_flush_subnormals();
  sweep_back(k, left, v, t);
  for (int64_t p = 0; p < k->n; p++) {
    const double back = t[p];
    t[p] = v[p] + k->excess[p] * back + k->inverse[p] * row_sum(&lower, p, t);
    product[p] = back + t[p];
  }
  mrm_restore_subnormals(mode);
  mrm_work(ctx, 4 * k->n + lower.start[k->n] + k->upper[left].start[k->n]);
}

bool mrm_krylov_solve(mrm_context *ctx, mrm_krylov *k, bool left,
                      double reduction, double *b) {
  double *const r = k->vectors + k->n;
  double *const best = r + k->n;
  double size = 0;
  for (int64_t p = 0; p < k->n; p++) {
    r[p] = k->inverse[p] * (b[k->state[p]] + row_sum(k->lower + left, p, r));
    size = mrm_greater(size, fabs(r[p]));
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
  sweep_back(k, left, best, r);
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
    mrm_graph_free(ctx, k->upper + left);
    mrm_graph_free(ctx, k->lower + left);
  }
  mrm_free(ctx, k->state);
  *k = (mrm_krylov){0};
}
