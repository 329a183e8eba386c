// SPDX-License-Identifier: GPL-3.0-or-later

// Sums over long vectors, on all threads.  The items are cut into chunks that
// depend only on their number, and the sums of the chunks are added in order.
// So the threads do not show in the rounding.

#ifndef MRM_BASE_CHUNKS_H
#define MRM_BASE_CHUNKS_H

#include "base/context.h"

enum { mrm_most_sums = 32 };

// Does the items from begin to end, and adds to `sums`, which start as zeros.
// Subnormal numbers are flushed.
typedef void mrm_chunk_body(const void *data, int64_t begin, int64_t end,
                            double *sums);

// `work` is that of all n items.  It is not reported, so this never unwinds.
// sums gets `count` results, at most mrm_most_sums.
void mrm_by_chunks(const mrm_context *ctx, int64_t n, int64_t work,
                   mrm_chunk_body *body, const void *data, int count,
                   double *sums);

#endif
