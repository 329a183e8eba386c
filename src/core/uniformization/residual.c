// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/residual.h"

#include "uniformization/bound.h"

enum { size = MRM_MAX_ORDER + 1, piece = 1 << 14 };

static const double *vector_of(const mrm_sweep *sweep, int64_t step) {
  return sweep->vector[(step + sweep->lag) % 2];
}

static mrm_egf row_to(const mrm_sweep *sweep, int64_t step, int64_t row,
                      int unit, int order) {
  const double *x = vector_of(sweep, step) + row * sweep->op.lanes;
  mrm_egf moments = {.order = order, .at = {{MRM_ONE, 0}}};
  for (int k = 0; k < order; k++) {
    moments.at[k + 1] =
        (mrm_dd){x[k], sweep->extended ? x[k + sweep->op.value_lo] : 0};
  }
  return mrm_egf_rescale(&moments, unit, -MRM_ONE_EXPONENT);
}

mrm_egf mrm_sweep_row(const mrm_sweep *sweep, int64_t step, int64_t row,
                      int unit) {
  return row_to(sweep, step, row, unit, sweep->op.order);
}

typedef struct {
  const mrm_sweep *sweep;
  const double *x, *y;
  int order;
  // Order k is rescaled in two factors, since their product may overflow.
  double first[size], second[size];
  mrm_dd weight[size][size]; // C(k,l) gain_l
} scan;

static mrm_dd fetch(const scan *s, const double *x, int64_t row, int k) {
  x += row * s->sweep->op.lanes + k - 1;
  const double lo = s->sweep->extended ? x[s->sweep->op.value_lo] : 0;
  return (mrm_dd){x[0] * s->first[k] * s->second[k],
                  lo * s->first[k] * s->second[k]};
}

static void scan_row(const scan *s, int64_t row, double *worst) {
  mrm_dd x[size];
  x[0] = dd_of(1);
  for (int k = 1; k <= s->order; k++) {
    x[k] = fetch(s, s->x, row, k);
    mrm_dd rest = dd_add(fetch(s, s->y, row, k), dd_negate(x[k]));
    if (s->sweep->extended) {
      for (int l = 1; l <= k; l++) {
        rest = dd_add(rest, dd_negate(dd_multiply(s->weight[k][l], x[k - l])));
      }
    } else {
      for (int l = 1; l <= k; l++) {
        rest.hi -= s->weight[k][l].hi * x[k - l].hi;
      }
    }
    worst[k] = isnan(rest.hi) ? INFINITY : mrm_greater(worst[k], fabs(rest.hi));
  }
}

enum { most_parts = 16 };

typedef struct {
  const scan *scan;
  int64_t first, rows, parts;
  double (*worst)[size]; // by part
} row_loop;

static void scan_parts(const void *data, int64_t begin, int64_t end,
                       int thread) {
  (void)thread;
  const row_loop *loop = data;
  for (int64_t part = begin; part < end; part++) {
    const int64_t last = loop->rows * (part + 1) / loop->parts;
    for (int64_t i = loop->rows * part / loop->parts; i < last; i++) {
      scan_row(loop->scan, loop->first + i, loop->worst[part]);
    }
  }
}

static void scan_rows(mrm_context *ctx, const scan *s, double *worst) {
  const int64_t rows = s->sweep->op.chain->reach.count;
  const int64_t parts = mrm_min(s->sweep->threads, most_parts);
  double own[most_parts][size] = {{0}};
  for (int64_t first = 0; first < rows; first += piece) {
    const int64_t count = mrm_min(piece, rows - first);
    mrm_parallel(ctx, true, 0, parts, 1, scan_parts,
                 &(row_loop){s, first, count, parts, own});
    mrm_work(ctx, count * s->order * (8 + s->order));
  }
  for (int64_t part = 0; part < parts; part++) {
    for (int k = 1; k <= s->order; k++) {
      worst[k] = mrm_greater(worst[k], own[part][k]);
    }
  }
}

// The largest size of each order, and the width of its range.
static void measure(mrm_context *ctx, const scan *s, mrm_egf *largest,
                    mrm_egf *width) {
  const mrm_operator *op = &s->sweep->op;
  double low[size];
  double high[size];
  for (int k = 0; k < s->order; k++) {
    low[k] = high[k] = s->x[k];
  }
  for (int64_t row = 0; row < op->chain->reach.count; row++) {
    for (int k = 0; k < s->order; k++) {
      low[k] = mrm_lesser(low[k], s->x[row * op->lanes + k]);
      high[k] = mrm_greater(high[k], s->x[row * op->lanes + k]);
    }
    mrm_work(ctx, s->order);
  }
  *largest = *width = (mrm_egf){.order = s->order, .at = {{MRM_ONE, 0}}};
  for (int k = 0; k < s->order; k++) {
    largest->at[k + 1] = dd_of(mrm_greater(-low[k], high[k]));
    width->at[k + 1] = dd_of(high[k] - low[k]);
  }
}

mrm_residual mrm_residual_find(mrm_context *ctx, const mrm_sweep *sweep,
                               int order) {
  const mrm_chain *chain = sweep->op.chain;
  scan s;
  s.sweep = sweep;
  s.x = vector_of(sweep, sweep->step - 1);
  s.y = vector_of(sweep, sweep->step);
  s.order = order;
  mrm_residual r = {.size = {.order = order}, .at_floor = true};
  mrm_egf width;
  measure(ctx, &s, &r.largest, &width);
  r.unit = mrm_egf_unit(&r.largest, MRM_ONE_EXPONENT, 0);
  r.largest = mrm_egf_rescale(&r.largest, r.unit, -MRM_ONE_EXPONENT);
  width = mrm_egf_rescale(&width, r.unit, -MRM_ONE_EXPONENT);

  // Any lambda gives a true bound, so that of the first row will do.
  const mrm_egf before = row_to(sweep, sweep->step - 1, 0, r.unit, order);
  const mrm_egf after = row_to(sweep, sweep->step, 0, r.unit, order);
  r.gain = mrm_egf_divide(&after, &before);
  r.gain.at[0] = dd_of(0);
  mrm_dd choose[size] = {{1, 0}};
  for (int k = 1; k <= order; k++) {
    const int by = (int)mrm_min(2000, -MRM_ONE_EXPONENT - (int64_t)k * r.unit);
    s.first[k] = ldexp(1, by / 2);
    s.second[k] = ldexp(1, by - by / 2);
    mrm_pascal_next(k, choose);
    for (int l = 1; l <= k; l++) {
      s.weight[k][l] = dd_multiply(choose[l], r.gain.at[l]);
    }
  }
  double worst[size] = {0};
  scan_rows(ctx, &s, worst);

  // A step rounds its result, and each of the differences that it adds up.
  const mrm_variant variant = {.order = order, .extended = sweep->extended};
  const mrm_step_rounding rounding = mrm_rounding_of_step(chain, &variant);
  mrm_egf gained = mrm_egf_abs(&r.gain);
  gained = mrm_egf_multiply(&gained, &r.largest);
  for (int k = 1; k <= order; k++) {
    const double floor =
        (rounding.result + sweep->paused.error) * r.largest.at[k].hi +
        rounding.terms * (width.at[k].hi + gained.at[k].hi) +
        ldexp(sweep->underflow, k - MRM_ONE_EXPONENT - k * r.unit) + 0x1p-1000;
    r.size.at[k] = dd_of(worst[k] + floor);
    r.at_floor = r.at_floor && worst[k] <= 4 * floor;
  }
  return r;
}
