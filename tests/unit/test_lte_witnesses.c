/* The witnesses of LTE's codes, against limits that were measured with other code. */
#include "generator/witness/witness.h"
#include "generator/words.h"
#include "model/turbo/rate_matching.h"
#include "operations/families/lte_receivers.h"
#include "tests/unit/harness.h"

static bool makes_case(const operation *op, word_kind word, sample wanted, test_case *item) {
    random_stream stream = random_for(1, "witness");
    error_info error;
    bool scheduled;
    *item = (test_case){.op = op};
    wanted.word = word;
    making result = case_make(&wanted, NULL, &stream, &test_pool, item, &scheduled, &error);
    EXPECT(result == MADE || result == NO_SUCH_PAYLOAD);
    return result == MADE;
}

static bool has_turbo_word(word_kind word, int64_t K, int64_t rv, int64_t E) {
    test_case item;
    return makes_case(&OP_LTE_CODEBLOCK_DECODE, word,
                      SAMPLE(IN(soft, E), IN(K, K), IN(rv, rv), IN(N_cb, turbo_K_w(K)), IN(L, 24)),
                      &item);
}

static void turbo_witness_stops_at_its_highest_rates(void) {
    static const int64_t percent[] = {94, 58, 62, 77};
    const int64_t K = TURBO_LARGEST_K;
    for (int64_t rv = 0; rv < 4; rv++) {
        EXPECT(has_turbo_word(WORD_CLEAN, K, rv, 100 * K / (percent[rv] - 1)));
        EXPECT(!has_turbo_word(WORD_CLEAN, K, rv, 100 * K / (percent[rv] + 1)));
    }
    EXPECT(!has_turbo_word(WORD_CLEAN, 40, 0, 80));
    EXPECT(!has_turbo_word(WORD_CLEAN, 48, 0, 96));
    EXPECT(!has_turbo_word(WORD_CLEAN, 512, 0, 568));
}

static void each_code_bars_its_doubtful_words(void) {
    test_case item;
    for (word_kind word = WORD_CLEAN; word <= WORD_NOISY; word++) {
        const bool intact = word <= WORD_SATURATED_LOW,
                   loses_some = word == WORD_ERASED || word == WORD_WEAK;
        EXPECT(has_turbo_word(word, 256, 0, 780));
        EXPECT_EQUAL(has_turbo_word(word, 256, 2, 780), word == WORD_CLEAN || loses_some);
        EXPECT_EQUAL(makes_case(&OP_LTE_DCI_DECODE, word, SAMPLE(IN(soft, 72), IN(A, 33)), &item),
                     intact);
        EXPECT_EQUAL(makes_case(&OP_LTE_RM32_DECODE, word, SAMPLE(IN(soft, 32), IN(O, 6)), &item),
                     !loses_some);
    }
    EXPECT(has_turbo_word(WORD_SATURATED, 40, 0, 528));
    EXPECT(!has_turbo_word(WORD_SATURATED, 40, 0, 529));
    EXPECT(has_turbo_word(WORD_CLEAN, 40, 0, 12672));
    EXPECT(!has_turbo_word(WORD_CLEAN, 40, 0, 12673));
}

static bool vouches_for_ack(int8_t first, int8_t second, int8_t third) {
    const int8_t values[] = {first, second, third};
    return witness_decodes(&test_pool, &OP_LTE_HI_DECODE, &(value){.soft = soft_view(values, 3)},
                           &(value){.number = 1}, 24);
}

static void block_witness_needs_a_lead_of_over_one_and_a_half(void) {
    EXPECT(vouches_for_ack(-24, -24, 11));
    EXPECT(!vouches_for_ack(-24, -24, 12));
    EXPECT(!vouches_for_ack(24, 24, 24));
}

/* Here 13 symbols of HARQ-ACK have 9 copies of a bit, and 4 of RI have 8. */
static void uplink_parts_have_their_own_amplitudes(void) {
    test_case item;
    const sample wanted = SAMPLE(IN(A, 120), IN(O_ri, 1), IN(O_ack, 2), IN(I_cqi, 6), IN(I_ri, 5),
                                 IN(I_ack, 5), IN(N_prb, 2), IN(N_symb, 12), IN(N_prb_initial, 1),
                                 IN(N_symb_initial, 12), IN(Qm, 2));
    if (!EXPECT(makes_case(&OP_LTE_ULSCH_DECODE, WORD_CLEAN, wanted, &item))) {
        return;
    }
    int counts[WITNESS_MOST_AMPLITUDE + 1] = {0};
    const soft_string soft = item.in.values[0].soft;
    for (size_t i = 0; i < soft.count; i++) {
        counts[min_of(max_of(soft.values[i], -soft.values[i]), WITNESS_MOST_AMPLITUDE)]++;
    }
    EXPECT_EQUAL(counts[96 / 9], 2 * 13);
    EXPECT_EQUAL(counts[96 / 8], 2 * 4);
    EXPECT_EQUAL(counts[24], 2 * (288 - 13 - 4));
}

const unit_test UNIT_TESTS[] = {TEST(turbo_witness_stops_at_its_highest_rates),
                                TEST(each_code_bars_its_doubtful_words),
                                TEST(block_witness_needs_a_lead_of_over_one_and_a_half),
                                TEST(uplink_parts_have_their_own_amplitudes),
                                {0}};
