/* Bit strings against loops over single bits, with every buffer hard against a guard page. */
#include "operations/field_type.h"
#include "tests/unit/guard_pages.h"
#include "tests/unit/harness.h"

#include <stdio.h>

/* Room for a head, several whole words and a tail. */
enum { MOST_BITS = 300, ROOM_BYTES = 48, STARTS = 17 };

/* A range of bits in two buffers that end with it, or that start at the guard in front. */
typedef struct {
    size_t start, count;
    bool at_end;
    const uint8_t *source;
    uint8_t *target;
    uint8_t expected[ROOM_BYTES]; /* at first, a copy of the target */
} trial;

static guarded_memory sources, targets;

static void put_bit(uint8_t *bytes, size_t position, unsigned bit) {
    if (bit_at(bytes, position) != bit) {
        bit_flip(bytes, position);
    }
}

static bool same_bits(const uint8_t *left, size_t left_start, const uint8_t *right,
                      size_t right_start, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (bit_at(left, left_start + i) != bit_at(right, right_start + i)) {
            return false;
        }
    }
    return true;
}

static uint32_t word_at(const uint8_t *bytes, size_t start, size_t width) {
    uint32_t word = 0;
    for (size_t i = 0; i < width; i++) {
        word = word << 1 | bit_at(bytes, start + i);
    }
    return word;
}

static bool target_is_as_expected(const trial *range) {
    return memcmp(range->target, range->expected, bytes_for(range->start + range->count)) == 0;
}

static bool try_range(bool (*holds)(trial *), trial range, random_stream *stream) {
    size_t end = range.start + range.count;
    range.source = guarded_place(sources, end, range.at_end);
    range.target = guarded_place(targets, end, range.at_end);
    for (size_t i = 0; i < bytes_for(end); i++) {
        range.target[i] = range.expected[i] = (uint8_t)random_next(stream);
    }
    bool held = holds(&range);
    if (!held) {
        printf("\n%zu bits from bit %zu\n", range.count, range.start);
    }
    arena_reset(&test_pool);
    return held;
}

static void expect_of_every_range(size_t most_bits, bool (*holds)(trial *)) {
    sources = guarded_open(ROOM_BYTES, "sources");
    targets = guarded_open(ROOM_BYTES, "targets");
    random_stream stream = random_for(1, "trials");
    bool held = true;
    for (size_t count = 0; count <= most_bits; count++) {
        for (size_t i = 0; held && i < 2 * STARTS; i++) {
            trial range = {.start = i / 2, .count = count, .at_end = i % 2};
            held = try_range(holds, range, &stream);
        }
    }
    EXPECT(held);
    guarded_close(sources);
    guarded_close(targets);
}

static void the_first_bit_is_the_top_one(void) {
    uint8_t bytes[8] = {0x80, 0x01};
    EXPECT_EQUAL(bit_at(bytes, 0), 1);
    EXPECT_EQUAL(bit_at(bytes, 7), 0);
    EXPECT_EQUAL(bit_at(bytes, 15), 1);
    bit_flip(bytes, 9);
    EXPECT_EQUAL(load_big_endian(bytes), UINT64_C(0x8041000000000000));
    store_big_endian(bytes, UINT64_C(0x0102030405060708));
    EXPECT(memcmp(bytes, "\1\2\3\4\5\6\7\10", 8) == 0);
    EXPECT_EQUAL(last_byte_mask(13), 0xf8);
    EXPECT_EQUAL(last_byte_mask(16), 0xff);
    EXPECT_EQUAL(low_ones(0), 0);
    EXPECT_EQUAL(low_ones(32), 0xffffffff);
}

static bool word_moves(trial *range) {
    unsigned width = (unsigned)range->count;
    uint32_t word = bits_get_word(range->source, range->start, width);
    /* What stands above the width must not be written. */
    bits_put_word(range->target, range->start, width, word | ~low_ones(width));
    for (size_t i = range->start; i < range->start + width; i++) {
        put_bit(range->expected, i, bit_at(range->source, i));
    }
    return word == word_at(range->source, range->start, width) && target_is_as_expected(range);
}

static void words_are_read_and_written_in_place(void) {
    expect_of_every_range(32, word_moves);
}

static bool copies_from_every_start(trial *range) {
    for (size_t from = 0; from < STARTS; from++) {
        const uint8_t *source = guarded_place(sources, from + range->count, range->at_end);
        bits_copy(range->target, range->start, source, from, range->count);
        for (size_t i = 0; i < range->count; i++) {
            put_bit(range->expected, range->start + i, bit_at(source, from + i));
        }
        if (!target_is_as_expected(range)) {
            return false;
        }
    }
    return true;
}

static void a_copy_changes_only_its_range(void) {
    expect_of_every_range(MOST_BITS, copies_from_every_start);
}

static bool fills(trial *range) {
    bool held = true;
    for (unsigned bit = 0; bit < 2; bit++) {
        bits_fill(range->target, range->start, range->count, bit);
        for (size_t i = 0; i < range->count; i++) {
            put_bit(range->expected, range->start + i, bit);
        }
        held = held && target_is_as_expected(range);
    }
    return held;
}

static void a_fill_changes_only_its_range(void) {
    expect_of_every_range(MOST_BITS, fills);
}

static bool slices_and_duplicates(trial *range) {
    static const uint8_t zeros[ROOM_BYTES];
    bit_string whole = bits_view(range->source, range->start + range->count);
    bit_string slice = bits_slice(&test_pool, whole, range->start, range->count);
    const uint8_t *copy = bits_duplicate(&test_pool, whole, range->start);
    size_t behind = 8 * bytes_for(whole.count + range->start) - whole.count;
    return slice.count == range->count &&
           same_bits(slice.bytes, 0, whole.bytes, range->start, range->count) &&
           same_bits(copy, 0, whole.bytes, 0, whole.count) &&
           same_bits(copy, whole.count, zeros, 0, behind);
}

static void slices_and_duplicates_hold_the_same_bits(void) {
    expect_of_every_range(MOST_BITS, slices_and_duplicates);
}

static bool takes_a_word_at_either_end(trial *range) {
    bit_string data = bits_view(range->source, range->start + range->count);
    unsigned width = 2 * (unsigned)range->start;
    uint32_t word = 0xdeadbeef & low_ones(width);
    bit_string after = bits_append_word(&test_pool, data, width, word);
    bit_string before = bits_prepend_word(&test_pool, width, word, data);
    return after.count == data.count + width && before.count == after.count &&
           same_bits(after.bytes, 0, data.bytes, 0, data.count) &&
           word_at(after.bytes, data.count, width) == word &&
           word_at(before.bytes, 0, width) == word &&
           same_bits(before.bytes, width, data.bytes, 0, data.count);
}

static void words_are_appended_and_prepended(void) {
    expect_of_every_range(MOST_BITS, takes_a_word_at_either_end);
}

static bool reflects(trial *range) {
    bit_string data = bits_view(range->source, range->start + range->count);
    bit_string reflected = bits_reflect_bytes(&test_pool, data);
    bool held = reflected.count == data.count;
    for (size_t i = 0; i < data.count; i++) {
        size_t from = i / 8 < data.count / 8 ? i ^ 7 : i;
        held = held && bit_at(reflected.bytes, i) == bit_at(data.bytes, from);
    }
    return held;
}

static void only_whole_bytes_are_reflected(void) {
    expect_of_every_range(40, reflects);
}

static bool sees_any_set_bit(trial *range) {
    bit_string data = bits_view(range->target, range->start + range->count);
    for (size_t i = 0; i < 8 * bytes_for(data.count); i++) {
        put_bit(range->target, i, i >= data.count);
    }
    bool held = bits_all_zero(data);
    for (size_t i = 0; i < data.count; i++) {
        held = held && !bits_all_zero(bits_flipped(&test_pool, data, i));
    }
    return held;
}

static void all_zero_ignores_spare_bits_alone(void) {
    expect_of_every_range(80, sees_any_set_bit);
}

static bool finds_each_difference(trial *range) {
    bit_range fillers[] = {{(uint32_t)range->start, 11}, {40, 17}};
    bit_string expected = bits_view(range->source, range->start + range->count);
    expected.filler_ranges = expected.count >= 57 ? 2 : range->count >= 11;
    if (expected.filler_ranges) {
        expected = bits_with_fillers(&test_pool, expected, fillers, expected.filler_ranges);
    }
    bit_string got = bits_view(range->target, expected.count);
    memcpy(range->target, range->source, bytes_for(got.count));
    bool held = bits_first_difference(expected, got) == -1;
    for (size_t i = 0; i < got.count; i++) {
        bit_flip(range->target, i);
        held = held && bits_first_difference(expected, got) ==
                           (bits_is_filler(expected, i) ? -1 : (int64_t)i);
        held = held && bits_agree(expected, got) == bits_is_filler(expected, i);
        bit_flip(range->target, i);
    }
    /* From the back, so that the bit last flipped is the first of many differences. */
    int64_t first = -1;
    for (size_t i = 8 * bytes_for(got.count); i-- > 0;) {
        bool filler = (expected.filler_ranges > 0 && i >= range->start && i < range->start + 11) ||
                      (expected.filler_ranges > 1 && i >= 40 && i < 57);
        bit_flip(range->target, i);
        first = filler || i >= got.count ? first : (int64_t)i;
        held = held && bits_is_filler(expected, i) == filler &&
               bits_agree(expected, got) == (first < 0) &&
               bits_first_difference(expected, got) == first &&
               bits_first_difference(expected, bits_view(got.bytes, i)) == -1;
    }
    return held;
}

static void differences_count_outside_fillers_and_spare_bits(void) {
    expect_of_every_range(280, finds_each_difference);
}

static void a_clone_shares_nothing(void) {
    uint8_t bytes[] = {0x12, 0x37};
    bit_range fillers[] = {{0, 3}};
    arena earlier = {0};
    bit_string clone =
        bits_clone(&test_pool, bits_with_fillers(&earlier, bits_view(bytes, 13), fillers, 1));
    arena_reset(&earlier);
    arena_zeroed(&earlier, 64);
    arena_free(&earlier);
    EXPECT_EQUAL(word_at(clone.bytes, 0, 16), 0x1230);
    EXPECT_EQUAL(bits_fillers(clone)[0].count, 3);
    EXPECT_EQUAL(blocks_total_bits((block_list){(bit_string[]){clone, clone}, 2}), 26);
}

static void words_are_reversed_and_swapped(void) {
    for (unsigned width = 1; width <= 32; width++) {
        for (unsigned bit = 0; bit < width; bit++) {
            EXPECT_EQUAL(word_reverse(1U << bit, width), 1U << (width - 1 - bit));
        }
    }
    EXPECT_EQUAL(word_reverse(0, 0), 0);
    EXPECT_EQUAL(word_swap_bytes(0x864cfb, 24), 0xfb4c86);
    EXPECT_EQUAL(word_swap_bytes(0x80f, 12), 0x0f08);
    EXPECT_EQUAL(word_swap_bytes(0x01020304, 32), 0x04030201);
}

const unit_test UNIT_TESTS[] = {
    TEST(the_first_bit_is_the_top_one),
    TEST(words_are_read_and_written_in_place),
    TEST(a_copy_changes_only_its_range),
    TEST(a_fill_changes_only_its_range),
    TEST(slices_and_duplicates_hold_the_same_bits),
    TEST(words_are_appended_and_prepended),
    TEST(only_whole_bytes_are_reflected),
    TEST(all_zero_ignores_spare_bits_alone),
    TEST(differences_count_outside_fillers_and_spare_bits),
    TEST(a_clone_shares_nothing),
    TEST(words_are_reversed_and_swapped),
    {0},
};
