// SPDX-License-Identifier: GPL-3.0-or-later

// The embedded chain of a model, whose every step earns a random amount that is
// not negative.  The distribution of the total reward is found in this form.

#ifndef MRM_ABSORPTION_EMBEDDED_H
#define MRM_ABSORPTION_EMBEDDED_H

#include "model/process.h"

typedef struct {
  // With an edge of its own for each paying transition, so edges may be
  // parallel and their targets do not ascend.
  mrm_graph graph;
  // By edge: a step earns scale times a sample of the law.
  const mrm_law **law;
  double *scale;
  // By state.  In a Markov model a stay also earns at this rate; otherwise 0.
  double *rate;
  uint8_t *fate;
  bool *live; // has all of MRM_LIVE
  mrm_start start;
} mrm_embedded;

// Fails with MRM_UNSUPPORTED if a negative reward can be reached.
mrm_status mrm_embedded_of(mrm_context *ctx, const mrm_process *process,
                           mrm_embedded *chain);

static inline int64_t mrm_embedded_starts(const mrm_embedded *chain) {
  return mrm_start_count(&chain->start, chain->graph.n);
}

// Gives result, by start, the mean of x, by state.
void mrm_embedded_average(const mrm_embedded *chain, const double *x,
                          double *result);

// The chance that step e from state i earns an amount at an atom of its law.
static inline double mrm_embedded_atomic(const mrm_embedded *w, int64_t i,
                                         int64_t e) {
  return w->rate[i] > 0 ? 0 : w->scale[e] > 0 ? w->law[e]->atomic_mass : 1;
}

// The chance that it earns nothing.
static inline double mrm_embedded_idle(const mrm_embedded *w, int64_t i,
                                       int64_t e) {
  return w->rate[i] > 0 ? 0 : w->scale[e] > 0 ? w->law[e]->zero_mass : 1;
}

// The edges from live states that have a positive share, with their weights
// times that share.  *leak, by state, gets the weight that is left.
mrm_status mrm_embedded_thin(mrm_context *ctx, const mrm_embedded *chain,
                             double (*share)(const mrm_embedded *, int64_t,
                                             int64_t),
                             mrm_graph *graph, double **leak);

#endif
