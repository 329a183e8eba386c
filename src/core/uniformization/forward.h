// SPDX-License-Identifier: GPL-3.0-or-later

// The uniformized chain by columns, which carries a distribution forward:
// x' = x P, with P = I + Q / q.  Vectors are in the order of reach.state.

#ifndef MRM_UNIFORMIZATION_FORWARD_H
#define MRM_UNIFORMIZATION_FORWARD_H

#include "model/reach.h"

// Longer columns are summed in pieces of this length, with compensation.
#define MRM_LONG_COLUMN 16

// What a step in double-double costs, in plain steps.
#define MRM_DD_COST 8

// The halves of a vector of double-doubles; lo is NULL for plain doubles.
typedef struct {
  double *hi, *lo;
} mrm_vector;

// Sparse columns over the kept states, with no negative entry.
typedef struct {
  int64_t count;
  int64_t *start; // count + 1
  int32_t *row;
  double *value;
  double *value_lo; // NULL, or low halves that double-double sums take in
  int64_t longest;
} mrm_columns;

typedef struct {
  mrm_reach reach;
  mrm_columns rates; // off the diagonal, times 2^reach.step.exponent
  mrm_vector stay;   // the diagonal of P
} mrm_forward;

static inline mrm_dd mrm_vector_get(mrm_vector x, int64_t i) {
  return (mrm_dd){x.hi[i], x.lo == NULL ? 0 : x.lo[i]};
}

static inline void mrm_vector_set(mrm_vector x, int64_t i, mrm_dd value) {
  x.hi[i] = value.hi;
  if (x.lo != NULL) {
    x.lo[i] = value.lo;
  }
}

// A vector of zeros.
mrm_status mrm_vector_new(mrm_context *ctx, int64_t count, bool extended,
                          mrm_vector *x);

void mrm_vector_free(mrm_context *ctx, mrm_vector x);

// rate_lo is NULL, or the low halves of the entries of Q.  The other arguments
// are those of mrm_reach_find.
mrm_status mrm_forward_build(mrm_context *ctx, const mrm_markov *model,
                             const double *rate_lo, double t, double bits,
                             mrm_forward *chain);

void mrm_forward_free(mrm_context *ctx, mrm_forward *chain);

// next = x P on the first `states` states.  Each entry is summed by one thread
// in a fixed order, so the number of threads does not show in the result.
void mrm_forward_step(mrm_context *ctx, const mrm_forward *chain,
                      int64_t states, mrm_vector x, mrm_vector next);

// Room for columns, each of which is filled and then ended in turn.
mrm_status mrm_columns_new(mrm_context *ctx, int64_t count, int64_t entries,
                           mrm_columns *columns);
void mrm_columns_end(mrm_columns *columns, int64_t j, int64_t end);

// The kept part of a full n x count matrix.
mrm_status mrm_columns_pack(mrm_context *ctx, const mrm_reach *reach,
                            const double *full, int64_t n, int64_t count,
                            mrm_columns *columns);

void mrm_columns_free(mrm_context *ctx, mrm_columns *columns);

// product = x times the columns.
void mrm_columns_apply(mrm_context *ctx, const mrm_columns *columns,
                       mrm_vector x, mrm_vector product);

// The most roundings that a term meets in the sum over a column.
static inline double mrm_columns_roundings(const mrm_columns *columns,
                                           bool extended) {
  const int64_t terms = columns->longest;
  return (double)((extended ? terms : mrm_min(terms, MRM_LONG_COLUMN + 2)) +
                  (columns->value_lo != NULL));
}

#endif
