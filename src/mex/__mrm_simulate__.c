// SPDX-License-Identifier: GPL-3.0-or-later

// [Y, info] = __mrm_simulate__ (options, m, t, runs, seed) gives samples of the
// reward at strictly rising times, runs x times x starts.  The option
// most_jumps lowers the limit on one run; reserve gives bytes that the caller
// needs within the memory limit.

#include <math.h>

#include "mex/support/gateway.h"
#include "simulation/simulate.h"

static mrm_status get_rising_times(mrm_context *ctx, const mxArray *array,
                                   mrm_simulation *job) {
  MRM_TRY(mrm_get_doubles(ctx, array, "T", -1, &job->t));
  job->times = (int64_t)mxGetNumberOfElements(array);
  for (int64_t k = 0; k < job->times; k++) {
    if (!(k == 0 ? job->t[k] >= 0 : job->t[k] > job->t[k - 1])) {
      return MRM_FAIL(ctx, MRM_ARGUMENT, "T must rise, from 0 or later");
    }
  }
  return MRM_OK;
}

static mrm_status solve(mrm_context *ctx, const mxArray *const in[],
                        mxArray *out[]) {
  const int64_t largest = (int64_t)1 << 53;
  const double limit = mrm_number(in[0], "most_jumps", MRM_MAX_STEPS);
  mrm_simulation job = {.most_jumps =
                            (int64_t)fmax(fmin(limit, MRM_MAX_STEPS), 0)};
  mrm_process process;
  int64_t seed = 0;
  MRM_TRY(mrm_get_process(ctx, in[1], in[0], &process));
  const int64_t n = process.graph.n;
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(in[1], "reward"), "the field reward",
                          n, &job.rate));
  if (process.law != NULL) {
    MRM_TRY(mrm_get_doubles(ctx, mrm_field(in[1], "stretch"),
                            "the field stretch", n, &job.stretch));
  }
  MRM_TRY(get_rising_times(ctx, in[2], &job));
  MRM_TRY(mrm_get_whole(ctx, in[3], "RUNS", 1, largest, &job.runs));
  MRM_TRY(mrm_get_whole(ctx, in[4], "the seed", 0, largest, &seed));
  job.seed = (uint64_t)seed;
  MRM_TRY(mrm_reserve(ctx, fmax(mrm_number(in[0], "reserve", 0), 0)));
  MRM_TRY(mrm_put_doubles(ctx, job.runs, job.times,
                          mrm_start_count(&process.start, n), out, &job.value));

  MRM_TRY(mrm_simulate(ctx, &process, &job));
  mrm_put_field(out + 1, "method", mxCreateString("paths"));
  mrm_put_flag(out + 1, "certified", false);
  mrm_put_number(out + 1, "steps", (double)job.jumps);
  mrm_put_number(out + 1, "seed", (double)seed);
  mrm_put_number(out + 1, "memory", ctx->peak_bytes);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(solve, 5, nlhs, plhs, nrhs, prhs);
}
