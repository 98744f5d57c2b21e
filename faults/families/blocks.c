/* Blocks of the right sizes, but filled, protected or ordered wrongly. */
#include "faults/families/crc_scopes.h"

static void other_blocks_first(workspace *work, block_layout *layout) {
    (void)work;
    int64_t leading_bits = layout->leading_bits;
    layout->leading_count = layout->count - layout->leading_count;
    layout->leading_bits = layout->part_bits;
    layout->part_bits = leading_bits;
}

static void rest_in_last_block(workspace *work, block_layout *layout) {
    (void)work;
    layout->last_extra += layout->leading_count;
    layout->leading_count = 0;
}

/* The fillers that belong in front stand behind the data; a: only behind the first block's. */
static void fillers_behind(model_call *call) {
    block_layout layout = *call->work.layout;
    bit_string data = input(call, "data")->bits;
    if (layout.transport_crc) {
        data = parity_attach(&call->work, &(parity_rule){.code = layout.transport_crc}, data);
    }
    size_t fill = (size_t)layout.front_fill;
    size_t before = fault_of(&call->work)->a && layout.count ? (size_t)layout_shape(&layout, 0).data
                                                             : data.count;
    uint8_t *bytes = bits_alloc(call->work.pool, data.count + fill);
    bits_copy(bytes, 0, data.bytes, 0, before);
    bits_copy(bytes, before + fill, data.bytes, before, data.count - before);
    layout.front_fill = 0;
    blocks_cut(&call->work, &layout, bits_view(bytes, data.count + fill),
               &output_given(call, "blocks")->blocks);
}

static bit_string *own_blocks(model_call *call, size_t *count) {
    block_list *blocks = &output_given(call, "blocks")->blocks;
    bit_string *items = arena_copy(call->work.pool, blocks->items, blocks->count * sizeof *items);
    *count = blocks->count;
    blocks->items = items;
    return items;
}

static void fillers_are_ones(model_call *call) {
    size_t count = 0;
    bit_string *items = own_blocks(call, &count);
    if (count) {
        uint8_t *bytes = bits_duplicate(call->work.pool, items[0], 0);
        bits_fill(bytes, 0, (size_t)call->work.layout->front_fill, true);
        items[0] = bits_view(bytes, items[0].count);
    }
}

static void fillers_left_out(model_call *call) {
    size_t count = 0;
    bit_string *items = own_blocks(call, &count);
    for (size_t i = 0; i < count; i++) {
        block_shape shape = layout_shape(call->work.layout, (int64_t)i);
        items[i] = bits_slice(call->work.pool, items[i], (size_t)shape.front_fill,
                              (size_t)(shape.data + shape.crc));
    }
}

static void back_fillers_in_front(model_call *call) {
    size_t count = 0;
    bit_string *items = own_blocks(call, &count);
    size_t fill = (size_t)call->work.layout->back_fill;
    for (size_t i = 0; i < count; i++) {
        uint8_t *bytes = bits_alloc(call->work.pool, items[i].count);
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

static uint32_t fillers_count_as_ones(workspace *work, const parity_rule *rule,
                                      bit_string covered) {
    uint8_t *bytes = bits_duplicate(work->pool, covered, 0);
    for (size_t i = 0; i < covered.filler_ranges; i++) {
        bits_fill(bytes, bits_fillers(covered)[i].start, bits_fillers(covered)[i].count, true);
    }
    return parity_compute(work, rule, bits_view(bytes, covered.count));
}

static uint32_t covers_back_fillers(workspace *work, const parity_rule *rule, bit_string covered) {
    size_t fill = (size_t)rule->layout->back_fill;
    return parity_compute(
        work, rule, bits_view(bits_duplicate(work->pool, covered, fill), covered.count + fill));
}

static uint32_t no_parity(workspace *work, const parity_rule *rule, bit_string covered) {
    (void)work, (void)rule, (void)covered;
    return 0;
}

static uint32_t covers_last_part(workspace *work, const parity_rule *rule, bit_string covered) {
    size_t count = (size_t)rule->layout->part_bits;
    return parity_compute(work, rule,
                          bits_slice(work->pool, covered, covered.count - count, count));
}

void add_block_faults(void) {
    operation_set lte_blocks = set_both(rows_in(LTE_SEGMENTATION_ROWS), every_crc());
    operation_set nr_blocks = set_both(nr_segmentations(), every_crc());
    operation_set front_fillers = THESE(&OP_LTE_SEGMENT_BLOCKS, &OP_LTE_TB_ATTACH,
                                        &OP_UMTS_SEGMENT_BLOCKS, &OP_NR_UCI_ATTACH);
    operation_set back_fillers = THESE(&OP_NR_SEGMENT_BLOCKS, &OP_NR_TB_ATTACH);
    static const char in_front[] = "Put the fillers at the start of the first block.";
    static const char each_crc[] = "Give each of several blocks its CRC.";
    const fault faults[] = {
        {"long-blocks-first",
         "The long blocks come first.",
         "The C_minus short blocks come first.",
         lte_blocks,
         {.alter_layout = other_blocks_first},
         .a = 0},
        {"short-parts-first",
         "The shorter parts come first.",
         "The first A mod C parts are the longer.",
         rows_in(STRUCTURE_ROWS),
         {.alter_layout = other_blocks_first},
         .a = 0},
        {"rest-in-last-part",
         "The last part takes all of the A mod C bits.",
         "Give one more bit to each of the first A mod C parts.",
         rows_in(STRUCTURE_ROWS),
         {.alter_layout = rest_in_last_block},
         .a = 0},
        {"blocks-in-reverse",
         "The blocks come last first.",
         "Keep the order of the data.",
         rows_of_kind(KIND_SEGMENTATION),
         {.alter_outputs = blocks_reversed},
         .a = 0},
        {"fillers-at-the-end",
         "The fillers close the last block.",
         in_front,
         front_fillers,
         {.alter_outputs = fillers_behind},
         .a = false},
        {"fillers-behind-first-block",
         "The fillers follow the first block's data.",
         in_front,
         front_fillers,
         {.alter_outputs = fillers_behind},
         .a = true},
        {"fillers-are-ones",
         "The fillers are ones, or a NULL marker.",
         "These fillers are real zeros.",
         THESE(&OP_UMTS_SEGMENT_BLOCKS, &OP_NR_UCI_ATTACH),
         {.alter_outputs = fillers_are_ones},
         .a = 0},
        {"fillers-left-out",
         "The blocks lack their fillers.",
         "Give each block all K of its bits.",
         ANY_OF(front_fillers, back_fillers),
         {.alter_outputs = fillers_left_out},
         .a = 0},
        {"nr-fillers-in-front",
         "The fillers open each block, as in LTE.",
         "Put them last, behind the CRC.",
         back_fillers,
         {.alter_outputs = back_fillers_in_front},
         .a = 0},
        {"filler-marker-in-crc",
         "The fillers' marker enters the block's CRC as ones.",
         "Count NULL fillers as 0.",
         lte_blocks,
         {.parity = fillers_count_as_ones},
         .a = 0},
        {"nr-crc-covers-fillers",
         "The block's CRC also covers the fillers.",
         "Cover the block's data alone.",
         nr_blocks,
         {.parity = covers_back_fillers},
         CODE_BLOCKS(EVERY_BLOCK),
         .a = 0},
        {"block-crc-missing/first",
         "The first block's CRC is left at zero.",
         each_crc,
         ANY_OF(lte_blocks, nr_blocks),
         {.parity = no_parity},
         CODE_BLOCKS(FIRST_BLOCK),
         .a = 0},
        {"block-crc-missing/inner",
         "Only the first and the last block get their CRCs.",
         each_crc,
         ANY_OF(lte_blocks, nr_blocks),
         {.parity = no_parity},
         CODE_BLOCKS(INNER_BLOCKS),
         .a = 0},
        {"block-crc-missing/last",
         "The last block's CRC is left at zero.",
         each_crc,
         ANY_OF(lte_blocks, nr_blocks),
         {.parity = no_parity},
         CODE_BLOCKS(LAST_BLOCK),
         .a = 0},
        {"transport-crc-of-last-part",
         "The last CRC covers the last part alone.",
         "Let it cover all the data.",
         ANY_OF(structure(STRUCTURE_A), structure(STRUCTURE_C)),
         {.parity = covers_last_part},
         {.layers = LAYER_BIT(LAYER_TRANSPORT_BLOCK)},
         .a = 0},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
}
