// SPDX-License-Identifier: GPL-3.0-or-later

// A view of either kind of model as a sequence of jumps.

#include "mex/support/gateway.h"
#include "mex/support/laws.h"
#include "semimarkov/jumps.h"

static mrm_status get_index(mrm_context *ctx, const mxArray *index,
                            mrm_jumps *jumps) {
  const char *const name = "the field index";
  if (index == NULL || !mxIsSparse(index)) {
    return mrm_get_doubles(ctx, index, name, jumps->P.rows, &jumps->state_law);
  }
  MRM_TRY(mrm_get_square(ctx, index, name, &jumps->jump_law));
  if (jumps->jump_law.rows != jumps->P.rows) {
    return MRM_FAIL(ctx, MRM_MODEL, "%s must have the size of P", name);
  }
  return MRM_OK;
}

mrm_status mrm_get_process(mrm_context *ctx, const mxArray *model,
                           const mxArray *options, mrm_process *process) {
  *process = (mrm_process){0};
  if (!mrm_field_is(model, "kind", "semimarkov")) {
    mrm_markov markov;
    MRM_TRY(mrm_get_markov(ctx, model, options, &markov));
    mrm_free(ctx, markov.exit);
    process->reward = markov.reward;
    process->impulses = markov.impulses;
    process->start = markov.start;
    return mrm_graph_of(ctx, &markov.Q, true, &process->graph);
  }
  mrm_jumps jumps = {0};
  MRM_TRY(mrm_get_square(ctx, mrm_field(model, "P"), "P", &jumps.P));
  const int64_t n = jumps.P.rows;
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(model, "reward"), "the field reward",
                          n, &jumps.reward));
  MRM_TRY(mrm_get_doubles(ctx, mrm_field(model, "stretch"), "the field stretch",
                          n, &jumps.stretch));
  MRM_TRY(get_index(ctx, mrm_field(model, "index"), &jumps));
  MRM_TRY(mrm_get_laws(ctx, mrm_field(model, "laws"), &process->laws,
                       &process->law_count));
  MRM_TRY(mrm_jumps_convert(ctx, &jumps, process));
  return mrm_get_start(ctx, model, options, n, &process->start);
}
