// SPDX-License-Identifier: GPL-3.0-or-later

// Vectors over the states of a tilted chain that are orthonormal in a weighted
// inner product, and the chain projected on them.

#ifndef MRM_EXPONENTIAL_BASIS_H
#define MRM_EXPONENTIAL_BASIS_H

#include "exponential/reduced.h"
#include "exponential/tilted.h"

// So many vectors lie side by side, state after state.
enum { mrm_panel = 8, mrm_most_panels = 64 };

typedef struct {
  const mrm_tilted *chain; // listed by source
  const double *weight;    // n
  double shift;            // taken off the diagonal of the projection
  int64_t size, capacity;
  double *panel[mrm_most_panels];
  mrm_reduced model;
  double *matrix, *start, *final; // those of the model
  double *scratch;
} mrm_basis;

// Given the first three fields.  The capacity is a multiple of mrm_panel.
mrm_status mrm_basis_open(mrm_context *ctx, int64_t capacity, mrm_basis *basis);

// Adds the part of v that is new, unless that is only rounding.  v is
// overwritten.
mrm_status mrm_basis_add(mrm_context *ctx, mrm_basis *basis, double *v);

// x (n) gets the sums of the vectors with these coefficients (capacity).
void mrm_basis_combine(mrm_context *ctx, const mrm_basis *basis,
                       const mrm_batch *coefficient, mrm_batch *x);

#endif
