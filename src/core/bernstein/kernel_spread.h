// SPDX-License-Identifier: GPL-3.0-or-later

// One step of Sericola's recursion (2000) for one cell, run forward and on the
// differences of his coefficients, which are the masses of frontier.h.
//
// The inflows are added up.  Their mass then moves toward the rate of the
// cell's state, and each slot on the way keeps its share of what passes.  No
// term is negative.

#ifndef MRM_BERNSTEIN_KERNEL_SPREAD_H
#define MRM_BERNSTEIN_KERNEL_SPREAD_H

#include "base/machine.h"
#include "bernstein/frontier.h"

// Fills in the cell's slots and atom, and trims its window.
typedef void mrm_spread(const mrm_uniformized *chain, const mrm_frontier *now,
                        const mrm_frontier *next, mrm_cell *cell);

mrm_spread mrm_spread_1, mrm_spread_2, mrm_spread_4, mrm_spread_8;

#endif
