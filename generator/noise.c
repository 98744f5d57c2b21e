#include "generator/noise.h"

#include "base/integer.h"
#include "base/soft.h"

/* Fractions have 24 bits. */
enum { FRACTION_BITS = 24, LOWEST_LEVEL = -80 };
#define ONE (INT64_C(1) << FRACTION_BITS)
#define FORTIETH_ROOT_OF_10 INT64_C(17771328)
#define ROOT_OF_HALF INT64_C(11863283)
#define LN_4 INT64_C(23258160)

int16_t *noise_draw(random_stream *stream, arena *pool, size_t count) {
    int16_t *noise = arena_alloc(pool, count * sizeof *noise);
    const uint64_t tens = UINT64_C(0x03ff03ff03ff03ff);
    for (size_t i = 0; i < count; i++) {
        uint64_t fours = 0;
        for (int k = 0; k < 3; k++) {
            fours += random_next(stream) & tens;
        }
        noise[i] = (int16_t)((int)(fours * UINT64_C(0x0001000100010001) >> 48) - 6 * 1023);
    }
    return noise;
}

static int64_t ten_to_fortieths(int exponent) {
    int64_t power = ONE;
    for (; exponent > 0; exponent--) {
        power = power * FORTIETH_ROOT_OF_10 / ONE;
    }
    for (; exponent < 0; exponent++) {
        power = power * ONE / FORTIETH_ROOT_OF_10;
    }
    return power;
}

int noise_first_level(size_t bits, size_t values) {
    const int64_t x = LN_4 * min_of((int64_t)bits, (int64_t)values) / max_of((int64_t)values, 1);
    int64_t twice_limit = 0; /* 4^R - 1, by the series of e^x */
    for (int64_t k = 1, term = x; term; term = term * x / ONE / ++k) {
        twice_limit += term;
    }
    int level = 4;
    while (level > LOWEST_LEVEL && 2 * ten_to_fortieths(2 * (level - 2)) > twice_limit) {
        level -= 2;
    }
    return level;
}

static int8_t rounded(int64_t fraction) {
    const int64_t whole = (fraction + ONE / 2 + 256 * ONE) / ONE - 256;
    return (int8_t)max_of(-SOFT_SURE, min_of(whole, SOFT_SURE));
}

int noise_add(const int8_t *signs, const int16_t *noise, size_t count, int level, int most_gain,
              int8_t *values) {
    /* With a variance v of 1 / (2 Es/N0), the gain 8 / v is 16 Es/N0. */
    const int64_t gain = min_of(16 * ten_to_fortieths(2 * level), most_gain * ONE);
    const int64_t deviation = ten_to_fortieths(-level) * ROOT_OF_HALF / ONE;
    const int64_t per_unit = gain * deviation / ONE / NOISE_DEVIATION;
    for (size_t i = 0; i < count; i++) {
        values[i] = rounded(signs[i] * gain + noise[i] * per_unit);
    }
    return (int)ceil_div(gain, ONE);
}

void noise_alone(const int16_t *noise, size_t count, int deviation, int8_t *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = rounded(noise[i] * (deviation * ONE / NOISE_DEVIATION));
    }
}
