// SPDX-License-Identifier: GPL-3.0-or-later

#include "base/pool.h"

enum { block_bytes = 1 << 16 };

void *mrm_pool_take(mrm_context *ctx, mrm_pool *pool, int64_t count,
                    size_t size) {
  const int64_t bytes = count * (int64_t)size;
  if (bytes > block_bytes / 4) {
    return mrm_alloc(ctx, count, size, false);
  }
  if (pool->spare == NULL || bytes > pool->spare_bytes) {
    pool->spare = mrm_alloc(ctx, block_bytes, 1, false);
    pool->spare_bytes = block_bytes;
    if (pool->spare == NULL) {
      return NULL;
    }
  }
  pool->spare += bytes;
  pool->spare_bytes -= bytes;
  return pool->spare - bytes;
}
