// SPDX-License-Identifier: GPL-3.0-or-later

#include "base/chunks.h"

#include "base/machine.h"

// Less work than this is done sooner than it is handed to another thread.
enum { least_work = 8192, most_chunks = 64 };

typedef struct {
  mrm_chunk_body *body;
  const void *data;
  int64_t n, chunks;
  int count;
  double (*sums)[mrm_most_sums];
} chunk_loop;

static void run_chunks(const void *data, int64_t begin, int64_t end,
                       int thread) {
  (void)thread;
  const chunk_loop *loop = data;
  const uint32_t mode = mrm_flush_subnormals();
  for (int64_t k = begin; k < end; k++) {
    for (int i = 0; i < loop->count; i++) {
      loop->sums[k][i] = 0;
    }
    loop->body(loop->data, loop->n * k / loop->chunks,
               loop->n * (k + 1) / loop->chunks, loop->sums[k]);
  }
  mrm_restore_subnormals(mode);
}

void mrm_by_chunks(const mrm_context *ctx, int64_t n, int64_t work,
                   mrm_chunk_body *body, const void *data, int count,
                   double *sums) {
  _Alignas(64) double partial[most_chunks][mrm_most_sums];
  const int64_t pairs = mrm_min(work / least_work, most_chunks) / 2;
  const chunk_loop loop = {body,  data,   n, mrm_max(2 * pairs, 1),
                           count, partial};
  mrm_parallel(ctx, true, 0, loop.chunks, 1, run_chunks, &loop);
  for (int i = 0; i < count; i++) {
    sums[i] = 0;
    for (int64_t k = 0; k < loop.chunks; k++) {
      sums[i] += partial[k][i];
    }
  }
}
