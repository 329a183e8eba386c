// SPDX-License-Identifier: GPL-3.0-or-later

#include "mex/support/node_job.h"

#include <math.h>

mrm_status mrm_get_time(mrm_context *ctx, const mxArray *array, double *t) {
  const double *given = NULL;
  MRM_TRY(mrm_get_doubles(ctx, array, "T", 1, &given));
  *t = *given;
  if (!(*t >= 1e-100 && *t <= 1e100)) {
    return MRM_FAIL(
        ctx, MRM_LIMIT,
        "\"transform\" takes times from 1e-100 to 1e100; use other units");
  }
  return MRM_OK;
}

mrm_status mrm_get_nodes(mrm_context *ctx, const mxArray *array,
                         const double complex **d, int64_t *count) {
  const double *parts = NULL;
  MRM_TRY(mrm_get_doubles(ctx, array, "S", -1, &parts));
  *count = (int64_t)mxGetM(array);
  if (mxGetN(array) != 2 || *count == 0) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "S must have rows [re im]");
  }
  double complex *nodes = NULL;
  MRM_NEW(ctx, nodes, *count);
  for (int64_t k = 0; k < *count; k++) {
    if (!(fabs(parts[k]) + fabs(parts[*count + k]) < 1e150)) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "a node of the transform overflows; use other units");
    }
    nodes[k] = parts[k] + parts[*count + k] * I;
  }
  *d = nodes;
  return MRM_OK;
}

mrm_status mrm_get_tilted(mrm_context *ctx, const mxArray *const in[],
                          bool by_target, mrm_tilted *chain, double *t) {
  mrm_markov model;
  const bool *final = NULL;
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  if (model.start.all) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "give one start at a time");
  }
  MRM_TRY(mrm_get_time(ctx, in[2], t));
  MRM_TRY(mrm_get_final(ctx, mrm_field(in[0], "final"), model.n, &final));
  return mrm_tilted_build(ctx, &model, final, mrm_number(in[0], "tilt", 0),
                          by_target, chain);
}
