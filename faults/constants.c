/* A number typed wrongly: each threshold both ways, each mask, each table entry. */
#include "faults/kinds.h"
#include "faults/thresholds.h"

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
    for (const threshold *one = THRESHOLDS; one->name; one++) {
        for (const int64_t *wrong = one->wrong; *wrong; wrong++) {
            add_change(one->name, one->which, *wrong, one->meaning, one->scope, false);
        }
    }
}

static void add_leading_ones(void) {
    static const int64_t counts[] = {23, 25, 16, 32};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        add_change("dci-leading-ones", NR_DCI_LEADING_ONES, counts[i],
                   "The count of ones before a DCI", "nr.dci.*", false);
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
        {false, "excluded", "0.67 with 0.67 itself left out", RATE_UNIT / 100 * 67 - 1, RATE_UNIT},
        {true, "one-fifth", "one fifth", 1, 5},
        {true, "one-third", "one third", 1, 3},
        {true, "513-of-2048", "513/2048", 513, 2048},
        {true, "excluded", "0.25 with 0.25 itself left out", RATE_UNIT / 4 - 1, RATE_UNIT},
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
    add_leading_ones();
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
