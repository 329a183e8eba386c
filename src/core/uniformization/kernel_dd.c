// SPDX-License-Identifier: GPL-3.0-or-later

// The kernel in double-double, for runs so long, or central moments so much
// smaller than the raw ones, that double precision would miss the tolerance.

#include "uniformization/kernel.h"

// Halves are stored apart so that loops over the orders vectorise.
typedef struct {
  double hi[MRM_MAX_ORDER + 1], lo[MRM_MAX_ORDER + 1];
} series;

static inline mrm_dd get(const double *x, int64_t lo, int k) {
  return (mrm_dd){x[k], x[k + lo]};
}

static inline void add_to(series *sum, int k, mrm_dd term) {
  const mrm_dd total = dd_add((mrm_dd){sum->hi[k], sum->lo[k]}, term);
  sum->hi[k] = total.hi;
  sum->lo[k] = total.lo;
}

// gain_k = sum_{l>=1} C(k,l) c^l M_{k-l}, by Pascal's rule.
static void pay(const mrm_operator *op, int64_t e, const double *x,
                series *sum) {
  const mrm_payment *payment = op->chain->payment + e;
  const double *other = x + payment->target * op->lanes;
  const double c = op->amount[e];
  mrm_dd gain[MRM_MAX_ORDER];
  gain[0] = dd_of(c * MRM_ONE);
  for (int k = 1; k < op->order; k++) {
    gain[k] = dd_scale(get(other, op->value_lo, k - 1), c);
  }
  for (int round = 0; round < op->order; round++) {
    for (int k = op->order - 1; round > 0 && k >= round; k--) {
      const mrm_dd below = dd_add(get(other, op->value_lo, k - 1), gain[k - 1]);
      gain[k] = dd_add(gain[k], dd_scale(below, c));
    }
    add_to(sum, round, dd_scale(gain[round], payment->rate));
  }
}

// The rate of change of row i, without its payments.
static void flow(const mrm_operator *op, int64_t i, int64_t entry,
                 int64_t stride, int64_t degree, const double *x, series *sum) {
  const int64_t lo = op->value_lo;
  const int order = op->order;
  const double *own = x + i * op->lanes;
  const mrm_dd drift = get(op->drift + i, op->drift_lo, 0);
  sum->hi[0] = drift.hi * op->one;
  sum->lo[0] = drift.lo * op->one;
  for (int k = 1; k < order; k++) {
    const mrm_dd term =
        dd_multiply(drift, dd_scale(get(own, lo, k - 1), k + 1));
    sum->hi[k] = term.hi;
    sum->lo[k] = term.lo;
  }
  for (int64_t e = entry; e < entry + degree * stride; e += stride) {
    const double *other = x + op->chain->target[e] * op->lanes;
    const double rate = op->chain->rate[e];
#pragma omp simd
    for (int k = 0; k < order; k++) {
      const mrm_dd gap = dd_add(get(other, lo, k), dd_negate(get(own, lo, k)));
      add_to(sum, k, dd_scale(gap, rate));
    }
  }
}

static void weigh(const mrm_operator *op, int64_t block, const double *y,
                  double *dot) {
  const mrm_chain *chain = op->chain;
  for (int k = 0; k < op->order; k++) {
    mrm_dd sum = dd_of(0);
    for (int64_t i = block * MRM_BLOCK; i < mrm_block_end(chain, block); i++) {
      if (chain->weight[i] > 0) {
        const mrm_dd value = get(y + i * op->lanes, op->value_lo, k);
        sum = dd_add(sum, dd_scale(value, chain->weight[i]));
      }
    }
    dot[k] = sum.hi;
    dot[k + op->lanes] = sum.lo;
  }
}

void MRM_NAME(mrm_step_dd, MRM_WIDTH)(const mrm_operator *op, int64_t block,
                                      const double *x, double *y, double *dot) {
  const mrm_chain *chain = op->chain;
  const mrm_block *b = chain->block + block;
  const int64_t lo = op->value_lo;
  int64_t i = block * MRM_BLOCK;
  int64_t entry = b->entry;
  int64_t payment = b->payment;
  for (int64_t r = b->run; r < b[1].run; r++) {
    const mrm_run run = chain->run[r];
    const int64_t stride = mrm_is_sliced(run) ? MRM_SLICE : 1;
    for (int64_t place = 0; place < run.rows; place++, i++) {
      series sum;
      flow(op, i, entry + mrm_first_entry(run, place), stride, run.degree, x,
           &sum);
      for (; payment < b[1].payment && chain->payment[payment].row == i;
           payment++) {
        pay(op, payment, x, &sum);
      }
      for (int k = 0; k < op->order; k++) {
        const mrm_dd change = dd_scale((mrm_dd){sum.hi[k], sum.lo[k]},
                                       chain->reach.step.fraction);
        const mrm_dd next = dd_add(get(x + i * op->lanes, lo, k), change);
        y[i * op->lanes + k] = next.hi;
        y[i * op->lanes + k + lo] = next.lo;
      }
    }
    entry += (int64_t)run.degree * run.rows;
  }
  if (dot != NULL) {
    weigh(op, block, y, dot);
  }
}
