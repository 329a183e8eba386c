// SPDX-License-Identifier: GPL-3.0-or-later

// One rational Krylov basis for the transform of tilted.h at many nodes.  The
// chain is projected on it, and each node then costs a small dense exponential,
// however stiff the chain is.  docs/transform.md has the method.

#ifndef MRM_EXPONENTIAL_KRYLOV_H
#define MRM_EXPONENTIAL_KRYLOV_H

#include "exponential/basis.h"

typedef struct {
  double t;
  const double complex
      *d; // nodes, less the tilt, that lengthen no entry; by size
  int64_t nodes;
  // The change at each node that counts as converged.  If `relative`, it is a
  // share of the transform at the tilt.
  double goal;
  bool relative;
  int64_t capacity; // of the basis; a multiple of mrm_panel
  double budget;    // nanoseconds

  // The transform is that of basis.model times exp(t basis.shift).  The size is
  // 0 if the weights of the states were not found.
  mrm_basis basis;
  int64_t coarse; // the size at the check before the last
  bool converged;
  int64_t steps; // solves, or products of iterations
  double cost;
} mrm_krylov_job;

// The chain is listed by source, and has at least one state.
mrm_status mrm_krylov_reduce(mrm_context *ctx, const mrm_tilted *chain,
                             mrm_krylov_job *job);

#endif
