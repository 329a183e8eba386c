// SPDX-License-Identifier: GPL-3.0-or-later

// [block, kind, info] = __mrm_lump__ (options, m, keys) gives the block of each
// state of a Markov model, and the class of each impulse row's amount, or 0 if
// the row pays nothing; see lump.h.  States stay apart if their rows of `keys`
// differ.  options.tol is the tolerance, and options.amount_tol replaces it for
// the amounts.  info has the peak memory in bytes and the visits.

#include <math.h>

#include "mex/support/gateway.h"
#include "statespace/lump.h"

static mrm_status get_rules(mrm_context *ctx, const mxArray *options,
                            const mxArray *keys, int64_t n,
                            mrm_lump_rules *rules) {
  rules->tol = mrm_number(options, "tol", NAN);
  rules->amount_tol = mrm_number(options, "amount_tol", rules->tol);
  if (!(rules->tol >= 0 && rules->tol < 1 && rules->amount_tol >= 0 &&
        rules->amount_tol < 1)) {
    return MRM_FAIL(ctx, MRM_ARGUMENT, "a tolerance must lie in [0, 1)");
  }
  rules->key_count = (int64_t)mxGetNumberOfElements(keys) / n;
  const int64_t count = n * rules->key_count;
  MRM_TRY(mrm_get_doubles(ctx, keys, "KEYS", count, &rules->keys));
  for (int64_t k = 0; k < count; k++) {
    if (!isfinite(rules->keys[k])) {
      return MRM_FAIL(ctx, MRM_ARGUMENT, "KEYS must be finite");
    }
  }
  return MRM_OK;
}

static mrm_status put_indices(mrm_context *ctx, const int32_t *index,
                              int64_t count, mxArray **array) {
  double *data = NULL;
  MRM_TRY(mrm_put_doubles(ctx, count, 1, 1, array, &data));
  for (int64_t k = 0; k < count; k++) {
    data[k] = index[k] + 1;
  }
  return MRM_OK;
}

static mrm_status lump(mrm_context *ctx, const mxArray *const in[],
                       mxArray *out[]) {
  mrm_markov model;
  mrm_lump_rules rules;
  mrm_lumping result;
  MRM_TRY(mrm_get_markov(ctx, in[1], in[0], &model));
  MRM_TRY(get_rules(ctx, in[0], in[2], model.n, &rules));
  MRM_TRY(mrm_lump(ctx, &model, &rules, &result));
  MRM_TRY(put_indices(ctx, result.block, model.n, &out[0]));
  MRM_TRY(put_indices(ctx, result.kind, model.impulses.count, &out[1]));
  mrm_put_number(&out[2], "memory", ctx->peak_bytes);
  mrm_put_number(&out[2], "visits", (double)result.visits);
  return MRM_OK;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mrm_gateway(lump, 3, nlhs, plhs, nrhs, prhs);
}
