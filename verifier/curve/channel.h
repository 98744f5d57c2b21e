/* A Gaussian channel and the quantizer behind it, as one table of the soft values' distribution. */
#ifndef VERIFIER_CURVE_CHANNEL_H
#define VERIFIER_CURVE_CHANNEL_H

#include "base/random.h"
#include "base/soft.h"

enum { CHANNEL_CELLS = 1 << 16 };

typedef struct {
    /* A uniform draw below limits[i], and below no earlier one, is the value i - SOFT_SURE. */
    uint64_t limits[2 * SOFT_SURE];
    /* By a draw's top 16 bits, where those settle it. */
    int8_t cells[CHANNEL_CELLS];
} gaussian_channel;

/* Noise of variance v = 1 / (2 Es/N0), and a gain of min(8 / v, 24). */
void channel_at(gaussian_channel *channel, double es_n0_db);
/* A deviation of 8, and no signal. */
void channel_without_signal(gaussian_channel *channel);

/* Turns signs, 1 or -1, into the soft values that are heard. */
void channel_pass(const gaussian_channel *channel, random_stream *stream, int8_t *values,
                  size_t count);

#endif
