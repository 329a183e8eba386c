// SPDX-License-Identifier: GPL-3.0-or-later

// Chooses the passes that bring moments within the tolerance.

#include "base/centre.h"
#include "doubling/doubling.h"
#include "doubling/readout.h"

enum { most_passes = 24 };

typedef struct {
  mrm_moment_job *job;
  bool given_finite;
  mrm_dense dense;
  mrm_readout first, second; // scratch
  double *reference;         // what tol is relative to, for raw moments
} task;

static int64_t index_of(const mrm_moment_job *job, int64_t j, int l,
                        int64_t s) {
  return j + job->times * (l - 1 + job->order * s);
}

static bool is_infinite(const task *k, int64_t j, int64_t s) {
  return k->dense.doomed[s] && !k->given_finite && k->job->t[j] > 0;
}

// The start with the largest error at the lowest order, from `low` to `high`,
// that misses the tolerance at time j; or -1.
static int64_t culprit(const task *k, int64_t j, int low, int high) {
  const mrm_moment_job *job = k->job;
  const bool central = job->type == MRM_CENTRAL;
  for (int l = low; l <= high; l++) {
    double size = 0;
    double worst = 0;
    int64_t start = -1;
    for (int64_t s = 0; s < k->dense.starts; s++) {
      const int64_t at = index_of(job, j, l, s);
      if (is_infinite(k, j, s)) {
        continue;
      }
      size = fmax(size,
                  central && l > 1
                      ? fmax(fabs(job->value[at]),
                             pow(job->value[index_of(job, j, 2, s)], l / 2.0))
                      : k->reference[at]);
      if (job->error[at] > worst) {
        worst = job->error[at];
        start = s;
      }
    }
    if (!mrm_within(worst, job->tol, size)) {
      return start;
    }
  }
  return -1;
}

static bool meets(const task *k, int order) {
  for (int64_t j = 0; j < k->job->times; j++) {
    if (culprit(k, j, 1, order) >= 0) {
      return false;
    }
  }
  return true;
}

static mrm_status pass(mrm_context *ctx, task *k, const mrm_dense *dense,
                       mrm_dd drift, mrm_powers powers, mrm_readout *out) {
  powers.t = k->job->t;
  powers.times = k->job->times;
  MRM_TRY(mrm_read_moments(ctx, dense, drift, &powers, out));
  k->job->series.steps = mrm_max(k->job->series.steps, powers.squarings);
  k->job->series.extended |= powers.extended;
  return MRM_OK;
}

// Signed rewards round no worse than their absolute values do.
static mrm_status find_raw(mrm_context *ctx, task *k, const mrm_dense *absolute,
                           int order, bool extended) {
  mrm_moment_job *job = k->job;
  const mrm_powers powers = {.order = order, .extended = extended};
  mrm_readout out = k->first;
  out.type = job->type == MRM_CENTRAL ? MRM_RAW : job->type;
  out.value = k->reference;
  out.error = job->error;
  out.finite = job->finite;
  MRM_TRY(pass(ctx, k, absolute, dd_of(0), powers, &out));
  if (absolute != &k->dense) {
    out.value = job->value;
    out.error = k->first.error;
    return pass(ctx, k, &k->dense, dd_of(0), powers, &out);
  }
  for (int64_t at = 0; at < index_of(job, 0, 1, k->dense.starts); at++) {
    job->value[at] = k->reference[at];
  }
  return MRM_OK;
}

// Two passes that round differently.  In doubles, their gap is a sample of the
// error.  Double-double errs about 2^-50 times as much as doubles do.
static mrm_status centre_about(mrm_context *ctx, task *k, mrm_dd drift,
                               bool extended) {
  mrm_moment_job *job = k->job;
  const mrm_powers rough = {.order = job->order, .jitter = true};
  const mrm_powers fine = {.order = job->order, .extended = extended};
  MRM_TRY(pass(ctx, k, &k->dense, drift, rough, &k->first));
  MRM_TRY(pass(ctx, k, &k->dense, drift, fine, &k->second));
  for (int64_t s = 0; s < k->dense.starts; s++) {
    for (int l = 2; l <= job->order; l++) {
      for (int64_t j = 0; j < job->times; j++) {
        const int64_t at = index_of(job, j, l, s);
        const double value = k->second.value[at];
        const double gap = fabs(value - k->first.value[at]);
        const double error =
            k->second.error[at] +
            (isnan(gap) ? INFINITY : gap) * (extended ? 0x1p-36 : 0x1p8);
        if (error <= job->error[at]) {
          job->value[at] = l == 2 && value < 0 ? 0 : value;
          job->error[at] = error;
        }
      }
    }
  }
  return MRM_OK;
}

// Whether the variable is a fixed multiple of the clock.
static bool is_certain(const mrm_markov *model, const mrm_dense *d) {
  double rate = NAN;
  for (int64_t s = 0; s < model->n; s++) {
    if (d->place[s] >= 0 && d->place[s] < d->running) {
      if (!isnan(rate) && model->reward[s] != rate) {
        return false;
      }
      rate = model->reward[s];
    }
  }
  return d->paused == 0 && d->generator.filled[2] == 0;
}

// Each pass is about the mean rate of the latest time that still misses.  A
// second miss there refines that rate, and takes double-double if it can.
static mrm_status find_central(mrm_context *ctx, task *k, bool certain) {
  mrm_moment_job *job = k->job;
  const int64_t n = k->dense.size;
  for (int64_t at = 0; at < index_of(job, 0, 1, k->dense.starts); at++) {
    if (at / job->times % job->order > 0) {
      job->value[at] = 0;
      job->error[at] = certain || job->t[at % job->times] == 0 ? 0 : INFINITY;
    }
  }
  int *tries = NULL;
  MRM_ZEROS(ctx, tries, job->times);
  int64_t previous = -1;
  mrm_dd drift = dd_of(0);
  bool extended = mrm_doubling_affords(n, job->order, 0.1);
  for (int round = 0; round < most_passes; round++) {
    int64_t j = -1;
    for (int64_t i = 0; i < job->times; i++) {
      if ((j < 0 || job->t[i] > job->t[j]) && tries[i] < most_passes &&
          culprit(k, i, 2, job->order) >= 0) {
        j = i;
      }
    }
    if (j < 0) {
      break;
    }
    const int64_t at = index_of(job, j, 1, culprit(k, j, 2, job->order));
    const mrm_dd clock = dd_of(job->t[j]);
    if (at == previous) {
      drift = dd_add(drift, dd_divide(dd_of(k->second.value[at]), clock));
      extended = mrm_doubling_affords(n, job->order, 60);
      tries[j] += most_passes / 2;
    } else {
      drift = dd_divide(dd_of(job->value[at]), clock);
    }
    previous = at;
    if (!isfinite(drift.hi)) {
      drift = dd_of(0);
      tries[j] = most_passes;
    }
    MRM_TRY(centre_about(ctx, k, drift, extended));
  }
  mrm_free(ctx, tries);
  return MRM_OK;
}

static void settle_lost(const task *k) {
  mrm_moment_job *job = k->job;
  for (int64_t s = 0; s < k->dense.starts; s++) {
    for (int64_t j = 0; j < job->times; j++) {
      double *finite = job->finite + j + job->times * s;
      if (job->t[j] == 0 || !k->dense.doomed[s]) {
        *finite = 1;
      }
      for (int l = 1; l <= job->order; l++) {
        if (is_infinite(k, j, s) || *finite == 0) {
          job->value[index_of(job, j, l, s)] = k->given_finite ? NAN : INFINITY;
          job->error[index_of(job, j, l, s)] = k->given_finite ? INFINITY : 0;
        }
      }
    }
  }
}

static mrm_status open_task(mrm_context *ctx, const mrm_markov *model, task *k,
                            bool *is_signed) {
  const int64_t size = index_of(k->job, 0, 1, k->dense.starts);
  double top_rate = 0;
  for (int64_t s = 0; s < model->n; s++) {
    top_rate = fmax(top_rate, fabs(model->reward[s]));
    *is_signed = *is_signed || model->reward[s] < 0;
  }
  for (int64_t e = 0; e < model->impulses.count; e++) {
    *is_signed = *is_signed || model->impulses.amount[e] < 0;
  }
  MRM_ZEROS(ctx, k->reference, 5 * size);
  k->first = k->second = (mrm_readout){.type = MRM_CENTRAL,
                                       .order = k->job->order,
                                       .top_rate = top_rate > 0 ? top_rate : 1};
  k->first.value = k->reference + size;
  k->first.error = k->reference + 2 * size;
  k->second.value = k->reference + 3 * size;
  k->second.error = k->reference + 4 * size;
  return MRM_OK;
}

mrm_status mrm_doubling_moments(mrm_context *ctx, const mrm_markov *model,
                                bool by_work, bool given_finite,
                                mrm_moment_job *job) {
  task k = {.job = job, .given_finite = given_finite};
  bool is_signed = false;
  MRM_TRY(by_work ? mrm_dense_by_work(ctx, model, job->order, &k.dense)
                  : mrm_dense_by_time(ctx, model, job->order, false, &k.dense));
  MRM_TRY(open_task(ctx, model, &k, &is_signed));
  job->series.states = k.dense.reached;

  const int order = job->type == MRM_CENTRAL ? 1 : job->order;
  mrm_dense unsigned_model;
  const mrm_dense *absolute = &k.dense;
  if (is_signed) {
    MRM_TRY(mrm_dense_by_time(ctx, model, order, true, &unsigned_model));
    absolute = &unsigned_model;
  }
  MRM_TRY(find_raw(ctx, &k, absolute, order, false));
  if (!meets(&k, order) && mrm_doubling_affords(k.dense.size, order, 60)) {
    MRM_TRY(find_raw(ctx, &k, absolute, order, true));
  }
  if (order < job->order) {
    MRM_TRY(find_central(ctx, &k, is_certain(model, &k.dense)));
  }
  if (by_work) {
    settle_lost(&k);
  }
  job->met = meets(&k, job->order);
  return MRM_OK;
}
