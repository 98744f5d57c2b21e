/* Wrong codes of LTE's uplink control information. */
#include "operations/families/lte_uplink_control.h"

#include "base/bit_words.h"
#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "faults/string_kinds.h"
#include "faults/thresholds.h"
#include "model/block/repetition.h"
#include "model/lte/control_channels.h"
#include "model/lte/uplink_control.h"

static bool word_reversed(workspace *work, const block_code *code, bit_string data, int64_t E,
                          bit_string *codeword) {
    uint32_t word = word_reverse(
        block_codeword(code, bits_view(data.bytes, (size_t)min_of(data.count, code->data_bits))),
        code->length);
    *codeword = repeat_word(work->pool, code->length, word, (size_t)E);
    return true;
}

static void add_block_codes(void) {
    operation_set code_32 = THESE(&OP_LTE_RM32_ENCODE), code_20 = THESE(&OP_LTE_RM20_ENCODE),
                  both = ANY_OF(code_32, code_20);
    const char *order = "Data bit n adds basis sequence n, whose row i is coded bit i; both count "
                        "from the first bit.";
    const char *repeat = "Repeat all 32 bits until E are sent.";
    const fault faults[] = {
        {"lte-block-code/data-reversed", "The block code takes its data last bit first.", order,
         both, .steps.alter_inputs = first_input_reversed},
        {"lte-block-code/word-reversed", "The block code's word is sent last bit first.", order,
         both,
         .changes = {WRAP(BLOCK_CODE_32, run, word_reversed),
                     WRAP(BLOCK_CODE_20, run, word_reversed)}},
        {"lte-block-code/not-repeated", "Zeros follow the block code's 32 bits.", repeat, code_32,
         .steps.alter_outputs = output_ends_early, .a = 32},
        {"lte-block-code/repeats-20", "The block code of 32 bits starts again after 20.", repeat,
         code_32, .steps.alter_outputs = output_restarts, .a = 20},
        {"lte-block-code/repeats-24", "The block code of 32 bits starts again after 24.", repeat,
         code_32, .steps.alter_outputs = output_restarts, .a = 24},
        {"lte-block-code/11-lines",
         "The block code of 20 bits leaves out the 12th and 13th data bits.",
         "Use all 13 basis sequences.", code_20,
         .changes = {SET(BLOCK_CODE_20, lines[11], 0), SET(BLOCK_CODE_20, lines[12], 0)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_cut(SIDE_INPUT, "E", 8, code_32);
    add_packing_faults("block-code", "the block code's word", both);
}

static bool cqi_without_crc(workspace *work, const lte_cqi_code *code, bit_string o, int64_t E,
                            bit_string *q) {
    return o.count > code->longest_block_coded ? lte_conv_channel(work, o, E, q)
                                               : LTE_CQI_CODE.run(work, code, o, E, q);
}

/* Above a bits of CQI, or b coded ones. */
static void cqi_crashes(model_call *call) {
    const fault *own = fault_of(&call->work);
    if (input_bits(call, "data").count > own->a || input_number(call, "E") > own->b) {
        player_of(&call->work)->result = PLAY_CRASHED;
    }
}

static void add_cqi(void) {
    operation_set cqi = THESE(&OP_LTE_CQI_ENCODE);
    const char *room =
        "Size the buffers for the largest report and grid, or answer that the case is unsupported.";
    const fault faults[] = {
        {"lte-cqi-without-crc", "A CQI of 12 bits or more is coded without its CRC.",
         "Attach CRC8 before the tail-biting code.", cqi,
         .changes = {WRAP(LTE_CQI_CODE, run, cqi_without_crc)}},
        {"lte-cqi-crashes/from-57-bits", "It crashes on a CQI of 57 bits or more.", room, cqi,
         .steps.alter_outputs = cqi_crashes, .a = 56, .b = MAX_SIZE_BITS},
        {"lte-cqi-crashes/above-1280-coded", "It crashes on a CQI of over 1280 coded bits.", room,
         cqi, .steps.alter_outputs = cqi_crashes, .a = MAX_SIZE_BITS, .b = 1280},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_threshold((threshold){"lte-cqi-longest-block-coded",
                              MEMBER(LTE_CQI_CODE, longest_block_coded),
                              "The longest CQI that takes the block code", cqi, .wrong = {10, 12}});
}

typedef enum {
    Y_AS_DATA,
    Y_AS_X,
    X_AS_ZERO,
    X_AS_ONE,
    FIRST_SYMBOL_ONLY,
    PARITY_INVERTED
} wrong_pattern;

/* a: the wrong_pattern. */
static void pattern_altered(model_call *call) {
    value *out = call->out->values;
    size_t count = out[0].bits.count, Qm = (size_t)input_number(call, "Qm"),
           O = input_bits(call, "data").count;
    int64_t way = fault_of(&call->work)->a;
    uint8_t *strings[3];
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        strings[i] = bits_duplicate(call->work.pool, out[i].bits, 0);
        out[i].bits = bits_view(strings[i], count);
    }
    uint8_t *bits = strings[0], *x = strings[1], *y = strings[2];
    for (size_t i = 0; i < count && O <= 2; i++) {
        if (bit_at(y, i) && (way == Y_AS_DATA || way == Y_AS_X)) {
            bit_flip(y, i);
            bit_add(way == Y_AS_X ? x : bits, i, way == Y_AS_X || bit_at(bits, i - 1));
        } else if (bit_at(x, i) && (way == X_AS_ZERO || way == X_AS_ONE)) {
            bit_flip(x, i);
            bit_add(bits, i, way == X_AS_ONE);
        } else if (O == 2 && way == FIRST_SYMBOL_ONLY) {
            bits_put_word(bits, i, 1, bit_at(bits, i % Qm));
        } else if (O == 2 && way == PARITY_INVERTED && i % Qm < 2) {
            bit_add(bits, i, (i / Qm * 2 + i % Qm) % 3 == 2);
        }
    }
}

static void data_inverted(model_call *call, record *in) {
    bit_string data = in->values[0].bits;
    uint8_t *bytes = bits_duplicate(call->work.pool, data, 0);
    for (size_t i = 0; i < data.count; i++) {
        bit_flip(bytes, i);
    }
    in->values[0].bits = bits_view(bytes, data.count);
}

/* The member of either code. */
#define ACK_MEMBER(code, name)                                                                     \
    ((step_member){code, sizeof *(code), offsetof(lte_ack_code, name), sizeof((code)->name)})

static void add_ack_code(const char *id, const char *name, const operation *op,
                         const lte_ack_code *code) {
    operation_set scope = THESE(op);
    static const char *const ways[][3] = {
        [Y_AS_DATA] = {"y-as-data", "One bit of ", " is repeated as data, where a y belongs."},
        [Y_AS_X] = {"y-as-x", "One bit of ", " is followed by an x, where a y belongs."},
        [X_AS_ZERO] = {"x-as-zero", "Each x of ", " is a plain 0."},
        [X_AS_ONE] = {"x-as-one", "Each x of ", " is a plain 1."},
        [FIRST_SYMBOL_ONLY] = {"first-symbol-only", "With two bits of ",
                               ", every symbol is the first."},
        [PARITY_INVERTED] = {"parity-inverted", "With two bits of ",
                             ", o2 is the inverse of their XOR."},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        catalogue_add((fault){phrase("%s/%s", id, ways[i][0]),
                              phrase("%s%s%s", ways[i][1], name, ways[i][2]),
                              "Open the symbols with o0 y; or with o0 o1, o2 o0, o1 o2, where o2 = "
                              "o0 XOR o1. Fill each with x, and leave x and y to the scrambler.",
                              scope, .steps.alter_outputs = pattern_altered, .a = (int64_t)i});
    }
    const fault faults[] = {
        {phrase("%s/reversed", id), phrase("The bits of %s are taken last one first.", name),
         "The first bit is o0.", scope, .steps.alter_inputs = first_input_reversed},
        {phrase("%s/inverted", id), phrase("The bits of %s are inverted.", name),
         "Code the bits as they are given; 1 is ACK.", scope, .steps.alter_inputs = data_inverted},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_threshold(
        (threshold){phrase("%s-longest-patterned", id), ACK_MEMBER(code, longest_patterned),
                    phrase("The longest %s that has placeholders", name), scope, .wrong = {1, 3}});
    add_threshold((threshold){
        phrase("%s-longest-in-one-word", id), ACK_MEMBER(code, longest_in_one_word),
        phrase("The longest %s that is coded as one word", name), scope, .wrong = {10, 12}});
    add_rounding((quotient){phrase("%s-first-half", id), ACK_MEMBER(code, round_first_bits),
                            phrase("The first half of the bits of %s", name), MEND_CEILING, scope},
                 ROUNDED_DOWN);
    add_rounding((quotient){phrase("%s-first-symbols", id), ACK_MEMBER(code, round_first_symbols),
                            phrase("The first half of the symbols of %s", name), MEND_CEILING,
                            scope},
                 ROUNDED_DOWN);
}

static void add_bundling(void) {
    operation_set ack = THESE(&OP_LTE_ACK_ENCODE);
    const char *mend = "Take w = 1111, 1010, 1100 or 1001 by (N_bundled - 1) mod 4; each bit of w "
                       "covers one item, or three with two HARQ-ACK bits.";
    const fault faults[] = {
        {"lte-bundling/two-bits-of-w", "Bundling repeats the first two bits of w.", mend, ack,
         .changes = {SET(LTE_ACK_CODE, w[2], 0xf), SET(LTE_ACK_CODE, w[3], 0xa)}},
        {"lte-bundling/next-w", "Bundling picks w by N_bundled mod 4.", mend, ack,
         .changes = {SET(LTE_ACK_CODE, w[0], 0xa), SET(LTE_ACK_CODE, w[1], 0xc),
                     SET(LTE_ACK_CODE, w[2], 0x9), SET(LTE_ACK_CODE, w[3], 0xf)}},
        {"lte-bundling/w-by-item",
         "With two HARQ-ACK bits, bundling moves on in w after each item.", mend, ack,
         .changes = {SET(LTE_ACK_CODE, items_per_w[1], 1)}},
        {"lte-bundling/w-by-symbol", "Bundling moves on in w after each symbol.", mend, ack,
         .changes = {SET(LTE_ACK_CODE, items_per_w[0], 2), SET(LTE_ACK_CODE, items_per_w[1], 2)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_ignored_input("N_bundled", 0, ack);
}

void add_lte_uplink_control_faults(void) {
    add_block_codes();
    add_cqi();
    add_ack_code("lte-ack", "HARQ-ACK", &OP_LTE_ACK_ENCODE, &LTE_ACK_CODE);
    add_ack_code("lte-ri", "RI", &OP_LTE_RI_ENCODE, &LTE_RI_CODE);
    add_bundling();
}
