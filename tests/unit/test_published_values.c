/* The model against other people's numbers. */
#include "tests/unit/cases.h"

#include "model/lte/segmentation.h"
#include "model/nr/segmentation.h"

#define DIGITS "313233343536373839"

static void check_values_of_the_reveng_catalogue(void) {
    expect_answer("crc.24a.compute", "data=" DIGITS, "crc=cde703");
    expect_answer("crc.24b.compute", "data=" DIGITS, "crc=23ef52");
    expect_answer("crc.16.compute", "data=" DIGITS, "crc=31c3");
    expect_answer("crc.12.compute", "data=" DIGITS, "crc=f5b");
    expect_answer("crc.8.compute", "data=" DIGITS, "crc=ea");
    expect_answer("umts.crc.attach", "data=" DIGITS " L=12", "codeword=" DIGITS "daf0/84");
    expect_answer("wimax.burst_crc.compute", "data=" DIGITS, "crc=d64e");
    expect_answer("wimax.fec_crc.compute", "data=" DIGITS, "crc=fee8");
}

static void check_values_of_the_other_crcs(void) {
    expect_answer("crc.24c.compute", "data=" DIGITS, "crc=f48279");
    expect_answer("crc.11.compute", "data=" DIGITS, "crc=5ca");
    expect_answer("crc.6.compute", "data=" DIGITS, "crc=15");
    expect_answer("umts.crc.attach", "data=" DIGITS " L=24", "codeword=" DIGITS "4af7c4/96");
    expect_answer("umts.crc.attach", "data=" DIGITS " L=16", "codeword=" DIGITS "c38c/88");
    expect_answer("umts.crc.attach", "data=" DIGITS " L=8", "codeword=" DIGITS "57/80");
    expect_answer("nr.dci.attach", "data=0*12 rnti=0", "codeword=0007ab5a30/36");
}

static void codewords_of_the_reveng_catalogue(void) {
    expect_answer("wimax.burst_crc.check", "codeword=0000E2F0", "ok=1");
    expect_answer("wimax.burst_crc.check", "codeword=08001111CCAE", "ok=1");
    expect_answer("wimax.burst_crc.check", "codeword=402141424387F5", "ok=1");
    expect_answer("wimax.fec_crc.check", "codeword=0384901B56", "ok=1");
    expect_answer("crc.16.check", "codeword=541A71", "ok=1");
    expect_answer("crc.16.check", "codeword=541A70", "ok=0");
}

static void examples_of_802_16(void) {
    expect_answer("wimax.burst_crc.compute", "data=1234abcd", "crc=5df0");
    expect_answer("wimax.fec_crc.compute", "data=1234abcd", "crc=9332");
    test_case burst =
        case_from("wimax.burst.attach", "data=ACBCD2114DAE1577C6DBF4C9 K_FB=1 start=0x3715");
    EXPECT(memcmp(burst.out.values[0].blocks.items[0].bytes,
                  "\x55\x8a\xc4\xa5\x3a\x17\x24\xe1\x63\xac\x2b\xf9", 12) == 0);
    EXPECT(case_is_advisory(&burst));
}

static void examples_of_mathworks(void) {
    expect_answer("lte.segment.blocks", "data=1*6144", "blocks=6144");
    expect_answer("lte.segment.blocks", "data=1*6145", "blocks=3072,3136");
    expect_answer("lte.segment.sizes", "B=6145", "F=15");
    expect_answer("lte.segment.sizes", "B=156", "C=1 K_plus=160 F=4");
    expect_answer("nr.graph.select", "A=8456 rate_num=517 rate_den=1024", "bg=1");
    expect_answer("nr.tb.sizes", "A=8456 bg=1", "C=2 F=312 Zc=208 K=4576");
    expect_answer("nr.graph.select", "A=10000 rate_num=449 rate_den=1024", "bg=1");
    expect_answer("nr.tb.sizes", "A=10000 bg=1", "C=2 F=244 Zc=240 K=5280");
    expect_answer("nr.segment.blocks", "data=1*4000 bg=1", "blocks=4224");
    expect_answer("nr.segment.blocks", "data=1*4000 bg=2", "blocks=2080,2080");
}

static void reference_channels_of_ts_36_104(void) {
    expect_answer("lte.tb.attach", "data=1*1736", "blocks=1760");
    expect_answer("lte.tb.attach", "data=1*4264", "blocks=4288");
    expect_answer("lte.tb.attach", "data=1*7224", "blocks=3648,3648");
    expect_answer("lte.tb.attach", "data=1*14112", "blocks=4736,4736,4736");
    expect_answer("lte.tb.attach", "data=1*21384", "blocks=5376,5376,5376,5376");
    expect_answer("lte.tb.attach", "data=1*28336", "blocks=5696,5696,5696,5696,5696");
}

static void reference_channels_of_ts_38_108_and_38_521(void) {
    expect_answer("nr.tb.sizes", "A=528 bg=2", "L=16 C=1 K_prime=544");
    expect_answer("nr.tb.sizes", "A=2152 bg=2", "L=16 C=1 K_prime=2168");
    expect_answer("nr.tb.sizes", "A=4352 bg=1", "L=24 C=1 K_prime=4376");
    expect_answer("nr.tb.sizes", "A=9224 bg=1", "L=24 C=2 K_prime=4648");
    static const int sizes[][2] = {{9992, 2},  {21000, 3}, {31752, 4},  {42016, 5},
                                   {53288, 7}, {63528, 8}, {86040, 11}, {108552, 13}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        expect_answer("nr.tb.sizes", arena_printf(&test_pool, "A=%d bg=1", sizes[i][0]),
                      arena_printf(&test_pool, "C=%d", sizes[i][1]));
    }
}

static void tables_have_their_published_lengths(void) {
    EXPECT_EQUAL(LTE_SEGMENTATION.K.count, 188);
    EXPECT_EQUAL(NR_SEGMENTATION.Z.count, 51);
}

static void inputs_outside_the_domain_are_refused(void) {
    EXPECT_CONTAINS(refusal_of("nr.segment.sizes", "B=8449 bg=1"), "no answer");
    EXPECT_CONTAINS(refusal_of("nr.graph.select", "A=8 rate_num=2 rate_den=2"), "below 1");
    EXPECT_CONTAINS(refusal_of("lte.pbch.attach", "data=1234 ports=1"), "24 bits");
    EXPECT_CONTAINS(refusal_of("lte.npbch.attach", "data=0*34 ports=4"), "1 or 2");
    EXPECT_CONTAINS(refusal_of("lte.dci.attach", "data=12 rnti=0x10000 antenna=0"), "16 bits");
    EXPECT_CONTAINS(refusal_of("lte.tb.check", "blocks=0*48 A=16"), "makes it 40");
    EXPECT_CONTAINS(refusal_of("nr.uci.check", "blocks=0*61,0*61 A=100"), "makes 1");
    EXPECT_CONTAINS(refusal_of("umts.crc.check", "codeword=12 L=12"), "parity alone");
    EXPECT_CONTAINS(refusal_of("ueid.preset.attach", "data=12 L=8 id=0x100"), "8 bits");
    EXPECT_CONTAINS(refusal_of("structure.b.attach", "data=12 C=9"), "only 8 bits");
    EXPECT_CONTAINS(refusal_of("structure.b.check", "blocks=0*25,0*26"), "makes it 26");
    EXPECT_CONTAINS(refusal_of("wimax.burst.sizes", "N_PL=1016"), "in doubt");
    EXPECT_CONTAINS(refusal_of("wimax.burst.payload", "K_FB=2 N_FB=24"), "CRCs fill");
    EXPECT_CONTAINS(refusal_of("wimax.burst.attach", "data=123456 K_FB=2 start=0"), "equal blocks");
}

const unit_test UNIT_TESTS[] = {TEST(check_values_of_the_reveng_catalogue),
                                TEST(check_values_of_the_other_crcs),
                                TEST(codewords_of_the_reveng_catalogue),
                                TEST(examples_of_802_16),
                                TEST(examples_of_mathworks),
                                TEST(reference_channels_of_ts_36_104),
                                TEST(reference_channels_of_ts_38_108_and_38_521),
                                TEST(tables_have_their_published_lengths),
                                TEST(inputs_outside_the_domain_are_refused),
                                {0}};
