// SPDX-License-Identifier: GPL-3.0-or-later

// Mixed Poisson weights of mixtures and sums, from those of their parts.  The
// count for a sum of laws is a sum of independent counts.

#include "base/dd.h"
#include "laws/mixed_poisson_parts.h"

static const double most_products = 5e10; // in one convolution
static const double most_stages = 64;     // of an Erlang law, taken one by one

// Adds the weights of the law, convolved with x unless that is NULL.  *error
// comes in as the relative error of x.
static mrm_status add_law(mrm_context *ctx, const mrm_law *law,
                          const mrm_wide *x, const mrm_mixed_poisson_target *to,
                          double *error);

// Whether a convolution with the law takes linear time.
static bool is_recurrent(const mrm_law *law) {
  if (law->kind == MRM_LAW_MIXTURE || law->kind == MRM_LAW_SUM) {
    bool all = true;
    for (int64_t i = 0; i < law->count && all; i++) {
      all = is_recurrent(law->parts + i);
    }
    return all;
  }
  return law->kind == MRM_LAW_EXP || law->kind == MRM_LAW_HYPOEXP ||
         law->kind == MRM_LAW_HYPEREXP || law->kind == MRM_LAW_PH ||
         (law->kind == MRM_LAW_ERLANG && law->a <= most_stages);
}

typedef struct {
  int64_t begin, end;
} span;

static span support(const mrm_wide *x, int64_t count) {
  span s = {0, count};
  while (s.begin < s.end && x[s.begin] < MRM_MIXED_POISSON_TINY) {
    s.begin++;
  }
  while (s.begin < s.end && x[s.end - 1] < MRM_MIXED_POISSON_TINY) {
    s.end--;
  }
  return s;
}

// The j in a for which i - j is in b.
static span overlap(span a, span b, int64_t i) {
  const int64_t begin = mrm_max(a.begin, i - b.end + 1);
  return (span){begin, mrm_max(begin, mrm_min(a.end, i - b.begin + 1))};
}

typedef struct {
  const mrm_wide *x, *y;
  span a, b; // their supports
  const mrm_mixed_poisson_target *to;
} convolution;

static void add_products(const void *data, int64_t begin, int64_t end,
                         int thread) {
  (void)thread;
  const convolution *c = data;
  for (int64_t i = begin; i < end; i++) {
    const span s = overlap(c->a, c->b, i);
    mrm_wide sum = 0;
    for (int64_t j = s.begin; j < s.end; j++) {
      sum += c->x[j] * c->y[i - j];
    }
    c->to->sum[i] += c->to->factor * sum;
  }
}

static mrm_status convolve(mrm_context *ctx, const mrm_wide *x,
                           const mrm_wide *y,
                           const mrm_mixed_poisson_target *to, double *error) {
  const span a = support(x, to->count);
  const span b = support(y, to->count);
  double products = 0;
  for (int64_t i = 0; i < to->count; i++) {
    const span s = overlap(a, b, i);
    products += (double)(s.end - s.begin);
  }
  if (products > most_products) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the sum of laws needs a convolution of %.3g products, "
                    "past the limit of %.0e; use phase-type parts, or one law",
                    products, most_products);
  }
  const int64_t terms = mrm_min(a.end - a.begin, b.end - b.begin);
  const int64_t round = 16 + (1 << 22) / (terms + 1);
  for (int64_t first = 0; first < to->count; first += round) {
    const int64_t last = mrm_min(first + round, to->count);
    mrm_parallel(ctx, products > 1e5, first, last, 8, add_products,
                 &(convolution){x, y, a, b, to});
    mrm_work(ctx, (last - first) * (terms + 1));
  }
  *error += (double)(terms + 4) * (double)LDBL_EPSILON / 2;
  return MRM_OK;
}

static mrm_status add_mixture(mrm_context *ctx, const mrm_law *law,
                              const mrm_wide *x,
                              const mrm_mixed_poisson_target *to,
                              double *error) {
  const double given = *error;
  for (int64_t i = 0; i < law->count; i++) {
    if (law->weights[i] > 0) {
      mrm_law stage;
      mrm_mixed_poisson_target share = *to;
      share.factor *= law->weights[i];
      double own = given;
      MRM_TRY(add_law(ctx, mrm_law_part(law, i, &stage), x, &share, &own));
      *error = mrm_greater(*error, own);
    }
  }
  *error += (double)law->count * (double)LDBL_EPSILON;
  return MRM_OK;
}

// The parts of a sum so far: `positive` has the weights for when one of them is
// above 0, and `zero` is the probability that none is.
typedef struct {
  mrm_wide *positive, *input;
  mrm_wide zero;
  bool begun;
} partial_sum;

static mrm_status add_part(mrm_context *ctx, const mrm_law *part,
                           const mrm_wide *x,
                           const mrm_mixed_poisson_target *to, partial_sum *s,
                           double *error) {
  for (int64_t i = 0; s->begun && i < to->count; i++) {
    s->input[i] = s->positive[i] + s->zero * (x != NULL ? x[i] : i == 0);
    s->positive[i] *= part->zero_mass;
  }
  const mrm_mixed_poisson_target next = {to->q, to->count, 1, s->positive};
  MRM_TRY(add_law(ctx, part, s->begun ? s->input : x, &next, error));
  s->zero *= part->zero_mass;
  s->begun = true;
  *error += 2 * (double)LDBL_EPSILON + (part->zero_mass > 0 ? 4 * MRM_UNIT : 0);
  return MRM_OK;
}

// Recurrent parts go last, since the first part needs no convolution.
static mrm_status add_sum(mrm_context *ctx, const mrm_law *law,
                          const mrm_wide *x, const mrm_mixed_poisson_target *to,
                          double *error) {
  const bool erlang = law->kind == MRM_LAW_ERLANG;
  const int64_t parts = erlang ? (int64_t)law->a : law->count;
  partial_sum s = {.zero = 1};
  MRM_ZEROS(ctx, s.positive, 2 * to->count);
  s.input = s.positive + to->count;
  for (int pass = 0; pass < 2; pass++) {
    for (int64_t i = 0; i < parts; i++) {
      mrm_law stage = {.kind = MRM_LAW_EXP, .a = law->b};
      const mrm_law *part = erlang ? &stage : mrm_law_part(law, i, &stage);
      if (is_recurrent(part) == (pass == 1)) {
        MRM_TRY(add_part(ctx, part, x, to, &s, error));
      }
    }
  }
  for (int64_t i = 0; i < to->count; i++) {
    to->sum[i] += to->factor * s.positive[i];
  }
  mrm_free(ctx, s.positive);
  return MRM_OK;
}

static mrm_status add_law(mrm_context *ctx, const mrm_law *law,
                          const mrm_wide *x, const mrm_mixed_poisson_target *to,
                          double *error) {
  const mrm_law_kind kind = law->kind;
  if (kind == MRM_LAW_EXP || kind == MRM_LAW_PH) {
    return mrm_mixed_poisson_phases(ctx, law, x, to, error);
  }
  if (kind == MRM_LAW_MIXTURE || kind == MRM_LAW_HYPEREXP) {
    return add_mixture(ctx, law, x, to, error);
  }
  if (kind == MRM_LAW_SUM || kind == MRM_LAW_HYPOEXP ||
      (x != NULL && is_recurrent(law))) {
    return add_sum(ctx, law, x, to, error);
  }
  if (x == NULL) {
    *error += kind == MRM_LAW_WEIBULL || kind == MRM_LAW_LOGNORMAL
                  ? mrm_mixed_poisson_quadrature(ctx, law, to)
                  : mrm_mixed_poisson_closed(ctx, law, to);
    return MRM_OK;
  }
  mrm_mixed_poisson_target own = {to->q, to->count, 1, NULL};
  MRM_ZEROS(ctx, own.sum, to->count);
  MRM_TRY(add_law(ctx, law, NULL, &own, error));
  MRM_TRY(convolve(ctx, x, own.sum, to, error));
  mrm_free(ctx, own.sum);
  return MRM_OK;
}

mrm_status mrm_mixed_poisson_weights(mrm_context *ctx, const mrm_law *law,
                                     double q, int64_t count, double *weight,
                                     double *error) {
  *error = 2 * MRM_UNIT;
  if (!(q > 0 && q <= DBL_MAX)) {
    return MRM_FAIL(ctx, MRM_LIMIT,
                    "the law is out of range at the rate %g; change its unit",
                    q);
  }
  if (count == 0) {
    return MRM_OK;
  }
  mrm_mixed_poisson_target to = {q, count, 1, NULL};
  MRM_ZEROS(ctx, to.sum, count);
  MRM_TRY(add_law(ctx, law, NULL, &to, error));
  for (int64_t i = 0; i < count; i++) {
    weight[i] = to.sum[i] < MRM_MIXED_POISSON_TINY ? 0 : (double)to.sum[i];
  }
  mrm_free(ctx, to.sum);
  return MRM_OK;
}
