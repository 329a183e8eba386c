// SPDX-License-Identifier: GPL-3.0-or-later

// [value, info] = __mrm_pathgraph__ (options, m, t, y)
//
// See query_job.h.  The options may also have discard, the weight for
// discarding paths, and levels, the number of levels to list in info.graph.

#include "mex/support/query_job.h"
#include "pathgraph/pathgraph.h"

static const mxArray *given(const mxArray *options, const char *name) {
  const mxArray *field = mrm_field(options, name);
  return field == NULL || mxIsEmpty(field) ? NULL : field;
}

static mrm_status get_options(mrm_context *ctx, const mxArray *options,
                              mrm_pathgraph *graph) {
  *graph = (mrm_pathgraph){.discard = -1};
  if (given(options, "discard") != NULL) {
    graph->discard = mrm_number(options, "discard", NAN);
    if (!(graph->discard >= 0 && graph->discard < 1)) {
      return MRM_FAIL(ctx, MRM_ARGUMENT,
                      "\"discard\" must be at least 0 and less than 1");
    }
  }
  const mxArray *levels = given(options, "levels");
  return levels == NULL ? MRM_OK
                        : mrm_get_whole(ctx, levels, "\"levels\"", 0, INT32_MAX,
                                        &graph->levels);
}

static mrm_status put_array(mrm_context *ctx, mxArray **parent,
                            const char *name, int64_t rows, int64_t columns,
                            double **data) {
  mxArray *array = NULL;
  MRM_TRY(mrm_put_doubles(ctx, rows, columns, 1, &array, data));
  mrm_put_field(parent, name, array);
  return MRM_OK;
}

static mrm_status put_columns(mrm_context *ctx, const mrm_pathgraph *graph,
                              const char *name, int64_t first, int64_t count,
                              mxArray **table) {
  double *data = NULL;
  MRM_TRY(put_array(ctx, table, name, graph->rows, count, &data));
  for (int64_t i = 0; i < graph->rows; i++) {
    const double *row = graph->table + i * (mrm_path_columns + graph->ranks);
    for (int64_t j = 0; j < count; j++) {
      data[i + j * graph->rows] = row[first + j];
    }
    mrm_work(ctx, 4 * count);
  }
  return MRM_OK;
}

static mrm_status put_table(mrm_context *ctx, const mrm_pathgraph *graph,
                            mxArray **info) {
  mxArray *table = NULL;
  double *rates = NULL;
  MRM_TRY(put_array(ctx, &table, "rates", 1, graph->ranks, &rates));
  for (int64_t j = 0; j < graph->ranks; j++) {
    rates[j] = graph->rate[j];
  }
  static const char *const names[mrm_path_columns] = {"level", "total", "state",
                                                      "probability"};
  for (int64_t j = 0; j < mrm_path_columns; j++) {
    MRM_TRY(put_columns(ctx, graph, names[j], j, 1, &table));
  }
  MRM_TRY(put_columns(ctx, graph, "counts", mrm_path_columns, graph->ranks,
                      &table));
  mrm_put_field(info, "graph", table);
  return MRM_OK;
}

static mrm_status job(mrm_context *ctx, const mxArray *const in[],
                      mxArray *out[]) {
  mrm_markov model;
  mrm_query query;
  mrm_pathgraph graph;
  MRM_TRY(mrm_get_query(ctx, in, &model, &query, out));
  MRM_TRY(get_options(ctx, in[0], &graph));
  MRM_TRY(put_array(ctx, out + 1, "depth_error", query.times, 1,
                    &graph.depth_error));
  MRM_TRY(
      put_array(ctx, out + 1, "path_error", query.times, 1, &graph.path_error));
  const mrm_status status = mrm_pathgraph_solve(ctx, &model, &query, &graph);
  MRM_TRY(mrm_put_query(ctx, &query, status, out));
  mrm_put_number(out + 1, "nodes", graph.nodes);
  mrm_put_number(out + 1, "pairs", graph.pairs);
  mrm_put_number(out + 1, "discard", graph.discard);
  return status == MRM_OK && graph.levels > 0 ? put_table(ctx, &graph, out + 1)
                                              : MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(job, 4, nlhs, plhs, nrhs, prhs);
}
