// SPDX-License-Identifier: GPL-3.0-or-later

// The surroundings of one call: its memory, its error message, its threads and
// its way back to the user.
//
// The context owns every allocation.  A function frees what it no longer needs
// and, on failure, just returns: mrm_context_close frees the rest.  That also
// covers an interrupt, which unwinds out of the poll callback.

#ifndef MRM_BASE_CONTEXT_H
#define MRM_BASE_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/threads.h"

// Each failure maps to the error identifier of the same name.
typedef enum {
  MRM_OK,
  MRM_USAGE,
  MRM_ARGUMENT,
  MRM_MODEL,
  MRM_FILE,
  MRM_UNSUPPORTED,
  MRM_LIMIT
} mrm_status;

#define MRM_MAX_STATES INT32_MAX
#define MRM_MAX_ORDER 64
#define MRM_MAX_STEPS 1e9

// How far a sum that should be 0 or 1 may be off, relative to its terms.
#define MRM_SUM_TOLERANCE 1e-8

typedef struct {
  void *pointer;
  size_t bytes;
  void (*destroy)(void *);
} mrm_resource;

typedef struct {
  int threads;
  mrm_team **team;     // outlives the call, so that it need not start threads
  double memory_limit; // bytes; 0 stands for most of what is available
  // Called every few milliseconds, outside shared loops.  May not return.
  void (*poll)(void *data, double fraction);
  void *poll_data;
  double fraction;    // of the current stage that is done
  int64_t fail_after; // if positive, the allocation of this number fails

  double bytes, peak_bytes;
  int64_t work; // since the last poll
  mrm_resource *resources;
  size_t resource_count, resource_capacity;
  char message[512];
} mrm_context;

void mrm_context_close(mrm_context *ctx);

__attribute__((format(printf, 2, 3))) void mrm_explain(mrm_context *ctx,
                                                       const char *format, ...);

// Counts bytes that are allocated elsewhere against the limit, or, if negative,
// gives them back.
mrm_status mrm_reserve(mrm_context *ctx, double bytes);

// What mrm_reserve would still grant.
double mrm_memory_left(mrm_context *ctx);

// Cache-aligned memory for count items, or NULL with the message set.
void *mrm_alloc(mrm_context *ctx, int64_t count, size_t size, bool zeroed);

// A copy of `pointer` (which may be NULL) with room for at least count items,
// and in *capacity for how many; or NULL with the message set.
void *mrm_grow(mrm_context *ctx, void *pointer, int64_t *capacity,
               int64_t count, size_t size);

// Hands over an object of another library; it is destroyed even on failure.
mrm_status mrm_adopt(mrm_context *ctx, void *pointer, size_t bytes,
                     void (*destroy)(void *));

// Frees what mrm_alloc gave or mrm_adopt took.  Accepts NULL.
void mrm_free(mrm_context *ctx, const void *pointer);

// Reports work in units of about one matrix entry, and polls when it is time.
static inline void mrm_work(mrm_context *ctx, int64_t units) {
  ctx->work += units;
  if (ctx->work > (1 << 22)) {
    ctx->work = 0;
    if (ctx->poll != NULL) {
      ctx->poll(ctx->poll_data, ctx->fraction);
    }
  }
}

// mrm_team_run with the call's threads, or with one unless `worthwhile`.
static inline void mrm_parallel(const mrm_context *ctx, bool worthwhile,
                                int64_t begin, int64_t end, int64_t grain,
                                mrm_loop_body *body, const void *data) {
  if (worthwhile && ctx->threads > 1) {
    mrm_team_run(ctx->team, ctx->threads, begin, end, grain, body, data);
  } else {
    body(data, begin, end, 0);
  }
}

#define MRM_FAIL(ctx, status, ...)                                             \
  (mrm_explain(ctx, __VA_ARGS__), (mrm_status)(status))

#define MRM_TRY(call)                                                          \
  do {                                                                         \
    const mrm_status tried_ = (call);                                          \
    if (tried_ != MRM_OK) {                                                    \
      return tried_;                                                           \
    }                                                                          \
  } while (0)

#define MRM_ALLOCATE(ctx, pointer, count, zeroed)                              \
  do {                                                                         \
    (pointer) = mrm_alloc(ctx, (int64_t)(count), sizeof *(pointer), zeroed);   \
    if ((pointer) == NULL) {                                                   \
      return MRM_LIMIT;                                                        \
    }                                                                          \
  } while (0)
#define MRM_NEW(ctx, pointer, count) MRM_ALLOCATE(ctx, pointer, count, false)
#define MRM_ZEROS(ctx, pointer, count) MRM_ALLOCATE(ctx, pointer, count, true)

#define MRM_GROW(ctx, pointer, capacity, count)                                \
  do {                                                                         \
    if ((count) > (capacity)) {                                                \
      (pointer) =                                                              \
          mrm_grow(ctx, pointer, &(capacity), count, sizeof *(pointer));       \
      if ((pointer) == NULL) {                                                 \
        return MRM_LIMIT;                                                      \
      }                                                                        \
    }                                                                          \
  } while (0)

static inline int64_t mrm_min(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t mrm_max(int64_t a, int64_t b) { return a > b ? a : b; }

// Unlike fmin and fmax, these compile to one instruction.  A NaN in b is lost.
static inline double mrm_lesser(double a, double b) { return b < a ? b : a; }
static inline double mrm_greater(double a, double b) { return b > a ? b : a; }

#endif
