// SPDX-License-Identifier: GPL-3.0-or-later

// [value, info] = __mrm_bernstein__ (options, m, t, x).  If the option
// `quantiles` is true, x holds probabilities, and info.doubt is their error.

#include "bernstein/bernstein.h"
#include "mex/support/query_job.h"

static mrm_status put_atoms(mrm_context *ctx, const mrm_bernstein_job *job,
                            mxArray **info) {
  mxArray *table = NULL;
  double *data = NULL;
  MRM_TRY(mrm_put_doubles(ctx, job->atom_count, 2, 1, &table, &data));
  for (int64_t i = 0; i < job->atom_count; i++) {
    data[i] = job->atoms[2 * i];
    data[i + job->atom_count] = job->atoms[2 * i + 1];
  }
  mrm_put_field(info, "atoms", table);
  return MRM_OK;
}

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_markov model;
  mrm_query query;
  mrm_bernstein_job job = {
      .quantiles = mrm_number(in[0], "quantiles", 0) != 0,
      .widest = (int)fmin(fmax(mrm_number(in[0], "width", 8), 1), 8)};
  MRM_TRY(mrm_get_query(ctx, in, &model, &query, out));
  for (int64_t i = 0; job.quantiles && i < query.points; i++) {
    if (query.x[i] < 0 || query.x[i] > 1 || query.tail != MRM_AT_MOST ||
        query.excess) {
      return MRM_FAIL(ctx, MRM_ARGUMENT,
                      "P must hold lower-tail probabilities");
    }
  }
  MRM_TRY(mrm_put_query(ctx, &query, mrm_bernstein(ctx, &model, &query, &job),
                        out));
  if (job.quantiles) {
    mrm_put_number(out + 1, "doubt", job.doubt);
  }
  return job.atoms == NULL || job.quantiles ? MRM_OK
                                            : put_atoms(ctx, &job, out + 1);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 4, nlhs, plhs, nrhs, prhs);
}
