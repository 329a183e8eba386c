// SPDX-License-Identifier: GPL-3.0-or-later

// Elimination of vanishing states (Ciardo, Marie, Sericola and Trivedi 1988).
//
// With 0 for the states removed and 1 for those kept, M = (I - P00)^-1 P01 has
// the probabilities of leaving the former for each of the latter.  Flows G into
// all states then arrive in the kept ones as G1 + G0 M.  Nothing is subtracted,
// so each entry keeps its relative accuracy, down to the least normal double.

#ifndef MRM_ABSORPTION_ELIMINATE_H
#define MRM_ABSORPTION_ELIMINATE_H

#include "base/context.h"
#include "base/sparse.h"

// weights (n x n) has rates or probabilities; only the rows of removed states
// matter, and self-loops do not.  sources (any number of rows x n) is G.  In
// both, entries that are not positive count as zero, as a generator's diagonal.
//
// A closed class of removed states has no exit.  Its states are taken out of
// `removed` (n), and so kept.  result has a column for each kept state.
mrm_status mrm_eliminate(mrm_context *ctx, const mrm_sparse *weights,
                         const mrm_sparse *sources, bool *removed,
                         mrm_sparse *result);

#endif
