// SPDX-License-Identifier: GPL-3.0-or-later

#include "absorption/endings.h"

#include <inttypes.h>

#include "linear/factor.h"

// Makes each of the `lanes` columns x, by state, harmonic on the members, given
// its values on the others.  leak is by state, or NULL.
static mrm_status extend(mrm_context *ctx, const mrm_graph *graph,
                         const bool *member, const double *leak, int64_t lanes,
                         double *const x[]) {
  mrm_analysis analysis;
  mrm_factor factor;
  double *b = NULL;
  MRM_TRY(mrm_analyse(ctx, graph, member, &analysis));
  const mrm_components *parts = &analysis.parts;
  MRM_NEW(ctx, b, lanes * parts->count);
  for (int64_t p = 0; p < parts->count; p++) {
    b[p] = leak == NULL ? 0 : leak[parts->state[p]];
  }
  MRM_TRY(mrm_factor_real(ctx, &analysis, b, &factor));
  for (int64_t k = 0; k < lanes * parts->count; k++) {
    const int32_t i = parts->state[k / lanes];
    b[k] = 0;
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      const int32_t j = graph->target[e];
      b[k] += member[j] ? 0 : graph->weight[e] * x[k % lanes][j];
    }
    mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
  }
  mrm_solve(&factor, false, lanes, b);
  for (int64_t k = 0; k < lanes * parts->count; k++) {
    if (!(b[k] <= 2)) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "the chance of escape from state %" PRId32 " is too "
                      "small for a double; remove the rarest transitions",
                      parts->state[k / lanes] + 1);
    }
    x[k % lanes][parts->state[k / lanes]] = mrm_lesser(b[k], 1);
  }
  mrm_free(ctx, b);
  mrm_factor_free(ctx, &factor);
  mrm_analysis_free(ctx, &analysis);
  return MRM_OK;
}

// The kinds of closed class that can be reached, as a sum of flags.
enum { in_set = 1, out_of_set = 2 };

static mrm_status find_kinds(mrm_context *ctx, const mrm_graph *graph,
                             const mrm_components *parts, int64_t block,
                             const double *set, uint8_t *kinds) {
  uint8_t ahead = 0;
  uint8_t own = 0;
  for (int64_t p = parts->first[block]; p < parts->first[block + 1]; p++) {
    const int32_t i = parts->state[p];
    own |= set[i] != 0 ? in_set : out_of_set;
    for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
      ahead |= kinds[graph->target[e]];
    }
    mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
  }
  if (ahead == 0 && own == (in_set | out_of_set)) {
    return MRM_FAIL(ctx, MRM_UNSUPPORTED,
                    "\"final\" holds only part of the closed class of state "
                    "%" PRId32 ", where the model never settles; give all of "
                    "the class or none, or stop the model with mrm_absorb",
                    parts->state[parts->first[block]] + 1);
  }
  for (int64_t p = parts->first[block]; p < parts->first[block + 1]; p++) {
    kinds[parts->state[p]] = ahead != 0 ? ahead : own;
  }
  return MRM_OK;
}

// Where only one ending can be reached, its chance is exactly 1.  `open` marks
// the other states.
static mrm_status mark_closed_classes(mrm_context *ctx,
                                      const mrm_embedded *chain,
                                      const double *set,
                                      const mrm_endings *endings, bool *open) {
  const int64_t n = chain->graph.n;
  mrm_components parts;
  uint8_t *kinds = NULL;
  MRM_ZEROS(ctx, kinds, n);
  for (int64_t i = 0; i < n; i++) {
    open[i] = (chain->fate[i] & MRM_REACHABLE) != 0;
  }
  MRM_TRY(mrm_components_find(ctx, &chain->graph, open, &parts));
  for (int64_t block = 0; block < parts.blocks; block++) {
    MRM_TRY(find_kinds(ctx, &chain->graph, &parts, block, set, kinds));
  }
  for (int64_t p = 0; p < parts.count; p++) {
    const int32_t i = parts.state[p];
    const bool finite = (chain->fate[i] & MRM_FINITE) != 0;
    const bool rises = (chain->fate[i] & MRM_RISES) != 0;
    open[i] = (finite && rises) || kinds[i] == (in_set | out_of_set);
    endings->finite[i] = finite;
    endings->bounded[i] = finite && kinds[i] == in_set;
    endings->infinite[i] = rises && kinds[i] == in_set;
  }
  mrm_components_free(ctx, &parts);
  mrm_free(ctx, kinds);
  return MRM_OK;
}

mrm_status mrm_find_endings(mrm_context *ctx, const mrm_embedded *chain,
                            const double *set, const mrm_endings *endings) {
  const int64_t n = chain->graph.n;
  bool *open = NULL;
  MRM_NEW(ctx, open, n);
  MRM_TRY(mark_closed_classes(ctx, chain, set, endings, open));
  double *const chances[] = {endings->finite, endings->bounded,
                             endings->infinite};
  MRM_TRY(extend(ctx, &chain->graph, open, NULL, 3, chances));
  mrm_free(ctx, open);

  mrm_graph rigid;
  double *leak = NULL;
  for (int64_t i = 0; i < n; i++) {
    endings->atomic[i] = endings->bounded[i];
    if (!(chain->fate[i] & MRM_RISES)) {
      endings->finite[i] = (chain->fate[i] & MRM_FINITE) != 0;
    }
  }
  MRM_TRY(mrm_embedded_thin(ctx, chain, mrm_embedded_atomic, &rigid, &leak));
  MRM_TRY(extend(ctx, &rigid, chain->live, leak, 1, &endings->atomic));
  mrm_free(ctx, leak);
  mrm_graph_free(ctx, &rigid);
  return MRM_OK;
}
