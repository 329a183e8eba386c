// SPDX-License-Identifier: GPL-3.0-or-later

// The life of a call: its context, progress line, Ctrl-C and errors.

#include "mex/support/gateway.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/machine.h"

static const double never = 1e15; // more allocations than any call makes

typedef struct {
  mrm_context ctx;
  char caller[64];
  bool progress, counting;
  double began, next_line; // seconds
  double stage_began, fraction;
  int printed; // length of the line that is showing
} call;

static void poll_octave(void *data, double fraction) {
  call *c = data;
  const double now = mrm_seconds();
  if (fraction < c->fraction || fraction == 0) {
    c->stage_began = now;
  }
  c->fraction = fraction;
  if (!c->progress || now < c->next_line) {
    // The one way to notice Ctrl-C that every Octave from 7 on offers to C.
    mexEvalString("");
    return;
  }
  c->next_line = now + 0.5;
  char line[128];
  const double left = (now - c->stage_began) * (1 - fraction) / fraction;
  const int length =
      fraction > 0 && fraction < 1
          ? snprintf(line, sizeof line, "%s: %.0f%% done, about %.0f s left",
                     c->caller, floor(100 * fraction), fmin(ceil(left), 1e12))
          : snprintf(line, sizeof line, "%s: working for %.0f s", c->caller,
                     now - c->began);
  mexPrintf("\r%-*s", c->printed, line);
  c->printed = (int)mrm_max(c->printed, length);
  mexEvalString("fflush (stdout);");
}

// Also runs when an interrupt or an Octave error unwinds through the job.
static void finish(call *c) {
  mrm_context_close(&c->ctx);
  if (c->printed > 0) {
    mexPrintf("\r%*s\r", c->printed, "");
    c->printed = 0;
  }
}

// The helpers of this gateway sleep between its calls.
static mrm_team *team = NULL;

static void close_team(void) { mrm_team_close(&team); }

// Asking the system takes longer than a small call, so an answer serves for a
// second.
static int processors(void) {
  static int count = 0;
  static double asked = 0;
  if (count == 0 || mrm_seconds() > asked + 1) {
    count = (int)mrm_min(mrm_processors(), mrm_most_threads);
    asked = mrm_seconds();
  }
  return count;
}

// Batch systems and users limit all numerical libraries by OMP_NUM_THREADS.
static void choose_threads(mrm_context *ctx, const mxArray *options) {
  const char *text = getenv("OMP_NUM_THREADS");
  const double usual = text == NULL ? 0 : (double)strtol(text, NULL, 10);
  const double threads =
      mrm_number(options, "threads", usual >= 1 ? usual : INFINITY);
  ctx->threads = (int)fmin(fmax(threads, 1), processors());
  ctx->team = &team;
  mrm_team_check_fork(&team);
  mexAtExit(close_team);
}

static void begin(call *c, const mxArray *options) {
  const mxArray *caller = mrm_field(options, "caller");
  if (caller == NULL || !mxIsChar(caller) ||
      mxGetString(caller, c->caller, sizeof c->caller) != 0) {
    (void)snprintf(c->caller, sizeof c->caller, "%s", mexFunctionName());
  }
  choose_threads(&c->ctx, options);
  c->ctx.memory_limit = fmax(mrm_number(options, "memory", 0), 0);
  const double fail_after = mrm_number(options, "fail_after", 0);
  c->ctx.fail_after = (int64_t)fmin(fmax(fail_after, 0), never);
  c->counting = fail_after == INFINITY;
  c->ctx.poll = poll_octave;
  c->ctx.poll_data = c;
  c->began = c->stage_began = mrm_seconds();

  // progress is the delay in seconds before the line shows.
  const double delay = mrm_number(options, "progress", INFINITY);
  c->progress = isfinite(delay);
  c->next_line = c->began + delay;
}

// mexErrMsgIdAndTxt would put the gateway's name before the caller's.
static void raise_error(const call *c, mrm_status status) {
  static const char *const identifier[] = {[MRM_USAGE] = "mrm:usage",
                                           [MRM_ARGUMENT] = "mrm:argument",
                                           [MRM_MODEL] = "mrm:model",
                                           [MRM_FILE] = "mrm:file",
                                           [MRM_UNSUPPORTED] =
                                               "mrm:unsupported",
                                           [MRM_LIMIT] = "mrm:limit"};
  mxArray *arguments[] = {mxCreateString(identifier[status]),
                          mxCreateString("%s: %s"), mxCreateString(c->caller),
                          mxCreateString(c->ctx.message)};
  mexCallMATLAB(0, NULL, 4, arguments, "error");
}

void mrm_gateway(mrm_job *job, int inputs, int nlhs, mxArray *plhs[], int nrhs,
                 const mxArray *prhs[]) {
  __attribute__((cleanup(finish))) call c = {0};
  begin(&c, nrhs > 0 ? prhs[0] : NULL);
  mxArray *out[mrm_most_outputs] = {NULL};
  const mrm_status status =
      nrhs != inputs || !mxIsStruct(prhs[0])
          ? MRM_FAIL(&c.ctx, MRM_USAGE,
                     "this internal function takes a struct of options and %d "
                     "more arguments",
                     inputs - 1)
          : job(&c.ctx, prhs, out);
  if (status != MRM_OK) {
    finish(&c);
    raise_error(&c, status);
    return;
  }
  if (c.counting) {
    out[0] = mxCreateDoubleScalar(never - (double)c.ctx.fail_after);
  }
  for (int i = 0; i < mrm_min(mrm_max(nlhs, 1), mrm_most_outputs); i++) {
    plhs[i] = out[i];
  }
}
