// SPDX-License-Identifier: GPL-3.0-or-later

#include "transient/mixing.h"

#include <string.h>

#include "linear/bicgstab.h"

enum { least_stride = 16, most_leaps = 3 };

// A norm, and the step at which it was taken.
typedef struct {
  double norm;
  int64_t step;
} sample;

// The factor covers the rounding of a sum of up to 2^31 terms.
static double distance(mrm_context *ctx, int64_t n, mrm_vector a,
                       mrm_vector b) {
  double sum = 0;
  for (int64_t i = 0; i < n; i++) {
    sum +=
        fabs(dd_add(mrm_vector_get(a, i), dd_negate(mrm_vector_get(b, i))).hi);
  }
  mrm_work(ctx, 4 * n);
  return 1.001 * sum;
}

// The steps in which a norm falls by the factor e, if it goes on as it did.
static double decay_time(sample then, sample now) {
  return now.norm < then.norm
             ? (double)(now.step - then.step) / log(then.norm / now.norm)
             : INFINITY;
}

// Whether the residual is on course to reach the goal by the step `end`.
static bool on_course(sample then, sample now, double goal, double end) {
  return (double)now.step + decay_time(then, now) * log(now.norm / goal) <= end;
}

// Sets image = y P in double-double, and returns its error.
static double apply(mrm_context *ctx, mrm_watch *w, double goal) {
  const int64_t n = w->chain->reach.count;
  double roundings = mrm_columns_roundings(&w->chain->rates, true) + 4;
  double error = 0;
  mrm_forward_step(ctx, w->chain, n, w->y, w->image);
  if (w->hook != NULL) {
    error = w->hook->apply(ctx, w->hook->data, w->image, goal / 4);
    roundings += w->hook->roundings[true];
  }
  w->steps++;
  return error + (8 * roundings + 2 * (double)(n + 4)) * 1.5 * MRM_DD_UNIT;
}

// Leaves d = y P - y in image.hi.
static void subtract(const mrm_watch *w) {
  const int64_t n = w->chain->reach.count;
  for (int64_t i = 0; i < n; i++) {
    w->image.hi[i] =
        dd_add(mrm_vector_get(w->image, i), dd_negate(mrm_vector_get(w->y, i)))
            .hi;
  }
}

// y += sum.
static void move(const mrm_watch *w) {
  const int64_t n = w->chain->reach.count;
  for (int64_t i = 0; i < n; i++) {
    const mrm_dd moved = dd_add(mrm_vector_get(w->y, i), dd_of(w->sum[i]));
    mrm_vector_set(w->y, i, moved.hi > 0 ? moved : dd_of(0));
  }
}

// product = x (I - P).
static void apply_difference(mrm_context *ctx, void *data, double *x,
                             double *product) {
  const mrm_watch *w = data;
  const int64_t n = w->chain->reach.count;
  mrm_forward_step(ctx, w->chain, n, (mrm_vector){x, NULL},
                   (mrm_vector){product, NULL});
#pragma omp simd
  for (int64_t i = 0; i < n; i++) {
    product[i] = x[i] - product[i];
  }
}

// Moves y by a solution c of c (I - P) = d, which usually takes far fewer steps
// than the chain would.  As c is d times a polynomial in P, the mass that will
// end in each closed class stays the same.
static bool leap(mrm_context *ctx, mrm_watch *w, double norm, double goal,
                 int64_t most) {
  const int64_t n = w->chain->reach.count;
  mrm_bicgstab solver = {.n = n,
                         .apply = apply_difference,
                         .data = w,
                         .scratch = w->sum + n,
                         .most = most,
                         .stall = most};
  subtract(w);
  const bool converged = mrm_bicgstab_solve(
      ctx, &solver, mrm_greater(goal / norm / 4, 1e-11), w->image.hi, w->sum);
  w->steps += solver.steps;
  double length = 0;
  for (int64_t i = 0; i < n; i++) {
    length += fabs(w->sum[i]);
  }
  if (w->distance + length < 0.7 * w->allowed) {
    move(w);
    return converged;
  }
  return false;
}

// Moves y on, by y P^k = y + d + d P + ... + d P^(k-1) with d = y P - y.  The
// terms are so small that plain doubles keep the digits of double-double.
// Returns false if they will not fall to the goal by the step `end`.
static bool follow(mrm_context *ctx, mrm_watch *w, double norm, double goal,
                   double end) {
  const int64_t n = w->chain->reach.count;
  subtract(w);
  memset(w->sum, 0, (size_t)n * sizeof *w->sum);
  double *term = w->image.hi;
  double *next = w->image.lo;
  const double enough = mrm_greater(goal, 1e-12 * norm);
  for (sample then = {norm, w->steps}; norm > enough;) {
    norm = 0;
#pragma omp simd reduction(+ : norm)
    for (int64_t i = 0; i < n; i++) {
      w->sum[i] += term[i];
      norm += fabs(term[i]);
    }
    mrm_forward_step(ctx, w->chain, n, (mrm_vector){term, NULL},
                     (mrm_vector){next, NULL});
    double *const old = term;
    term = next;
    next = old;
    const sample now = {norm, ++w->steps};
    if (now.step - then.step >= w->stride && norm > enough) {
      if (!on_course(then, now, goal, end)) {
        return false;
      }
      then = now;
    }
  }
  move(w);
  return true;
}

// A hook takes no negative entries, so with one y moves in double-double.
static void search(mrm_context *ctx, mrm_watch *w, mrm_vector x, double most) {
  const int64_t n = w->chain->reach.count;
  const double end =
      (double)w->steps + most / (w->hook == NULL ? 1 : MRM_DD_COST);
  const double goal = w->allowed / (4 * w->horizon);
  for (int64_t i = 0; i < n; i++) {
    mrm_vector_set(w->y, i, mrm_vector_get(x, i));
  }
  int leaps = 0;
  bool leaping = w->hook == NULL;
  for (sample then = {INFINITY, w->steps - w->stride};;) {
    const double rounding = apply(ctx, w, goal);
    const sample now = {distance(ctx, n, w->image, w->y), w->steps};
    w->residual = now.norm + rounding;
    w->distance = distance(ctx, n, x, w->y) + 4 * MRM_DD_UNIT;
    w->mixed = w->distance + w->horizon * w->residual <= w->allowed;
    if (w->mixed ||
        !(w->distance + w->horizon * (rounding + goal) < w->allowed)) {
      return;
    }
    if (leaping && (double)w->steps < end) {
      const int64_t steps = (int64_t)mrm_lesser(end - (double)w->steps,
                                                32 + (double)w->looked / 4);
      leaping = leap(ctx, w, now.norm, goal, steps) && ++leaps < most_leaps;
      continue;
    }
    if (w->hook == NULL || now.step - then.step >= w->stride) {
      if (!on_course(then, now, goal, end)) {
        return;
      }
      then = now;
    }
    if (w->hook != NULL) {
      const mrm_vector old = w->y;
      w->y = w->image;
      w->image = old;
    } else if (!follow(ctx, w, now.norm, goal, end)) {
      return;
    }
  }
}

void mrm_watch_restart(mrm_watch *w) {
  w->mixed = false;
  w->steps = w->next_search = w->looked = 0;
  w->next_look = least_stride;
  w->change = 2;
}

mrm_status mrm_watch_look(mrm_context *ctx, mrm_watch *w, int64_t step,
                          mrm_vector before, mrm_vector x, double most) {
  const int64_t n = w->chain->reach.count;
  const sample now = {distance(ctx, n, before, x), step};
  const double time = decay_time((sample){w->change, w->looked}, now);
  w->change = now.norm;
  w->looked = step;
  w->stride = least_stride + step / 16;
  w->next_look = step + w->stride;
  // This guesses how far x still has to go.
  const double way = now.norm * (1 + mrm_lesser(time, (double)step));
  if (step < w->next_search || way > w->allowed / 2) {
    return MRM_OK;
  }
  if (w->sum == NULL) {
    MRM_NEW(ctx, w->sum, w->hook == NULL ? (1 + MRM_BICGSTAB_VECTORS) * n : 1);
    MRM_TRY(mrm_vector_new(ctx, n, true, &w->y));
    MRM_TRY(mrm_vector_new(ctx, n, true, &w->image));
  }
  search(ctx, w, x, mrm_lesser(most, 64 * (double)(step + 64)));
  w->next_search = step + step / 4 + w->steps / 2;
  return MRM_OK;
}

void mrm_watch_close(mrm_context *ctx, mrm_watch *w) {
  mrm_vector_free(ctx, w->image);
  mrm_vector_free(ctx, w->y);
  mrm_free(ctx, w->sum);
}
