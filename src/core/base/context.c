// SPDX-License-Identifier: GPL-3.0-or-later

#include "base/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/machine.h"

// Calls that stay below this size skip asking the system what is available.
static const double small_call = 64e6;
static const double share_of_available = 0.8;

void mrm_explain(mrm_context *ctx, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized)
  (void)vsnprintf(ctx->message, sizeof ctx->message, format, arguments);
  va_end(arguments);
}

double mrm_memory_left(mrm_context *ctx) {
  if (ctx->memory_limit <= 0) {
    ctx->memory_limit =
        ctx->bytes + share_of_available * mrm_available_memory();
  }
  return ctx->memory_limit - ctx->bytes;
}

mrm_status mrm_reserve(mrm_context *ctx, double bytes) {
  const double total = ctx->bytes + bytes;
  const bool limited = ctx->memory_limit > 0 || total > small_call;
  if (bytes > 0 && limited && bytes > mrm_memory_left(ctx)) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "this needs at least %.3g bytes of memory and the limit is "
                    "%.3g; ask for less, or raise the option \"memory\"",
                    total, ctx->memory_limit);
  }
  ctx->bytes = total;
  ctx->peak_bytes = mrm_greater(ctx->peak_bytes, total);
  return MRM_OK;
}

static mrm_status out_of_memory(mrm_context *ctx, double bytes) {
  return MRM_FAIL(ctx, MRM_LIMIT,
                  "the system refused %.3g bytes of memory; ask for less",
                  bytes);
}

// Makes room to record a resource of this size, and counts it.
static mrm_status admit(mrm_context *ctx, double bytes) {
  if (ctx->fail_after > 0 && --ctx->fail_after == 0) {
    return out_of_memory(ctx, bytes);
  }
  if (ctx->resource_count == ctx->resource_capacity) {
    const size_t capacity = 2 * ctx->resource_capacity + 32;
    mrm_resource *grown = realloc(ctx->resources, capacity * sizeof *grown);
    if (grown == NULL) {
      return out_of_memory(ctx, bytes);
    }
    ctx->resources = grown;
    ctx->resource_capacity = capacity;
  }
  return mrm_reserve(ctx, bytes);
}

void *mrm_alloc(mrm_context *ctx, int64_t count, size_t size, bool zeroed) {
  const double wanted = (double)count * (double)size;
  if (count < 0 || wanted > (double)(SIZE_MAX / 4)) {
    (void)out_of_memory(ctx, wanted);
    return NULL;
  }
  if (admit(ctx, wanted) != MRM_OK) {
    return NULL;
  }
  const size_t bytes = (size_t)count * size;
  char *pointer = mrm_aligned_memory(bytes);
  if (pointer == NULL) {
    ctx->bytes -= wanted;
    (void)out_of_memory(ctx, wanted);
    return NULL;
  }
  ctx->resources[ctx->resource_count++] =
      (mrm_resource){pointer, bytes, mrm_aligned_free};

  // Fresh memory is slow to touch, so clear it in pieces and poll.
  const size_t piece = (size_t)1 << 24;
  for (size_t done = 0; zeroed && done < bytes; done += piece) {
    const size_t length = bytes - done < piece ? bytes - done : piece;
    memset(pointer + done, 0, length);
    mrm_work(ctx, (int64_t)(length / 8));
  }
  return pointer;
}

void *mrm_grow(mrm_context *ctx, void *pointer, int64_t *capacity,
               int64_t count, size_t size) {
  const int64_t wanted = mrm_max(count, 2 * *capacity + 16);
  void *grown = mrm_alloc(ctx, wanted, size, false);
  if (grown != NULL) {
    if (pointer != NULL) {
      memcpy(grown, pointer, (size_t)*capacity * size);
    }
    mrm_free(ctx, pointer);
    *capacity = wanted;
  }
  return grown;
}

mrm_status mrm_adopt(mrm_context *ctx, void *pointer, size_t bytes,
                     void (*destroy)(void *)) {
  const mrm_status status = admit(ctx, (double)bytes);
  if (status != MRM_OK) {
    destroy(pointer);
    return status;
  }
  ctx->resources[ctx->resource_count++] =
      (mrm_resource){pointer, bytes, destroy};
  return MRM_OK;
}

void mrm_free(mrm_context *ctx, const void *pointer) {
  for (size_t i = ctx->resource_count; pointer != NULL && i-- > 0;) {
    const mrm_resource found = ctx->resources[i];
    if (found.pointer == pointer) {
      // The order is kept, so that closing destroys the newest first.
      memmove(ctx->resources + i, ctx->resources + i + 1,
              (--ctx->resource_count - i) * sizeof found);
      ctx->bytes -= (double)found.bytes;
      found.destroy(found.pointer);
      return;
    }
  }
}

void mrm_context_close(mrm_context *ctx) {
  while (ctx->resource_count > 0) {
    mrm_free(ctx, ctx->resources[ctx->resource_count - 1].pointer);
  }
  free(ctx->resources);
  ctx->resources = NULL;
  ctx->resource_capacity = 0;
}
