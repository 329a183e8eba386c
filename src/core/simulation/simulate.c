// SPDX-License-Identifier: GPL-3.0-or-later

// The threads work in rounds of a few milliseconds, between which Ctrl-C is
// noticed.  A run that outlasts a round is kept by its worker for the next.

#include "simulation/simulate.h"

#include <inttypes.h>
#include <math.h>
#include <setjmp.h>

#include "simulation/jump_table.h"
#include "simulation/stream.h"

enum {
  round_work = 1 << 20,   // jumps, draws and results, by each worker
  review_jumps = 1 << 16, // between two looks at what a run still needs
  most_draws = 1 << 24    // for one stay
};

typedef enum { finished, paused, too_many_jumps, too_many_draws } outcome;

// The reward is booked only when its rate changes.  So a path that keeps one
// rate r gives exactly r t, the place of the atom.
typedef struct {
  mrm_stream stream;
  int64_t state, jumps;
  int64_t next;  // the first time that has no value yet
  double *value; // of this run at the first time
  double clock, booked;
  double rate, since, span; // span is clock - since, without the cancellation
} path;

typedef struct {
  _Alignas(64) path run;
  outcome last;
  int64_t number, end; // the runs that it has claimed
  int64_t work, jumps, done;
  mrm_stream stream; // on loan to a law
  int64_t draws;
  jmp_buf escape;
} worker;

typedef struct {
  const mrm_process *process;
  const mrm_simulation *job;
  mrm_jump_table table;
  int64_t finite; // times
  int64_t total, chunk, claimed;
} plan;

// A phase-type law can circle among its phases for ever, with no way to pause.
static double draw_for_law(void *data) {
  worker *w = data;
  if (++w->draws > most_draws) {
    longjmp(w->escape, 1);
  }
  return mrm_stream_uniform(&w->stream);
}

static double draw_stay(const mrm_law *law, mrm_stream *stream, worker *w) {
  w->stream = *stream;
  w->draws = 0;
  const double stay = mrm_law_sample(law, draw_for_law, w);
  *stream = w->stream;
  w->work += w->draws;
  return stay;
}

static path begin(const plan *p, int64_t number) {
  const mrm_simulation *job = p->job;
  const mrm_start *start = &p->process->start;
  const int64_t row = number % job->runs;
  const int64_t page = number / job->runs;
  path run = {.stream = mrm_stream_of(job->seed, (uint64_t)row),
              .state = start->all ? page : start->state,
              .value = job->value + row + page * job->runs * job->times};
  const double u = mrm_stream_uniform(&run.stream);
  if (!start->all && start->distribution != NULL) {
    const mrm_site *entry = p->table.site + p->process->graph.n;
    run.state = mrm_jump_table_pick(&p->table, entry, u)->target;
  }
  return run;
}

// Whether the run has passed the limit, or must be expected to: it goes on
// until it leaves its block or its time is up.
static bool is_hopeless(const plan *p, const mrm_site *site, int64_t jumps,
                        double clock) {
  const mrm_pace pace = p->table.pace[site->block];
  const double last =
      p->job->t[(site->decided ? p->finite : p->job->times) - 1];
  const double needed = fmin(1 / pace.escape, (last - clock) / pace.stay);
  return (double)jumps + fmax(needed, 0) > (double)p->job->most_jumps;
}

static outcome advance(const plan *p, worker *w) {
  const mrm_simulation *job = p->job;
  const mrm_law *laws = p->process->law != NULL ? p->process->laws : NULL;
  path run = w->run;
  for (; w->work < round_work; w->work++) {
    const mrm_site *site = p->table.site + run.state;
    if (site->rate != run.rate) {
      run.booked += run.rate != 0 ? run.rate * run.span : 0;
      run.rate = site->rate;
      run.since = run.clock;
      run.span = 0;
    }
    if (run.next == p->finite && site->decided && p->finite < job->times) {
      run.value[run.next++ * job->runs] =
          site->rest == 0 ? run.booked : site->rest;
    }
    if (run.next == job->times) {
      break;
    }
    const mrm_branch *branch = p->table.branch + site->first;
    double stay = INFINITY;
    if (site->count > 1) {
      branch =
          mrm_jump_table_pick(&p->table, site, mrm_stream_uniform(&run.stream));
    }
    if (site->count > 0) {
      if ((run.jumps + 1) % review_jumps == 0 &&
          is_hopeless(p, site, run.jumps, run.clock)) {
        w->run = run;
        return too_many_jumps;
      }
      stay = site->scale * (laws != NULL
                                ? draw_stay(laws + branch->law, &run.stream, w)
                                : -log(mrm_stream_uniform(&run.stream)));
    }
    run.clock += stay;
    run.span += stay;
    for (; run.next < p->finite && job->t[run.next] <= run.clock; run.next++) {
      run.value[run.next * job->runs] =
          run.booked + run.rate * (job->t[run.next] - run.since);
      w->work++;
    }
    if (site->count > 0 && run.next < job->times) {
      run.booked += branch->impulse;
      run.state = branch->target;
      run.jumps++;
    }
  }
  w->run = run;
  return run.next == job->times ? finished : paused;
}

static void take_runs(plan *p, worker *w) {
  for (w->work = 0; w->work < round_work; w->work++) {
    if (w->last == finished) {
      if (w->number == w->end) {
        w->number = __atomic_fetch_add(&p->claimed, p->chunk, __ATOMIC_RELAXED);
        w->end = w->number = mrm_min(w->number, p->total);
        if (w->number == p->total) {
          return;
        }
        w->end = mrm_min(w->number + p->chunk, p->total);
      }
      w->run = begin(p, w->number++);
    }
    w->last = advance(p, w);
    if (w->last != finished) {
      return;
    }
    w->jumps += w->run.jumps;
    w->done++;
  }
}

static void work_round(plan *p, worker *w) {
  if (setjmp(w->escape) == 0) {
    take_runs(p, w);
  } else {
    w->last = too_many_draws;
  }
}

typedef struct {
  plan *plan;
  worker *workers;
} worker_loop;

static void work_rounds(const void *data, int64_t begin, int64_t end,
                        int thread) {
  (void)thread;
  const worker_loop *loop = data;
  for (int64_t i = begin; i < end; i++) {
    work_round(loop->plan, loop->workers + i);
  }
}

// Sums up a round; *done counts the runs that are complete.
static mrm_status review(mrm_context *ctx, const plan *p, const worker *workers,
                         int count, int64_t *done) {
  const double last = p->job->t[p->job->times - 1];
  double begun = 0;
  *done = 0;
  for (const worker *w = workers; w < workers + count; w++) {
    if (w->last == too_many_jumps) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "a run through state %" PRId64 " needs more than %.3g "
                      "jumps; shorten T, or remove the fastest loops",
                      w->run.state + 1, (double)p->job->most_jumps);
    }
    if (w->last == too_many_draws) {
      return MRM_FAIL(ctx, MRM_LIMIT,
                      "one stay passes through millions of phases; remove the "
                      "fastest loops from its law");
    }
    *done += w->done;
    begun += w->last == paused && last > 0 ? fmin(w->run.clock / last, 1) : 0;
  }
  ctx->fraction = ((double)*done + begun) / (double)p->total;
  return MRM_OK;
}

mrm_status mrm_simulate(mrm_context *ctx, const mrm_process *process,
                        mrm_simulation *job) {
  job->jumps = 0;
  if (job->times == 0) {
    return MRM_OK;
  }
  plan p = {.process = process,
            .job = job,
            .finite = job->times - (isinf(job->t[job->times - 1]) ? 1 : 0),
            .total =
                job->runs * mrm_start_count(&process->start, process->graph.n)};
  const int count = (int)mrm_min(ctx->threads, p.total);
  p.chunk = mrm_min(1 + p.total / (64 * (int64_t)count), 256);
  worker *workers = NULL;
  MRM_TRY(mrm_jump_table_build(ctx, process, job, &p.table));
  MRM_ZEROS(ctx, workers, count);
  for (int64_t done = 0; done < p.total;) {
    mrm_parallel(ctx, true, 0, count, 1, work_rounds,
                 &(worker_loop){&p, workers});
    MRM_TRY(review(ctx, &p, workers, count, &done));
    mrm_work(ctx, 8 * (int64_t)round_work);
  }
  for (int i = 0; i < count; i++) {
    job->jumps += workers[i].jumps;
  }
  mrm_free(ctx, workers);
  mrm_free(ctx, p.table.site);
  mrm_free(ctx, p.table.branch);
  mrm_free(ctx, p.table.pace);
  return MRM_OK;
}
