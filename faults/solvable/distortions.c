#include "faults/solvable/distortions.h"

#include "base/bit_words.h"

enum { NOWHERE = -1 };

static int64_t reversed(int64_t i, int64_t n, int64_t k) {
    (void)k;
    return n - 1 - i;
}

static int64_t groups_reversed(int64_t i, int64_t n, int64_t k) {
    return (i | (k - 1)) < n ? i ^ (k - 1) : i;
}

static int64_t padded_groups_reversed(int64_t i, int64_t n, int64_t k) {
    (void)n;
    return i ^ (k - 1);
}

static int64_t bytes_swapped(int64_t i, int64_t n, int64_t k) {
    return (i | (k - 1)) < n ? i ^ (k - 8) : i;
}

static int64_t bytes_reversed(int64_t i, int64_t n, int64_t k) {
    (void)k;
    return n % 8 ? i : n - 8 - (i & ~7) + i % 8;
}

static int64_t late(int64_t i, int64_t n, int64_t k) {
    (void)n;
    return i - k;
}

static int64_t early(int64_t i, int64_t n, int64_t k) {
    (void)n;
    return i + k;
}

static int64_t turned_left(int64_t i, int64_t n, int64_t k) {
    return (i + k) % n;
}

static int64_t turned_right(int64_t i, int64_t n, int64_t k) {
    return (i + n - k % n) % n;
}

static int64_t last_lost(int64_t i, int64_t n, int64_t k) {
    return i < n - k ? i : NOWHERE;
}

static int64_t first_lost(int64_t i, int64_t n, int64_t k) {
    (void)n;
    return i < k ? NOWHERE : i;
}

static int64_t remainder_lost(int64_t i, int64_t n, int64_t k) {
    return i < n - n % k ? i : NOWHERE;
}

static int64_t lost_from(int64_t i, int64_t n, int64_t k) {
    (void)n;
    return i < k ? i : NOWHERE;
}

static int64_t starts_again(int64_t i, int64_t n, int64_t k) {
    (void)n;
    return i % k;
}

static int64_t last_byte_low(int64_t i, int64_t n, int64_t k) {
    (void)k;
    int64_t whole = n - n % 8;
    int64_t from = i - (8 - n % 8);
    return i < whole ? i : from >= whole ? from : NOWHERE;
}

static int64_t plus(int64_t n, int64_t k) {
    return n + k;
}

static int64_t minus(int64_t n, int64_t k) {
    return n - k;
}

static int64_t less_one(int64_t n, int64_t k) {
    (void)k;
    return n - 1;
}

static int64_t times(int64_t n, int64_t k) {
    return n * k;
}

static int64_t over(int64_t n, int64_t k) {
    return n / k;
}

static int64_t replaced(int64_t n, int64_t k) {
    return n ? k : 0;
}

static int64_t rounded_up(int64_t n, int64_t k) {
    return ceil_div(n, k) * k;
}

static int64_t rounded_down(int64_t n, int64_t k) {
    return n - n % k;
}

static int64_t low_bits(int64_t n, int64_t k) {
    return n & ((INT64_C(1) << k) - 1);
}

static int64_t signed_low_bits(int64_t n, int64_t k) {
    return low_bits(n, k - 1) - (n & INT64_C(1) << (k - 1));
}

static int64_t zero(int64_t symbol, int64_t k) {
    (void)symbol, (void)k;
    return 0;
}

static int64_t inverted(int64_t symbol, int64_t k) {
    (void)k;
    return !symbol;
}

static int64_t negated(int64_t symbol, int64_t k) {
    (void)k;
    return min_of(-symbol, SOFT_SURE);
}

static int64_t clipped(int64_t symbol, int64_t k) {
    return max_of(-k, min_of(symbol, k));
}

#define ANY_STRING (FOR_STRINGS | FOR_WORDS)
#define FEW 1, 2, 3, 4, 6, 8, 16, 24, 32
#define LANES 8, 16, 32, 64, 2, 4, 128, 256, 512
#define BUFFERS 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536
#define NEARBY 1, 2, 4, 8, 16, 24, 3, 6, 11, 12, 32

/* clang-format off */
static const distortion DISTORTIONS[] = {
    {"inverted", FOR_BITS | FOR_WORDS, "with every bit inverted", .change = inverted},
    {"negated", FOR_SOFT, "with every sign reversed", .change = negated},
    {"zero", ANY_STRING | FOR_INTEGERS, "set to zero", .change = zero},
    {"reversed", ANY_STRING, "in reverse order", .source = reversed},
    {"items-reversed", FOR_LISTS, "with its items in reverse order", .source = reversed},
    {"last-item-missing", FOR_LISTS, "without its last item", .length = less_one},
    {"groups-reversed", ANY_STRING, "with each group of", "in reverse order", {LANES}, .source = groups_reversed},
    {"padded-groups-reversed", FOR_BITS, "packed from the low end of each word of", "bits", {8, 16, 32, 64}, .source = padded_groups_reversed},
    {"bytes-reversed", FOR_BITS | FOR_WORDS, "with its bytes in reverse order", .source = bytes_reversed},
    {"bytes-swapped", FOR_BITS, "with the bytes of each word of", "bits in reverse order", {16, 32, 64}, .source = bytes_swapped},
    {"last-byte-low", FOR_BITS, "with its leftover bits at the low end of the last byte", .source = last_byte_low},
    {"remainder-zero", FOR_STRINGS, "with zeros after the last whole group of", "", {LANES}, .source = remainder_lost},
    {"end-zero", ANY_STRING, "with zeros in the last", "of its places", {FEW, 5, 7, 11, 12}, .source = last_lost},
    {"start-zero", ANY_STRING, "with zeros in the first", "of its places", {FEW}, .source = first_lost},
    {"zero-from", FOR_STRINGS, "with zeros from place", "on", {BUFFERS}, .source = lost_from},
    {"starts-again", FOR_STRINGS, "begun again after every", "places", {BUFFERS}, .source = starts_again},
    {"late", ANY_STRING, "shifted towards its end by", "", {FEW}, .source = late},
    {"early", ANY_STRING, "shifted towards its start by", "", {FEW}, .source = early},
    {"turned-left", ANY_STRING, "rotated towards its start by", "", {FEW}, .source = turned_left},
    {"turned-right", ANY_STRING, "rotated towards its end by", "", {FEW}, .source = turned_right},
    {"padded", FOR_STRINGS, "padded with zeros to a multiple of", "", {LANES}, .length = rounded_up},
    {"cut", FOR_STRINGS, "cut down to a multiple of", "", {LANES}, .length = rounded_down},
    {"short", FOR_STRINGS, "cut short by", "", {FEW, 12}, .length = minus},
    {"long", FOR_STRINGS, "made longer with zeros, by", "", {FEW}, .length = plus},
    {"start-missing", FOR_STRINGS, "without the first", "of its places", {FEW}, .length = minus, .source = early},
    {"length-cut", FOR_STRINGS, "with its length kept in", "bits", {8, 16, 15, 7}, .length = low_bits},
    {"clipped", FOR_SOFT, "clipped to a magnitude of", "", {1, 3, 7, 8, 15, 16, 31, 32}, .change = clipped},
    {"plus", FOR_INTEGERS | FOR_WORDS, "plus", "", {NEARBY}, .change = plus, .takes_any_amount = true},
    {"minus", FOR_INTEGERS | FOR_WORDS, "minus", "", {NEARBY}, .change = minus, .takes_any_amount = true},
    {"times", FOR_INTEGERS | FOR_WORDS, "times", "", {2, 8, 3, 4, 16, 32, 256}, .change = times, .takes_any_amount = true},
    {"over", FOR_INTEGERS | FOR_SOFT, "divided by", "", {2, 8, 3, 4}, .change = over, .takes_any_amount = true},
    {"rounded-down", FOR_INTEGERS, "rounded down to a multiple of", "", {8, 2, 4, 16, 32, 64}, .change = rounded_down, .takes_any_amount = true},
    {"rounded-up", FOR_INTEGERS, "rounded up to a multiple of", "", {8, 2, 4, 16, 32, 64}, .change = rounded_up, .takes_any_amount = true},
    {"replaced", FOR_INTEGERS, "replaced, unless it is 0, by", "", {1}, .change = replaced, .takes_any_amount = true},
    {"low-bits", FOR_INTEGERS, "kept in", "bits", {16, 8, 15, 7, 24, 20, 14, 13, 12, 11, 10, 9, 6, 5, 4}, .change = low_bits},
    {"signed-low-bits", FOR_INTEGERS, "kept in a signed integer of", "bits", {16, 8}, .change = signed_low_bits},
};
/* clang-format on */

const distortion *all_distortions(size_t *count) {
    *count = COUNT_OF(DISTORTIONS);
    return DISTORTIONS;
}

bool distortion_suits(const distortion *how, field_type type) {
    field_type element = FIELD_TYPES[type].element;
    unsigned own = element == FIELD_BITS      ? FOR_BITS
                   : element == FIELD_SOFT    ? FOR_SOFT
                   : element == FIELD_WORD    ? FOR_WORDS
                   : element == FIELD_INTEGER ? FOR_INTEGERS
                                              : 0;
    return how->suits & (how->suits == FOR_LISTS ? (type_is_list(type) ? FOR_LISTS : 0) : own);
}

static int64_t new_length(const distortion *how, int64_t amount, int64_t n) {
    return how->length ? max_of(how->length(n, amount), 0) : n;
}

static int64_t source_of(const distortion *how, int64_t amount, int64_t i, int64_t n) {
    int64_t from = how->source && n ? how->source(i, n, amount) : i;
    return from < n ? from : NOWHERE;
}

static any_string distort_string(arena *pool, const distortion *how, int64_t amount, bool is_soft,
                                 any_string given) {
    int64_t count = new_length(how, amount, given.count);
    uint8_t *bytes = bits_alloc(pool, (size_t)count * (is_soft ? 8 : 1));
    for (int64_t i = 0; i < count; i++) {
        int64_t from = source_of(how, amount, i, given.count);
        int64_t symbol = from < 0  ? 0
                         : is_soft ? (int64_t)((const int8_t *)given.bytes)[from]
                                   : (int64_t)bit_at(given.bytes, (size_t)from);
        symbol = how->change ? how->change(symbol, amount) : symbol;
        if (is_soft) {
            bytes[i] = (uint8_t)symbol;
        } else {
            bit_add(bytes, (size_t)i, (unsigned)symbol);
        }
    }
    return (any_string){bytes, (uint32_t)count, 0};
}

static value distort_element(arena *pool, const distortion *how, int64_t amount, field_type type,
                             unsigned word_bits, value given) {
    if (FIELD_TYPES[type].symbol) {
        return (value){.string =
                           distort_string(pool, how, amount, type == FIELD_SOFT, given.string)};
    }
    if (type == FIELD_WORD && !(how->suits & FOR_INTEGERS)) {
        uint8_t bytes[8] = {0};
        bits_put_word(bytes, 0, word_bits, (uint32_t)given.number);
        any_string bent =
            distort_string(pool, how, amount, false, (any_string){bytes, word_bits, 0});
        return (value){.number = bits_get_word(bent.bytes, 0, word_bits)};
    }
    return (value){.number = how->change(given.number, amount)};
}

value distort(arena *pool, const distortion *how, int64_t amount, field_type type,
              unsigned word_bits, value given) {
    int64_t count = (int64_t)element_count(type, &given);
    value bent = {.string = {0}};
    for (int64_t i = 0; how->suits == FOR_LISTS && i < new_length(how, amount, count); i++) {
        element_add(pool, type, &bent,
                    element_at(type, &given, (size_t)source_of(how, amount, i, count)));
    }
    for (size_t i = 0; how->suits != FOR_LISTS && i < (size_t)count; i++) {
        element_add(pool, type, &bent,
                    distort_element(pool, how, amount, FIELD_TYPES[type].element, word_bits,
                                    element_at(type, &given, i)));
    }
    return bent;
}
