/* Blocks counted, sized, filled or ordered wrongly. */
#include "faults/kinds.h"

#include "model/wimax.h"

#define LTE_BLOCKS "lte.segment.blocks lte.tb.*"
#define NR_BLOCKS "nr.segment.blocks nr.tb.attach nr.tb.check"
#define BLOCK_SENDERS                                                                              \
    "*.segment.blocks *.tb.attach nr.uci.attach structure.*.attach wimax.burst.attach "            \
    "wimax.burst_d3.attach"

typedef enum { DOWN, UP, ONE_MORE, NEAREST, DOWN_TO_BYTES, NONE, WITHOUT_CRC, FROM_A } rounding;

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
        for (rounding way = 0; way < COUNT_OF(ways); way++) {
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

static void other_blocks_first(model_call *call, block_layout *layout) {
    (void)call;
    int64_t leading_bits = layout->leading_bits;
    layout->leading_count = layout->count - layout->leading_count;
    layout->leading_bits = layout->part_bits;
    layout->part_bits = leading_bits;
}

static void rest_in_last_block(model_call *call, block_layout *layout) {
    (void)call;
    layout->last_extra += layout->leading_count;
    layout->leading_count = 0;
}

static void not_randomized(model_call *call, block_layout *layout) {
    (void)call;
    layout->randomized = false;
}

/* a: the code. */
static void lone_block_other_crc(model_call *call, block_layout *layout) {
    if (layout->count == 1) {
        layout->block_crc = &CRC_CODES[fault_of(call)->a];
    }
}

/* The fillers that belong in front stand behind the data; a: only behind the first block's. */
static void fillers_behind(model_call *call) {
    block_layout layout = *call->layout;
    bit_string data = input(call, "data")->bits;
    if (layout.transport_crc) {
        data = parity_attach(call, &(parity_rule){.code = layout.transport_crc}, data);
    }
    size_t fill = (size_t)layout.front_fill;
    size_t before =
        fault_of(call)->a && layout.count ? (size_t)layout_shape(&layout, 0).data : data.count;
    uint8_t *bytes = bits_alloc(call->pool, data.count + fill);
    bits_copy(bytes, 0, data.bytes, 0, before);
    bits_copy(bytes, before + fill, data.bytes, before, data.count - before);
    layout.front_fill = 0;
    blocks_cut(call, &layout, bits_view(bytes, data.count + fill),
               &output_given(call, "blocks")->blocks);
}

static bit_string *own_blocks(model_call *call, size_t *count) {
    block_list *blocks = &output_given(call, "blocks")->blocks;
    bit_string *items = arena_copy(call->pool, blocks->items, blocks->count * sizeof *items);
    *count = blocks->count;
    blocks->items = items;
    return items;
}

static void fillers_are_ones(model_call *call) {
    size_t count = 0;
    bit_string *items = own_blocks(call, &count);
    if (count) {
        uint8_t *bytes = bits_duplicate(call->pool, items[0], 0);
        bits_fill(bytes, 0, (size_t)call->layout->front_fill, true);
        items[0] = bits_view(bytes, items[0].count);
    }
}

static void fillers_left_out(model_call *call) {
    size_t count = 0;
    bit_string *items = own_blocks(call, &count);
    for (size_t i = 0; i < count; i++) {
        block_shape shape = layout_shape(call->layout, (int64_t)i);
        items[i] = bits_slice(call->pool, items[i], (size_t)shape.front_fill,
                              (size_t)(shape.data + shape.crc));
    }
}

static void back_fillers_in_front(model_call *call) {
    size_t count = 0;
    bit_string *items = own_blocks(call, &count);
    size_t fill = (size_t)call->layout->back_fill;
    for (size_t i = 0; i < count; i++) {
        uint8_t *bytes = bits_alloc(call->pool, items[i].count);
        bits_copy(bytes, fill, items[i].bytes, 0, items[i].count - fill);
        items[i] = bits_view(bytes, items[i].count);
    }
}

static void blocks_reversed(model_call *call) {
    size_t count = 0;
    bit_string *items = own_blocks(call, &count);
    for (size_t i = 0; i < count / 2; i++) {
        bit_string first = items[i];
        items[i] = items[count - 1 - i];
        items[count - 1 - i] = first;
    }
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

static uint32_t fillers_count_as_ones(model_call *call, const parity_rule *rule,
                                      bit_string covered) {
    uint8_t *bytes = bits_duplicate(call->pool, covered, 0);
    for (size_t i = 0; i < covered.filler_ranges; i++) {
        bits_fill(bytes, bits_fillers(covered)[i].start, bits_fillers(covered)[i].count, true);
    }
    return parity_compute(call, rule, bits_view(bytes, covered.count));
}

static uint32_t covers_back_fillers(model_call *call, const parity_rule *rule, bit_string covered) {
    size_t fill = (size_t)call->layout->back_fill;
    return parity_compute(
        call, rule, bits_view(bits_duplicate(call->pool, covered, fill), covered.count + fill));
}

static uint32_t no_parity(model_call *call, const parity_rule *rule, bit_string covered) {
    (void)call, (void)rule, (void)covered;
    return 0;
}

static uint32_t covers_last_part(model_call *call, const parity_rule *rule, bit_string covered) {
    size_t count = (size_t)call->layout->part_bits;
    return parity_compute(call, rule,
                          bits_slice(call->pool, covered, covered.count - count, count));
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

static void not_reloaded(model_call *call, uint8_t *bytes, size_t bit_count, size_t block) {
    fault_player *player = player_of(call);
    player->memory = wimax_run_randomizer(
        block ? player->memory : (uint32_t)input(call, "start")->number, bytes, bit_count);
}

static void start_reversed(model_call *call, uint8_t *bytes, size_t bit_count, size_t block) {
    (void)block;
    wimax_run_randomizer(word_reverse((uint32_t)input(call, "start")->number, 15), bytes,
                         bit_count);
}

static uint32_t crc_before_randomizer(model_call *call, const parity_rule *rule,
                                      bit_string covered) {
    uint8_t *plain = bits_duplicate(call->pool, covered, 0);
    wimax_randomize(call, plain, covered.count, rule->block);
    return parity_compute(call, rule, bits_view(plain, covered.count));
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

#define CODE_BLOCKS(which)                                                                         \
    { .layers = LAYER_BIT(LAYER_CODE_BLOCK), .blocks = (which) }

void add_segmentation_faults(void) {
    static const char in_front[] = "Put the fillers at the start of the first block.";
    static const char each_crc[] = "Give each of several blocks its CRC.";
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
        {"long-blocks-first",
         "The long blocks come first.",
         "The C_minus short blocks come first.",
         LTE_BLOCKS,
         {.alter_layout = other_blocks_first},
         .a = 0},
        {"short-parts-first",
         "The shorter parts come first.",
         "The first A mod C parts are the longer.",
         "structure.*",
         {.alter_layout = other_blocks_first},
         .a = 0},
        {"rest-in-last-part",
         "The last part takes all of the A mod C bits.",
         "Give one more bit to each of the first A mod C parts.",
         "structure.*",
         {.alter_layout = rest_in_last_block},
         .a = 0},
        {"blocks-in-reverse",
         "The blocks come last first.",
         "Keep the order of the data.",
         BLOCK_SENDERS,
         {.alter_outputs = blocks_reversed},
         .a = 0},
        {"fillers-at-the-end",
         "The fillers close the last block.",
         in_front,
         "lte.segment.blocks lte.tb.attach umts.segment.blocks nr.uci.attach",
         {.alter_outputs = fillers_behind},
         .a = false},
        {"fillers-behind-first-block",
         "The fillers follow the first block's data.",
         in_front,
         "lte.segment.blocks lte.tb.attach umts.segment.blocks nr.uci.attach",
         {.alter_outputs = fillers_behind},
         .a = true},
        {"fillers-are-ones",
         "The fillers are ones, or a NULL marker.",
         "These fillers are real zeros.",
         "umts.segment.blocks nr.uci.attach",
         {.alter_outputs = fillers_are_ones},
         .a = 0},
        {"fillers-left-out",
         "The blocks lack their fillers.",
         "Give each block all K of its bits.",
         "*.segment.blocks *.tb.attach nr.uci.attach",
         {.alter_outputs = fillers_left_out},
         .a = 0},
        {"nr-fillers-in-front",
         "The fillers open each block, as in LTE.",
         "Put them last, behind the CRC.",
         "nr.segment.blocks nr.tb.attach",
         {.alter_outputs = back_fillers_in_front},
         .a = 0},
        {"filler-marker-in-crc",
         "The fillers' marker enters the block's CRC as ones.",
         "Count NULL fillers as 0.",
         LTE_BLOCKS,
         {.parity = fillers_count_as_ones},
         .a = 0},
        {"nr-crc-covers-fillers",
         "The block's CRC also covers the fillers.",
         "Cover the block's data alone.",
         NR_BLOCKS,
         {.parity = covers_back_fillers},
         CODE_BLOCKS(EVERY_BLOCK),
         .a = 0},
        {"block-crc-missing/first",
         "The first block's CRC is left at zero.",
         each_crc,
         LTE_BLOCKS " " NR_BLOCKS,
         {.parity = no_parity},
         CODE_BLOCKS(FIRST_BLOCK),
         .a = 0},
        {"block-crc-missing/inner",
         "Only the first and the last block get their CRCs.",
         each_crc,
         LTE_BLOCKS " " NR_BLOCKS,
         {.parity = no_parity},
         CODE_BLOCKS(INNER_BLOCKS),
         .a = 0},
        {"block-crc-missing/last",
         "The last block's CRC is left at zero.",
         each_crc,
         LTE_BLOCKS " " NR_BLOCKS,
         {.parity = no_parity},
         CODE_BLOCKS(LAST_BLOCK),
         .a = 0},
        {"transport-crc-of-last-part",
         "The last CRC covers the last part alone.",
         "Let it cover all the data.",
         "structure.[ac].*",
         {.parity = covers_last_part},
         {.layers = LAYER_BIT(LAYER_TRANSPORT_BLOCK)},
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
        {"lone-block-burst-crc",
         "A lone block ends with the burst CRC of its randomized data.",
         "Give it the FEC block CRC.",
         "wimax.burst.attach wimax.burst.check",
         {.alter_layout = lone_block_other_crc},
         .a = CRC_WIMAX_BURST},
        {"randomizer-left-out",
         "The blocks are not randomized.",
         "Randomize each from start.",
         WIMAX_BURSTS,
         {.alter_layout = not_randomized},
         .a = 0},
        {"randomizer-not-reloaded",
         "The randomizer runs on from block to block.",
         "Load it from start for each block.",
         WIMAX_BURSTS,
         {.randomize = not_reloaded},
         .a = 0},
        {"randomizer-start-reversed",
         "Stage 1 of the randomizer takes the lowest bit of start.",
         "Load stage 1 from the top bit.",
         WIMAX_BURSTS,
         {.randomize = start_reversed},
         .a = 0},
        {"fec-crc-before-randomizer",
         "The FEC block CRC covers the data before it is randomized.",
         "Randomize first.",
         WIMAX_BURSTS,
         {.parity = crc_before_randomizer},
         CODE_BLOCKS(EVERY_BLOCK),
         .a = 0},
    };
    add_roundings();
    catalogue_add_all(faults, COUNT_OF(faults));
    add_limits();
}
