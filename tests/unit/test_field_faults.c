/* Faults that real implementations had, with the wrong answers that those gave. */
#include "tests/unit/cases.h"

#include "faults/catalogue.h"

static play_result play(const char *id, const test_case *item, record *out) {
    const fault *played = catalogue_find(id);
    if (!expect_text(played ? id : "no such fault", id, true, __FILE__, __LINE__)) {
        return PLAY_BROKE_DOWN;
    }
    fault_player *player = fault_player_new(played);
    error_info unused;
    model_call call = model_call_for(item->op, &item->in, out, &test_pool, &unused);
    play_result result = fault_play(player, &call);
    fault_player_free(player);
    return result;
}

static void expect_slip(const char *id, const char *name, const char *inputs, const char *right,
                        const char *wrong) {
    test_case item = case_from(name, inputs);
    EXPECT_TEXT(outputs_text(item.op, &item.out, right), right);
    record out = {0};
    EXPECT_EQUAL(play(id, &item, &out), PLAY_ANSWERED);
    EXPECT_TEXT(outputs_text(item.op, &out, wrong), wrong);
}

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
    record out = {0};
    test_case small = case_from("lte.segment.blocks", "data=1*41");
    EXPECT_EQUAL(play("lte-block-size/rounded-down-to-bytes", &small, &out), PLAY_BROKE_DOWN);
    test_case large = case_from("lte.tb.attach", "data=1*81176");
    EXPECT_EQUAL(play("refuses-over-blocks/13", &large, &out), PLAY_REFUSED);
}

static uint32_t block_parity(const record *out, size_t block) {
    return parity_split(out->values[0].blocks.items[block], 24).parity;
}

static void wrong_block_crcs(void) {
    test_case ones = case_from("lte.segment.blocks", "data=1*6160");
    EXPECT_EQUAL(block_parity(&ones.out, 0), 0xf3d2fc);
    EXPECT_EQUAL(block_parity(&ones.out, 1), 0xcdefca);
    record out = ones.out;
    play("augmented-twice", &ones, &out);
    EXPECT_EQUAL(block_parity(&out, 0), 0x9315e3);
    EXPECT_EQUAL(block_parity(&out, 1), 0x6021d1);
    test_case zeros = case_from("lte.segment.blocks", "data=0*6145");
    EXPECT_EQUAL(block_parity(&zeros.out, 0), 0);
    play("filler-marker-in-crc", &zeros, &out);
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
    record out = {0};
    test_case largest = case_from("nr.tb.sizes", "A=1277992 bg=1");
    EXPECT_TEXT(outputs_text(largest.op, &largest.out, "C"), "C=152");
    EXPECT_EQUAL(play("aborts-over-blocks/151", &largest, &out), PLAY_CRASHED);
}

const unit_test UNIT_TESTS[] = {TEST(wrong_crcs),
                                TEST(other_readings_of_the_burst_crc),
                                TEST(wrong_masks_and_checks),
                                TEST(wrong_lte_segmentation),
                                TEST(wrong_block_crcs),
                                TEST(wrong_nr_and_umts_sizes),
                                {0}};
