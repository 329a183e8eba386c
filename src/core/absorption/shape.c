// SPDX-License-Identifier: GPL-3.0-or-later

#include "absorption/shape.h"

#include <math.h>

#include "linear/factor.h"

static double supremum(const mrm_law *law) {
  double top = 0;
  switch (law->kind) {
  case MRM_LAW_DET:
    return law->a;
  case MRM_LAW_UNIFORM:
  case MRM_LAW_TRUNCEXP:
    return law->b;
  case MRM_LAW_EMPIRICAL:
    for (int64_t k = 0; k < law->count; k++) {
      top = fmax(top, law->values[k]);
    }
    return top;
  case MRM_LAW_MIXTURE:
    for (int64_t k = 0; k < law->count; k++) {
      top = law->weights[k] > 0 ? fmax(top, supremum(law->parts + k)) : top;
    }
    return top;
  case MRM_LAW_SUM:
    for (int64_t k = 0; k < law->count; k++) {
      top += supremum(law->parts + k);
    }
    return top;
  default:
    return law->mean > 0 ? INFINITY : 0;
  }
}

// The fine structure of a law.
typedef struct {
  double variance; // the least of a continuous part, or Inf
  double peaks;    // continuous parts
  double atoms;    // fixed amounts above 0
  double gap;      // the least spacing of those, or Inf
  double extent;   // the largest sum of them
} grain;

static grain grain_of_atoms(const mrm_law *law) {
  const double top = supremum(law);
  double low = top;
  grain g = {INFINITY, 0, top > 0, top > 0 ? top : INFINITY, top};
  for (int64_t k = 0; law->kind == MRM_LAW_EMPIRICAL && k < law->count; k++) {
    g.atoms += law->values[k] < top;
    low = fmin(low, law->values[k]);
  }
  g.gap = low < top ? (top - low) / (g.atoms - 1) : g.gap;
  return g;
}

// A mixture can be as sharp as its sharpest part, and so can a sum, if its
// other parts are atoms or have several peaks.
static grain grain_of(const mrm_law *law) {
  if (law->kind == MRM_LAW_DET || law->kind == MRM_LAW_EMPIRICAL) {
    return grain_of_atoms(law);
  }
  double central[3];
  double size[3];
  mrm_law_central(law, 2, central, size);
  const double variance = central[2] > 0 ? central[2] : INFINITY;
  if (law->kind != MRM_LAW_MIXTURE && law->kind != MRM_LAW_SUM) {
    return (grain){variance, 1, 0, INFINITY, 0};
  }
  grain g = {.variance = INFINITY, .gap = INFINITY};
  bool single = law->kind == MRM_LAW_SUM;
  for (int64_t k = 0; k < law->count; k++) {
    const grain part = grain_of(law->parts + k);
    single = single && part.peaks + part.atoms <= 1;
    g = (grain){fmin(g.variance, part.variance), g.peaks + part.peaks,
                g.atoms + part.atoms, fmin(g.gap, part.gap),
                g.extent + part.extent};
  }
  g.variance = single ? variance : fmin(g.variance, variance);
  return g;
}

enum { remembered = 64 };

typedef struct {
  const mrm_law *law;
  double supremum;
  grain grain;
} summary;

static const summary *summarise(mrm_context *ctx, summary *known,
                                const mrm_law *law) {
  summary *slot = known + (uintptr_t)law / sizeof *law % remembered;
  if (slot->law != law) {
    *slot = (summary){law, supremum(law), grain_of(law)};
    mrm_work(ctx, law->cost);
  }
  return slot;
}

// Of the steps from a state, or along any loop of a block.
typedef struct {
  double delay;        // what the steps with atoms earn
  double stages, pace; // mean^2 / variance and mean / variance of the others
  double precision, reach; // 1 / variance; the supremum of the total
} loop;

static void add_spread(loop *l, double mean, double variance) {
  l->stages = fmax(l->stages, mean / variance * mean);
  l->pace = fmax(l->pace, mean / variance);
  l->precision = fmax(l->precision, 1 / variance);
}

// The steps that lie on no loop.  Many of them in a row ripple as a loop does.
typedef struct {
  loop spread;
  double peaks, atoms, gap;
} straight;

static void add_straight(straight *line, const grain *g, double scale,
                         double mean) {
  loop step = {0};
  if (g->peaks > 0) {
    add_spread(&step, scale * mean, scale * scale * g->variance);
  }
  line->spread.stages += step.stages;
  line->spread.pace = fmax(line->spread.pace, step.pace);
  line->spread.delay += scale * g->extent;
  line->peaks += g->peaks;
  line->atoms += g->atoms;
  line->gap = fmin(line->gap, scale * g->gap);
}

// Fewer features than these cannot cancel at the low frequencies.
static void merge_straight(const straight *line, mrm_shape *shape) {
  enum { few = 8 };
  shape->phases = fmax(shape->stages, line->spread.stages);
  if (line->peaks >= few) {
    shape->pace = fmax(shape->pace, line->spread.pace);
    shape->stages = fmax(shape->stages, line->spread.stages);
  }
  if (line->atoms >= few && shape->continuous) {
    shape->spacing = line->gap;
    shape->extent = line->spread.delay;
  }
}

static loop survey_state(mrm_context *ctx, const mrm_embedded *chain,
                         const mrm_components *parts, int64_t first, int32_t i,
                         summary *known, straight *line, mrm_shape *shape) {
  const mrm_graph *graph = &chain->graph;
  loop l = {0};
  double leaving = 0;
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    const int32_t j = graph->target[e];
    const mrm_law *law = chain->law[e];
    const double scale = chain->scale[e];
    const bool inner = parts->position[j] >= first;
    double top = 0;
    leaving += graph->weight[e];
    if (scale * law->mean > 0) {
      const summary *about = summarise(ctx, known, law);
      top = inner ? INFINITY : scale * about->supremum;
      shape->cost += 16;
      shape->continuous |= law->atomic_mass < 1;
      shape->fixed |= law->atomic_mass > law->zero_mass;
      if (inner && law->atomic_mass > law->zero_mass) {
        l.delay = fmax(l.delay, scale * law->mean);
      }
      if (inner && law->atomic_mass < 1) {
        add_spread(&l, scale * law->mean,
                   scale * scale * about->grain.variance);
      }
      if (!inner) {
        add_straight(line, &about->grain, scale, law->mean);
      }
    }
    if (chain->fate[j] & MRM_FINITE) {
      l.reach = fmax(l.reach, top + shape->highest[j]);
    }
  }
  if (chain->rate[i] > 0) {
    const double mean = chain->rate[i] / leaving;
    add_spread(&l, mean, mean * mean);
    add_straight(line, &(grain){1, 1, 0, INFINITY, 0}, mean, 1);
    shape->continuous = true;
    l.reach = INFINITY;
  }
  mrm_work(ctx, 16 * (1 + graph->start[i + 1] - graph->start[i]));
  return l;
}

static void survey_block(mrm_context *ctx, const mrm_embedded *chain,
                         const mrm_components *parts, int64_t block,
                         summary *known, straight *line, mrm_shape *shape) {
  const int64_t first = parts->first[block];
  loop all = {0};
  for (int64_t p = first; p < parts->first[block + 1]; p++) {
    const loop l = survey_state(ctx, chain, parts, first, parts->state[p],
                                known, line, shape);
    all = (loop){all.delay + l.delay, all.stages + l.stages,
                 fmax(all.pace, l.pace), fmax(all.precision, l.precision),
                 fmax(all.reach, l.reach)};
  }
  for (int64_t p = first; p < parts->first[block + 1]; p++) {
    shape->highest[parts->state[p]] = all.reach;
  }
  const double fixed = all.delay > 0 ? all.delay * all.precision : 0;
  const double root = sqrt(all.stages) + sqrt(fixed * all.delay);
  shape->pace = fmax(shape->pace, all.pace + fixed);
  shape->stages = fmax(shape->stages, root * root);
}

static mrm_status find_period(mrm_context *ctx, const mrm_embedded *chain,
                              mrm_shape *shape) {
  const mrm_graph *graph = &chain->graph;
  mrm_graph rigid;
  mrm_analysis analysis;
  mrm_factor factor;
  double *leak = NULL;
  double *run = NULL;
  MRM_TRY(mrm_embedded_thin(ctx, chain, mrm_embedded_atomic, &rigid, &leak));
  MRM_TRY(mrm_analyse(ctx, &rigid, chain->live, &analysis));
  const mrm_components *parts = &analysis.parts;
  MRM_NEW(ctx, run, parts->count);
  for (int64_t p = 0; p < parts->count; p++) {
    run[p] = leak[parts->state[p]];
  }
  MRM_TRY(mrm_factor_real(ctx, &analysis, run, &factor));
  for (int64_t p = 0, block = 0; p < parts->count; p++) {
    const int32_t i = parts->state[p];
    block += p == parts->first[block + 1];
    run[p] = 0;
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      if (parts->position[graph->target[e]] >= parts->first[block] &&
          mrm_embedded_atomic(chain, i, e) > mrm_embedded_idle(chain, i, e)) {
        const double mean = chain->scale[e] * chain->law[e]->mean;
        shape->period = fmin(shape->period, mean);
        run[p] += graph->weight[e] * mean;
      }
    }
    mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
  }
  mrm_solve(&factor, false, 1, run);
  for (int64_t p = 0; p < parts->count; p++) {
    shape->run = fmax(shape->run, run[p]);
  }
  mrm_factor_free(ctx, &factor);
  mrm_analysis_free(ctx, &analysis);
  mrm_free(ctx, run);
  mrm_free(ctx, leak);
  mrm_graph_free(ctx, &rigid);
  return MRM_OK;
}

mrm_status mrm_find_shape(mrm_context *ctx, const mrm_embedded *chain,
                          mrm_shape *shape) {
  mrm_analysis analysis;
  summary known[remembered] = {0};
  straight line = {.gap = INFINITY};
  MRM_TRY(mrm_analyse(ctx, &chain->graph, chain->live, &analysis));
  *shape = (mrm_shape){.highest = shape->highest,
                       .period = INFINITY,
                       .spacing = INFINITY,
                       .cost = analysis.work +
                               16 * (double)mrm_solve_work(&analysis),
                       .states = analysis.parts.count};
  for (int64_t block = 0; block < analysis.parts.blocks; block++) {
    survey_block(ctx, chain, &analysis.parts, block, known, &line, shape);
  }
  merge_straight(&line, shape);
  for (int k = 0; k < remembered; k++) {
    shape->cost += known[k].law == NULL ? 0 : (double)known[k].law->cost;
  }
  mrm_analysis_free(ctx, &analysis);
  return shape->fixed ? find_period(ctx, chain, shape) : MRM_OK;
}
