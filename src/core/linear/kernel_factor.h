// SPDX-License-Identifier: GPL-3.0-or-later

// The arithmetic of factor.h, compiled for each vector width.

#ifndef MRM_LINEAR_KERNEL_FACTOR_H
#define MRM_LINEAR_KERNEL_FACTOR_H

#include <math.h>

#include "linear/factor_data.h"

// x = 1 / x.  Scaling keeps the square of the modulus in range.
static inline void mrm_invert(int64_t width, double *x) {
  if (width == 1) {
    *x = 1 / *x;
    return;
  }
#pragma omp simd
  for (int l = 0; l < MRM_BATCH; l++) {
    const double scale = 1 / (fabs(x[l]) + fabs(x[l + MRM_BATCH]));
    const double re = x[l] * scale;
    const double im = x[l + MRM_BATCH] * scale;
    const double ratio = scale / (re * re + im * im);
    x[l] = re * ratio;
    x[l + MRM_BATCH] = -im * ratio;
  }
}

// Eliminates the pivots from begin to end of a front, stored by rows of
// size + 1 numbers with the leak last.  Leaves the multipliers below the
// diagonal, and the inverse pivots on it.
typedef void mrm_panel_kernel(int64_t width, int64_t size, int64_t begin,
                              int64_t end, double *dense);

// Solves with the blocks from begin to end; b starts at the row of `begin`.
// Links are followed only if `linked`, which needs begin = 0.
typedef void mrm_solve_kernel(const mrm_factor *factor, int64_t begin,
                              int64_t end, bool linked, bool left,
                              int64_t lanes, double *b);

mrm_panel_kernel mrm_panel_1, mrm_panel_2, mrm_panel_4, mrm_panel_8;
mrm_solve_kernel mrm_solve_1, mrm_solve_2, mrm_solve_4, mrm_solve_8;

#endif
