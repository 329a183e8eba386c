// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/bicgstab.h"

#include <math.h>
#include <string.h>

#include "base/chunks.h"

// The vectors of one of the loops below.
typedef struct {
  double a, b;
  const double *u, *v, *shadow, *scale;
  double *x, *r;
} operands;

static inline double weight_of(const operands *o, int64_t i) {
  return o->scale == NULL ? 1 : o->scale[i];
}

// shadow . u, then u . u and u . v in the scaled norm.
static void dots(const void *data, int64_t begin, int64_t end, double *sums) {
  const operands o = *(const operands *)data;
  double su = 0;
  double uu = 0;
  double uv = 0;
#pragma omp simd reduction(+ : su, uu, uv)
  for (int64_t i = begin; i < end; i++) {
    const double w = weight_of(&o, i);
    const double u = w * o.u[i];
    su += o.shadow[i] * u;
    uu += u * u;
    uv += u * (w * o.v[i]);
  }
  sums[0] = su;
  sums[1] = uu;
  sums[2] = uv;
}

// x += a u and r -= a v, where u may be r.  Sums shadow . r and r . r.
static void move(const void *data, int64_t begin, int64_t end, double *sums) {
  const operands o = *(const operands *)data;
  double sr = 0;
  double rr = 0;
#pragma omp simd reduction(+ : sr, rr)
  for (int64_t i = begin; i < end; i++) {
    o.x[i] += o.a * o.u[i];
    o.r[i] -= o.a * o.v[i];
    const double r = weight_of(&o, i) * o.r[i];
    sr += o.shadow[i] * r;
    rr += r * r;
  }
  sums[0] = sr;
  sums[1] = rr;
}

// The next direction: x = u + a (x - b v).
static void turn(const void *data, int64_t begin, int64_t end, double *sums) {
  (void)sums;
  const operands o = *(const operands *)data;
#pragma omp simd
  for (int64_t i = begin; i < end; i++) {
    o.x[i] = o.u[i] + o.a * (o.x[i] - o.b * o.v[i]);
  }
}

// A sparse residual would break the recurrence down, so the shadow is a fixed
// pseudo-random vector.
static void fill_shadow(int64_t n, uint64_t seed, double *shadow) {
  for (int64_t i = 0; i < n; i++) {
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    shadow[i] = (double)(seed >> 40U) * 0x1p-24;
  }
}

static void multiply(mrm_context *ctx, mrm_bicgstab *k, double *x,
                     double *product) {
  k->apply(ctx, k->data, x, product);
  k->steps++;
  mrm_work(ctx, 4 * k->n);
}

static void run(const mrm_context *ctx, const mrm_bicgstab *k,
                mrm_chunk_body *body, operands o, double *sums) {
  o.shadow = k->scratch + (MRM_BICGSTAB_VECTORS - 1) * k->n;
  o.scale = k->scale;
  mrm_by_chunks(ctx, k->n, 2 * k->n, body, &o, 3, sums);
}

bool mrm_bicgstab_solve(mrm_context *ctx, mrm_bicgstab *k, double reduction,
                        double *r, double *best) {
  const int64_t n = k->n;
  double *const x = k->scratch;
  double *const d = x + n;
  double *const v = d + n;
  double *const t = v + n;
  double *const shadow = t + n;
  const size_t bytes = (size_t)n * sizeof *x;
  memset(best, 0, bytes);
  memset(x, 0, bytes);
  memcpy(d, r, bytes);
  fill_shadow(n, (uint64_t)k->steps, shadow);
  double sums[3];
  run(ctx, k, dots, (operands){.u = r, .v = r}, sums);
  double rho = sums[0];
  double least = sums[1];
  const double goal = least * reduction * reduction;
  for (int64_t step = 0, gained = 0;
       step < k->most && step - gained < k->stall + gained; step += 2) {
    multiply(ctx, k, d, v);
    run(ctx, k, dots, (operands){.u = v, .v = v}, sums);
    const double alpha = rho / sums[0];
    run(ctx, k, move, (operands){.a = alpha, .u = d, .v = v, .x = x, .r = r},
        sums);
    double norm = sums[1];
    double omega = 1;
    if (norm > goal) {
      multiply(ctx, k, r, t);
      run(ctx, k, dots, (operands){.u = t, .v = r}, sums);
      const double tt = sums[1];
      const double tr = sums[2];
      // A small omega spoils rho (Sleijpen and van der Vorst 1995).
      omega = copysign(mrm_greater(fabs(tr) / tt, 0.7 * sqrt(norm / tt)), tr);
      run(ctx, k, move, (operands){.a = omega, .u = r, .v = t, .x = x, .r = r},
          sums);
      norm = sums[1];
    }
    if (norm < least / 4 || norm <= goal) {
      least = norm;
      gained = step;
      memcpy(best, x, bytes);
    }
    if (norm <= goal || !isfinite(norm)) {
      break;
    }
    const double beta = sums[0] / rho * (alpha / omega);
    rho = sums[0];
    run(ctx, k, turn, (operands){.a = beta, .b = omega, .u = r, .v = v, .x = d},
        sums);
  }
  return least <= goal && isfinite(goal);
}
