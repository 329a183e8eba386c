// SPDX-License-Identifier: GPL-3.0-or-later

// What the gateways that read model files share.

#ifndef MRM_MEX_LISTING_H
#define MRM_MEX_LISTING_H

#include "formats/listing.h"
#include "mex/support/gateway.h"

// A row of characters without a null byte, as a string that the context owns.
mrm_status mrm_get_string(mrm_context *ctx, const mxArray *array,
                          const char *name, const char **string);

// Loads the file that `array` names, or its first `most` bytes, undecoded.
mrm_status mrm_get_file(mrm_context *ctx, const mxArray *array, int64_t most,
                        mrm_text *text);

mxArray *mrm_span_array(mrm_span span);

// out[0] is the model, out[1] a cell of warnings, and out[2] a cell of the
// names of the reward structures.  Frees the jumps.
mrm_status mrm_put_listing(mrm_context *ctx, const mrm_text *text,
                           mrm_listing *list, mxArray *out[]);

#endif
