/* The channel of `curve` in integers, since no result of libm may decide a vector's bytes. A level
 * is an Es/N0 in halves of a decibel. */
#ifndef GENERATOR_NOISE_H
#define GENERATOR_NOISE_H

#include "base/random.h"

enum { NOISE_DEVIATION = 1024 };

/* Each is the sum of 12 uniform integers, less its mean. */
int16_t *noise_draw(random_stream *stream, arena *pool, size_t count);

/* The first whole decibel above Shannon's limit for `bits` in `values`. */
int noise_first_level(size_t bits, size_t values);

/* Gives the gain, which is at most `most_gain`, rounded up. */
int noise_add(const int8_t *signs, const int16_t *noise, size_t count, int level, int most_gain,
              int8_t *values);

/* Noise with no signal. */
void noise_alone(const int16_t *noise, size_t count, int deviation, int8_t *values);

#endif
