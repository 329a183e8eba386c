// SPDX-License-Identifier: GPL-3.0-or-later

// The kernel in double precision.  It is bound by its instruction count, so the
// common row lengths are unrolled: every argument named below as constant is a
// literal once these functions are inlined.

#include "moments/kernel.h"

#define INLINE static inline __attribute__((always_inline))

typedef double vector
    __attribute__((vector_size(8 * MRM_WIDTH), aligned(8), may_alias));

enum { width = MRM_WIDTH, pair = 2 * MRM_WIDTH };

INLINE vector load(const double *x) { return *(const vector *)x; }

// Each lane takes the value of the one below it; lane 0 is arbitrary.
INLINE vector shift_up(vector x) {
#if MRM_WIDTH == 1
  return x;
#elif MRM_WIDTH == 2
  return (vector){x[0], x[0]};
#elif MRM_WIDTH == 4
  return (vector){x[0], x[0], x[1], x[2]};
#else
  return (vector){x[0], x[0], x[1], x[2], x[3], x[4], x[5], x[6]};
#endif
}

// The rows of a run, and the one or two vectors of lanes that are worked on.
typedef struct {
  int64_t row, end;
  const int32_t *target;
  const double *rate;
  int64_t lanes, offset;
} panel;

// sum += the rates times the differences, for `count` transitions.
INLINE void gather(const int vectors, const panel *p, int64_t count,
                   const double *x, const vector *own, vector *sum) {
#pragma GCC unroll 12
  for (int64_t e = 0; e < count; e++) {
    const double *other = x + p->target[e] * p->lanes + p->offset;
    for (int64_t v = 0; v < vectors; v++) {
      sum[v] -= p->rate[e] * (own[v] - load(other + v * width));
    }
  }
}

// Kahan's summation over the pieces of a long row.
INLINE void gather_long(const int vectors, panel p, int64_t degree,
                        const double *x, const vector *own, vector *sum) {
  vector lost[2] = {{0}, {0}};
  for (; degree > 0; degree -= MRM_LONG_ROW) {
    vector piece[2] = {lost[0], lost[1]};
    gather(vectors, &p, mrm_min(degree, MRM_LONG_ROW), x, own, piece);
    for (int v = 0; v < vectors; v++) {
      const vector total = sum[v] + piece[v];
      lost[v] = piece[v] - (total - sum[v]);
      sum[v] = total;
    }
    p.target += MRM_LONG_ROW;
    p.rate += MRM_LONG_ROW;
  }
}

// Constant: vectors, and for the unrolled forms degree, p.lanes and p.offset.
INLINE void advance(const int vectors, const int64_t degree, panel p,
                    const mrm_operator *op, const double *x, double *y) {
  const double h = op->chain->reach.step.fraction;
  const double *const drift = op->drift;
  // k M_{k-1} is factor * (the lane below) + bottom.  Padding stays zero.
  vector factor[2] = {{0}, {0}};
  vector bottom = {0};
  for (int l = 0; l < vectors * width; l++) {
    const int64_t k = p.offset + l + 1;
    factor[l / width][l % width] = k > 1 && k <= op->order ? (double)k : 0;
  }
  bottom[0] = p.offset == 0 ? op->one : 0;
  const double *const lower = op->skewed ? y : x;

  for (int64_t i = p.row; i < p.end; i++) {
    const double *here = x + i * p.lanes + p.offset;
    vector own[2];
    vector sum[2];
    own[0] = load(here);
    const double *under = lower + i * p.lanes + p.offset;
    const vector below =
        p.offset == 0 ? shift_up(load(under)) : load(under - 1);
    sum[0] = drift[i] * (factor[0] * below + bottom);
    if (vectors == 2) {
      own[1] = load(here + width);
      sum[1] = drift[i] * (factor[1] * load(under + width - 1));
    }
    if (degree <= MRM_LONG_ROW) {
      gather(vectors, &p, degree, x, own, sum);
    } else {
      gather_long(vectors, p, degree, x, own, sum);
    }
    for (int64_t v = 0; v < vectors; v++) {
      *(vector *)(y + i * p.lanes + p.offset + v * width) = own[v] + h * sum[v];
    }
    p.target += degree;
    p.rate += degree;
  }
}

#define UNROLLED(degree)                                                       \
  case degree:                                                                 \
    advance(vectors, degree, p, op, x, y);                                     \
    break

// Constant: vectors, which hold all the lanes.
INLINE void advance_narrow(const int vectors, int64_t degree, panel p,
                           const mrm_operator *op, const double *x, double *y) {
  p.lanes = (int64_t)vectors * width;
  p.offset = 0;
  switch (degree) {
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
  default:
    advance(vectors, degree, p, op, x, y);
  }
}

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

void MRM_NAME(mrm_kernel, MRM_WIDTH)(const mrm_operator *op, int64_t block,
                                     const double *x, double *y, double *dot) {
  const mrm_chain *chain = op->chain;
  const mrm_block *b = chain->block + block;
  panel p = {.row = block * MRM_BLOCK,
             .target = chain->target + b->entry,
             .rate = chain->rate + b->entry,
             .lanes = op->lanes};
  for (int64_t r = b->run; r < b[1].run; r++) {
    const int64_t degree = chain->run[r].degree;
    p.end = p.row + chain->run[r].rows;
    if (op->lanes == width) {
      advance_narrow(1, degree, p, op, x, y);
    } else if (op->lanes == pair) {
      advance_narrow(2, degree, p, op, x, y);
    } else {
      // Downward, since a skewed step reads the lanes below from y.
      for (p.offset = op->lanes - pair; p.offset >= 0; p.offset -= pair) {
        advance(2, degree, p, op, x, y);
      }
    }
    p.target += degree * chain->run[r].rows;
    p.rate += degree * chain->run[r].rows;
    p.row = p.end;
  }
  if (op->pascal != NULL && op->lanes == width) {
    pay(1, op, block, 0, x, y);
  } else if (op->pascal != NULL) {
    for (int64_t offset = 0; offset < op->lanes; offset += pair) {
      pay(2, op, block, offset, x, y);
    }
  }
  if (block * MRM_BLOCK < chain->weighted) {
    weigh(op, block, y, dot);
  }
}
