// SPDX-License-Identifier: GPL-3.0-or-later

// The uniformized chain in the form that the kernel reads.
//
// Rows are the kept states in blocks of MRM_BLOCK, near the start first.  In a
// block they are sorted by their number of transitions, so that the kernel
// meets runs of equal rows: it can unroll them, needs no row pointers, and
// mispredicts no loop ends.  The diagonal is not stored.
//
// The entries of MRM_SLICE rows of a run are interleaved, so that a register
// can take one of each.  Long rows, and those left over, stand one after the
// other in runs of their own.

#ifndef MRM_UNIFORMIZATION_CHAIN_H
#define MRM_UNIFORMIZATION_CHAIN_H

#include "linear/factor.h"
#include "model/reach.h"

#define MRM_BLOCK 256
// Longer rows are summed in pieces of this length, with compensation.
#define MRM_LONG_ROW 32
#define MRM_SLICE 4
// How many entries the kernel may look ahead; `target` has as many more.
#define MRM_AHEAD 64

typedef struct {
  int32_t degree, rows;
} mrm_run;

static inline bool mrm_is_sliced(mrm_run run) {
  return run.rows >= MRM_SLICE && run.degree <= MRM_LONG_ROW;
}

// Where the entries of a row begin within those of its run.
static inline int64_t mrm_first_entry(mrm_run run, int64_t row) {
  const int64_t inside = mrm_is_sliced(run) ? row % MRM_SLICE : 0;
  return (row - inside) * run.degree + inside;
}

// Where a block's runs, entries and payments begin.
typedef struct {
  int64_t run, entry, payment;
} mrm_block;

// A paying transition.  Its rate is scaled like the others.
typedef struct {
  int32_t row, target;
  double rate, amount;
} mrm_payment;

typedef struct {
  double low, high;
  double least; // the smallest size that is not zero
} mrm_range;

// With work as the clock, the states that earn nothing are passed at once, and
// have empty rows.  A paused one adds the length of its pause to the reward; a
// lost one ends the process.  All is zero for an ordinary model.
typedef struct {
  const mrm_factor *factor; // of the paused states, or NULL
  const bool *lost;         // by state, or NULL
  double longest;           // mean pause
  double load;              // the most that pauses add per unit of the clock
} mrm_pauses;

typedef struct {
  mrm_pauses pauses;
  mrm_reach reach; // reach.state gives the state of each row
  int64_t blocks;
  mrm_block *block; // blocks + 1
  mrm_run *run;
  int32_t *target;
  double *rate; // times 2^reach.step.exponent
  mrm_payment *payment;

  int64_t weighted;    // rows from here on have no weight at the start
  double *weight;      // weighted, 0 if paused; NULL when starting from all
  mrm_dd total_weight; // of the start

  double scatter;      // the share of entries far from those of the row before
  int64_t band;        // no transition spans more blocks
  int32_t degree;      // of the longest row, payments included
  double least_factor; // of the scaled rates and the start weights
  double busiest;      // the largest scaled rate of a payment

  // These cover every state that the process may ever visit, kept or not.
  mrm_range reward, impulse;
  double impulse_load; // the most that |impulses| pay per unit time
} mrm_chain;

// The other arguments are those of mrm_reach_find.
mrm_status mrm_chain_build(mrm_context *ctx, const mrm_markov *model,
                           const mrm_pauses *pauses, double t, double bits,
                           int64_t extra, mrm_chain *chain);

void mrm_chain_free(mrm_context *ctx, mrm_chain *chain);

static inline int64_t mrm_blocks_for(int64_t rows) {
  return (rows + MRM_BLOCK - 1) / MRM_BLOCK;
}

static inline int64_t mrm_block_end(const mrm_chain *chain, int64_t block) {
  return mrm_min((block + 1) * MRM_BLOCK, chain->reach.count);
}

#endif
