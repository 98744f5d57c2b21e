/* A field cut short, ignored, exchanged or misplaced on its way in or out. */
#include "faults/families/crc_scopes.h"
#include "faults/field_kinds.h"

static void crc_shifted_down(model_call *call) {
    output_given(call, "crc")->number >>= 8;
}

/* a: the bits of the word in which it is left-aligned, or 0 for its whole bytes. */
static void crc_left_aligned(model_call *call) {
    unsigned width = call->op->outputs.items[0].word_bits;
    output_given(call, "crc")->number <<=
        fault_of(&call->work)->a ? fault_of(&call->work)->a - width : -width & 7;
}

static void parity_in_front(model_call *call) {
    bit_string data = input(call, "data")->bits;
    bit_string *codeword = &output_given(call, "codeword")->bits;
    unsigned width = codeword->count - data.count;
    *codeword =
        bits_prepend_word(call->work.pool, width, parity_split(*codeword, width).parity, data);
}

static void parity_at_next_byte(model_call *call) {
    bit_string data = input(call, "data")->bits;
    bit_string *codeword = &output_given(call, "codeword")->bits;
    unsigned width = codeword->count - data.count;
    bit_string padded = bits_append_word(call->work.pool, data, -data.count & 7, 0);
    padded =
        bits_append_word(call->work.pool, padded, width, parity_split(*codeword, width).parity);
    *codeword = bits_view(padded.bytes, codeword->count);
}

static void add_cuts(void) {
    operation_set segment_sizes =
        THESE(&OP_LTE_SEGMENT_SIZES, &OP_NR_SEGMENT_SIZES, &OP_UMTS_SEGMENT_SIZES);
    operation_set sizes = ANY_OF(segment_sizes, THESE(&OP_NR_TB_SIZES, &OP_WIMAX_BURST_SIZES));
    const struct {
        field_side side;
        const char *field;
        operation_set scope;
        int widths[6];
    } cuts[] = {
        {SIDE_INPUT,
         "data",
         set_without(rows_of_kind(KIND_SEGMENTATION),
                     ANY_OF(wimax_bursts(), THESE(&OP_NR_UCI_ATTACH))),
         {8, 15, 16, 17, 20}},
        {SIDE_INPUT, "B", segment_sizes, {8, 15, 16, 20, 24}},
        {SIDE_INPUT,
         "A",
         THESE(&OP_NR_GRAPH_SELECT, &OP_NR_TB_SIZES, &OP_LTE_TB_CHECK, &OP_NR_TB_CHECK),
         {8, 15, 16, 20, 24}},
        {SIDE_INPUT, "X", THESE(&OP_UMTS_SEGMENT_SIZES), {8, 15, 16, 20, 24}},
        {SIDE_INPUT, "E", THESE(&OP_NR_UCI_ATTACH), {8, 11, 15, 16}},
        {SIDE_INPUT,
         "C",
         set_both(rows_in(STRUCTURE_ROWS), rows_of_kind(KIND_SEGMENTATION)),
         {4, 7, 8}},
        {SIDE_INPUT, "rate_num", THESE(&OP_NR_GRAPH_SELECT), {8, 10, 16}},
        {SIDE_INPUT, "rate_den", THESE(&OP_NR_GRAPH_SELECT), {8, 11, 16}},
        {SIDE_INPUT, "rnti", dcis(), {8, 15}},
        {SIDE_INPUT, "id", ANY_OF(rows_in(UEID_ROWS), umts_controls()), {8, 15, 16, 24, 31}},
        {SIDE_INPUT, "group_id", THESE(&OP_UEID_XOR_CHECK), {8, 15, 16, 24, 31}},
        {SIDE_INPUT, "id_bits", rows_with_input(ROLE_ID_WIDTH), {4, 5}},
        {SIDE_INPUT, "start", wimax_bursts(), {8, 14}},
        {SIDE_INPUT, "N_FB", THESE(&OP_WIMAX_BURST_PAYLOAD), {8, 12}},
        {SIDE_INPUT, "N_PL", THESE(&OP_WIMAX_BURST_SIZES), {8, 15, 16}},
        {SIDE_OUTPUT, "crc", rows_of_kind(KIND_PARITY), {8, 15, 16}},
        {SIDE_OUTPUT, "recovered", THESE(&OP_UEID_XOR_CHECK), {8, 16}},
        {SIDE_OUTPUT, "C", sizes, {4, 7, 8}},
        {SIDE_OUTPUT, "C_plus", THESE(&OP_LTE_SEGMENT_SIZES), {4, 8}},
        {SIDE_OUTPUT, "C_minus", THESE(&OP_LTE_SEGMENT_SIZES), {4, 6}},
        {SIDE_OUTPUT, "K_plus", THESE(&OP_LTE_SEGMENT_SIZES), {8, 12}},
        {SIDE_OUTPUT, "K", sizes, {8, 12, 13}},
        {SIDE_OUTPUT, "Zc", THESE(&OP_NR_SEGMENT_SIZES, &OP_NR_TB_SIZES), {8}},
        {SIDE_OUTPUT, "F", sizes, {5, 8}},
        {SIDE_OUTPUT, "Y", THESE(&OP_UMTS_SEGMENT_SIZES), {5, 8}},
        {SIDE_OUTPUT, "N_PL", THESE(&OP_WIMAX_BURST_PAYLOAD), {15, 16}},
        {SIDE_OUTPUT, "N_DB", THESE(&OP_WIMAX_BURST_PAYLOAD, &OP_WIMAX_BURST_SIZES), {15, 16}},
        {SIDE_OUTPUT, "decoded", checks_among(rows_in(STRUCTURE_ROWS)), {4, 8}},
    };
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        for (const int *width = cuts[i].widths; *width; width++) {
            add_cut(cuts[i].side, cuts[i].field, *width, cuts[i].scope);
        }
    }
}

static void add_switches(void) {
    add_switch("turbo", 0, 1, umts_segmentations());
    add_switch("pad_after", 0, 1, with_receiver(&OP_UEID_XOR_ATTACH));
    add_switch("id_first", 0, 1, with_receiver(&OP_UEID_CONCAT_ATTACH));
    add_switch("antenna", 0, 1, with_receiver(&OP_LTE_DCI_ATTACH));
    add_switch("bg", 1, 2, nr_segmentations());
}

void add_field_faults(void) {
    static const char right_aligned[] = "Give the L parity bits right-aligned.";
    static const char directly[] = "Put the parity directly behind the last data bit.";
    operation_set word_senders = rows_of_kind(KIND_ATTACHMENT);
    const fault faults[] = {
        {"crc-shifted-by-8",
         "The result is shifted down by 8 bits.",
         right_aligned,
         rows_of_kind(KIND_PARITY),
         {.alter_outputs = crc_shifted_down},
         .a = 0},
        {"crc-left-aligned",
         "The result is left-aligned in 32 bits.",
         right_aligned,
         rows_of_kind(KIND_PARITY),
         {.alter_outputs = crc_left_aligned},
         .a = 32},
        {"crc-left-aligned-in-bytes",
         "The result is left-aligned in its bytes.",
         right_aligned,
         set_both(rows_of_kind(KIND_PARITY),
                  rows_with_crcs(CRC_BIT(CRC_12) | CRC_BIT(CRC_11) | CRC_BIT(CRC_6))),
         {.alter_outputs = crc_left_aligned},
         .a = 0},
        {"parity-in-front",
         "The parity comes before the data.",
         directly,
         word_senders,
         {.alter_outputs = parity_in_front},
         .a = 0},
        {"parity-at-next-byte",
         "The parity starts at the next byte boundary.",
         directly,
         word_senders,
         {.alter_outputs = parity_at_next_byte},
         .a = 0},
        {"burst-exact-fit-skipped",
         "A payload that fills a burst exactly gets the next larger one.",
         "Take the smallest burst whose payload is at least N_PL.",
         THESE(&OP_WIMAX_BURST_SIZES),
         {.alter_inputs = input_replaced},
         .a = 1,
         .b = 8,
         .field = "N_PL"},
        {"block-counts-exchanged",
         "C_plus and C_minus are exchanged.",
         "C_plus counts the long blocks.",
         THESE(&OP_LTE_SEGMENT_SIZES),
         {.alter_outputs = outputs_exchanged},
         .field = "C_plus",
         .other_field = "C_minus"},
        {"identities-exchanged",
         "The verdicts unique and group are exchanged.",
         "unique belongs to id, and group to group_id.",
         THESE(&OP_UEID_XOR_CHECK),
         {.alter_outputs = outputs_exchanged},
         .field = "unique",
         .other_field = "group"},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_cuts();
    add_switches();
}
