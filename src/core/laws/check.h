// SPDX-License-Identifier: GPL-3.0-or-later

// The one home of the checks on a law's parameters.

#ifndef MRM_LAWS_CHECK_H
#define MRM_LAWS_CHECK_H

#include "base/pool.h"
#include "laws/law.h"

// A parameter as the user gave it.
typedef struct {
  const double *value; // by columns; NULL unless it is real, full and double
  int64_t count, rows;
  bool flat; // it has two dimensions
} mrm_law_parameter;

// Sets all of a law but its parts and what mrm_law_finish adds.  Of the `count`
// parameters, `given` has the first two.
mrm_status mrm_law_check(mrm_context *ctx, mrm_pool *pool, const char *name,
                         const mrm_law_parameter *given, int64_t count,
                         mrm_law *law);

const char *mrm_law_name(mrm_law_kind kind);

#endif
