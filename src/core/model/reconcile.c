// SPDX-License-Identifier: GPL-3.0-or-later

#include "model/reconcile.h"

#include <string.h>

#include "base/dd.h"

// The paying rows of one entry of Q.
typedef struct {
  mrm_dd rate;
  int64_t rows, fastest;
} claim;

static void gather(mrm_context *ctx, const mrm_sparse *Q,
                   const mrm_impulses *impulses, claim *claims) {
  for (int64_t k = 0; k < impulses->count; k++) {
    mrm_work(ctx, 16);
    if (impulses->from[k] == impulses->to[k] || impulses->rate[k] == 0) {
      continue;
    }
    claim *c = claims + mrm_sparse_find(Q, (int64_t)impulses->from[k] - 1,
                                        (int64_t)impulses->to[k] - 1);
    c->rate = dd_add(c->rate, dd_of(impulses->rate[k]));
    if (c->rows++ == 0 || impulses->rate[k] > impulses->rate[c->fastest]) {
      c->fastest = k;
    }
  }
}

static mrm_dd rest_of(const claim *c, double offered) {
  return dd_add(dd_of(offered), dd_negate(c->rate));
}

// Each row after the first has rounded the sum once.
static bool is_unsettled(const claim *c, double offered) {
  const double rest = c->rows == 0 ? 0 : rest_of(c, offered).hi;
  return rest != 0 && rest <= (double)(c->rows - 1) * MRM_UNIT * offered;
}

mrm_status mrm_reconcile_impulses(mrm_context *ctx, const mrm_sparse *Q,
                                  mrm_impulses *impulses) {
  const int64_t entries = impulses->count > 0 ? Q->start[Q->columns] : 0;
  claim *claims = NULL;
  MRM_ZEROS(ctx, claims, entries);
  gather(ctx, Q, impulses, claims);
  int64_t rows = impulses->count;
  for (int64_t e = 0; e < entries; e++) {
    rows += is_unsettled(claims + e, Q->value[e]);
  }
  if (rows > impulses->count) {
    double *from = NULL;
    MRM_NEW(ctx, from, 4 * rows);
    double *to = from + rows;
    double *rate = to + rows;
    double *amount = rate + rows;
    const size_t bytes = (size_t)impulses->count * sizeof *from;
    memcpy(from, impulses->from, bytes);
    memcpy(to, impulses->to, bytes);
    memcpy(rate, impulses->rate, bytes);
    memcpy(amount, impulses->amount, bytes);
    for (int64_t e = 0, next = impulses->count; e < entries; e++) {
      if (is_unsettled(claims + e, Q->value[e])) {
        const int64_t k = claims[e].fastest;
        const mrm_dd whole =
            dd_add(dd_of(rate[k]), rest_of(claims + e, Q->value[e]));
        rate[k] = fmax(whole.lo < 0 ? nextafter(whole.hi, 0) : whole.hi, 0);
        from[next] = from[k];
        to[next] = to[k];
        rate[next] = fmax(dd_add(whole, dd_of(-rate[k])).hi, 0);
        amount[next++] = amount[k];
      }
    }
    *impulses = (mrm_impulses){rows, from, to, rate, amount};
  }
  mrm_free(ctx, claims);
  return MRM_OK;
}
