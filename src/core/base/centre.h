// SPDX-License-Identifier: GPL-3.0-or-later

// From moments about a point to moments about the mean, with their errors.

#ifndef MRM_BASE_CENTRE_H
#define MRM_BASE_CENTRE_H

#include <float.h>

#include "base/context.h"
#include "base/dd.h"

// Index k has order k.  moment[0] is a power of two that scales all the others.
typedef struct {
  int order;
  mrm_dd moment[MRM_MAX_ORDER + 1];
  double error[MRM_MAX_ORDER + 1];
} mrm_moment_table;

// Centres the orders from 2 on.  Entry 1 stays as it is.
void mrm_centre(mrm_moment_table *z);

// An error below the least normal double cannot be improved on.
static inline bool mrm_within(double error, double tol, double size) {
  return error < DBL_MIN || (error <= tol * size && error <= DBL_MAX);
}

#endif
