// SPDX-License-Identifier: GPL-3.0-or-later

#include "absorption/recursion.h"

#include <string.h>

#include "base/egf.h"

enum { size = MRM_MAX_ORDER + 1 };

static mrm_estimate exactly(mrm_dd x) { return (mrm_estimate){x, 0}; }

// A product that underflows leaves the least subnormal number as its error.
static mrm_estimate product(mrm_estimate a, mrm_estimate b) {
  const double x = fabs(a.value.hi);
  const double y = fabs(b.value.hi);
  if (x + a.error == 0 || y + b.error == 0) {
    return exactly(dd_of(0));
  }
  const double lost = x * y < 0x1p-960 ? 4 * DBL_TRUE_MIN : 0;
  return (mrm_estimate){dd_multiply(a.value, b.value),
                        (x + a.error) * b.error + a.error * y +
                            MRM_DD_UNIT * x * y + lost};
}

static void add(mrm_estimate *sum, mrm_estimate term) {
  sum->error +=
      term.error +
      MRM_DD_UNIT * mrm_lesser(fabs(sum->value.hi) + fabs(term.value.hi),
                               0x1p103 * fabs(term.value.hi));
  sum->value = dd_add(sum->value, term.value);
}

mrm_estimate mrm_recursion_moment(const mrm_recursion *r, int k,
                                  int64_t state) {
  const int64_t p = r->analysis.parts.position[state];
  if (p >= 0) {
    return r->moment[k * r->analysis.parts.count + p];
  }
  return exactly(dd_of(k == 0 && (r->fate[state] & MRM_FINITE) != 0));
}

double mrm_recursion_offset(const mrm_recursion *r, int64_t state) {
  const int64_t p = r->analysis.parts.position[state];
  return p < 0 || r->offset == NULL ? 0 : r->offset[p];
}

static mrm_estimate choose(const mrm_recursion *r, int k, int l) {
  return exactly(r->choose[k * (r->order + 1) + l]);
}

static void powers(mrm_estimate x, int k, mrm_estimate *power) {
  power[0] = exactly(dd_of(1));
  for (int l = 1; l <= k; l++) {
    power[l] = product(power[l - 1], x);
  }
}

// sum += weight * sum_{l=first..k} C(k,l) increment[l] m_{k-l}(state).
static void pass_on(const mrm_recursion *r, int first, int k, int64_t state,
                    double weight, const mrm_estimate *increment,
                    mrm_estimate *sum) {
  mrm_estimate total = exactly(dd_of(0));
  for (int l = first; l <= k; l++) {
    add(&total, product(product(choose(r, k, l), increment[l]),
                        mrm_recursion_moment(r, k - l, state)));
  }
  add(sum, product(total, exactly(dd_of(weight))));
}

void mrm_recursion_add(const mrm_recursion *r, int64_t state, double weight,
                       double point, mrm_estimate *sum) {
  mrm_estimate power[size];
  const mrm_dd gap = dd_sum(mrm_recursion_offset(r, state), -point);
  powers(exactly(gap), r->order, power);
  for (int k = 0; k <= r->order; k++) {
    if (gap.hi == 0) {
      add(sum + k,
          product(mrm_recursion_moment(r, k, state), exactly(dd_of(weight))));
    } else {
      pass_on(r, 0, k, state, weight, power, sum + k);
    }
  }
}

static mrm_dd offset_gap(const mrm_recursion *r, int64_t i, int64_t j) {
  return dd_sum(mrm_recursion_offset(r, j), -mrm_recursion_offset(r, i));
}

static double signed_as(const mrm_recursion *r, double reward) {
  return r->absolute ? fabs(reward) : reward;
}

// The moments of each law: raw, or, with offsets, the mean and then central.
static mrm_status tabulate_laws(mrm_context *ctx, const mrm_recursion *r,
                                mrm_estimate **table) {
  const mrm_process *process = r->process;
  MRM_NEW(ctx, *table, process->law_count * (r->order + 1));
  for (int64_t l = 0; l < process->law_count; l++) {
    const mrm_law *law = process->laws + l;
    double value[size];
    double terms[size];
    if (r->offset == NULL) {
      mrm_law_moments(law, r->order, value);
      memcpy(terms, value, (size_t)(r->order + 1) * sizeof *terms);
    } else {
      mrm_law_central(law, r->order, value, terms);
      value[1] = terms[1] = law->mean;
    }
    for (int k = 0; k <= r->order; k++) {
      const bool fixed = law->kind == MRM_LAW_DET && (k == 1 || r->offset);
      const double lost = law->mean > 0 && terms[k] < DBL_MIN ? DBL_MIN : 0;
      (*table)[l * (r->order + 1) + k] = (mrm_estimate){
          dd_of(value[k]),
          k == 0 || fixed ? 0 : 4 * (k + 4) * MRM_UNIT * terms[k] + lost};
    }
    mrm_work(ctx, law->cost * r->order);
  }
  return MRM_OK;
}

// E[D^l] for D = reward * H + gap, with H from a row of the table of laws.
static void stay_increment(const mrm_recursion *r, int k, double reward,
                           mrm_dd gap, const mrm_estimate *law,
                           mrm_estimate *increment) {
  const mrm_estimate rate = exactly(dd_of(reward));
  for (int l = 0; l <= k; l++) {
    increment[l] = law[l];
    for (int j = 0; j < l; j++) {
      increment[l] = product(increment[l], rate);
    }
  }
  if (r->offset == NULL) {
    return;
  }
  mrm_estimate mean = increment[1];
  add(&mean, exactly(gap));
  increment[1] = exactly(dd_of(0));
  for (int round = 1; round <= k; round++) {
    for (int l = k; l >= round; l--) {
      add(increment + l, product(mean, increment[l - 1]));
    }
  }
}

static void add_jumps(mrm_context *ctx, const mrm_recursion *r, int k,
                      const mrm_estimate *laws, int64_t i, mrm_estimate *sum) {
  const mrm_process *process = r->process;
  const mrm_graph *graph = &process->graph;
  const double reward = signed_as(r, process->reward[i]);
  if (process->law == NULL) {
    add(sum, product(mrm_recursion_moment(r, k - 1, i),
                     exactly(dd_scale(dd_of(reward), k))));
  }
  if (r->offset == NULL && (process->law == NULL || reward == 0)) {
    return;
  }
  mrm_estimate increment[size];
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    const int32_t j = graph->target[e];
    if (process->law == NULL) {
      powers(exactly(offset_gap(r, i, j)), k, increment);
    } else {
      stay_increment(r, k, reward, offset_gap(r, i, j),
                     laws + process->law[e] * (r->order + 1L), increment);
    }
    pass_on(r, 1, k, j, graph->weight[e], increment, sum);
    mrm_work(ctx, 8L * k * (k + 4));
  }
}

// add_jumps has counted a paying transition as if it paid nothing.
static void add_payments(mrm_context *ctx, const mrm_recursion *r, int k,
                         mrm_estimate *b) {
  const mrm_impulses *impulses = &r->process->impulses;
  mrm_estimate increment[size];
  for (int64_t e = 0; e < impulses->count; e++) {
    const int64_t i = (int64_t)impulses->from[e] - 1;
    const int64_t j = (int64_t)impulses->to[e] - 1;
    const int64_t p = r->analysis.parts.position[i];
    if (p < 0 || impulses->rate[e] == 0) {
      continue;
    }
    mrm_estimate gap = exactly(offset_gap(r, i, j));
    if (gap.value.hi != 0) {
      powers(gap, k, increment);
      pass_on(r, 1, k, j, -impulses->rate[e], increment, b + p);
    }
    add(&gap, exactly(dd_of(signed_as(r, impulses->amount[e]))));
    powers(gap, k, increment);
    pass_on(r, 1, k, j, impulses->rate[e], increment, b + p);
    mrm_work(ctx, 64L * k);
  }
}

mrm_status mrm_recursion_run(mrm_context *ctx, mrm_recursion *r) {
  const mrm_components *parts = &r->analysis.parts;
  mrm_estimate *laws = NULL;
  MRM_TRY(tabulate_laws(ctx, r, &laws));
  for (int k = 1; k <= r->order; k++) {
    mrm_estimate *b = r->moment + k * parts->count;
    for (int64_t p = 0; p < parts->count; p++) {
      ctx->fraction = (k - 1 + (double)p / (double)parts->count) / r->order;
      b[p] = exactly(dd_of(0));
      add_jumps(ctx, r, k, laws, parts->state[p], b + p);
      mrm_work(ctx, 16);
    }
    add_payments(ctx, r, k, b);
    MRM_TRY(mrm_solve_refined(ctx, &r->factor, b));
  }
  mrm_free(ctx, laws);
  return MRM_OK;
}

static mrm_status find_finite(mrm_context *ctx, mrm_recursion *r) {
  const mrm_graph *graph = &r->process->graph;
  const mrm_components *parts = &r->analysis.parts;
  const uint8_t infinite = MRM_RISES | MRM_FALLS;
  bool needed = false;
  for (int64_t p = 0; p < parts->count; p++) {
    const int32_t i = parts->state[p];
    needed = needed || (r->fate[i] & infinite) != 0;
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      if ((r->fate[graph->target[e]] & MRM_EARNS) == 0) {
        add(r->moment + p, exactly(dd_of(graph->weight[e])));
      }
    }
    mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
  }
  if (needed) {
    MRM_TRY(mrm_solve_refined(ctx, &r->factor, r->moment));
  }
  for (int64_t p = 0; p < parts->count; p++) {
    if ((r->fate[parts->state[p]] & infinite) == 0) {
      r->moment[p] = exactly(dd_of(1));
    } else if (r->moment[p].value.hi < 0x1p-960) {
      r->moment[p].error += DBL_MIN;
    }
  }
  return MRM_OK;
}

mrm_status mrm_recursion_open(mrm_context *ctx, const mrm_process *process,
                              const uint8_t *fate, int order,
                              mrm_recursion *r) {
  *r = (mrm_recursion){.process = process, .fate = fate, .order = order};
  bool *live = NULL;
  MRM_NEW(ctx, live, process->graph.n);
  for (int64_t i = 0; i < process->graph.n; i++) {
    live[i] = (fate[i] & MRM_LIVE) == MRM_LIVE;
  }
  MRM_TRY(mrm_analyse(ctx, &process->graph, live, &r->analysis));
  mrm_free(ctx, live);
  MRM_ZEROS(ctx, r->moment, (order + 1) * r->analysis.parts.count);
  MRM_TRY(mrm_factor_real(ctx, &r->analysis, NULL, &r->factor));

  const int64_t row = order + 1;
  MRM_ZEROS(ctx, r->choose, row * row);
  mrm_dd choose_row[size] = {{1, 0}};
  for (int k = 0; k <= order; k++) {
    mrm_pascal_next(k, choose_row);
    memcpy(r->choose + k * row, choose_row,
           (size_t)(k + 1) * sizeof *choose_row);
  }
  return find_finite(ctx, r);
}

void mrm_recursion_close(mrm_context *ctx, mrm_recursion *r) {
  mrm_free(ctx, r->offset);
  mrm_free(ctx, r->choose);
  mrm_factor_free(ctx, &r->factor);
  mrm_free(ctx, r->moment);
  mrm_analysis_free(ctx, &r->analysis);
}
