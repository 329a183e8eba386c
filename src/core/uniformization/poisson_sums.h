// SPDX-License-Identifier: GPL-3.0-or-later

// The weighted sums of a pass over its steps, each cut where its proven bound
// allows.  The weights are Poisson's, or mixed ones for a random time.
//
// Keeping the steps i < G leaves at most bound_k(t) P(Poisson(qt) >= G - k).

#ifndef MRM_UNIFORMIZATION_POISSON_SUMS_H
#define MRM_UNIFORMIZATION_POISSON_SUMS_H

#include "base/poisson.h"
#include "laws/law.h"
#include "uniformization/pass.h"

// The sum of one time.
typedef struct {
  double t;
  mrm_dd mean;         // of the number of steps
  int64_t opens;       // the weights before this step are negligible
  mrm_poisson poisson; // from then on
  int64_t next_check;  // of the stopping rule
  bool done;
} mrm_summation;

typedef struct {
  // Set by the caller:
  const mrm_sweep *sweep;
  mrm_pass *pass;
  const mrm_law *law; // of the one time, if that is random; otherwise NULL
  bool central;
  double log_cut;   // of the tail, relative to the sum
  double most_bits; // no tail is followed below 2^-most_bits
  bool every_step;  // no step may be left out of `peak`

  mrm_summation *time;
  int64_t open;               // the first time that is not done
  double left_cut;            // on the sum of the weights before `opens`
  double *log_bound;          // times by order
  double peak[MRM_MAX_ORDER]; // for signed rewards: the largest moments so far
  int64_t next_scan;
  double *law_weight, law_weight_error;
  int64_t law_weight_count;
} mrm_poisson_sums;

// The times ascend.  A random one is given by its mean.
mrm_status mrm_poisson_sums_open(mrm_context *ctx, const double *t,
                                 mrm_poisson_sums *sums);

void mrm_poisson_sums_close(mrm_context *ctx, mrm_poisson_sums *sums);

// Adds the sweep's current step, and closes the times for which that suffices.
mrm_status mrm_poisson_sums_add(mrm_context *ctx, mrm_poisson_sums *sums);

// About how many steps the last time needs.
double mrm_poisson_sums_planned(const mrm_poisson_sums *sums);

// How deep a Poisson tail the times that are not done ask for; 0 if all are.
double mrm_poisson_sums_missing_bits(const mrm_poisson_sums *sums);

#endif
