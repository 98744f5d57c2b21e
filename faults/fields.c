/* A field cut short, ignored, exchanged or misplaced on its way in or out. */
#include "faults/kinds.h"

static value *input_named(model_call *call, record *in, int *index) {
    *index = field_find(call->op->inputs, fault_of(call)->field);
    return *index < 0 ? NULL : &in->values[*index];
}

/* a: the bits that are kept of a number, or of a bit string's length. */
static void input_cut(model_call *call, record *in) {
    int index;
    value *item = input_named(call, in, &index);
    uint32_t kept = low_ones((unsigned)fault_of(call)->a);
    if (item && call->op->inputs.items[index].type == FIELD_BITS) {
        item->bits = bits_view(item->bits.bytes, item->bits.count & kept);
    } else if (item) {
        item->number &= kept;
    }
}

static void output_cut(model_call *call) {
    value *item = output_given(call, fault_of(call)->field);
    if (item) {
        item->number &= low_ones((unsigned)fault_of(call)->a);
    }
}

/* The input becomes a times itself, plus b. */
static void input_replaced(model_call *call, record *in) {
    int index;
    value *item = input_named(call, in, &index);
    if (item) {
        item->number = item->number * fault_of(call)->a + fault_of(call)->b;
    }
}

static void outputs_exchanged(model_call *call) {
    value *one = output_given(call, fault_of(call)->field);
    value *other = output_given(call, fault_of(call)->other_field);
    value kept = *one;
    *one = *other;
    *other = kept;
}

static void crc_shifted_down(model_call *call) {
    output_given(call, "crc")->number >>= 8;
}

/* a: the bits of the word in which it is left-aligned, or 0 for its whole bytes. */
static void crc_left_aligned(model_call *call) {
    unsigned width = call->op->outputs.items[0].word_bits;
    output_given(call, "crc")->number <<=
        fault_of(call)->a ? fault_of(call)->a - width : -width & 7;
}

static void parity_in_front(model_call *call) {
    bit_string data = input(call, "data")->bits;
    bit_string *codeword = &output_given(call, "codeword")->bits;
    unsigned width = codeword->count - data.count;
    *codeword = bits_prepend_word(call->pool, width, parity_split(*codeword, width).parity, data);
}

static void parity_at_next_byte(model_call *call) {
    bit_string data = input(call, "data")->bits;
    bit_string *codeword = &output_given(call, "codeword")->bits;
    unsigned width = codeword->count - data.count;
    bit_string padded = bits_append_word(call->pool, data, -data.count & 7, 0);
    padded = bits_append_word(call->pool, padded, width, parity_split(*codeword, width).parity);
    *codeword = bits_view(padded.bytes, codeword->count);
}

static void add_cuts(void) {
    static const struct {
        bool output;
        const char *field, *scope;
        int widths[6];
    } cuts[] = {
        {false, "data", "*.segment.blocks *.tb.attach structure.*.attach", {8, 15, 16, 17, 20}},
        {false, "B", "*.segment.sizes", {8, 15, 16, 20, 24}},
        {false, "A", "nr.graph.select nr.tb.sizes *.tb.check", {8, 15, 16, 20, 24}},
        {false, "X", "umts.segment.sizes", {8, 15, 16, 20, 24}},
        {false, "E", "nr.uci.attach", {8, 11, 15, 16}},
        {false, "C", "structure.*.attach", {4, 7, 8}},
        {false, "rate_num", "nr.graph.select", {8, 10, 16}},
        {false, "rate_den", "nr.graph.select", {8, 11, 16}},
        {false, "rnti", "*.dci.*", {8, 15}},
        {false, "id", "ueid.* umts.hsscch.* umts.eagch.*", {8, 15, 16, 24, 31}},
        {false, "group_id", "ueid.xor.check", {8, 15, 16, 24, 31}},
        {false, "id_bits", "ueid.xor.* ueid.concat.*", {4, 5}},
        {false, "start", WIMAX_BURSTS, {8, 14}},
        {false, "N_FB", "wimax.burst.payload", {8, 12}},
        {false, "N_PL", "wimax.burst.sizes", {8, 15, 16}},
        {true, "crc", "*.compute", {8, 15, 16}},
        {true, "recovered", "ueid.xor.check", {8, 16}},
        {true, "C", "*.sizes", {4, 7, 8}},
        {true, "C_plus", "lte.segment.sizes", {4, 8}},
        {true, "C_minus", "lte.segment.sizes", {4, 6}},
        {true, "K_plus", "lte.segment.sizes", {8, 12}},
        {true, "K", "*.sizes", {8, 12, 13}},
        {true, "Zc", "nr.*.sizes", {8}},
        {true, "F", "*.sizes", {5, 8}},
        {true, "Y", "umts.segment.sizes", {5, 8}},
        {true, "N_PL", "wimax.burst.payload", {15, 16}},
        {true, "N_DB", "wimax.burst.payload wimax.burst.sizes", {15, 16}},
        {true, "decoded", "structure.*.check", {4, 8}},
    };
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        const char *name = cuts[i].field;
        const char *side = cuts[i].output ? "output" : "input";
        for (const int *width = cuts[i].widths; *width; width++) {
            catalogue_add((fault){.id = phrase("%s-cut/%s/%d", side, name, *width),
                                  .text = phrase("The %s %s is cut to %d bits.",
                                                 strcmp(name, "data") == 0 ? "length of" : side,
                                                 name, *width),
                                  .mend = "Keep it in a wider type.",
                                  .scope = cuts[i].scope,
                                  .steps = {.alter_inputs = cuts[i].output ? NULL : input_cut,
                                            .alter_outputs = cuts[i].output ? output_cut : NULL},
                                  .a = *width,
                                  .field = name});
        }
    }
}

static void add_switches(void) {
    static const struct {
        const char *field, *scope;
        int low, high;
    } switches[] = {{"turbo", "umts.segment.*", 0, 1},
                    {"pad_after", "ueid.xor.*", 0, 1},
                    {"id_first", "ueid.concat.*", 0, 1},
                    {"antenna", "lte.dci.*", 0, 1},
                    {"bg", NR_SEGMENTATION, 1, 2}};
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        const char *name = switches[i].field;
        fault item = {.id = phrase("input-inverted/%s", name),
                      .text = phrase("The input %s is taken the other way round.", name),
                      .mend = phrase("Follow %s as `phyproof list` describes it.", name),
                      .scope = switches[i].scope,
                      .steps.alter_inputs = input_replaced,
                      .a = -1,
                      .b = switches[i].low + switches[i].high,
                      .field = name};
        catalogue_add(item);
        item.a = 0;
        for (item.b = switches[i].low; item.b <= switches[i].high; item.b++) {
            item.id = phrase("input-ignored/%s/%" PRId64, name, item.b);
            item.text = phrase("The input %s is ignored, and taken as %" PRId64 ".", name, item.b);
            catalogue_add(item);
        }
    }
}

void add_field_faults(void) {
    static const char right_aligned[] = "Give the L parity bits right-aligned.";
    static const char directly[] = "Put the parity directly behind the last data bit.";
    static const char word_senders[] = "crc.*.attach wimax.*_crc.attach lte.*pbch.attach "
                                       "*.dci.attach lte.cqi.attach umts.*.attach ueid.*.attach";
    static const fault faults[] = {
        {"crc-shifted-by-8",
         "The result is shifted down by 8 bits.",
         right_aligned,
         "*.compute",
         {.alter_outputs = crc_shifted_down},
         .a = 0},
        {"crc-left-aligned",
         "The result is left-aligned in 32 bits.",
         right_aligned,
         "*.compute",
         {.alter_outputs = crc_left_aligned},
         .a = 32},
        {"crc-left-aligned-in-bytes",
         "The result is left-aligned in its bytes.",
         right_aligned,
         "crc.1[12].compute crc.6.compute",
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
         "wimax.burst.sizes",
         {.alter_inputs = input_replaced},
         .a = 1,
         .b = 8,
         .field = "N_PL"},
        {"block-counts-exchanged",
         "C_plus and C_minus are exchanged.",
         "C_plus counts the long blocks.",
         "lte.segment.sizes",
         {.alter_outputs = outputs_exchanged},
         .field = "C_plus",
         .other_field = "C_minus"},
        {"identities-exchanged",
         "The verdicts unique and group are exchanged.",
         "unique belongs to id, and group to group_id.",
         "ueid.xor.check",
         {.alter_outputs = outputs_exchanged},
         .field = "unique",
         .other_field = "group"},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_cuts();
    add_switches();
}
