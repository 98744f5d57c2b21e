/* LTE's reference decoders on a Gaussian channel, against block error rates found elsewhere. */
#include "model/turbo/decoder.h"
#include "model/turbo/rate_matching.h"
#include "operations/families/lte_receivers.h"
#include "operations/row.h"
#include "tests/unit/error_rates.h"

static rated_code turbo(int64_t K, int64_t E, int64_t iterations) {
    return (rated_code){&OP_LTE_CODEBLOCK_DECODE,
                        *GIVEN(OF_SIZE(E), {.number = K}, {.number = 0}, {.number = 0},
                               {.number = turbo_K_w(K)}, {.number = 24}, {.number = false}),
                        SET(TURBO_DECODER, iterations, iterations)};
}

static rated_code tail_biting(int64_t K, int64_t E) {
    return (rated_code){&OP_LTE_DCI_DECODE, .in = *GIVEN(OF_SIZE(E), {.number = K - 16},
                                                         {.number = 0x4601}, {.number = 0})};
}

static void rates_are_those_of_other_decoders(void) {
    /* The figures are those of the same algorithms in 32 bits. AFF3CT's error_rate_references have
     * 0.221 and 0.038 (Turbo_N18432_K6144_BCJR_i6_p32_LTE). */
    expect_rate(turbo(6144, 18444, 6), 6144, 0.5, 1024, 0.25);
    expect_rate(turbo(6144, 18444, 6), 6144, 0.6, 4096, 0.046);
    /* Log-MAP has 0.063 here, in Sionna's Evolution_of_FEC. */
    expect_rate(turbo(2048, 6156, 8), 2048, 0.4, 1024, 0.25);
    /* IT++, trying all 64 states, has 0.013. */
    expect_rate(tail_biting(40, 120), 40, 2.0, 32768, 0.014);
}

static void crossings_are_those_of_wide_arithmetic(void) {
    expect_crossings(turbo(40, 132, 8), 16384, -3.7, -2.5);
    expect_crossings(turbo(1024, 3084, 8), 1024, -4.25, -3.95);
    expect_crossings(turbo(6144, 18444, 8), 256, -4.34, -4.23);
    expect_crossings(turbo(6144, 6912, 8), 256, 3.25, 3.41);
    expect_crossings(tail_biting(40, 1920), 16384, -15.8, -14.6);
    expect_crossings(tail_biting(56, 144), 16384, -2.9, -1.6);
    expect_crossings(tail_biting(43, 72), 16384, -0.45, 0.8);
}

const unit_test UNIT_TESTS[] = {
    TEST(rates_are_those_of_other_decoders), TEST(crossings_are_those_of_wide_arithmetic), {0}};
