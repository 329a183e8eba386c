// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/vanishing.h"

#include <math.h>
#include <string.h>

#include "absorption/eliminate.h"

// The first nodes are the markings with nothing paid.  The table numbers the
// others, by keys of a marking and a total.
typedef struct {
  const mrm_space *space;
  int64_t markings;
  mrm_table table;
} nodes;

typedef struct {
  int64_t marking;
  double total;
} node;

static double pay_of(const mrm_space *space, int64_t move) {
  return space->moves.pay == NULL ? 0 : space->moves.pay[move];
}

static mrm_status refuse(mrm_context *ctx, const mrm_net *net,
                         const mrm_space *space, int64_t marking, int64_t move,
                         mrm_status status, const char *cause) {
  int32_t *tokens = NULL;
  MRM_NEW(ctx, tokens, net->places);
  mrm_markings_unpack(&space->markings, marking, tokens);
  return MRM_FAIL(ctx, status, "activity \"%s\" in the marking (%s) %s",
                  net->activity_name[space->activity[move]],
                  mrm_net_describe(net, tokens).text, cause);
}

static mrm_status check_loops(mrm_context *ctx, const mrm_net *net,
                              const mrm_space *space) {
  const mrm_graph *g = &space->moves.graph;
  mrm_components parts;
  MRM_TRY(mrm_components_find(ctx, g, space->vanishing, &parts));
  for (int64_t block = 0; block < parts.blocks; block++) {
    const int64_t first = parts.first[block];
    int32_t payer = -1;
    int64_t paying = -1;
    bool leaves = false;
    for (int64_t p = first; p < parts.first[block + 1]; p++) {
      const int32_t i = parts.state[p];
      for (int64_t e = g->start[i]; e < g->start[i + 1]; e++) {
        if (parts.position[g->target[e]] < first) {
          leaves = true;
        } else if (pay_of(space, e) != 0) {
          payer = i;
          paying = e;
        }
      }
      mrm_work(ctx, 4 * (g->start[i + 1] - g->start[i]));
    }
    if (!leaves) {
      const int32_t i = parts.state[first];
      return refuse(ctx, net, space, i, g->start[i], MRM_MODEL,
                    "is in a trap: instantaneous activities fire for ever and "
                    "time never passes; give them a way out, or one a rate");
    }
    if (payer >= 0) {
      return refuse(
          ctx, net, space, payer, paying, MRM_UNSUPPORTED,
          "pays an impulse within a loop of instantaneous "
          "activities, so one jump could pay any number of times; "
          "pay on leaving the loop, or give an activity in it a rate");
    }
  }
  mrm_components_free(ctx, &parts);
  return MRM_OK;
}

// Nothing may pay on the way from a vanishing start to the first tangible
// marking: a model has no reward at time 0.
static mrm_status check_start(mrm_context *ctx, const mrm_net *net,
                              const mrm_space *space) {
  const mrm_graph *g = &space->moves.graph;
  int32_t *queue = NULL;
  bool *seen = NULL;
  MRM_ZEROS(ctx, queue, space->vanishing_count);
  MRM_ZEROS(ctx, seen, g->n);
  seen[0] = true;
  for (int64_t head = 0, count = space->vanishing[0]; head < count; head++) {
    const int32_t i = queue[head];
    for (int64_t e = g->start[i]; e < g->start[i + 1]; e++) {
      const int32_t j = g->target[e];
      if (pay_of(space, e) != 0) {
        return refuse(ctx, net, space, i, e, MRM_UNSUPPORTED,
                      "pays an impulse at time 0, which a model cannot hold; "
                      "start the net in a marking that follows it");
      }
      if (space->vanishing[j] && !seen[j]) {
        seen[j] = true;
        queue[count++] = j;
      }
    }
    mrm_work(ctx, 4 * (g->start[i + 1] - g->start[i]));
  }
  mrm_free(ctx, seen);
  mrm_free(ctx, queue);
  return MRM_OK;
}

static node node_at(const nodes *all, int64_t v) {
  node x = {v, 0};
  if (v >= all->markings) {
    const uint64_t *key = all->table.key + 2 * (v - all->markings);
    x.marking = (int64_t)key[0];
    memcpy(&x.total, key + 1, sizeof x.total);
  }
  return x;
}

// Appends a row to `rows`: the moves from a node, or, unless `follow`, none.
static mrm_status add_row(mrm_context *ctx, nodes *all, node from, bool follow,
                          mrm_moves *rows) {
  const mrm_graph *g = &all->space->moves.graph;
  const int64_t begin = g->start[from.marking];
  const int64_t count = follow ? g->start[from.marking + 1] - begin : 0;
  int64_t used = rows->graph.start[rows->graph.n];
  MRM_TRY(mrm_moves_reserve(ctx, rows, rows->graph.n + 1, used + count, false));
  MRM_TRY(mrm_table_reserve(ctx, &all->table, count + 1));
  for (int64_t e = begin; e < begin + count; e++) {
    const double total = from.total + pay_of(all->space, e);
    int64_t to = g->target[e];
    if (total != 0) {
      uint64_t key[2] = {(uint64_t)to, 0};
      memcpy(key + 1, &total, sizeof total);
      to = all->markings +
           mrm_table_number(&all->table, key, mrm_table_hash(key, 2));
    }
    if (to >= MRM_MAX_STATES) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "the instantaneous activities pay too many different "
                      "totals");
    }
    rows->graph.target[used] = (int32_t)to;
    rows->graph.weight[used++] = g->weight[e];
  }
  rows->graph.start[++rows->graph.n] = used;
  mrm_work(ctx, 8 * (1 + count));
  return MRM_OK;
}

// Consumes the rows.
static mrm_status to_columns(mrm_context *ctx, mrm_moves *rows, int64_t columns,
                             mrm_sparse *matrix) {
  int64_t *start = NULL;
  int64_t *row = NULL;
  double *value = NULL;
  MRM_TRY(mrm_moves_count(ctx, &rows->graph, columns, false, &start));
  MRM_NEW(ctx, row, start[columns]);
  MRM_NEW(ctx, value, start[columns]);
  MRM_TRY(mrm_moves_fill(ctx, &rows->graph, columns, false, start, row, value));
  *matrix = (mrm_sparse){rows->graph.n, columns, start, row, value};
  mrm_moves_free(ctx, rows);
  for (int64_t e = 0; e < start[columns]; e++) {
    if (!isfinite(value[e])) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "the rates or weights in a marking sum to infinity");
    }
  }
  return MRM_OK;
}

static void free_sparse(mrm_context *ctx, const mrm_sparse *matrix) {
  mrm_free(ctx, matrix->value);
  mrm_free(ctx, matrix->row);
  mrm_free(ctx, matrix->start);
}

// The sources are the tangible markings, and last the start.
static mrm_status split(mrm_context *ctx, nodes *all, mrm_sparse *weights,
                        mrm_sparse *sources) {
  const bool *vanishing = all->space->vanishing;
  mrm_moves timed = {0};
  mrm_moves instant = {0};
  MRM_TRY(mrm_moves_reserve(ctx, &timed, 0, 0, false));
  MRM_TRY(mrm_moves_reserve(ctx, &instant, 0, 0, false));
  for (int64_t i = 0; i < all->markings; i++) {
    if (!vanishing[i]) {
      MRM_TRY(add_row(ctx, all, node_at(all, i), true, &timed));
    }
  }
  mrm_graph *g = &timed.graph;
  const int64_t used = g->start[g->n];
  MRM_TRY(mrm_moves_reserve(ctx, &timed, g->n + 1, used + 1, false));
  g->target[used] = 0;
  g->weight[used] = 1;
  g->start[++g->n] = used + 1;

  for (int64_t v = 0; v < all->markings + all->table.count; v++) {
    const node x = node_at(all, v);
    MRM_TRY(add_row(ctx, all, x, vanishing[x.marking], &instant));
  }
  mrm_table_drop_slots(ctx, &all->table);
  MRM_TRY(to_columns(ctx, &timed, instant.graph.n, sources));
  return to_columns(ctx, &instant, instant.graph.n, weights);
}

// Turns the flows into the tangible nodes back into moves.
static mrm_status gather(mrm_context *ctx, const nodes *all,
                         const bool *removed, const mrm_sparse *flows,
                         bool pays, mrm_moves *moves, double *initial) {
  const int64_t n = flows->rows - 1;
  const int64_t count = flows->start[flows->columns];
  mrm_graph *g = &moves->graph;
  int32_t *state = NULL; // by tangible marking
  MRM_NEW(ctx, state, all->markings);
  MRM_TRY(mrm_moves_reserve(ctx, moves, n + 2, count, pays));
  g->n = n;

  // Counts are stored two places ahead; filling then moves them into place.
  memset(g->start, 0, (size_t)(n + 3) * sizeof *g->start);
  for (int64_t e = 0; e < count; e++) {
    g->start[flows->row[e] + 2]++;
    mrm_work(ctx, 2);
  }
  for (int64_t i = 2; i <= n; i++) {
    g->start[i] += g->start[i - 1];
  }
  for (int64_t v = 0, c = 0; c < flows->columns; v++) {
    if (removed[v]) {
      continue;
    }
    const node x = node_at(all, v);
    if (v < all->markings) {
      state[v] = (int32_t)c;
    }
    for (int64_t e = flows->start[c]; e < flows->start[c + 1]; e++) {
      if (flows->row[e] == n) {
        initial[state[x.marking]] += flows->value[e];
        continue;
      }
      const int64_t at = g->start[flows->row[e] + 1]++;
      g->target[at] = state[x.marking];
      g->weight[at] = flows->value[e];
      if (pays) {
        moves->pay[at] = x.total;
      }
    }
    mrm_work(ctx, 8 * (1 + flows->start[c + 1] - flows->start[c]));
    c++;
  }
  mrm_free(ctx, state);
  return MRM_OK;
}

mrm_status mrm_remove_vanishing(mrm_context *ctx, const mrm_net *net,
                                mrm_space *space, double **initial) {
  nodes all = {space, space->moves.graph.n, {.words = 2}};
  if (space->vanishing_count == 0) {
    MRM_ZEROS(ctx, *initial, all.markings);
    (*initial)[0] = 1;
    return MRM_OK;
  }
  MRM_TRY(check_loops(ctx, net, space));
  MRM_TRY(check_start(ctx, net, space));
  mrm_free(ctx, space->activity);
  space->activity = NULL;

  mrm_sparse weights;
  mrm_sparse sources;
  mrm_sparse flows;
  bool *removed = NULL;
  MRM_TRY(split(ctx, &all, &weights, &sources));
  mrm_moves_free(ctx, &space->moves);
  MRM_NEW(ctx, removed, weights.rows);
  for (int64_t v = 0; v < weights.rows; v++) {
    removed[v] = space->vanishing[node_at(&all, v).marking];
  }
  MRM_TRY(mrm_eliminate(ctx, &weights, &sources, removed, &flows));
  free_sparse(ctx, &sources);
  free_sparse(ctx, &weights);

  MRM_ZEROS(ctx, *initial, flows.rows - 1);
  MRM_TRY(
      gather(ctx, &all, removed, &flows, net->pays, &space->moves, *initial));
  free_sparse(ctx, &flows);
  mrm_free(ctx, removed);
  mrm_free(ctx, all.table.key);
  return MRM_OK;
}
