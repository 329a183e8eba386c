// SPDX-License-Identifier: GPL-3.0-or-later

// Memory for many small items, cut from shared blocks that last as long as the
// context.  Start from zeros.

#ifndef MRM_BASE_POOL_H
#define MRM_BASE_POOL_H

#include "base/context.h"

typedef struct {
  char *spare; // the unused end of the newest block
  int64_t spare_bytes;
} mrm_pool;

// Room for items whose size is a multiple of 8, or NULL with the message set.
void *mrm_pool_take(mrm_context *ctx, mrm_pool *pool, int64_t count,
                    size_t size);

#endif
