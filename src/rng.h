/* Random streams named by a seed and a task, never by a thread: the SplitMix64
 * generator of Steele, Lea and Flood (2014). */
#ifndef DIGOF_RNG_H
#define DIGOF_RNG_H

#include <stdint.h>

typedef struct {
  uint64_t counter;
} rng;

/* New purposes go last, so that a seed keeps its streams. */
typedef enum {
  FOR_START_VECTOR,
  FOR_KMEANS,
  FOR_SPLIT,
  FOR_EDGES,
  FOR_RUN
} rng_purpose;

static inline uint64_t rng_next(rng *stream) {
  uint64_t z = stream->counter += UINT64_C(0x9e3779b97f4a7c15);
  z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
  return z ^ (z >> 31);
}

static inline rng rng_stream(uint64_t seed, rng_purpose purpose, int index) {
  rng stream = {seed};
  stream.counter = rng_next(&stream) ^ (uint64_t)purpose;
  stream.counter = rng_next(&stream) ^ (uint64_t)index;
  stream.counter = rng_next(&stream);
  return stream;
}

/* Strictly between 0 and 1. */
static inline double rng_uniform(rng *stream) {
  return ((double)(int64_t)(rng_next(stream) >> 12) + 0.5) * 0x1p-52;
}

/* From 0 to n - 1. */
static inline int rng_below(rng *stream, int n) {
  return (int)(((rng_next(stream) >> 32) * (uint64_t)n) >> 32);
}

#endif
