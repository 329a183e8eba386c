// SPDX-License-Identifier: GPL-3.0-or-later

// The distribution of Y, given the number of steps, summed over the final
// states.  It depends on neither t nor y, so it serves every time and level:
//
//   P(Y(t) <= y) = sum_n Poisson(n; qt) sum over totals L of
//                  sum_j Binomial(j; n, x) (the mass below slot h n + j),
//
// where (y - L) / t lies in interval h, at the relative position x.
//
// The excess is the integral of that, a polynomial of degree n + 1.  Cut each
// interval into n + 1 equal parts, and put the mass of each slot on the point
// of that grid which is the mean of its Beta law.  The coefficient at a point
// is then the excess of those masses there.

#ifndef MRM_BERNSTEIN_POLYNOMIALS_H
#define MRM_BERNSTEIN_POLYNOMIALS_H

#include "bernstein/frontier.h"

// The cells of one step and one total.
typedef struct {
  int64_t step;
  mrm_impulse_total total;
  int64_t low, high;
  int64_t base; // the mass in the tail of slot p <= high is sum[base + p]
  int64_t atom, atoms;
  // For the excess, p counts the points of the grid, and sum has the excess of
  // Y(t) / t.  Outside the window it is 0, or grows with this slope.
  double mass;
} mrm_polynomial;

typedef struct {
  int64_t rank;
  double mass;
} mrm_polynomial_atom;

typedef struct {
  // Set by the caller, and the rest zeros:
  const mrm_uniformized *chain;
  const bool *final; // by state of the model
  mrm_tail tail;
  bool excess;
  double cut; // on each tail of a Poisson or binomial law

  int64_t polynomials, sums, atoms;
  mrm_polynomial *polynomial; // by step
  double *sum;
  mrm_polynomial_atom *atom;
  double *by_rank;
  int64_t polynomial_room, sum_room, atom_room;
} mrm_conditional;

// The steps that matter at one time, and their weights.
typedef struct {
  double t;
  int64_t first, last;
  double *weight;
  int64_t begin, end; // polynomials
} mrm_instant;

mrm_status mrm_conditional_add(mrm_context *ctx, const mrm_frontier *f,
                               mrm_conditional *m);

void mrm_conditional_free(mrm_context *ctx, mrm_conditional *m);

// Sets only t, first and last.
mrm_instant mrm_instant_plan(const mrm_conditional *m, double t);

// Fills in the rest.  The caller frees at->weight.
mrm_status mrm_instant_open(mrm_context *ctx, const mrm_conditional *m,
                            mrm_instant *at);

// The probability of the conditional law's tail at y, or its excess.  If y is
// moved onto an atom, *atom is set to its place; it may be NULL.
double mrm_conditional_at(const mrm_conditional *m, const mrm_instant *at,
                          double y, double *atom);

// The work of that, for mrm_work.
static inline int64_t mrm_instant_work(const mrm_instant *at) {
  return (1 + at->end - at->begin) *
         (64 + 16 * (int64_t)sqrt((double)at->last));
}

// Allocates *table: *count rows of a place and a mass, by rising place, of the
// atoms above the cut.
mrm_status mrm_conditional_atoms(mrm_context *ctx, const mrm_conditional *m,
                                 const mrm_instant *at, double **table,
                                 int64_t *count);

#endif
