// SPDX-License-Identifier: GPL-3.0-or-later

// The flow of a step for one or two orders, which would not fill a register.
// Here the rows of a slice lie side by side in it.

#include <string.h>

#include "base/simd.h"
#include "uniformization/kernel.h"

typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));
typedef double twin __attribute__((vector_size(16), aligned(8), may_alias));

typedef struct {
  int64_t row, end;
  const int32_t *target;
  const double *rate;
} slices;

// Loads are the bottleneck, so the four targets come in two.
INLINE void unpack(const int32_t *target, uint64_t *index) {
  uint64_t both[2];
  memcpy(both, target, sizeof both);
  const int first = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
  for (int i = 0; i < 4; i += 2) {
    index[i + first] = (uint32_t)both[i / 2];
    index[i + 1 - first] = both[i / 2] >> 32U;
  }
}

INLINE void one_order(const int64_t degree, slices s, const mrm_operator *op,
                      const double *x, double *y) {
  const double h = op->chain->reach.step.fraction;
  const double *const drift = op->drift;
  const double one = op->one;
  for (int64_t i = s.row; i < s.end; i += MRM_SLICE) {
    const quad own = *(const quad *)(x + i);
    quad sum = *(const quad *)(drift + i) * one;
#pragma GCC unroll 12
    for (int64_t e = 0; e < degree; e++) {
      uint64_t j[4];
      unpack(s.target + MRM_SLICE * e, j);
      sum -= *(const quad *)(s.rate + MRM_SLICE * e) *
             (own - (quad){x[j[0]], x[j[1]], x[j[2]], x[j[3]]});
    }
    *(quad *)(y + i) = own + h * sum;
    s.target += MRM_SLICE * degree;
    s.rate += MRM_SLICE * degree;
  }
}

INLINE quad two_rows(const double *x, uint64_t a, uint64_t b) {
  const twin low = *(const twin *)(x + 2 * a);
  const twin high = *(const twin *)(x + 2 * b);
  return (quad){low[0], low[1], high[0], high[1]};
}

// The values of rows v and v + 2, each twice, which needs no move across the
// halves of a register.
INLINE quad doubled(const double *x, const int v) {
  const quad all = *(const quad *)x;
  return (quad){all[v], all[v], all[v + 2], all[v + 2]};
}

INLINE void two_orders(const int64_t degree, slices s, const mrm_operator *op,
                       const double *x, double *y) {
  const double h = op->chain->reach.step.fraction;
  const double *const drift = op->drift;
  const double *const lower = op->skewed ? y : x;
  const quad bottom = {op->one, 0, op->one, 0};
  for (uint64_t i = (uint64_t)s.row; i < (uint64_t)s.end; i += MRM_SLICE) {
    quad own[2];
    quad sum[2];
#pragma GCC unroll 2
    for (unsigned v = 0; v < 2; v++) {
      const quad below = two_rows(lower, i + v, i + v + 2);
      own[v] = two_rows(x, i + v, i + v + 2);
      sum[v] =
          doubled(drift + i, (int)v) *
          ((quad){0, 2, 0, 2} * (quad){below[0], below[0], below[2], below[2]} +
           bottom);
    }
#pragma GCC unroll 12
    for (int64_t e = 0; e < degree; e++) {
      uint64_t j[4];
      unpack(s.target + MRM_SLICE * e, j);
      sum[0] -= doubled(s.rate + MRM_SLICE * e, 0) *
                (own[0] - two_rows(x, j[0], j[2]));
      sum[1] -= doubled(s.rate + MRM_SLICE * e, 1) *
                (own[1] - two_rows(x, j[1], j[3]));
    }
#pragma GCC unroll 2
    for (unsigned v = 0; v < 2; v++) {
      const quad next = own[v] + h * sum[v];
      *(twin *)(y + 2 * (i + v)) = (twin){next[0], next[1]};
      *(twin *)(y + 2 * (i + v + 2)) = (twin){next[2], next[3]};
    }
    s.target += MRM_SLICE * degree;
    s.rate += MRM_SLICE * degree;
  }
}

// Constant: degree, where it is unrolled.
INLINE void advance(const int64_t degree, slices s, const mrm_operator *op,
                    const double *x, double *y) {
  if (op->lanes == 1) {
    one_order(degree, s, op, x, y);
  } else {
    two_orders(degree, s, op, x, y);
  }
}

#define UNROLLED(degree)                                                       \
  case degree:                                                                 \
    advance(degree, s, op, x, y);                                              \
    break

void MRM_NAME(mrm_flow_slices, MRM_WIDTH)(const mrm_operator *op, int64_t block,
                                          const double *x, double *y) {
  const mrm_chain *chain = op->chain;
  const mrm_block *b = chain->block + block;
  int64_t row = block * MRM_BLOCK;
  int64_t entry = b->entry;
  for (const mrm_run *run = chain->run + b->run; run < chain->run + b[1].run;
       run++) {
    const slices s = {row, row + run->rows, chain->target + entry,
                      chain->rate + entry};
    switch (mrm_is_sliced(*run) ? run->degree : -1) {
      UNROLLED(1);
      UNROLLED(2);
      UNROLLED(3);
      UNROLLED(4);
      UNROLLED(5);
      UNROLLED(6);
      UNROLLED(7);
      UNROLLED(8);
      UNROLLED(9);
      UNROLLED(10);
      UNROLLED(11);
      UNROLLED(12);
    case -1:
      (op->lanes == 1 ? mrm_loose_rows_1 : mrm_loose_rows_2)(op, *run, row,
                                                             entry, x, y);
      break;
    default:
      advance(run->degree, s, op, x, y);
    }
    entry += (int64_t)run->degree * run->rows;
    row += run->rows;
  }
}
