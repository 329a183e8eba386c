// SPDX-License-Identifier: GPL-3.0-or-later

// Random numbers: xoshiro256++ (Blackman and Vigna, 2021).  Stream i starts
// from words 4i + 1 to 4i + 4 of SplitMix64 (Steele, Lea and Flood, 2014), so
// it depends on nothing but the seed and i.

#ifndef MRM_SIMULATION_STREAM_H
#define MRM_SIMULATION_STREAM_H

#include <stdint.h>

typedef struct {
  uint64_t word[4];
} mrm_stream;

static inline uint64_t mrm_stream_mix(uint64_t z) {
  z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31U);
}

static inline mrm_stream mrm_stream_of(uint64_t seed, uint64_t number) {
  mrm_stream stream;
  for (uint64_t j = 0; j < 4; j++) {
    stream.word[j] = mrm_stream_mix(mrm_stream_mix(seed) +
                                    (4 * number + j + 1) * 0x9e3779b97f4a7c15U);
  }
  return stream;
}

static inline uint64_t mrm_stream_rotate(uint64_t x, unsigned bits) {
  return (x << bits) | (x >> (64U - bits));
}

// An odd multiple of 2^-53, so strictly between 0 and 1.
static inline double mrm_stream_uniform(mrm_stream *stream) {
  uint64_t *s = stream->word;
  const uint64_t bits = mrm_stream_rotate(s[0] + s[3], 23) + s[0];
  const uint64_t shifted = s[1] << 17U;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = mrm_stream_rotate(s[3], 45);
  return (double)(int64_t)((bits >> 11U) | 1U) * 0x1p-53;
}

#endif
