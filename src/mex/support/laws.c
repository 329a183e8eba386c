// SPDX-License-Identifier: GPL-3.0-or-later

// Follows a law through its parts, within limits on their depth and number.

#include "mex/support/laws.h"

#include <inttypes.h>
#include <string.h>

#include "laws/check.h"
#include "mex/support/gateway.h"

// Octave shares equal values, so a small struct can hold very many parts.
enum { most_parts = 2000000 };

// What Octave allocates to show one struct to C.
static const double view_bytes = 1000;

typedef struct {
  mrm_context *ctx;
  mrm_pool pool;
  int64_t parts; // of the current law
} reader;

// Starts the message with the place of the fault.
static mrm_status locate(mrm_context *ctx, mrm_status status, const char *noun,
                         int64_t index) {
  char cause[sizeof ctx->message];
  memcpy(cause, ctx->message, sizeof cause);
  mrm_explain(ctx, "%s %" PRId64 ": %s", noun, index + 1, cause);
  return status;
}

static mrm_status get_parameters(reader *r, const mxArray *name,
                                 const mxArray *cell, mrm_law *law) {
  char text[32];
  if (!mxIsChar(name) || mxGetM(name) != 1 ||
      mxGetString(name, text, sizeof text) != 0) {
    return MRM_FAIL(r->ctx, MRM_MODEL, "the field name must name a law");
  }
  const int64_t count = (int64_t)mxGetNumberOfElements(cell);
  mrm_law_parameter given[2] = {{0}, {0}};
  for (int64_t i = 0; i < mrm_min(count, 2); i++) {
    const mxArray *x = mxGetCell(cell, (mwIndex)i);
    if (x != NULL && mxIsDouble(x) && !mxIsSparse(x) && !mxIsComplex(x)) {
      static const double none = 0;
      given[i] = (mrm_law_parameter){
          mxIsEmpty(x) ? &none : mxGetPr(x), (int64_t)mxGetNumberOfElements(x),
          (int64_t)mxGetM(x), mxGetNumberOfDimensions(x) == 2};
    }
  }
  return mrm_law_check(r->ctx, &r->pool, text, given, count, law);
}

static mrm_status read_law(reader *r, const mxArray *array, int depth,
                           mrm_law *law);

static mrm_status get_parts(reader *r, const mxArray *cell, int depth,
                            mrm_law *law) {
  const char *name = mrm_law_name(law->kind);
  const int64_t count = (int64_t)mxGetNumberOfElements(cell);
  if (law->kind != MRM_LAW_MIXTURE && law->kind != MRM_LAW_SUM) {
    return count == 0
               ? MRM_OK
               : MRM_FAIL(r->ctx, MRM_MODEL, "\"%s\" must have no parts", name);
  }
  if (count == 0) {
    return MRM_FAIL(r->ctx, MRM_MODEL, "\"%s\" needs at least one law", name);
  }
  if (law->kind == MRM_LAW_MIXTURE && count != law->count) {
    return MRM_FAIL(r->ctx, MRM_MODEL,
                    "\"mixture\" has %" PRId64 " laws, but P has %" PRId64
                    " entries",
                    count, law->count);
  }
  if (depth == MRM_LAW_MAX_DEPTH) {
    return MRM_FAIL(r->ctx, MRM_MODEL,
                    "mixtures and sums are nested more than %d deep",
                    MRM_LAW_MAX_DEPTH);
  }
  r->parts += count;
  if (r->parts > most_parts) {
    return MRM_FAIL(r->ctx, MRM_LIMIT, "a law may have at most %d parts in all",
                    most_parts);
  }
  mrm_law *parts = mrm_pool_take(r->ctx, &r->pool, count, sizeof *parts);
  if (parts == NULL) {
    return MRM_LIMIT;
  }
  for (int64_t i = 0; i < count; i++) {
    const mrm_status status =
        read_law(r, mxGetCell(cell, (mwIndex)i), depth + 1, &parts[i]);
    if (status != MRM_OK) {
      // A longer path would crowd out the cause.
      return depth < 4 ? locate(r->ctx, status, "part", i) : status;
    }
  }
  law->parts = parts;
  law->count = count;
  return MRM_OK;
}

static mrm_status read_law(reader *r, const mxArray *array, int depth,
                           mrm_law *law) {
  mrm_context *ctx = r->ctx;
  mrm_work(ctx, 1000);
  MRM_TRY(mrm_reserve(ctx, view_bytes));
  const mxArray *name = mrm_field(array, "name");
  const mxArray *parameters = mrm_field(array, "parameters");
  const mxArray *parts = mrm_field(array, "parts");
  if (name == NULL || parameters == NULL || parts == NULL ||
      !mxIsCell(parameters) || !mxIsCell(parts)) {
    return MRM_FAIL(ctx, MRM_MODEL,
                    "this is not a law (a struct of a name and the cells "
                    "parameters and parts); make one with mrm_law");
  }
  MRM_TRY(get_parameters(r, name, parameters, law));
  MRM_TRY(get_parts(r, parts, depth, law));
  mrm_law_finish(law);
  mrm_work(ctx, law->kind == MRM_LAW_PH ? law->cost : 0);
  return MRM_OK;
}

mrm_status mrm_get_laws(mrm_context *ctx, const mxArray *cell,
                        const mrm_law **laws, int64_t *count) {
  if (cell == NULL || !mxIsCell(cell)) {
    return MRM_FAIL(ctx, MRM_MODEL, "the laws must be in a cell");
  }
  *count = (int64_t)mxGetNumberOfElements(cell);
  mrm_law *all = NULL;
  MRM_NEW(ctx, all, *count);
  reader r = {.ctx = ctx};
  for (int64_t i = 0; i < *count; i++) {
    r.parts = 0;
    const mrm_status status =
        read_law(&r, mxGetCell(cell, (mwIndex)i), 0, &all[i]);
    if (status != MRM_OK) {
      *count = i;
      return locate(ctx, status, "law", i);
    }
  }
  *laws = all;
  return MRM_OK;
}

mrm_status mrm_get_law(mrm_context *ctx, const mxArray *array,
                       const mrm_law **law) {
  reader r = {.ctx = ctx};
  mrm_law *one = mrm_pool_take(ctx, &r.pool, 1, sizeof *one);
  *law = one;
  return one == NULL ? MRM_LIMIT : read_law(&r, array, 0, one);
}

mrm_status mrm_get_work_law(mrm_context *ctx, const mxArray *array,
                            const mrm_law **law) {
  const mrm_status status = mrm_get_law(ctx, array, law);
  if (status != MRM_MODEL) {
    return status;
  }
  char cause[sizeof ctx->message];
  memcpy(cause, ctx->message, sizeof cause);
  return MRM_FAIL(ctx, MRM_ARGUMENT, "W is not a valid law: %s", cause);
}
