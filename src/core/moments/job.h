// SPDX-License-Identifier: GPL-3.0-or-later

// A request for moments at finite times, and its results.

#ifndef MRM_MOMENTS_JOB_H
#define MRM_MOMENTS_JOB_H

#include "uniformization/series.h"

typedef enum { MRM_RAW, MRM_CENTRAL, MRM_NORMALIZED } mrm_moment_type;

typedef struct {
  const double *t; // finite, not negative, in any order
  int64_t times;
  int order;
  mrm_moment_type type;
  double tol;
  int widest; // the widest vector that may be used

  // The caller's arrays of times by order by starts, times running fastest.
  double *value, *error;
  double *finite;    // times by starts; needed only if the process can be lost
  bool met;          // every error is within tol
  mrm_series series; // zeros but for its settings; afterwards, the work done
  double rate;       // of uniformization
} mrm_moment_job;

#endif
