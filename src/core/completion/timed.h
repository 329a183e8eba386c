// SPDX-License-Identifier: GPL-3.0-or-later

// A Markov model with the work done as its clock.
//
// A state that earns at the rate r > 0 leaves at its rates divided by r, and
// takes 1 / r units of time for a unit of work.  A state that earns nothing is
// passed at once by this clock: it is `paused` if work can resume, and
// otherwise `lost`.

#ifndef MRM_COMPLETION_TIMED_H
#define MRM_COMPLETION_TIMED_H

#include "linear/factor.h"
#include "model/markov.h"

// The masks are by state, and false where the start does not lead.  The struct
// points into itself, so it must stay where it was opened.
typedef struct {
  // Its reward is the time.  Rows that earn nothing hold only zeros.
  mrm_markov model;
  bool *reached; // NULL if every state earns, and so are the other masks
  bool *lost;    // NULL if none is
  bool *doomed;  // a lost state can be reached; NULL with `lost`

  // -Q on the paused states, at the model's own rates.  Without any,
  // analysis.parts.count is 0 and the rest is unset.
  mrm_graph graph;
  mrm_analysis analysis;
  mrm_factor factor;
} mrm_timed;

// Refuses negative reward rates and impulses.
mrm_status mrm_timed_check(mrm_context *ctx, const mrm_markov *model,
                           bool *all_earn);

// Checks the model as mrm_timed_check does.
mrm_status mrm_timed_open(mrm_context *ctx, const mrm_markov *model,
                          mrm_timed *timed);

void mrm_timed_close(mrm_context *ctx, mrm_timed *timed);

#endif
