// SPDX-License-Identifier: GPL-3.0-or-later

// Storm's direct encoding.  The reward of a state's one action becomes the
// impulse of every jump out of that state.

#ifndef MRM_FORMATS_DRN_H
#define MRM_FORMATS_DRN_H

#include "formats/fields.h"

mrm_status mrm_parse_drn(mrm_context *ctx, const mrm_text *text,
                         const mrm_request *request, mrm_listing *list);

#endif
