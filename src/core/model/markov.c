// SPDX-License-Identifier: GPL-3.0-or-later

#include "model/markov.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

static bool balances(double diagonal, double others) {
  return fabs(diagonal + others) <= MRM_SUM_TOLERANCE * others;
}

static double diagonal_entry(const mrm_sparse *Q, int64_t i) {
  const int64_t at = mrm_sparse_find(Q, i, i);
  return at < 0 ? 0 : Q->value[at];
}

static bool columns_balance(const mrm_sparse *Q) {
  for (int64_t j = 0; j < Q->columns; j++) {
    double others = 0;
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      others += Q->row[e] == j ? 0 : Q->value[e];
    }
    // Only a hint hangs on this, so single precision passes too.
    if (!(fabs(diagonal_entry(Q, j) + others) <= 1e-5 * others)) {
      return false;
    }
  }
  return true;
}

static mrm_status explain_row(mrm_context *ctx, const mrm_markov *model,
                              int64_t i) {
  const double diagonal = diagonal_entry(&model->Q, i);
  const double exit = model->exit[i];
  if (!isfinite(exit) || !isfinite(diagonal)) {
    return MRM_FAIL(ctx, MRM_MODEL,
                    "row %" PRId64 " of Q has the diagonal %g and rates that "
                    "sum to %g; both must be finite",
                    i + 1, diagonal, exit);
  }
  if (fabs(diagonal + exit) > 1e-5 * exit && columns_balance(&model->Q)) {
    return MRM_FAIL(ctx, MRM_MODEL,
                    "row %" PRId64 " of Q sums to %g, but its columns sum to "
                    "zero: Q looks transposed; pass Q', with Q(i,j) the rate "
                    "from i to j",
                    i + 1, diagonal + exit);
  }
  return MRM_FAIL(ctx, MRM_MODEL,
                  "row %" PRId64 " of Q sums to %g, not to zero; its diagonal "
                  "entry is %.10g and must be %.10g%s",
                  i + 1, diagonal + exit, diagonal, 0 - exit,
                  diagonal > 0 ? " (give self-loops to mrm_transitions)" : "");
}

static mrm_status check_generator(mrm_context *ctx, mrm_markov *model) {
  const mrm_sparse *Q = &model->Q;
  MRM_ZEROS(ctx, model->exit, model->n);
  for (int64_t j = 0; j < model->n; j++) {
    for (int64_t e = Q->start[j]; e < Q->start[j + 1]; e++) {
      const int64_t i = Q->row[e];
      const double rate = i == j ? 0 : Q->value[e];
      if (!(rate >= 0 && rate <= DBL_MAX)) {
        return MRM_FAIL(ctx, MRM_MODEL,
                        "Q(%" PRId64 ",%" PRId64 ") is %g; a rate in row "
                        "%" PRId64 " must be finite and not negative",
                        i + 1, j + 1, rate, i + 1);
      }
      model->exit[i] += rate;
    }
    mrm_work(ctx, 1 + Q->start[j + 1] - Q->start[j]);
  }
  for (int64_t i = 0; i < model->n; i++) {
    if (model->exit[i] > DBL_MAX ||
        !balances(diagonal_entry(Q, i), model->exit[i])) {
      return explain_row(ctx, model, i);
    }
    mrm_work(ctx, 4);
  }
  return MRM_OK;
}

static bool is_state(double x, int64_t n) {
  return x >= 1 && x <= (double)n && x == (double)(int64_t)x;
}

// The paying transitions from i to j are part of Q(i,j), so cannot exceed it.
static mrm_status check_impulses(mrm_context *ctx, const mrm_markov *model) {
  const mrm_impulses *impulses = &model->impulses;
  double *claimed = NULL;
  MRM_ZEROS(ctx, claimed, impulses->count > 0 ? model->Q.start[model->n] : 0);
  for (int64_t k = 0; k < impulses->count; k++) {
    if (!is_state(impulses->from[k], model->n) ||
        !is_state(impulses->to[k], model->n)) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "row %" PRId64 " of the impulses goes from %g to %g; "
                      "states are whole numbers from 1 to %" PRId64,
                      k + 1, impulses->from[k], impulses->to[k], model->n);
    }
    const double rate = impulses->rate[k];
    if (!(rate >= 0 && rate <= DBL_MAX) || !isfinite(impulses->amount[k])) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "row %" PRId64 " of the impulses has the rate %g and the "
                      "impulse %g; both must be finite, the rate not negative",
                      k + 1, rate, impulses->amount[k]);
    }
    const int64_t i = (int64_t)impulses->from[k] - 1;
    const int64_t j = (int64_t)impulses->to[k] - 1;
    mrm_work(ctx, 8);
    if (i == j || rate == 0) {
      continue;
    }
    const int64_t at = mrm_sparse_find(&model->Q, i, j);
    const double total = at < 0 ? rate : (claimed[at] += rate);
    const double offered = at < 0 ? 0 : model->Q.value[at];
    if (total > offered * (1 + MRM_SUM_TOLERANCE)) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "row %" PRId64 " of the impulses brings the paying rate "
                      "from %" PRId64 " to %" PRId64 " to %g, but Q has only "
                      "%g there; change both together",
                      k + 1, i + 1, j + 1, total, offered);
    }
  }
  mrm_free(ctx, claimed);
  return MRM_OK;
}

mrm_status mrm_check_reward(mrm_context *ctx, const double *reward, int64_t n) {
  for (int64_t i = 0; i < n; i++) {
    if (!isfinite(reward[i])) {
      return MRM_FAIL(ctx, MRM_MODEL,
                      "the reward rate of state %" PRId64 " is %g; it must be "
                      "finite",
                      i + 1, reward[i]);
    }
  }
  return MRM_OK;
}

mrm_status mrm_check_distribution(mrm_context *ctx, const double *p, int64_t n,
                                  const char *name, mrm_status failure) {
  double total = 0;
  for (int64_t i = 0; i < n; i++) {
    if (!(p[i] >= 0 && p[i] <= DBL_MAX)) {
      return MRM_FAIL(ctx, failure,
                      "entry %" PRId64 " of %s is %g; it must be a probability",
                      i + 1, name, p[i]);
    }
    total += p[i];
  }
  if (!(fabs(total - 1) <= MRM_SUM_TOLERANCE)) {
    return MRM_FAIL(ctx, failure, "%s sums to %.12g; divide it by its sum",
                    name, total);
  }
  return MRM_OK;
}

mrm_status mrm_markov_check(mrm_context *ctx, mrm_markov *model) {
  MRM_TRY(check_generator(ctx, model));
  MRM_TRY(mrm_check_reward(ctx, model->reward, model->n));
  return check_impulses(ctx, model);
}
