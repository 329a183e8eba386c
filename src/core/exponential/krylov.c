// SPDX-License-Identifier: GPL-3.0-or-later

// Each new vector comes from a node d and a point z near the Bromwich line in
// time.  The basis solves (z - A(d)) x = final with some residual.  That is
// solved for with a real matrix of about the size of z - A(d), as in Davidson's
// method.  The projection uses the true chain, so a poor solve slows the
// convergence but cannot bias the result.

#include "exponential/krylov.h"

#include <float.h>
#include <math.h>

#include "base/chunks.h"
#include "exponential/occupancy.h"
#include "linear/blas.h"

typedef struct {
  const mrm_tilted *chain;
  mrm_krylov_job *job;
  mrm_shifted solver;
  double z; // the shift of the weights
  double *weight, *root, *v;
  // By node, and then for d = 0.
  double complex *d;
  mrm_reduced_value *value, *before;
  double *change;
  bool
      *unproven; // it has had no vector of its own, and its value is negligible
  bool *served;
  int64_t draws;
  bool solved; // the last system was

  // Four candidates.  Their points z are less the basis's shift.
  mrm_batch node, point;
  mrm_batch *coefficient, *factor, *x, *residual;
  double complex *dense;
  int64_t *pivots;
} search;

static mrm_status allocate(mrm_context *ctx, search *s) {
  const int64_t n = s->chain->n;
  const int64_t nodes = s->job->nodes;
  const int64_t capacity = s->job->capacity;
  MRM_NEW(ctx, s->x, n);
  MRM_NEW(ctx, s->residual, n);
  MRM_ZEROS(ctx, s->d, nodes + 1);
  MRM_ZEROS(ctx, s->value, nodes + 1);
  MRM_ZEROS(ctx, s->before, nodes + 1);
  MRM_NEW(ctx, s->change, nodes);
  MRM_ZEROS(ctx, s->unproven, nodes);
  MRM_ZEROS(ctx, s->served, nodes);
  MRM_NEW(ctx, s->coefficient, capacity);
  MRM_NEW(ctx, s->factor, s->chain->kinds);
  MRM_NEW(ctx, s->dense, capacity * (capacity + 1));
  MRM_NEW(ctx, s->pivots, capacity);
  for (int64_t k = 0; k < nodes; k++) {
    s->d[k] = s->job->d[k];
    // The first nodes are the smallest, and their vectors the slowest.
    s->change[k] = pow((double)(1 + k), -4);
  }
  return MRM_OK;
}

// With the weights forward / backward, A - z shortens every vector, and so does
// its projection: the small model cannot blow up.  `backward` is the first
// vector.
static mrm_status begin(mrm_context *ctx, search *s) {
  const int64_t n = s->chain->n;
  mrm_krylov_job *job = s->job;
  mrm_occupancy o = {0};
  MRM_TRY(
      mrm_occupancy_find(ctx, s->chain, &s->solver, job->t, job->relative, &o));
  if (!o.found) {
    return MRM_OK;
  }
  s->z = o.shift;
  s->weight = o.forward;
  s->v = o.backward;
  MRM_NEW(ctx, s->root, n);
  double top[2] = {0, 0};
  for (int64_t i = 0; i < n; i++) {
    top[0] = mrm_greater(top[0], o.forward[i]);
    top[1] = mrm_greater(top[1], o.backward[i]);
  }
  for (int64_t i = 0; i < n; i++) {
    s->v[i] /= top[1];
    s->weight[i] = s->weight[i] / top[0] / s->v[i];
    s->root[i] = sqrt(s->weight[i]);
  }
  job->basis = (mrm_basis){.chain = s->chain,
                           .weight = s->weight,
                           .shift = job->relative ? s->z - 1.5 / job->t : 0};
  MRM_TRY(mrm_basis_open(ctx, job->capacity, &job->basis));
  MRM_TRY(allocate(ctx, s));
  return mrm_basis_add(ctx, &job->basis, s->v);
}

// Mostly one that changed much.  The steps, here and below, are those of a
// sequence that fills the square evenly.
static int64_t draw_node(const search *s) {
  double total = 0;
  for (int64_t k = 0; k < s->job->nodes; k++) {
    total += sqrt(s->change[k]);
  }
  total *= fmod(0.7548776662466927 * (double)s->draws, 1);
  int64_t k = 0;
  for (; k + 1 < s->job->nodes && total > sqrt(s->change[k]); k++) {
    total -= sqrt(s->change[k]);
  }
  return k;
}

// Draws a point z for node k.  No point is drawn twice, or the basis could come
// to rest without having converged.
static void draw_candidate(search *s, int lane, int64_t k) {
  const mrm_krylov_job *job = s->job;
  const int64_t size = job->basis.size;
  const double offset = 2 * fmod(0.5698402909980532 * (double)s->draws, 1) - 1;
  const double rotation =
      isfinite(s->value[k].rotation) ? s->value[k].rotation : 0;
  const double complex point =
      s->z - job->basis.shift + 2 / job->t +
      (rotation + offset * (6 + (double)size / 2) / job->t) * I;
  s->node.re[lane] = creal(s->d[k]);
  s->node.im[lane] = cimag(s->d[k]);
  s->point.re[lane] = creal(point);
  s->point.im[lane] = cimag(point);

  double complex *x = s->dense + size * size;
  mrm_reduced_matrix(&job->basis.model, size, s->d[k], s->dense);
  for (int64_t i = 0; i < size; i++) {
    s->dense[i * size + i] -= point;
    x[i] = -job->basis.final[i];
  }
  const bool solved = mrm_complex_solve(size, s->dense, s->pivots, x);
  for (int64_t i = 0; i < size; i++) {
    s->coefficient[i].re[lane] = solved ? creal(x[i]) : 0;
    s->coefficient[i].im[lane] = solved ? cimag(x[i]) : 0;
  }
}

// The diagonal of z - A(d), without the jumps.
static double complex own_rate(const search *s, int64_t i, int lane) {
  const double reward = s->chain->reward[i];
  return s->point.re[lane] + (s->job->basis.shift + s->chain->leak[i]) +
         s->node.re[lane] * reward +
         (s->point.im[lane] + s->node.im[lane] * reward) * I;
}

// For each lane, sums the squares of the residual's real and imaginary parts,
// and their product.  Dividing by the diagonal stands in for the solve.
static void find_residuals(const void *data, int64_t begin, int64_t end,
                           double *sums) {
  const search *s = data;
  const mrm_tilted *chain = s->chain;
  const mrm_graph jumps = chain->jumps;
  const mrm_graph payments = chain->payments;
  for (int64_t i = begin; i < end; i++) {
    const mrm_batch x = s->x[i];
    mrm_batch r = {{0}, {0}};
    for (int64_t e = jumps.start[i]; e < jumps.start[i + 1]; e++) {
      mrm_batch difference = s->x[jumps.target[e]];
      mrm_batch_add(&difference, -1, &x);
      mrm_batch_add(&r, jumps.weight[e], &difference);
    }
    for (int64_t e = payments.start[i]; e < payments.start[i + 1]; e++) {
      mrm_batch_add_product(&r, payments.weight[e], s->factor + chain->kind[e],
                            s->x + payments.target[e]);
    }
    for (int l = 0; l < MRM_BATCH; l++) {
      const double complex own = own_rate(s, i, l);
      r.re[l] += chain->final[i] - creal(own) * x.re[l] + cimag(own) * x.im[l];
      r.im[l] -= creal(own) * x.im[l] + cimag(own) * x.re[l];
      const double w =
          s->weight[i] / (creal(own) + chain->exit[i] + fabs(cimag(own)));
      sums[l] += w * r.re[l] * r.re[l];
      sums[MRM_BATCH + l] += w * r.im[l] * r.im[l];
      sums[2 * MRM_BATCH + l] += w * r.re[l] * r.im[l];
    }
    s->residual[i] = r;
  }
}

// The leak of the real matrix is that of the weights, plus the size of all that
// the candidate adds to it.
static void set_leak(const search *s, int lane) {
  const mrm_tilted *chain = s->chain;
  const mrm_graph *payments = &chain->payments;
  for (int64_t i = 0; i < chain->n; i++) {
    const double least = s->z + chain->leak[i];
    const double complex more = own_rate(s, i, lane) - least;
    double leak =
        least + sqrt(creal(more) * creal(more) + cimag(more) * cimag(more));
    for (int64_t e = payments->start[i]; e < payments->start[i + 1]; e++) {
      const mrm_batch *f = s->factor + chain->kind[e];
      leak += payments->weight[e] *
              sqrt(f->re[lane] * f->re[lane] + f->im[lane] * f->im[lane]);
    }
    s->solver.leak[i] = leak;
  }
}

// Adds a vector for the given node or, if that is negative, for the one of four
// that needs it most.
static mrm_status extend(mrm_context *ctx, search *s, int64_t node) {
  const mrm_tilted *chain = s->chain;
  mrm_basis *basis = &s->job->basis;
  int64_t drawn[MRM_BATCH];
  double urgency[MRM_BATCH];
  for (int l = 0; l < MRM_BATCH; l++) {
    s->draws++;
    drawn[l] = node < 0 ? draw_node(s) : node;
    draw_candidate(s, l, drawn[l]);
  }
  mrm_impulse_factors(chain, &s->node, s->factor);
  mrm_basis_combine(ctx, basis, s->coefficient, s->x);
  double sums[3][MRM_BATCH];
  const int64_t work = mrm_tilted_size(chain);
  mrm_by_chunks(ctx, chain->n, 8 * work, find_residuals, s, 3 * MRM_BATCH,
                (double *)sums);
  int best = 0;
  for (int l = 0; l < MRM_BATCH; l++) {
    urgency[l] = sqrt(s->change[drawn[l]]) * (sums[0][l] + sums[1][l]);
    best = urgency[l] > urgency[best] ? l : best;
  }
  s->served[drawn[best]] = true;
  // The real vector that holds most of the complex one.
  const double angle =
      atan2(2 * sums[2][best], sums[0][best] - sums[1][best]) / 2;
  const double cosine = cos(angle);
  const double sine = sin(angle);
  for (int64_t i = 0; i < chain->n; i++) {
    s->v[i] = cosine * s->residual[i].re[best] + sine * s->residual[i].im[best];
  }
  set_leak(s, best);
  // Looser solves need a larger basis, and tighter ones gain nothing.
  const double reduction = fmax(pow(s->job->goal, 0.75), 1e-10);
  MRM_TRY(mrm_shifted_prepare(ctx, &s->solver));
  MRM_TRY(
      mrm_shifted_solve(ctx, &s->solver, s->root, reduction, s->v, &s->solved));
  const double size = (double)basis->size;
  s->job->cost += (double)work * (30 + size / 2) +
                  (double)chain->n * (50 + 5 * size) + 2 * pow(size, 3);
  return mrm_basis_add(ctx, basis, s->v);
}

// Compares the transforms with those at the check before.
static mrm_status check(mrm_context *ctx, search *s) {
  mrm_krylov_job *job = s->job;
  mrm_reduced_value *const spare = s->before;
  s->before = s->value;
  s->value = spare;
  MRM_TRY(mrm_reduced_transform(ctx, &job->basis.model, job->basis.size, job->t,
                                s->d, job->nodes + job->relative, s->value,
                                &job->cost));
  const double unit =
      job->relative ? cabs(s->value[job->nodes].value) + DBL_MIN : 1;
  job->converged = job->coarse > 0;
  for (int64_t k = 0; k < job->nodes && job->coarse > 0; k++) {
    const double change = cabs(s->value[k].value - s->before[k].value);
    const double noise = 3 * (s->value[k].rounding + s->before[k].rounding);
    job->converged = job->converged && change <= fmax(job->goal * unit, noise);
    s->unproven[k] =
        !s->served[k] && cabs(s->value[k].value) <= 1e3 * job->goal * unit;
    s->change[k] = fmax(fmin(change / unit, 1), job->goal / 1e4);
  }
  return MRM_OK;
}

// Grows the basis to that size.  *whole says that no node had anything to add,
// so that the basis is exact.
static mrm_status grow(mrm_context *ctx, search *s, int64_t size, bool *whole) {
  const mrm_basis *basis = &s->job->basis;
  const int64_t nodes = s->job->nodes;
  int64_t idle = 0;
  while (basis->size < mrm_min(size, s->chain->n) && idle < nodes + 3) {
    const int64_t before = basis->size;
    MRM_TRY(extend(ctx, s, idle > 0 ? nodes - 1 - (idle - 1) % nodes : -1));
    idle = basis->size > before ? 0 : idle + 1;
  }
  *whole = basis->size == s->chain->n || (idle > 0 && s->solved);
  return MRM_OK;
}

// Two bases may agree that a value is negligible because both lack the mode
// that makes it a peak.  So each such node gets a vector before the end.
static mrm_status serve_unproven(mrm_context *ctx, search *s) {
  mrm_krylov_job *job = s->job;
  const int64_t before = job->basis.size;
  for (int64_t k = 0; k < job->nodes && job->basis.size < job->capacity; k++) {
    if (s->unproven[k]) {
      MRM_TRY(extend(ctx, s, k));
    }
  }
  return job->basis.size > before ? check(ctx, s) : MRM_OK;
}

mrm_status mrm_krylov_reduce(mrm_context *ctx, const mrm_tilted *chain,
                             mrm_krylov_job *job) {
  search s = {.chain = chain, .job = job};
  MRM_TRY(mrm_shifted_open(ctx, &chain->jumps, chain->exit, job->budget,
                           &s.solver));
  MRM_TRY(begin(ctx, &s));
  const mrm_basis *basis = &job->basis;
  if (basis->size > 0) {
    MRM_TRY(check(ctx, &s));
  }
  while (basis->size > 0 && !job->converged) {
    // A shorter step would understate the error.
    const int64_t checked = basis->size;
    const int64_t next = checked + mrm_max(4, checked / 4);
    if (next > job->capacity ||
        (job->coarse > 0 && job->cost + s.solver.solver.cost > job->budget)) {
      break;
    }
    MRM_TRY(grow(ctx, &s, next, &job->converged));
    if (job->converged) {
      job->coarse = basis->size;
    } else if (basis->size < next) {
      break;
    } else {
      job->coarse = checked;
      MRM_TRY(check(ctx, &s));
      MRM_TRY(job->converged ? serve_unproven(ctx, &s) : MRM_OK);
    }
  }
  job->steps = s.solver.solver.steps;
  job->cost += s.solver.solver.cost;
  mrm_shifted_close(ctx, &s.solver);
  return MRM_OK;
}
