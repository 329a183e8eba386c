// SPDX-License-Identifier: GPL-3.0-or-later

// Views of the model struct.

#include "mex/support/gateway.h"

mrm_status mrm_get_start(mrm_context *ctx, const mxArray *model,
                         const mxArray *options, int64_t n, mrm_start *start) {
  *start = (mrm_start){.all = mrm_field_is(options, "initial", "all")};
  const double *own = NULL;
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(model, "initial"), "the field initial",
                          n, &own));
  MRM_TRY(
      mrm_check_distribution(ctx, own, n, "the start distribution", MRM_MODEL));
  const mxArray *given = mrm_field(options, "initial");
  if (start->all || given == NULL || mxIsEmpty(given)) {
    start->distribution = own;
    return MRM_OK;
  }
  if (mxGetNumberOfElements(given) == 1) {
    MRM_TRY(mrm_get_whole(ctx, given, "\"initial\"", 1, n, &start->state));
    start->state--;
    return MRM_OK;
  }
  MRM_TRY(mrm_get_doubles(ctx, given, "\"initial\"", n, &start->distribution));
  return mrm_check_distribution(ctx, start->distribution, n, "\"initial\"",
                                MRM_ARGUMENT);
}

static mrm_status get_impulses(mrm_context *ctx, const mxArray *table,
                               mrm_impulses *impulses) {
  const double *data = NULL;
  MRM_TRY(mrm_get_doubles(ctx, table, "the field impulses", -1, &data));
  *impulses = (mrm_impulses){0};
  if (mxIsEmpty(table)) {
    return MRM_OK;
  }
  if (mxGetN(table) != 4) {
    return MRM_FAIL(ctx, MRM_MODEL, "the field impulses must have 4 columns");
  }
  const int64_t k = (int64_t)mxGetM(table);
  *impulses = (mrm_impulses){k, data, data + k, data + 2 * k, data + 3 * k};
  return MRM_OK;
}

mrm_status mrm_get_markov(mrm_context *ctx, const mxArray *model,
                          const mxArray *options, mrm_markov *view) {
  *view = (mrm_markov){0};
  MRM_TRY(mrm_get_square(ctx, mrm_field(model, "Q"), "Q", &view->Q));
  view->n = view->Q.rows;
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(model, "reward"), "the field reward",
                          view->n, &view->reward));
  MRM_TRY(get_impulses(ctx, mrm_field(model, "impulses"), &view->impulses));
  MRM_TRY(mrm_markov_check(ctx, view));
  return mrm_get_start(ctx, model, options, view->n, &view->start);
}

mrm_status mrm_get_final(mrm_context *ctx, const mxArray *mask, int64_t n,
                         const bool **final) {
  if (mask != NULL && !(mxIsLogical(mask) && !mxIsSparse(mask) &&
                        (int64_t)mxGetNumberOfElements(mask) == n)) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "\"final\" must mark the states");
  }
  const mxLogical *marked = mask == NULL ? NULL : mxGetLogicals(mask);
  bool *copy = NULL;
  MRM_NEW(ctx, copy, n);
  for (int64_t i = 0; i < n; i++) {
    copy[i] = marked == NULL || marked[i];
  }
  *final = copy;
  return MRM_OK;
}
