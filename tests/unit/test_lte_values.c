/* LTE's senders against values that were worked out apart from the model, and their refusals. */
#include "tests/unit/cases.h"

#define X "1234abcd56"
#define STREAMS "d0=1234abcd569 d1=1db29f67639 d2=40e726c5a61"
#define OFFSETS_AND_GRID " I_cqi=6 I_ri=5 I_ack=5 N_prb=1 N_symb=12"
#define GRANT OFFSETS_AND_GRID " N_prb_initial=1 N_symb_initial=12 Qm=2 N_L=1"
#define ULSCH "data=0123456789abcdef0123456789abcd cqi=a ri=1*1 ack=8/2 rv=0 N_bundled=0" GRANT
#define OTHER " A_other=1000 N_prb_other=1 N_symb_other=12 Qm_other=6"
#define CELL " subframe=3 cell_id=7"
#define USER " rnti=0x4601" CELL

/* A long codeword, by its first 32 bits and its CRC24A. */
static void expect_long(const char *name, const char *inputs, uint32_t start, uint32_t crc) {
    test_case item = case_from(name, inputs);
    bit_string codeword = item.out.values[0].bits;
    EXPECT_EQUAL(bits_get_word(codeword.bytes, 0, 32), start);
    const char *shown = outputs_text(item.op, &item.out, "codeword=");
    test_case sum = case_from("crc.24a.compute",
                              arena_printf(&test_pool, "data=%s", shown + strlen("codeword=")));
    EXPECT_EQUAL(sum.out.values[0].number, crc);
}

static void expect_ones(bit_string bits, const char *positions) {
    const char *found = "";
    for (size_t i = 0; i < bits.count; i++) {
        found = bit_at(bits.bytes, i) ? arena_printf(&test_pool, "%s%zu ", found, i) : found;
    }
    EXPECT_TEXT(found, positions);
}

static void turbo_coded_channels(void) {
    expect_answer("lte.turbo.interleave", "data=" X, "codeword=67d00c33f8/40");
    expect_answer("lte.turbo.encode", "data=" X " F=0",
                  "d0=1234abcd5690/44 d1=1db29f676390/44 d2=40e726c5a610/44");
    expect_answer("lte.turbo.ratematch", STREAMS " F=0 rv=0 N_cb=192 E=32", "codeword=929e2c98/32");
    expect_answer("lte.turbo.ratematch", STREAMS " F=0 rv=2 N_cb=192 E=32", "codeword=e20a96e5/32");
    expect_answer("lte.turbo.ratematch", STREAMS " F=0 rv=2 N_cb=100 E=32", "codeword=6bcc8f6c/32");
    expect_answer("lte.codeblock.encode", "data=1234 with_crc=1 F=0 rv=1 N_cb=192 E=32",
                  "codeword=293792bd/32");
    expect_answer("lte.buffer.sizes",
                  "N_soft=1827072 K_C_num=1 K_C_den=1 K_MIMO=2 M_DL_HARQ=8 C=13 K=5824",
                  "N_cb=8784 N_IR=114192");
    expect_answer("lte.ratematch.sizes", "G=86400 Qm=6 N_L=2 C=13 r=1", "E=6636");
    expect_answer("lte.ratematch.sizes", "G=86400 Qm=6 N_L=2 C=13 r=2", "E=6648");
    expect_answer("lte.blocks.concatenate", "blocks=a/3,4/2", "codeword=a8/5");
    expect_answer("lte.dlsch.encode", "data=12 G=48 Qm=2 N_L=1 rv=0 N_IR=0",
                  "codeword=9bc138b1e872/48");
    expect_answer("lte.dlsch.encode", "data=ff G=48 Qm=2 N_L=1 rv=0 N_IR=0",
                  "codeword=ef0ae976de0c/48");
}

static void tail_biting_code(void) {
    expect_answer("lte.conv.encode", "data=1234", "d0=e426/16 d1=4dad/16 d2=8ec8/16");
    expect_answer("lte.conv.ratematch", "d0=e426 d1=4dad d2=8ec8 E=56",
                  "codeword=b08db37460f2b0/56");
    expect_long("lte.bch.encode", "data=681c00 ports=2 extended=0", 0x8a3a3ceb, 0x2f8900);
    expect_long("lte.npbch.encode", "data=" X "/34 ports=1", 0x161187ef, 0x97b4e6);
    expect_answer("lte.dci.encode", "data=1234ab rnti=0x4601 antenna=0 E=72",
                  "codeword=6482542a944ecd6b46/72");
}

static void indicators(void) {
    expect_answer("lte.cfi.encode", "cfi=2", "codeword=b6db6db6/32");
    expect_answer("lte.hi.encode", "hi=1", "codeword=e0/3");
}

static void uplink_control_codes(void) {
    expect_answer("lte.rm32.encode", "data=a/3 E=32", "codeword=a58f7641/32");
    expect_answer("lte.rm20.encode", "data=1*13", "codeword=16fdf0/20");
    expect_answer("lte.cqi.encode", "data=1*11 E=32", "codeword=d6fef783/32");
    expect_answer("lte.cqi.encode", "data=1*12 E=32", "codeword=bfd9cbf1/32");
    static const char *const words[][2] = {
        {"data=8/2 Qm=4", "codeword=8c40/12 x_mask=3330/12 y_mask=0000/12"},
        {"data=1*1 Qm=2", "codeword=a8/6 x_mask=00/6 y_mask=54/6"},
        {"data=fc1 Qm=2", "codeword=50/6 x_mask=00/6 y_mask=00/6"}};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        expect_answer("lte.ri.encode", arena_printf(&test_pool, "%s Q_prime=3", words[i][0]),
                      words[i][1]);
        expect_answer("lte.ack.encode",
                      arena_printf(&test_pool, "%s Q_prime=3 N_bundled=0", words[i][0]),
                      words[i][1]);
    }
    expect_answer("lte.ack.encode", "data=1*1 Qm=2 Q_prime=3 N_bundled=2",
                  "codeword=54/6 y_mask=00/6");
    expect_answer("lte.ack.encode", "data=1*1 Qm=2 Q_prime=3 N_bundled=3",
                  "codeword=30/6 y_mask=00/6");
}

static void uplink_shared_channel(void) {
    expect_answer("lte.ulsch.sizes", "A=120 O_cqi=4 O_ri=1 O_ack=2" GRANT,
                  "Q_prime_cqi=7 Q_prime_ri=4 Q_prime_ack=13 G=266");
    expect_answer("lte.ulsch2.sizes", "A=120 O_cqi=4 O_ri=1 O_ack=2" GRANT OTHER,
                  "Q_prime_cqi=7 Q_prime_ri=1 Q_prime_ack=2 G=272");
    expect_answer("lte.uci.sizes", "O_cqi_min=30 O_ri=1 O_ack=2" OFFSETS_AND_GRID,
                  "Q_prime_cqi=133 Q_prime_ri=11 Q_prime_ack=35");
    expect_answer("lte.ulsch.multiplex", "cqi=8/2 data=7 Qm=2 N_L=1", "codeword=9c/6");
    expect_ones(
        case_from("lte.ulsch.interleave", "data=0*284 ri=b ack=7 N_prb=1 N_symb=12 Qm=2 N_L=1")
            .out.values[0]
            .bits,
        "46 71 238 239 262 263 ");
    expect_long("lte.ulsch.encode", ULSCH, 0xa0f049ac, 0xfbca3c);
    expect_ones(case_from("lte.ulsch.encode", ULSCH).out.values[2].bits, "47 119 191 263 ");
    expect_long("lte.pusch.encode", ULSCH USER, 0x735a51fd, 0xf8afd8);
    expect_long("lte.ulsch2.encode", ULSCH OTHER, 0xa0f049ac, 0x0e5b12);
    expect_long("lte.uci.encode",
                "cqi=1*22 ri=1*1 ack=8/2 O_cqi_min=30 Qm=2 N_bundled=0" OFFSETS_AND_GRID,
                0xe779ebbb, 0x3482a9);
}

static void scrambling(void) {
    expect_answer("gold.sequence", "c_init=0 length=32", "sequence=021a127a/32");
    expect_answer("gold.sequence", "c_init=1 length=32", "sequence=02830374/32");
    test_case pbch = case_from("lte.pbch.scramble", "data=0*1920 cell_id=7");
    EXPECT_EQUAL(bits_get_word(pbch.out.values[0].bits.bytes, 0, 32), 0x42a54737);
    expect_answer("lte.pcfich.scramble", "data=0*32" CELL, "codeword=bc11f397/32");
    expect_answer("lte.pdcch.scramble", "data=0*32" CELL, "codeword=20e70537/32");
    expect_answer("lte.pdsch.scramble", "data=0*32 q=1" USER, "codeword=9792206e/32");
    expect_answer("lte.pucch.scramble", "data=0*20" USER, "codeword=5d2030/20");
    expect_answer("lte.pusch.scramble", "data=80 x_mask=30 y_mask=40 q=0" USER, "codeword=33/8");
    expect_answer("wimax.randomizer.apply", "data=acbcd2114dae1577c6dbf4c9 start=0x3715",
                  "codeword=558ac4a53a1724e163ac2bf9/96");
}

static void refusals_name_their_cause(void) {
    static const char *const refusals[][3] = {
        {"lte.turbo.interleave", "data=0*520", "512 and 528"},
        {"lte.turbo.encode", "data=0*40 F=40", "F is 40"},
        {"lte.turbo.encode", "data=" X " F=4", "fillers"},
        {"lte.turbo.ratematch", STREAMS " F=0 rv=0 N_cb=193 E=1", "192 (K_w)"},
        {"lte.turbo.ratematch", "d0=0*44 d1=0*44 d2=0*52 F=0 rv=0 N_cb=192 E=1", "equally long"},
        {"lte.codeblock.encode", "data=0*6144 with_crc=1 F=0 rv=0 N_cb=192 E=1", "and its CRC"},
        {"lte.codeblock.encode", "data=0*16 with_crc=1 F=16 rv=0 N_cb=192 E=1", "F is 16"},
        {"lte.buffer.sizes", "N_soft=999 K_C_num=1 K_C_den=2 K_MIMO=1 M_DL_HARQ=1 C=1 K=40",
         "K_C is 1/2"},
        {"lte.ratematch.sizes", "G=10 Qm=2 N_L=2 C=1 r=0", "multiple"},
        {"lte.ratematch.sizes", "G=8 Qm=2 N_L=1 C=2 r=2", "r is 2"},
        {"lte.blocks.concatenate", "blocks=f,0*0", "block 1 is empty"},
        {"lte.blocks.concatenate", "blocks=0*67108864,f", "at most"},
        {"lte.dlsch.encode", "data=0*6200 G=2 Qm=2 N_L=1 rv=0 N_IR=0", "C = 2"},
        {"lte.dlsch.encode", "data=0*16 G=2 Qm=2 N_L=1 rv=0 N_IR=63", "data bits are lost"},
        {"lte.conv.encode", "data=1*5", "6"},
        {"lte.cfi.encode", "cfi=4", "1, 2 or 3"},
        {"lte.ack.encode", "data=1*3 Qm=2 Q_prime=4 N_bundled=1", "bundling"},
        {"lte.ri.encode", "data=1*12 Qm=2 Q_prime=1", "two halves"},
        {"lte.ulsch.sizes", "A=16 O_cqi=0 O_ri=0 O_ack=0" GRANT " N_symb=10", "cyclic prefix"},
        {"lte.ulsch.multiplex", "cqi=0*0 data=0*0 Qm=2 N_L=1", "both empty"},
        {"lte.ulsch.interleave", "data=0*288 ri=b ack=7 N_prb=1 N_symb=12 Qm=2 N_L=1", "284"},
        {"lte.ulsch.encode", ULSCH " cqi=0*200", "none for data"},
        {"lte.pbch.scramble", "data=0*1700 cell_id=0", "1600, 1728 or 1920"},
        {"lte.pucch.scramble", "data=0*22" USER, "20 or 48"},
        {"lte.pusch.scramble", "data=00 x_mask=00 y_mask=80 q=0" USER, "first bit"},
        {"lte.pusch.scramble", "data=10 x_mask=10 y_mask=00 q=0" USER, "bit 3"},
    };
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        EXPECT_CONTAINS(refusal_of(refusals[i][0], refusals[i][1]), refusals[i][2]);
    }
}

const unit_test UNIT_TESTS[] = {
    TEST(turbo_coded_channels),
    TEST(tail_biting_code),
    TEST(indicators),
    TEST(uplink_control_codes),
    TEST(uplink_shared_channel),
    TEST(scrambling),
    TEST(refusals_name_their_cause),
    {0},
};
