// SPDX-License-Identifier: GPL-3.0-or-later

// The core's view of a net that compile_net.m has prepared.

#ifndef MRM_MEX_NET_H
#define MRM_MEX_NET_H

#include "mex/support/gateway.h"
#include "statespace/net.h"

// The way back to Octave, and its latest answer.
typedef struct {
  const mxArray *handle;
  int32_t places;
  mxArray *answer;
} mrm_net_callback;

// The callback must last as long as the net.
mrm_status mrm_get_net(mrm_context *ctx, const mxArray *array,
                       mrm_net_callback *callback, mrm_net *net);

#endif
