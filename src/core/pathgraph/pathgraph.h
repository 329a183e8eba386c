// SPDX-License-Identifier: GPL-3.0-or-later

// The distribution of Y(t) by the path graph of Qureshi and Sanders (1994).

#ifndef MRM_PATHGRAPH_PATHGRAPH_H
#define MRM_PATHGRAPH_PATHGRAPH_H

#include "distribution/query.h"

// A row of the table has these columns, and then the count of each rate.
enum {
  mrm_path_column_level,
  mrm_path_column_total,
  mrm_path_column_state, // of the model, counted from 1
  mrm_path_column_probability,
  mrm_path_columns
};

typedef struct {
  // Pairs up to this probability are discarded.  If it is negative, weights
  // are chosen to meet the tolerance, and the largest is returned here.
  double discard;
  int64_t levels; // how many to list in the table

  double *depth_error, *path_error; // the caller's zeros, by time
  double nodes, pairs;              // in all levels
  int64_t ranks, rows;
  const double *rate; // ranks, ascending
  double *table;      // row after row, one for each pair
} mrm_pathgraph;

// The truth lies between query->value and query->value + query->error, apart
// from what query->missed adds to an excess.
mrm_status mrm_pathgraph_solve(mrm_context *ctx, const mrm_markov *model,
                               mrm_query *query, mrm_pathgraph *graph);

#endif
