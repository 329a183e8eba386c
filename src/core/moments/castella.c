// SPDX-License-Identifier: GPL-3.0-or-later

#include "moments/castella.h"

#include "base/graph.h"
#include "base/poisson.h"
#include "model/reach.h"

typedef struct {
  const mrm_markov *model;
  mrm_castella_job *job;
  mrm_graph graph;
  bool *reached;
  double top;   // the largest size of a reward rate
  double *U[2]; // by state and order; step n is in U[n % 2]
  double u[MRM_MAX_ORDER];
  mrm_poisson *poisson; // by time
  double *taken;        // by time: the sum of the weights so far
} state;

static const double cut = 0x1p-70;

// The least N with P(Poisson(mean) <= N) >= 1 - epsilon; past the limit on
// steps, a bound on it.
static double find_last(mrm_context *ctx, double mean, double epsilon) {
  if (mean > MRM_MAX_STEPS) {
    return ceil(mean + sqrt(-2 * mean * log(epsilon)) - log(epsilon));
  }
  const int64_t most = mrm_poisson_reach(mean, -log2(epsilon));
  mrm_dd tail = dd_of(1);
  mrm_poisson poisson = mrm_poisson_start(ctx, dd_of(mean), 0x1p-110);
  for (; poisson.index < most; mrm_poisson_next(&poisson)) {
    tail = dd_add(tail, dd_scale(poisson.weight, -ldexp(1, poisson.exponent)));
    if (tail.hi <= epsilon && epsilon > 1e-25) {
      break;
    }
  }
  return (double)poisson.index;
}

static double mean_of(const state *s, double t) {
  const double mean = s->job->rate * t;
  return mean > 0x1p-500 ? mean : 0;
}

// Takes step n, and returns how far the start is from the limit.  *spread is
// the same for the furthest state.
static double step(mrm_context *ctx, state *s, int64_t n, double *spread) {
  const mrm_graph *graph = &s->graph;
  const int order = s->job->order;
  const double *x = s->U[(n + 1) % 2];
  double *y = s->U[n % 2];
  double total = 0;
  double limit[MRM_MAX_ORDER];
  for (int r = 0; r < order; r++) {
    s->u[r] = 0;
    limit[r] = s->job->limit * (r == 0 ? 1 : limit[r - 1]);
  }
  *spread = 0;
  for (int64_t i = 0; i < graph->n; i++) {
    const double weight = mrm_start_weight(&s->model->start, i);
    double below = 1;
    total += weight;
    for (int r = 0; s->reached[i] && r < order; r++) {
      double flow = 0;
      for (int64_t e = graph->start[i]; n > 0 && e < graph->start[i + 1]; e++) {
        flow += graph->weight[e] / s->job->rate *
                (x[graph->target[e] * (int64_t)order + r] - x[i * order + r]);
      }
      below = ((double)n * (x[i * order + r] + flow) +
               (r + 1) * (s->model->reward[i] / s->top) * below) /
              (double)(n + r + 1);
      y[i * order + r] = below;
      s->u[r] += weight * below;
      *spread = mrm_greater(*spread, fabs(below - limit[r]));
    }
    mrm_work(ctx, order * (2 + graph->start[i + 1] - graph->start[i]));
  }
  double distance = 0;
  for (int r = 0; r < order; r++) {
    s->u[r] /= total;
    distance = mrm_greater(distance, fabs(s->u[r] - limit[r]));
  }
  return distance;
}

static void add_step(mrm_context *ctx, const state *s, int64_t n) {
  mrm_castella_job *job = s->job;
  for (int64_t j = 0; j < job->times; j++) {
    const double mean = mean_of(s, job->t[j]);
    mrm_poisson *poisson = s->poisson + j;
    if (mean <= 2 * MRM_MAX_STEPS && n == mrm_poisson_opening(mean, cut)) {
      *poisson = mrm_poisson_start(ctx, dd_of(mean), cut);
    }
    if (poisson->index == n && poisson->exponent == 0) {
      for (int r = 0; r < job->order; r++) {
        job->value[j + r * job->times] += poisson->weight.hi * s->u[r];
      }
      s->taken[j] += poisson->weight.hi;
      mrm_poisson_next(poisson);
    }
    mrm_work(ctx, 32);
  }
}

// A start that is near the limit while other states are far from it has come
// there by chance.
static void finish(const state *s, double spread) {
  mrm_castella_job *job = s->job;
  const double rounding = MRM_UNIT * (16 + 4 * job->K);
  for (int64_t j = 0; j < job->times; j++) {
    const double rest = job->K < job->N ? mrm_greater(1 - s->taken[j], 0) : 0;
    const double doubt = spread > 100 * job->epsilon ? rest * spread : 0;
    for (int r = 0; r < job->order; r++) {
      job->value[j + r * job->times] += rest * pow(job->limit, r + 1);
      job->error[j + r * job->times] = fmax(job->epsilon, doubt + rounding);
    }
  }
}

mrm_status mrm_castella(mrm_context *ctx, const mrm_markov *model,
                        mrm_castella_job *job) {
  state s = {.model = model, .job = job};
  MRM_TRY(mrm_reachable(ctx, model, &s.reached));
  MRM_TRY(mrm_graph_of(ctx, &model->Q, true, &s.graph));
  double latest = 0;
  for (int64_t i = 0; i < model->n; i++) {
    s.top = mrm_greater(s.top, fabs(model->reward[i]));
    job->rate = mrm_greater(job->rate, s.reached[i] ? model->exit[i] : 0);
  }
  for (int64_t j = 0; j < job->times; j++) {
    latest = mrm_greater(latest, job->t[j]);
  }
  MRM_ZEROS(ctx, s.U[0], 2 * model->n * job->order);
  s.U[1] = s.U[0] + model->n * job->order;
  MRM_ZEROS(ctx, s.poisson, job->times);
  MRM_ZEROS(ctx, s.taken, job->times);
  job->K = job->N = find_last(ctx, mean_of(&s, latest), job->epsilon);
  double spread = 0;
  for (int64_t n = 0; (double)n <= job->K; n++) {
    const double distance = step(ctx, &s, n, &spread);
    add_step(ctx, &s, n);
    if (n > 0 && distance <= job->epsilon) {
      job->K = (double)n;
    }
    // The distance falls as 1 / n.
    const double needed = fmin(job->N, (double)n * distance / job->epsilon);
    if (needed > MRM_MAX_STEPS && n > 1000) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "\"castella\" would take %.3g steps, past the limit of "
                      "1e9; raise \"tol\", or use \"stationary\"",
                      needed);
    }
    ctx->fraction = (double)n / (needed + 1);
  }
  finish(&s, spread);
  mrm_free(ctx, s.taken);
  mrm_free(ctx, s.poisson);
  mrm_free(ctx, s.U[0]);
  mrm_graph_free(ctx, &s.graph);
  mrm_free(ctx, s.reached);
  return MRM_OK;
}
