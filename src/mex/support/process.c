// SPDX-License-Identifier: GPL-3.0-or-later

// A view of either kind of model as a sequence of jumps.

#include <inttypes.h>
#include <string.h>

#include "mex/support/gateway.h"
#include "mex/support/laws.h"
#include "model/reconcile.h"
#include "model/semimarkov.h"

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

// The first state that has the law of this number, or -1.
static int64_t find_user(const mrm_jumps *jumps, double number) {
  const mrm_sparse *index = &jumps->jump_law;
  const bool by_state = jumps->state_law != NULL;
  const double *value = by_state ? jumps->state_law : index->value;
  const int64_t count = by_state ? jumps->P.rows : index->start[index->columns];
  for (int64_t e = 0; e < count; e++) {
    if (value[e] == number) {
      return by_state ? e : index->row[e];
    }
  }
  return -1;
}

static mrm_status get_laws(mrm_context *ctx, const mxArray *cell,
                           const mrm_jumps *jumps, mrm_process *process) {
  process->law_count = -1;
  const mrm_status status =
      mrm_get_laws(ctx, cell, &process->laws, &process->law_count);
  if (status != MRM_MODEL || process->law_count < 0) {
    return status;
  }
  const int64_t state = find_user(jumps, (double)(process->law_count + 1));
  if (state < 0) {
    return status;
  }
  char cause[sizeof ctx->message];
  memcpy(cause, ctx->message, sizeof cause);
  return MRM_FAIL(ctx, status, "state %" PRId64 ", %s", state + 1, cause);
}

mrm_status mrm_get_process(mrm_context *ctx, const mxArray *model,
                           const mxArray *options, mrm_process *process) {
  *process = (mrm_process){0};
  if (!mrm_field_is(model, "kind", "semimarkov")) {
    mrm_markov markov;
    MRM_TRY(mrm_get_markov(ctx, model, options, &markov));
    mrm_free(ctx, markov.exit);
    if (mrm_field_is(options, "type", "central")) {
      MRM_TRY(mrm_reconcile_impulses(ctx, &markov.Q, &markov.impulses));
    }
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
  MRM_TRY(get_laws(ctx, mrm_field(model, "laws"), &jumps, process));
  MRM_TRY(mrm_jumps_convert(ctx, &jumps, process));
  return mrm_get_start(ctx, model, options, n, &process->start);
}
