// SPDX-License-Identifier: GPL-3.0-or-later

// Sorts the times, and hands them out in groups that one pass can serve.

#include <stdlib.h>

#include "moments/moments.h"

#include "base/compare.h"
#include "moments/times.h"

typedef struct {
  double t; // first, for mrm_compare_doubles
  int64_t place;
} entry;

static mrm_status sort_times(mrm_context *ctx, mrm_pending *pending) {
  const mrm_moment_job *job = pending->job;
  entry *list = NULL;
  MRM_NEW(ctx, list, job->times);
  MRM_NEW(ctx, pending->t, job->times);
  MRM_NEW(ctx, pending->place, job->times);
  MRM_ZEROS(ctx, pending->served, job->times);
  for (int64_t j = 0; j < job->times; j++) {
    if (job->t[j] > 0) {
      list[pending->count++] = (entry){job->t[j], j};
    }
  }
  qsort(list, (size_t)pending->count, sizeof *list, mrm_compare_doubles);
  for (int64_t j = 0; j < pending->count; j++) {
    pending->t[j] = list[j].t;
    pending->place[j] = list[j].place;
  }
  mrm_free(ctx, list);
  return MRM_OK;
}

void mrm_pending_compact(mrm_pending *pending, int64_t first) {
  int64_t kept = first;
  for (int64_t j = first; j < pending->count; j++) {
    if (!pending->served[j]) {
      pending->t[kept] = pending->t[j];
      pending->place[kept++] = pending->place[j];
    }
    pending->served[j] = false;
  }
  pending->count = kept;
}

void mrm_pending_record_finite(const mrm_pending *pending, int64_t first,
                               const mrm_pass *pass) {
  const mrm_moment_job *job = pending->job;
  const bool all = job->series.model->start.all;
  for (int64_t j = 0; pass->finite != NULL && j < pass->times; j++) {
    for (int64_t s = 0; s < pass->starts; s++) {
      const int64_t start = all ? job->series.chain.reach.state[s] : 0;
      job->finite[pending->place[first + j] + job->times * start] =
          pass->finite[j * pass->starts + s];
    }
  }
}

// As t falls to 0, Y(t) / t tends to the reward rate of the start state.
static mrm_status normalize_at_zero(mrm_context *ctx, const mrm_markov *model,
                                    double unit, int64_t j,
                                    mrm_moment_job *job) {
  if (model->impulses.count > 0) {
    return MRM_FAIL(ctx, MRM_ARGUMENT,
                    "with impulses, normalized moments do not exist at t = 0; "
                    "start from a positive time");
  }
  for (int k = 1; k <= job->order; k++) {
    mrm_dd sum = dd_of(0);
    mrm_dd total = dd_of(0);
    double size = 0;
    for (int64_t i = 0; i < model->n; i++) {
      const double weight = mrm_start_weight(&model->start, i);
      if (model->start.all) {
        sum = total = dd_of(0);
        size = 0;
      }
      if (weight > 0) {
        const double term = weight * pow(model->reward[i] / unit, k);
        const int64_t at =
            j + job->times * (k - 1 + job->order * (model->start.all ? i : 0));
        sum = dd_add(sum, dd_of(term));
        total = dd_add(total, dd_of(weight));
        size += fabs(term);
        job->value[at] = sum.hi / total.hi;
        job->error[at] = (k + 4) * MRM_UNIT * size;
      }
      mrm_work(ctx, 8);
    }
  }
  job->met = job->met && (job->order + 4) * MRM_UNIT <= job->tol;
  return MRM_OK;
}

static mrm_status find_unit(mrm_context *ctx, const mrm_markov *model,
                            mrm_pending *pending) {
  mrm_moment_job *job = pending->job;
  for (int64_t i = 0; i < model->n; i++) {
    pending->unit = mrm_greater(pending->unit, fabs(model->reward[i]));
  }
  if (pending->unit == 0) {
    return MRM_FAIL(ctx, MRM_ARGUMENT,
                    "normalized moments divide by the largest reward rate, "
                    "and all are zero; ask for raw ones");
  }
  for (int64_t j = 0; j < job->times; j++) {
    if (job->t[j] == 0) {
      MRM_TRY(normalize_at_zero(ctx, model, pending->unit, j, job));
    }
  }
  return MRM_OK;
}

mrm_status mrm_moments(mrm_context *ctx, const mrm_markov *model,
                       mrm_moment_job *job) {
  job->met = true;
  job->series.model = model;
  mrm_pending pending = {
      .job = job, .tol = fmax(job->tol, 4 * (job->order + 4) * MRM_UNIT)};
  if (job->type == MRM_NORMALIZED) {
    MRM_TRY(find_unit(ctx, model, &pending));
  }
  MRM_TRY(sort_times(ctx, &pending));
  const bool central = job->type == MRM_CENTRAL && job->order > 1;
  while (pending.count > 0) {
    int64_t first = pending.count - 1;
    while (first > 0 &&
           pending.t[first - 1] / pending.t[pending.count - 1] > 0x1p-100) {
      first--;
    }
    MRM_TRY(
        (central ? mrm_serve_central : mrm_serve_raw)(ctx, &pending, first));
    if (job->rate == 0) {
      job->rate = mrm_step_rate(job->series.chain.reach.step);
    }
  }
  mrm_chain_free(ctx, &job->series.chain);
  mrm_free(ctx, pending.served);
  mrm_free(ctx, pending.place);
  mrm_free(ctx, pending.t);
  return MRM_OK;
}
