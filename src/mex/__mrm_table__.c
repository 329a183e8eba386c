// SPDX-License-Identifier: GPL-3.0-or-later

// [m, warnings, ~, form] = __mrm_table__ (options, file) reads a CSV or TSV
// table.  The struct `form` has its encoding, its separator, and whether it has
// a reward.

#include "formats/sheet.h"
#include "mex/support/listing.h"

// Summed by target, as mrm_transitions does, the diagonal does not depend on
// the order of the rows.
static mrm_status sum_diagonal(mrm_context *ctx, const mxArray *generator) {
  mrm_sparse Q;
  MRM_TRY(mrm_get_square(ctx, generator, "Q", &Q));
  double *exit = NULL;
  MRM_ZEROS(ctx, exit, Q.rows);
  for (int64_t j = 0; j < Q.columns; j++) {
    for (int64_t e = Q.start[j]; e < Q.start[j + 1]; e++) {
      exit[Q.row[e]] += Q.row[e] == j ? 0 : Q.value[e];
    }
    mrm_work(ctx, 1 + Q.start[j + 1] - Q.start[j]);
  }
  double *value = mxGetPr(generator);
  for (int64_t i = 0; i < Q.rows; i++) {
    const int64_t at = mrm_sparse_find(&Q, i, i);
    if (at >= 0) {
      value[at] = -exit[i];
    }
  }
  return MRM_OK;
}

static mrm_status file_read_table(mrm_context *ctx, const mxArray *const in[],
                                  mxArray *out[]) {
  mrm_text text;
  mrm_listing list = {0};
  mrm_sheet_form form = {0};
  MRM_TRY(mrm_get_file(ctx, in[1], INT64_MAX, &text));
  MRM_TRY(mrm_parse_sheet(ctx, &text, &list, &form));
  MRM_TRY(mrm_put_listing(ctx, &text, &list, out));
  MRM_TRY(sum_diagonal(ctx, mrm_field(out[0], "Q")));
  const char separator[] = {form.separator, '\0'};
  mrm_put_field(&out[3], "encoding", mxCreateString(form.encoding));
  mrm_put_field(&out[3], "separator", mxCreateString(separator));
  mrm_put_flag(&out[3], "has_reward", form.has_reward);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(file_read_table, 2, nlhs, plhs, nrhs, prhs);
}
