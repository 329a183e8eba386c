// SPDX-License-Identifier: GPL-3.0-or-later

// What the gateways of the method "transform" share.  Their options may have
// final (a logical for each state), tilt, relative and budget; tol is the goal.

#ifndef MRM_NODE_JOB_H
#define MRM_NODE_JOB_H

#include "exponential/tilted.h"
#include "mex/support/gateway.h"

// One positive finite time.
mrm_status mrm_get_time(mrm_context *ctx, const mxArray *array, double *t);

// Finite complex nodes, from rows [re im].
mrm_status mrm_get_nodes(mrm_context *ctx, const mxArray *array,
                         const double complex **d, int64_t *count);

// The chain of the model in[1], and the time in[2].
mrm_status mrm_get_tilted(mrm_context *ctx, const mxArray *const in[],
                          bool by_target, mrm_tilted *chain, double *t);

#endif
