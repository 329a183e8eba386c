// SPDX-License-Identifier: GPL-3.0-or-later

// Raw moments come first.  If they do not vouch for the result, a second run
// finds the moments with absolute rewards, to which a signed result's tolerance
// refers, or, for central moments, uses the means as offsets.

#include "absorption/total.h"

#include "absorption/recursion.h"

static int64_t count_starts(const mrm_process *process) {
  return mrm_start_count(&process->start, process->graph.n);
}

// The moments about a point, given a finite total, from start s.  Returns the
// probability of that condition.
static double condition(mrm_context *ctx, const mrm_recursion *r, int64_t s,
                        double point, mrm_moment_table *z) {
  const mrm_start *start = &r->process->start;
  mrm_estimate sum[MRM_MAX_ORDER + 1] = {0};
  mrm_dd total = dd_of(0);
  for (int64_t i = s; i < (start->all ? s + 1 : r->process->graph.n); i++) {
    const double weight = mrm_start_weight(start, i);
    if (weight > 0) {
      mrm_recursion_add(r, i, weight, point, sum);
      total = dd_add(total, dd_of(weight));
      mrm_work(ctx, 16L * r->order * r->order);
    }
  }
  const double mass = sum[0].value.hi;
  z->order = r->order;
  z->moment[0] = dd_of(1);
  z->error[0] = 0;
  for (int k = 1; k <= r->order; k++) {
    z->moment[k] = dd_divide(sum[k].value, sum[0].value);
    z->error[k] = (sum[k].error + fabs(z->moment[k].hi) * sum[0].error) /
                  mrm_greater(mass - sum[0].error, 0);
  }
  return mrm_lesser(dd_divide(sum[0].value, total).hi, 1);
}

static uint8_t fate_of_start(const mrm_recursion *r, int64_t s) {
  const mrm_start *start = &r->process->start;
  uint8_t flags = 0;
  for (int64_t i = s; i < (start->all ? s + 1 : r->process->graph.n); i++) {
    flags |= mrm_start_weight(start, i) > 0 ? r->fate[i] : 0;
  }
  return flags;
}

// True if the moments from a start of this fate are ordinary numbers.
static bool is_solved(const mrm_total_job *job, uint8_t fate) {
  return job->given_finite ? (fate & MRM_FINITE) != 0
                           : (fate & (MRM_RISES | MRM_FALLS)) == 0;
}

// Odd moments have the sign of the drift, and none if it can go either way.
static void record_unbounded(mrm_total_job *job, int64_t s, uint8_t fate) {
  const double odd = (fate & MRM_FALLS) == 0   ? INFINITY
                     : (fate & MRM_RISES) == 0 ? -INFINITY
                                               : NAN;
  for (int k = 1; k <= job->order; k++) {
    const double value = job->given_finite ? NAN : k % 2 == 1 ? odd : INFINITY;
    job->value[s * job->order + k - 1] = value;
    job->error[s * job->order + k - 1] = isnan(value) ? INFINITY : 0;
    job->met = job->met && !isnan(value);
  }
}

// Keeps the better result for each entry.
static void record(mrm_context *ctx, const mrm_recursion *r, bool first,
                   mrm_total_job *job) {
  for (int64_t s = 0; s < count_starts(r->process); s++) {
    const uint8_t fate = fate_of_start(r, s);
    double *value = job->value + s * job->order;
    double *error = job->error + s * job->order;
    const double point = first || !isfinite(value[0]) ? 0 : value[0];
    mrm_moment_table z = {0};
    job->finite[s] = condition(ctx, r, s, point, &z);
    if (!is_solved(job, fate)) {
      record_unbounded(job, s, fate);
      continue;
    }
    if (job->central) {
      mrm_centre(&z);
    }
    z.moment[1] = dd_add(z.moment[1], dd_of(point));
    for (int k = 1; k <= job->order; k++) {
      const bool overflows = !isfinite(z.moment[k].hi);
      const double bound = z.error[k] + MRM_UNIT * fabs(z.moment[k].hi);
      if (first || bound < error[k - 1]) {
        value[k - 1] = overflows ? INFINITY : z.moment[k].hi;
        error[k - 1] = overflows || isnan(bound) ? INFINITY : bound;
      }
    }
  }
}

// size[k] is a lower bound on what the tolerance of order k refers to.
static bool meets(const mrm_recursion *r, const mrm_total_job *job,
                  double *size) {
  double worst[MRM_MAX_ORDER + 1] = {0};
  for (int64_t s = 0; s < count_starts(r->process); s++) {
    const bool solved = is_solved(job, fate_of_start(r, s));
    for (int k = 1; solved && k <= job->order; k++) {
      const int64_t at = s * job->order + k - 1;
      size[k] = mrm_greater(size[k], fabs(job->value[at]));
      worst[k] = mrm_greater(worst[k], job->error[at]);
    }
  }
  bool met = true;
  for (int k = 1; k <= job->order; k++) {
    const double sigma = job->central ? pow(size[2], k / 2.0) : 0;
    // A spread below the rounding of the mean counts as resolved.
    const bool certain = job->central && k > 1 &&
                         worst[k] <= pow(256 * k * MRM_UNIT * size[1], k) &&
                         isfinite(worst[k]);
    met = met &&
          (certain || mrm_within(worst[k], job->tol, fmax(size[k], sigma)));
  }
  return met;
}

static mrm_status run_absolute(mrm_context *ctx, mrm_recursion *r,
                               const mrm_total_job *job, double *size) {
  r->absolute = true;
  MRM_TRY(mrm_recursion_run(ctx, r));
  for (int64_t s = 0; s < count_starts(r->process); s++) {
    mrm_moment_table z = {0};
    (void)condition(ctx, r, s, 0, &z);
    const bool solved = is_solved(job, fate_of_start(r, s));
    for (int k = 1; solved && k <= job->order; k++) {
      size[k] = mrm_greater(size[k], z.moment[k].hi);
    }
  }
  return MRM_OK;
}

static mrm_status run_about_means(mrm_context *ctx, mrm_recursion *r,
                                  mrm_total_job *job) {
  const int64_t n = r->analysis.parts.count;
  MRM_NEW(ctx, r->offset, n);
  for (int64_t p = 0; p < n; p++) {
    const double mean = r->moment[n + p].value.hi / r->moment[p].value.hi;
    r->offset[p] = isfinite(mean) ? mean : 0;
  }
  MRM_TRY(mrm_recursion_run(ctx, r));
  record(ctx, r, false, job);
  return MRM_OK;
}

mrm_status mrm_total_moments(mrm_context *ctx, const mrm_process *process,
                             mrm_total_job *job) {
  uint8_t *fate = NULL;
  mrm_recursion r;
  MRM_TRY(mrm_find_fates(ctx, process, &fate));
  MRM_TRY(mrm_recursion_open(ctx, process, fate, job->order, &r));
  if (process->start.all || is_solved(job, fate_of_start(&r, 0))) {
    MRM_TRY(mrm_recursion_run(ctx, &r));
    job->solves = job->order;
  } else if (job->given_finite) {
    return MRM_FAIL(ctx, MRM_ARGUMENT,
                    "from this start the total is never finite, so nothing is "
                    "\"given\" \"finite\"; see mrm_absorb");
  }
  job->met = true;
  job->central = job->central && job->order > 1;
  record(ctx, &r, true, job);
  double size[MRM_MAX_ORDER + 1] = {0};
  if (!meets(&r, job, size)) {
    MRM_TRY(job->central ? run_about_means(ctx, &r, job)
                         : run_absolute(ctx, &r, job, size));
    for (int k = 1; job->central && k <= job->order; k++) {
      size[k] = 0;
    }
    job->solves += job->order;
    job->met = meets(&r, job, size) && job->met;
  }
  job->states = r.analysis.parts.count;
  job->fill = mrm_solve_work(&r.analysis);
  mrm_recursion_close(ctx, &r);
  mrm_free(ctx, fate);
  return MRM_OK;
}
