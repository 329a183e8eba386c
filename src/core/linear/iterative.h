// SPDX-License-Identifier: GPL-3.0-or-later

// A preconditioned iteration for the systems of linear/factor.h.
//
// With A = D0 - L - U, the preconditioner is (D - L) inv(D) (D - U), where D
// makes its diagonal that of A.  Eisenstat's (1981) trick applies it and A in
// one pass over the transitions.
//
// For threads, the states are cut into ranges.  L and U then have only the
// transitions within a range, and A = D0 - L - U - C with the others in C.

#ifndef MRM_LINEAR_ITERATIVE_H
#define MRM_LINEAR_ITERATIVE_H

#include "base/graph.h"
#include "linear/bicgstab.h"

typedef struct {
  int64_t n;
  int32_t *state; // n, ascending
  // The transitions within the set, listed by source [0] and by target [1].
  mrm_graph lower[2], upper[2], across[2];
  int64_t ranges;
  double *inverse; // 1 / D
  double *excess;  // D0 / D - 2
  double *vectors;
  mrm_bicgstab solver; // the caller sets its `stall`, and may set its `scale`
  bool left;           // of the solve under way
} mrm_krylov;

// member marks the set; NULL stands for all states.  If `shared`, a large set
// is cut into ranges, whose number does not depend on the threads.
mrm_status mrm_krylov_open(mrm_context *ctx, const mrm_graph *graph,
                           const bool *member, bool shared, mrm_krylov *krylov);

// Forms the preconditioner for the diagonal exit + leak; both are by state.
void mrm_krylov_prepare(mrm_context *ctx, mrm_krylov *krylov,
                        const double *exit, const double *leak);

// Replaces b, which is by state, by an approximate solution of A x = b or, if
// `left`, of x A = b.  Returns whether the residual seemed to fall by the
// factor `reduction`; the caller must check.
bool mrm_krylov_solve(mrm_context *ctx, mrm_krylov *krylov, bool left,
                      double reduction, double *b);

void mrm_krylov_free(mrm_context *ctx, mrm_krylov *krylov);

#endif
