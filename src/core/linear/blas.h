// SPDX-License-Identifier: GPL-3.0-or-later

// Dense products by the BLAS that Octave uses, on the threads of the context.

#ifndef MRM_LINEAR_BLAS_H
#define MRM_LINEAR_BLAS_H

#include "base/context.h"

// c += scale a b.  The matrices are stored by rows, and a is rows x inner.
void mrm_dense_multiply(mrm_context *ctx, int64_t rows, int64_t inner,
                        int64_t columns, double scale, const double *a,
                        const double *b, double *c);

#endif
