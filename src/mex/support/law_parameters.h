// SPDX-License-Identifier: GPL-3.0-or-later

// The one home of the checks on a law's parameters.

#ifndef MRM_LAW_PARAMETERS_H
#define MRM_LAW_PARAMETERS_H

#include <mex.h>

#include "base/pool.h"
#include "laws/law.h"

// Sets all of a law but its parts and what mrm_law_finish adds.  `parameters`
// must be a cell.
mrm_status mrm_get_law_parameters(mrm_context *ctx, mrm_pool *pool,
                                  const mxArray *name,
                                  const mxArray *parameters, mrm_law *law);

const char *mrm_law_name(mrm_law_kind kind);

#endif
