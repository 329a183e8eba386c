// SPDX-License-Identifier: GPL-3.0-or-later

// [model, info] = __mrm_krylov__ (options, m, t, S) projects the chain on a
// basis that has converged at the nodes tilt + S, of at most options.capacity
// vectors. `model` has the fields of reduced.h and is for __mrm_reduced__;
// `info` has those of krylov.h.  See node_job.h for the options.

#include <math.h>

#include "exponential/krylov.h"

#include <string.h>

#include "mex/support/node_job.h"

// The leading rows and columns of `pages` matrices.
static mrm_status put_part(mrm_context *ctx, mxArray **model, const char *name,
                           const double *from, int64_t stride, int64_t rows,
                           int64_t columns, int64_t pages) {
  mxArray *array = NULL;
  double *to = NULL;
  MRM_TRY(mrm_put_doubles(ctx, rows, columns, pages, &array, &to));
  for (int64_t k = 0; k < pages * columns && rows > 0; k++) {
    memcpy(to + k * rows, from + (k / columns * stride + k % columns) * stride,
           (size_t)rows * sizeof *to);
  }
  mrm_put_field(model, name, array);
  return MRM_OK;
}

static mrm_status reduce(mrm_context *ctx, const mxArray *const in[],
                         mxArray *out[]) {
  mrm_tilted chain;
  mrm_krylov_job job = {.relative = mrm_number(in[0], "relative", 0) != 0,
                        .budget = mrm_number(in[0], "budget", INFINITY)};
  MRM_TRY(mrm_get_tolerance(ctx, in[0], &job.goal));
  MRM_TRY(mrm_get_nodes(ctx, in[3], &job.d, &job.nodes));
  MRM_TRY(mrm_get_tilted(ctx, in, false, &chain, &job.t));
  const double most =
      fmin(mrm_number(in[0], "capacity", 64), 1.25 * (double)chain.n + 12);
  job.capacity =
      mrm_panel * (int64_t)fmin(fmax(most / mrm_panel, 1), mrm_most_panels - 1);
  job.converged = chain.n == 0;
  if (chain.n > 0) {
    MRM_TRY(mrm_krylov_reduce(ctx, &chain, &job));
  }
  const mrm_basis *b = &job.basis;
  MRM_TRY(put_part(ctx, out, "matrix", b->matrix, b->capacity, b->size, b->size,
                   2 + chain.kinds));
  MRM_TRY(put_part(ctx, out, "amount", chain.amount, 0, chain.kinds, 1, 1));
  MRM_TRY(put_part(ctx, out, "start", b->start, 0, b->size, 1, 1));
  MRM_TRY(put_part(ctx, out, "final", b->final, 0, b->size, 1, 1));
  mrm_put_number(out + 1, "shift", b->shift);
  mrm_put_number(out + 1, "coarse", (double)job.coarse);
  mrm_put_flag(out + 1, "converged", job.converged);
  mrm_put_number(out + 1, "steps", (double)job.steps);
  mrm_put_number(out + 1, "cost", job.cost);
  mrm_put_number(out + 1, "memory", ctx->peak_bytes);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(reduce, 4, nlhs, plhs, nrhs, prhs);
}
