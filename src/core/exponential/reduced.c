// SPDX-License-Identifier: GPL-3.0-or-later

// The exponential is squared as E = exp(h A) - I, by E <- 2 E + E^2.  A slow
// rate is then never added to 1.  Since the first coordinates are the slow
// ones, it keeps its digits however stiff the others are.

#include "exponential/reduced.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/machine.h"
#include "exponential/tilted.h"
#include "linear/blas.h"

// Taylor's series of this degree is exact in doubles for a norm below 2^-7.
enum { degree = 6, norm_exponent = -7 };
enum { matrices = 3, vectors = 3 };

void mrm_reduced_matrix(const mrm_reduced *model, int64_t size,
                        double complex d, double complex *a) {
  memset(a, 0, (size_t)(size * size) * sizeof *a);
  for (int64_t k = 0; k < 2 + model->kinds; k++) {
    const double complex factor =
        k == 0   ? 1
        : k == 1 ? -d
                 : mrm_impulse_factor(d, model->amount[k - 2]);
    const double *part = model->matrix + k * model->stride * model->stride;
    for (int64_t j = 0; j < size; j++) {
      for (int64_t i = 0; i < size; i++) {
        a[j * size + i] += factor * part[j * model->stride + i];
      }
    }
  }
}

static double size_of(double complex x) {
  return fabs(creal(x)) + fabs(cimag(x));
}

// Leaves exp(t a / 2) - I in *e, and uses *spare.  False if a is not finite.
static bool square_up(int64_t n, double t, const double complex *a,
                      double complex **e, double complex **spare) {
  double norm = 0;
  for (int64_t j = 0; j < n; j++) {
    double sum = 0;
    for (int64_t i = 0; i < n; i++) {
      sum += size_of(a[j * n + i]);
    }
    norm = isnan(sum) ? INFINITY : mrm_greater(norm, sum * t);
  }
  if (!isfinite(norm)) {
    return false;
  }
  const int squarings =
      norm > 0 ? (int)mrm_max(ilogb(norm) - norm_exponent, 0) : 0;
  const double h = ldexp(t, -1 - squarings);
  // Horner's rule: E <- (h / k) (a + a E), from E = 0.
  for (int k = degree; k > -squarings; k--) {
    double complex *next = *spare;
    memcpy(next, k > 0 ? a : *e, (size_t)(n * n) * sizeof *a);
    if (k < degree) {
      mrm_complex_multiply(n, k > 0 ? a : *e, *e, k > 0 ? 1 : 2, next);
    }
    for (int64_t i = 0; k > 0 && i < n * n; i++) {
      next[i] *= h / k;
    }
    *spare = *e;
    *e = next;
  }
  return true;
}

// x and y are the final and the start vector after half the time.  An error of
// one unit in the last place of each entry of a moves the result by about
// t |y| |a| |x| of them.
static mrm_reduced_value transform(const mrm_reduced *model, int64_t n,
                                   double t, double complex d,
                                   double complex *scratch) {
  double complex *a = scratch;
  double complex *e = a + n * n;
  double complex *spare = e + n * n;
  double complex *x = spare + n * n;
  double complex *y = x + n;
  mrm_reduced_matrix(model, n, d, a);
  if (!square_up(n, t, a, &e, &spare)) {
    return (mrm_reduced_value){NAN, INFINITY, 0};
  }
  double ends[2] = {0, 0};
  for (int64_t i = 0; i < n; i++) {
    x[i] = model->final[i];
    y[i] = model->start[i];
    for (int64_t j = 0; j < n; j++) {
      x[i] += e[j * n + i] * model->final[j];
      y[i] += model->start[j] * e[i * n + j];
    }
    ends[0] += size_of(x[i]) * fabs(model->start[i]);
    ends[1] += size_of(y[i]) * fabs(model->final[i]);
  }
  mrm_reduced_value result = {.rounding = 4 * (ends[0] + ends[1])};
  double complex quotient = 0;
  double length = DBL_MIN;
  for (int64_t i = 0; i < n; i++) {
    for (int64_t j = 0; j < n; j++) {
      result.rounding +=
          t * size_of(y[i]) * size_of(a[j * n + i]) * size_of(x[j]);
      quotient += conj(x[i]) * a[j * n + i] * x[j];
    }
    result.value += y[i] * x[i];
    length += creal(conj(x[i]) * x[i]);
  }
  result.rounding *= DBL_EPSILON;
  result.rotation = cimag(quotient) / length;
  return result;
}

typedef struct {
  const mrm_reduced *model;
  int64_t size, room;
  double t;
  const double complex *d;
  double complex *scratch;
  mrm_reduced_value *result;
} node_loop;

static void transform_nodes(const void *data, int64_t begin, int64_t end,
                            int thread) {
  const node_loop *l = data;
  const uint32_t mode = mrm_flush_subnormals();
  for (int64_t k = begin; k < end; k++) {
    l->result[k] = transform(l->model, l->size, l->t, l->d[k],
                             l->scratch + thread * l->room);
  }
  mrm_restore_subnormals(mode);
}

mrm_status mrm_reduced_transform(mrm_context *ctx, const mrm_reduced *model,
                                 int64_t size, double t,
                                 const double complex *d, int64_t count,
                                 mrm_reduced_value *result, double *cost) {
  node_loop loop = {model, size,  size * (matrices * size + vectors) + 8, t, d,
                    NULL,  result};
  MRM_NEW(ctx, loop.scratch, ctx->threads * loop.room);
  // About 32 products of a quarter of a nanosecond for each complex term.
  const int64_t work = 8000 + size * size * (8 * size + 100 + 2 * model->kinds);
  const int64_t round = ctx->threads * (1 + (1 << 23) / work);
  for (int64_t first = 0; first < count; first += round) {
    const int64_t last = mrm_min(first + round, count);
    mrm_parallel_blas(ctx, (last - first) * work > 1 << 18, first, last,
                      transform_nodes, &loop);
    mrm_work(ctx, (last - first) * work);
  }
  *cost += (double)count * (double)work;
  mrm_free(ctx, loop.scratch);
  return MRM_OK;
}
