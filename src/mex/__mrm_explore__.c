// SPDX-License-Identifier: GPL-3.0-or-later

// [Q, impulses, initial, tokens, info] = __mrm_explore__ (options, net) builds
// the chain of the tangible markings of a net from net_compile.m.  tokens is a
// cell with an int32 column for each place.  options.maxstates, if given,
// limits the markings.  info has the number of vanishing markings, and the peak
// memory in bytes.

#include <string.h>

#include "mex/support/net.h"
#include "statespace/vanishing.h"

static mrm_status put_generator(mrm_context *ctx, const mrm_graph *graph,
                                mxArray **Q) {
  const int64_t n = graph->n;
  int64_t *start = NULL;
  MRM_TRY(mrm_moves_count(ctx, graph, n, true, &start));
  MRM_TRY(mrm_reserve(ctx, 16 * (double)start[n] + 8 * (double)n));
  *Q = mxCreateSparse((mwSize)n, (mwSize)n, (mwSize)mrm_max(start[n], 1),
                      mxREAL);
  memcpy(mxGetJc(*Q), start, (size_t)(n + 1) * sizeof *start);
  MRM_TRY(mrm_moves_fill(ctx, graph, n, true, start, (int64_t *)mxGetIr(*Q),
                         mxGetPr(*Q)));
  mrm_free(ctx, start);
  return MRM_OK;
}

static mrm_status put_tokens(mrm_context *ctx, const mrm_space *space,
                             int64_t n, mxArray **cell) {
  const mrm_markings *set = &space->markings;
  // 4 bytes here, and 8 in the model.
  MRM_TRY(mrm_reserve(ctx, 12 * (double)n * set->places));
  *cell = mxCreateCellMatrix(1, set->places);
  for (int32_t p = 0; p < set->places; p++) {
    mxArray *column =
        mxCreateNumericMatrix((mwSize)n, 1, mxINT32_CLASS, mxREAL);
    int32_t *tokens = mxGetData(column);
    mxSetCell(*cell, p, column);
    for (int64_t i = 0; i < set->table.count; i++) {
      if (!space->vanishing[i]) {
        *tokens++ = mrm_markings_tokens(set, i, p);
      }
    }
    mrm_work(ctx, 2 * set->table.count);
  }
  return MRM_OK;
}

static mrm_status explore(mrm_context *ctx, const mxArray *const in[],
                          mxArray *out[]) {
  mrm_net_callback callback;
  mrm_net net;
  mrm_space space;
  double *initial = NULL;
  int64_t most = 0;
  const mxArray *limit = mrm_field(in[0], "maxstates");
  if (limit != NULL && !mxIsEmpty(limit)) {
    MRM_TRY(
        mrm_get_whole(ctx, limit, "\"maxstates\"", 1, MRM_MAX_STATES, &most));
  }
  MRM_TRY(mrm_get_net(ctx, in[1], &callback, &net));
  MRM_TRY(mrm_search(ctx, &net, most, &space));
  MRM_TRY(mrm_remove_vanishing(ctx, &net, &space, &initial));

  const int64_t n = space.moves.graph.n;
  const int64_t paying = mrm_moves_paying(ctx, &space.moves);
  double *data = NULL;
  MRM_TRY(put_generator(ctx, &space.moves.graph, &out[0]));
  MRM_TRY(mrm_put_doubles(ctx, paying, 4, 1, &out[1], &data));
  mrm_moves_impulses(ctx, &space.moves, paying, data);
  mrm_moves_free(ctx, &space.moves);
  MRM_TRY(mrm_put_doubles(ctx, 1, n, 1, &out[2], &data));
  memcpy(data, initial, (size_t)n * sizeof *data);
  MRM_TRY(put_tokens(ctx, &space, n, &out[3]));

  // Octave copies Q once more when the gateway returns.
  MRM_TRY(mrm_reserve(ctx, 16 * (double)mxGetNzmax(out[0]) + 8 * (double)n));
  mrm_put_number(&out[4], "vanishing", (double)space.vanishing_count);
  mrm_put_number(&out[4], "memory", ctx->peak_bytes);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(explore, 2, nlhs, plhs, nrhs, prhs);
}
