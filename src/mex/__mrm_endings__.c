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

static mrm_status put_row(mrm_context *ctx, const mrm_ascent *walk,
                          mxArray **law, const char *name, double **data) {
  mxArray *row = NULL;
  MRM_TRY(mrm_put_doubles(ctx, 1, mrm_ascent_starts(walk), 1, &row, data));
  mrm_put_field(law, name, row);
  return MRM_OK;
}

static mrm_status put_mean(mrm_context *ctx, const mrm_ascent *walk,
                           mxArray **law, const char *name, const double *x) {
  double *mean = NULL;
  MRM_TRY(put_row(ctx, walk, law, name, &mean));
  mrm_ascent_average(walk, x, mean);
  return MRM_OK;
}

static mrm_status put_outline(mrm_context *ctx, const mrm_ascent *walk,
                              mxArray **law) {
  mrm_outline outline = {0};
  double *highest = NULL;
  MRM_ZEROS(ctx, outline.highest, walk->graph.n);
  MRM_TRY(mrm_find_outline(ctx, walk, &outline));
  MRM_TRY(put_row(ctx, walk, law, "highest", &highest));
  for (int64_t i = 0; i < walk->graph.n; i++) {
    if (mrm_start_weight(&walk->start, i) > 0) {
      double *top = highest + (walk->start.all ? i : 0);
      *top = fmax(*top, outline.highest[i]);
    }
  }
  mrm_put_number(law, "pace", outline.pace);
  mrm_put_number(law, "stages", outline.stages);
  mrm_put_number(law, "phases", outline.phases);
  mrm_put_number(law, "period", outline.period);
  mrm_put_number(law, "spacing", outline.spacing);
  mrm_put_number(law, "extent", outline.extent);
  mrm_put_number(law, "run", outline.run);
  mrm_put_number(law, "cost", outline.cost);
  mrm_put_number(law, "states", (double)outline.states);
  mrm_put_flag(law, "continuous", outline.continuous);
  mrm_put_flag(law, "fixed", outline.fixed);
  return MRM_OK;
}

static mrm_status put_atoms(mrm_context *ctx, const mrm_ascent *walk,
                            const double *atomic, mxArray **law) {
  mrm_total_atoms atoms = {0};
  mxArray *table = NULL;
  double *data = NULL;
  MRM_TRY(put_row(ctx, walk, law, "lost", &atoms.lost));
  MRM_TRY(put_row(ctx, walk, law, "rest", &atoms.rest));
  MRM_TRY(put_row(ctx, walk, law, "reach", &atoms.reach));
  MRM_TRY(mrm_list_atoms(ctx, walk, atomic, &atoms));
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
  mrm_ascent walk;
  mrm_endings endings;
  const double *set = NULL;
  MRM_TRY(mrm_get_process(ctx, in[1], in[0], &process));
  const int64_t n = process.graph.n;
  MRM_TRY(mrm_get_doubles(ctx, in[2], "SET", n, &set));
  MRM_TRY(mrm_ascent_of(ctx, &process, &walk));
  mrm_graph_free(ctx, &process.graph);
  MRM_TRY(mrm_put_doubles(ctx, n, 1, 1, out + 1, &endings.bounded));
  MRM_ZEROS(ctx, endings.finite, n);
  MRM_ZEROS(ctx, endings.infinite, n);
  MRM_ZEROS(ctx, endings.atomic, n);
  MRM_TRY(mrm_find_endings(ctx, &walk, set, &endings));
  MRM_TRY(put_mean(ctx, &walk, out, "finite", endings.finite));
  MRM_TRY(put_mean(ctx, &walk, out, "bounded", endings.bounded));
  MRM_TRY(put_mean(ctx, &walk, out, "infinite", endings.infinite));
  MRM_TRY(put_mean(ctx, &walk, out, "atomic", endings.atomic));
  MRM_TRY(put_outline(ctx, &walk, out));
  return put_atoms(ctx, &walk, endings.atomic, out);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 3, nlhs, plhs, nrhs, prhs);
}
