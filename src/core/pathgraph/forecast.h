// SPDX-License-Identifier: GPL-3.0-or-later

// Foresees the time and memory of a path graph from its growth so far.

#ifndef MRM_PATHGRAPH_FORECAST_H
#define MRM_PATHGRAPH_FORECAST_H

#include "pathgraph/level.h"

// What any level costs, in nanoseconds.
#define MRM_PATH_LEVEL_COST 4000.0

typedef struct {
  int64_t depth; // the last level
  int64_t crest; // the level up to which the graph is taken to grow
  double weight; // for discarding, or negative
  double spent;
  // The sojourns and pairs of two earlier levels, the older first.
  double sojourns[2], pairs[2];
} mrm_path_forecast;

// Takes note of a level and its cost.  Sets query->cost, and fails if the
// budget or the memory is not going to do.
mrm_status mrm_path_foresee(mrm_context *ctx, const mrm_uniformized *chain,
                            const mrm_path_level *level, double cost,
                            mrm_path_forecast *forecast, mrm_query *query);

#endif
