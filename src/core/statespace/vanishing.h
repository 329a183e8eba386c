// SPDX-License-Identifier: GPL-3.0-or-later

// Removal of the vanishing markings, with the impulses paid on the way.
//
// Each marking is split into nodes, one for each total that has been paid since
// time last passed.  Eliminating the vanishing nodes then gives the rate into
// each tangible marking with each total, and so the whole law of the impulse.
// The nodes are finitely many because no loop may pay.

#ifndef MRM_STATESPACE_VANISHING_H
#define MRM_STATESPACE_VANISHING_H

#include "statespace/search.h"

// Replaces space.moves by those between the tangible markings, renumbered in
// their order, and allocates their start distribution.  A trap, a loop that
// pays and a payment at time 0 are refused.
mrm_status mrm_remove_vanishing(mrm_context *ctx, const mrm_net *net,
                                mrm_space *space, double **initial);

#endif
