// SPDX-License-Identifier: GPL-3.0-or-later

// Laplace transforms of moments and probabilities, in a clock that runs at the
// rate D_i in state i: 1 for time, or the reward rate for work.  With
// A = s D - span Q, so that `span` is the unit of the clock,
//
//   A x_0 = D b,   A x_k = k gain x_(k-1) + span sum_l C(k,l) Q^(l) x_(k-l)
//
// where Q^(l) holds rate * (impulse / unit)^l.  docs/inversion.md has the rest.

#ifndef MRM_LAPLACE_RESOLVENT_H
#define MRM_LAPLACE_RESOLVENT_H

#include "linear/analysis.h"
#include "model/markov.h"

typedef struct {
  const mrm_markov *model;
  const double *clock; // n, not negative
  mrm_graph graph;
  // The states that the start reaches, and from which the clock can still run.
  bool *live;
  bool *doomed; // n; whether the clock may stop for good
  mrm_analysis analysis;
} mrm_resolvent;

typedef struct {
  const double *re, *im; // the nodes, with re > 0
  int64_t nodes;
  double span, unit;
  // The b, as n x columns; or NULL for the n unit vectors and order 0.
  const double *ends;
  int64_t columns;
  int order;
  const double *gain; // n, if order > 0

  // The caller's, zeroed: nodes x (order + 1) x columns x starts.  `noise`
  // estimates the rounding; at order 0 it is one column that serves all.
  double *value_re, *value_im, *noise;
} mrm_resolvent_job;

// The result must stay where it is.
mrm_status mrm_resolvent_open(mrm_context *ctx, const mrm_markov *model,
                              const double *clock, mrm_resolvent *resolvent);

// The vectors that a thread holds for this order.
static inline int64_t mrm_resolvent_vectors(int order) {
  return order == 0 ? 1 : 2 * (order + 1);
}

mrm_status mrm_resolvent_solve(mrm_context *ctx, const mrm_resolvent *resolvent,
                               const mrm_resolvent_job *job);

#endif
