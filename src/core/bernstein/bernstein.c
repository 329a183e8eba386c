// SPDX-License-Identifier: GPL-3.0-or-later

// Of the tolerance, half may go to the mass that the steps drop, and a 32nd to
// each tail of the Poisson and the binomial weights.

#include "bernstein/bernstein.h"

#include "base/poisson.h"
#include "bernstein/kernel_spread.h"
#include "bernstein/quantile.h"

typedef struct {
  mrm_query *query;
  mrm_bernstein_job *job;
  mrm_uniformized chain;
  mrm_conditional conditional;
  mrm_spread *spread;
  double tol, mean; // the mean is of the latest time
  int64_t last;     // step
  // By step:
  bool *wanted;
  double *lost; // the mass dropped so far
  double *cost;
  int64_t lost_room, cost_room;
  int64_t widest_window;
} pass;

// Measured on one core, in nanoseconds.
static const double step_overhead = 300;

static double cost_of(const mrm_cell *cell) {
  const double inflows = (double)cell->inflows;
  return 60 * inflows +
         (double)(cell->high - cell->low) * (1.5 + 0.3 * inflows);
}

// Young windows also spread over more and more intervals, which adds a power of
// the steps to their growth.  It fades as 1 / n, and ends when they are full.
static double widening(const pass *p, const mrm_frontier *next, double power) {
  const double n = (double)next->step;
  const double full = (double)next->count * (double)(p->chain.ranks - 1) * n;
  const double excess = fmin(fmax(power - 1, 0), 1);
  return fmax(fmin(exp(excess * (1 - n / (double)p->last)),
                   full / ((double)next->slots + 1)),
              1);
}

// In the long run, windows widen as the square root of the steps, and so does
// the range of the totals.  Early growth is faster, and must not be carried
// far.
static mrm_status foresee(mrm_context *ctx, pass *p, const mrm_frontier *next) {
  mrm_query *query = p->query;
  const int64_t n = next->step;
  MRM_GROW(ctx, p->cost, p->cost_room, n + 1);
  p->cost[n] = step_overhead;
  for (int64_t c = 0; c < next->count; c++) {
    p->cost[n] += cost_of(next->cell + c);
  }
  query->cost += p->cost[n];
  if (query->cost < fmin(2e8, query->budget / 8)) {
    return MRM_OK;
  }
  const double seen = n < 2 ? 0 : log2(p->cost[n] / p->cost[n / 2]);
  double cost = query->cost;
  double growth = 1;
  for (int64_t from = n, to = 0; from < p->last; from = to) {
    to = mrm_min(from + from / 4 + 1, p->last);
    const double most = (from < 200 ? 1 : 0.5) + (next->totals > 1 ? 0.5 : 0);
    cost += (double)(to - from) * growth * p->cost[n];
    growth *= pow((double)to / (double)from, fmin(fmax(seen, 0), most));
  }
  const double bytes =
      16 * (double)next->slots * growth * widening(p, next, seen);
  const bool fits = bytes <= ctx->bytes + mrm_memory_left(ctx);
  if (cost <= query->budget && (fits || isinf(query->budget))) {
    return MRM_OK;
  }
  query->cost = fits ? cost : INFINITY;
  return MRM_FAIL(ctx, MRM_LIMIT,
                  "it would take about %.2g seconds and %.2g bytes, or more",
                  cost / 1e9, bytes);
}

typedef struct {
  const pass *pass;
  const mrm_frontier *now, *next;
} cell_loop;

static void spread_cells(const void *data, int64_t begin, int64_t end,
                         int thread) {
  (void)thread;
  const cell_loop *loop = data;
  const uint32_t mode = mrm_flush_subnormals();
  for (int64_t c = begin; c < end; c++) {
    loop->pass->spread(&loop->pass->chain, loop->now, loop->next,
                       loop->next->cell + c);
  }
  mrm_restore_subnormals(mode);
}

static mrm_status spread_all(mrm_context *ctx, pass *p, const mrm_frontier *now,
                             mrm_frontier *next) {
  if (next->data == NULL || next->slots > next->data_room) {
    mrm_free(ctx, next->data);
    next->data_room = next->slots + next->slots / 4 + 1;
    MRM_NEW(ctx, next->data, next->data_room);
  }
  for (int64_t begin = 0, end = 0; begin < next->count; begin = end) {
    double cost = 0;
    for (; end < next->count && cost < 1e8; end++) {
      cost += cost_of(next->cell + end);
      p->widest_window =
          mrm_max(p->widest_window, next->cell[end].high - next->cell[end].low);
    }
    mrm_parallel(ctx, cost >= 2e4, begin, end,
                 1 + (end - begin) / (16 * (int64_t)ctx->threads), spread_cells,
                 &(cell_loop){p, now, next});
    mrm_work(ctx, (int64_t)cost);
  }
  for (int64_t c = 0; c < next->count; c++) {
    next->dropped += next->cell[c].dropped;
  }
  return MRM_OK;
}

// Mass that is dropped at step n counts only if the chain takes that many.
static mrm_status run_steps(mrm_context *ctx, pass *p) {
  mrm_frontier frontier[2] = {{0}, {0}};
  mrm_linker linker = {0};
  MRM_TRY(mrm_frontier_start(ctx, &p->chain, frontier));
  double left = p->tol / 2;
  for (int64_t n = 0;; n++) {
    const mrm_frontier *now = frontier + n % 2;
    mrm_frontier *next = frontier + (n + 1) % 2;
    if (p->wanted[n]) {
      MRM_TRY(mrm_conditional_add(ctx, now, &p->conditional));
    }
    if (n == p->last) {
      break;
    }
    ctx->fraction = pow((double)n / (double)p->last, 1.5);
    const double weight = exp2(mrm_poisson_log_tail(p->mean, n + 1));
    const double allowance =
        fmin(left / (double)(p->last - n) / weight, 0x1p-10);
    MRM_TRY(mrm_frontier_link(ctx, &p->chain, now, allowance, &linker, next));
    MRM_TRY(foresee(ctx, p, next));
    MRM_TRY(spread_all(ctx, p, now, next));
    left -= weight * next->dropped;
    MRM_GROW(ctx, p->lost, p->lost_room, n + 2);
    p->lost[n + 1] = p->lost[n] + next->dropped;
    mrm_work(ctx, 300);
  }
  mrm_linker_free(ctx, &linker);
  mrm_frontier_free(ctx, frontier);
  mrm_frontier_free(ctx, frontier + 1);
  return MRM_OK;
}

// Dividing by all that was kept moves a value by less than what was lost, and
// makes the distribution end at exactly 1.
static mrm_curve measure(const pass *p, const mrm_instant *at, bool whole) {
  const mrm_conditional *m = &p->conditional;
  const double steps = (double)at->last;
  mrm_curve curve = {.conditional = m,
                     .instant = at,
                     .top = 1,
                     .absolute = at->t > 0 ? 8 * m->cut : 0};
  for (int64_t n = at->first; n <= at->last; n++) {
    curve.absolute += at->weight[n - at->first] * p->lost[n];
  }
  if (whole) {
    curve.top = mrm_conditional_at(
        m, at, m->tail == MRM_AT_MOST ? INFINITY : -INFINITY, NULL);
  }
  // The roundings of the probabilities and shares recur; those of the slots do
  // not.
  const double terms = (double)(p->chain.degree + p->widest_window);
  curve.relative = MRM_UNIT * (16 + (p->chain.ranks > 2 ? 10 : 3) * steps +
                               4 * sqrt(steps * terms) +
                               2 * sqrt((double)p->chain.reach.count));
  return curve;
}

// The binomial tails move weight among coefficients that differ by at most the
// range of the rates.  The integral adds a few roundings to those of the mass.
static double excess_error(const mrm_curve *curve, double value) {
  const mrm_uniformized *chain = curve->conditional->chain;
  const double range = chain->rate[chain->ranks - 1] - chain->rate[0];
  return 6 * curve->conditional->cut * curve->instant->t * range +
         (curve->relative + 16 * MRM_UNIT) * value;
}

typedef struct {
  const pass *pass;
  const mrm_curve *curve;
  int64_t time;
} point_loop;

static void answer_points(const void *data, int64_t begin, int64_t end,
                          int thread) {
  (void)thread;
  const point_loop *loop = data;
  const mrm_query *query = loop->pass->query;
  const mrm_curve *curve = loop->curve;
  for (int64_t i = begin; i < end; i++) {
    const int64_t at = loop->time + i * query->times;
    if (loop->pass->job->quantiles) {
      query->value[at] = mrm_quantile(curve, query->x[i], query->error + at);
    } else if (query->excess) {
      query->value[at] = mrm_conditional_at(curve->conditional, curve->instant,
                                            query->x[i], NULL);
      query->error[at] = excess_error(curve, query->value[at]);
    } else {
      const double sum = mrm_conditional_at(curve->conditional, curve->instant,
                                            query->x[i], NULL);
      query->value[at] = mrm_lesser(sum / curve->top, 1);
      query->error[at] = curve->absolute + curve->relative * query->value[at];
    }
  }
}

static void answer(mrm_context *ctx, const pass *p, const mrm_curve *curve,
                   int64_t j) {
  const mrm_query *query = p->query;
  const int64_t work =
      mrm_instant_work(curve->instant) * (p->job->quantiles ? 100 : 1);
  const int64_t batch = mrm_max(ctx->threads, 100000000 / work);
  for (int64_t begin = 0; begin < query->points; begin += batch) {
    const int64_t end = mrm_min(begin + batch, query->points);
    mrm_parallel(ctx, (end - begin) * work > 1 << 16, begin, end, 1,
                 answer_points, &(point_loop){p, curve, j});
    mrm_work(ctx, (end - begin) * work);
  }
}

static mrm_status answer_all(mrm_context *ctx, const mrm_markov *model,
                             const pass *p) {
  const mrm_query *query = p->query;
  mrm_bernstein_job *job = p->job;
  mrm_support support = {0};
  if (job->quantiles) {
    MRM_TRY(mrm_support_find(ctx, model, &support));
  }
  bool whole = !query->excess;
  for (int64_t i = 0; i < model->n; i++) {
    whole = whole && query->final[i];
  }
  for (int64_t j = 0; j < query->times; j++) {
    mrm_instant at = mrm_instant_plan(&p->conditional, query->t[j]);
    ctx->fraction = (double)j / (double)query->times;
    MRM_TRY(mrm_instant_open(ctx, &p->conditional, &at));
    mrm_curve curve = measure(p, &at, whole);
    curve.support = &support;
    job->doubt = mrm_greater(job->doubt, curve.absolute + curve.relative);
    answer(ctx, p, &curve, j);
    if (query->excess) {
      query->missed[j] = curve.absolute;
    }
    if (query->times == 1) {
      MRM_TRY(mrm_conditional_atoms(ctx, &p->conditional, &at, &job->atoms,
                                    &job->atom_count));
    }
    mrm_free(ctx, at.weight);
    mrm_work(ctx, mrm_instant_work(&at));
  }
  return MRM_OK;
}

static mrm_status plan(mrm_context *ctx, const mrm_markov *model, pass *p) {
  mrm_query *query = p->query;
  double latest = 0;
  for (int64_t j = 0; j < query->times; j++) {
    latest = mrm_greater(latest, query->t[j]);
  }
  p->conditional = (mrm_conditional){.chain = &p->chain,
                                     .final = query->final,
                                     .tail = query->tail,
                                     .excess = query->excess,
                                     .cut = p->tol / 32};
  MRM_TRY(mrm_uniformized_build(ctx, model, latest > 0 ? latest : 0x1p-1000,
                                -log2(p->conditional.cut), &p->chain));
  p->mean = mrm_uniformized_mean(&p->chain, latest).hi;
  query->rate = latest > 0 ? mrm_step_rate(p->chain.reach.step) : 0;
  query->states = p->chain.reach.count;
  for (int64_t j = 0; j < query->times; j++) {
    p->last =
        mrm_max(p->last, mrm_instant_plan(&p->conditional, query->t[j]).last);
  }
  query->steps = p->last;
  // However few cells there are, each step has its overhead.
  if (step_overhead * (double)p->last > query->budget) {
    // A window has about 16 sqrt(steps) slots.
    query->cost =
        (double)p->last * (step_overhead + 30 * sqrt((double)p->last));
    return MRM_FAIL(ctx, MRM_LIMIT, "it would take about %.2g seconds, or more",
                    query->cost / 1e9);
  }
  MRM_ZEROS(ctx, p->wanted, p->last + 1);
  MRM_GROW(ctx, p->lost, p->lost_room, 1);
  p->lost[0] = 0;
  for (int64_t j = 0; j < query->times; j++) {
    const mrm_instant at = mrm_instant_plan(&p->conditional, query->t[j]);
    for (int64_t n = at.first; n <= at.last; n++) {
      p->wanted[n] = true;
    }
    mrm_work(ctx, 256 + at.last - at.first);
  }
  return MRM_OK;
}

mrm_status mrm_bernstein(mrm_context *ctx, const mrm_markov *model,
                         mrm_query *query, mrm_bernstein_job *job) {
  const int64_t width = mrm_min(job->widest, mrm_widest_vector());
  pass p = {.query = query,
            .job = job,
            .tol = fmin(fmax(query->tol, 1e-280), 0.25),
            .spread = width >= 8   ? mrm_spread_8
                      : width >= 4 ? mrm_spread_4
                      : width >= 2 ? mrm_spread_2
                                   : mrm_spread_1};
  mrm_status status = plan(ctx, model, &p);
  if (status == MRM_OK) {
    status = run_steps(ctx, &p);
  }
  if (status != MRM_OK) {
    query->costly = status == MRM_LIMIT;
    query->cost = query->cost > query->budget ? query->cost : INFINITY;
    return status;
  }
  MRM_TRY(answer_all(ctx, model, &p));
  mrm_free(ctx, p.cost);
  mrm_free(ctx, p.lost);
  mrm_free(ctx, p.wanted);
  mrm_conditional_free(ctx, &p.conditional);
  mrm_uniformized_free(ctx, &p.chain);
  return MRM_OK;
}
