// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/pass.h"

mrm_status mrm_pass_open(mrm_context *ctx, const mrm_sweep *sweep,
                         mrm_pass *pass) {
  const mrm_chain *chain = sweep->op.chain;
  const int order = pass->variant.order;
  const int64_t times = pass->times;
  const bool all = chain->weight == NULL;
  pass->starts = all ? chain->reach.count : 1;
  pass->lanes = sweep->op.lanes;
  MRM_ZEROS(ctx, pass->sum, times * pass->starts * pass->lanes);
  if (!all || pass->variant.extended) {
    MRM_ZEROS(ctx, pass->sum_lo, times * pass->starts * pass->lanes);
  }
  if (chain->pauses.lost != NULL) {
    MRM_ZEROS(ctx, pass->finite, times * pass->starts);
  }
  MRM_ZEROS(ctx, pass->bound, times * (4 * order + 1));
  pass->truncation = pass->bound + times * order;
  pass->underflow = pass->truncation + times * order;
  pass->peak = pass->underflow + times * order;
  pass->rounding = pass->peak + times * order;
  if (!pass->one_signed && (all || (pass->variant.extended && order > 16))) {
    MRM_ZEROS(ctx, pass->extreme, order);
  }
  MRM_NEW(ctx, pass->scale, times);
  for (int64_t j = 0; j < times; j++) {
    pass->scale[j] = pass->sweep_scale;
  }
  return MRM_OK;
}

void mrm_pass_free(mrm_context *ctx, mrm_pass *pass) {
  mrm_free(ctx, pass->scale);
  mrm_free(ctx, pass->extreme);
  mrm_free(ctx, pass->bound);
  mrm_free(ctx, pass->finite);
  mrm_free(ctx, pass->sum_lo);
  mrm_free(ctx, pass->sum);
  *pass = (mrm_pass){0};
}

double mrm_pass_largest(const mrm_pass *pass, int64_t time, int k) {
  const double *sum = pass->sum + time * pass->starts * pass->lanes;
  double size = 0;
  for (int64_t s = 0; s < pass->starts; s++) {
    size = mrm_greater(size, fabs(mrm_lanes_moment(sum + s * pass->lanes,
                                                   pass->finite != NULL, k)));
  }
  return size;
}

double mrm_pass_least_mass(const mrm_pass *pass, int64_t time) {
  double least = MRM_ONE;
  for (int64_t s = 0; pass->finite != NULL && s < pass->starts; s++) {
    const double mass = mrm_pass_sum(pass, time, s, 1).hi;
    least = mass > 0 ? mrm_lesser(least, mass) : least;
  }
  return least;
}

void mrm_pass_finish(mrm_pass *pass, int64_t time, mrm_dd total_weight) {
  const int order = pass->variant.order;
  if (pass->finite == NULL) {
    for (int k = 1; k <= order && pass->starts == 1; k++) {
      mrm_pass_set(pass, time, 0, k,
                   dd_divide(mrm_pass_sum(pass, time, 0, k), total_weight));
    }
    return;
  }
  for (int64_t s = 0; s < pass->starts; s++) {
    const mrm_dd mass = dd_scale(mrm_pass_sum(pass, time, s, 1), 1 / MRM_ONE);
    pass->finite[time * pass->starts + s] =
        mrm_lesser(dd_divide(mass, total_weight).hi, 1);
    for (int k = 1; k <= order; k++) {
      const mrm_dd sum = mrm_pass_sum(pass, time, s, k + 1);
      mrm_pass_set(pass, time, s, k,
                   mass.hi > 0 ? dd_divide(sum, dd_scale(mass, k + 1))
                               : dd_of(0));
    }
  }
}
