// SPDX-License-Identifier: GPL-3.0-or-later

// A stochastic activity network, and what its activities do in a batch of
// markings.  A marking is a row of `places` token counts.

#ifndef MRM_STATESPACE_NET_H
#define MRM_STATESPACE_NET_H

#include "base/context.h"
#include "base/sparse.h"

#define MRM_MAX_TOKENS INT32_MAX

// Outcomes of one activity, as its functions give them.  Row r belongs to the
// marking at position source[r] (from 1) of those that were asked about.
typedef struct {
  int64_t count;
  const double *source, *rate, *pay;
  const double *marking; // count x places, by columns
} mrm_outcomes;

// Evaluates an activity in the markings at rows chosen[0..count) of `tokens`,
// which hold what it takes.  The answer lasts until the next call.  On `trial`
// the markings may be unreachable, and a fault in them gives no outcomes.  It
// may unwind, as a poll may.
typedef mrm_status mrm_evaluator(mrm_context *ctx, void *data, int32_t activity,
                                 const int32_t *tokens, const int32_t *chosen,
                                 int64_t count, bool trial,
                                 mrm_outcomes *outcomes);

typedef struct {
  int32_t places, activities;
  const char *const *place_name, *const *activity_name;
  const int32_t *start;

  // By activity, in order of falling priority, which is -Inf for a timed one.
  const double *priority;
  mrm_sparse takes; // places x activities

  // An activity has the cases from first[a] up to first[a + 1].  One with none
  // has functions, and goes to the evaluator.
  const int64_t *first;
  const double *rate, *pay; // by case; the rate or weight times its chance
  mrm_sparse change;        // places x cases

  bool pays; // false if every impulse is zero
  mrm_evaluator *evaluate;
  void *data;
} mrm_net;

typedef struct {
  int32_t place, tokens;
} mrm_change;

typedef struct {
  int32_t source, activity;
  int64_t begin, end; // of its changes
  double rate, pay;
} mrm_firing;

typedef struct {
  int64_t room, count; // markings
  int32_t *tokens;     // count x places, by rows

  // By marking: the priority of what fires, above -Inf if it is vanishing; and
  // where its firings begin in `order`, with one more for the end.
  double *priority;
  int64_t *first;
  int64_t *order;
  mrm_firing *firing;
  mrm_change *change; // those of net.change, and then the evaluator's
  int32_t *chosen;
  int64_t firings, changes, order_room, firing_room, change_room;
} mrm_net_batch;

mrm_status mrm_batch_new(mrm_context *ctx, const mrm_net *net, int64_t room,
                         mrm_net_batch *batch);

void mrm_batch_free(mrm_context *ctx, mrm_net_batch *batch);

// Finds every firing of positive rate, given batch.count and batch.tokens.
mrm_status mrm_batch_fire(mrm_context *ctx, const mrm_net *net, bool trial,
                          mrm_net_batch *batch);

// For a message: "A = 2, B = 1", of the places that have tokens.
typedef struct {
  char text[200];
} mrm_marking_text;

mrm_marking_text mrm_net_describe(const mrm_net *net, const int32_t *tokens);

#endif
