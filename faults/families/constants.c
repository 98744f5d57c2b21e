/* A number of the CRCs or of segmentation typed wrongly: each threshold both ways, each mask, each
 * table entry. */
#include "faults/families/crc_scopes.h"
#include "faults/number_kinds.h"
#include "faults/thresholds.h"
#include "model/lte/control_crc.h"
#include "model/lte/segmentation.h"
#include "model/nr/control_crc.h"
#include "model/nr/graph_choice.h"
#include "model/nr/segmentation.h"
#include "model/umts/segmentation.h"
#include "model/wimax/burst.h"

static void add_thresholds(void) {
    add_threshold((threshold){"cqi-longest-bare", MEMBER(LTE_CQI_CRC, longest_without_crc),
                              "The longest CQI without a CRC", THESE(&OP_LTE_CQI_ATTACH),
                              .wrong = {10, 12}});
    add_threshold((threshold){"lte-longest-unsplit", MEMBER(LTE_SEGMENTATION, Z),
                              "The largest B that stays one block", rows_in(LTE_SEGMENTATION_ROWS),
                              .wrong = {6143, 6145, 6120}});
    add_threshold((threshold){"lte-split-payload", MEMBER(LTE_SEGMENTATION, Z_less_L),
                              "The divisor of the block count, Z - L,",
                              rows_in(LTE_SEGMENTATION_ROWS), .wrong = {6119, 6121, 6144, 6096}});
    add_threshold((threshold){"bg2-longest-at-any-rate",
                              MEMBER(NR_GRAPH_CHOICE, longest_at_any_rate),
                              "The largest A that takes base graph 2 at any rate",
                              THESE(&OP_NR_GRAPH_SELECT), .wrong = {291, 293, 308}});
    add_threshold((threshold){"bg2-longest-at-mid-rate",
                              MEMBER(NR_GRAPH_CHOICE, longest_at_mid_rate),
                              "The largest A that takes base graph 2 up to rate 0.67",
                              THESE(&OP_NR_GRAPH_SELECT), .wrong = {3823, 3825, 292, 3840}});
    add_threshold((threshold){
        "nr-longest-with-crc16", MEMBER(NR_TRANSPORT_BLOCK, longest_with_crc16),
        "The largest A that takes CRC16", nr_transport_blocks(), .wrong = {3823, 3825, 3840}});
    add_threshold((threshold){"bg1-longest-unsplit", MEMBER(NR_SEGMENTATION, bg1.Kcb),
                              "The largest B that stays one block with base graph 1",
                              nr_segmentations(), .wrong = {8447, 8450, 8424}});
    add_threshold((threshold){"bg1-split-payload", MEMBER(NR_SEGMENTATION, bg1.Kcb_less_L),
                              "The divisor of the block count with base graph 1",
                              nr_segmentations(), .wrong = {8423, 8425, 8448}});
    add_threshold((threshold){"bg2-longest-unsplit", MEMBER(NR_SEGMENTATION, bg2.Kcb),
                              "The largest B that stays one block with base graph 2",
                              nr_segmentations(), .wrong = {3839, 3850, 3816, 3824}});
    add_threshold((threshold){"bg2-split-payload", MEMBER(NR_SEGMENTATION, bg2.Kcb_less_L),
                              "The divisor of the block count with base graph 2",
                              nr_segmentations(), .wrong = {3815, 3817, 3840}});
    add_threshold((threshold){"longest-with-kb-9", MEMBER(NR_SEGMENTATION, longest_with_Kb_9),
                              "The largest B with Kb = 9", nr_segmentations(),
                              .wrong = {639, 649, 656}});
    add_threshold((threshold){"longest-with-kb-8", MEMBER(NR_SEGMENTATION, longest_with_Kb_8),
                              "The largest B with Kb = 8", nr_segmentations(),
                              .wrong = {559, 561, 576}});
    add_threshold((threshold){"longest-with-kb-6", MEMBER(NR_SEGMENTATION, longest_with_Kb_6),
                              "The largest B with Kb = 6", nr_segmentations(),
                              .wrong = {191, 193, 208}});
    add_threshold((threshold){"uci-longest-bare", MEMBER(NR_UCI_CRC, longest_without_crc),
                              "The longest UCI without a CRC", with_receiver(&OP_NR_UCI_ATTACH),
                              .wrong = {10, 12}});
    add_threshold((threshold){"uci-longest-with-crc6", MEMBER(NR_UCI_CRC, longest_with_crc6),
                              "The longest UCI with CRC6", with_receiver(&OP_NR_UCI_ATTACH),
                              .wrong = {18, 20, 11}});
    add_threshold((threshold){"uci-always-split-from", MEMBER(NR_UCI_CRC, always_split_from),
                              "The smallest UCI that is split at any E",
                              with_receiver(&OP_NR_UCI_ATTACH), .wrong = {1012, 1014, 1707}});
    add_threshold((threshold){"uci-may-split-from", MEMBER(NR_UCI_CRC, may_split_from),
                              "The smallest UCI that is split at a large E",
                              with_receiver(&OP_NR_UCI_ATTACH), .wrong = {359, 361}});
    add_threshold((threshold){"uci-split-from-e", MEMBER(NR_UCI_CRC, split_from_E),
                              "The smallest E that splits a UCI", THESE(&OP_NR_UCI_ATTACH),
                              .wrong = {1087, 1089, 1}});
    add_threshold((threshold){"turbo-longest", MEMBER(UMTS_SEGMENTATION, Z_turbo),
                              "Z for turbo coding", umts_segmentations(),
                              .wrong = {5113, 5115, 5120, 6144}});
    add_threshold((threshold){"turbo-shortest", MEMBER(UMTS_SEGMENTATION, shortest_turbo_block),
                              "The smallest turbo block", umts_segmentations(), .wrong = {39, 41}});
    add_threshold((threshold){"convolutional-longest", MEMBER(UMTS_SEGMENTATION, Z_convolutional),
                              "Z for convolutional coding", umts_segmentations(),
                              .wrong = {503, 505, 512}});
    add_threshold((threshold){"burst-crc-from-blocks", MEMBER(WIMAX_BURST, burst_crc_from_blocks),
                              "The smallest K_FB that takes a burst CRC", rows_in(WIMAX_BURST_ROWS),
                              .wrong = {1, 3, 25}});
    add_threshold((threshold){"lte-z", MEMBER(LTE_SEGMENTATION, Z), "Z, the largest code block,",
                              rows_in(LTE_SEGMENTATION_ROWS), .form = FORM_BLOCK_SIZE,
                              .second = MEMBER(LTE_SEGMENTATION, Z_less_L)});
    add_threshold((threshold){"bg1-kcb", MEMBER(NR_SEGMENTATION, bg1.Kcb), "Kcb with base graph 1",
                              nr_segmentations(), .form = FORM_BLOCK_SIZE,
                              .second = MEMBER(NR_SEGMENTATION, bg1.Kcb_less_L)});
    add_threshold((threshold){"bg2-kcb", MEMBER(NR_SEGMENTATION, bg2.Kcb), "Kcb with base graph 2",
                              nr_segmentations(), .form = FORM_BLOCK_SIZE,
                              .second = MEMBER(NR_SEGMENTATION, bg2.Kcb_less_L)});
}

static void add_leading_ones(void) {
    static const int64_t counts[] = {23, 25, 16, 32};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        catalogue_add(mistyped_number(
            "dci-leading-ones", (step_member)MEMBER(NR_DCI_CRC, leading_ones), counts[i],
            "The count of ones before a DCI", with_receiver(&OP_NR_DCI_ATTACH)));
    }
}

static void add_mask(const char *name, step_member mask, const char *meaning, operation_set scope) {
    static const int64_t mix_ups[] = {0x0000, 0xffff, 0x5555, 0xaaaa, 0x00ff, 0x8000, 0x0001};
    int64_t right = standard_number(mask);
    for (size_t k = 0; k < 16 + COUNT_OF(mix_ups); k++) {
        int64_t wrong = k < 16 ? right ^ INT64_C(1) << k : mix_ups[k - 16];
        if (k < 16 || __builtin_popcountll((uint64_t)(wrong ^ right)) > 1) {
            catalogue_add((fault){.id = phrase("%s/%04" PRIx64, name, wrong),
                                  .text = phrase("%s is 0x%04" PRIX64 ".", meaning, wrong),
                                  .mend = phrase("Make it 0x%04" PRIX64 ".", right),
                                  .scope = scope,
                                  .changes = {{mask, .number = wrong}}});
        }
    }
}

static void add_masks(void) {
    add_mask("mask-of-1-port", (step_member)MEMBER(LTE_BROADCAST_CRC, mask_of_1_port),
             "The mask of one port", lte_broadcasts());
    add_mask("mask-of-2-ports", (step_member)MEMBER(LTE_BROADCAST_CRC, mask_of_2_ports),
             "The mask of two ports", lte_broadcasts());
    add_mask("mask-of-4-ports", (step_member)MEMBER(LTE_BROADCAST_CRC, mask_of_4_ports),
             "The mask of four ports", with_receiver(&OP_LTE_PBCH_ATTACH));
    add_mask("mask-of-antenna-1", (step_member)MEMBER(LTE_DCI_CRC, mask_of_antenna_1),
             "The mask of transmit antenna 1", with_receiver(&OP_LTE_DCI_ATTACH));
}

static void add_rate(const threshold *bound, const char *mend, const char *id, const char *text,
                     int64_t num, int64_t den) {
    catalogue_add(
        (fault){.id = phrase("%s/%s", bound->name, id),
                .text = phrase("%s is %s.", bound->meaning, text),
                .mend = mend,
                .scope = bound->scope,
                .changes = {{bound->member, .number = num}, {bound->second, .number = den}},
                .threshold = bound});
}

static void add_rate_bounds(void) {
    const threshold *mid = add_threshold((threshold){
        "mid-rate-bound", MEMBER(NR_GRAPH_CHOICE, mid_rate.num),
        "The rate up to which base graph 2 serves 3824 bits", THESE(&OP_NR_GRAPH_SELECT),
        .form = FORM_RATE, .second = MEMBER(NR_GRAPH_CHOICE, mid_rate.den)});
    const char *mend = "Test 100 * rate_num <= 67 * rate_den.";
    add_rate(mid, mend, "two-thirds", "two thirds", 2, 3);
    add_rate(mid, mend, "0.66", "0.66", 66, 100);
    add_rate(mid, mend, "0.68", "0.68", 68, 100);
    add_rate(mid, mend, "686-of-1024", "686/1024", 686, 1024);
    add_rate(mid, mend, "687-of-1024", "687/1024", 687, 1024);
    add_rate(mid, mend, "excluded", "0.67 with 0.67 itself left out", RATE_UNIT / 100 * 67 - 1,
             RATE_UNIT);
    const threshold *low = add_threshold(
        (threshold){"low-rate-bound", MEMBER(NR_GRAPH_CHOICE, low_rate.num),
                    "The rate up to which base graph 2 serves any size", THESE(&OP_NR_GRAPH_SELECT),
                    .form = FORM_RATE, .second = MEMBER(NR_GRAPH_CHOICE, low_rate.den)});
    mend = "Test 4 * rate_num <= rate_den.";
    add_rate(low, mend, "one-fifth", "one fifth", 1, 5);
    add_rate(low, mend, "one-third", "one third", 1, 3);
    add_rate(low, mend, "513-of-2048", "513/2048", 513, 2048);
    add_rate(low, mend, "excluded", "0.25 with 0.25 itself left out", RATE_UNIT / 4 - 1, RATE_UNIT);
    add_rate(low, mend, "forgotten", "missing", 0, 1);
}

void add_constant_faults(void) {
    add_thresholds();
    add_leading_ones();
    add_masks();
    add_rate_bounds();
    add_size_table("lte-block-size", (step_member)MEMBER(LTE_SEGMENTATION, K), "block sizes", 0,
                   rows_in(LTE_SEGMENTATION_ROWS));
    add_size_table("lifting-size", (step_member)MEMBER(NR_SEGMENTATION, Z), "lifting sizes", 1,
                   nr_segmentations());
    add_size_table("burst-size", (step_member)MEMBER(WIMAX_BURST, N_DB), "burst sizes in bits", 0,
                   THESE(&OP_WIMAX_BURST_SIZES));
    const fault others[] = {
        {"lte-6114-for-6144", "Z, the largest code block, is typed as 6114.", "Make it 6144.",
         rows_in(LTE_SEGMENTATION_ROWS),
         .changes = {SET(LTE_SEGMENTATION, Z, 6114), SET(LTE_SEGMENTATION, Z_less_L, 6090)}},
        {"pbch-masks-swapped", "The masks of two and four ports are swapped.",
         "Two ports take 0xFFFF, and four 0x5555.", lte_broadcasts(),
         .changes = {SET(LTE_BROADCAST_CRC, mask_of_2_ports, 0x5555),
                     SET(LTE_BROADCAST_CRC, mask_of_4_ports, 0xffff)}},
        {"nr-always-crc24a", "Every transport block takes CRC24A.", "Use CRC16 up to A = 3824.",
         nr_transport_blocks(), .changes = {SET(NR_TRANSPORT_BLOCK, longest_with_crc16, 0)}},
        {"bg2-split-as-bg1", "Base graph 2 is split at 8448 bits, as base graph 1 is.",
         "Use Kcb = 3840.", nr_segmentations(),
         .changes = {SET(NR_SEGMENTATION, bg2.Kcb, 8448),
                     SET(NR_SEGMENTATION, bg2.Kcb_less_L, 8424)}},
        {"kb-always-10", "Kb is 10 for every size with base graph 2.",
         "Use 9 up to B = 640, 8 up to 560 and 6 up to 192.", nr_segmentations(),
         .changes = {SET(NR_SEGMENTATION, longest_with_Kb_9, 0)}},
        {"kb-from-a", "Kb is chosen from A, without the 16 CRC bits.", "Choose it from B = A + L.",
         nr_transport_blocks(),
         .changes = {SET(NR_SEGMENTATION, longest_with_Kb_9, 640 + 16),
                     SET(NR_SEGMENTATION, longest_with_Kb_8, 560 + 16),
                     SET(NR_SEGMENTATION, longest_with_Kb_6, 192 + 16)}},
        {"turbo-input-not-padded", "Turbo input of under 40 bits is not padded.",
         "Make K = 40, with the fillers in front.", umts_segmentations(),
         .changes = {SET(UMTS_SEGMENTATION, shortest_turbo_block, 0)}},
        {"cqi-always-has-crc", "Every CQI takes CRC8.", "Send up to 11 bits unchanged.",
         THESE(&OP_LTE_CQI_ATTACH), .changes = {SET(LTE_CQI_CRC, longest_without_crc, 0)}},
    };
    catalogue_add_all(others, COUNT_OF(others));
}
