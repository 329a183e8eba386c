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
static void merge_straight(const straight *line, mrm_outline *outline) {
  enum { few = 8 };
  outline->phases = fmax(outline->stages, line->spread.stages);
  if (line->peaks >= few) {
    outline->pace = fmax(outline->pace, line->spread.pace);
    outline->stages = fmax(outline->stages, line->spread.stages);
  }
  if (line->atoms >= few && outline->continuous) {
    outline->spacing = line->gap;
    outline->extent = line->spread.delay;
  }
}

static loop survey_state(mrm_context *ctx, const mrm_ascent *walk,
                         const mrm_components *parts, int64_t first, int32_t i,
                         summary *known, straight *line, mrm_outline *outline) {
  const mrm_graph *graph = &walk->graph;
  loop l = {0};
  double leaving = 0;
  for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
    const int32_t j = graph->target[e];
    const mrm_law *law = walk->law[e];
    const double scale = walk->scale[e];
    const bool inner = parts->position[j] >= first;
    double top = 0;
    leaving += graph->weight[e];
    if (scale * law->mean > 0) {
      const summary *about = summarise(ctx, known, law);
      top = inner ? INFINITY : scale * about->supremum;
      outline->cost += 16;
      outline->continuous |= law->atomic_mass < 1;
      outline->fixed |= law->atomic_mass > law->zero_mass;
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
    if (walk->fate[j] & MRM_FINITE) {
      l.reach = fmax(l.reach, top + outline->highest[j]);
    }
  }
  if (walk->rate[i] > 0) {
    const double mean = walk->rate[i] / leaving;
    add_spread(&l, mean, mean * mean);
    add_straight(line, &(grain){1, 1, 0, INFINITY, 0}, mean, 1);
    outline->continuous = true;
    l.reach = INFINITY;
  }
  mrm_work(ctx, 16 * (1 + graph->start[i + 1] - graph->start[i]));
  return l;
}

static void survey_block(mrm_context *ctx, const mrm_ascent *walk,
                         const mrm_components *parts, int64_t block,
                         summary *known, straight *line, mrm_outline *outline) {
  const int64_t first = parts->first[block];
  loop all = {0};
  for (int64_t p = first; p < parts->first[block + 1]; p++) {
    const loop l = survey_state(ctx, walk, parts, first, parts->state[p], known,
                                line, outline);
    all = (loop){all.delay + l.delay, all.stages + l.stages,
                 fmax(all.pace, l.pace), fmax(all.precision, l.precision),
                 fmax(all.reach, l.reach)};
  }
  for (int64_t p = first; p < parts->first[block + 1]; p++) {
    outline->highest[parts->state[p]] = all.reach;
  }
  const double fixed = all.delay > 0 ? all.delay * all.precision : 0;
  const double root = sqrt(all.stages) + sqrt(fixed * all.delay);
  outline->pace = fmax(outline->pace, all.pace + fixed);
  outline->stages = fmax(outline->stages, root * root);
}

static mrm_status find_period(mrm_context *ctx, const mrm_ascent *walk,
                              mrm_outline *outline) {
  const mrm_graph *graph = &walk->graph;
  mrm_graph rigid;
  mrm_analysis analysis;
  mrm_factor factor;
  double *leak = NULL;
  double *run = NULL;
  MRM_TRY(mrm_ascent_thin(ctx, walk, mrm_ascent_atomic, &rigid, &leak));
  MRM_TRY(mrm_analyse(ctx, &rigid, walk->live, &analysis));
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
          mrm_ascent_atomic(walk, i, e) > mrm_ascent_idle(walk, i, e)) {
        const double mean = walk->scale[e] * walk->law[e]->mean;
        outline->period = fmin(outline->period, mean);
        run[p] += graph->weight[e] * mean;
      }
    }
    mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
  }
  mrm_solve(&factor, false, 1, run);
  for (int64_t p = 0; p < parts->count; p++) {
    outline->run = fmax(outline->run, run[p]);
  }
  mrm_factor_free(ctx, &factor);
  mrm_analysis_free(ctx, &analysis);
  mrm_free(ctx, run);
  mrm_free(ctx, leak);
  mrm_graph_free(ctx, &rigid);
  return MRM_OK;
}

mrm_status mrm_find_outline(mrm_context *ctx, const mrm_ascent *walk,
                            mrm_outline *outline) {
  mrm_analysis analysis;
  summary known[remembered] = {0};
  straight line = {.gap = INFINITY};
  MRM_TRY(mrm_analyse(ctx, &walk->graph, walk->live, &analysis));
  *outline = (mrm_outline){.highest = outline->highest,
                           .period = INFINITY,
                           .spacing = INFINITY,
                           .cost = analysis.work +
                                   16 * (double)mrm_solve_work(&analysis),
                           .states = analysis.parts.count};
  for (int64_t block = 0; block < analysis.parts.blocks; block++) {
    survey_block(ctx, walk, &analysis.parts, block, known, &line, outline);
  }
  merge_straight(&line, outline);
  for (int k = 0; k < remembered; k++) {
    outline->cost += known[k].law == NULL ? 0 : (double)known[k].law->cost;
  }
  mrm_analysis_free(ctx, &analysis);
  return outline->fixed ? find_period(ctx, walk, outline) : MRM_OK;
}
