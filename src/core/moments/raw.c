// SPDX-License-Identifier: GPL-3.0-or-later

// Raw and normalised moments.  Rewards of one sign need one pass.  Otherwise
// the tolerance refers to the moments with absolute rewards, and a second pass
// measures those if the first cannot vouch for its result without them.

#include "moments/times.h"
#include "uniformization/bound.h"

typedef struct {
  mrm_open_times *open;
  int64_t first, times;
  mrm_pass pass;
  mrm_pass absolute; // its sum is NULL unless it was run
} group;

// Records moment k of a time of the group.  Returns its largest error, and in
// *size a lower bound on what the tolerance refers to.
static double record(const group *g, int64_t j, int k, double *size) {
  const mrm_open_times *open = g->open;
  const mrm_moment_job *job = open->job;
  const mrm_pass *pass = &g->pass;
  const int64_t at = j * job->order + k - 1;
  double fraction = 1;
  int exponent = 0;
  if (job->type == MRM_NORMALIZED) {
    int more = 0;
    fraction =
        4 * frexp(open->t[g->first + j], &exponent) * frexp(open->unit, &more);
    exponent += more - 2;
  }

  double terms =
      mrm_pass_unscale(pass, j, pass->bound[at], k, fraction, exponent);
  *size = 0;
  if (g->absolute.sum != NULL) {
    const mrm_pass *other = &g->absolute;
    for (int64_t s = 0; s < other->starts; s++) {
      *size = mrm_greater(*size, mrm_pass_sum(other, j, s, k).hi);
    }
    terms = mrm_pass_unscale(other, j, *size + other->truncation[at], k,
                             fraction, exponent);
    *size = mrm_pass_unscale(other, j, *size, k, fraction, exponent);
  }
  const double cut =
      mrm_pass_unscale(pass, j, pass->truncation[at] + pass->underflow[at], k,
                       fraction, exponent);
  double worst = 0;
  for (int64_t s = 0; s < pass->starts; s++) {
    const double value = mrm_pass_unscale(
        pass, j, mrm_pass_sum(pass, j, s, k).hi, k, fraction, exponent);
    const double error =
        cut + pass->rounding[j] * (pass->one_signed ? fabs(value) : terms) +
        (fraction == 1 ? 1 : k + 4) * MRM_UNIT * fabs(value);
    const int64_t to = mrm_result_index(open, g->first + j, k, s);
    job->value[to] = value;
    job->error[to] = error;
    worst = mrm_greater(worst, error);
    *size = mrm_greater(*size, fabs(value));
  }
  return worst;
}

// Records every time.  Returns true if all are within the working tolerance.
// With `last`, serves all but those that a pass of their own would improve.
static bool record_all(mrm_context *ctx, const group *g, bool last) {
  mrm_open_times *open = g->open;
  mrm_moment_job *job = open->job;
  const double top = open->t[open->count - 1];
  bool all_within = true;
  for (int64_t j = 0; j < g->times; j++) {
    bool met = true;
    bool sunk = false;
    for (int k = 1; k <= job->order; k++) {
      double size = 0;
      const double error = record(g, j, k, &size);
      const int64_t at = j * job->order + k - 1;
      const bool within = mrm_within(error, open->tol, size);
      met = met && mrm_within(error, job->tol, size);
      all_within = all_within && within;
      sunk = sunk || (!within && g->pass.underflow[at] >
                                     g->pass.peak[at] * open->tol / 16);
      mrm_work(ctx, 32 * g->pass.starts);
    }
    if (last && !(sunk && open->t[g->first + j] < top / 2)) {
      open->served[g->first + j] = true;
      job->met = job->met && met;
    }
  }
  return all_within;
}

// How deep a tail the moments with absolute rewards ask for.
static double bits_needed(const group *g) {
  const mrm_pass *pass = &g->absolute;
  double bits = 0;
  for (int64_t at = 0; at < g->times * pass->variant.order; at++) {
    bits = fmax(bits, log2(pass->bound[at]) - log2(pass->peak[at]));
  }
  return fmin(bits - log2(g->open->tol / 4), MRM_MOST_BITS);
}

mrm_status mrm_serve_raw(mrm_context *ctx, mrm_open_times *open,
                         int64_t first) {
  mrm_moment_job *job = open->job;
  mrm_series *series = &job->series;
  group g = {open, first, open->count - first, {.sum = NULL}, {.sum = NULL}};
  const double *t = open->t + first;
  mrm_plan plan = {.variant = {.order = job->order, .widest = job->widest},
                   .tol = open->tol,
                   .most_bits = MRM_MOST_BITS};
  MRM_TRY(mrm_series_prepare(ctx, series, t[g.times - 1], &plan));
  const bool one_signed = mrm_one_signed(&series->chain, &plan.variant);
  if (!one_signed) {
    // A signed moment may be zero, and would then never stop the pass.
    plan.most_bits = 22 + 2 * job->order - log2(open->tol);
  }
  MRM_TRY(mrm_series_run(ctx, series, &plan, t, g.times, &g.pass));
  if (!one_signed && !record_all(ctx, &g, false)) {
    mrm_plan sizing = {
        .variant = plan.variant, .tol = 1e-3, .most_bits = MRM_MOST_BITS};
    sizing.variant.absolute = true;
    MRM_TRY(mrm_series_run(ctx, series, &sizing, t, g.times, &g.absolute));
    if (bits_needed(&g) > plan.most_bits) {
      plan.most_bits = bits_needed(&g);
      mrm_pass_free(ctx, &g.pass);
      MRM_TRY(mrm_series_run(ctx, series, &plan, t, g.times, &g.pass));
    }
  }
  record_all(ctx, &g, true);
  mrm_open_times_record_finite(open, first, &g.pass);
  mrm_open_times_compact(open, first);
  mrm_pass_free(ctx, &g.absolute);
  mrm_pass_free(ctx, &g.pass);
  return MRM_OK;
}
