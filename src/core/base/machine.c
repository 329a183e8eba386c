// SPDX-License-Identifier: GPL-3.0-or-later

#define _DEFAULT_SOURCE

#include "base/machine.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(_WIN32)
#include <malloc.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

// The number after the key at the start of a line of the file, or NaN.
static double read_number(const char *path, const char *key) {
  FILE *file = fopen(path, "r");
  if (file == NULL) {
    return NAN;
  }
  const size_t length = strlen(key);
  double value = NAN;
  char line[256];
  while (isnan(value) && fgets(line, sizeof line, file) != NULL) {
    if (strncmp(line, key, length) == 0) {
      char *end = NULL;
      const unsigned long long number = strtoull(line + length, &end, 10);
      value = end == line + length ? NAN : (double)number;
    }
  }
  (void)fclose(file);
  return value;
}

double mrm_available_memory(void) {
  // fmin passes over NaN, that is, over each source that is missing.
  double bytes = 1024 * read_number("/proc/meminfo", "MemAvailable:");
  bytes = fmin(bytes, read_number("/sys/fs/cgroup/memory.max", "") -
                          read_number("/sys/fs/cgroup/memory.stat", "anon "));
  bytes =
      fmin(bytes,
           read_number("/sys/fs/cgroup/memory/memory.limit_in_bytes", "") -
               read_number("/sys/fs/cgroup/memory/memory.stat", "total_rss "));
#if defined(_SC_PHYS_PAGES)
  bytes = fmin(bytes,
               (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE));
#endif
  return bytes > 0 ? bytes : 8e9;
}

void *mrm_aligned_memory(size_t bytes) {
  const size_t line = 64;
  const size_t size = bytes > 0 ? bytes : 1;
#if defined(_WIN32)
  return _aligned_malloc(size, line);
#else
  const size_t huge_page = (size_t)1 << 21;
  const size_t alignment = size >= huge_page ? huge_page : line;
  void *pointer = NULL;
  if (posix_memalign(&pointer, alignment, size) != 0) {
    return NULL;
  }
#if defined(MADV_HUGEPAGE)
  if (alignment == huge_page) {
    (void)madvise(pointer, size, MADV_HUGEPAGE);
  }
#endif
  return pointer;
#endif
}

void mrm_aligned_free(void *pointer) {
#if defined(_WIN32)
  _aligned_free(pointer);
#else
  free(pointer);
#endif
}

int mrm_widest_vector(void) {
#if defined(MRM_EMULATE)
  return 8;
#elif defined(MRM_X86_KERNELS)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return 2;
  }
  return __builtin_cpu_supports("avx512f") ? 8 : 4;
#else
  return 2;
#endif
}
