// SPDX-License-Identifier: GPL-3.0-or-later

#include "doubling/readout.h"

#include <limits.h>

#include "base/centre.h"

// x has one column.  Fills the table in the unit 2^(the result), which brings
// the moments to at most about 1.  `largest` is the series that underflow is
// relative to.
static int tabulate(const mrm_matrix_series *x,
                    const mrm_matrix_series *largest, int64_t s,
                    const mrm_powers *p, mrm_moment_table *z) {
  const mrm_dd mass = mrm_matrix_series_get(x, s);
  const int base = ilogb(mass.hi);
  int exponent[MRM_MAX_ORDER + 1];
  double factorial[MRM_MAX_ORDER + 1];
  mrm_dd factor = dd_divide(dd_of(1), mrm_dd_shift(mass, -base));
  int unit = INT_MIN;
  for (int l = 1; l <= x->order; l++) {
    factor = dd_scale(factor, l);
    factorial[l] = factor.hi;
    z->moment[l] =
        dd_multiply(factor, mrm_matrix_series_get(x, l * x->rows + s));
    exponent[l] = x->exponent[l] - x->exponent[0] - base;
    if (z->moment[l].hi != 0) {
      unit = (int)mrm_max(unit, (ilogb(z->moment[l].hi) + exponent[l]) / l);
    }
  }
  unit = unit == INT_MIN ? 0 : unit;
  z->order = x->order;
  z->moment[0] = dd_of(1);
  z->error[0] = 0;
  const int floor = mrm_powers_floor(p) - x->exponent[0] - base;
  for (int l = 1; l <= x->order; l++) {
    z->moment[l] = mrm_dd_shift(z->moment[l], exponent[l] - l * unit);
    z->error[l] = ldexp(fabs(z->moment[l].hi), floor);
    if (largest->filled[l] > 0) {
      z->error[l] += ldexp(factorial[l], floor + mrm_matrix_series_top +
                                             largest->exponent[l] - l * unit);
    }
  }
  return unit;
}

// An odd moment of a signed variable is measured by its even neighbours.
static double size_of(const mrm_moment_table *z, int l, bool central) {
  const double own = fabs(z->moment[l].hi);
  if (!central || l % 2 == 0) {
    return own;
  }
  const double lower = fabs(z->moment[l - 1].hi);
  if (l < z->order) {
    return fmax(own, sqrt(lower) * sqrt(fabs(z->moment[l + 1].hi)));
  }
  return l == 1 ? own : fmax(own, pow(lower, l / (l - 1.0)));
}

static void read_start(const mrm_matrix_series *x, const mrm_powers *p,
                       int64_t j, int64_t s, mrm_readout *out) {
  double *value = out->value + j + p->times * out->order * s;
  double *error = out->error + j + p->times * out->order * s;
  const double mass = ldexp(x->hi[s], x->exponent[0]);
  if (out->finite != NULL) {
    out->finite[j + p->times * s] = fmin(mass, 1);
  }
  if (p->t[j] == 0 || !(mass > 0)) {
    for (int l = 0; l < p->order; l++) {
      value[l * p->times] = p->t[j] == 0 ? 0 : NAN;
      error[l * p->times] = p->t[j] == 0 ? 0 : INFINITY;
    }
    return;
  }
  mrm_moment_table z;
  const int unit = tabulate(x, p->result + j, s, p, &z);
  const bool central = out->type == MRM_CENTRAL;
  for (int l = 1; l <= z.order; l++) {
    z.error[l] += p->rounding * (l + 1 - log(mass)) * size_of(&z, l, central);
  }
  if (central && z.order > 1) {
    const mrm_dd variance =
        dd_add(z.moment[2], dd_negate(dd_multiply(z.moment[1], z.moment[1])));
    mrm_centre(&z);
    z.moment[2] = variance;
  }
  mrm_dd ratio = dd_of(1);
  int shift = unit;
  if (out->type == MRM_NORMALIZED) {
    int of_time = 0;
    int of_rate = 0;
    ratio = dd_divide(ratio, dd_scale(dd_of(frexp(p->t[j], &of_time)),
                                      frexp(out->top_rate, &of_rate)));
    shift -= of_time + of_rate;
  }
  mrm_dd factor = dd_of(1);
  for (int l = 1; l <= z.order; l++) {
    factor = dd_multiply(factor, ratio);
    const double moment = dd_multiply(z.moment[l], factor).hi;
    const double bound =
        z.error[l] * factor.hi + (2 + 2 * l) * MRM_UNIT * fabs(moment);
    const int64_t at = (l - 1) * p->times;
    value[at] = ldexp(moment, l * shift);
    error[at] = isfinite(value[at]) && !isnan(bound) ? ldexp(bound, l * shift)
                                                     : INFINITY;
  }
}

// G(v) - v drift on the running states.
static mrm_status less_drift(mrm_context *ctx, const mrm_dense *d, mrm_dd drift,
                             mrm_matrix_series *g) {
  mrm_matrix_series diagonal;
  MRM_TRY(mrm_matrix_series_open(ctx, d->size, d->size, d->generator.order, g));
  MRM_TRY(mrm_matrix_series_open(ctx, d->size, d->size, 0, &diagonal));
  for (int64_t i = 0; i < d->running; i++) {
    mrm_matrix_series_set(&diagonal, i * d->size + i, dd_negate(drift));
  }
  mrm_matrix_series_tidy(&diagonal);
  mrm_matrix_series_add(g, &d->generator, 0);
  mrm_matrix_series_add(g, &diagonal, 1);
  mrm_free(ctx, diagonal.hi);
  return MRM_OK;
}

mrm_status mrm_read_moments(mrm_context *ctx, const mrm_dense *dense,
                            mrm_dd drift, mrm_powers *powers,
                            mrm_readout *out) {
  mrm_matrix_series generator = dense->generator;
  mrm_matrix_series running;
  mrm_matrix_series x;
  double *memory = NULL;
  if (drift.hi != 0) {
    MRM_TRY(less_drift(ctx, dense, drift, &generator));
  }
  MRM_TRY(mrm_matrix_series_open(ctx, dense->size, 1, 0, &running));
  for (int64_t i = 0; i < dense->running; i++) {
    running.hi[i] = 1;
  }
  mrm_matrix_series_tidy(&running);
  MRM_TRY(mrm_powers_find(ctx, &generator, &running, powers));
  MRM_TRY(mrm_matrix_series_open_many(ctx, 1, dense->starts, 1, powers->order,
                                      powers->extended, &x, &memory));
  for (int64_t j = 0; j < powers->times; j++) {
    mrm_matrix_series_multiply(ctx, &x, &dense->entry, powers->result + j);
    for (int64_t s = 0; s < dense->starts; s++) {
      read_start(&x, powers, j, s, out);
      mrm_work(ctx, 32L * powers->order);
    }
  }
  mrm_free(ctx, memory);
  mrm_powers_free(ctx, powers);
  mrm_free(ctx, running.hi);
  if (drift.hi != 0) {
    mrm_free(ctx, generator.hi);
  }
  return MRM_OK;
}
