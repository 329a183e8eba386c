// SPDX-License-Identifier: GPL-3.0-or-later

// The law of a holding time H >= 0.  Only mrm_law_atoms allocates, and all the
// others may be called from any thread.

#ifndef MRM_LAWS_LAW_H
#define MRM_LAWS_LAW_H

#include <complex.h>

#include "base/context.h"

#define MRM_LAW_MAX_DEPTH 32   // of mixtures and sums within each other
#define MRM_LAW_MAX_PHASES 128 // of a "ph" law

// The comments say which fields of mrm_law hold the parameters.
typedef enum {
  MRM_LAW_EXP,       // a = rate
  MRM_LAW_ERLANG,    // a = stages, b = rate
  MRM_LAW_HYPOEXP,   // values[count] = rates
  MRM_LAW_HYPEREXP,  // weights[count], values[count] = rates
  MRM_LAW_PH,        // weights[count] = alpha, values = T by columns, exits
  MRM_LAW_DET,       // a = delay
  MRM_LAW_UNIFORM,   // from a to b > a
  MRM_LAW_GAMMA,     // a = shape, b = rate
  MRM_LAW_WEIBULL,   // a = shape, b = scale
  MRM_LAW_LOGNORMAL, // a = mu, b = sigma
  MRM_LAW_TRUNCEXP,  // a = rate, b = limit
  MRM_LAW_EMPIRICAL, // values[count] = samples
  MRM_LAW_MIXTURE,   // weights[count], parts[count]
  MRM_LAW_SUM        // parts[count]
} mrm_law_kind;

typedef struct mrm_law {
  mrm_law_kind kind;
  int64_t count;
  double a, b;
  const double *weights, *values;
  const double *exits; // -T 1, the rates out of the phases
  const struct mrm_law *parts;

  // Set by mrm_law_finish.
  double mean;        // Inf on overflow
  double atomic_mass; // the sum of P(H = x) over x
  double zero_mass;   // P(H = 0); for "ph" it is a parameter, 1 - sum(alpha)
  int64_t cost;       // of one transform, in the units of mrm_work
} mrm_law;

// Distinct places in rising order, with positive masses.
typedef struct {
  int64_t count;
  double *place, *mass;
  double dropped; // the atomic mass that is not listed
} mrm_atoms;

// Completes a law whose parameters are valid and whose parts are complete.
void mrm_law_finish(mrm_law *law);

// raw[k] = E H^k for k = 0..order <= MRM_MAX_ORDER, to a few (k + 4) ulps, or
// Inf on overflow.
void mrm_law_moments(const mrm_law *law, int order, double *raw);

// central[k] = E (H - E H)^k for k = 0..order, to a few (k + 4) ulps of
// size[k] >= |central[k]|.  At k = 0 both are 1; at k = 1 both are 0, as they
// are at every k >= 1 for a fixed delay.  On overflow both are Inf.
void mrm_law_central(const mrm_law *law, int order, double *central,
                     double *size);

// E exp(-s H) and 1 minus it, neither by a subtraction that cancels, for
// Re s >= 0.  An infinite s gives P(H = 0).  For Re s < 0 the closed forms give
// their analytic continuation, and Weibull and lognormal laws give NaN.
void mrm_law_transform(const mrm_law *law, double complex s,
                       double complex *value, double complex *complement);

// The sum of P(H = x) exp(-s x) over x, and 1 minus it.
void mrm_law_atomic(const mrm_law *law, double complex s, double complex *value,
                    double complex *complement);

// The atoms, or the heaviest `most` >= 1 of them.  A sum is cut after each of
// its parts, so when some are dropped the masses listed are lower bounds.  The
// caller may mrm_free place and mass.
mrm_status mrm_law_atoms(mrm_context *ctx, const mrm_law *law, int64_t most,
                         mrm_atoms *atoms);

// One draw of H.  uniform(state) must lie strictly between 0 and 1.
double mrm_law_sample(const mrm_law *law, double (*uniform)(void *),
                      void *state);

#endif
