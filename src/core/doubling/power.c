// SPDX-License-Identifier: GPL-3.0-or-later

#include "doubling/power.h"

#include <limits.h>

// A step holds at most 2^-margin jumps on average, and as few of those that a
// rare path or a high order calls for.  The Taylor series can then stop at
// these degrees.
enum { margin = 4, plain_degree = 11, extended_degree = 18 };

// digits 2^exponent.
typedef struct {
  uint64_t digits;
  int exponent;
} binary;

static const double tempo = 0.7;

static binary time_of(const mrm_powers *p, int64_t j) {
  int exponent = 0;
  int more = 0;
  const double fraction = frexp(p->t[j], &exponent);
  const double scaled = frexp(fraction * (p->jitter ? tempo : 1), &more);
  return (binary){(uint64_t)ldexp(scaled, 53), exponent + more - 53};
}

static bool has_digit(binary t, int place) {
  const int bit = place - t.exponent;
  return bit >= 0 && bit < 53 && (t.digits >> bit & 1U) != 0;
}

static binary below(binary t, int place) {
  const int bits = (int)mrm_min(mrm_max(place - t.exponent, 0), 53);
  return (binary){t.digits & ((UINT64_C(1) << bits) - 1), t.exponent};
}

// *x = a *x, or *x a.
static void apply(mrm_context *ctx, const mrm_slab *a, bool forward,
                  mrm_slab *x, mrm_slab *spare) {
  mrm_slab_multiply(ctx, spare, forward ? x : a, forward ? a : x);
  const mrm_slab old = *x;
  *x = *spare;
  *spare = old;
}

// x = exp(hG) seed by Horner's rule, for an x of zeros.  The only negative
// entries of G(0), on its diagonal, are too small here to cancel anything.
static void short_step(mrm_context *ctx, const mrm_slab *generator, binary h,
                       const mrm_slab *seed, bool forward, mrm_slab *x,
                       mrm_slab *spare) {
  const int degree = x->lo != NULL ? extended_degree : plain_degree;
  mrm_slab_add(x, seed, 0);
  for (int j = degree; j >= 1 && h.digits != 0; j--) {
    apply(ctx, generator, forward, x, spare);
    mrm_slab_scale(x, dd_divide(dd_of((double)h.digits), dd_of(j)), h.exponent);
    mrm_slab_add(x, seed, 0);
  }
}

// The places of the lowest and the highest digit that get a square.
static void plan(const mrm_slab *generator, mrm_powers *p, int *first,
                 int *last) {
  const int events = 1 + ilogb((double)(generator->rows + p->order));
  *first = INT_MAX;
  *last = INT_MIN;
  for (int64_t j = 0; j < p->times; j++) {
    if (p->t[j] > 0) {
      const int place = time_of(p, j).exponent + 52;
      *first = (int)mrm_min(*first, place - events - margin);
      *last = (int)mrm_max(*last, place);
    }
  }
  p->stiffness = p->squarings = 0;
  if (*last > INT_MIN && generator->filled[0] > 0) {
    const int rate = generator->exponent[0] + mrm_slab_top;
    *first = (int)mrm_min(*first, -rate - margin);
    p->stiffness = (int)mrm_max(*last + rate, 0);
  }
  if (*last > INT_MIN) {
    p->squarings = *last - *first;
  }
  const double n = (double)generator->rows;
  p->rounding = (p->squarings + 16) * (4 + sqrt(n) + n / 8) *
                (p->extended ? MRM_DD_UNIT : MRM_UNIT);
}

static mrm_status run(mrm_context *ctx, const mrm_slab *generator,
                      const mrm_slab *seed, mrm_powers *p) {
  int first = 0;
  int last = 0;
  plan(generator, p, &first, &last);
  mrm_slab *spare = p->result + p->times;
  for (int64_t j = 0; j < p->times; j++) {
    const binary rest = p->t[j] > 0 ? below(time_of(p, j), first) : (binary){0};
    short_step(ctx, generator, rest, seed, p->forward, p->result + j, spare);
    mrm_work(ctx, seed->rows * seed->columns);
  }
  if (first > last) {
    return MRM_OK;
  }

  const int64_t n = generator->rows;
  mrm_slab square[2];
  mrm_slab identity;
  double *memory = NULL;
  MRM_TRY(mrm_slabs_open(ctx, 2, n, n, p->order, p->extended, square, &memory));
  MRM_TRY(mrm_slab_open(ctx, n, n, 0, &identity));
  for (int64_t i = 0; i < n; i++) {
    identity.hi[i * n + i] = 1;
  }
  mrm_slab_tidy(&identity);
  short_step(ctx, generator, (binary){1, first}, &identity, false, square,
             square + 1);
  mrm_free(ctx, identity.hi);
  for (int place = first; place <= last; place++) {
    ctx->fraction = (double)(place - first) / (p->squarings + 1);
    if (place > first) {
      apply(ctx, square, false, square, square + 1);
    }
    mrm_slab_normalize(square);
    for (int64_t j = 0; j < p->times; j++) {
      if (has_digit(time_of(p, j), place)) {
        apply(ctx, square, p->forward, p->result + j, spare);
      }
    }
    mrm_work(ctx, 8 * p->times);
  }
  mrm_free(ctx, memory);
  return MRM_OK;
}

mrm_status mrm_powers_find(mrm_context *ctx, const mrm_slab *generator,
                           const mrm_slab *seed, mrm_powers *powers) {
  MRM_NEW(ctx, powers->result, powers->times + 1);
  MRM_TRY(mrm_slabs_open(ctx, powers->times + 1, seed->rows, seed->columns,
                         powers->order, powers->extended, powers->result,
                         &powers->memory));
  if (!powers->jitter) {
    return run(ctx, generator, seed, powers);
  }
  mrm_slab faster;
  MRM_TRY(mrm_slab_open(ctx, generator->rows, generator->rows, powers->order,
                        &faster));
  mrm_slab_add(&faster, generator, 0);
  mrm_slab_scale(&faster, dd_divide(dd_of(1), dd_of(tempo)), 0);
  MRM_TRY(run(ctx, &faster, seed, powers));
  mrm_free(ctx, faster.hi);
  return MRM_OK;
}

void mrm_powers_free(mrm_context *ctx, mrm_powers *powers) {
  mrm_free(ctx, powers->memory);
  mrm_free(ctx, powers->result);
}
