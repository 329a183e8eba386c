// SPDX-License-Identifier: GPL-3.0-or-later

#include "exponential/basis.h"

#include <math.h>

#include "base/chunks.h"

mrm_status mrm_basis_open(mrm_context *ctx, int64_t capacity, mrm_basis *b) {
  const mrm_tilted *chain = b->chain;
  b->capacity = capacity;
  MRM_ZEROS(ctx, b->matrix, (2 + chain->kinds) * capacity * capacity);
  MRM_ZEROS(ctx, b->start, capacity);
  MRM_ZEROS(ctx, b->final, capacity);
  MRM_NEW(ctx, b->scratch, chain->n);
  b->model = (mrm_reduced){capacity,  chain->kinds, chain->amount,
                           b->matrix, b->start,     b->final};
  return MRM_OK;
}

static int64_t panels_of(const mrm_basis *b) {
  return (b->size + mrm_panel - 1) / mrm_panel;
}

// One panel, with a vector v and, for the projection, its image under the
// rates.
typedef struct {
  const mrm_basis *basis;
  const double *panel;
  double *v, *image;
  const double *coefficient;
} panel_loop;

// The products of v with the panel, and then with itself.
static void inner_products(const void *data, int64_t begin, int64_t end,
                           double *sums) {
  const panel_loop p = *(const panel_loop *)data;
  double sum[mrm_panel + 1] = {0};
  for (int64_t i = begin; i < end; i++) {
    const double weighted = p.basis->weight[i] * p.v[i];
#pragma omp simd
    for (int l = 0; l < mrm_panel; l++) {
      sum[l] += weighted * p.panel[i * mrm_panel + l];
    }
    sum[mrm_panel] += weighted * p.v[i];
  }
  for (int l = 0; l <= mrm_panel; l++) {
    sums[l] = sum[l];
  }
}

static void subtract(const void *data, int64_t begin, int64_t end,
                     double *sums) {
  const panel_loop p = *(const panel_loop *)data;
  for (int64_t i = begin; i < end; i++) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int l = 0; l < mrm_panel; l++) {
      sum += p.coefficient[l] * p.panel[i * mrm_panel + l];
    }
    p.v[i] -= sum;
    sums[0] += p.basis->weight[i] * p.v[i] * p.v[i];
  }
}

// One pass of Gram and Schmidt, which leaves v of length 1.  Returns the share
// of its length that was new.
static double orthogonalize(mrm_context *ctx, const mrm_basis *b, double *v) {
  const int64_t n = b->chain->n;
  double before = 0;
  double after = 0;
  for (int64_t k = 0; k <= b->size / mrm_panel; k++) {
    double sums[mrm_panel + 1];
    const panel_loop loop = {b, b->panel[k], v, NULL, sums};
    mrm_by_chunks(ctx, n, 4 * n, inner_products, &loop, mrm_panel + 1, sums);
    mrm_by_chunks(ctx, n, 4 * n, subtract, &loop, 1, &after);
    before = k == 0 ? sums[mrm_panel] : before;
    mrm_work(ctx, 8 * n);
  }
  const double factor = 1 / sqrt(after);
  for (int64_t i = 0; i < n; i++) {
    v[i] *= factor;
  }
  return sqrt(after / before);
}

static void apply_rates(const void *data, int64_t begin, int64_t end,
                        double *sums) {
  const panel_loop p = *(const panel_loop *)data;
  const mrm_tilted *chain = p.basis->chain;
  const mrm_graph jumps = chain->jumps;
  for (int64_t i = begin; i < end; i++) {
    double sum = -(chain->leak[i] + p.basis->shift) * p.v[i];
    for (int64_t e = jumps.start[i]; e < jumps.start[i + 1]; e++) {
      sum += jumps.weight[e] * (p.v[jumps.target[e]] - p.v[i]);
    }
    p.image[i] = sum;
    sums[0] += chain->start[i] * p.v[i];
    sums[1] += p.basis->weight[i] * chain->final[i] * p.v[i];
  }
}

// The panel's part of the new column and row of the rates, and of the reward.
// The row takes differences within the panel, as the column does within v.
static void project_panel(const void *data, int64_t begin, int64_t end,
                          double *sums) {
  const panel_loop p = *(const panel_loop *)data;
  const mrm_tilted *chain = p.basis->chain;
  const mrm_graph jumps = chain->jumps;
  double column[mrm_panel] = {0};
  double row[mrm_panel] = {0};
  double reward[mrm_panel] = {0};
  for (int64_t i = begin; i < end; i++) {
    const double *own = p.panel + i * mrm_panel;
    double image[mrm_panel] = {0};
    for (int64_t e = jumps.start[i]; e < jumps.start[i + 1]; e++) {
      const double *other = p.panel + (int64_t)jumps.target[e] * mrm_panel;
#pragma omp simd
      for (int l = 0; l < mrm_panel; l++) {
        image[l] += jumps.weight[e] * (other[l] - own[l]);
      }
    }
    const double weight = p.basis->weight[i];
    const double weighted = weight * p.v[i];
    const double leak = chain->leak[i] + p.basis->shift;
#pragma omp simd
    for (int l = 0; l < mrm_panel; l++) {
      column[l] += weight * p.image[i] * own[l];
      row[l] += weighted * (image[l] - leak * own[l]);
      reward[l] += weighted * chain->reward[i] * own[l];
    }
  }
  for (int l = 0; l < mrm_panel; l++) {
    sums[l] = column[l];
    sums[mrm_panel + l] = row[l];
    sums[2 * mrm_panel + l] = reward[l];
  }
}

static void project_payments(mrm_context *ctx, const mrm_basis *b,
                             const double *v) {
  const mrm_tilted *chain = b->chain;
  const mrm_graph *payments = &chain->payments;
  const int64_t stride = b->capacity;
  const int64_t last = b->size - 1;
  for (int64_t i = 0; i < chain->n; i++) {
    for (int64_t e = payments->start[i]; e < payments->start[i + 1]; e++) {
      const int64_t j = payments->target[e];
      const double flow = b->weight[i] * payments->weight[e];
      double *part = b->matrix + (2 + chain->kind[e]) * stride * stride;
      for (int64_t k = 0; k < last; k++) {
        const double *vector = b->panel[k / mrm_panel] + k % mrm_panel;
        part[last * stride + k] += flow * v[j] * vector[i * mrm_panel];
        part[k * stride + last] += flow * v[i] * vector[j * mrm_panel];
      }
      part[last * stride + last] += flow * v[i] * v[j];
      mrm_work(ctx, 4 * b->size);
    }
  }
}

static void project(mrm_context *ctx, mrm_basis *b, double *v) {
  const int64_t n = b->chain->n;
  const int64_t work = mrm_tilted_size(b->chain);
  const int64_t stride = b->capacity;
  const int64_t last = b->size - 1;
  double sums[3 * mrm_panel];
  panel_loop loop = {b, NULL, v, b->scratch, NULL};
  mrm_by_chunks(ctx, n, work, apply_rates, &loop, 2, sums);
  b->start[last] = sums[0];
  b->final[last] = sums[1];
  double *reward = b->matrix + stride * stride;
  for (int64_t k = 0; k < b->size; k++) {
    const int64_t l = k % mrm_panel;
    if (l == 0) {
      loop.panel = b->panel[k / mrm_panel];
      mrm_by_chunks(ctx, n, 4 * work, project_panel, &loop, 3 * mrm_panel,
                    sums);
      mrm_work(ctx, 4 * work);
    }
    b->matrix[last * stride + k] = sums[l];
    b->matrix[k * stride + last] = sums[mrm_panel + l];
    reward[last * stride + k] = reward[k * stride + last] =
        sums[2 * (int64_t)mrm_panel + l];
  }
  project_payments(ctx, b, v);
}

mrm_status mrm_basis_add(mrm_context *ctx, mrm_basis *b, double *v) {
  const int64_t n = b->chain->n;
  double **panel = b->panel + b->size / mrm_panel;
  if (*panel == NULL) {
    MRM_ZEROS(ctx, *panel, n * mrm_panel);
  }
  double largest = 0;
  for (int64_t i = 0; i < n; i++) {
    largest = mrm_greater(largest, fabs(v[i]) * sqrt(b->weight[i]));
  }
  for (int64_t i = 0; i < n; i++) {
    v[i] /= largest;
  }
  // Twice is enough (Kahan and Parlett), unless the first pass left only noise.
  const double fresh = orthogonalize(ctx, b, v);
  if (!(fresh > 1e-14 && orthogonalize(ctx, b, v) > 0.5)) {
    return MRM_OK;
  }
  for (int64_t i = 0; i < n; i++) {
    (*panel)[i * mrm_panel + b->size % mrm_panel] = v[i];
  }
  b->size++;
  project(ctx, b, v);
  return MRM_OK;
}

typedef struct {
  const mrm_basis *basis;
  const mrm_batch *coefficient;
  mrm_batch *x;
} combination;

static void combine(const void *data, int64_t begin, int64_t end,
                    double *sums) {
  (void)sums;
  const combination c = *(const combination *)data;
  for (int64_t i = begin; i < end; i++) {
    mrm_batch sum = {{0}, {0}};
    for (int64_t k = 0; k < c.basis->size; k++) {
      mrm_batch_add(
          &sum, c.basis->panel[k / mrm_panel][i * mrm_panel + k % mrm_panel],
          c.coefficient + k);
    }
    c.x[i] = sum;
  }
}

void mrm_basis_combine(mrm_context *ctx, const mrm_basis *b,
                       const mrm_batch *coefficient, mrm_batch *x) {
  const int64_t work = 16 * b->chain->n * panels_of(b);
  mrm_by_chunks(ctx, b->chain->n, work, combine,
                &(combination){b, coefficient, x}, 0, NULL);
  mrm_work(ctx, work);
}
