// SPDX-License-Identifier: GPL-3.0-or-later

// Each thread owns a factor, and takes every so many batches of nodes through
// three stages.  All stop after a slice of work, so that the caller can poll.

#include "semimarkov/transform.h"

#include <math.h>

#include "base/factor.h"
#include "semimarkov/law_private.h"

enum { slice_work = 1 << 25, remembered = 64 };

// The transform of a step's amount at the nodes of one batch, and 1 minus it.
typedef struct {
  const mrm_law *law;
  double scale;
  mrm_batch value, complement;
} step;

typedef struct {
  mrm_factor factor;
  mrm_batch *weight; // by edge
  mrm_batch *x;      // by position
  int64_t batch;
  int64_t filled; // positions
  bool factoring;
  mrm_batch s;
  step known[remembered];
} worker;

typedef struct {
  const mrm_walk *walk;
  const mrm_transform_job *job;
  mrm_analysis analysis;
  int64_t batches, workers;
} plan;

static inline void add_scaled(mrm_batch *sum, double a, const mrm_batch *x) {
  for (int l = 0; l < MRM_BATCH; l++) {
    sum->re[l] += a * x->re[l];
    sum->im[l] += a * x->im[l];
  }
}

static const step *transform_step(const plan *p, worker *w, int64_t e,
                                  int64_t *work) {
  static const step idle = {.value = {.re = {1, 1, 1, 1}}};
  const mrm_law *law = p->walk->law[e];
  const double scale = p->walk->scale[e];
  if (scale == 0) {
    return &idle;
  }
  int exponent = 0;
  const uintptr_t hash = (uintptr_t)(frexp(scale, &exponent) * 1000003) +
                         (uintptr_t)exponent * 7 + (uintptr_t)law / sizeof *law;
  step *slot = w->known + hash % remembered;
  if (slot->law != law || slot->scale != scale) {
    slot->law = law;
    slot->scale = scale;
    for (int l = 0; l < MRM_BATCH; l++) {
      double complex value = 0;
      double complex complement = 0;
      (p->job->part == MRM_ATOMIC ? mrm_law_atomic : mrm_law_transform)(
          law, mrm_law_complex(scale * w->s.re[l], scale * w->s.im[l]), &value,
          &complement);
      slot->value.re[l] = creal(value);
      slot->value.im[l] = cimag(value);
      slot->complement.re[l] = creal(complement);
      slot->complement.im[l] = cimag(complement);
    }
    *work += MRM_BATCH * law->cost;
  }
  return slot;
}

// What a step loses by discounting is leak, so no pivot needs 1 - transform.
static int64_t fill_row(const plan *p, worker *w, int64_t position) {
  const mrm_walk *walk = p->walk;
  const mrm_graph *graph = &walk->graph;
  const double *bounded = p->job->bounded;
  const int32_t i = p->analysis.parts.state[position];
  const bool complement = p->job->part == MRM_COMPLEMENT;
  const bool blocked = p->job->part == MRM_ATOMIC && walk->rate[i] > 0;
  int64_t work = 64 * (1 + graph->start[i + 1] - graph->start[i]);
  mrm_batch leak = {0};
  mrm_batch b = {0};
  add_scaled(&leak, walk->rate[i], &w->s);
  add_scaled(&b, complement ? bounded[i] : 0, &leak);
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    const int32_t j = graph->target[e];
    const step *t = transform_step(p, w, e, &work);
    const double weight = blocked ? 0 : graph->weight[e];
    w->weight[e] = (mrm_batch){0};
    add_scaled(w->weight + e, weight, &t->value);
    add_scaled(&leak, weight, &t->complement);
    if (complement) {
      add_scaled(&b, weight * bounded[j], &t->complement);
    } else if (!walk->live[j]) {
      add_scaled(&b, weight * bounded[j], &t->value);
    }
  }
  ((mrm_batch *)w->factor.leak)[position] = leak;
  w->x[position] = b;
  return work;
}

// The last batch repeats its last node.
static void begin_batch(const plan *p, worker *w) {
  for (int l = 0; l < MRM_BATCH; l++) {
    const int64_t node = mrm_min(w->batch * MRM_BATCH + l, p->job->nodes - 1);
    w->s.re[l] = p->job->re[node];
    w->s.im[l] = p->job->im[node];
  }
  for (int k = 0; k < remembered; k++) {
    w->known[k].law = NULL;
  }
}

static mrm_batch value_at(const plan *p, const worker *w, int64_t i) {
  const int32_t position = p->analysis.parts.position[i];
  if (position >= 0) {
    return w->x[position];
  }
  const double x = p->job->part == MRM_COMPLEMENT ? 0 : p->job->bounded[i];
  return (mrm_batch){.re = {x, x, x, x}};
}

static void put(const plan *p, const worker *w, int64_t start, mrm_batch x) {
  const mrm_transform_job *job = p->job;
  const int64_t first = w->batch * MRM_BATCH;
  for (int64_t l = 0; l < mrm_min(MRM_BATCH, job->nodes - first); l++) {
    job->value_re[start * job->nodes + first + l] = x.re[l];
    job->value_im[start * job->nodes + first + l] = x.im[l];
  }
}

// Sums over the start in groups, which keeps the rounding of a long sum small.
static void report(const plan *p, const worker *w) {
  const mrm_walk *walk = p->walk;
  mrm_batch sum = {0};
  long double total = 0;
  for (int64_t first = 0; first < walk->graph.n; first += 256) {
    mrm_batch group = {0};
    for (int64_t i = first; i < mrm_min(first + 256, walk->graph.n); i++) {
      const double weight = mrm_start_weight(&walk->start, i);
      if (walk->start.all) {
        put(p, w, i, value_at(p, w, i));
      } else if (weight > 0) {
        const mrm_batch x = value_at(p, w, i);
        add_scaled(&group, weight, &x);
        total += weight;
      }
    }
    add_scaled(&sum, 1, &group);
  }
  if (!walk->start.all) {
    mrm_batch mean = {0};
    add_scaled(&mean, (double)(1 / total), &sum);
    put(p, w, 0, mean);
  }
}

static void run_slice(const plan *p, worker *w) {
  const mrm_analysis *a = &p->analysis;
  for (int64_t work = 0; work < slice_work && w->batch < p->batches;) {
    if (w->filled < a->parts.count) {
      if (w->filled == 0) {
        begin_batch(p, w);
      }
      work += fill_row(p, w, w->filled++);
    } else if (!w->factoring) {
      mrm_factor_begin(&w->factor, (const double *)w->weight);
      w->factoring = true;
    } else if (!mrm_factor_continue(&w->factor)) {
      work += slice_work;
    } else {
      mrm_solve(&w->factor, false, 1, (double *)w->x);
      report(p, w);
      work += (int64_t)fmin(8 * a->work, slice_work) + 16 * mrm_solve_work(a) +
              p->walk->graph.n;
      w->batch += p->workers;
      w->filled = 0;
      w->factoring = false;
    }
  }
}

// As many as fit in memory, and one for work too small to share.
static int64_t count_workers(mrm_context *ctx, const plan *p) {
  const mrm_graph *graph = &p->walk->graph;
  const double bytes =
      mrm_factor_bytes(&p->analysis, true) + (double)sizeof(worker) +
      (double)sizeof(mrm_batch) * (double)(graph->start[graph->n] + graph->n);
  const double useful = fmin((double)p->batches / 2, (double)ctx->threads);
  if (useful < 2 || bytes * (double)p->batches < 2e6) {
    return 1;
  }
  return (int64_t)fmax(fmin(useful, 0.9 * mrm_memory_left(ctx) / bytes), 1);
}

mrm_status mrm_total_transform(mrm_context *ctx, const mrm_walk *walk,
                               const mrm_transform_job *job) {
  plan p = {.walk = walk,
            .job = job,
            .batches = (job->nodes + MRM_BATCH - 1) / MRM_BATCH};
  worker *workers = NULL;
  MRM_TRY(mrm_analyse(ctx, &walk->graph, walk->live, &p.analysis));
  p.workers = count_workers(ctx, &p);
  MRM_ZEROS(ctx, workers, p.workers);
  for (int64_t k = 0; k < p.workers; k++) {
    workers[k].batch = k;
    MRM_TRY(mrm_factor_open(ctx, &p.analysis, true, &workers[k].factor));
    MRM_NEW(ctx, workers[k].weight, walk->graph.start[walk->graph.n]);
    MRM_NEW(ctx, workers[k].x, p.analysis.parts.count);
  }
  for (int64_t next = 0; next < p.batches;) {
#pragma omp parallel for num_threads((int)p.workers) if (p.workers > 1)
    for (int64_t k = 0; k < p.workers; k++) {
      run_slice(&p, workers + k);
    }
    next = p.batches;
    for (int64_t k = 0; k < p.workers; k++) {
      next = mrm_min(next, workers[k].batch);
    }
    ctx->fraction = (double)next / (double)p.batches;
    mrm_work(ctx, slice_work);
  }
  return MRM_OK;
}
