/* The catalogue's LTE faults against the wrong values that open stacks gave. */
#include "tests/unit/cases.h"

#define X "1234abcd56"
#define ONE_PRB                                                                                    \
    " I_cqi=2 I_ri=0 I_ack=0 N_prb=1 N_symb=12 N_prb_initial=1 N_symb_initial=12 Qm=2 N_L=1"

static void turbo_code(void) {
    const char *streams = "d0=1234abcd5690/44 d1=1db29f676390/44 d2=40e726c5a610/44";
    expect_slip("turbo-tail/by-kind", "lte.turbo.encode", "data=" X " F=0", streams,
                "d0=1234abcd5680/43 d1=1db29f676384/46 d2=40e726c5a660/43");
    expect_slip("turbo-tail/one-step-early", "lte.turbo.encode", "data=" X " F=0", streams,
                "d0=1234abcd5610/44 d1=1db29f676390/44 d2=40e726c5a690/44");
    expect_slip("turbo-first-block-stale/1", "lte.turbo.encode", "data=8000000000 F=0",
                "d1=f2e5cb972e50/44", "d1=3972e5cb97c0/44");

    test_case item = case_from("lte.turbo.interleave", "data=0*3584");
    item.in.values[0].bits = bits_flipped(&test_pool, item.in.values[0].bits, 1080);
    record out = {0};
    if (expect_answered("qpp-overflow/unsigned", &item, &out)) {
        EXPECT(bit_at(out.values[0].bits.bytes, 3576));
    }
}

static void shared_channel(void) {
    expect_slip("turbo-buffer/parities-in-a-row", "lte.codeblock.encode",
                "data=" X " with_crc=0 F=0 rv=2 N_cb=192 E=32", "codeword=e20a96e5/32",
                "codeword=c63f3ead/32");
    expect_slip("turbo-fillers/sent", "lte.dlsch.encode", "data=ff G=48 Qm=2 N_L=1 rv=0 N_IR=0",
                "codeword=ef0ae976de0c/48", "codeword=b3c0ae45cade/48");
    expect_slip("lte-shares/layers-left-out", "lte.ratematch.sizes", "G=9004 Qm=2 N_L=2 C=2 r=0",
                "E=4500", "E=4502");
    expect_slip("lte-concatenation/index-not-reset", "lte.blocks.concatenate", "blocks=1*2,0*2",
                "codeword=c0/4", "codeword=c0/2");
}

static void uplink(void) {
    expect_slip("lte-cqi-sized-without-crc/10", "lte.ulsch.sizes",
                "A=120 O_cqi=11 O_ri=0 O_ack=0" ONE_PRB, "Q_prime_cqi=13", "Q_prime_cqi=22");
    expect_slip("lte-offset/ack-14-is-101", "lte.ulsch.sizes",
                "A=712 O_cqi=0 O_ri=0 O_ack=1" ONE_PRB " I_ack=14", "Q_prime_ack=25",
                "Q_prime_ack=20");
    expect_ending("lte-cqi-crashes/from-57-bits", "lte.ulsch.encode",
                  "data=0*224 cqi=1*57 ri=0*0 ack=0*0 rv=0 N_bundled=0" ONE_PRB
                  " N_prb=2 N_prb_initial=2",
                  PLAY_CRASHED);
    expect_ending("lte-cqi-crashes/from-57-bits", "lte.cqi.encode", "data=1*56 E=200",
                  PLAY_ANSWERED);
}

static void scrambling(void) {
    expect_slip("scrambler/partial-byte-left", "lte.pdcch.scramble",
                "data=0*12 subframe=0 cell_id=1", "codeword=0280/12", "codeword=0200/12");
    expect_ending("scrambler/crashes-below-16-bits", "lte.pdcch.scramble",
                  "data=0*15 subframe=0 cell_id=1", PLAY_CRASHED);
}

const unit_test UNIT_TESTS[] = {
    TEST(turbo_code), TEST(shared_channel), TEST(uplink), TEST(scrambling), {0}};
