// SPDX-License-Identifier: GPL-3.0-or-later

// [values, cost] = __mrm_reduced__ (options, model, size, t, S) gives the
// transform of the leading `size` rows of a model from __mrm_krylov__, as rows
// [re im rounding], at the nodes whose rows [re im] are S.

#include "exponential/reduced.h"
#include "mex/support/node_job.h"

static mrm_status get_model(mrm_context *ctx, const mxArray *array,
                            mrm_reduced *model) {
  const mxArray *start = mrm_field(array, "start");
  const mxArray *amount = mrm_field(array, "amount");
  MRM_TRY(mrm_get_doubles(ctx, start, "start", -1, &model->start));
  MRM_TRY(mrm_get_doubles(ctx, amount, "amount", -1, &model->amount));
  const int64_t n = model->stride = (int64_t)mxGetNumberOfElements(start);
  model->kinds = (int64_t)mxGetNumberOfElements(amount);
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(array, "final"), "final", n,
                          &model->final));
  return mrm_get_doubles(ctx, mrm_field(array, "matrix"), "matrix",
                         n * n * (2 + model->kinds), &model->matrix);
}

static mrm_status transform(mrm_context *ctx, const mxArray *const in[],
                            mxArray *out[]) {
  mrm_reduced model;
  int64_t size = 0;
  int64_t count = 0;
  double t = 0;
  double cost = 0;
  const double complex *d = NULL;
  mrm_reduced_value *result = NULL;
  double *table = NULL;
  MRM_TRY(get_model(ctx, in[1], &model));
  MRM_TRY(mrm_get_whole(ctx, in[2], "SIZE", 1, model.stride, &size));
  MRM_TRY(mrm_get_time(ctx, in[3], &t));
  MRM_TRY(mrm_get_nodes(ctx, in[4], &d, &count));
  MRM_NEW(ctx, result, count);
  MRM_TRY(mrm_reduced_transform(ctx, &model, size, t, d, count, result, &cost));
  MRM_TRY(mrm_put_doubles(ctx, count, 3, 1, out, &table));
  for (int64_t k = 0; k < count; k++) {
    table[k] = creal(result[k].value);
    table[count + k] = cimag(result[k].value);
    table[2 * count + k] = result[k].rounding;
  }
  out[1] = mxCreateDoubleScalar(cost);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(transform, 5, nlhs, plhs, nrhs, prhs);
}
