// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/bicgstab.h"

#include <math.h>
#include <string.h>

#include "base/machine.h"

static double dot(int64_t n, const double *a, const double *b) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int64_t i = 0; i < n; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

// x += a d and r -= a image, where d may be r.  Returns |r|^2.
static double move(int64_t n, double a, const double *d, const double *image,
                   double *x, double *r) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int64_t i = 0; i < n; i++) {
    x[i] += a * d[i];
    r[i] -= a * image[i];
    sum += r[i] * r[i];
  }
  return sum;
}

// A sparse residual would break the recurrence down, so the shadow is a fixed
// pseudo-random vector.
static void fill_shadow(int64_t n, uint64_t seed, double *shadow) {
  for (int64_t i = 0; i < n; i++) {
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    shadow[i] = (double)(seed >> 40U) * 0x1p-24;
  }
}

// Subnormals are flushed but for this call, which may unwind.
static void multiply(mrm_context *ctx, mrm_bicgstab *k, uint32_t mode,
                     double *x, double *product) {
  mrm_restore_subnormals(mode);
  k->apply(ctx, k->data, x, product);
  k->steps++;
  mrm_work(ctx, 4 * k->n);
  mrm_flush_subnormals();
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
  const uint32_t mode = mrm_flush_subnormals();
  double least = dot(n, r, r);
  const double goal = least * reduction * reduction;
  double rho = dot(n, shadow, r);
  for (int64_t step = 0, gained = 0;
       step < k->most && step - gained < k->stall + gained; step += 2) {
    multiply(ctx, k, mode, d, v);
    const double alpha = rho / dot(n, shadow, v);
    double norm = move(n, alpha, d, v, x, r);
    double omega = 1;
    if (norm > goal) {
      multiply(ctx, k, mode, r, t);
      const double tt = dot(n, t, t);
      const double tr = dot(n, t, r);
      // A small omega spoils rho (Sleijpen and van der Vorst 1995).
      omega = copysign(mrm_greater(fabs(tr) / tt, 0.7 * sqrt(norm / tt)), tr);
      norm = move(n, omega, r, t, x, r);
    }
    if (norm < least / 4 || norm <= goal) {
      least = norm;
      gained = step;
      memcpy(best, x, bytes);
    }
    if (norm <= goal || !isfinite(norm)) {
      break;
    }
    const double next = dot(n, shadow, r);
    const double beta = next / rho * (alpha / omega);
    rho = next;
#pragma omp simd
    for (int64_t i = 0; i < n; i++) {
      d[i] = r[i] + beta * (d[i] - omega * v[i]);
    }
  }
  mrm_restore_subnormals(mode);
  return least <= goal;
}
