// SPDX-License-Identifier: GPL-3.0-or-later

// The rate of a jump that always pays is in Q as the rounded sum of its paying
// rows.  What is left over would be a jump that pays nothing, at a rate of
// either sign, and a central moment can magnify that without limit.

#ifndef MRM_MODEL_RECONCILE_H
#define MRM_MODEL_RECONCILE_H

#include "model/markov.h"

// Gives such a rest, and any excess, to the jump's fastest paying row, to 32
// digits.  That can take a second row, so the table may be replaced by a longer
// copy.  It must have passed mrm_markov_check.
mrm_status mrm_reconcile_impulses(mrm_context *ctx, const mrm_sparse *Q,
                                  mrm_impulses *impulses);

#endif
