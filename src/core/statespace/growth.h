// SPDX-License-Identifier: GPL-3.0-or-later

// Evidence that a net is unbounded.
//
// Let a path of the search lead from a marking M to M + D, where D >= 0.  In a
// plain Petri net it can then repeat for ever (Karp and Miller 1969).  Gates,
// rates of zero and priorities may stop it, so the path is also tried from
// M + s D for s = 1, 2, 4, ..., up to some 2^24 tokens.  A guard that bars only
// single counts, such as x.n != 5000, can escape these trials.

#ifndef MRM_STATESPACE_GROWTH_H
#define MRM_STATESPACE_GROWTH_H

#include "statespace/markings.h"
#include "statespace/net.h"

// Looks among the ancestors of the latest marking.  *place becomes one that
// grows without end, or -1.  The batch is used as workspace.
mrm_status mrm_find_growth(mrm_context *ctx, const mrm_net *net,
                           const mrm_markings *set, const int32_t *parent,
                           mrm_net_batch *batch, int32_t *place);

#endif
