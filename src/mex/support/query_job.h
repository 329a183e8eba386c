// SPDX-License-Identifier: GPL-3.0-or-later

// The arguments and results that the gateways for distributions share:
//
//   [value, info] = __mrm_method__ (options, m, t, x)
//
// The options have tol, and may have tail ("lower" or "upper"),
// final (a logical for each state) and budget.  If the work is too costly, the
// value is empty, and info.costly gives the cause.  If the option `excess` is
// true, info also has `missed`, as in query.h.

#ifndef MRM_QUERY_JOB_H
#define MRM_QUERY_JOB_H

#include "distribution/query.h"
#include "mex/support/gateway.h"

// Also makes the value, and info with its field error.
mrm_status mrm_get_query(mrm_context *ctx, const mxArray *const in[],
                         mrm_markov *model, mrm_query *query, mxArray *out[]);

// Completes info, for a method that ended with the given status.
mrm_status mrm_put_query(const mrm_context *ctx, const mrm_query *query,
                         mrm_status status, mxArray *out[]);

#endif
