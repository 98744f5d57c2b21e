/* Every path that this processor can run, against the bit-serial definition. */
#include "model/crc/crc.h"
#include "tests/unit/guard_pages.h"
#include "tests/unit/harness.h"

#include <stdio.h>

enum {
    MOST_PATHS = 8,
    CACHE_LINE = 64,
    /* Past three strides of the widest folding kernel. */
    SHORT_BITS = 8 * 800,
    /* Past the size at which bit matrices take over, by more than two of their pages. */
    LONG_BYTES = 14000,
};

typedef struct {
    unsigned width;
    uint32_t polynomial;
    crc_engine engines[MOST_PATHS];
    size_t count;
} engine_set;

static const engine_set *engines_for(unsigned width, uint32_t polynomial) {
    static engine_set set;
    set.width = width;
    set.polynomial = polynomial;
    set.count = 0;
    for (const crc_path *const *path = CRC_PATHS; *path; path++) {
        if ((*path)->runs_here()) {
            /* A constant that is used but not derived must not be right by luck. */
            memset(&set.engines[set.count], 0xa5, sizeof(crc_engine));
            crc_engine_init_path(&set.engines[set.count++], width, polynomial, *path);
        }
    }
    return &set;
}

static bool all_give(const engine_set *set, uint32_t preset, const uint8_t *bytes, size_t bit_count,
                     uint32_t expected) {
    for (size_t i = 0; i < set->count; i++) {
        uint32_t got = crc_engine_run(&set->engines[i], preset, bytes, bit_count);
        if (got != expected) {
            printf("\n%s: width %u, polynomial 0x%x, preset 0x%x, %zu bits at alignment %u\n",
                   set->engines[i].path->name, set->width, set->polynomial, preset, bit_count,
                   (unsigned)((uintptr_t)bytes % CACHE_LINE));
            return EXPECT_EQUAL(got, expected);
        }
    }
    return true;
}

static bool all_agree(const engine_set *set, uint32_t preset, const uint8_t *bytes,
                      size_t bit_count) {
    return all_give(
        set, preset, bytes, bit_count,
        crc_bit_serial(set->width, set->polynomial, preset, bits_view(bytes, bit_count)));
}

/* Prefixes of 0, `step`, 2 `step` ... bits. The definition goes on from one to the next. */
static bool prefixes_agree(const engine_set *set, uint32_t preset, const uint8_t *bytes,
                           size_t most_bits, size_t step) {
    uint32_t at_byte = preset;
    size_t done = 0;
    for (size_t count = 0; count <= most_bits; count += step) {
        at_byte = crc_bit_serial(set->width, set->polynomial, at_byte,
                                 bits_view(bytes + done, 8 * (count / 8 - done)));
        done = count / 8;
        uint32_t expected = crc_bit_serial(set->width, set->polynomial, at_byte,
                                           bits_view(bytes + done, count % 8));
        if (!all_give(set, preset, bytes, count, expected)) {
            return false;
        }
    }
    return true;
}

static uint32_t random_word(random_stream *stream, unsigned width) {
    return (uint32_t)random_next(stream) & low_ones(width);
}

static void the_best_path_that_runs_here_is_chosen(void) {
    const engine_set *set = engines_for(24, 0x864cfb);
    for (const crc_path *const *path = CRC_PATHS; *path; path++) {
        printf("%s %s; ", (*path)->name, (*path)->runs_here() ? "runs" : "is NOT TESTED here");
    }
    EXPECT_TEXT(set->engines[0].path->name, "tables");
    EXPECT_TEXT(CRC_CODES[CRC_24A].engine->path->name, set->engines[set->count - 1].path->name);
}

/* CRC-24/LTE-A, CRC-16/GENIBUS before its final XOR, and CRC-32/MPEG-2. */
static void published_check_values_hold(void) {
    const uint8_t *digits = (const uint8_t *)"123456789";
    EXPECT(all_give(engines_for(24, 0x864cfb), 0, digits, 72, 0xcde703));
    EXPECT(all_give(engines_for(16, 0x1021), 0xffff, digits, 72, 0xd64e ^ 0xffff));
    EXPECT(all_give(engines_for(32, 0x04c11db7), 0xffffffff, digits, 72, 0x0376e6e7));
}

static void an_empty_input_leaves_the_preset(void) {
    EXPECT(all_give(engines_for(11, 0x621), 0x5a5, NULL, 0, 0x5a5));
}

static void every_short_length_at_every_alignment(void) {
    guarded_memory memory = guarded_open(SHORT_BITS / 8 + CACHE_LINE, "short");
    random_stream stream = random_for(1, "presets");
    for (size_t id = 0; id < CRC_CODE_COUNT; id++) {
        const engine_set *set = engines_for(CRC_CODES[id].width, CRC_CODES[id].polynomial);
        for (size_t offset = 0; offset < (id == CRC_24A ? CACHE_LINE : 2); offset++) {
            EXPECT(prefixes_agree(set, random_word(&stream, set->width), memory.start + offset,
                                  SHORT_BITS, 1));
        }
    }
    guarded_close(memory);
}

static void long_inputs_at_every_alignment(void) {
    guarded_memory memory = guarded_open(LONG_BYTES + CACHE_LINE, "long");
    const engine_set *set = engines_for(24, 0x864cfb);
    for (size_t offset = 0; offset < CACHE_LINE; offset++) {
        EXPECT(prefixes_agree(set, 0xc0ffee, memory.start + offset, 8 * LONG_BYTES, 127));
    }
    guarded_close(memory);
}

static void nothing_is_read_behind_the_last_byte(void) {
    guarded_memory memory = guarded_open(LONG_BYTES, "behind");
    const engine_set *set = engines_for(32, 0x04c11db7);
    bool agreed = true;
    for (size_t count = 0; agreed && count <= 8 * LONG_BYTES;
         count += count < SHORT_BITS ? 1 : 113) {
        agreed = all_agree(set, 0x89abcdef, guarded_place(memory, count, true), count);
    }
    EXPECT(agreed);
    guarded_close(memory);
}

/* Diagnosis tries polynomials that no standard would use: even ones, and x^w alone. */
static void every_width_with_any_polynomial(void) {
    guarded_memory memory = guarded_open(LONG_BYTES, "widths");
    random_stream stream = random_for(1, "polynomials");
    for (unsigned width = 1; width <= 32; width++) {
        uint32_t polynomials[] = {0, 1, low_ones(width), random_word(&stream, width) | 1,
                                  random_word(&stream, width) & ~1U};
        for (size_t i = 0; i < COUNT_OF(polynomials); i++) {
            const engine_set *set = engines_for(width, polynomials[i]);
            EXPECT(prefixes_agree(set, random_word(&stream, width), memory.start, 600, 1));
            EXPECT(prefixes_agree(set, low_ones(width), memory.start, 8 * LONG_BYTES, 997));
        }
    }
    guarded_close(memory);
}

static void the_largest_transport_block(void) {
    const size_t count = 1277992;
    guarded_memory memory = guarded_open(bytes_for(count), "largest");
    for (size_t id = 0; id < CRC_CODE_COUNT; id++) {
        const crc_code *code = &CRC_CODES[id];
        EXPECT(all_agree(engines_for(code->width, code->polynomial), code->preset,
                         guarded_place(memory, count, id % 2), count));
    }
    guarded_close(memory);
}

const unit_test UNIT_TESTS[] = {
    TEST(the_best_path_that_runs_here_is_chosen),
    TEST(published_check_values_hold),
    TEST(an_empty_input_leaves_the_preset),
    TEST(every_short_length_at_every_alignment),
    TEST(long_inputs_at_every_alignment),
    TEST(nothing_is_read_behind_the_last_byte),
    TEST(every_width_with_any_polynomial),
    TEST(the_largest_transport_block),
    {0},
};
