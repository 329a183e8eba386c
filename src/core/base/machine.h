// SPDX-License-Identifier: GPL-3.0-or-later

// Everything that depends on the processor or the operating system.

#ifndef MRM_BASE_MACHINE_H
#define MRM_BASE_MACHINE_H

#include <stddef.h>
#include <stdint.h>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

// Bytes that the process can still take without swapping or being killed.
double mrm_available_memory(void);

// Processors that the process may run on and keep busy.
int mrm_processors(void);

// The least CPU quota, in processors, of the process's control groups and their
// parents; Inf if there is none.  `root` goes before each file's name.
double mrm_cpu_quota(const char *root);

// A steady clock.
double mrm_seconds(void);

// Aligned to a cache line, and on huge pages if it is large.
void *mrm_aligned_memory(size_t bytes);
void mrm_aligned_free(void *pointer);

// Doubles in the widest vector that this processor and this build support.
int mrm_widest_vector(void);

// Each kernel*.c is compiled once for each width.
#ifndef MRM_WIDTH
#define MRM_WIDTH 2
#endif
#define MRM_JOIN(name, width) name##_##width
#define MRM_NAME(name, width) MRM_JOIN(name, width)

// Subnormal numbers can cost a hundred times the cycles.  This makes the
// calling thread treat them as zero, and returns the mode to restore.  Nothing
// that can unwind may run between the two calls.
static inline uint32_t mrm_flush_subnormals(void) {
#if defined(__SSE2__)
  const uint32_t mode = _mm_getcsr();
  _mm_setcsr(mode | 0x8040U);
  return mode;
#else
  return 0;
#endif
}

static inline void mrm_restore_subnormals(uint32_t mode) {
#if defined(__SSE2__)
  _mm_setcsr(mode);
#else
  (void)mode;
#endif
}

#endif
