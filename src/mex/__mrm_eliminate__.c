// SPDX-License-Identifier: GPL-3.0-or-later

// [R, kept, info] = __mrm_eliminate__ (options, W, removed, G) sends the flows
// in the rows of G through the states of the logical mask `removed`, whose rows
// of W hold rates or probabilities; see eliminate.h.  W and G are sparse.  R
// has a column for each state in `kept`, which includes those of closed classes
// that were to be removed: they are kept(removed(kept)).  info.memory is the
// peak use in bytes.  With options.own, the rows of W of the states that are
// not to be removed come before those of G.

#include <math.h>
#include <string.h>

#include "absorption/eliminate.h"
#include "mex/support/gateway.h"

static mrm_status check_finite(mrm_context *ctx, const mrm_sparse *matrix,
                               const char *name) {
  for (int64_t e = 0; e < matrix->start[matrix->columns]; e++) {
    if (!isfinite(matrix->value[e])) {
      return MRM_FAIL(ctx, MRM_ARGUMENT, "%s must be finite", name);
    }
  }
  return MRM_OK;
}

static mrm_status get_sources(mrm_context *ctx, const mxArray *array, int64_t n,
                              mrm_sparse *sources) {
  if (!mxIsSparse(array) || !mxIsDouble(array) || mxIsComplex(array) ||
      (int64_t)mxGetN(array) != n || mxGetM(array) > MRM_MAX_STATES) {
    return MRM_FAIL(ctx, MRM_ARGUMENT,
                    "G must be real and sparse, with a column for each state "
                    "and at most 2^31 - 1 rows");
  }
  *sources =
      (mrm_sparse){(int64_t)mxGetM(array), n, (const int64_t *)mxGetJc(array),
                   (const int64_t *)mxGetIr(array), mxGetPr(array)};
  return check_finite(ctx, sources, "G");
}

static mrm_status get_mask(mrm_context *ctx, const mxArray *array, int64_t n,
                           bool **mask) {
  if (!mxIsLogical(array) || mxIsSparse(array) ||
      (int64_t)mxGetNumberOfElements(array) != n) {
    return MRM_FAIL(ctx, MRM_ARGUMENT,
                    "REMOVED must be a full logical mask of the states");
  }
  MRM_NEW(ctx, *mask, n);
  const mxLogical *given = mxGetLogicals(array);
  for (int64_t i = 0; i < n; i++) {
    (*mask)[i] = given[i] != 0;
  }
  return MRM_OK;
}

// Octave would transpose W twice to pick these rows.
static mrm_status prepend_own(mrm_context *ctx, const mrm_sparse *w,
                              const bool *removed, mrm_sparse *sources) {
  const mrm_sparse g = *sources;
  int32_t *number = NULL;
  int64_t *start = NULL;
  int64_t *row = NULL;
  double *value = NULL;
  int32_t own = 0;
  int64_t row_room = 64;
  int64_t value_room = 64;
  MRM_NEW(ctx, row, row_room);
  MRM_NEW(ctx, value, value_room);
  MRM_NEW(ctx, number, w->rows);
  for (int64_t i = 0; i < w->rows; i++) {
    number[i] = removed[i] ? -1 : own++;
  }
  if (own + g.rows > MRM_MAX_STATES) {
    return MRM_FAIL(ctx, MRM_LIMIT, "G has too many rows");
  }
  MRM_ZEROS(ctx, start, w->columns + 1);
  for (int64_t j = 0, used = 0; j < w->columns; j++) {
    const int64_t end = w->start[j + 1];
    const int64_t most = 1 + end - w->start[j] + g.start[j + 1] - g.start[j];
    MRM_GROW(ctx, row, row_room, used + most);
    MRM_GROW(ctx, value, value_room, used + most);
    for (int64_t e = w->start[j]; e < end; e++) {
      if (number[w->row[e]] >= 0) {
        row[used] = number[w->row[e]];
        value[used++] = w->value[e];
      }
    }
    for (int64_t e = g.start[j]; e < g.start[j + 1]; e++) {
      row[used] = own + g.row[e];
      value[used++] = g.value[e];
    }
    start[j + 1] = used;
    mrm_work(ctx, most);
  }
  mrm_free(ctx, number);
  *sources = (mrm_sparse){own + g.rows, w->columns, start, row, value};
  return MRM_OK;
}

static mrm_status put_sparse(mrm_context *ctx, const mrm_sparse *matrix,
                             mxArray **array) {
  const int64_t count = matrix->start[matrix->columns];
  // Octave copies each result once more when the gateway returns.
  MRM_TRY(mrm_reserve(ctx, 32 * (double)count + 16 * (double)matrix->columns));
  *array = mxCreateSparse((mwSize)matrix->rows, (mwSize)matrix->columns,
                          (mwSize)mrm_max(count, 1), mxREAL);
  memcpy(mxGetJc(*array), matrix->start,
         (size_t)(matrix->columns + 1) * sizeof(int64_t));
  memcpy(mxGetIr(*array), matrix->row, (size_t)count * sizeof(int64_t));
  memcpy(mxGetPr(*array), matrix->value, (size_t)count * sizeof(double));
  return MRM_OK;
}

static mrm_status eliminate(mrm_context *ctx, const mxArray *const in[],
                            mxArray *out[]) {
  mrm_sparse weights;
  mrm_sparse sources;
  mrm_sparse result;
  bool *removed = NULL;
  MRM_TRY(mrm_get_square(ctx, in[1], "W", &weights));
  MRM_TRY(check_finite(ctx, &weights, "W"));
  MRM_TRY(get_mask(ctx, in[2], weights.rows, &removed));
  MRM_TRY(get_sources(ctx, in[3], weights.rows, &sources));
  if (mrm_field(in[0], "own") != NULL) {
    MRM_TRY(prepend_own(ctx, &weights, removed, &sources));
  }
  MRM_TRY(mrm_eliminate(ctx, &weights, &sources, removed, &result));

  double *kept = NULL;
  MRM_TRY(put_sparse(ctx, &result, &out[0]));
  MRM_TRY(mrm_put_doubles(ctx, result.columns, 1, 1, &out[1], &kept));
  for (int64_t i = 0; i < weights.rows; i++) {
    if (!removed[i]) {
      *kept++ = (double)(i + 1);
    }
  }
  mrm_put_number(&out[2], "memory", ctx->peak_bytes);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(eliminate, 4, nlhs, plhs, nrhs, prhs);
}
