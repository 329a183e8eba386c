// SPDX-License-Identifier: GPL-3.0-or-later

#include "mex/support/listing.h"

// What Octave spends on an array beside its data, as the gateway returns.
static const double array_overhead = 400;

mrm_status mrm_get_string(mrm_context *ctx, const mxArray *array,
                          const char *name, const char **string) {
  if (array == NULL || !mxIsChar(array) || mxGetM(array) > 1) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "%s must be a string", name);
  }
  const size_t length = mxGetNumberOfElements(array);
  char *copy = NULL;
  MRM_ZEROS(ctx, copy, length + 1);
  if (length > 0) {
    memcpy(copy, mxGetData(array), length);
  }
  *string = copy;
  return strlen(copy) == length
             ? MRM_OK
             : MRM_FAIL(ctx, MRM_ARGUMENT, "%s holds a null byte", name);
}

mrm_status mrm_get_file(mrm_context *ctx, const mxArray *array, int64_t most,
                        mrm_text *text) {
  const char *path = NULL;
  MRM_TRY(mrm_get_string(ctx, array, "FILE", &path));
  return mrm_load_text(ctx, path, most, text);
}

mxArray *mrm_span_array(mrm_span span) {
  const mwSize size[] = {!mrm_is_empty(span), (mwSize)mrm_length(span)};
  mxArray *array = mxCreateCharArray(2, size);
  if (!mrm_is_empty(span)) {
    memcpy(mxGetData(array), span.begin, (size_t)mrm_length(span));
  }
  return array;
}

static mrm_status put_spans(mrm_context *ctx, const mrm_span *span,
                            int64_t count, mxArray **cell) {
  MRM_TRY(mrm_reserve(ctx, array_overhead * (double)count));
  *cell = mxCreateCellMatrix((mwSize)count, count > 0);
  for (int64_t k = 0; k < count; k++) {
    mxSetCell(*cell, (mwIndex)k, mrm_span_array(span[k]));
    mrm_work(ctx, 100);
  }
  return MRM_OK;
}

static mrm_status put_generator(mrm_context *ctx, const mrm_text *text,
                                mrm_listing *list, mxArray **q) {
  _Static_assert(sizeof(mwIndex) == sizeof(int64_t), "64-bit indices");
  int64_t *start = NULL;
  MRM_TRY(mrm_count_generator(ctx, list, &start));
  const int64_t n = list->n;
  MRM_TRY(mrm_reserve(ctx, 32 * (double)start[n] + 16 * (double)n));
  *q = mxCreateSparse((mwSize)n, (mwSize)n, (mwSize)mrm_max(start[n], 1),
                      mxREAL);
  memcpy(mxGetJc(*q), start, (size_t)(n + 1) * sizeof *start);
  MRM_TRY(mrm_fill_generator(ctx, text, list, start, (int64_t *)mxGetIr(*q),
                             mxGetPr(*q)));
  mrm_free(ctx, start);
  return MRM_OK;
}

static bool pays(const mrm_listing *list, int64_t k) {
  return list->impulse[k] != 0 && list->jump[k].rate > 0;
}

static mrm_status put_impulses(mrm_context *ctx, const mrm_listing *list,
                               mxArray **table) {
  const int64_t jumps = list->impulse == NULL ? 0 : list->jumps;
  int64_t rows = 0;
  for (int64_t k = 0; k < jumps; k++) {
    rows += pays(list, k);
  }
  double *cell = NULL;
  MRM_TRY(mrm_put_doubles(ctx, rows, 4, 1, table, &cell));
  for (int64_t k = 0; k < jumps; k++) {
    if (pays(list, k)) {
      cell[0] = (double)list->jump[k].from + 1;
      cell[rows] = (double)list->jump[k].to + 1;
      cell[2 * rows] = list->jump[k].rate;
      cell[3 * rows] = list->impulse[k];
      cell++;
    }
    mrm_work(ctx, 2);
  }
  return MRM_OK;
}

// A copy of `values`, or zeros for NULL.
static mrm_status put_vector(mrm_context *ctx, const double *values,
                             int64_t rows, int64_t columns, mxArray **array) {
  double *data = NULL;
  MRM_TRY(mrm_put_doubles(ctx, rows, columns, 1, array, &data));
  if (values != NULL) {
    memcpy(data, values, (size_t)(rows * columns) * sizeof *data);
  }
  return MRM_OK;
}

static mrm_status put_columns(mrm_context *ctx,
                              const mrm_state_attributes *columns, int64_t n,
                              bool logical, mxArray **parent) {
  const int64_t count = columns->names.count;
  int64_t bytes = count;
  for (int64_t k = 0; k < count; k++) {
    bytes += mrm_length(columns->names.name[k]);
  }
  const char **field = NULL;
  char *letters = NULL;
  MRM_NEW(ctx, field, count);
  MRM_ZEROS(ctx, letters, bytes);
  for (int64_t k = 0; k < count; k++) {
    const mrm_span name = columns->names.name[k];
    field[k] = memcpy(letters, name.begin, (size_t)mrm_length(name));
    letters += mrm_length(name) + 1;
  }
  MRM_TRY(mrm_reserve(ctx, array_overhead * (double)count));
  *parent = mxCreateStructMatrix(1, 1, (int)count, field);
  for (int64_t k = 0; k < count; k++) {
    mxArray *column = NULL;
    if (logical) {
      MRM_TRY(mrm_reserve(ctx, 2 * (double)n));
      column = mxCreateLogicalMatrix((mwSize)n, 1);
      memcpy(mxGetData(column), columns->column[k], (size_t)n);
    } else {
      MRM_TRY(put_vector(ctx, columns->column[k], n, 1, &column));
    }
    mxSetFieldByNumber(*parent, 0, (int)k, column);
    mrm_work(ctx, n + 100);
  }
  return MRM_OK;
}

mrm_status mrm_put_listing(mrm_context *ctx, const mrm_text *text,
                           mrm_listing *list, mxArray *out[]) {
  const int64_t n = list->n;
  mxArray *part = NULL;
  mrm_put_field(out, "kind", mxCreateString("markov"));
  // The impulses keep the order of the file, which put_generator changes.
  mxArray *impulses = NULL;
  MRM_TRY(put_impulses(ctx, list, &impulses));
  MRM_TRY(put_generator(ctx, text, list, &part));
  mrm_put_field(out, "Q", part);
  MRM_TRY(put_vector(ctx, list->reward, n, 1, &part));
  mrm_put_field(out, "reward", part);
  mrm_put_field(out, "impulses", impulses);
  mrm_free(ctx, list->jump);
  mrm_free(ctx, list->impulse);
  MRM_TRY(put_vector(ctx, list->initial, 1, n, &part));
  if (list->initial == NULL) {
    mxGetPr(part)[0] = 1;
  }
  mrm_put_field(out, "initial", part);
  MRM_TRY(put_columns(ctx, &list->labels, n, true, &part));
  mrm_put_field(out, "labels", part);
  MRM_TRY(put_columns(ctx, &list->variables, n, false, &part));
  mrm_put_field(out, "variables", part);
  MRM_TRY(put_spans(ctx, list->name, list->name == NULL ? 0 : n, &part));
  mrm_put_field(out, "names", part);

  mrm_span note[mrm_most_notes];
  for (int k = 0; k < list->notes; k++) {
    note[k] = mrm_span_of(list->note[k]);
  }
  MRM_TRY(put_spans(ctx, note, list->notes, &out[1]));
  return put_spans(ctx, list->structure, list->structures, &out[2]);
}
