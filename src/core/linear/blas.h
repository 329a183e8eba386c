// SPDX-License-Identifier: GPL-3.0-or-later

// Dense products by the BLAS that Octave uses, on the threads of the context.

#ifndef MRM_LINEAR_BLAS_H
#define MRM_LINEAR_BLAS_H

#include <complex.h>

#include "base/context.h"

// c = a b + keep c, for complex n x n matrices that are stored by columns.  In
// a shared loop, call it through mrm_parallel_blas.
void mrm_complex_multiply(int64_t n, const double complex *a,
                          const double complex *b, double keep,
                          double complex *c);

// Replaces b by the solution of a x = b, and overwrites a and `pivots` (n).
// Returns false if a is singular.
bool mrm_complex_solve(int64_t n, double complex *a, int64_t *pivots,
                       double complex *b);

// mrm_parallel, item by item, for a body that calls the BLAS.
void mrm_parallel_blas(const mrm_context *ctx, bool worthwhile, int64_t begin,
                       int64_t end, mrm_loop_body *body, const void *data);

// c += scale a b.  The matrices are stored by rows, and a is rows x inner.
void mrm_dense_multiply(mrm_context *ctx, int64_t rows, int64_t inner,
                        int64_t columns, double scale, const double *a,
                        const double *b, double *c);

#endif
