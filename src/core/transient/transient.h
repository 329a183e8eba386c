// SPDX-License-Identifier: GPL-3.0-or-later

// State probabilities at many times, by forward uniformization.
// docs/transient.md derives the bound on the error.

#ifndef MRM_TRANSIENT_TRANSIENT_H
#define MRM_TRANSIENT_TRANSIENT_H

#include "transient/query.h"

mrm_status mrm_transient(mrm_context *ctx, const mrm_markov *model,
                         const mrm_transient_query *query,
                         mrm_transient_result *result);

#endif
