// SPDX-License-Identifier: GPL-3.0-or-later

#include "model/support.h"

#include "base/graph.h"
#include "model/reach.h"

// A jump can come at once and a stay can last to the end, so every reachable
// rate is approached.  An impulse on a cycle can be paid any number of times.
mrm_status mrm_support_find(mrm_context *ctx, const mrm_markov *model,
                            mrm_support *support) {
  bool *reached = NULL;
  MRM_TRY(mrm_reachable(ctx, model, &reached));
  *support = (mrm_support){{INFINITY, false, true}, {-INFINITY, false, true}};
  for (int64_t i = 0; i < model->n; i++) {
    if (reached[i]) {
      support->low.rate = mrm_lesser(support->low.rate, model->reward[i]);
      support->high.rate = mrm_greater(support->high.rate, model->reward[i]);
    }
  }
  mrm_graph graph;
  mrm_components parts;
  int32_t *block = NULL;
  MRM_TRY(mrm_graph_of(ctx, &model->Q, false, &graph));
  MRM_TRY(mrm_components_find(ctx, &graph, reached, &parts));
  MRM_NEW(ctx, block, model->n);
  for (int32_t b = 0; b < parts.blocks; b++) {
    for (int32_t p = parts.first[b]; p < parts.first[b + 1]; p++) {
      block[parts.state[p]] = b;
    }
  }
  const mrm_impulses *impulses = &model->impulses;
  bool sign[2] = {false, false};
  bool cycle[2] = {false, false};
  bool loop[2] = {false, false};
  for (int64_t e = 0; e < impulses->count; e++) {
    const int64_t i = (int64_t)impulses->from[e] - 1;
    const int64_t j = (int64_t)impulses->to[e] - 1;
    if (reached[i] && mrm_pays(impulses, e)) {
      const bool up = impulses->amount[e] > 0;
      sign[up] = true;
      cycle[up] = cycle[up] || block[i] == block[j];
      loop[up] = loop[up] || i == j;
    }
  }
  support->low.unbounded = loop[0] || (cycle[0] && !cycle[1]);
  support->high.unbounded = loop[1] || (cycle[1] && !cycle[0]);
  support->low.known = support->high.known = !sign[0] && !sign[1];
  // Without impulses of its sign, an end that is not known still bounds Y.
  support->low.rate = sign[0] ? -INFINITY : support->low.rate;
  support->high.rate = sign[1] ? INFINITY : support->high.rate;
  mrm_free(ctx, block);
  mrm_components_free(ctx, &parts);
  mrm_graph_free(ctx, &graph);
  mrm_free(ctx, reached);
  return MRM_OK;
}
