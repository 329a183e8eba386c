// SPDX-License-Identifier: GPL-3.0-or-later

#include "exponential/occupancy.h"

#include <math.h>

enum { most_shifts = 60 };

// Shares of the time below these cannot show in an absolute error, or in a
// relative one of a probability above 1e-100.
static const double absolute_floor = 1e-24;
static const double relative_floor = 1e-130;

static mrm_status set_shift(mrm_context *ctx, const mrm_tilted *chain,
                            mrm_shifted *solver, double z) {
  for (int64_t i = 0; i < chain->n; i++) {
    solver->leak[i] = z + chain->leak[i];
  }
  return mrm_shifted_prepare(ctx, solver);
}

// *pace is 1 over the mean length of the paths that end in a final state.
static mrm_status try_shift(mrm_context *ctx, const mrm_tilted *chain,
                            mrm_shifted *solver, double z, mrm_occupancy *o,
                            double *pace) {
  o->shift = z;
  MRM_TRY(set_shift(ctx, chain, solver, z));
  MRM_TRY(mrm_shifted_solve_positive(ctx, solver, true, chain->start,
                                     relative_floor, o->forward, &o->found));
  if (o->found) {
    MRM_TRY(mrm_shifted_solve_positive(ctx, solver, false, chain->final,
                                       relative_floor, o->backward, &o->found));
  }
  long double ending = 0;
  long double passing = 0;
  for (int64_t i = 0; i < chain->n && o->found; i++) {
    ending += (long double)chain->start[i] * o->backward[i];
    passing += (long double)o->forward[i] * o->backward[i];
  }
  *pace = o->found ? (double)(ending / passing) : 0;
  return MRM_OK;
}

// The pace rises with z, from 0 at the largest eigenvalue of A, and with a
// slope of 1 / k if k stays make up most of a path.  Below that eigenvalue the
// solves fail.  So this is a secant search, kept within a bracket.
static mrm_status seek_shift(mrm_context *ctx, const mrm_tilted *chain,
                             mrm_shifted *solver, double t, mrm_occupancy *o) {
  const double aim = 1.5 / t;
  double z = -INFINITY;
  for (int64_t i = 0; i < chain->n; i++) {
    z = mrm_greater(z, -chain->leak[i]);
  }
  z += fmax(aim, 1e-12 * fabs(z));
  double low = -INFINITY;
  double high = INFINITY;
  double last_z = NAN;
  double last_pace = NAN;
  for (int k = 0; k < most_shifts && solver->solver.cost < solver->budget;
       k++) {
    double pace = 0;
    MRM_TRY(try_shift(ctx, chain, solver, z, o, &pace));
    if (pace > 0.6 * aim && pace < 1.7 * aim) {
      return MRM_OK;
    }
    *(pace > aim ? &high : &low) = z;
    if (high - low < aim || (k == 0 && !o->found)) {
      break;
    }
    double next = NAN;
    if (o->found) {
      const double stays =
          fmin(fmax((z - last_z) / (pace - last_pace), 1), 1e4);
      // An eigenvalue of little weight may lie just beyond, so go down gently.
      next = z + (aim - pace) * stays * (pace > 30 * aim ? 0.97 : 1);
      last_z = z;
      last_pace = pace;
    }
    z = next > low && next < high ? next : low + (high - low) / 2;
  }
  double pace = 0;
  o->found = false;
  return high < INFINITY ? try_shift(ctx, chain, solver, high, o, &pace)
                         : MRM_OK;
}

mrm_status mrm_occupancy_find(mrm_context *ctx, const mrm_tilted *chain,
                              mrm_shifted *solver, double t, bool relative,
                              mrm_occupancy *o) {
  MRM_NEW(ctx, o->forward, chain->n);
  MRM_NEW(ctx, o->backward, chain->n);
  if (relative) {
    return seek_shift(ctx, chain, solver, t, o);
  }
  for (int64_t i = 0; i < chain->n; i++) {
    o->backward[i] = 1;
  }
  o->shift = 2 / t;
  MRM_TRY(set_shift(ctx, chain, solver, o->shift));
  return mrm_shifted_solve_positive(ctx, solver, true, chain->start,
                                    absolute_floor, o->forward, &o->found);
}

// Keeps the states that are entered at least so often, and returns how often
// the others are entered from them or at the start.
static double keep_above(mrm_context *ctx, const mrm_tilted *chain,
                         const mrm_shifted *solver, const double *time,
                         double entries, bool *kept) {
  const mrm_graph *jumps = &chain->jumps;
  for (int64_t i = 0; i < chain->n; i++) {
    kept[i] = time[i] * (solver->leak[i] + chain->exit[i]) >= entries;
  }
  double flow = 0;
  for (int64_t i = 0; i < chain->n; i++) {
    flow += kept[i] ? 0 : chain->start[i];
    for (int64_t e = jumps->start[i]; kept[i] && e < jumps->start[i + 1]; e++) {
      flow += kept[jumps->target[e]] ? 0 : time[i] * jumps->weight[e];
    }
  }
  mrm_work(ctx, mrm_tilted_size(chain));
  return flow;
}

// With z = 1 / t, an entry by the time t counts at least exp(-1).  The factor 3
// covers that, and the error of the solve.
mrm_status mrm_likely_states(mrm_context *ctx, const mrm_tilted *chain,
                             mrm_shifted *solver, double t, double goal,
                             double *time, double *loss) {
  double fastest = 1 / t;
  for (int64_t i = 0; i < chain->n; i++) {
    fastest = mrm_greater(fastest, chain->exit[i]);
  }
  const double floor =
      fmax(1e-3 * goal / (fastest * t * (double)chain->n), 1e-150);
  bool *kept = NULL;
  bool found = false;
  MRM_NEW(ctx, kept, chain->n);
  MRM_TRY(set_shift(ctx, chain, solver, 1 / t));
  MRM_TRY(mrm_shifted_solve_positive(ctx, solver, true, chain->start, floor,
                                     time, &found));
  *loss = INFINITY;
  for (int k = 0; found && k < 64 && *loss > goal; k++) {
    *loss = 3 * keep_above(ctx, chain, solver, time, ldexp(goal, -k), kept);
  }
  const bool trimmed = *loss <= goal;
  for (int64_t i = 0; i < chain->n; i++) {
    time[i] = !found ? t : trimmed && !kept[i] ? 0 : time[i];
  }
  *loss = trimmed ? *loss : 0;
  mrm_free(ctx, kept);
  return MRM_OK;
}
