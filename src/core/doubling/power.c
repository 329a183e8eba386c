// SPDX-License-Identifier: GPL-3.0-or-later

#include "doubling/power.h"

#include <limits.h>

// A step holds at most 2^-margin jumps on average, and as few of those that a
// rare path or a high order calls for.  The Taylor series can then stop at
// these degrees.
enum { margin = 4, plain_degree = 11, extended_degree = 18 };

// Times share their squares if they lie within this many binary places.  A
// step far too short for a time would lose its slow jumps to underflow.
enum { band = 128 };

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
static void apply(mrm_context *ctx, const mrm_matrix_series *a, bool forward,
                  mrm_matrix_series *x, mrm_matrix_series *spare) {
  mrm_matrix_series_multiply(ctx, spare, forward ? x : a, forward ? a : x);
  const mrm_matrix_series old = *x;
  *x = *spare;
  *spare = old;
}

// x = exp(hG) seed by Horner's rule, for an x of zeros.  The only negative
// entries of G(0), on its diagonal, are too small here to cancel anything.
static void short_step(mrm_context *ctx, const mrm_matrix_series *generator,
                       binary h, const mrm_matrix_series *seed, bool forward,
                       mrm_matrix_series *x, mrm_matrix_series *spare) {
  const int degree = x->lo != NULL ? extended_degree : plain_degree;
  mrm_matrix_series_add(x, seed, 0);
  for (int j = degree; j >= 1 && h.digits != 0; j--) {
    apply(ctx, generator, forward, x, spare);
    mrm_matrix_series_scale(x, dd_divide(dd_of((double)h.digits), dd_of(j)),
                            h.exponent);
    mrm_matrix_series_add(x, seed, 0);
  }
}

// The place of a time's highest digit; INT_MIN for 0.
static int top_place(const mrm_powers *p, int64_t j) {
  return p->t[j] > 0 ? time_of(p, j).exponent + 52 : INT_MIN;
}

static bool in_band(const mrm_powers *p, int64_t j, int last) {
  const int place = top_place(p, j);
  return place <= last && place > last - band;
}

// The place of the first square.
static int first_place(const mrm_matrix_series *generator, const mrm_powers *p,
                       int last) {
  const int events = 1 + ilogb((double)(generator->rows + p->order));
  int first = last;
  for (int64_t j = 0; j < p->times; j++) {
    if (in_band(p, j, last)) {
      first = (int)mrm_min(first, top_place(p, j) - events - margin);
    }
  }
  const int rate = generator->exponent[0] + mrm_matrix_series_top;
  return generator->filled[0] > 0 ? (int)mrm_min(first, -rate - margin) : first;
}

static mrm_status run_band(mrm_context *ctx, const mrm_matrix_series *generator,
                           const mrm_matrix_series *seed, int last,
                           mrm_powers *p) {
  const int first = first_place(generator, p, last);
  const int64_t n = generator->rows;
  mrm_matrix_series *spare = p->result + p->times;
  mrm_matrix_series square[2];
  mrm_matrix_series identity;
  double *memory = NULL;
  MRM_TRY(mrm_matrix_series_open_many(ctx, 2, n, n, p->order, p->extended,
                                      square, &memory));
  MRM_TRY(mrm_matrix_series_open(ctx, n, n, 0, &identity));
  for (int64_t i = 0; i < n; i++) {
    identity.hi[i * n + i] = 1;
  }
  mrm_matrix_series_tidy(&identity);
  ctx->fraction = 0;
  short_step(ctx, generator, (binary){1, first}, &identity, false, square,
             square + 1);
  mrm_free(ctx, identity.hi);
  for (int64_t j = 0; j < p->times; j++) {
    if (in_band(p, j, last)) {
      short_step(ctx, generator, below(time_of(p, j), first), seed, p->forward,
                 p->result + j, spare);
    }
  }
  for (int place = first; place <= last; place++) {
    ctx->fraction = (double)(place - first) / (last - first + 1);
    if (place > first) {
      apply(ctx, square, false, square, square + 1);
    }
    mrm_matrix_series_normalize(square);
    if (square->cut) {
      p->exposure = (int)mrm_max(p->exposure, last - place);
    }
    for (int64_t j = 0; j < p->times; j++) {
      if (has_digit(time_of(p, j), place) && in_band(p, j, last)) {
        apply(ctx, square, p->forward, p->result + j, spare);
      }
    }
    mrm_work(ctx, 8 * p->times);
  }
  mrm_free(ctx, memory);
  p->squarings = (int)mrm_max(p->squarings, last - first);
  return MRM_OK;
}

static mrm_status run(mrm_context *ctx, const mrm_matrix_series *generator,
                      const mrm_matrix_series *seed, mrm_powers *p) {
  p->squarings = p->exposure = 0;
  for (int64_t j = 0; j < p->times; j++) {
    if (p->t[j] == 0) {
      mrm_matrix_series_add(p->result + j, seed, 0);
      mrm_work(ctx, seed->rows * seed->columns);
    }
  }
  for (int ceiling = INT_MAX;;) {
    int last = INT_MIN;
    for (int64_t j = 0; j < p->times; j++) {
      const int place = top_place(p, j);
      last = place <= ceiling && place > last ? place : last;
    }
    if (last == INT_MIN) {
      break;
    }
    MRM_TRY(run_band(ctx, generator, seed, last, p));
    ceiling = last - band;
  }
  const double n = (double)generator->rows;
  p->rounding = (p->squarings + 16) * (4 + sqrt(n) + n / 8) *
                (p->extended ? MRM_DD_UNIT : MRM_UNIT);
  return MRM_OK;
}

mrm_status mrm_powers_find(mrm_context *ctx, const mrm_matrix_series *generator,
                           const mrm_matrix_series *seed, mrm_powers *powers) {
  MRM_NEW(ctx, powers->result, powers->times + 1);
  MRM_TRY(mrm_matrix_series_open_many(
      ctx, powers->times + 1, seed->rows, seed->columns, powers->order,
      powers->extended, powers->result, &powers->memory));
  if (!powers->jitter) {
    return run(ctx, generator, seed, powers);
  }
  mrm_matrix_series faster;
  MRM_TRY(mrm_matrix_series_open(ctx, generator->rows, generator->rows,
                                 powers->order, &faster));
  mrm_matrix_series_add(&faster, generator, 0);
  mrm_matrix_series_scale(&faster, dd_divide(dd_of(1), dd_of(tempo)), 0);
  MRM_TRY(run(ctx, &faster, seed, powers));
  mrm_free(ctx, faster.hi);
  return MRM_OK;
}

void mrm_powers_free(mrm_context *ctx, mrm_powers *powers) {
  mrm_free(ctx, powers->memory);
  mrm_free(ctx, powers->result);
}
