// SPDX-License-Identifier: GPL-3.0-or-later

// Off the real axis the polynomials grow, and their sum cancels.  So the time
// is cut into slices, and a slice whose error is too large is halved.

#include "exponential/chebyshev.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/machine.h"
#include "exponential/coefficients.h"
#include "exponential/kernel_step.h"

// Powers are summed until the rest is this share of the mass, which leaves a
// probability of 1e-100 its digits.  A slice may change the mass by this
// factor.
static const double relative_cut = 1e-120;
static const double widest_change = 1e100;
// The most steps of a slice, times 1 or, for Chebyshev's, squared.
static const double longest_slice = 1e7;

typedef struct {
  const mrm_tilted *chain;
  mrm_chebyshev_job *job;
  mrm_step_job step;
  mrm_coefficients series;
  mrm_batch *now, *work[2], *factor;
  double norm[MRM_BATCH], error[MRM_BATCH], log_scale[MRM_BATCH],
      angle[MRM_BATCH];
  double first_slice; // the length that served the batch before
  double step_cost;
} run;

static double size_of(const mrm_batch *x, int l) {
  return fabs(x->re[l]) + fabs(x->im[l]);
}

// q exceeds each rate on the diagonal, loops that pay included.  It also
// exceeds the imaginary parts, which the polynomials would magnify.
static void choose_rate(run *r) {
  const mrm_tilted *chain = r->chain;
  const mrm_graph *payments = &chain->payments;
  double q = 1 / r->job->t;
  for (int64_t j = 0; j < chain->n; j++) {
    double rate = chain->exit[j] + fabs(chain->leak[j]);
    for (int64_t e = payments->start[j]; e < payments->start[j + 1]; e++) {
      rate += payments->target[e] == j ? payments->weight[e] : 0;
    }
    for (int l = 0; l < MRM_BATCH; l++) {
      const double spin =
          r->step.node.im[l] * chain->reward[j] + r->step.turn[l];
      q = mrm_greater(q,
                      mrm_greater(rate + r->step.node.re[l] * chain->reward[j],
                                  fabs(spin)));
    }
  }
  r->step.q = q * (r->job->relative ? 1.2 : 1.01);
}

// Sets the norms, and takes out the mean rate at which the entries turn.
static void centre(run *r) {
  const mrm_tilted *chain = r->chain;
  const mrm_graph *payments = &chain->payments;
  for (int l = 0; l < MRM_BATCH; l++) {
    r->norm[l] = r->step.turn[l] = 0;
  }
  for (int64_t j = 0; j < chain->n; j++) {
    for (int l = 0; l < MRM_BATCH; l++) {
      r->norm[l] += size_of(r->now + j, l);
      r->step.turn[l] -=
          size_of(r->now + j, l) * r->step.node.im[l] * chain->reward[j];
      for (int64_t e = payments->start[j]; e < payments->start[j + 1]; e++) {
        r->step.turn[l] += size_of(r->now + payments->target[e], l) *
                           payments->weight[e] *
                           r->factor[chain->kind[e]].im[l];
      }
    }
  }
  for (int l = 0; l < MRM_BATCH; l++) {
    r->step.turn[l] /= r->norm[l] + DBL_MIN;
  }
}

// Powers stay below those of the real P, times what the imaginary diagonal adds
// to the size of an entry.  This slice keeps that factor below e^2.
static double slice_of_powers(const run *r) {
  const mrm_tilted *chain = r->chain;
  double excess = DBL_MIN;
  for (int64_t j = 0; j < chain->n; j++) {
    const double stay = r->step.q - chain->exit[j] - chain->leak[j];
    for (int l = 0; l < MRM_BATCH; l++) {
      const double spin =
          r->step.node.im[l] * chain->reward[j] + r->step.turn[l];
      excess = mrm_greater(excess, spin * spin / (2 * stay));
    }
  }
  return 2 / excess;
}

// Sums the series for a slice of length h into step.sum, and gives its error in
// the 1-norm.  Returns false if a shorter slice is needed.
static bool sum_series(mrm_context *ctx, run *r, double h, double *error) {
  const mrm_coefficients *c = &r->series;
  const bool powers = r->job->relative;
  const int64_t n = r->chain->n;
  const int64_t work = 4 * mrm_tilted_size(r->chain);
  mrm_step_job *step = &r->step;
  const double rounding = DBL_EPSILON * (8 + step->q * h);
  const double allowed = fmax(r->job->goal * h / r->job->t, 8 * rounding);
  memcpy(r->work[0], r->now, (size_t)n * sizeof *r->now);
  memset(r->work[1], 0, (size_t)n * sizeof *r->now);
  memset(step->sum, 0, (size_t)n * sizeof *r->now);
  for (int64_t j = 0; j < n; j++) {
    mrm_batch_add(step->sum + j, c->weight[0], r->now + j);
  }
  double mass = 0;
  double largest = 0;
  for (int64_t k = 1; k < c->count; k++) {
    step->x = r->work[(k + 1) % 2];
    step->previous = r->work[k % 2];
    step->gain = powers || k == 1 ? 1 : 2;
    step->keep = !powers;
    step->weight = c->weight[k];
    double norm[MRM_BATCH];
    mrm_by_chunks(ctx, n, work,
                  mrm_widest_vector() >= 4 ? mrm_step_nodes_4
                                           : mrm_step_nodes_2,
                  step, MRM_BATCH, norm);
    r->job->steps++;
    r->job->cost += r->step_cost;
    mrm_work(ctx, work + 64);

    const double before = largest;
    largest = 0;
    for (int l = 0; l < MRM_BATCH; l++) {
      largest = isnan(norm[l]) ? INFINITY : mrm_greater(largest, norm[l]);
    }
    mass += powers ? c->weight[k] * largest
                   : DBL_EPSILON * c->exposure[k] * largest;
    if (!(powers ? largest < 1e290 : mass <= allowed / 2)) {
      return false;
    }
    // Chebyshev's series, cut before this term, has it as its residual.
    const double rest = c->exposure[k] * largest;
    const bool falling =
        (double)(k + 1) * before > 1.01 * step->q * h * largest;
    if (powers ? (falling && rest <= relative_cut * mass) || largest == 0
               : rest <= fmax(r->job->goal * h / r->job->t / 4, mass)) {
      *error =
          powers ? 8 * DBL_EPSILON * (double)k : mass + rest + 8 * DBL_EPSILON;
      mass += c->weight[0];
      return !powers || (mass < widest_change && mass > 1 / widest_change);
    }
  }
  return false;
}

static void accept_slice(run *r, double h, double error) {
  mrm_batch *const spare = r->now;
  r->now = r->step.sum;
  r->step.sum = spare;
  for (int l = 0; l < MRM_BATCH; l++) {
    r->angle[l] += h * r->step.turn[l];
    r->error[l] += error;
  }
  centre(r);
  double largest = DBL_MIN;
  for (int l = 0; l < MRM_BATCH; l++) {
    largest = mrm_greater(largest, r->norm[l]);
  }
  if (r->job->relative) {
    for (int l = 0; l < MRM_BATCH; l++) {
      r->log_scale[l] += log(largest);
      r->norm[l] /= largest;
      for (int64_t j = 0; j < r->chain->n; j++) {
        r->now[j].re[l] /= largest;
        r->now[j].im[l] /= largest;
      }
    }
  }
}

// Whether the lanes are too small to matter for the rest of the time.
static bool has_faded(run *r) {
  bool faded = !r->job->relative;
  for (int l = 0; l < MRM_BATCH; l++) {
    faded = faded && r->norm[l] <= r->job->goal / 8;
  }
  for (int l = 0; l < MRM_BATCH && faded; l++) {
    r->error[l] += 2 * r->norm[l];
  }
  return faded;
}

// `share` of the whole job is done before this batch, and `part` by it.
static mrm_status advance(mrm_context *ctx, run *r, double share, double part) {
  mrm_chebyshev_job *job = r->job;
  double h = r->first_slice;
  centre(r);
  for (double left = job->t; left > 0 && !has_faded(r);) {
    choose_rate(r);
    h = fmin(h,
             (job->relative ? longest_slice : longest_slice * longest_slice) /
                 r->step.q);
    h = job->relative ? fmin(h, slice_of_powers(r)) : h;
    h = left / ceil(left / h);
    const double mean = r->step.q * h;
    const double steps = 10 + (job->relative ? mean : 4 * sqrt(mean));
    // The first slices are often the shortest, so a forecast trusts them less.
    const double slices = left < 0.9 * job->t ? left / h : 1 + left / h / 16;
    const double foreseen =
        job->cost + r->step_cost * steps * slices * (1 - share) / part;
    if (!(foreseen <= job->budget && mean > 1e-3)) {
      job->cost = foreseen > job->budget ? foreseen : INFINITY;
      return MRM_OK;
    }
    ctx->fraction = share + part * (1 - left / job->t);
    MRM_TRY(mrm_coefficients_find(ctx, !job->relative, mean, &r->series));
    double error = 0;
    if (!sum_series(ctx, r, h, &error)) {
      h /= 2;
      continue;
    }
    r->first_slice = left == job->t ? h : r->first_slice;
    left = h < left ? left - h : 0;
    accept_slice(r, h, error);
    h *= 1.25;
  }
  return MRM_OK;
}

static void begin_batch(run *r, int64_t first) {
  const mrm_tilted *chain = r->chain;
  for (int l = 0; l < MRM_BATCH; l++) {
    const double complex d = r->job->d[mrm_min(first + l, r->job->nodes - 1)];
    r->step.node.re[l] = creal(d);
    r->step.node.im[l] = cimag(d);
    r->error[l] = r->log_scale[l] = r->angle[l] = 0;
    for (int64_t j = 0; j < chain->n; j++) {
      r->now[j].re[l] = chain->start[j];
      r->now[j].im[l] = 0;
    }
  }
  mrm_impulse_factors(chain, &r->step.node, r->factor);
}

static void end_batch(const run *r, int64_t first) {
  const mrm_chebyshev_job *job = r->job;
  for (int l = 0; l < mrm_min(MRM_BATCH, job->nodes - first); l++) {
    long double re = 0;
    long double im = 0;
    for (int64_t j = 0; j < r->chain->n; j++) {
      re += r->chain->final[j] * r->now[j].re[l];
      im += r->chain->final[j] * r->now[j].im[l];
    }
    job->value[first + l] =
        ((double)re + (double)im * I) * cexp(r->angle[l] * I);
    job->error[first + l] = r->error[l];
    job->log_scale[first + l] = r->log_scale[l];
  }
}

mrm_status mrm_chebyshev_transform(mrm_context *ctx, const mrm_tilted *chain,
                                   mrm_chebyshev_job *job) {
  run r = {.chain = chain,
           .job = job,
           .first_slice = job->t,
           .step_cost =
               100 + 1.5 * (double)(mrm_tilted_size(chain) + 3 * chain->n)};
  MRM_NEW(ctx, r.now, chain->n);
  MRM_NEW(ctx, r.work[0], chain->n);
  MRM_NEW(ctx, r.work[1], chain->n);
  MRM_NEW(ctx, r.step.sum, chain->n);
  MRM_NEW(ctx, r.factor, chain->kinds);
  r.step.chain = chain;
  r.step.factor = r.factor;
  const int64_t batches = (job->nodes + MRM_BATCH - 1) / MRM_BATCH;
  for (int64_t b = 0;
       b < batches && job->cost <= job->budget && isfinite(job->cost); b++) {
    begin_batch(&r, b * MRM_BATCH);
    MRM_TRY(advance(ctx, &r, (double)b / (double)batches, 1 / (double)batches));
    end_batch(&r, b * MRM_BATCH);
  }
  return MRM_OK;
}
