// SPDX-License-Identifier: GPL-3.0-or-later

// [re, im, noise] = __mrm_resolvent__ (options, m, job, S) gives the transforms
// of resolvent.h at the nodes whose rows [re im] are S.  The struct `job` has
// the fields clock, span, unit, ends, order and gain.  A start distribution is
// not divided by its sum.
//
// With S empty, only clock and order are read, and the result is a struct:
// live and doomed, by state; the multiplications of a `factor` and a `solve`;
// the `blocks`; the `bytes` of a thread, and those that are `free`.

#include <float.h>
#include <math.h>

#include "laplace/resolvent.h"
#include "linear/nodes.h"
#include "mex/support/gateway.h"

static void put_mask(mxArray **about, const char *name, const bool *mask,
                     int64_t n) {
  mxArray *array = mxCreateLogicalMatrix((mwSize)n, 1);
  mxLogical *data = mxGetLogicals(array);
  for (int64_t i = 0; i < n; i++) {
    data[i] = mask[i];
  }
  mrm_put_field(about, name, array);
}

static void describe(mrm_context *ctx, const mrm_resolvent *r, int order,
                     mxArray **about) {
  const mrm_analysis *a = &r->analysis;
  put_mask(about, "live", r->live, r->model->n);
  put_mask(about, "doomed", r->doomed, r->model->n);
  mrm_put_number(about, "factor", a->work);
  mrm_put_number(about, "solve", (double)mrm_solve_work(a));
  mrm_put_number(about, "blocks", (double)a->parts.blocks);
  mrm_put_number(about, "bytes",
                 mrm_node_bytes(a, mrm_resolvent_vectors(order)));
  mrm_put_number(about, "free", mrm_memory_left(ctx));
}

static mrm_status get_job(mrm_context *ctx, const mxArray *const in[],
                          int64_t n, mrm_resolvent_job *job) {
  MRM_TRY(mrm_get_doubles(ctx, in[3], "S", 2 * job->nodes, &job->re));
  job->im = job->re + job->nodes;
  for (int64_t k = 0; k < job->nodes; k++) {
    if (!(job->re[k] > 0 && job->re[k] <= DBL_MAX && isfinite(job->im[k]))) {
      return MRM_FAIL(ctx, MRM_ARGUMENT,
                      "S must be finite, with positive real parts");
    }
  }
  job->span = mrm_number(in[2], "span", 1);
  job->unit = mrm_number(in[2], "unit", 1);
  job->columns = n;
  const mxArray *ends = mrm_field(in[2], "ends");
  if (job->order > 0 || (ends != NULL && !mxIsEmpty(ends))) {
    job->columns = job->order > 0 ? 1 : (int64_t)mxGetN(ends);
    MRM_TRY(mrm_get_doubles(ctx, ends, "the field ends", n * job->columns,
                            &job->ends));
  }
  return job->order == 0 ? MRM_OK
                         : mrm_get_doubles(ctx, mrm_field(in[2], "gain"),
                                           "the field gain", n, &job->gain);
}

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_markov model;
  mrm_resolvent resolvent;
  const double *clock = NULL;
  int64_t order = 0;
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(in[2], "clock"), "the field clock",
                          model.n, &clock));
  MRM_TRY(mrm_get_whole(ctx, mrm_field(in[2], "order"), "the field order", 0,
                        MRM_MAX_ORDER, &order));
  MRM_TRY(mrm_resolvent_open(ctx, &model, clock, &resolvent));
  mrm_resolvent_job job = {.nodes = (int64_t)mxGetNumberOfElements(in[3]) / 2,
                           .order = (int)order};
  if (job.nodes == 0) {
    describe(ctx, &resolvent, job.order, out);
    return MRM_OK;
  }
  MRM_TRY(get_job(ctx, in, model.n, &job));
  const int64_t width =
      (order + 1) * job.columns * (mrm_start_count(&model.start, model.n));
  MRM_TRY(mrm_put_doubles(ctx, job.nodes, width, 1, out, &job.value_re));
  MRM_TRY(mrm_put_doubles(ctx, job.nodes, width, 1, out + 1, &job.value_im));
  MRM_TRY(mrm_put_doubles(ctx, job.nodes, order > 0 ? width : 1, 1, out + 2,
                          &job.noise));
  return mrm_resolvent_solve(ctx, &resolvent, &job);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 4, nlhs, plhs, nrhs, prhs);
}
