// SPDX-License-Identifier: GPL-3.0-or-later

// BiCGStab (van der Vorst 1992), for any real linear map.  It proves nothing:
// the caller checks what it finds.

#ifndef MRM_LINEAR_BICGSTAB_H
#define MRM_LINEAR_BICGSTAB_H

#include "base/context.h"

#define MRM_BICGSTAB_VECTORS 5

typedef struct {
  int64_t n;
  // Leaves x as it is.
  void (*apply)(mrm_context *ctx, void *data, double *x, double *product);
  void *data;
  const double *scale; // n, or NULL: residuals are measured times this
  double *scratch;     // MRM_BICGSTAB_VECTORS x n
  // A solve ends after `most` products, or when it has made no progress for
  // `stall` more of them than it took to get that far.
  int64_t most, stall;
  int64_t steps; // products so far
} mrm_bicgstab;

// Leaves in `best` the best solution found for the right-hand side r, which is
// overwritten.  Returns whether the residual seemed to fall by `reduction`.
bool mrm_bicgstab_solve(mrm_context *ctx, mrm_bicgstab *k, double reduction,
                        double *r, double *best);

#endif
