// SPDX-License-Identifier: GPL-3.0-or-later

#include "transient/windows.h"

#include <stdlib.h>

#include "base/compare.h"
#include "laws/mixed_poisson.h"

// A smaller mean number of steps counts as 0.
static const double least_mean = 0x1p-499;

mrm_status mrm_windows_plan(mrm_context *ctx, const mrm_reach *reach,
                            const double *t, int64_t times, double bits,
                            bool deferred, mrm_windows *plan) {
  const double cut = exp2(-bits);
  *plan = (mrm_windows){.slots = 1, .cut = cut, .deferred = deferred};
  MRM_NEW(ctx, plan->window, times);
  for (int64_t k = 0; k < times; k++) {
    plan->window[k] = (mrm_window){.t = t[k], .row = k};
  }
  qsort(plan->window, (size_t)times, sizeof *plan->window, mrm_compare_doubles);

  for (int64_t k = 0; k < times; k++) {
    mrm_window *w = plan->window + k;
    const mrm_dd mean = mrm_step_count(reach->step, w->t);
    if (mean.hi < least_mean) {
      w->first = mrm_poisson_start(ctx, dd_of(0), cut);
      w->truncation = w->t > 0 ? least_mean : 0;
    } else if (deferred && mean.hi > MRM_MAX_STEPS) {
      w->mean = mean;
      w->first.index = w->last = MRM_NEVER;
    } else {
      w->mean = mean;
      w->first = deferred
                     ? (mrm_poisson){.index = mrm_poisson_opening(mean.hi, cut)}
                     : mrm_poisson_start(ctx, mean, cut);
      w->last = mrm_min(mrm_poisson_reach(mean.hi, bits), reach->horizon);
      w->last = mrm_max(w->last, k > 0 ? w[-1].last : 0);
      w->truncation = exp2(mrm_poisson_log_tail(mean.hi, w->last + 1)) +
                      (deferred || w->first.index > 0 ? cut : 0);
    }
    mrm_work(ctx, 256);
  }

  int64_t open = INT64_MAX;
  for (int64_t k = times; k-- > 0;) {
    open = plan->window[k].open = mrm_min(open, plan->window[k].first.index);
  }
  for (int64_t k = 0, oldest = 0;
       k < times && plan->window[k].open != MRM_NEVER; k++) {
    while (plan->window[oldest].last < plan->window[k].open) {
      oldest++;
    }
    plan->slots = mrm_max(plan->slots, k - oldest + 1);
  }
  return MRM_OK;
}

mrm_status mrm_windows_of_law(mrm_context *ctx, const mrm_reach *reach,
                              const mrm_law *law, double bits,
                              mrm_windows *plan) {
  const double q = mrm_step_rate(reach->step);
  const double given = log2(1 - law->zero_mass);
  int64_t low = 0;
  int64_t high = (int64_t)MRM_MAX_STEPS;
  double tail = mrm_mixed_poisson_log_tail(law, q, high, 0) - given;
  if (!(tail <= -bits)) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "at the rate %g, the tail of the law takes more than the "
                    "limit of 1e9 steps; raise \"tol\", or use a lighter tail",
                    q);
  }
  while (high - low > 1 + low / 256) {
    const int64_t middle = low + (high - low) / 2;
    const double bound = mrm_mixed_poisson_log_tail(law, q, middle, 0) - given;
    if (bound <= -bits) {
      high = middle;
      tail = bound;
    } else {
      low = middle;
    }
    mrm_work(ctx, 32 * law->cost);
  }
  *plan = (mrm_windows){.slots = 1};
  MRM_NEW(ctx, plan->window, 1);
  MRM_NEW(ctx, plan->law_weight, high);
  // The rate q is rounded, which moves the count by that share of its spread.
  const double shift = MRM_UNIT * (1 + sqrt((double)high));
  plan->window[0] =
      (mrm_window){.last = high - 1, .truncation = exp2(tail) + shift};
  return mrm_mixed_poisson_weights(ctx, law, q, high, plan->law_weight,
                                   &plan->law_weight_error);
}

mrm_poisson mrm_window_weights(mrm_context *ctx, const mrm_windows *plan,
                               int64_t k) {
  const mrm_window *w = plan->window + k;
  return plan->deferred ? mrm_poisson_start(ctx, w->mean, plan->cut) : w->first;
}

void mrm_windows_free(mrm_context *ctx, mrm_windows *plan) {
  mrm_free(ctx, plan->law_weight);
  mrm_free(ctx, plan->window);
}
