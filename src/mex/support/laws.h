// SPDX-License-Identifier: GPL-3.0-or-later

// Checked views of the structs that mrm_law makes.  They point into the arrays
// and into memory of the context, and last as long as both.

#ifndef MRM_LAWS_H
#define MRM_LAWS_H

#include <mex.h>

#include "laws/law.h"

// A cell of laws.  A fault is MRM_MODEL, with a message that starts "law N: ";
// *count is then the number of laws before it.
mrm_status mrm_get_laws(mrm_context *ctx, const mxArray *cell,
                        const mrm_law **laws, int64_t *count);

// One law.  A fault is MRM_MODEL, with a message that gives only the cause.
mrm_status mrm_get_law(mrm_context *ctx, const mxArray *array,
                       const mrm_law **law);

// The same for the argument W, whose fault is MRM_ARGUMENT.
mrm_status mrm_get_work_law(mrm_context *ctx, const mxArray *array,
                            const mrm_law **law);

#endif
