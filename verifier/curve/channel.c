/* A soft value has 255 outcomes, so it is drawn from their distribution, with no Gaussian variable
 * on the way. Sixteen bits settle nearly every draw; the rest take 48 more, which keeps the tails
 * right for the lowest error rates. The channel is symmetric, so a 1 is the negative of a 0. */
#include "verifier/curve/channel.h"

#include <math.h>

enum { UNSETTLED = INT8_MIN, FINE_BITS = 48, BLOCK = 256, MOST_GAIN = 24, NOISE_ONLY = 8 };

typedef int8_t sixteen __attribute__((vector_size(16)));

static uint64_t draws_below(double deviations) {
    uint64_t tail = (uint64_t)ldexp(erfc(fabs(deviations) / M_SQRT2), 63);
    return deviations < 0 ? tail : UINT64_MAX - tail;
}

static void tabulate(gaussian_channel *channel, double mean, double deviation) {
    size_t cell = 0;
    for (int i = 0; i < 2 * SOFT_SURE; i++) {
        channel->limits[i] = draws_below((i - SOFT_SURE + 0.5 - mean) / deviation);
        size_t split = (size_t)(channel->limits[i] >> FINE_BITS);
        if (split >= cell) {
            memset(channel->cells + cell, i - SOFT_SURE, split - cell);
            channel->cells[split] = UNSETTLED;
            cell = split + 1;
        }
    }
    memset(channel->cells + cell, SOFT_SURE, CHANNEL_CELLS - cell);
}

void channel_at(gaussian_channel *channel, double es_n0_db) {
    const double variance = 0.5 * pow(10, -es_n0_db / 10), gain = fmin(8 / variance, MOST_GAIN);
    tabulate(channel, gain, gain * sqrt(variance));
}

void channel_without_signal(gaussian_channel *channel) {
    tabulate(channel, 0, NOISE_ONLY);
}

static int8_t settle(const gaussian_channel *channel, uint64_t cell, random_stream *stream) {
    const uint64_t draw = cell << FINE_BITS | random_next(stream) >> (64 - FINE_BITS);
    int passed = 0;
    for (int stride = 128; stride; stride /= 2) {
        bool on = passed + stride <= 2 * SOFT_SURE && channel->limits[passed + stride - 1] <= draw;
        passed += on ? stride : 0;
    }
    return (int8_t)(passed - SOFT_SURE);
}

/* What `count` zeros become, and up to 3 more. */
static void hear_zeros(const gaussian_channel *channel, random_stream *stream, int8_t heard[BLOCK],
                       size_t count) {
    uint64_t draws[BLOCK / 4];
    random_stream local = *stream;
    for (size_t i = 0; i < count; i += 4) {
        const uint64_t draw = draws[i / 4] = random_next(&local);
        heard[i] = channel->cells[(uint16_t)draw];
        heard[i + 1] = channel->cells[(uint16_t)(draw >> 16)];
        heard[i + 2] = channel->cells[(uint16_t)(draw >> 32)];
        heard[i + 3] = channel->cells[draw >> 48];
    }
    *stream = local;
    for (int8_t *open = heard; (open = memchr(open, UNSETTLED, count - (size_t)(open - heard)));) {
        const size_t i = (size_t)(open - heard);
        *open = settle(channel, (uint16_t)(draws[i / 4] >> 16 * (i % 4)), stream);
    }
}

void channel_pass(const gaussian_channel *channel, random_stream *stream, int8_t *values,
                  size_t count) {
    for (size_t done = 0; done < count; done += BLOCK) {
        const size_t size = count - done < BLOCK ? count - done : BLOCK;
        int8_t heard[BLOCK], *block = values + done;
        hear_zeros(channel, stream, heard, size);
        size_t i = 0;
        for (; i + sizeof(sixteen) <= size; i += sizeof(sixteen)) {
            sixteen signs, zeros;
            memcpy(&signs, block + i, sizeof signs);
            memcpy(&zeros, heard + i, sizeof zeros);
            const sixteen ones = signs < 0, both = (zeros ^ ones) - ones;
            memcpy(block + i, &both, sizeof both);
        }
        for (; i < size; i++) {
            block[i] = (int8_t)(block[i] * heard[i]);
        }
    }
}
