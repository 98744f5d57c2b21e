/* Each fast path of the LDPC sender against the plain code. */
#include "base/random.h"
#include "model/ldpc/encoder.h"
#include "model/ldpc/fast_encoder.h"
#include "model/ldpc/rate_matching.h"
#include "tests/unit/guard_pages.h"
#include "tests/unit/harness.h"

static bool same(bit_string plain, bit_string fast) {
    return plain.count == fast.count &&
           bits_first_difference(bits_view(plain.bytes, plain.count), fast) < 0;
}

static void for_each_code(void (*check)(const ldpc_code *, guarded_memory, random_stream *)) {
    error_info unused;
    guarded_memory memory = guarded_open(66 * LDPC_MAX_ZC / 8, "ldpc");
    random_stream stream = random_for(0, "ldpc");
    for (int64_t bg = 1; bg <= 2; bg++) {
        for (int64_t Zc = 2; Zc <= LDPC_MAX_ZC; Zc++) {
            ldpc_code code;
            if (ldpc_code_of(&(workspace){.error = &unused}, bg, Zc, &code)) {
                check(&code, memory, &stream);
                arena_reset(&test_pool);
            }
        }
    }
    guarded_close(memory);
}

static void check_encoders(const ldpc_code *code, guarded_memory memory, random_stream *stream) {
    int64_t least = LDPC_UNSENT_COLUMNS * code->Zc + 1;
    const int64_t lengths[] = {code->K, code->K - 1, least, random_between(stream, least, code->K)};
    for (size_t i = 0; i < 2 * COUNT_OF(lengths); i++) {
        size_t count = (size_t)lengths[i / 2];
        bit_string c = bits_view(guarded_place(memory, count, i % 2), count);
        bit_string plain = ldpc_encode_plain(&test_pool, code, c);
        for (cpu_level level = CPU_PORTABLE; level <= cpu_best_level(); level++) {
            bit_string fast = ldpc_encode_fast(&test_pool, code, c, level);
            EXPECT(same(plain, fast));
            EXPECT_EQUAL(fast.filler_ranges, plain.filler_ranges);
            EXPECT(!plain.filler_ranges ||
                   memcmp(bits_fillers(plain), bits_fillers(fast), sizeof(bit_range)) == 0);
        }
    }
}

static void check_selections(const ldpc_code *code, guarded_memory memory, random_stream *stream) {
    for (int64_t Qm = 1; Qm <= LDPC_MAX_QM; Qm++) {
        bit_string d = bits_view(guarded_place(memory, (size_t)code->N, random_next(stream) % 2),
                                 (size_t)code->N);
        int64_t end = code->K - LDPC_UNSENT_COLUMNS * code->Zc;
        ldpc_ring ring = {
            .N_cb = random_next(stream) % 2 ? code->N : random_between(stream, code->K, code->N),
            .fillers_start = random_next(stream) % 2 ? end : random_between(stream, 1, end),
            .fillers_end = end};
        ring.position = random_between(stream, 0, ring.N_cb / code->Zc - 1) * code->Zc;
        /* One code has rows so long that they are interleaved in several pieces. */
        int64_t E = Qm * (code->Zc == 15 ? 20001 : random_between(stream, 1, 3 * code->N / Qm));
        bit_string plain = ldpc_select_plain(&test_pool, d, ring, Qm, E);
        EXPECT(same(plain, ldpc_select_fast(&test_pool, d, ring, Qm, E)));
    }
}

static void every_encoder_equals_the_plain_one(void) {
    for_each_code(check_encoders);
}

static void the_fast_rate_matcher_equals_the_plain_one(void) {
    for_each_code(check_selections);
}

const unit_test UNIT_TESTS[] = {TEST(every_encoder_equals_the_plain_one),
                                TEST(the_fast_rate_matcher_equals_the_plain_one),
                                {0}};
