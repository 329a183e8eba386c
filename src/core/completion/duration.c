// SPDX-License-Identifier: GPL-3.0-or-later

// With work as the clock, time is a reward, and its moments are those of
// moments.h.  What is left here is the meaning of jobs that never finish.

#include "completion/duration.h"

#include "base/centre.h"
#include "completion/timed.h"
#include "uniformization/paused_rows.h"

typedef struct {
  const mrm_timed *timed;
  mrm_moment_job *job;
  bool given_finite;
  double speed; // above 0 if the moments are central and the time is not random
  int64_t starts;
  bool *doomed; // by start
} outcome;

static int64_t index_of(const mrm_moment_job *job, int64_t j, int k,
                        int64_t s) {
  return j + job->times * (k - 1 + job->order * s);
}

static mrm_status find_doomed(mrm_context *ctx, outcome *o) {
  const mrm_markov *model = &o->timed->model;
  MRM_ZEROS(ctx, o->doomed, o->starts);
  for (int64_t i = 0; o->timed->doomed != NULL && i < model->n; i++) {
    if (o->timed->doomed[i] && mrm_start_weight(&model->start, i) > 0) {
      o->doomed[model->start.all ? i : 0] = true;
    }
  }
  return MRM_OK;
}

// The one speed of the states that work, or 0 if they have several.
static double only_speed(const mrm_markov *model, const bool *reached) {
  double speed = 0;
  for (int64_t i = 0; i < model->n; i++) {
    const double r = reached == NULL || reached[i] ? model->reward[i] : 0;
    if (r > 0 && speed > 0 && r != speed) {
      return 0;
    }
    speed = mrm_greater(speed, r);
  }
  return speed;
}

// Dividing the rates by the rewards has rounded each of them once.
static void allow_for_division(const outcome *o, int64_t j, int64_t s) {
  mrm_moment_job *job = o->job;
  const double roundings =
      4 + sqrt((double)mrm_min(job->series.states, job->series.steps));
  const double variance = job->type == MRM_CENTRAL && job->order > 1
                              ? job->value[index_of(job, j, 2, s)]
                              : 0;
  for (int k = 1; k <= job->order; k++) {
    const int64_t at = index_of(job, j, k, s);
    const double size =
        fmax(fabs(job->value[at]), k == 1 ? 0 : pow(variance, k / 2.0));
    job->error[at] += k * roundings * MRM_UNIT * size;
  }
}

static void mark_endless(const outcome *o, int64_t j, int64_t s) {
  mrm_moment_job *job = o->job;
  double *finite = job->finite + j + job->times * s;
  if (job->t[j] == 0 || !o->doomed[s]) {
    *finite = 1;
  }
  if (job->t[j] == 0) {
    return;
  }
  for (int k = 1; o->speed > 0 && k <= job->order; k++) {
    const int64_t at = index_of(job, j, k, s);
    job->value[at] = k == 1 ? job->t[j] / o->speed : 0;
    job->error[at] = 0;
  }
  allow_for_division(o, j, s);
  if (o->doomed[s] && (!o->given_finite || *finite == 0)) {
    for (int k = 1; k <= job->order; k++) {
      job->value[index_of(job, j, k, s)] = o->given_finite ? NAN : INFINITY;
      job->error[index_of(job, j, k, s)] = o->given_finite ? INFINITY : 0;
    }
  }
}

static bool meets(const outcome *o, int64_t j) {
  const mrm_moment_job *job = o->job;
  double size[MRM_MAX_ORDER + 1] = {0};
  double worst[MRM_MAX_ORDER + 1] = {0};
  for (int64_t s = 0; s < o->starts; s++) {
    for (int k = 1; k <= job->order && (o->given_finite || !o->doomed[s]);
         k++) {
      const int64_t at = index_of(job, j, k, s);
      size[k] = mrm_greater(size[k], fabs(job->value[at]));
      worst[k] = isnan(job->error[at]) ? INFINITY
                                       : mrm_greater(worst[k], job->error[at]);
    }
  }
  for (int k = 1; k <= job->order; k++) {
    const double sigma = job->type == MRM_CENTRAL ? pow(size[2], k / 2.0) : 0;
    if (!mrm_within(worst[k], job->tol, fmax(size[k], sigma))) {
      return false;
    }
  }
  return true;
}

mrm_status mrm_duration(mrm_context *ctx, const mrm_markov *model,
                        bool given_finite, mrm_moment_job *job) {
  mrm_timed timed;
  MRM_TRY(mrm_timed_open(ctx, model, &timed));
  outcome o = {.timed = &timed,
               .job = job,
               .given_finite = given_finite,
               .starts = mrm_start_count(&model->start, model->n)};
  MRM_TRY(find_doomed(ctx, &o));
  mrm_pauses *pauses = &job->series.pauses;
  *pauses = (mrm_pauses){.lost = timed.lost};
  if (timed.analysis.parts.count > 0) {
    pauses->factor = &timed.factor;
    MRM_TRY(mrm_pauses_measure(ctx, &timed.model, pauses));
  }
  // Pauses cross any distance in one step, and a law has no last step.
  bool *every = NULL;
  const bool central = job->type == MRM_CENTRAL;
  if (timed.reached == NULL && (job->series.law != NULL || central)) {
    MRM_TRY(mrm_reachable(ctx, model, &every));
  }
  const bool *reached = every != NULL ? every : timed.reached;
  if (central && job->series.law == NULL && pauses->factor == NULL) {
    o.speed = only_speed(model, reached);
  }
  if (pauses->factor != NULL || timed.lost != NULL || job->series.law != NULL) {
    timed.model.kept = reached;
  }
  timed.model.lazy = model->lazy;

  mrm_moment_job inner = *job;
  inner.type = o.speed > 0 ? MRM_RAW : job->type;
  if (!model->start.all && o.doomed[0] && !given_finite) {
    inner.order = 1; // only the probability is needed
  }
  const mrm_status status = mrm_moments(ctx, &timed.model, &inner);
  job->series = inner.series;
  job->rate = inner.rate;
  MRM_TRY(status);
  job->met = true;
  for (int64_t j = 0; j < job->times; j++) {
    for (int64_t s = 0; s < o.starts; s++) {
      mark_endless(&o, j, s);
      mrm_work(ctx, 32L * job->order);
    }
    job->met = job->met && meets(&o, j);
  }
  mrm_free(ctx, every);
  mrm_free(ctx, o.doomed);
  mrm_timed_close(ctx, &timed);
  return MRM_OK;
}
