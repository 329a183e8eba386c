// SPDX-License-Identifier: GPL-3.0-or-later

// The closed classes that a start leads to, and the limit within each.

#ifndef MRM_STEADY_CLASSES_H
#define MRM_STEADY_CLASSES_H

#include "steady/balance.h"
#include "steady/job.h"

// A long-run reward per unit time, the same with absolute rewards, and a bound
// on the error of the first.
typedef struct {
  mrm_dd net;
  double gross, error;
} mrm_gain;

// sum += weight * term, where the weight is off by at most `error`.
static inline void mrm_gain_add(mrm_gain *sum, double weight, double error,
                                const mrm_gain *term) {
  sum->net = dd_add(sum->net, dd_scale(term->net, weight));
  sum->gross += weight * term->gross;
  sum->error += weight * term->error + error * (term->gross + term->error);
}

typedef struct {
  const mrm_graph *graph;
  mrm_steady_job *job;
  mrm_components parts; // of the reachable states
  int64_t count;
  int32_t *block; // by class

  // By state.
  int32_t *class_of; // -1 outside the classes
  double *exit;      // the weight of the edges to other states
  double *stay;      // the time that a unit of the balance equations stands for
  mrm_gain *earning; // while in the state
  double *share, *error; // of its class's time

  mrm_gain *gain;    // by class
  double rounding;   // of a stay and a product with it, relative
  double tol;        // the job's, or the least that rounding allows
  double negligible; // an error of the rate that passes, however small the rate
} mrm_classes;

// Sets share, error and gain.
mrm_status mrm_classes_solve(mrm_context *ctx, mrm_classes *classes);

// Writes the job's results, from those of the classes.
mrm_status mrm_classes_mix(mrm_context *ctx, const mrm_classes *classes,
                           const mrm_start *start);

// Solves a system whose solver has been chosen, and sets *missed to the
// shortfall.
typedef mrm_status mrm_attempt(mrm_context *ctx, mrm_balance *s, void *data,
                               double *missed);

// Runs an attempt with the method that the job names.  Under "auto" that is the
// one that looks cheaper, and then, if it fails, the other.
mrm_status mrm_by_steady_method(mrm_context *ctx, const mrm_classes *classes,
                                mrm_balance *s, mrm_attempt *attempt,
                                void *data);

#endif
