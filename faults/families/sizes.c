/* Blocks counted or sized wrongly, and limits on their number. */
#include "faults/families/crc_scopes.h"
#include "faults/number_kinds.h"
#include "model/lte/segmentation.h"
#include "model/nr/control_crc.h"
#include "model/nr/segmentation.h"
#include "model/umts/segmentation.h"

static int64_t down_to_bytes(int64_t dividend, int64_t divisor) {
    return ceil_div(dividend, divisor) / 8 * 8;
}

static int64_t without_block_crcs(int64_t dividend, int64_t divisor) {
    return ceil_div(dividend, divisor) - (divisor > 1 ? 24 : 0);
}

static int64_t always_zero(int64_t dividend, int64_t divisor) {
    (void)dividend, (void)divisor;
    return 0;
}

static int64_t counted_from_a(int64_t dividend, int64_t divisor) {
    return ceil_div(dividend - 24, divisor);
}

static void add_roundings(void) {
    operation_set lte = rows_in(LTE_SEGMENTATION_ROWS);
    add_ceiling((quotient){"lte-block-count", MEMBER(LTE_SEGMENTATION, round_C), "C = B/6120",
                           MEND_CEILING, lte});
    quotient size = {"lte-block-size", MEMBER(LTE_SEGMENTATION, round_K_plus),
                     "B'/C, which K_plus must hold,", MEND_CEILING, lte};
    add_ceiling(size);
    add_rounding(size, (wrong_rounding){"rounded-down-to-bytes", "is rounded down to whole bytes",
                                        down_to_bytes});
    add_rounding(size, (wrong_rounding){"without-block-crcs", "leaves out the blocks' CRCs",
                                        without_block_crcs});
    quotient short_blocks = {"lte-short-blocks", MEMBER(LTE_SEGMENTATION, round_C_minus), "C_minus",
                             "Take floor((C * K_plus - B') / (K_plus - K_minus)).", lte};
    add_floor(short_blocks);
    add_rounding(short_blocks,
                 (wrong_rounding){"always-zero",
                                  "is always 0: every block is long, and fillers make up the rest",
                                  always_zero});
    add_ceiling((quotient){"nr-block-count", MEMBER(NR_SEGMENTATION, round_C), "C = B/(Kcb - 24)",
                           MEND_CEILING, nr_segmentations()});
    add_ceiling((quotient){"nr-lifting-size", MEMBER(NR_SEGMENTATION, round_Zc),
                           "K'/Kb, which Zc must reach,", MEND_CEILING, nr_segmentations()});
    add_ceiling((quotient){"umts-block-count", MEMBER(UMTS_SEGMENTATION, round_C), "C = X/Z",
                           MEND_CEILING, umts_segmentations()});
    add_ceiling((quotient){"umts-block-size", MEMBER(UMTS_SEGMENTATION, round_K), "K = X/C",
                           MEND_CEILING, umts_segmentations()});
    quotient halves = {"uci-halves", MEMBER(NR_UCI_CRC, round_part), "The size of a UCI block",
                       MEND_CEILING, with_receiver(&OP_NR_UCI_ATTACH)};
    add_rounding(halves, ROUNDED_DOWN);
    add_rounding(halves, EXACT_FIT_SKIPPED);
}

static nr_sizes k_from_kb(const workspace *work, const nr_segmentation *clause, int64_t B,
                          int64_t bg) {
    nr_sizes s = nr_compute_sizes(work, clause, B, bg);
    s.K = s.Kb * s.Zc;
    return s;
}

/* Kb is b where it should be a. */
static nr_sizes other_kb(const workspace *work, const nr_segmentation *clause, int64_t B,
                         int64_t bg) {
    nr_sizes s = nr_compute_sizes(work, clause, B, bg);
    if (s.Kb == fault_of(work)->a) {
        int64_t Zc = table_fit(&clause->Z, ceil_div(s.K_prime, fault_of(work)->b));
        s.K = s.K / s.Zc * Zc;
        s.Zc = Zc;
    }
    return s;
}

static nr_sizes crc_on_lone_block(const workspace *work, const nr_segmentation *clause, int64_t B,
                                  int64_t bg) {
    nr_sizes s = nr_compute_sizes(work, clause, B, bg);
    if (s.C == 1 && nr_compute_sizes(work, clause, B + 24, bg).C == 1) {
        s = nr_compute_sizes(work, clause, B + 24, bg);
        s.L = 24;
    }
    return s;
}

static void empty_input_makes_a_block(model_call *call) {
    value *count = output_given(call, "C");
    value *blocks = output_given(call, "blocks");
    size_t bit_count = input(call, "turbo")->number ? 40 : 0;
    if (call->work.layout->count == 0 && count) {
        count->number = 1;
    } else if (call->work.layout->count == 0) {
        bit_string block = bits_view(bits_alloc(call->work.pool, bit_count), bit_count);
        blocks->blocks = (block_list){arena_copy(call->work.pool, &block, sizeof block), 1};
    }
}

static void k_minus_for_lone_block(model_call *call) {
    if (call->work.layout->count == 1) {
        output_number(call, "K_minus",
                      table_below(&LTE_SEGMENTATION.K, call->work.layout->part_bits));
    }
}

static void fillers_of_all_blocks(model_call *call) {
    output_given(call, "F")->number *= call->work.layout->count;
}

static void k_prime_without_crc(model_call *call) {
    output_number(call, "K_prime", call->work.layout->part_bits);
}

/* a: the most blocks that fit. */
static void refuses_many_blocks(model_call *call) {
    if (call->work.layout->count > fault_of(&call->work)->a) {
        error_set(call->work.error, "more than %" PRId64 " code blocks", fault_of(&call->work)->a);
        player_of(&call->work)->result = PLAY_REFUSED;
    }
}

static void aborts_at_many_blocks(model_call *call) {
    if (call->work.layout->count > fault_of(&call->work)->a) {
        player_of(&call->work)->result = PLAY_CRASHED;
    }
}

static void add_limits(void) {
    static const int limits[] = {8, 13, 16, 23, 32, 48, 64, 127, 151};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        fault item = {
            .id = phrase("refuses-over-blocks/%d", limits[i]),
            .text = phrase("It refuses the cases of more than %d code blocks.", limits[i]),
            .mend =
                "Size the buffers for the largest transport block: 49 blocks in LTE, 152 in NR.",
            .scope = ANY_OF(rows_in(LTE_SEGMENTATION_ROWS), nr_segmentations(),
                            umts_segmentations(), rows_in(STRUCTURE_ROWS), wimax_bursts()),
            .steps.alter_outputs = refuses_many_blocks,
            .a = limits[i]};
        catalogue_add(item);
        item.id = phrase("aborts-over-blocks/%d", limits[i]);
        item.text = phrase("It aborts on the cases of more than %d code blocks.", limits[i]);
        item.steps.alter_outputs = aborts_at_many_blocks;
        catalogue_add(item);
    }
    static const int columns[][2] = {{22, 21}, {22, 23}, {10, 9}, {9, 8}, {9, 10},
                                     {8, 7},   {8, 9},   {6, 5},  {6, 7}};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        catalogue_add(
            (fault){.id = phrase("kb/%d-for-%d", columns[i][1], columns[i][0]),
                    .text = phrase("Kb is %d where it should be %d.", columns[i][1], columns[i][0]),
                    .mend = "Use 22 for base graph 1; 10, 9, 8 or 6 for base graph 2.",
                    .scope = nr_segmentations(),
                    .changes = {WRAP(NR_SEGMENTATION, sizes, other_kb)},
                    .a = columns[i][0],
                    .b = columns[i][1]});
    }
}

void add_size_faults(void) {
    const fault faults[] = {
        {"lte-blocks-counted-from-a", "The blocks are counted from A, without the 24 CRC bits.",
         "Count them from B = A + 24.", with_receiver(&OP_LTE_TB_ATTACH),
         .changes = {WRAP(LTE_SEGMENTATION, round_C, counted_from_a),
                     SET(LTE_SEGMENTATION, Z, 6144 + 24)}},
        {"nr-blocks-counted-from-a", "The blocks are counted from A, without the 24 CRC bits.",
         "Count them from B = A + L.", nr_transport_blocks(),
         .changes = {WRAP(NR_SEGMENTATION, round_C, counted_from_a),
                     SET(NR_SEGMENTATION, bg1.Kcb, 8448 + 24),
                     SET(NR_SEGMENTATION, bg2.Kcb, 3840 + 24)}},
        {"k-is-kb-times-zc", "K is Kb * Zc with base graph 2.", "K is 10 * Zc, whatever Kb is.",
         nr_segmentations(), .changes = {WRAP(NR_SEGMENTATION, sizes, k_from_kb)}},
        {"nr-crc-on-lone-block", "A lone code block takes a CRC24B where there is room.",
         "Attach block CRCs only if C > 1.", nr_segmentations(),
         .changes = {WRAP(NR_SEGMENTATION, sizes, crc_on_lone_block)}},
        {"empty-input-makes-a-block",
         "X = 0 gives one block.",
         "Give C = 0 and no blocks.",
         umts_segmentations(),
         {.alter_outputs = empty_input_makes_a_block},
         .a = 0},
        {"k-minus-for-lone-block",
         "K_minus is the next smaller size even if C = 1.",
         "Make it 0 there.",
         THESE(&OP_LTE_SEGMENT_SIZES),
         {.alter_outputs = k_minus_for_lone_block},
         .a = 0},
        {"nr-fillers-of-all-blocks",
         "F counts the fillers of all blocks.",
         "Count one block's.",
         THESE(&OP_NR_SEGMENT_SIZES, &OP_NR_TB_SIZES),
         {.alter_outputs = fillers_of_all_blocks},
         .a = 0},
        {"k-prime-without-crc",
         "K' leaves out the block's CRC.",
         "K' is B'/C.",
         THESE(&OP_NR_SEGMENT_SIZES, &OP_NR_TB_SIZES),
         {.alter_outputs = k_prime_without_crc},
         .a = 0},
    };
    add_roundings();
    add_limits();
    catalogue_add_all(faults, COUNT_OF(faults));
}
