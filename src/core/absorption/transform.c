// SPDX-License-Identifier: GPL-3.0-or-later

#include "absorption/transform.h"

#include <math.h>

#include "laws/parts.h"
#include "linear/nodes.h"

enum { remembered = 64 };

// The transform of a step's amount at the nodes of one batch, and 1 minus it.
typedef struct {
  const mrm_law *law;
  double scale;
  mrm_batch value, complement;
} step;

// Its own memory is `remembered` steps.
typedef mrm_node_worker worker;

typedef struct {
  const mrm_embedded *chain;
  const mrm_transform_job *job;
  mrm_analysis analysis;
} plan;

static const step *transform_step(const plan *p, worker *w, int64_t e,
                                  int64_t *work) {
  static const step idle = {.value = {.re = {1, 1, 1, 1}}};
  const mrm_law *law = p->chain->law[e];
  const double scale = p->chain->scale[e];
  if (scale == 0) {
    return &idle;
  }
  int exponent = 0;
  const uintptr_t hash = (uintptr_t)(frexp(scale, &exponent) * 1000003) +
                         (uintptr_t)exponent * 7 + (uintptr_t)law / sizeof *law;
  step *slot = (step *)w->own + hash % remembered;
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
static int64_t fill_row(const void *data, worker *w, int64_t position) {
  const plan *p = data;
  for (int k = 0; position == 0 && k < remembered; k++) {
    ((step *)w->own)[k].law = NULL;
  }
  const mrm_embedded *chain = p->chain;
  const mrm_graph *graph = &chain->graph;
  const double *bounded = p->job->bounded;
  const int32_t i = p->analysis.parts.state[position];
  const bool complement = p->job->part == MRM_COMPLEMENT;
  const bool blocked = p->job->part == MRM_ATOMIC && chain->rate[i] > 0;
  int64_t work = 64 * (1 + graph->start[i + 1] - graph->start[i]);
  mrm_batch leak = {0};
  mrm_batch b = {0};
  mrm_batch_add(&leak, chain->rate[i], &w->s);
  mrm_batch_add(&b, complement ? bounded[i] : 0, &leak);
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    const int32_t j = graph->target[e];
    const step *t = transform_step(p, w, e, &work);
    const double weight = blocked ? 0 : graph->weight[e];
    w->weight[e] = (mrm_batch){0};
    mrm_batch_add(w->weight + e, weight, &t->value);
    mrm_batch_add(&leak, weight, &t->complement);
    if (complement) {
      mrm_batch_add(&b, weight * bounded[j], &t->complement);
    } else if (!chain->live[j]) {
      mrm_batch_add(&b, weight * bounded[j], &t->value);
    }
  }
  ((mrm_batch *)w->factor.leak)[position] = leak;
  w->x[position] = b;
  return work;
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
  mrm_batch_put(w, job->nodes, start, x.re, job->value_re);
  mrm_batch_put(w, job->nodes, start, x.im, job->value_im);
}

// Sums over the start in groups, which keeps the rounding of a long sum small.
static void report(const plan *p, const worker *w) {
  const mrm_embedded *chain = p->chain;
  mrm_batch sum = {0};
  long double total = 0;
  for (int64_t first = 0; first < chain->graph.n; first += 256) {
    mrm_batch group = {0};
    for (int64_t i = first; i < mrm_min(first + 256, chain->graph.n); i++) {
      const double weight = mrm_start_weight(&chain->start, i);
      if (chain->start.all) {
        put(p, w, i, value_at(p, w, i));
      } else if (weight > 0) {
        const mrm_batch x = value_at(p, w, i);
        mrm_batch_add(&group, weight, &x);
        total += weight;
      }
    }
    mrm_batch_add(&sum, 1, &group);
  }
  if (!chain->start.all) {
    mrm_batch mean = {0};
    mrm_batch_add(&mean, (double)(1 / total), &sum);
    put(p, w, 0, mean);
  }
}

static int64_t solve(const void *data, worker *w, int64_t stage) {
  const plan *p = data;
  (void)stage;
  mrm_solve(&w->factor, false, 1, (double *)w->x);
  report(p, w);
  return 16 * mrm_solve_work(&p->analysis) + p->chain->graph.n;
}

mrm_status mrm_total_transform(mrm_context *ctx, const mrm_embedded *chain,
                               const mrm_transform_job *job) {
  plan p = {.chain = chain, .job = job};
  MRM_TRY(mrm_analyse(ctx, &chain->graph, chain->live, &p.analysis));
  const mrm_node_job nodes = {.analysis = &p.analysis,
                              .re = job->re,
                              .im = job->im,
                              .nodes = job->nodes,
                              .vectors = 1,
                              .own_bytes = remembered * sizeof(step),
                              .data = &p,
                              .fill = fill_row,
                              .solve = solve,
                              .stages = 1};
  return mrm_solve_nodes(ctx, &nodes);
}
