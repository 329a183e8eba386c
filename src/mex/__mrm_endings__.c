// SPDX-License-Identifier: GPL-3.0-or-later

// [law, bounded] = __mrm_endings__ (options, m, set) gives what is known of the
// total reward without inversion, for paths that end in the set, a column of
// 0 and 1.  `law` has the fields of endings.h as rows by start, those of
// shape.h and atoms.h, and `atoms` as columns [start; place; mass].  The
// second result is by state.

#include <math.h>
#include <string.h>

#include "absorption/atoms.h"
#include "absorption/endings.h"
#include "absorption/shape.h"
#include "mex/support/gateway.h"

static mrm_status put_row(mrm_context *ctx, const mrm_embedded *chain,
                          mxArray **law, const char *name, double **data) {
  mxArray *row = NULL;
  MRM_TRY(mrm_put_doubles(ctx, 1, mrm_embedded_starts(chain), 1, &row, data));
  mrm_put_field(law, name, row);
  return MRM_OK;
}

static mrm_status put_mean(mrm_context *ctx, const mrm_embedded *chain,
                           mxArray **law, const char *name, const double *x) {
  double *mean = NULL;
  MRM_TRY(put_row(ctx, chain, law, name, &mean));
  mrm_embedded_average(chain, x, mean);
  return MRM_OK;
}

static mrm_status put_shape(mrm_context *ctx, const mrm_embedded *chain,
                            mxArray **law) {
  mrm_shape shape = {0};
  double *highest = NULL;
  MRM_ZEROS(ctx, shape.highest, chain->graph.n);
  MRM_TRY(mrm_find_shape(ctx, chain, &shape));
  MRM_TRY(put_row(ctx, chain, law, "highest", &highest));
  for (int64_t i = 0; i < chain->graph.n; i++) {
    if (mrm_start_weight(&chain->start, i) > 0) {
      double *top = highest + (chain->start.all ? i : 0);
      *top = fmax(*top, shape.highest[i]);
    }
  }
  mrm_put_number(law, "pace", shape.pace);
  mrm_put_number(law, "stages", shape.stages);
  mrm_put_number(law, "phases", shape.phases);
  mrm_put_number(law, "period", shape.period);
  mrm_put_number(law, "spacing", shape.spacing);
  mrm_put_number(law, "extent", shape.extent);
  mrm_put_number(law, "run", shape.run);
  mrm_put_number(law, "cost", shape.cost);
  mrm_put_number(law, "states", (double)shape.states);
  mrm_put_flag(law, "continuous", shape.continuous);
  mrm_put_flag(law, "fixed", shape.fixed);
  return MRM_OK;
}

static mrm_status put_atoms(mrm_context *ctx, const mrm_embedded *chain,
                            const double *atomic, mxArray **law) {
  mrm_total_atoms atoms = {0};
  mxArray *table = NULL;
  double *data = NULL;
  MRM_TRY(put_row(ctx, chain, law, "lost", &atoms.lost));
  MRM_TRY(put_row(ctx, chain, law, "rest", &atoms.rest));
  MRM_TRY(put_row(ctx, chain, law, "reach", &atoms.reach));
  MRM_TRY(mrm_list_atoms(ctx, chain, atomic, &atoms));
  MRM_TRY(mrm_put_doubles(ctx, 3, atoms.count, 1, &table, &data));
  if (atoms.count > 0) {
    memcpy(data, atoms.atom, (size_t)atoms.count * sizeof *atoms.atom);
  }
  mrm_put_field(law, "atoms", table);
  return MRM_OK;
}

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  mrm_process process;
  mrm_embedded chain;
  mrm_endings endings;
  const double *set = NULL;
  MRM_TRY(mrm_get_process(ctx, in[1], in[0], &process));
  const int64_t n = process.graph.n;
  MRM_TRY(mrm_get_doubles(ctx, in[2], "SET", n, &set));
  MRM_TRY(mrm_embedded_of(ctx, &process, &chain));
  mrm_graph_free(ctx, &process.graph);
  MRM_TRY(mrm_put_doubles(ctx, n, 1, 1, out + 1, &endings.bounded));
  MRM_ZEROS(ctx, endings.finite, n);
  MRM_ZEROS(ctx, endings.infinite, n);
  MRM_ZEROS(ctx, endings.atomic, n);
  MRM_TRY(mrm_find_endings(ctx, &chain, set, &endings));
  MRM_TRY(put_mean(ctx, &chain, out, "finite", endings.finite));
  MRM_TRY(put_mean(ctx, &chain, out, "bounded", endings.bounded));
  MRM_TRY(put_mean(ctx, &chain, out, "infinite", endings.infinite));
  MRM_TRY(put_mean(ctx, &chain, out, "atomic", endings.atomic));
  MRM_TRY(put_shape(ctx, &chain, out));
  return put_atoms(ctx, &chain, endings.atomic, out);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 3, nlhs, plhs, nrhs, prhs);
}
