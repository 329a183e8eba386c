// SPDX-License-Identifier: GPL-3.0-or-later

// The moments of the paused rows, which follow from those of the others.  With
// 4 for the paused states and 3 for their jumps to the rest,
//
//   -Q4 Z_k = Q3 V_k + k Z_{k-1}.
//
// Each solution is divided by that for V = 1 and Z = 0, which is 1 but for the
// rounding of the factors.  That error would otherwise recur at every step.

#ifndef MRM_UNIFORMIZATION_PAUSED_ROWS_H
#define MRM_UNIFORMIZATION_PAUSED_ROWS_H

#include "linear/refine.h"
#include "uniformization/kernel.h"

// Arrays are by position in the factorisation.
typedef struct {
  int64_t count;
  int32_t *row;
  mrm_graph exits; // Q3, with rows of the chain as its targets
  double *correction;
  int64_t starts; // paused states with weight at the start
  int32_t *start_row;
  double *start_weight;
  double gain; // one unit of time, in the sweep's units
  double *side;
  mrm_estimate *exact; // in place of `side`, in double-double
  double error;        // the largest of a refined solve, relative to its result
} mrm_paused_rows;

// Sets the longest pause and the load, given the factor.  `model` has work as
// its clock.
mrm_status mrm_pauses_measure(mrm_context *ctx, const mrm_markov *model,
                              mrm_pauses *pauses);

mrm_status mrm_paused_rows_open(mrm_context *ctx, const mrm_markov *model,
                                const mrm_operator *op, int scale,
                                bool extended, mrm_paused_rows *paused);

void mrm_paused_rows_close(mrm_context *ctx, mrm_paused_rows *paused);

// Fills in the paused rows of y, and adds their share to dot.  If the operator
// is skewed, the lower orders are in `before`, and one solve serves all lanes.
mrm_status mrm_paused_rows_solve(mrm_context *ctx, const mrm_operator *op,
                                 mrm_paused_rows *paused, const double *before,
                                 double *y, double *dot);

#endif
