// SPDX-License-Identifier: GPL-3.0-or-later

// Central moments.  A pass sums the moments of Z = Y - shift t, with the shift
// near the mean reward rate, so that centring them cancels little.  A first
// pass of order 2 finds that rate.  Times that still miss the tolerance get a
// shift of their own, and then double-double arithmetic.

#include "moments/times.h"
#include "uniformization/bound.h"

enum { size = MRM_MAX_ORDER + 1 };

// Rounding errors made in order j reach order k multiplied by C(k,j) and by the
// (k-j)-th power of what was earned before.  By Hoelder's inequality that
// product is at most the even moment of order k, or the mean of its neighbours.
// Together they never exceed the moment with absolute rewards.
static void find_errors(const mrm_pass *pass, const mrm_chain *chain, int64_t j,
                        double *error) {
  const int order = pass->variant.order;
  const int64_t at = j * order - 1;
  double a[size] = {MRM_ONE};
  for (int k = 1; k <= order; k++) {
    a[k] = pass->peak[at + k];
  }
  for (int k = 1; k < order && !pass->one_signed; k += 2) {
    a[k] = mrm_greater(a[k], sqrt(a[k - 1]) * sqrt(a[k + 1]));
  }
  const double unit = pass->variant.extended ? MRM_DD_UNIT : MRM_UNIT;
  for (int k = 1; k <= order; k++) {
    double terms = a[k];
    double choose = 1;
    for (int l = 1; l < k && !pass->one_signed; l++) {
      choose = choose * (k - l + 1) / l;
      const double product =
          pass->extreme == NULL
              ? a[k]
              : a[k - l] / MRM_ONE *
                    ldexp(pass->extreme[l - 1],
                          l * (pass->sweep_scale - pass->scale[j]));
      terms += choose * mrm_lesser(a[k], mrm_greater(product, a[k] * 0x1p-60));
    }
    error[k] = pass->truncation[at + k] + pass->underflow[at + k] +
               pass->rounding[j] * mrm_lesser(terms, pass->bound[at + k]);
    // Payments or pauses and the shift cancel within each step, after rounding.
    if (chain->impulse_load + chain->pauses.load > 0 && !pass->one_signed) {
      error[k] += 4 * unit * k * (pass->bound[at + 1] / MRM_ONE) * a[k - 1];
    }
  }
}

static void keep_best(const mrm_moment_job *job, int64_t to, double value,
                      double error) {
  error += MRM_UNIT * fabs(value);
  if (!(error > job->error[to])) {
    job->value[to] = value;
    job->error[to] = error;
  }
}

static void record(mrm_context *ctx, const mrm_open_times *open,
                   const mrm_pass *pass, int64_t first, int64_t j) {
  const mrm_moment_job *job = open->job;
  const mrm_chain *chain = &job->series.chain;
  double error[size] = {0};
  find_errors(pass, chain, j - first, error);
  // From a state that cannot move or pay, the reward is not random.
  const mrm_block *end = chain->block + chain->blocks;
  const bool certain = chain->weight == NULL && end->entry == 0 &&
                       end->payment == 0 && chain->pauses.factor == NULL &&
                       job->series.law == NULL;
  const double offset = pass->variant.shift * open->t[j];
  mrm_moment_table z = {.order = (int)mrm_min(pass->variant.order, job->order)};
  for (int64_t s = 0; s < pass->starts; s++) {
    for (int k = 0; k <= z.order; k++) {
      z.moment[k] =
          k == 0 ? dd_of(MRM_ONE) : mrm_pass_sum(pass, j - first, s, k);
      z.error[k] = error[k];
    }
    mrm_centre(&z);
    for (int k = 1; k <= z.order; k++) {
      double value = mrm_pass_unscale(pass, j - first, z.moment[k].hi, k, 1, 0);
      double bound = mrm_pass_unscale(pass, j - first, z.error[k], k, 1, 0);
      if (k == 1) {
        bound += MRM_UNIT * fabs(value);
        value = isfinite(offset) ? fma(pass->variant.shift, open->t[j], value)
                                 : offset;
      } else if (certain) {
        value = bound = 0;
      }
      keep_best(job, mrm_result_index(open, j, k, s), value, bound);
    }
    mrm_work(ctx, 32 + 8 * z.order * z.order);
  }
}

static int64_t count_starts(const mrm_moment_job *job) {
  return mrm_start_count(&job->series.model->start, job->series.model->n);
}

// Errors are measured against the larger of the moment and sigma^k.
static bool meets(const mrm_open_times *open, int64_t j, double tol) {
  const mrm_moment_job *job = open->job;
  double variance = 0;
  for (int k = 2; k <= job->order + 1; k++) {
    const int order = k > job->order ? 1 : k;
    double largest = 0;
    double worst = 0;
    for (int64_t s = 0; s < count_starts(job); s++) {
      const int64_t at = mrm_result_index(open, j, order, s);
      largest = mrm_greater(largest, fabs(job->value[at]));
      worst = mrm_greater(worst, job->error[at]);
    }
    variance = k == 2 ? largest : variance;
    if (!mrm_within(worst, tol, fmax(largest, pow(variance, order / 2.0)))) {
      return false;
    }
  }
  return true;
}

// Rows are sorted by length, so the first need not be a start state.
static int32_t likeliest_start(const mrm_chain *chain) {
  int64_t best = 0;
  for (int64_t i = 1; i < chain->weighted; i++) {
    best = chain->weight[i] > chain->weight[best] ? i : best;
  }
  return chain->reach.state[best];
}

// The mean reward rate up to the last pending time; under "all", the middle of
// its range.  A rate that only rounding keeps from the start's own, or from an
// extreme one, is that one.
static double mean_rate(const mrm_open_times *open) {
  const mrm_moment_job *job = open->job;
  const mrm_chain *chain = &job->series.chain;
  const int64_t j = open->count - 1;
  double low = INFINITY;
  double high = -INFINITY;
  for (int64_t s = 0; s < count_starts(job); s++) {
    const double rate =
        job->value[mrm_result_index(open, j, 1, s)] / open->t[j];
    low = fmin(low, rate);
    high = fmax(high, rate);
  }
  const double rate = low / 2 + high / 2;
  const double own = job->series.model->reward[likeliest_start(chain)];
  const double exact[] = {own, chain->reward.low, chain->reward.high};
  for (int i = 0; i < 3; i++) {
    if (fabs(rate - exact[i]) <= 8 * MRM_UNIT * fabs(rate)) {
      return exact[i];
    }
  }
  return isfinite(rate) ? rate : 0;
}

// Where the rewards have one sign, this shift leaves them so, and the first
// pass gives the mean to full relative accuracy.
static double first_shift(const mrm_chain *chain) {
  if (chain->reward.low >= 0 || chain->reward.high <= 0) {
    return chain->reward.low >= 0 ? chain->reward.low : chain->reward.high;
  }
  return 0;
}

static mrm_status run_pass(mrm_context *ctx, mrm_open_times *open,
                           int64_t first, const mrm_plan *plan) {
  mrm_moment_job *job = open->job;
  mrm_pass pass;
  MRM_TRY(mrm_series_run(ctx, &job->series, plan, open->t + first,
                         open->count - first, &pass));
  mrm_open_times_record_finite(open, first, &pass);
  for (int64_t j = first; j < open->count; j++) {
    record(ctx, open, &pass, first, j);
    open->served[j] = meets(open, j, open->tol);
    job->met = job->met && (!open->served[j] || meets(open, j, job->tol));
  }
  mrm_open_times_compact(open, first);
  mrm_pass_free(ctx, &pass);
  return MRM_OK;
}

static void forget_results(const mrm_open_times *open, int64_t first) {
  const mrm_moment_job *job = open->job;
  for (int64_t j = first; j < open->count; j++) {
    for (int64_t i = 0; i < job->order * count_starts(job); i++) {
      job->error[open->place[j] + i * job->times] = INFINITY;
    }
  }
}

mrm_status mrm_serve_central(mrm_context *ctx, mrm_open_times *open,
                             int64_t first) {
  enum { tries_in_double = 2, most_tries = 4, passes_in_double = 6 };
  mrm_moment_job *job = open->job;
  const int even_order = job->order + job->order % 2;
  mrm_plan plan = {.variant = {.order = even_order, .widest = job->widest},
                   .tol = open->tol,
                   .central = true,
                   .most_bits = MRM_MOST_BITS};
  // Over a random time, a shift would add a spread of its own.
  const bool fixed = job->series.law == NULL;
  const double began = open->t[open->count - 1];
  MRM_TRY(mrm_series_prepare(ctx, &job->series, began, &plan));
  forget_results(open, first);
  plan.variant.order = 2;
  plan.variant.shift = fixed ? first_shift(&job->series.chain) : 0;
  MRM_TRY(run_pass(ctx, open, first, &plan));

  plan.variant.order = even_order;
  double top = 0;
  int tries = 0;
  int failures = 0;
  for (int passes = 0; open->count > first; passes++) {
    const int64_t last = open->count - 1;
    if (open->t[last] < began * 0x1p-20) {
      break; // its mean may have sunk out of the first pass
    }
    tries = open->t[last] == top ? tries + 1 : 0;
    top = open->t[last];
    const double shift = fixed ? mean_rate(open) : 0;
    // A shift that barely moves cannot help.
    const bool stuck = tries > 0 && fabs(shift - plan.variant.shift) <=
                                        4 * MRM_UNIT * fabs(shift);
    if (tries == most_tries || (stuck && plan.variant.extended)) {
      // After a second failure, the times below are given up too.
      open->count = ++failures == 2 ? first : last;
      job->met = false;
      top = 0;
      continue;
    }
    plan.variant.shift = shift;
    plan.variant.extended |=
        stuck || tries >= tries_in_double || passes >= passes_in_double;
    MRM_TRY(run_pass(ctx, open, first, &plan));
  }
  return MRM_OK;
}
