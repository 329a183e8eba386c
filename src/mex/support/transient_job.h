// SPDX-License-Identifier: GPL-3.0-or-later

// What the gateways for state probabilities share.

#ifndef MRM_TRANSIENT_JOB_H
#define MRM_TRANSIENT_JOB_H

#include "mex/support/gateway.h"
#include "transient/transient.h"

// Sets the query's weights and columns from W, which may be empty.
mrm_status mrm_get_weights(mrm_context *ctx, const mxArray *array, int64_t n,
                           mrm_transient_query *query);

// Makes the result's arrays; *error only if options.errors is not false.
mrm_status mrm_put_probabilities(mrm_context *ctx, const mxArray *options,
                                 int64_t rows, int64_t columns, int64_t pages,
                                 mrm_transient_result *result, mxArray **value,
                                 mxArray **error);

// Makes out[1] the info of a call that ended with this status.  error may be
// NULL.  If the patience ran out, that is no failure: out[0] is made empty, and
// info gets the message in `unmixed` and the work of the plain sum in `cost`.
mrm_status mrm_put_transient(const mrm_context *ctx,
                             const mrm_transient_result *result,
                             mrm_status status, mxArray *error, mxArray *out[]);

#endif
