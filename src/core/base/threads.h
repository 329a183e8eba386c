// SPDX-License-Identifier: GPL-3.0-or-later

// The one home of threads: a team of helpers that share the loops of a caller.
//
// The machine may be busy with other programs, so the caller never waits for a
// helper to arrive.  It does every piece that no helper has begun.  And when
// waiting for pieces that were begun costs more than the helpers save, it works
// alone for a while.  Which thread does a piece must not show in a result.

#ifndef MRM_BASE_THREADS_H
#define MRM_BASE_THREADS_H

#include <stdint.h>

enum { mrm_most_threads = 256 };

typedef struct mrm_team mrm_team;

// Does the items from begin to end.  Calls that run at the same time differ in
// `thread`, which is below the number of threads asked for.  It must not use
// the context.
typedef void mrm_loop_body(const void *data, int64_t begin, int64_t end,
                           int thread);

// Runs a loop on up to `threads` threads, in pieces of `grain` items, or in one
// piece if the caller works alone.  *slot is NULL at first, and is kept from
// loop to loop.  If the system refuses a thread, fewer do the work.
void mrm_team_run(mrm_team **slot, int threads, int64_t begin, int64_t end,
                  int64_t grain, mrm_loop_body *body, const void *data);

// Call this before the first loop after a fork may have happened.
void mrm_team_check_fork(mrm_team **team);

// Ends the helpers.
void mrm_team_close(mrm_team **slot);

#endif
