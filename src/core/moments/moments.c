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

static mrm_status sort_times(mrm_context *ctx, mrm_open_times *open) {
  const mrm_moment_job *job = open->job;
  entry *list = NULL;
  MRM_NEW(ctx, list, job->times);
  MRM_NEW(ctx, open->t, job->times);
  MRM_NEW(ctx, open->place, job->times);
  MRM_ZEROS(ctx, open->served, job->times);
  for (int64_t j = 0; j < job->times; j++) {
    if (job->t[j] > 0) {
      list[open->count++] = (entry){job->t[j], j};
    }
  }
  qsort(list, (size_t)open->count, sizeof *list, mrm_compare_doubles);
  for (int64_t j = 0; j < open->count; j++) {
    open->t[j] = list[j].t;
    open->place[j] = list[j].place;
  }
  mrm_free(ctx, list);
  return MRM_OK;
}

void mrm_open_times_compact(mrm_open_times *open, int64_t first) {
  int64_t kept = first;
  for (int64_t j = first; j < open->count; j++) {
    if (!open->served[j]) {
      open->t[kept] = open->t[j];
      open->place[kept++] = open->place[j];
    }
    open->served[j] = false;
  }
  open->count = kept;
}

void mrm_open_times_record_finite(const mrm_open_times *open, int64_t first,
                                  const mrm_pass *pass) {
  const mrm_moment_job *job = open->job;
  const bool all = job->series.model->start.all;
  for (int64_t j = 0; pass->finite != NULL && j < pass->times; j++) {
    for (int64_t s = 0; s < pass->starts; s++) {
      const int64_t start = all ? job->series.chain.reach.state[s] : 0;
      job->finite[open->place[first + j] + job->times * start] =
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
                            mrm_open_times *open) {
  mrm_moment_job *job = open->job;
  for (int64_t i = 0; i < model->n; i++) {
    open->unit = mrm_greater(open->unit, fabs(model->reward[i]));
  }
  if (open->unit == 0) {
    return MRM_FAIL(ctx, MRM_ARGUMENT,
                    "normalized moments divide by the largest reward rate, "
                    "and all are zero; ask for raw ones");
  }
  for (int64_t j = 0; j < job->times; j++) {
    if (job->t[j] == 0) {
      MRM_TRY(normalize_at_zero(ctx, model, open->unit, j, job));
    }
  }
  return MRM_OK;
}

mrm_status mrm_moments(mrm_context *ctx, const mrm_markov *model,
                       mrm_moment_job *job) {
  job->met = true;
  job->series.model = model;
  mrm_open_times open = {
      .job = job, .tol = fmax(job->tol, 4 * (job->order + 4) * MRM_UNIT)};
  if (job->type == MRM_NORMALIZED) {
    MRM_TRY(find_unit(ctx, model, &open));
  }
  MRM_TRY(sort_times(ctx, &open));
  const bool central = job->type == MRM_CENTRAL && job->order > 1;
  while (open.count > 0) {
    int64_t first = open.count - 1;
    while (first > 0 && open.t[first - 1] / open.t[open.count - 1] > 0x1p-100) {
      first--;
    }
    MRM_TRY((central ? mrm_serve_central : mrm_serve_raw)(ctx, &open, first));
    if (job->rate == 0) {
      job->rate = mrm_step_rate(job->series.chain.reach.step);
    }
  }
  mrm_chain_free(ctx, &job->series.chain);
  mrm_free(ctx, open.served);
  mrm_free(ctx, open.place);
  mrm_free(ctx, open.t);
  return MRM_OK;
}
