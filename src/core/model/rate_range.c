// SPDX-License-Identifier: GPL-3.0-or-later

#include "model/rate_range.h"

#include <math.h>

typedef struct {
  double low, high;
} interval;

static interval hull(interval a, interval b) {
  return (interval){mrm_lesser(a.low, b.low), mrm_greater(a.high, b.high)};
}

// Widens each state's interval by those of the states that it can reach.
static mrm_status spread(mrm_context *ctx, const mrm_graph *graph,
                         interval *own) {
  mrm_components parts;
  MRM_TRY(mrm_components_find(ctx, graph, NULL, &parts));
  for (int64_t block = 0; block < parts.blocks; block++) {
    interval all = own[parts.state[parts.first[block]]];
    for (int64_t p = parts.first[block]; p < parts.first[block + 1]; p++) {
      const int32_t i = parts.state[p];
      for (int64_t e = graph->start[i]; e < graph->start[i + 1]; e++) {
        all = hull(all, own[graph->target[e]]);
      }
      mrm_work(ctx, 1 + graph->start[i + 1] - graph->start[i]);
    }
    for (int64_t p = parts.first[block]; p < parts.first[block + 1]; p++) {
      own[parts.state[p]] = all;
    }
  }
  mrm_components_free(ctx, &parts);
  return MRM_OK;
}

mrm_status mrm_rate_range(mrm_context *ctx, const mrm_process *process,
                          const double *rate, double *range) {
  const int64_t n = process->graph.n;
  const mrm_impulses *impulses = &process->impulses;
  interval *own = NULL;
  MRM_NEW(ctx, own, n);
  for (int64_t i = 0; i < n; i++) {
    own[i] = (interval){rate[i], rate[i]};
  }
  for (int64_t k = 0; k < impulses->count; k++) {
    if (mrm_pays(impulses, k)) {
      const double burst = copysign(INFINITY, impulses->amount[k]);
      interval *from = own + (int64_t)impulses->from[k] - 1;
      *from = hull(*from, (interval){burst, burst});
    }
  }
  MRM_TRY(spread(ctx, &process->graph, own));
  interval all = {INFINITY, -INFINITY};
  for (int64_t i = 0; i < n; i++) {
    if (process->start.all) {
      range[i] = own[i].low;
      range[n + i] = own[i].high;
    } else if (mrm_start_weight(&process->start, i) > 0) {
      all = hull(all, own[i]);
      range[0] = all.low;
      range[1] = all.high;
    }
  }
  mrm_free(ctx, own);
  return MRM_OK;
}
