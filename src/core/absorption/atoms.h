// SPDX-License-Identifier: GPL-3.0-or-later

// The atoms of the total reward, by following the chain through its fixed
// amounts in rising order of what it has earned.

#ifndef MRM_ABSORPTION_ATOMS_H
#define MRM_ABSORPTION_ATOMS_H

#include "absorption/embedded.h"

typedef struct {
  double start, place, mass; // starts count from 1
} mrm_total_atom;

typedef struct {
  mrm_total_atom *atom; // by start, and then by rising place
  int64_t count, capacity;
  // The caller's arrays of zeros, by start.  The mass `lost` is missing from
  // anywhere in the list, and `rest` lies at `reach` or beyond.
  double *lost, *rest, *reach;
} mrm_total_atoms;

// `atomic` is that of mrm_endings.  The search stops after a few million steps.
mrm_status mrm_list_atoms(mrm_context *ctx, const mrm_embedded *chain,
                          const double *atomic, mrm_total_atoms *atoms);

#endif
