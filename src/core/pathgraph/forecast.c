// SPDX-License-Identifier: GPL-3.0-or-later

// The pairs grow as a power of the level, which falls as discarding sets in:
// from d to about d / 2 if the count vectors have d dimensions.  The forecast
// takes half the present power, so it errs on the low side.

#include "pathgraph/forecast.h"

static const int samples = 16;

static double growth_power(mrm_path_forecast *f, const mrm_path_level *level) {
  const double sojourns = (double)level->steps + 1;
  if (sojourns >= 1.2 * f->sojourns[1]) {
    f->sojourns[0] = f->sojourns[1];
    f->pairs[0] = f->pairs[1];
    f->sojourns[1] = sojourns;
    f->pairs[1] = (double)level->pairs;
  }
  return f->pairs[0] == 0 ? 0
                          : log((double)level->pairs / f->pairs[0]) /
                                log(sojourns / f->sojourns[0]);
}

// The factor by which the pairs grow while the sojourns grow by `stretch`.  No
// more pairs than 1 / weight exceed the weight, and once every state occurs,
// only the count vectors and the totals can multiply.
static double growth(const mrm_uniformized *chain, const mrm_path_level *level,
                     const mrm_path_forecast *f, double power, double stretch) {
  const double pairs = (double)level->pairs;
  const double full =
      (double)level->nodes * (double)level->totals * (double)chain->reach.count;
  const double dimensions = (double)(chain->ranks + chain->amounts - 2);
  const double most = mrm_lesser(full * pow(stretch, dimensions),
                                 f->weight > 0 ? 1 / f->weight : 1e100);
  return mrm_lesser(pow(stretch, power > 0 ? power / 2 : power), most / pairs);
}

// The less of a limit has been used, the further the forecast must exceed it.
static bool exceeds(double used, double foreseen, double limit) {
  return foreseen > limit && used / limit * (foreseen / limit) > 0.125;
}

mrm_status mrm_path_foresee(mrm_context *ctx, const mrm_uniformized *chain,
                            const mrm_path_level *level, double cost,
                            mrm_path_forecast *forecast, mrm_query *query) {
  forecast->spent += cost + MRM_PATH_LEVEL_COST;
  const double power = growth_power(forecast, level);
  const double sojourns = (double)level->steps + 1;
  const double ahead = (double)mrm_max(0, forecast->crest - level->steps);
  const double left = (double)(forecast->depth - level->steps);
  const double certain =
      forecast->spent + (forecast->weight > 0 ? 0 : left * MRM_PATH_LEVEL_COST);
  query->cost = certain;
  double factor = 1;
  for (int i = 1; i <= samples && ahead > 0; i++) {
    factor = growth(chain, level, forecast, power,
                    1 + ahead * i / samples / sojourns);
    query->cost += cost * factor * ahead / samples;
  }
  ctx->fraction = mrm_lesser(forecast->spent / (query->cost + cost * left / 4),
                             sojourns / (sojourns + left));
  if (left > 0 && exceeds(certain, query->cost, query->budget)) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the path graph has %.3g pairs at level %lld of %lld, and "
                    "would take at least %.2g seconds",
                    (double)level->pairs, (long long)level->steps,
                    (long long)forecast->depth, query->cost / 1e9);
  }
  // A step holds two levels at once.
  const double bytes =
      2 * ((double)level->pairs * sizeof *level->pair +
           (double)level->nodes * sizeof *level->node +
           (double)level->node[level->nodes].first_run * sizeof *level->run);
  if (bytes > 1e6 &&
      exceeds(bytes, bytes * factor / 2, ctx->bytes + mrm_memory_left(ctx))) {
    query->cost = INFINITY;
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the path graph has %.3g pairs at level %lld of %lld, and "
                    "would need about %.2g bytes of memory where the limit is "
                    "%.3g",
                    (double)level->pairs, (long long)level->steps,
                    (long long)forecast->depth, bytes * factor,
                    ctx->memory_limit);
  }
  return MRM_OK;
}
