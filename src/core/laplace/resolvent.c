// SPDX-License-Identifier: GPL-3.0-or-later

// Rounding is estimated in two parts.  The system whose solution is 1 shows the
// relative error of a solve.  A shadow of each x_k shows how far cancellation
// magnifies that: it obeys the same recursion, fed with the absolute terms.

#include "laplace/resolvent.h"

#include <float.h>
#include <math.h>

#include "linear/nodes.h"
#include "model/reach.h"

typedef struct {
  const mrm_resolvent *system;
  const mrm_resolvent_job *job;
  const mrm_components *parts;
  bool left; // one solve from the start gives all the columns
} plan;

static const mrm_batch one = {.re = {1, 1, 1, 1}};

// Transitions lead to the same block or an earlier one, so one sweep finds the
// states that can reach a marked one.
static void mark_ancestors(mrm_context *ctx, const mrm_graph *graph,
                           const mrm_components *parts, bool *marked) {
  for (int64_t block = 0; block < parts->blocks; block++) {
    bool any = false;
    for (int64_t p = parts->first[block]; p < parts->first[block + 1]; p++) {
      const int32_t i = parts->state[p];
      any = any || marked[i];
      for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
        any = any || marked[graph->target[e]];
      }
      mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
    }
    for (int64_t p = parts->first[block]; p < parts->first[block + 1]; p++) {
      marked[parts->state[p]] = any;
    }
  }
}

mrm_status mrm_resolvent_open(mrm_context *ctx, const mrm_markov *model,
                              const double *clock, mrm_resolvent *r) {
  *r = (mrm_resolvent){.model = model, .clock = clock};
  bool *reached = NULL;
  bool pauses = false;
  MRM_TRY(mrm_graph_of(ctx, &model->Q, true, &r->graph));
  MRM_TRY(mrm_reachable(ctx, model, &reached));
  MRM_NEW(ctx, r->live, model->n);
  MRM_ZEROS(ctx, r->doomed, model->n);
  for (int64_t i = 0; i < model->n; i++) {
    r->live[i] = reached[i] && clock[i] > 0;
    pauses = pauses || r->live[i] != reached[i];
  }
  if (pauses) {
    mrm_components parts;
    MRM_TRY(mrm_components_find(ctx, &r->graph, reached, &parts));
    mark_ancestors(ctx, &r->graph, &parts, r->live);
    for (int64_t i = 0; i < model->n; i++) {
      r->doomed[i] = reached[i] && !r->live[i];
    }
    mark_ancestors(ctx, &r->graph, &parts, r->doomed);
    mrm_components_free(ctx, &parts);
  }
  mrm_free(ctx, reached);
  return mrm_analyse(ctx, &r->graph, r->live, &r->analysis);
}

// Leaves in x the row sums of A.
static int64_t fill_row(const void *data, mrm_node_worker *w,
                        int64_t position) {
  const plan *p = data;
  const mrm_graph *graph = &p->system->graph;
  const int32_t i = p->parts->state[position];
  mrm_batch leak = {0};
  mrm_batch_add(&leak, p->system->clock[i], &w->s);
  ((mrm_batch *)w->factor.leak)[position] = leak;
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    const double rate = p->job->span * graph->weight[e];
    w->weight[e] = (mrm_batch){.re = {rate, rate, rate, rate}};
    if (!p->system->live[graph->target[e]]) {
      mrm_batch_add(&leak, rate, &one);
    }
  }
  w->x[position] = leak;
  return 32 * (1 + graph->start[i + 1] - graph->start[i]);
}

// Between 1 and sqrt(2) times the modulus.
static inline double size_of(const mrm_batch *x, int l) {
  return fabs(x->re[l]) + fabs(x->im[l]);
}

static void measure_rounding(const plan *p, mrm_node_worker *w) {
  double *rounding = w->own;
  double noise[MRM_BATCH];
  mrm_solve(&w->factor, false, 1, (double *)w->x);
  for (int l = 0; l < MRM_BATCH; l++) {
    double drift = 0;
    for (int64_t at = 0; at < p->parts->count; at++) {
      drift =
          mrm_greater(drift, fabs(w->x[at].re[l] - 1) + fabs(w->x[at].im[l]));
    }
    rounding[l] = 2 * (DBL_EPSILON + drift);
    noise[l] = rounding[l] / hypot(w->s.re[l], w->s.im[l]);
  }
  if (p->job->order == 0) {
    mrm_batch_put(w, p->job->nodes, 0, noise, p->job->noise);
  }
}

// The mean of x over the start, and that of its size, summed in groups to keep
// the rounding of a long sum small.
static mrm_batch average(const plan *p, const mrm_batch *x, double *size) {
  const mrm_markov *model = p->system->model;
  mrm_batch sum = {0};
  for (int64_t first = 0; first < p->parts->count; first += 256) {
    mrm_batch group = {0};
    for (int64_t at = first; at < mrm_min(first + 256, p->parts->count); at++) {
      const double weight =
          mrm_start_weight(&model->start, p->parts->state[at]);
      for (int l = 0; weight > 0 && l < MRM_BATCH; l++) {
        group.re[l] += weight * x[at].re[l];
        group.im[l] += weight * x[at].im[l];
        size[l] += weight * size_of(x + at, l);
      }
    }
    mrm_batch_add(&sum, 1, &group);
  }
  return sum;
}

static void put(const plan *p, const mrm_node_worker *w, int64_t column,
                const mrm_batch *x, double *size) {
  const mrm_resolvent_job *job = p->job;
  const double *rounding = w->own;
  mrm_batch_put(w, job->nodes, column, x->re, job->value_re);
  mrm_batch_put(w, job->nodes, column, x->im, job->value_im);
  if (job->order > 0) {
    for (int l = 0; l < MRM_BATCH; l++) {
      size[l] *= rounding[l];
    }
    mrm_batch_put(w, job->nodes, column, size, job->noise);
  }
}

static void report(const plan *p, const mrm_node_worker *w, int64_t column,
                   const mrm_batch *x, const mrm_batch *shadow) {
  const int64_t width = (p->job->order + 1) * p->job->columns;
  double size[MRM_BATCH] = {0};
  if (!p->system->model->start.all) {
    const mrm_batch mean = average(p, x, size);
    (void)average(p, shadow, size);
    put(p, w, column, &mean, size);
    return;
  }
  for (int64_t at = 0; at < p->parts->count; at++) {
    for (int l = 0; l < MRM_BATCH; l++) {
      size[l] = size_of(x + at, l) + size_of(shadow + at, l);
    }
    put(p, w, column + width * p->parts->state[at], x + at, size);
  }
}

static void solve_from_start(const plan *p, mrm_node_worker *w) {
  const mrm_start *start = &p->system->model->start;
  double unused[MRM_BATCH] = {0};
  for (int64_t at = 0; at < p->parts->count; at++) {
    w->x[at] = (mrm_batch){0};
    mrm_batch_add(w->x + at, mrm_start_weight(start, p->parts->state[at]),
                  &one);
  }
  mrm_solve(&w->factor, true, 1, (double *)w->x);
  for (int64_t at = 0; at < p->parts->count; at++) {
    const int32_t i = p->parts->state[at];
    mrm_batch x = {0};
    mrm_batch_add(&x, p->system->clock[i], w->x + at);
    put(p, w, i, &x, unused);
  }
}

static void solve_first(const plan *p, mrm_node_worker *w, int64_t column) {
  const double *ends = p->job->ends;
  const int64_t n = p->system->model->n;
  for (int64_t at = 0; at < p->parts->count; at++) {
    const int32_t i = p->parts->state[at];
    const double b = ends != NULL ? ends[column * n + i] : i == column;
    w->x[at] = (mrm_batch){0};
    mrm_batch_add(w->x + at, b * p->system->clock[i], &one);
    if (p->job->order > 0) {
      w->x[p->parts->count + at] = (mrm_batch){0};
    }
  }
  mrm_solve(&w->factor, false, 1, (double *)w->x);
}

// A vector's shadow lies `count` further on.
static inline void add_term(int64_t count, mrm_batch *sum, double a,
                            const mrm_batch *x) {
  mrm_batch_add(sum, a, x);
  mrm_batch_add(sum + count, a, x + count);
  for (int l = 0; l < MRM_BATCH; l++) {
    sum[count].re[l] += fabs(a) * size_of(x, l);
  }
}

static void solve_next(const plan *p, mrm_node_worker *w, int64_t k) {
  const mrm_impulses *impulses = &p->system->model->impulses;
  const int64_t count = p->parts->count;
  mrm_batch *x = w->x + 2 * k * count;
  for (int64_t at = 0; at < count; at++) {
    x[at] = x[count + at] = (mrm_batch){0};
    add_term(count, x + at, (double)k * p->job->gain[p->parts->state[at]],
             x + at - 2 * count);
  }
  for (int64_t e = 0; e < impulses->count; e++) {
    const int32_t from = p->parts->position[(int64_t)impulses->from[e] - 1];
    const int32_t to = p->parts->position[(int64_t)impulses->to[e] - 1];
    double a = p->job->span * impulses->rate[e];
    for (int64_t l = 1; from >= 0 && to >= 0 && l <= k; l++) {
      a *= impulses->amount[e] / p->job->unit * (double)(k - l + 1) / (double)l;
      add_term(count, x + from, a, x + to - 2 * l * count);
    }
  }
  mrm_solve(&w->factor, false, 1, (double *)x);
  mrm_solve(&w->factor, false, 1, (double *)(x + count));
}

static int64_t solve_stage(const void *data, mrm_node_worker *w,
                           int64_t stage) {
  const plan *p = data;
  const int order = p->job->order;
  const int64_t k = stage == 0 ? 0 : (stage - 1) % (order + 1);
  if (stage == 0) {
    measure_rounding(p, w);
  } else if (p->left) {
    solve_from_start(p, w);
  } else {
    if (k == 0) {
      solve_first(p, w, (stage - 1) / (order + 1));
    } else {
      solve_next(p, w, k);
    }
    const mrm_batch *x = w->x + 2 * k * p->parts->count;
    report(p, w, stage - 1, x, order > 0 ? x + p->parts->count : x);
  }
  return 32 * (mrm_solve_work(&p->system->analysis) +
               k * p->system->model->impulses.count + 1);
}

mrm_status mrm_resolvent_solve(mrm_context *ctx, const mrm_resolvent *resolvent,
                               const mrm_resolvent_job *job) {
  const plan p = {.system = resolvent,
                  .job = job,
                  .parts = &resolvent->analysis.parts,
                  .left = job->ends == NULL && !resolvent->model->start.all};
  const mrm_node_job nodes = {
      .analysis = &resolvent->analysis,
      .re = job->re,
      .im = job->im,
      .nodes = job->nodes,
      .vectors = mrm_resolvent_vectors(job->order),
      .own_bytes = MRM_BATCH * sizeof(double),
      .data = &p,
      .fill = fill_row,
      .solve = solve_stage,
      .stages = 1 + (p.left ? 1 : (job->order + 1) * job->columns)};
  return mrm_solve_nodes(ctx, &nodes);
}
