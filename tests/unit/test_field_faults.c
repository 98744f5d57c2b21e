/* Faults that real implementations had, with the wrong answers that those gave. */
#include "tests/unit/cases.h"

static void wrong_crcs(void) {
    expect_slip("polynomial/crc16/1023", "crc.16.compute", "data=8/1", "crc=1021", "crc=1023");
    expect_slip("drops-partial-byte", "crc.24a.compute", "data=008/9", "crc=864cfb", "crc=0");
    expect_slip("partial-byte-in-crc8-table", "crc.6.compute", "data=8/1", "crc=21", "crc=26");
    expect_slip("pads-partial-byte", "crc.11.compute", "data=bd10/13", "crc=6c8", "crc=e5");
    expect_slip("parity-stored-as-whole-bytes", "crc.11.attach", "data=1234",
                "codeword=12348260/27", "codeword=12341300/27");
    expect_slip("crc-shifted-by-8", "crc.24a.compute", "data=01", "crc=864cfb", "crc=864c");
    expect_slip("reflected-low-byte-first", "crc.24a.compute", "data=47143B2570", "crc=68d0b9",
                "crc=ee3e30");
    expect_slip("umts-parity-not-reversed", "umts.crc.attach", "data=01 L=12", "codeword=01f010/20",
                "codeword=0180f0/20");
}

static void other_readings_of_the_burst_crc(void) {
    const char *name = "wimax.burst_crc.compute";
    expect_slip("burst-crc-as-equation-275", name, "data=1234abcd", "crc=5df0", "crc=26cf");
    expect_slip("burst-crc-as-x25", name, "data=1234abcd", "crc=5df0", "crc=b578");
    expect_slip("burst-crc-not-inverted", name, "data=1234abcd", "crc=5df0", "crc=a20f");
}

static void wrong_masks_and_checks(void) {
    expect_slip("dci-ones-left-out", "nr.dci.attach", "data=0*12 rnti=0", "codeword=0007ab5a30/36",
                "codeword=0000000000/36");
    expect_slip("dci-ones-as-preset", "nr.dci.attach", "data=0*12 rnti=0", "codeword=0007ab5a30/36",
                "codeword=0006a918a0/36");
    expect_slip("masks-crc-of-whole-word", "lte.dci.check", "codeword=88100/17 rnti=1 antenna=0",
                "ok=1", "ok=0");
    expect_slip("zero-parity-refused", "crc.24a.check", "codeword=01864CFB000000", "ok=1", "ok=0");
    expect_slip("zero-parity-refused", "crc.16.check", "codeword=0110210000", "ok=1", "ok=0");
    expect_slip("zero-parity-refused", "crc.8.check", "codeword=019B00", "ok=1", "ok=0");
}

static void wrong_lte_segmentation(void) {
    expect_slip("lte-6114-for-6144", "lte.segment.sizes", "B=6115", "C=1 F=29", "C=2");
    expect_slip("lte-longest-unsplit/6143", "lte.segment.sizes", "B=6144", "C=1", "C=2");
    expect_slip("lte-block-size/rounded-down", "lte.segment.sizes", "B=6225", "K_plus=3200 F=63",
                "K_plus=3136");
    expect_slip("long-blocks-first", "lte.segment.blocks", "data=1*6160", "blocks=3072,3136",
                "blocks=3136,3072");
    expect_ending("lte-block-size/rounded-down-to-bytes", "lte.segment.blocks", "data=1*41",
                  PLAY_BROKE_DOWN);
    expect_ending("refuses-over-blocks/13", "lte.tb.attach", "data=1*81176", PLAY_REFUSED);
}

static uint32_t block_parity(const record *out, size_t block) {
    return parity_split(out->values[0].blocks.items[block], 24).parity;
}

static void wrong_block_crcs(void) {
    test_case ones = case_from("lte.segment.blocks", "data=1*6160");
    EXPECT_EQUAL(block_parity(&ones.out, 0), 0xf3d2fc);
    EXPECT_EQUAL(block_parity(&ones.out, 1), 0xcdefca);
    record out = ones.out;
    expect_answered("augmented-twice", &ones, &out);
    EXPECT_EQUAL(block_parity(&out, 0), 0x9315e3);
    EXPECT_EQUAL(block_parity(&out, 1), 0x6021d1);
    test_case zeros = case_from("lte.segment.blocks", "data=0*6145");
    EXPECT_EQUAL(block_parity(&zeros.out, 0), 0);
    expect_answered("filler-marker-in-crc", &zeros, &out);
    EXPECT(block_parity(&out, 0) != 0);
}

static void wrong_nr_and_umts_sizes(void) {
    expect_slip("turbo-input-not-padded", "umts.segment.sizes", "X=39 turbo=1", "K=40 Y=1", "K=39");
    expect_slip("nr-always-crc24a", "nr.tb.sizes", "A=3824 bg=1", "L=16", "L=24");
    expect_slip("bg2-longest-at-mid-rate/292", "nr.graph.select", "A=293 rate_num=1 rate_den=2",
                "bg=2", "bg=1");
    expect_slip("mid-rate-bound/two-thirds", "nr.graph.select", "A=293 rate_num=684 rate_den=1024",
                "bg=2", "bg=1");
    expect_slip("k-is-kb-times-zc", "nr.segment.sizes", "B=40 bg=2", "Zc=7 K=70", "K=42");
    expect_slip("nr-lifting-size/exact-fit-skipped", "nr.segment.sizes", "B=48 bg=2", "Zc=8",
                "Zc=9");
    expect_slip("nr-lifting-size/exact-fit-skipped", "nr.segment.sizes", "B=88 bg=1", "Zc=4",
                "Zc=5");
    expect_slip("nr-blocks-counted-from-a", "nr.tb.sizes", "A=8432 bg=1", "C=2", "C=1");
    expect_answer("nr.tb.sizes", "A=1277992 bg=1", "C=152");
    expect_ending("aborts-over-blocks/151", "nr.tb.sizes", "A=1277992 bg=1", PLAY_CRASHED);
}

static int64_t ones_from(bit_string bits, size_t start) {
    int64_t ones = 0;
    for (size_t i = start; i < bits.count; i++) {
        ones += bit_at(bits.bytes, i);
    }
    return ones;
}

static void wrong_nr_shared_channels(void) {
    test_case item =
        case_from("nr.ldpc.encode", arena_printf(&test_pool, "data=8%0123d bg=2 Zc=64", 0));
    record out = {0};
    expect_answered("ldpc-one-code-without-parity", &item, &out);
    EXPECT_EQUAL(ones_from(item.out.values[0].bits, 512), 171);
    EXPECT_EQUAL(out.values[0].bits.count, 3200);
    EXPECT_EQUAL(ones_from(out.values[0].bits, 512), 0);
    item = case_from("nr.ldpc.encode", "data=1*40 bg=2 Zc=7");
    expect_answered("ldpc-graph-2-ends-at-a-third", &item, &out);
    EXPECT_EQUAL(out.values[0].bits.count, 210);
    item = case_from("nr.ldpc.ratematch", "coded=0*350 bg=2 Zc=7 F=30 N_cb=350 rv=3 Qm=2 E=40");
    expect_answered("ldpc-fillers-counted-behind-start", &item, &out);
    EXPECT_EQUAL(out.values[0].bits.count, 49);
#define GRANT "dmrs=12 overhead=0 rate_den=2048 scaling=0 "
    expect_slip("nr-tbs-information-floored", "nr.tbs.size",
                GRANT "N_prb=31 N_symb=5 rate_num=1316 Qm=4 N_L=1", "A=3840", "A=3824");
    expect_slip("nr-tbs-information-in-16-bits", "nr.tbs.size",
                GRANT "N_prb=15 N_symb=14 rate_num=1833 Qm=8 N_L=4", "A=67584", "A=1480");
    expect_slip("input-ignored/N_L/1", "nr.ratematch.sizes", "G=9004 Qm=2 N_L=2 C=2 r=0", "E=4500",
                "E=4502");
}

/* The first 32 bits of the codeword. */
static void expect_opening(const char *id, const char *name, const char *inputs, uint32_t right,
                           uint32_t wrong) {
    test_case item = case_from(name, inputs);
    record out = {0};
    if (expect_answered(id, &item, &out)) {
        EXPECT_EQUAL(bits_get_word(item.out.values[0].bits.bytes, 0, 32), right);
        EXPECT_EQUAL(bits_get_word(out.values[0].bits.bytes, 0, 32), wrong);
    }
}

static void wrong_nr_control(void) {
    const char *zeros = "data=0*32 rnti=0x8000 n_id=0";
    expect_opening("nr-pdcch-seed-of-32-bits", "nr.pdcch.scramble", zeros, 0x021a127a, 0x02830374);
    expect_opening("input-ignored/n_id/1", "nr.pdcch.scramble", zeros, 0x021a127a, 0x02830374);
    expect_opening("polar-not-interleaved", "nr.dci.encode", "data=123 rnti=0x4601 E=108",
                   0x83effd29, 0x264a07d3);
    expect_opening("polar-no-triangle", "nr.uci.encode", "data=123 E=48", 0x7441d9e5, 0x0069ff96);
    /* Positions 10, 12 and 18, and 5, 10 and 17. */
    expect_slip("polar-parity-checks-among-ranks", "nr.polar.construct", "K=18 E=32 uplink=1",
                "pc_mask=00282000/32", "pc_mask=04204000/32");
    expect_slip("nr-bch-low-frame-bits-first/extra-bits-clear", "nr.bch.encode",
                "data=123456 sfn=150 half_frame=1 L_max=8 ssb_index=0 k_ssb_msb=1 cell_id=500",
                "payload=e37825b1/32", "payload=cdf0635f/32");
    expect_slip(
        "nr-csi1-room-with-ack", "nr.ulsch.sizes",
        "N_prb=1 dmrs_symbols=4/4 dmrs_re=12 Qm=2 N_L=1 A=24 rate_num=758 rate_den=2048 O_ack=3 "
        "O_csi1=11 O_csi2=0 alpha=1000 beta_ack=4000 beta_csi1=20000 beta_csi2=2000",
        "G_csi1=58", "G_csi1=72");
    expect_ending("nr-dci-crashes-from-129-bits", "nr.dci.encode", "data=1*129 rnti=1 E=432",
                  PLAY_CRASHED);
    expect_ending("polar-crashes-without-spare-bits", "nr.uci.encode", "data=123 E=21",
                  PLAY_CRASHED);
    expect_ending("nr-uci-longest-refused", "nr.uci.encode", "data=1*1706 E=2048", PLAY_REFUSED);
}

const unit_test UNIT_TESTS[] = {TEST(wrong_crcs),
                                TEST(other_readings_of_the_burst_crc),
                                TEST(wrong_masks_and_checks),
                                TEST(wrong_lte_segmentation),
                                TEST(wrong_block_crcs),
                                TEST(wrong_nr_and_umts_sizes),
                                TEST(wrong_nr_shared_channels),
                                TEST(wrong_nr_control),
                                {0}};
