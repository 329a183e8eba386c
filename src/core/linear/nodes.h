// SPDX-License-Identifier: GPL-3.0-or-later

// One complex system of factor.h at each of many nodes.  The nodes share an
// analysis, and go four to a batch, with a batch on each thread that fits in
// memory.

#ifndef MRM_LINEAR_NODES_H
#define MRM_LINEAR_NODES_H

#include "linear/factor.h"

// What one thread holds.
typedef struct {
  mrm_factor factor;
  mrm_batch *weight; // by edge
  mrm_batch *x;      // `vectors` of them, each by position
  void *own;         // `own_bytes`, at first zero
  mrm_batch s;       // the nodes; the last batch repeats its last one
  int64_t batch;
  int64_t filled, solved; // the calls made for this batch
  bool factoring, factored;
} mrm_node_worker;

// Both callbacks run in shared loops, and return the work that they did.
typedef struct {
  const mrm_analysis *analysis;
  const double *re, *im;
  int64_t nodes;
  int64_t vectors, own_bytes;
  const void *data;
  // Sets the leak of a position, and the weights of the edges that leave it.
  int64_t (*fill)(const void *data, mrm_node_worker *w, int64_t position);
  // Uses the factor, for each stage below `stages` in turn.
  int64_t (*solve)(const void *data, mrm_node_worker *w, int64_t stage);
  int64_t stages;
} mrm_node_job;

mrm_status mrm_solve_nodes(mrm_context *ctx, const mrm_node_job *job);

// The memory of one thread.
double mrm_node_bytes(const mrm_analysis *analysis, int64_t vectors);

// Stores the worker's part of a column of a matrix with a row for each node.
static inline void mrm_batch_put(const mrm_node_worker *w, int64_t nodes,
                                 int64_t column, const double *lanes,
                                 double *matrix) {
  const int64_t first = w->batch * MRM_BATCH;
  for (int64_t l = 0; l < mrm_min(MRM_BATCH, nodes - first); l++) {
    matrix[column * nodes + first + l] = lanes[l];
  }
}

#endif
