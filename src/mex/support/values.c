// SPDX-License-Identifier: GPL-3.0-or-later

// Checked conversions between Octave's values and the core's views.

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "mex/support/gateway.h"

_Static_assert(sizeof(mwIndex) == sizeof(int64_t),
               "Octave must be built with 64-bit indices");

const mxArray *mrm_field(const mxArray *parent, const char *name) {
  const bool scalar = parent != NULL && mxIsStruct(parent) &&
                      mxGetNumberOfElements(parent) == 1;
  return scalar ? mxGetField(parent, 0, name) : NULL;
}

static bool is_full_real(const mxArray *array) {
  return array != NULL && mxIsDouble(array) && !mxIsSparse(array) &&
         !mxIsComplex(array);
}

double mrm_number(const mxArray *parent, const char *name, double fallback) {
  const mxArray *field = mrm_field(parent, name);
  const bool usable =
      field != NULL && mxGetNumberOfElements(field) == 1 &&
      (is_full_real(field) || (mxIsLogical(field) && !mxIsSparse(field)));
  return usable ? mxGetScalar(field) : fallback;
}

bool mrm_field_is(const mxArray *parent, const char *name, const char *text) {
  const mxArray *field = mrm_field(parent, name);
  char value[32];
  return field != NULL && mxIsChar(field) &&
         mxGetString(field, value, sizeof value) == 0 &&
         strcmp(value, text) == 0;
}

mrm_status mrm_get_doubles(mrm_context *ctx, const mxArray *array,
                           const char *name, int64_t count,
                           const double **data) {
  if (!is_full_real(array)) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "%s must be a full real array", name);
  }
  const int64_t given = (int64_t)mxGetNumberOfElements(array);
  if (count >= 0 && given != count) {
    return MRM_FAIL(ctx, MRM_ARGUMENT,
                    "%s has %" PRId64 " entries, but must have %" PRId64, name,
                    given, count);
  }
  *data = mxGetPr(array);
  return MRM_OK;
}

mrm_status mrm_get_times(mrm_context *ctx, const mxArray *array,
                         const char *name, const double **t, int64_t *count) {
  MRM_TRY(mrm_get_doubles(ctx, array, name, -1, t));
  *count = (int64_t)mxGetNumberOfElements(array);
  for (int64_t i = 0; i < *count; i++) {
    if (!((*t)[i] >= 0 && (*t)[i] <= DBL_MAX)) {
      return MRM_FAIL(ctx, MRM_ARGUMENT,
                      "%s(%" PRId64 ") is %g; it must be finite and not "
                      "negative",
                      name, i + 1, (*t)[i]);
    }
  }
  return MRM_OK;
}

mrm_status mrm_get_whole(mrm_context *ctx, const mxArray *array,
                         const char *name, int64_t low, int64_t high,
                         int64_t *value) {
  const double *x = NULL;
  MRM_TRY(mrm_get_doubles(ctx, array, name, 1, &x));
  if (!(*x >= (double)low && *x <= (double)high && *x == floor(*x))) {
    return MRM_FAIL(ctx, MRM_ARGUMENT,
                    "%s is %.15g; it must be a whole number from %" PRId64
                    " to %" PRId64,
                    name, *x, low, high);
  }
  *value = (int64_t)*x;
  return MRM_OK;
}

mrm_status mrm_get_tolerance(mrm_context *ctx, const mxArray *options,
                             double *tol) {
  *tol = mrm_number(options, "tol", NAN);
  if (!(*tol > 0 && *tol < 1)) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "\"tol\" must lie between 0 and 1");
  }
  return MRM_OK;
}

mrm_status mrm_get_square(mrm_context *ctx, const mxArray *array,
                          const char *name, mrm_sparse *matrix) {
  if (array == NULL || !mxIsSparse(array) || !mxIsDouble(array) ||
      mxIsComplex(array) || mxGetM(array) != mxGetN(array) ||
      mxGetM(array) == 0) {
    return MRM_FAIL(ctx, MRM_MODEL, "%s must be a square real sparse matrix",
                    name);
  }
  const int64_t n = (int64_t)mxGetM(array);
  if (n > MRM_MAX_STATES) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "%s has %" PRId64 " states; the limit is 2^31 - 1", name,
                    n);
  }
  *matrix = (mrm_sparse){n, n, (const int64_t *)mxGetJc(array),
                         (const int64_t *)mxGetIr(array), mxGetPr(array)};
  return MRM_OK;
}

mrm_status mrm_put_doubles(mrm_context *ctx, int64_t rows, int64_t columns,
                           int64_t pages, mxArray **array, double **data) {
  // Octave copies each result once more when the gateway returns.
  const double bytes = 16 * (double)rows * (double)columns * (double)pages;
  if (bytes > 1e18) {
    return MRM_FAIL(ctx, MRM_LIMIT, "the result would take %.3g bytes", bytes);
  }
  MRM_TRY(mrm_reserve(ctx, bytes));
  const mwSize size[] = {(mwSize)rows, (mwSize)columns, (mwSize)pages};
  *array = mxCreateNumericArray(3, size, mxDOUBLE_CLASS, mxREAL);
  *data = mxGetPr(*array);
  return MRM_OK;
}

void mrm_put_field(mxArray **parent, const char *name, mxArray *value) {
  if (*parent == NULL) {
    *parent = mxCreateStructMatrix(1, 1, 0, NULL);
  }
  mxSetFieldByNumber(*parent, 0, mxAddField(*parent, name), value);
}

void mrm_put_number(mxArray **parent, const char *name, double value) {
  mrm_put_field(parent, name, mxCreateDoubleScalar(value));
}

void mrm_put_flag(mxArray **parent, const char *name, bool value) {
  mrm_put_field(parent, name, mxCreateLogicalScalar(value));
}
