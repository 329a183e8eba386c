// SPDX-License-Identifier: GPL-3.0-or-later

// The law of the mean reward rate, given how many sojourns had each rate.
//
// The sojourns are the spacings of uniform points, so the density is a B-spline
// whose knots are the rates.  With knots c_i > x >= c_j that both occur in the
// count vector k, either tail at x obeys de Boor's convex recurrence
//
//   F(k) = ((c_i - x) F(k - e_j) + (x - c_j) F(k - e_i)) / (c_i - c_j).
//
// With n knots, n times the excess above x is the divided difference G(k) of
// max(c - x, 0)^n.  By Leibniz's rule, G(k) = (c_i - x) F(k) + G(k - e_i), down
// to 0 when no knot is left above x.  The recurrence passes through all those
// tails, and likewise below x.

#ifndef MRM_PATHGRAPH_SPLINE_H
#define MRM_PATHGRAPH_SPLINE_H

#include <stdbool.h>
#include <stdint.h>

enum { mrm_spline_lanes = 8 };

typedef struct {
  int32_t rank, count;
} mrm_sojourns;

// Points x that all have the first `lower` runs of a count vector below them,
// and the others above.  Each is given twice, as floor + over and as ceiling -
// under, with the nearest rates, so that no distance to a knot cancels.
typedef struct {
  const double *rate; // by rank
  const mrm_sojourns *run;
  int64_t runs, lower; // 0 < lower < runs
  bool upper;          // the tail above x, not the one below
  bool excess;         // the excess in that tail, not its probability
  int64_t points;
  double floor[mrm_spline_lanes], over[mrm_spline_lanes];
  double ceiling[mrm_spline_lanes], under[mrm_spline_lanes];
} mrm_spline;

// The doubles of scratch, aligned to a cache line, for this many knots.
static inline int64_t mrm_spline_scratch(int64_t knots) {
  return 3 * knots * mrm_spline_lanes;
}

// Fills tail (mrm_spline_lanes), to a relative error of 12 roundings a knot,
// or 16 for the excess, and returns the cost in nanoseconds.  The width is
// mrm_widest_vector.
double mrm_spline_tails(const mrm_spline *spline, int width, double *scratch,
                        double *tail);

typedef void mrm_spline_kernel(const mrm_spline *spline, double *scratch,
                               double *tail);
mrm_spline_kernel mrm_spline_kernel_1, mrm_spline_kernel_2, mrm_spline_kernel_4,
    mrm_spline_kernel_8;

#endif
