/* A number typed wrongly: each threshold both ways, each mask, each table entry. */
#include "faults/kinds.h"

static void add_change(const char *name, constant_id which, int64_t wrong, const char *meaning,
                       const char *scope, bool hex) {
    int64_t right = standard_rules()->constants[which];
    const char *wrong_text = phrase(hex ? "0x%04" PRIX64 : "%" PRId64, wrong);
    catalogue_add(
        (fault){.id = phrase(hex ? "%s/%04" PRIx64 : "%s/%" PRId64, name, wrong),
                .text = phrase("%s is %s.", meaning, wrong_text),
                .mend = hex ? phrase("Make it 0x%04" PRIX64 ".", right)
                            : phrase("Make it %" PRId64 ", and mind < against <=.", right),
                .scope = scope,
                .changes = {{which, wrong}},
                .change_count = 1});
}

static void add_thresholds(void) {
    /* The nearest wrong values that change an answer, and then the likely mix-ups. */
    static const struct {
        const char *name;
        constant_id which;
        int64_t wrong[5];
        const char *meaning, *scope;
    } thresholds[] = {
        {"cqi-longest-bare",
         LTE_CQI_LONGEST_BARE,
         {10, 12},
         "The longest CQI without a CRC",
         "lte.cqi.*"},
        {"lte-longest-unsplit",
         LTE_LONGEST_UNSPLIT,
         {6143, 6145, 6120},
         "The largest B that stays one block",
         LTE_SEGMENTATION},
        {"lte-split-payload",
         LTE_SPLIT_PAYLOAD,
         {6119, 6121, 6144, 6096},
         "The divisor of the block count, Z - L,",
         LTE_SEGMENTATION},
        {"bg2-longest-at-any-rate",
         NR_BG2_LONGEST_AT_ANY_RATE,
         {291, 293, 308},
         "The largest A that takes base graph 2 at any rate",
         "nr.graph.*"},
        {"bg2-longest-at-mid-rate",
         NR_BG2_LONGEST_AT_MID_RATE,
         {3823, 3825, 292, 3840},
         "The largest A that takes base graph 2 up to rate 0.67",
         "nr.graph.*"},
        {"nr-longest-with-crc16",
         NR_LONGEST_WITH_CRC16,
         {3823, 3825, 3840},
         "The largest A that takes CRC16",
         "nr.tb.*"},
        {"bg1-longest-unsplit",
         NR_BG1_LONGEST_UNSPLIT,
         {8447, 8450, 8424},
         "The largest B that stays one block with base graph 1",
         NR_SEGMENTATION},
        {"bg1-split-payload",
         NR_BG1_SPLIT_PAYLOAD,
         {8423, 8425, 8448},
         "The divisor of the block count with base graph 1",
         NR_SEGMENTATION},
        {"bg2-longest-unsplit",
         NR_BG2_LONGEST_UNSPLIT,
         {3839, 3850, 3816, 3824},
         "The largest B that stays one block with base graph 2",
         NR_SEGMENTATION},
        {"bg2-split-payload",
         NR_BG2_SPLIT_PAYLOAD,
         {3815, 3817, 3840},
         "The divisor of the block count with base graph 2",
         NR_SEGMENTATION},
        {"longest-with-kb-9",
         NR_LONGEST_WITH_KB_9,
         {639, 649, 656},
         "The largest B with Kb = 9",
         NR_SEGMENTATION},
        {"longest-with-kb-8",
         NR_LONGEST_WITH_KB_8,
         {559, 561, 576},
         "The largest B with Kb = 8",
         NR_SEGMENTATION},
        {"longest-with-kb-6",
         NR_LONGEST_WITH_KB_6,
         {191, 193, 208},
         "The largest B with Kb = 6",
         NR_SEGMENTATION},
        {"dci-leading-ones",
         NR_DCI_LEADING_ONES,
         {23, 25, 16, 32},
         "The count of ones before a DCI",
         "nr.dci.*"},
        {"uci-longest-bare",
         NR_UCI_LONGEST_BARE,
         {10, 12},
         "The longest UCI without a CRC",
         "nr.uci.*"},
        {"uci-longest-with-crc6",
         NR_UCI_LONGEST_WITH_CRC6,
         {18, 20, 11},
         "The longest UCI with CRC6",
         "nr.uci.*"},
        {"uci-always-split-from",
         NR_UCI_ALWAYS_SPLIT_FROM,
         {1012, 1014, 1707},
         "The smallest UCI that is split at any E",
         "nr.uci.*"},
        {"uci-may-split-from",
         NR_UCI_MAY_SPLIT_FROM,
         {359, 361},
         "The smallest UCI that is split at a large E",
         "nr.uci.*"},
        {"uci-split-from-e",
         NR_UCI_SPLIT_FROM_E,
         {1087, 1089, 1},
         "The smallest E that splits a UCI",
         "nr.uci.attach"},
        {"turbo-longest",
         UMTS_TURBO_LONGEST,
         {5113, 5115, 5120, 6144},
         "Z for turbo coding",
         "umts.segment.*"},
        {"turbo-shortest",
         UMTS_TURBO_SHORTEST,
         {39, 41},
         "The smallest turbo block",
         "umts.segment.*"},
        {"convolutional-longest",
         UMTS_CONVOLUTIONAL_LONGEST,
         {503, 505, 512},
         "Z for convolutional coding",
         "umts.segment.*"},
        {"burst-crc-from-blocks",
         WIMAX_BURST_CRC_FROM_BLOCKS,
         {1, 3, 25},
         "The smallest K_FB that takes a burst CRC",
         "wimax.burst.* wimax.burst_d3.*"},
    };
    for (size_t i = 0; i < COUNT_OF(thresholds); i++) {
        for (const int64_t *wrong = thresholds[i].wrong; *wrong; wrong++) {
            add_change(thresholds[i].name, thresholds[i].which, *wrong, thresholds[i].meaning,
                       thresholds[i].scope, false);
        }
    }
}

static void add_masks(void) {
    static const struct {
        const char *name;
        constant_id which;
        const char *meaning, *scope;
    } masks[] = {
        {"mask-of-1-port", PBCH_MASK_1_PORT, "The mask of one port", "lte.*pbch.*"},
        {"mask-of-2-ports", PBCH_MASK_2_PORTS, "The mask of two ports", "lte.*pbch.*"},
        {"mask-of-4-ports", PBCH_MASK_4_PORTS, "The mask of four ports", "lte.pbch.*"},
        {"mask-of-antenna-1", LTE_ANTENNA_1_MASK, "The mask of transmit antenna 1", "lte.dci.*"}};
    static const int64_t mix_ups[] = {0x0000, 0xffff, 0x5555, 0xaaaa, 0x00ff, 0x8000, 0x0001};
    for (size_t i = 0; i < COUNT_OF(masks); i++) {
        int64_t right = standard_rules()->constants[masks[i].which];
        for (size_t k = 0; k < 16 + COUNT_OF(mix_ups); k++) {
            int64_t wrong = k < 16 ? right ^ INT64_C(1) << k : mix_ups[k - 16];
            if (k < 16 || __builtin_popcountll((uint64_t)(wrong ^ right)) > 1) {
                add_change(masks[i].name, masks[i].which, wrong, masks[i].meaning, masks[i].scope,
                           true);
            }
        }
    }
}

static void add_rate_bounds(void) {
    enum { FINE = 1000000000 };
    static const struct {
        bool low;
        const char *id, *text;
        int64_t num, den;
    } bounds[] = {
        {false, "two-thirds", "two thirds", 2, 3},
        {false, "0.66", "0.66", 66, 100},
        {false, "0.68", "0.68", 68, 100},
        {false, "686-of-1024", "686/1024", 686, 1024},
        {false, "687-of-1024", "687/1024", 687, 1024},
        {false, "excluded", "0.67 with 0.67 itself left out", FINE / 100 * 67 - 1, FINE},
        {true, "one-fifth", "one fifth", 1, 5},
        {true, "one-third", "one third", 1, 3},
        {true, "513-of-2048", "513/2048", 513, 2048},
        {true, "excluded", "0.25 with 0.25 itself left out", FINE / 4 - 1, FINE},
        {true, "forgotten", "missing", 0, 1},
    };
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        bool low = bounds[i].low;
        catalogue_add((fault){.id = phrase("%s-rate-bound/%s", low ? "low" : "mid", bounds[i].id),
                              .text = phrase("The rate up to which base graph 2 serves %s is %s.",
                                             low ? "any size" : "3824 bits", bounds[i].text),
                              .mend = low ? "Test 4 * rate_num <= rate_den."
                                          : "Test 100 * rate_num <= 67 * rate_den.",
                              .scope = "nr.graph.*",
                              .changes = {{low ? NR_LOW_RATE_NUM : NR_MID_RATE_NUM, bounds[i].num},
                                          {low ? NR_LOW_RATE_DEN : NR_MID_RATE_DEN, bounds[i].den}},
                              .change_count = 2});
    }
}

static void add_table(table_id which, const char *name, const char *title, const char *scope,
                      int32_t typo) {
    const size_table *table = &standard_rules()->tables[which];
    for (size_t i = 0; i < table->count; i++) {
        int32_t entry = table->entries[i];
        catalogue_add((fault){.id = phrase("%s-missing/%d", name, entry),
                              .text = phrase("The table of %s lacks %d.", title, entry),
                              .mend = "Restore the entry.",
                              .scope = scope,
                              .table = {which, entry, 0}});
        if (typo && (i + 1 == table->count || entry + typo < table->entries[i + 1])) {
            catalogue_add((fault){
                .id = phrase("%s-mistyped/%d", name, entry),
                .text = phrase("The table of %s has %d for %d.", title, entry + typo, entry),
                .mend = "Correct the entry.",
                .scope = scope,
                .table = {which, entry, entry + typo}});
        }
    }
}

void add_constant_faults(void) {
    add_thresholds();
    add_masks();
    add_rate_bounds();
    add_table(TABLE_LTE_BLOCK_SIZES, "lte-block-size", "block sizes", LTE_SEGMENTATION, 0);
    add_table(TABLE_NR_LIFTING_SIZES, "lifting-size", "lifting sizes", NR_SEGMENTATION, 1);
    add_table(TABLE_WIMAX_BURST_SIZES, "burst-size", "burst sizes in bits", "wimax.burst.sizes", 0);
    static const fault others[] = {
        {"lte-6114-for-6144", "Z, the largest code block, is typed as 6114.", "Make it 6144.",
         LTE_SEGMENTATION, .changes = {{LTE_LONGEST_UNSPLIT, 6114}, {LTE_SPLIT_PAYLOAD, 6090}},
         .change_count = 2},
        {"pbch-masks-swapped", "The masks of two and four ports are swapped.",
         "Two ports take 0xFFFF, and four 0x5555.", "lte.*pbch.*",
         .changes = {{PBCH_MASK_2_PORTS, 0x5555}, {PBCH_MASK_4_PORTS, 0xffff}}, .change_count = 2},
        {"nr-always-crc24a", "Every transport block takes CRC24A.", "Use CRC16 up to A = 3824.",
         "nr.tb.*", .changes = {{NR_LONGEST_WITH_CRC16, 0}}, .change_count = 1},
        {"bg2-split-as-bg1", "Base graph 2 is split at 8448 bits, as base graph 1 is.",
         "Use Kcb = 3840.", NR_SEGMENTATION,
         .changes = {{NR_BG2_LONGEST_UNSPLIT, 8448}, {NR_BG2_SPLIT_PAYLOAD, 8424}},
         .change_count = 2},
        {"kb-always-10", "Kb is 10 for every size with base graph 2.",
         "Use 9 up to B = 640, 8 up to 560 and 6 up to 192.", NR_SEGMENTATION,
         .changes = {{NR_LONGEST_WITH_KB_9, 0}}, .change_count = 1},
        {"kb-from-a", "Kb is chosen from A, without the 16 CRC bits.", "Choose it from B = A + L.",
         "nr.tb.*",
         .changes = {{NR_LONGEST_WITH_KB_9, 640 + 16},
                     {NR_LONGEST_WITH_KB_8, 560 + 16},
                     {NR_LONGEST_WITH_KB_6, 192 + 16}},
         .change_count = 3},
        {"turbo-input-not-padded", "Turbo input of under 40 bits is not padded.",
         "Make K = 40, with the fillers in front.", "umts.segment.*",
         .changes = {{UMTS_TURBO_SHORTEST, 0}}, .change_count = 1},
        {"cqi-always-has-crc", "Every CQI takes CRC8.", "Send up to 11 bits unchanged.",
         "lte.cqi.*", .changes = {{LTE_CQI_LONGEST_BARE, 0}}, .change_count = 1},
    };
    catalogue_add_all(others, COUNT_OF(others));
}
