// SPDX-License-Identifier: GPL-3.0-or-later

// The flow of a step in double precision, with the orders of a row in vector
// registers.  It is bound by its instruction count, so the common row lengths
// are unrolled: every argument named below as constant is a literal once these
// functions are inlined.

#include "uniformization/kernel.h"
#include "base/simd.h"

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
  int64_t stride; // between the entries of a row; always constant
} panel;

// sum += the rates times the differences, for `count` transitions.
INLINE void gather(const int vectors, const panel *p, int64_t count,
                   const double *x, const vector *own, vector *sum) {
#pragma GCC unroll 12
  for (int64_t e = 0; e < count; e++) {
    const double *other = x + p->target[e * p->stride] * p->lanes + p->offset;
    for (int64_t v = 0; v < vectors; v++) {
      sum[v] -= p->rate[e * p->stride] * (own[v] - load(other + v * width));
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
    if (p.stride > 1 && op->scattered) {
      const int32_t *later =
          p.target + MRM_AHEAD + (i - p.row) % p.stride * (degree - 1);
#pragma GCC unroll 12
      for (int64_t e = 0; e < degree; e++) {
        __builtin_prefetch(x + later[e] * p.lanes + p.offset);
      }
    }
    if (p.stride > 1 || degree <= MRM_LONG_ROW) {
      gather(vectors, &p, degree, x, own, sum);
    } else {
      gather_long(vectors, p, degree, x, own, sum);
    }
    for (int64_t v = 0; v < vectors; v++) {
      *(vector *)(y + i * p.lanes + p.offset + v * width) = own[v] + h * sum[v];
    }
    const int64_t next =
        (i + 1 - p.row) % p.stride == 0 ? (degree - 1) * p.stride + 1 : 1;
    p.target += next;
    p.rate += next;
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

// Downward, since a skewed step reads the lanes below from y.
INLINE void advance_any(int64_t degree, panel p, const mrm_operator *op,
                        const double *x, double *y) {
  if (op->lanes == width) {
    advance(1, degree, p, op, x, y);
    return;
  }
  for (p.offset = op->lanes - pair; p.offset >= 0; p.offset -= pair) {
    advance(2, degree, p, op, x, y);
  }
}

void MRM_NAME(mrm_loose_rows, MRM_WIDTH)(const mrm_operator *op, mrm_run run,
                                         int64_t row, int64_t entry,
                                         const double *x, double *y) {
  const panel p = {row,
                   row + run.rows,
                   op->chain->target + entry,
                   op->chain->rate + entry,
                   op->lanes,
                   0,
                   1};
  advance_any(run.degree, p, op, x, y);
}

void MRM_NAME(mrm_flow, MRM_WIDTH)(const mrm_operator *op, int64_t block,
                                   const double *x, double *y) {
  const mrm_chain *chain = op->chain;
  const mrm_block *b = chain->block + block;
  int64_t row = block * MRM_BLOCK;
  int64_t entry = b->entry;
  for (const mrm_run *run = chain->run + b->run; run < chain->run + b[1].run;
       run++) {
    const panel p = {row,
                     row + run->rows,
                     chain->target + entry,
                     chain->rate + entry,
                     op->lanes,
                     0,
                     MRM_SLICE};
    if (!mrm_is_sliced(*run)) {
      MRM_NAME(mrm_loose_rows, MRM_WIDTH)(op, *run, row, entry, x, y);
    } else if (op->lanes == width) {
      advance_narrow(1, run->degree, p, op, x, y);
    } else if (op->lanes == pair) {
      advance_narrow(2, run->degree, p, op, x, y);
    } else {
      advance_any(run->degree, p, op, x, y);
    }
    entry += (int64_t)run->degree * run->rows;
    row += run->rows;
  }
}
