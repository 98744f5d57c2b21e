#include "model/polar/encoder.h"

#include "base/gather.h"

#include <inttypes.h>

void polar_interleaver_sources(workspace *work, int64_t K,
                               uint16_t sources[POLAR_MAX_INTERLEAVED]) {
    const uint16_t *pattern = IN_USE(work, POLAR_INPUT_PATTERN)->entries;
    int64_t absent = POLAR_MAX_INTERLEAVED - K;
    memset(sources, 0, POLAR_MAX_INTERLEAVED * sizeof *sources);
    for (int m = 0, k = 0; m < POLAR_MAX_INTERLEAVED; m++) {
        if (pattern[m] >= absent) {
            sources[k++] = (uint16_t)(pattern[m] - absent);
        }
    }
}

static bool interleave(workspace *work, const polar_stage *stage, bit_string c, bit_string *out) {
    (void)stage;
    if (c.count < 1 || c.count > POLAR_MAX_INTERLEAVED) {
        return FAIL(work->error, "the polar interleaver takes 1 to 164 bits, not %" PRIu32,
                    c.count);
    }
    uint16_t sources[POLAR_MAX_INTERLEAVED];
    polar_interleaver_sources(work, c.count, sources);
    *out = bits_gather(work->pool, c, sources, c.count);
    return true;
}

const polar_stage POLAR_INTERLEAVER = {.run = interleave};

/* G_N is a Kronecker power of [1 0; 1 1]. Each factor adds the second half of every stretch of 2
 * `half` bits to the first. */
static bool transform(workspace *work, const polar_stage *stage, bit_string u, bit_string *d) {
    (void)stage;
    if (u.count < 32 || u.count > POLAR_MAX_N || (u.count & (u.count - 1))) {
        return FAIL(work->error,
                    "the polar transform takes 32, 64, 128, 256, 512 or 1024 bits, not %" PRIu32,
                    u.count);
    }
    uint8_t *bytes = bits_duplicate(work->pool, u, 0);
    size_t size = u.count / 8;
    for (size_t i = 0; i < size; i++) {
        bytes[i] ^= (uint8_t)((bytes[i] & 0x55) << 1);
        bytes[i] ^= (uint8_t)((bytes[i] & 0x33) << 2);
        bytes[i] ^= (uint8_t)((bytes[i] & 0x0f) << 4);
    }
    for (size_t half = 1; half < size; half *= 2) {
        for (size_t start = 0; start < size; start += 2 * half) {
            for (size_t i = start; i < start + half; i++) {
                bytes[i] ^= bytes[i + half];
            }
        }
    }
    *d = bits_view(bytes, u.count);
    return true;
}

const polar_stage POLAR_TRANSFORM = {.run = transform};

static bit_string place(arena *pool, const polar_encoder *clause, const polar_code *code,
                        bit_string c) {
    uint8_t *u = bits_alloc(pool, code->info_mask.count);
    uint32_t sums = 0; /* bit j: of the data so far at positions that are j modulo the period */
    for (uint32_t i = 0, k = 0; i < code->info_mask.count; i++) {
        if (!bit_at(code->info_mask.bytes, i)) {
            continue;
        }
        uint32_t j = i % (uint32_t)clause->pc_period;
        if (bit_at(code->pc_mask.bytes, i)) {
            bit_set(u, i, sums >> j & 1);
        } else if (k < c.count) {
            unsigned bit = bit_at(c.bytes, k++);
            bit_set(u, i, bit);
            sums ^= bit << j;
        }
    }
    return bits_view(u, code->info_mask.count);
}

static bool encode(workspace *work, const polar_encoder *clause, bit_string c, int64_t E,
                   bool uplink, bit_string *d) {
    polar_code code;
    if (!polar_construct(work, (polar_config){c.count, E, uplink}, &code) ||
        (!uplink && !polar_interleave(work, c, &c))) {
        return false;
    }
    if (code.pc_mask.count != code.info_mask.count) {
        return FAIL(work->error, "the masks of the polar code differ in length");
    }
    return polar_transform(work, clause->place(work->pool, clause, &code, c), d);
}

const polar_encoder POLAR_ENCODER = {.pc_period = 5, .place = place, .run = encode};
