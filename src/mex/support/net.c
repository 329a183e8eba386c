// SPDX-License-Identifier: GPL-3.0-or-later

#include "mex/support/net.h"

#include <float.h>
#include <math.h>

// Calls handle (activity, markings, trial) for rows [source rate pay marking].
static mrm_status evaluate(mrm_context *ctx, void *data, int32_t activity,
                           const int32_t *tokens, const int32_t *chosen,
                           int64_t count, bool trial, mrm_outcomes *outcomes) {
  mrm_net_callback *callback = data;
  const int64_t places = callback->places;
  if (callback->answer != NULL) {
    mxDestroyArray(callback->answer);
    callback->answer = NULL;
  }
  mxArray *in[] = {(mxArray *)callback->handle,
                   mxCreateDoubleScalar(activity + 1.0),
                   mxCreateDoubleMatrix((mwSize)count, (mwSize)places, mxREAL),
                   mxCreateLogicalScalar(trial)};
  double *x = mxGetPr(in[2]);
  for (int64_t p = 0; p < places; p++) {
    for (int64_t k = 0; k < count; k++) {
      *x++ = tokens[chosen[k] * places + p];
    }
  }
  mexCallMATLAB(1, &callback->answer, 4, in, "feval");
  for (int i = 1; i < 4; i++) {
    mxDestroyArray(in[i]);
  }

  const double *table = NULL;
  const int64_t rows =
      callback->answer == NULL ? 0 : (int64_t)mxGetM(callback->answer);
  MRM_TRY(mrm_get_doubles(ctx, callback->answer, "the table of outcomes",
                          rows * (3 + places), &table));
  *outcomes = rows == 0 ? (mrm_outcomes){0}
                        : (mrm_outcomes){rows, table, table + rows,
                                         table + 2 * rows, table + 3 * rows};
  return MRM_OK;
}

static mrm_status malformed(mrm_context *ctx, const char *field) {
  return MRM_FAIL(ctx, MRM_ARGUMENT, "the field %s of the net is malformed",
                  field);
}

static mrm_status get_names(mrm_context *ctx, const mxArray *net,
                            const char *field, int32_t *count,
                            const char *const **names) {
  const mxArray *cell = mrm_field(net, field);
  if (cell == NULL || !mxIsCell(cell) ||
      mxGetNumberOfElements(cell) >= INT32_MAX) {
    return malformed(ctx, field);
  }
  const char **list = NULL;
  *count = (int32_t)mxGetNumberOfElements(cell);
  MRM_NEW(ctx, list, *count);
  int64_t bytes = 0;
  for (int32_t i = 0; i < *count; i++) {
    const mxArray *name = mxGetCell(cell, i);
    if (name == NULL || !mxIsChar(name)) {
      return malformed(ctx, field);
    }
    bytes += (int64_t)mxGetNumberOfElements(name) + 1;
  }
  // Octave would never free what mxArrayToString returns.
  char *text = NULL;
  MRM_ZEROS(ctx, text, bytes);
  for (int32_t i = 0; i < *count; i++) {
    const mxArray *name = mxGetCell(cell, i);
    const mwSize size = (mwSize)mxGetNumberOfElements(name) + 1;
    (void)mxGetString(name, text, size);
    list[i] = text;
    text += size;
  }
  *names = list;
  return MRM_OK;
}

static bool within(const double *x, int64_t count, double low, double high,
                   bool whole) {
  for (int64_t i = 0; i < count; i++) {
    if (!(x[i] >= low && x[i] <= high) || (whole && x[i] != floor(x[i]))) {
      return false;
    }
  }
  return true;
}

static mrm_status get_numbers(mrm_context *ctx, const mxArray *net,
                              const char *field, int64_t count, double low,
                              double high, bool whole, const double **x) {
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(net, field), field, count, x));
  return within(*x, count, low, high, whole) ? MRM_OK : malformed(ctx, field);
}

static mrm_status get_arcs(mrm_context *ctx, const mxArray *net,
                           const char *field, int64_t rows, int64_t columns,
                           mrm_sparse *arcs) {
  const mxArray *a = mrm_field(net, field);
  if (a == NULL || !mxIsSparse(a) || !mxIsDouble(a) || mxIsComplex(a) ||
      (int64_t)mxGetM(a) != rows || (int64_t)mxGetN(a) != columns) {
    return malformed(ctx, field);
  }
  *arcs = (mrm_sparse){rows, columns, (const int64_t *)mxGetJc(a),
                       (const int64_t *)mxGetIr(a), mxGetPr(a)};
  return within(arcs->value, arcs->start[columns], -MRM_MAX_TOKENS,
                MRM_MAX_TOKENS, true)
             ? MRM_OK
             : malformed(ctx, field);
}

static mrm_status get_cases(mrm_context *ctx, const mxArray *array,
                            mrm_net *net) {
  const double *cases = NULL;
  int64_t *first = NULL;
  MRM_TRY(get_numbers(ctx, array, "cases", net->activities, 0, INT32_MAX, true,
                      &cases));
  MRM_ZEROS(ctx, first, net->activities + 1);
  for (int32_t a = 0; a < net->activities; a++) {
    first[a + 1] = first[a] + (int64_t)cases[a];
  }
  net->first = first;
  const int64_t count = first[net->activities];
  MRM_TRY(
      get_numbers(ctx, array, "rate", count, 0, DBL_MAX, false, &net->rate));
  MRM_TRY(get_numbers(ctx, array, "pay", count, -DBL_MAX, DBL_MAX, false,
                      &net->pay));
  return get_arcs(ctx, array, "change", net->places, count, &net->change);
}

mrm_status mrm_get_net(mrm_context *ctx, const mxArray *array,
                       mrm_net_callback *callback, mrm_net *net) {
  *net = (mrm_net){.pays = mrm_number(array, "pays", 1) != 0,
                   .evaluate = evaluate,
                   .data = callback};
  MRM_TRY(get_names(ctx, array, "places", &net->places, &net->place_name));
  MRM_TRY(get_names(ctx, array, "activities", &net->activities,
                    &net->activity_name));
  if (net->places == 0) {
    return malformed(ctx, "places");
  }
  *callback = (mrm_net_callback){mrm_field(array, "fire"), net->places, NULL};
  if (callback->handle == NULL || !mxIsFunctionHandle(callback->handle)) {
    return malformed(ctx, "fire");
  }

  const double *tokens = NULL;
  int32_t *start = NULL;
  MRM_TRY(get_numbers(ctx, array, "start", net->places, 0, MRM_MAX_TOKENS, true,
                      &tokens));
  MRM_NEW(ctx, start, net->places);
  for (int32_t p = 0; p < net->places; p++) {
    start[p] = (int32_t)tokens[p];
  }
  net->start = start;
  MRM_TRY(get_numbers(ctx, array, "priority", net->activities, -INFINITY,
                      DBL_MAX, false, &net->priority));
  MRM_TRY(
      get_arcs(ctx, array, "takes", net->places, net->activities, &net->takes));
  return get_cases(ctx, array, net);
}
