// SPDX-License-Identifier: GPL-3.0-or-later

#define _GNU_SOURCE

#include "base/machine.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if defined(_WIN32)
#include <malloc.h>
#include <pthread.h>
#else
#include <sched.h>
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

enum { longest_path = 4096 };

// Version 2 has "QUOTA PERIOD" in one file, and version 1 a file for each.
// Where there is no quota, it reads "max" or -1.
static double quota_of_group(const char *folder) {
  static const char *const names[] = {"cpu.max", "cpu.cfs_quota_us",
                                      "cpu.cfs_period_us"};
  double numbers[2] = {0, 0};
  int count = 0;
  for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
    char text[longest_path + 32];
    (void)snprintf(text, sizeof text, "%s/%s", folder, names[k]);
    FILE *file = fopen(text, "r");
    if (file == NULL) {
      continue;
    }
    char *end = fgets(text, sizeof text, file);
    for (int i = 0; end != NULL && count < 2 && i < (k == 0 ? 2 : 1); i++) {
      numbers[count++] = (double)strtoll(end, &end, 10);
    }
    (void)fclose(file);
  }
  return numbers[0] > 0 && numbers[1] > 0 ? numbers[0] / numbers[1] : INFINITY;
}

// Each line of /proc/self/cgroup is "ID:CONTROLLERS:PATH".  In a container the
// lower folders of the path may be missing, and the top one has the quota.
double mrm_cpu_quota(const char *root) {
  char folder[longest_path];
  (void)snprintf(folder, sizeof folder, "%s/proc/self/cgroup", root);
  FILE *groups = fopen(folder, "r");
  if (groups == NULL) {
    return INFINITY;
  }
  double quota = INFINITY;
  char line[longest_path / 2];
  while (fgets(line, sizeof line, groups) != NULL) {
    char *controllers = strchr(line, ':');
    char *path = controllers == NULL ? NULL : strchr(++controllers, ':');
    if (path == NULL) {
      continue;
    }
    *path++ = '\0';
    path[strcspn(path, "\n")] = '\0';
    for (char *end = path;
         end != NULL &&
         (*controllers == '\0' || strstr(controllers, "cpu") != NULL);) {
      if (snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root,
                   controllers, path) < longest_path) {
        quota = fmin(quota, quota_of_group(folder));
      }
      end = strrchr(path, '/');
      if (end != NULL) {
        *end = '\0';
      }
    }
  }
  (void)fclose(groups);
  return quota;
}

int mrm_processors(void) {
#if defined(_WIN32)
  double count = pthread_num_processors_np();
#else
  double count = (double)sysconf(_SC_NPROCESSORS_ONLN);
#endif
#if defined(CPU_COUNT)
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    count = CPU_COUNT(&allowed);
  }
#endif
  return (int)fmax(fmin(count, mrm_cpu_quota("")), 1);
}

double mrm_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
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
