// SPDX-License-Identifier: GPL-3.0-or-later

#include "exponential/kernel_step.h"

#include "base/simd.h"

// A state's four nodes fill one cache line, which is fetched this many jumps
// ahead.
enum { ahead = 24 };

// The real or the imaginary parts of a batch.
typedef double parts
    __attribute__((vector_size(8 * MRM_BATCH), aligned(8), may_alias));
typedef int64_t bits __attribute__((vector_size(8 * MRM_BATCH)));

INLINE parts real_of(const mrm_batch *x) { return *(const parts *)x->re; }
INLINE parts imaginary_of(const mrm_batch *x) { return *(const parts *)x->im; }
INLINE parts size_of(parts x) { return (parts)((bits)x & INT64_MAX); }

void MRM_NAME(mrm_step_nodes, MRM_WIDTH)(const void *data, int64_t begin,
                                         int64_t end, double *sums) {
  const mrm_step_job job = *(const mrm_step_job *)data;
  const mrm_tilted chain = *job.chain;
  const mrm_graph jumps = chain.jumps;
  const mrm_graph payments = chain.payments;
  const bool prefetch =
      chain.n > 1 << 16 && jumps.start[end] + ahead <= jumps.start[chain.n];
  const double scale = job.gain / job.q;
  const parts damping = real_of(&job.node);
  const parts frequency = imaginary_of(&job.node);
  const parts turn = *(const parts *)job.turn;
  parts norm = {0};
  for (int64_t j = begin; j < end; j++) {
    const parts own_re =
        (job.q - chain.exit[j] - chain.leak[j]) - damping * chain.reward[j];
    const parts own_im = -turn - frequency * chain.reward[j];
    parts re = own_re * real_of(job.x + j) - own_im * imaginary_of(job.x + j);
    parts im = own_re * imaginary_of(job.x + j) + own_im * real_of(job.x + j);
    for (int64_t e = jumps.start[j]; e < jumps.start[j + 1]; e++) {
      if (prefetch) {
        __builtin_prefetch(job.x + jumps.target[e + ahead]);
      }
      const mrm_batch *x = job.x + jumps.target[e];
      re += jumps.weight[e] * real_of(x);
      im += jumps.weight[e] * imaginary_of(x);
    }
    for (int64_t e = payments.start[j]; e < payments.start[j + 1]; e++) {
      const mrm_batch *x = job.x + payments.target[e];
      const mrm_batch *f = job.factor + chain.kind[e];
      re += payments.weight[e] *
            (real_of(f) * real_of(x) - imaginary_of(f) * imaginary_of(x));
      im += payments.weight[e] *
            (real_of(f) * imaginary_of(x) + imaginary_of(f) * real_of(x));
    }
    re = scale * re - job.keep * real_of(job.previous + j);
    im = scale * im - job.keep * imaginary_of(job.previous + j);
    *(parts *)job.previous[j].re = re;
    *(parts *)job.previous[j].im = im;
    *(parts *)job.sum[j].re += job.weight * re;
    *(parts *)job.sum[j].im += job.weight * im;
    norm += size_of(re) + size_of(im);
  }
  *(parts *)sums = norm;
}
