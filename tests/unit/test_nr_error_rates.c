/* NR's reference decoders on a Gaussian channel, against block error rates found elsewhere. */
#include "model/polar/decoder.h"
#include "operations/families/nr_receivers.h"
#include "operations/row.h"
#include "tests/unit/error_rates.h"

/* At rv 0, with the whole buffer. A CRC of L bits lets the decoder stop. */
static rated_code ldpc(int64_t bg, int64_t Zc, int64_t K_prime, int64_t E, int64_t L) {
    return (rated_code){&OP_NR_CODEBLOCK_DECODE,
                        .in =
                            *GIVEN(OF_SIZE(E), {.number = K_prime}, {.number = bg}, {.number = Zc},
                                   {.number = (bg == 1 ? 66 : 50) * Zc}, {.number = 0},
                                   {.number = 1}, {.number = L}, {.number = L == 16})};
}

static rated_code uci(int64_t A, int64_t E) {
    return (rated_code){&OP_NR_UCI_DECODE, .in = *GIVEN(OF_SIZE(E), {.number = A})};
}

static rated_code dci(int64_t K, int64_t E) {
    return (rated_code){&OP_NR_DCI_DECODE,
                        .in = *GIVEN(OF_SIZE(E), {.number = K - 24}, {.number = 0x4601})};
}

static void rates_are_those_of_other_decoders(void) {
    /* The figures are those of the same algorithms in 32 bits. Sionna's tutorial
     * 5G_Channel_Coding_Polar_vs_LDPC_Codes has 0.0225 and 0.074 for flooding sum-product, */
    expect_rate(ldpc(2, 11, 64, 128, 0), 64, 3.0, 16384, 0.013);
    expect_rate(ldpc(2, 64, 500, 1000, 0), 500, 1.5, 8192, 0.041);
    /* and 0.036 and 0.0078 for a list of 8. */
    expect_rate(uci(64, 128), 64, 2.5, 16384, 0.033);
    expect_rate(uci(64, 128), 64, 3.0, 32768, 0.0079);
    /* AFF3CT's error_rate_references have 0.102 and 0.0157 (Polar_N1024_K512_SC_5G_intra_p32). */
    const rated_code one_path = {
        &OP_NR_POLAR_DECODE,
        *GIVEN(OF_SIZE(1024), {.number = 512}, {.number = 1024}, {.number = true}),
        SET(POLAR_DECODER, paths, 1)};
    expect_rate(one_path, 512, 2.0, 2048, 0.096);
    expect_rate(one_path, 512, 2.5, 8192, 0.0156);
}

static void crossings_are_those_of_wide_arithmetic(void) {
    expect_crossings(ldpc(2, 7, 40, 200, 24), 16384, -5.5, -4.4);
    expect_crossings(ldpc(2, 384, 3840, 19200, 24), 256, -6.86, -6.72);
    expect_crossings(ldpc(1, 384, 8448, 25344, 24), 256, -4.28, -4.16);
    expect_crossings(ldpc(1, 384, 8448, 9504, 24), 256, 3.09, 3.22);
    /* Without a CRC all iterations run, and the beliefs saturate. */
    expect_crossings(ldpc(1, 384, 8448, 25344, 0), 256, -4.28, -4.16);
    expect_crossings(dci(56, 864), 8192, -11.85, -10.9);
    expect_crossings(dci(164, 216), 8192, 1.1, 1.9);
    expect_crossings(uci(512, 1024), 2048, -1.76, -1.31);
}

const unit_test UNIT_TESTS[] = {
    TEST(rates_are_those_of_other_decoders), TEST(crossings_are_those_of_wide_arithmetic), {0}};
