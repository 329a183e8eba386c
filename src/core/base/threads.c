// SPDX-License-Identifier: GPL-3.0-or-later

// OpenMP does not serve here: its loops end at a barrier that every thread must
// reach, it spins there, and it hangs in a forked child.

#define _POSIX_C_SOURCE 200809L

#include "base/threads.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#include "base/machine.h"

// All in seconds.  A helper that has seen no loop for this long goes to sleep.
static const double helper_patience = 5e-4;
// A caller spins for this long, since waking it would take about as long.
static const double caller_patience = 1e-4;
// Time saved is remembered up to here, to bridge a rare stall.
static const double most_credit = 0.1;
static const double longest_rest = 1;
// A loss counts thrice, since helpers also take the caller's share of a busy
// processor.  A debt is paid by resting eight times as long, so that stalls
// take at most a 24th of the time.
static const double loss_weight = 3;
static const double rest_per_debt = 8;

// The word `state` holds the number of the loop, the number of threads that may
// enter it (0 once it is closed), and the number of helpers inside.
static const uint64_t one_inside = 1;
static const uint64_t one_seat = (uint64_t)1 << 16U;
static const uint64_t one_loop = (uint64_t)1 << 32U;

// A thread starts on its own share of the pieces, which is in its cache from
// the last loop, and then turns to those of the others.
typedef struct {
  _Alignas(64) _Atomic int64_t next;
  int64_t end;
  int64_t pieces; // that this thread did in the loop
  double seconds; // that they took
  mrm_team *team;
  pthread_t id;
} member;

struct mrm_team {
  _Alignas(64) _Atomic uint64_t state;
  mrm_loop_body *body;
  const void *data;
  int64_t begin, end, grain;
  int threads; // of this loop

  _Alignas(64) atomic_int sleepers;
  atomic_bool caller_sleeps, closing;
  pthread_mutex_t lock;
  pthread_cond_t opened, emptied;

  pid_t process;
  int size; // the caller, who is member 0, and the helpers
  double credit, rest_until;
  member members[mrm_most_threads];
};

static void take_pieces(mrm_team *team, int thread) {
  const double start = mrm_seconds();
  int64_t pieces = 0;
  for (int k = 0; k < team->threads; k++) {
    member *owner = team->members + (thread + k) % team->threads;
    while (owner->next < owner->end) {
      const int64_t piece = atomic_fetch_add(&owner->next, 1);
      if (piece < owner->end) {
        const int64_t first = team->begin + piece * team->grain;
        const int64_t last = first + team->grain;
        team->body(team->data, first, last < team->end ? last : team->end,
                   thread);
        pieces++;
      }
    }
  }
  team->members[thread].pieces = pieces;
  team->members[thread].seconds = mrm_seconds() - start;
}

static void wake(mrm_team *team, pthread_cond_t *condition) {
  pthread_mutex_lock(&team->lock);
  pthread_cond_broadcast(condition);
  pthread_mutex_unlock(&team->lock);
}

static void sleep_after(mrm_team *team, uint64_t loop) {
  pthread_mutex_lock(&team->lock);
  team->sleepers++;
  while (team->state / one_loop == loop && !team->closing) {
    pthread_cond_wait(&team->opened, &team->lock);
  }
  team->sleepers--;
  pthread_mutex_unlock(&team->lock);
}

// Yielding between loops gives a busy processor away at a moment when the
// helper holds no piece.
static void *help(void *data) {
  mrm_team *team = ((member *)data)->team;
  const int thread = (int)((member *)data - team->members);
  uint64_t seen = 0;
  double last_seen = mrm_seconds();
  while (!team->closing) {
    uint64_t state = team->state;
    if (state / one_loop == seen) {
      if (mrm_seconds() - last_seen > helper_patience) {
        sleep_after(team, seen);
      } else {
        sched_yield();
      }
      continue;
    }
    if ((uint64_t)thread < state % one_loop / one_seat) {
      if (!atomic_compare_exchange_weak(&team->state, &state,
                                        state + one_inside)) {
        continue;
      }
      take_pieces(team, thread);
      team->state -= one_inside;
      if (team->caller_sleeps) {
        wake(team, &team->emptied);
      }
    }
    seen = state / one_loop;
    last_seen = mrm_seconds();
  }
  return NULL;
}

static mrm_team *new_team(void) {
  mrm_team *team = mrm_aligned_memory(sizeof *team);
  if (team != NULL) {
    memset(team, 0, sizeof *team);
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->opened, NULL);
    pthread_cond_init(&team->emptied, NULL);
    team->process = getpid();
    team->size = 1;
  }
  return team;
}

// Helpers leave all signals to Octave's own threads.
static void hire(mrm_team *team, int size) {
#if !defined(_WIN32)
  sigset_t all;
  sigset_t old;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &old);
#endif
  for (; team->size < size; team->size++) {
    member *helper = team->members + team->size;
    helper->team = team;
    if (pthread_create(&helper->id, NULL, help, helper) != 0) {
      break;
    }
  }
#if !defined(_WIN32)
  pthread_sigmask(SIG_SETMASK, &old, NULL);
#endif
}

static void await_helpers(mrm_team *team) {
  const double deadline = mrm_seconds() + caller_patience;
  while (team->state % one_seat > 0) {
    if (mrm_seconds() > deadline) {
      pthread_mutex_lock(&team->lock);
      team->caller_sleeps = true;
      while (team->state % one_seat > 0) {
        pthread_cond_wait(&team->emptied, &team->lock);
      }
      team->caller_sleeps = false;
      pthread_mutex_unlock(&team->lock);
    }
  }
}

// A thread that loses its processor seems slow, so a helper's pieces are valued
// at the quicker of its pace and the caller's.
static void keep_account(mrm_team *team, double start) {
  const member *caller = team->members;
  const double now = mrm_seconds();
  double gain = caller->seconds - (now - start);
  for (const member *m = caller + 1; m < caller + team->threads; m++) {
    const bool slower = m->seconds * (double)caller->pieces >
                        caller->seconds * (double)m->pieces;
    gain += slower
                ? caller->seconds * (double)m->pieces / (double)caller->pieces
                : m->seconds;
  }
  team->credit += gain > 0 ? gain : loss_weight * gain;
  if (team->credit > most_credit) {
    team->credit = most_credit;
  } else if (team->credit < 0) {
    const double rest = -rest_per_debt * team->credit;
    team->rest_until = now + (rest < longest_rest ? rest : longest_rest);
    team->credit = 0;
  }
}

static void share(mrm_team *team, int64_t pieces, double start) {
  const int threads = team->threads;
  for (int k = 0; k < threads; k++) {
    member *m = team->members + k;
    atomic_store_explicit(&m->next, pieces * k / threads, memory_order_relaxed);
    m->end = pieces * (k + 1) / threads;
    m->pieces = 0;
    m->seconds = 0;
  }
  team->state += one_loop + (uint64_t)threads * one_seat;
  if (team->sleepers > 0) {
    wake(team, &team->opened);
  }
  take_pieces(team, 0);
  team->state -= (uint64_t)threads * one_seat;
  await_helpers(team);
  keep_account(team, start);
}

void mrm_team_run(mrm_team **slot, int threads, int64_t begin, int64_t end,
                  int64_t grain, mrm_loop_body *body, const void *data) {
  const int64_t pieces = (end - begin + grain - 1) / grain;
  threads = pieces < threads ? (int)pieces : threads;
  if (threads > 1 && *slot == NULL) {
    *slot = new_team();
  }
  mrm_team *team = *slot;
  if (threads > 1 && team != NULL && team->size < threads) {
    hire(team, threads);
    threads = team->size;
  }
  const double start = threads > 1 ? mrm_seconds() : 0;
  if (threads <= 1 || team == NULL || start < team->rest_until) {
    body(data, begin, end, 0);
    return;
  }
  team->body = body;
  team->data = data;
  team->begin = begin;
  team->end = end;
  team->grain = grain;
  team->threads = threads;
  share(team, pieces, start);
}

// The child has a copy of the team, but no helpers, and a lock in any state.
void mrm_team_check_fork(mrm_team **team) {
  if (*team != NULL && (*team)->process != getpid()) {
    mrm_aligned_free(*team);
    *team = NULL;
  }
}

void mrm_team_close(mrm_team **slot) {
  mrm_team_check_fork(slot);
  mrm_team *team = *slot;
  if (team == NULL) {
    return;
  }
  team->closing = true;
  wake(team, &team->opened);
  for (int k = 1; k < team->size; k++) {
    pthread_join(team->members[k].id, NULL);
  }
  pthread_cond_destroy(&team->emptied);
  pthread_cond_destroy(&team->opened);
  pthread_mutex_destroy(&team->lock);
  mrm_aligned_free(team);
  *slot = NULL;
}
