// SPDX-License-Identifier: GPL-3.0-or-later

// The vector type of the kernel that is being compiled.

#ifndef MRM_BASE_SIMD_H
#define MRM_BASE_SIMD_H

#include "base/machine.h"

#define INLINE static inline __attribute__((always_inline))

typedef double vector
    __attribute__((vector_size(8 * MRM_WIDTH), aligned(8), may_alias));

enum { width = MRM_WIDTH, pair = 2 * MRM_WIDTH };

INLINE vector load(const double *x) { return *(const vector *)x; }

#endif
