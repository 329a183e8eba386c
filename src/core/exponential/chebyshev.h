// SPDX-License-Identifier: GPL-3.0-or-later

// The transform of tilted.h by steps on the whole chain, four nodes at a time:
// for chains that are large but not stiff.  With P = I + A / q, the exponential
// is a series in the Chebyshev polynomials of P, which takes about sqrt(qt)
// steps.  Or it is one in the powers of P, which takes qt steps but has no
// cancellation.  docs/transform.md derives the errors.

#ifndef MRM_EXPONENTIAL_CHEBYSHEV_H
#define MRM_EXPONENTIAL_CHEBYSHEV_H

#include "exponential/tilted.h"

typedef struct {
  double t;
  const double complex *d; // the nodes, less the tilt
  int64_t nodes;
  // Unless `relative`, A(tilt + d) may not lengthen any row in the 1-norm, and
  // the error is absolute.  Otherwise d may not enlarge any entry of A, the
  // powers are used, and the error is a share of the transform at the tilt.
  bool relative;
  double goal;   // for an absolute error
  double budget; // nanoseconds

  // The caller's, by node.  The transform is value times exp(log_scale).
  double complex *value;
  double *error, *log_scale;
  int64_t steps;
  double cost; // spent; or, if that is beyond the budget, foreseen
} mrm_chebyshev_job;

// The chain is listed by target.  Ends early if it foresees a cost beyond the
// budget.
mrm_status mrm_chebyshev_transform(mrm_context *ctx, const mrm_tilted *chain,
                                   mrm_chebyshev_job *job);

#endif
