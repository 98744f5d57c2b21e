/* LTE's tail-biting code, and the downlink's broadcast and control channels. */
#include "operations/families/lte_control.h"

#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "faults/string_kinds.h"
#include "model/block/repetition.h"
#include "model/lte/control_channels.h"

static uint32_t zeros(bit_string c) {
    (void)c;
    return 0;
}

static uint32_t first_bits(bit_string c) {
    return bits_get_word(c.bytes, 0, CONV_MEMORY);
}

static uint32_t last_bits_reversed(bit_string c) {
    return word_reverse(CONV_ENCODER.preceding(c), CONV_MEMORY);
}

static uint32_t last_five_bits(bit_string c) {
    return CONV_ENCODER.preceding(c) & low_ones(CONV_MEMORY - 1);
}

static uint32_t end_of_last_byte(bit_string c) {
    return c.bytes[bytes_for(c.count) - 1] & last_byte_mask(c.count) & low_ones(CONV_MEMORY);
}

static void add_encoder_faults(void) {
    operation_set encoder = THESE(&OP_LTE_CONV_ENCODE);
    const char *start = "Start in the state in which the block ends: the first delay holds the "
                        "last bit, and the sixth bit K - 6.";
    const char *taps =
        "d0, d1 and d2 take octal 133, 171 and 165, whose top bit is the present input.";
    const fault faults[] = {
        {"conv-start/zeros", "The tail-biting coder starts from a register of zeros.", start,
         encoder, .changes = {WRAP(CONV_ENCODER, preceding, zeros)}},
        {"conv-start/first-bits", "The tail-biting coder starts from the block's first six bits.",
         start, encoder, .changes = {WRAP(CONV_ENCODER, preceding, first_bits)}},
        {"conv-start/reversed",
         "The tail-biting coder starts from the last six bits in reverse order.", start, encoder,
         .changes = {WRAP(CONV_ENCODER, preceding, last_bits_reversed)}},
        {"conv-start/five-bits", "The tail-biting coder starts from the last five bits and a 0.",
         start, encoder, .changes = {WRAP(CONV_ENCODER, preceding, last_five_bits)}},
        {"conv-start/padded-byte",
         "The tail-biting coder starts from the end of the last byte, padding included.", start,
         encoder, .changes = {WRAP(CONV_ENCODER, preceding, end_of_last_byte)}},
        {"conv-generators-reversed",
         "The tail-biting code's generators are read from the other end: 155, 117 and 127.", taps,
         encoder,
         .changes = {SET(CONV_ENCODER, generators[0], 0155), SET(CONV_ENCODER, generators[1], 0117),
                     SET(CONV_ENCODER, generators[2], 0127)}},
        {"conv-streams-exchanged/d0-d1",
         "The tail-biting code's d0 and d1 are exchanged.",
         taps,
         encoder,
         {.alter_outputs = outputs_exchanged},
         .field = "d0",
         .other_field = "d1"},
        {"conv-streams-exchanged/d1-d2",
         "The tail-biting code's d1 and d2 are exchanged.",
         taps,
         encoder,
         {.alter_outputs = outputs_exchanged},
         .field = "d1",
         .other_field = "d2"},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
}

/* a: the parts in which the channel is sent. */
static void each_part_anew(model_call *call) {
    bit_string *e = first_output(call);
    *e = repeat_bits(call->work.pool,
                     bits_view(e->bytes, e->count / (size_t)fault_of(&call->work)->a), e->count);
}

static void add_broadcast_faults(void) {
    operation_set bch = THESE(&OP_LTE_BCH_ENCODE), npbch = THESE(&OP_LTE_NPBCH_ENCODE);
    const char *once = "Rate-match once, to all the bits, and cut the result into parts.";
    const fault faults[] = {
        {"lte-bch-matched-by-frame",
         "Each of the BCH's four frames starts the circular buffer again.", once, bch,
         .steps.alter_outputs = each_part_anew, .a = 4},
        {"lte-npbch-matched-by-block",
         "Each of the NPBCH's eight blocks starts the circular buffer again.", once, npbch,
         .steps.alter_outputs = each_part_anew, .a = 8},
        {"lte-bch-one-frame", "The BCH's codeword ends after the first of its four frames.",
         "Give all 1920 bits, or 1728.", bch,
         .changes = {SET(LTE_BROADCAST_SIZES, E_normal, 480),
                     SET(LTE_BROADCAST_SIZES, E_extended, 432)}},
        {"lte-npbch-length-of-bch", "The NPBCH's codeword has the BCH's 1920 bits.",
         "Give 1600 bits.", npbch, .changes = {SET(LTE_BROADCAST_SIZES, E_narrowband, 1920)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_switch("extended", 0, 1, bch);
}

static void add_indicator_faults(void) {
    operation_set cfi = THESE(&OP_LTE_CFI_ENCODE), hi = THESE(&OP_LTE_HI_ENCODE);
    const fault faults[] = {
        {"cfi-counted-from-zero",
         "Each cfi gets the codeword of the next, and 3 the reserved one of zeros.",
         "Repeat 011 for cfi 1, 101 for 2, and 110 for 3.", cfi,
         .changes = {SET(LTE_CFI_CODE, pattern[1], 05), SET(LTE_CFI_CODE, pattern[2], 06),
                     SET(LTE_CFI_CODE, pattern[3], 0)}},
        {"cfi-1-and-3-exchanged", "cfi 1 and cfi 3 have each other's codewords.",
         "Repeat 011 for cfi 1, and 110 for 3, leftmost bit first.", cfi,
         .changes = {SET(LTE_CFI_CODE, pattern[1], 06), SET(LTE_CFI_CODE, pattern[3], 03)}},
        mistyped_number("cfi-length", (step_member)MEMBER(LTE_CFI_CODE, length), 30,
                        "The length of the CFI's codeword", cfi),
        mistyped_number("cfi-length", (step_member)MEMBER(LTE_CFI_CODE, length), 33,
                        "The length of the CFI's codeword", cfi),
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_switch("hi", 0, 1, hi);
}

void add_lte_control_faults(void) {
    add_encoder_faults();
    add_broadcast_faults();
    add_indicator_faults();
}
