// SPDX-License-Identifier: GPL-3.0-or-later

// Paths that have earned the same are merged.  Steps that earn nothing may
// form loops, so the visits at one place solve a linear system, by blocks.

#include "absorption/atoms.h"

#include <float.h>
#include <math.h>

#include "linear/factor.h"

enum { most_events = 1 << 22, least_events = 1 << 10, most_of_law = 1 << 20 };

// A path is dropped if it leads to less than this share of the atomic mass.
static const double negligible = 1e-24;

typedef struct {
  long double key;
  double mass;
  int32_t state;
} event;

typedef struct {
  event *item;
  int64_t count, capacity;
} heap;

typedef struct {
  mrm_context *ctx;
  const mrm_embedded *chain;
  const double *atomic;
  mrm_factor idle;
  int32_t *block;  // by position
  double *arrived; // by position, at the current place
  heap later;      // keyed by place
  heap now;        // the blocks with arrivals, upstream first
  mrm_atoms *of_law;
  const mrm_law *first_law;
  long double place, ended, lost;
  double floor;
  int64_t events;
} search;

static mrm_status push(mrm_context *ctx, heap *h, event added) {
  MRM_GROW(ctx, h->item, h->capacity, h->count + 1);
  int64_t at = h->count++;
  for (; at > 0 && added.key < h->item[(at - 1) / 2].key; at = (at - 1) / 2) {
    h->item[at] = h->item[(at - 1) / 2];
  }
  h->item[at] = added;
  mrm_work(ctx, 64);
  return MRM_OK;
}

static event pop(heap *h) {
  const event top = h->item[0];
  const event last = h->item[--h->count];
  int64_t at = 0;
  for (int64_t child = 1; child < h->count; child = 2 * at + 1) {
    child +=
        child + 1 < h->count && h->item[child + 1].key < h->item[child].key;
    if (last.key <= h->item[child].key) {
      break;
    }
    h->item[at] = h->item[child];
    at = child;
  }
  h->item[at] = last;
  return top;
}

static mrm_status arrive(search *s, int32_t state, double mass) {
  const int32_t p = s->idle.analysis->parts.position[state];
  if (p < 0) {
    s->ended += mass * s->atomic[state];
  } else if (mass * s->atomic[state] > 0) {
    if (s->arrived[p] == 0) {
      MRM_TRY(push(s->ctx, &s->now, (event){.key = -s->block[p]}));
    }
    s->arrived[p] += mass;
  }
  return MRM_OK;
}

// Sends `flow` along edge e to the positive atoms of its law.
static mrm_status earn(search *s, int64_t e, double flow) {
  const mrm_embedded *chain = s->chain;
  const int32_t j = chain->graph.target[e];
  mrm_atoms *atoms = s->of_law + (chain->law[e] - s->first_law);
  if (atoms->place == NULL) {
    MRM_TRY(mrm_law_atoms(s->ctx, chain->law[e], most_of_law, atoms));
  }
  s->lost += flow * atoms->dropped * s->atomic[j];
  s->events += atoms->count;
  for (int64_t k = 0; k < atoms->count; k++) {
    const double mass = atoms->place[k] > 0 ? flow * atoms->mass[k] : 0;
    const long double place =
        s->place + (long double)chain->scale[e] * atoms->place[k];
    if (mass * s->atomic[j] > s->floor) {
      MRM_TRY(push(s->ctx, &s->later, (event){place, mass, j}));
    } else {
      s->lost += mass * s->atomic[j];
    }
  }
  mrm_work(s->ctx, atoms->count);
  return MRM_OK;
}

static mrm_status leave_block(search *s, int64_t block) {
  const mrm_embedded *chain = s->chain;
  const mrm_graph *graph = &chain->graph;
  const mrm_components *parts = &s->idle.analysis->parts;
  const int64_t first = parts->first[block];
  mrm_solve_block(&s->idle, block, true, 1, s->arrived + first);
  for (int64_t p = first; p < parts->first[block + 1]; p++) {
    const int32_t i = parts->state[p];
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      const int32_t j = graph->target[e];
      const double flow = s->arrived[p] * graph->weight[e];
      const double idle = mrm_embedded_idle(chain, i, e);
      if (idle > 0 && parts->position[j] < first) {
        MRM_TRY(arrive(s, j, flow * idle));
      }
      if (mrm_embedded_atomic(chain, i, e) > idle && s->atomic[j] > 0) {
        MRM_TRY(earn(s, e, flow));
      }
    }
    s->arrived[p] = 0;
    s->events++;
    mrm_work(s->ctx, 16 * (1 + graph->start[i + 1] - graph->start[i]));
  }
  return MRM_OK;
}

// Follows the arrivals at place 0 on, for the start of this number.
static mrm_status follow(search *s, int64_t start, int64_t budget,
                         mrm_total_atoms *atoms) {
  for (;;) {
    while (s->now.count > 0) {
      const long double key = pop(&s->now).key;
      while (s->now.count > 0 && s->now.item[0].key == key) {
        pop(&s->now);
      }
      MRM_TRY(leave_block(s, (int64_t)-key));
    }
    if (s->ended > 0) {
      MRM_GROW(s->ctx, atoms->atom, atoms->capacity, atoms->count + 1);
      atoms->atom[atoms->count++] = (mrm_total_atom){
          (double)(start + 1), (double)s->place, (double)s->ended};
    }
    s->ended = 0;
    if (s->later.count == 0 || s->events > budget) {
      break;
    }
    // Sums that differ only by the rounding of their terms are one place.
    s->place = s->later.item[0].key;
    while (s->later.count > 0 &&
           s->later.item[0].key <= s->place * (1 + 2.0L * DBL_EPSILON)) {
      const event next = pop(&s->later);
      MRM_TRY(arrive(s, next.state, next.mass));
      mrm_work(s->ctx, 64);
    }
  }
  long double rest = 0;
  for (int64_t k = 0; k < s->later.count; k++) {
    rest += s->later.item[k].mass * s->atomic[s->later.item[k].state];
  }
  atoms->reach[start] =
      s->later.count > 0 ? (double)s->later.item[0].key : INFINITY;
  atoms->rest[start] = (double)rest;
  atoms->lost[start] = (double)s->lost;
  s->place = s->lost = 0;
  s->later.count = s->events = 0;
  return MRM_OK;
}

static mrm_status prepare(search *s, mrm_graph *graph, mrm_analysis *analysis) {
  mrm_context *ctx = s->ctx;
  double *leak = NULL;
  MRM_TRY(mrm_embedded_thin(ctx, s->chain, mrm_embedded_idle, graph, &leak));
  MRM_TRY(mrm_analyse(ctx, graph, s->chain->live, analysis));
  const mrm_components *parts = &analysis->parts;
  MRM_NEW(ctx, s->block, parts->count);
  MRM_NEW(ctx, s->arrived, parts->count);
  for (int32_t block = 0; block < parts->blocks; block++) {
    for (int64_t p = parts->first[block]; p < parts->first[block + 1]; p++) {
      s->block[p] = block;
      s->arrived[p] = leak[parts->state[p]];
    }
  }
  MRM_TRY(mrm_factor_real(ctx, analysis, s->arrived, &s->idle));
  for (int64_t p = 0; p < parts->count; p++) {
    s->arrived[p] = 0;
  }
  mrm_free(ctx, leak);
  return MRM_OK;
}

// Makes room for the atoms of the laws that can put one above 0.  There are
// none if first_law stays NULL.
static mrm_status find_laws(search *s) {
  const mrm_embedded *chain = s->chain;
  const mrm_graph *graph = &chain->graph;
  const mrm_law *last = NULL;
  for (int64_t i = 0; i < graph->n; i++) {
    for (int64_t e = graph->start[i]; chain->live[i] && e < graph->start[i + 1];
         e++) {
      const mrm_law *law = chain->law[e];
      if (mrm_embedded_atomic(chain, i, e) > mrm_embedded_idle(chain, i, e)) {
        s->first_law = last == NULL || law < s->first_law ? law : s->first_law;
        last = last == NULL || law > last ? law : last;
      }
    }
    mrm_work(s->ctx, 1 + graph->start[i + 1] - graph->start[i]);
  }
  MRM_ZEROS(s->ctx, s->of_law, last == NULL ? 1 : last - s->first_law + 1);
  return MRM_OK;
}

static mrm_status enter(search *s, int64_t start) {
  const mrm_embedded *chain = s->chain;
  if (chain->start.all) {
    return arrive(s, (int32_t)start, 1);
  }
  long double total = 0;
  for (int32_t i = 0; i < chain->graph.n; i++) {
    total += mrm_start_weight(&chain->start, i);
  }
  for (int32_t i = 0; i < chain->graph.n; i++) {
    MRM_TRY(arrive(s, i, mrm_start_weight(&chain->start, i) / (double)total));
  }
  return MRM_OK;
}

mrm_status mrm_list_atoms(mrm_context *ctx, const mrm_embedded *chain,
                          const double *atomic, mrm_total_atoms *atoms) {
  const int64_t starts = mrm_embedded_starts(chain);
  const int64_t budget = mrm_max(most_events / starts, least_events);
  search s = {.ctx = ctx, .chain = chain, .atomic = atomic};
  mrm_graph graph;
  mrm_analysis analysis;
  double *mass = NULL;
  MRM_NEW(ctx, mass, starts);
  mrm_embedded_average(chain, atomic, mass);
  MRM_TRY(find_laws(&s));
  if (s.first_law != NULL) {
    MRM_TRY(prepare(&s, &graph, &analysis));
  }
  for (int64_t start = 0; start < starts; start++) {
    s.floor = negligible * mass[start];
    if (s.first_law == NULL) {
      s.ended = mass[start];
    } else {
      MRM_TRY(enter(&s, start));
    }
    MRM_TRY(follow(&s, start, budget, atoms));
  }
  return MRM_OK;
}
