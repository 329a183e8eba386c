// SPDX-License-Identifier: GPL-3.0-or-later

// The sparse vectors that elimination carries through the removed states.
//
// Forward, a state's vector has its expected visits (or time) from each source:
// a column of G0 A^-1, where A is as in factor.h.  Backward, it has the chance
// of each exit: a row of M.  Either alone takes quadratic work on some chains,
// so each block goes the way in which its vectors are shorter.

#ifndef MRM_ABSORPTION_VISITS_H
#define MRM_ABSORPTION_VISITS_H

#include "linear/factor.h"

// A stretch of visits.key and visits.value.
typedef struct {
  int64_t begin, end;
} mrm_visits_span;

typedef struct {
  const mrm_sparse *weights, *sources;
  const mrm_factor *factor;
  const int32_t *column; // by kept state: its column in the result

  // By block.  No backward block leads to a forward one.
  const bool *forward;

  // By position; empty where no other block, source or exit needs it.  Keys are
  // sources in a forward block and columns in a backward one, in any order.
  mrm_visits_span *vector;
  int32_t *key;
  double *value;
  int64_t used, key_room, value_room;

  // A sum under way: by key, and the keys at which it is not zero.
  double *sum;
  int32_t *touched;
  int64_t count;
} mrm_visits;

// Allocates *forward, by block.
mrm_status mrm_visits_directions(mrm_context *ctx, const mrm_analysis *a,
                                 const mrm_sparse *weights,
                                 const mrm_sparse *sources, bool **forward);

// Fills in the rest, given the fields up to `forward`; keys are below `keys`.
mrm_status mrm_visits_solve(mrm_context *ctx, mrm_visits *s, int64_t keys);

// Adds to the sum what flows into a state from the sources, directly or by the
// states at positions from `first` on that are marked in `through` (by
// position; NULL marks all).
void mrm_visits_inflow(mrm_context *ctx, mrm_visits *s, int64_t state,
                       int64_t first, const bool *through);

// Stores the sum times a factor, and clears it.
mrm_status mrm_visits_store(mrm_context *ctx, mrm_visits *s, double factor,
                            mrm_visits_span *span);

static inline void mrm_visits_add(mrm_visits *restrict s, int32_t key,
                                  double value) {
  if (value > 0) {
    if (s->sum[key] == 0) {
      s->touched[s->count++] = key;
    }
    s->sum[key] += value;
  }
}

static inline void mrm_visits_add_span(mrm_context *restrict ctx,
                                       mrm_visits *restrict s,
                                       mrm_visits_span span, double factor) {
  for (int64_t e = span.begin; e < span.end; e++) {
    mrm_visits_add(s, s->key[e], factor * s->value[e]);
  }
  mrm_work(ctx, 4 * (1 + span.end - span.begin));
}

#endif
