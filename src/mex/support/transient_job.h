// SPDX-License-Identifier: GPL-3.0-or-later

// What the gateways of the forward solver share.

#ifndef MRM_TRANSIENT_JOB_H
#define MRM_TRANSIENT_JOB_H

#include "mex/support/gateway.h"
#include "moments/transient.h"

// Makes out[1] the info of a call that ended with this status.  error may be
// NULL.  If the patience ran out, that is no failure: out[0] is made empty, and
// info gets the message in `unmixed` and the work of the plain sum in `cost`.
mrm_status mrm_put_transient(const mrm_context *ctx,
                             const mrm_transient_result *result,
                             mrm_status status, mxArray *error, mxArray *out[]);

#endif
