// SPDX-License-Identifier: GPL-3.0-or-later

// What follows the flow in a step of doubles: the payments, and the sum over
// the start.

#include "base/simd.h"
#include "uniformization/kernel.h"

// gain_k = sum_{l>=1} C(k,l) c^l M_{k-l}, by Horner's rule, which forms no
// power of c that could underflow.  A load l lanes down takes in the end of the
// row before, but only where the coefficient is 0.  Constant: vectors.
INLINE void pay(const int vectors, const mrm_operator *op, int64_t block,
                int64_t offset, const double *x, double *y) {
  const mrm_chain *chain = op->chain;
  const int64_t lanes = op->lanes;
  const int64_t top = mrm_min(op->order, offset + (int64_t)vectors * width);
  const int64_t end = chain->block[block + 1].payment;
  const double h = chain->reach.step.fraction;
  const double *const pascal = op->pascal + offset;
  vector total[2] = {{0}, {0}};
  for (int64_t e = chain->block[block].payment; e < end; e++) {
    const mrm_payment *payment = chain->payment + e;
    const double *other = x + payment->target * lanes + offset;
    const double c = op->amount[e];
    vector gain[2] = {{0}, {0}};
    for (int64_t l = top; l >= 1; l--) {
      const double *choose = pascal + 2 * (l - 1) * lanes;
      for (int64_t v = 0; v < vectors; v++) {
        gain[v] = c * gain[v] +
                  (load(choose + v * width) * load(other + v * width - l) +
                   load(choose + lanes + v * width));
      }
    }
    const bool last = e + 1 == end || payment[1].row != payment->row;
    for (int64_t v = 0; v < vectors; v++) {
      total[v] += payment->rate * (c * gain[v]);
      if (last) {
        *(vector *)(y + payment->row * lanes + offset + v * width) +=
            h * total[v];
        total[v] = (vector){0};
      }
    }
  }
}

// Four partial sums hide the latency of the additions.
static void weigh(const mrm_operator *op, int64_t block, const double *y,
                  double *dot) {
  const double *weight = op->chain->weight;
  const int64_t end = mrm_block_end(op->chain, block);
  const int64_t lanes = op->lanes;
  for (int64_t offset = 0; offset < lanes; offset += width) {
    vector sum[4] = {{0}, {0}, {0}, {0}};
    int64_t i = block * MRM_BLOCK;
    for (; i + 4 <= end; i += 4) {
#pragma GCC unroll 4
      for (int l = 0; l < 4; l++) {
        sum[l] += weight[i + l] * load(y + (i + l) * lanes + offset);
      }
    }
    for (; i < end; i++) {
      sum[0] += weight[i] * load(y + i * lanes + offset);
    }
    *(vector *)(dot + offset) = (sum[0] + sum[1]) + (sum[2] + sum[3]);
  }
}

void MRM_NAME(mrm_finish, MRM_WIDTH)(const mrm_operator *op, int64_t block,
                                     const double *x, double *y, double *dot) {
  if (op->pascal != NULL && op->lanes == width) {
    pay(1, op, block, 0, x, y);
  } else if (op->pascal != NULL) {
    for (int64_t offset = 0; offset < op->lanes; offset += pair) {
      pay(2, op, block, offset, x, y);
    }
  }
  if (dot != NULL) {
    weigh(op, block, y, dot);
  }
}
