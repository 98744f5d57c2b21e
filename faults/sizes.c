/* Blocks counted or sized wrongly, and limits on their number. */
#include "faults/kinds.h"

typedef enum { DOWN, UP, ONE_MORE, NEAREST, DOWN_TO_BYTES, NONE, WITHOUT_CRC, FROM_A } slip;

/* a: the place; b: the rounding. */
static int64_t rounds_otherwise(model_call *call, division place, int64_t dividend,
                                int64_t divisor) {
    int64_t right = divide_as_specified(call, place, dividend, divisor);
    if (place != fault_of(call)->a) {
        return right;
    }
    const int64_t quotients[] = {[DOWN] = dividend / divisor,
                                 [UP] = (dividend + divisor - 1) / divisor,
                                 [ONE_MORE] = dividend / divisor + 1,
                                 [NEAREST] = (dividend + divisor / 2) / divisor,
                                 [DOWN_TO_BYTES] = right / 8 * 8,
                                 [NONE] = 0,
                                 [WITHOUT_CRC] = right - (divisor > 1 ? 24 : 0),
                                 [FROM_A] =
                                     divide_as_specified(call, place, dividend - 24, divisor)};
    return quotients[fault_of(call)->b];
}

static void add_roundings(void) {
    static const struct {
        const char *id;
        division place;
        const char *quotient, *scope;
        unsigned roundings;
    } places[] = {
        {"lte-block-count", DIVIDE_LTE_BLOCK_COUNT, "C = B/6120", LTE_SEGMENTATION,
         1 << DOWN | 1 << ONE_MORE | 1 << NEAREST},
        {"lte-block-size", DIVIDE_LTE_BLOCK_SIZE, "B'/C, which K_plus must hold,", LTE_SEGMENTATION,
         1 << DOWN | 1 << ONE_MORE | 1 << NEAREST | 1 << DOWN_TO_BYTES | 1 << WITHOUT_CRC},
        {"lte-short-blocks", DIVIDE_LTE_SHORT_BLOCKS, "C_minus", LTE_SEGMENTATION,
         1 << UP | 1 << NEAREST | 1 << NONE},
        {"nr-block-count", DIVIDE_NR_BLOCK_COUNT, "C = B/(Kcb - 24)", NR_SEGMENTATION,
         1 << DOWN | 1 << ONE_MORE | 1 << NEAREST},
        {"nr-lifting-size", DIVIDE_NR_LIFTING_SIZE, "K'/Kb, which Zc must reach,", NR_SEGMENTATION,
         1 << DOWN | 1 << ONE_MORE | 1 << NEAREST},
        {"umts-block-count", DIVIDE_UMTS_BLOCK_COUNT, "C = X/Z", "umts.segment.*",
         1 << DOWN | 1 << ONE_MORE | 1 << NEAREST},
        {"umts-block-size", DIVIDE_UMTS_BLOCK_SIZE, "K = X/C", "umts.segment.*",
         1 << DOWN | 1 << ONE_MORE | 1 << NEAREST},
        {"uci-halves", DIVIDE_UCI_HALVES, "The size of a UCI block", "nr.uci.*",
         1 << DOWN | 1 << ONE_MORE},
    };
    static const char *const ways[][2] = {
        [DOWN] = {"rounded-down", "is rounded down"},
        [UP] = {"rounded-up", "is rounded up"},
        [ONE_MORE] = {"exact-fit-skipped", "is rounded down plus one, so an exact fit is skipped"},
        [NEAREST] = {"rounded-to-nearest", "is rounded to the nearest"},
        [DOWN_TO_BYTES] = {"rounded-down-to-bytes", "is rounded down to whole bytes"},
        [NONE] = {"always-zero", "is always 0: every block is long, and fillers make up the rest"},
        [WITHOUT_CRC] = {"without-block-crcs", "leaves out the blocks' CRCs"}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        for (slip way = 0; way < COUNT_OF(ways); way++) {
            if (places[i].roundings >> way & 1) {
                catalogue_add(
                    (fault){.id = phrase("%s/%s", places[i].id, ways[way][0]),
                            .text = phrase("%s %s.", places[i].quotient, ways[way][1]),
                            .mend = places[i].place == DIVIDE_LTE_SHORT_BLOCKS
                                        ? "Take floor((C * K_plus - B') / (K_plus - K_minus))."
                                        : "Round the whole quotient up, as (a + b - 1) / b.",
                            .scope = places[i].scope,
                            .steps.divide = rounds_otherwise,
                            .a = places[i].place,
                            .b = way});
            }
        }
    }
}

static nr_sizes k_from_kb(model_call *call, int64_t B, int64_t bg) {
    nr_sizes s = nr_compute_sizes(call, B, bg);
    s.K = s.Kb * s.Zc;
    return s;
}

/* Kb is b where it should be a. */
static nr_sizes other_kb(model_call *call, int64_t B, int64_t bg) {
    nr_sizes s = nr_compute_sizes(call, B, bg);
    if (s.Kb == fault_of(call)->a) {
        int64_t Zc = table_fit(&call->rules->tables[TABLE_NR_LIFTING_SIZES],
                               divide(call, DIVIDE_NR_LIFTING_SIZE, s.K_prime, fault_of(call)->b));
        s.K = s.K / s.Zc * Zc;
        s.Zc = Zc;
    }
    return s;
}

static nr_sizes crc_on_lone_block(model_call *call, int64_t B, int64_t bg) {
    nr_sizes s = nr_compute_sizes(call, B, bg);
    if (s.C == 1 && nr_compute_sizes(call, B + 24, bg).C == 1) {
        s = nr_compute_sizes(call, B + 24, bg);
        s.L = 24;
    }
    return s;
}

static void empty_input_makes_a_block(model_call *call) {
    value *count = output_given(call, "C");
    value *blocks = output_given(call, "blocks");
    size_t bit_count = input(call, "turbo")->number ? 40 : 0;
    if (call->layout->count == 0 && count) {
        count->number = 1;
    } else if (call->layout->count == 0) {
        bit_string block = bits_view(bits_alloc(call->pool, bit_count), bit_count);
        blocks->blocks = (block_list){arena_copy(call->pool, &block, sizeof block), 1};
    }
}

static void k_minus_for_lone_block(model_call *call) {
    if (call->layout->count == 1) {
        output_number(
            call, "K_minus",
            table_below(&call->rules->tables[TABLE_LTE_BLOCK_SIZES], call->layout->part_bits));
    }
}

static void fillers_of_all_blocks(model_call *call) {
    output_given(call, "F")->number *= call->layout->count;
}

static void k_prime_without_crc(model_call *call) {
    output_number(call, "K_prime", call->layout->part_bits);
}

/* a: the most blocks that fit. */
static void refuses_many_blocks(model_call *call) {
    if (call->layout->count > fault_of(call)->a) {
        error_set(call->error, "more than %" PRId64 " code blocks", fault_of(call)->a);
        player_of(call)->result = PLAY_REFUSED;
    }
}

static void aborts_at_many_blocks(model_call *call) {
    if (call->layout->count > fault_of(call)->a) {
        player_of(call)->result = PLAY_CRASHED;
    }
}

static void add_limits(void) {
    static const int limits[] = {8, 13, 16, 23, 32, 48, 64, 127, 151};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        fault item = {
            .id = phrase("refuses-over-blocks/%d", limits[i]),
            .text = phrase("More than %d code blocks are refused.", limits[i]),
            .mend =
                "Size the buffers for the largest transport block: 49 blocks in LTE, 152 in NR.",
            .scope =
                LTE_SEGMENTATION " " NR_SEGMENTATION " umts.segment.* structure.* " WIMAX_BURSTS,
            .steps.alter_outputs = refuses_many_blocks,
            .a = limits[i]};
        catalogue_add(item);
        item.id = phrase("aborts-over-blocks/%d", limits[i]);
        item.text = phrase("More than %d code blocks overrun a buffer, and it aborts.", limits[i]);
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
                    .scope = NR_SEGMENTATION,
                    .steps.nr_sizes = other_kb,
                    .a = columns[i][0],
                    .b = columns[i][1]});
    }
}

void add_size_faults(void) {
    static const fault faults[] = {
        {"lte-blocks-counted-from-a",
         "The blocks are counted from A, without the 24 CRC bits.",
         "Count them from B = A + 24.",
         "lte.tb.*",
         {.divide = rounds_otherwise},
         .a = DIVIDE_LTE_BLOCK_COUNT,
         .b = FROM_A,
         .changes = {{LTE_LONGEST_UNSPLIT, 6144 + 24}},
         .change_count = 1},
        {"nr-blocks-counted-from-a",
         "The blocks are counted from A, without the 24 CRC bits.",
         "Count them from B = A + L.",
         "nr.tb.*",
         {.divide = rounds_otherwise},
         .a = DIVIDE_NR_BLOCK_COUNT,
         .b = FROM_A,
         .changes = {{NR_BG1_LONGEST_UNSPLIT, 8448 + 24}, {NR_BG2_LONGEST_UNSPLIT, 3840 + 24}},
         .change_count = 2},
        {"k-is-kb-times-zc",
         "K is Kb * Zc with base graph 2.",
         "K is 10 * Zc, whatever Kb is.",
         NR_SEGMENTATION,
         {.nr_sizes = k_from_kb},
         .a = 0},
        {"nr-crc-on-lone-block",
         "A lone code block takes a CRC24B where there is room.",
         "Attach block CRCs only if C > 1.",
         NR_SEGMENTATION,
         {.nr_sizes = crc_on_lone_block},
         .a = 0},
        {"empty-input-makes-a-block",
         "X = 0 gives one block.",
         "Give C = 0 and no blocks.",
         "umts.segment.*",
         {.alter_outputs = empty_input_makes_a_block},
         .a = 0},
        {"k-minus-for-lone-block",
         "K_minus is the next smaller size even if C = 1.",
         "Make it 0 there.",
         "lte.segment.sizes",
         {.alter_outputs = k_minus_for_lone_block},
         .a = 0},
        {"nr-fillers-of-all-blocks",
         "F counts the fillers of all blocks.",
         "Count one block's.",
         "nr.*.sizes",
         {.alter_outputs = fillers_of_all_blocks},
         .a = 0},
        {"k-prime-without-crc",
         "K' leaves out the block's CRC.",
         "K' is B'/C.",
         "nr.*.sizes",
         {.alter_outputs = k_prime_without_crc},
         .a = 0},
    };
    add_roundings();
    add_limits();
    catalogue_add_all(faults, COUNT_OF(faults));
}
