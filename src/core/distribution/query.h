// SPDX-License-Identifier: GPL-3.0-or-later

// A question about the distribution of Y(t) at finite times, from one start.

#ifndef MRM_DISTRIBUTION_QUERY_H
#define MRM_DISTRIBUTION_QUERY_H

#include "distribution/impulse_total.h"

typedef struct {
  const double *t; // finite and not negative, in any order
  int64_t times;
  const double *x; // levels, which may be infinite; or probabilities
  int64_t points;
  mrm_tail tail;
  // In place of the tail's probability, the mean distance by which Y(t) lies in
  // it, for finite levels.  The tolerance is still a probability: it limits
  // `missed`, and the caller adds to the error what that mass could earn.
  bool excess;
  const bool *final; // by state of the model
  double tol;
  // The most work to spend, in units of about a nanosecond.  A method that
  // foresees more, or too much memory, sets `costly` and fails with MRM_LIMIT.
  double budget;

  double *value, *error; // the caller's zeros: times by points
  double *missed;        // for the excess, the caller's: by time
  bool costly;
  double cost; // spent, or foreseen; Inf if the memory would not do
  int64_t steps, states;
  double rate;
} mrm_query;

#endif
