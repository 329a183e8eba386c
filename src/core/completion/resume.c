// SPDX-License-Identifier: GPL-3.0-or-later

#include "completion/resume.h"

#include "linear/refine.h"

enum { most_refinements = 3 };

// Sets r->rest, the mass that the sojourn times leave unmoved, and returns its
// 1-norm.  *rounding is the error of that vector.
static double find_rest(mrm_context *ctx, const mrm_resume *r,
                        double *rounding) {
  const mrm_components *parts = &r->factor->analysis->parts;
  const mrm_graph *graph = r->factor->analysis->graph;
  for (int64_t p = 0; p < parts->count; p++) {
    mrm_vector_set(r->rest, p, mrm_vector_get(r->mass, p));
  }
  double traffic = 0;
  for (int64_t p = 0; p < parts->count; p++) {
    const int64_t *edges = graph->start + parts->state[p];
    mrm_dd own = mrm_vector_get(r->rest, p);
    for (int64_t e = edges[0]; e < edges[1]; e++) {
      const mrm_dd flow =
          dd_scale(mrm_vector_get(r->sojourn, p), graph->weight[e]);
      const int64_t to = parts->position[graph->target[e]];
      traffic += fabs(own.hi) + 4 * fabs(flow.hi);
      own = dd_add(own, dd_negate(flow));
      if (to >= 0) {
        traffic += fabs(r->rest.hi[to]);
        mrm_vector_set(r->rest, to, dd_add(mrm_vector_get(r->rest, to), flow));
      }
    }
    mrm_vector_set(r->rest, p, own);
    mrm_work(ctx, 16 * (1 + edges[1] - edges[0]));
  }
  double norm = 0;
  for (int64_t p = 0; p < parts->count; p++) {
    norm += fabs(r->rest.hi[p]);
  }
  *rounding = traffic * MRM_DD_UNIT;
  return 1.001 * norm;
}

// Adds the sojourn times of the mass b.
static void add_sojourn(mrm_context *ctx, mrm_resume *r, const double *b) {
  const mrm_analysis *analysis = r->factor->analysis;
  for (int64_t p = 0; p < analysis->parts.count; p++) {
    r->solved[p] = b[p];
  }
  mrm_solve(r->factor, true, 1, r->solved);
  for (int64_t p = 0; p < analysis->parts.count; p++) {
    r->overflowed = r->overflowed || !isfinite(r->solved[p]);
    mrm_vector_set(r->sojourn, p,
                   dd_add(mrm_vector_get(r->sojourn, p), dd_of(r->solved[p])));
  }
  mrm_work(ctx, mrm_solve_work(analysis));
}

// Finds the sojourn times of r->mass, whose sum is `total`.  Whatever mass they
// leave unmoved would end somewhere, so its norm bounds the error of the flows.
static double find_sojourn(mrm_context *ctx, mrm_resume *r, double total,
                           double allowed) {
  const double relative = mrm_solve_rounding(r->factor->analysis);
  add_sojourn(ctx, r, r->mass.hi);
  double error = relative * total;
  for (int round = 0; round < most_refinements && error > allowed; round++) {
    double rounding = 0;
    const double rest = find_rest(ctx, r, &rounding);
    error = mrm_lesser(error, rest + rounding);
    const double refined = relative * rest + 2 * rounding;
    if (error <= allowed || !(refined < error / 2)) {
      break;
    }
    add_sojourn(ctx, r, r->rest.hi);
    error = refined;
  }
  return error;
}

static double apply(mrm_context *ctx, void *data, mrm_vector x,
                    double allowed) {
  mrm_resume *r = data;
  double total = 0;
  for (int64_t p = 0; p < r->factor->analysis->parts.count; p++) {
    total += x.hi[r->place[p]];
    mrm_vector_set(r->mass, p, mrm_vector_get(x, r->place[p]));
    mrm_vector_set(x, r->place[p], dd_of(0));
    mrm_vector_set(r->sojourn, p, dd_of(0));
  }
  if (total == 0 || r->overflowed) {
    return 0;
  }
  const double error = find_sojourn(ctx, r, total, allowed);
  const mrm_vector sojourn = {r->sojourn.hi,
                              x.lo == NULL ? NULL : r->sojourn.lo};
  mrm_columns_apply(ctx, &r->exits, sojourn, r->flow);
  for (int64_t c = 0; c < r->exits.count; c++) {
    if (r->flow.hi[c] > 0 && !r->overflowed) {
      const mrm_dd before = mrm_vector_get(x, r->target[c]);
      mrm_vector_set(x, r->target[c],
                     dd_add(before, mrm_vector_get(r->flow, c)));
    }
  }
  return error;
}

// Counts the transitions from paused states into j, and copies them if asked.
static int64_t exits_into(const mrm_sparse *Q, const int32_t *position,
                          int64_t j, int32_t *row, double *value) {
  int64_t count = 0;
  for (int64_t e = Q->start[j]; position[j] < 0 && e < Q->start[j + 1]; e++) {
    if (position[Q->row[e]] >= 0 && Q->value[e] > 0) {
      if (row != NULL) {
        row[count] = position[Q->row[e]];
        value[count] = Q->value[e];
      }
      count++;
    }
  }
  return count;
}

mrm_status mrm_resume_open(mrm_context *ctx, const mrm_sparse *Q,
                           const mrm_timed *timed, mrm_resume *resume) {
  const mrm_components *parts = &timed->analysis.parts;
  mrm_columns *exits = &resume->exits;
  *resume = (mrm_resume){.factor = &timed->factor};
  int64_t targets = 0;
  int64_t entries = 0;
  for (int64_t j = 0; j < Q->columns; j++) {
    const int64_t count = exits_into(Q, parts->position, j, NULL, NULL);
    targets += count > 0;
    entries += count;
    mrm_work(ctx, 1 + Q->start[j + 1] - Q->start[j]);
  }
  MRM_TRY(mrm_columns_new(ctx, targets, entries, exits));
  MRM_NEW(ctx, resume->target, targets);
  MRM_NEW(ctx, resume->place, parts->count);
  int32_t place = 0;
  for (int64_t j = 0, column = 0; j < Q->columns; j++) {
    const int64_t end = exits->start[column];
    const int64_t count =
        exits_into(Q, parts->position, j, exits->row + end, exits->value + end);
    if (count > 0) {
      resume->target[column] = place;
      mrm_columns_end(exits, column++, end + count);
    } else if (parts->position[j] >= 0) {
      resume->place[parts->position[j]] = place;
    }
    place += timed->reached[j];
    mrm_work(ctx, 1 + Q->start[j + 1] - Q->start[j]);
  }
  resume->hook = (mrm_step_hook){apply,
                                 resume,
                                 {mrm_columns_roundings(exits, false) + 2,
                                  mrm_columns_roundings(exits, true) + 2},
                                 2 * (double)(mrm_solve_work(&timed->analysis) +
                                              entries + 16 * parts->count)};
  MRM_NEW(ctx, resume->solved, parts->count);
  MRM_TRY(mrm_vector_new(ctx, targets, true, &resume->flow));
  MRM_TRY(mrm_vector_new(ctx, parts->count, true, &resume->mass));
  MRM_TRY(mrm_vector_new(ctx, parts->count, true, &resume->sojourn));
  return mrm_vector_new(ctx, parts->count, true, &resume->rest);
}

void mrm_resume_close(mrm_context *ctx, mrm_resume *resume) {
  mrm_vector_free(ctx, resume->rest);
  mrm_vector_free(ctx, resume->sojourn);
  mrm_vector_free(ctx, resume->mass);
  mrm_vector_free(ctx, resume->flow);
  mrm_free(ctx, resume->solved);
  mrm_free(ctx, resume->place);
  mrm_free(ctx, resume->target);
  mrm_columns_free(ctx, &resume->exits);
}
