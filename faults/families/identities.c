/* Masks and identities put in the wrong way. */
#include "faults/families/identities.h"

#include "faults/families/crc_scopes.h"
#include "faults/field_kinds.h"
#include "model/lte/control_crc.h"
#include "model/nr/control_crc.h"

operation_set masked_rows(void) {
    return ANY_OF(lte_broadcasts(), dcis(), umts_controls(), with_receiver(&OP_UEID_XOR_ATTACH));
}

typedef enum { KEEP_BITS, REVERSE, SWAP, SHIFT_UP, OR_IN, ADD_IN } mask_slip;

/* a: the slip; b: its bits. */
static uint32_t slipped_mask(workspace *work, const parity_rule *rule, bit_string covered) {
    unsigned width = rule->code->width;
    unsigned mask_width = rule->code == &CRC_CODES[CRC_24C] ? 16 : width;
    uint32_t plain = parity_compute(work, rule, covered) ^ rule->mask;
    switch ((mask_slip)fault_of(work)->a) {
    case KEEP_BITS:
        return plain ^ (rule->mask & (uint32_t)fault_of(work)->b);
    case REVERSE:
        return plain ^ word_reverse(rule->mask, mask_width);
    case SWAP:
        return (plain ^ word_swap_bytes(rule->mask, mask_width)) & low_ones(width);
    case SHIFT_UP:
        return plain ^ rule->mask << 8;
    case OR_IN:
        return plain | rule->mask;
    case ADD_IN:
        return (plain + rule->mask) & low_ones(width);
    }
    return plain;
}

static uint32_t sign_extends_rnti(workspace *work, const parity_rule *rule, bit_string covered) {
    return parity_compute(work, rule, covered) ^ (rule->mask & 0x8000 ? 0xff0000 : 0);
}

/* a: the register that stands in for the leading ones. */
static uint32_t preset_for_prefix(workspace *work, const parity_rule *rule, bit_string covered) {
    parity_rule other = *rule;
    other.preset = (uint32_t)fault_of(work)->a;
    return parity_compute(work, &other, covered);
}

static void sends_prefix(model_call *call) {
    value *codeword = output_given(call, "codeword");
    codeword->bits = bits_prepend_word(call->work.pool, 24, UINT32_MAX, codeword->bits);
}

static void ors_antenna(model_call *call, record *in) {
    *number_in(call, in, "rnti") |= *number_in(call, in, "antenna");
    *number_in(call, in, "antenna") = 0;
}

static void alter_identities(model_call *call, record *in, uint32_t (*alter)(uint32_t, unsigned),
                             int64_t width) {
    for (size_t i = 0; i < call->op->inputs.count; i++) {
        if (call->op->inputs.items[i].type == FIELD_WORD) {
            in->values[i].number = alter((uint32_t)in->values[i].number, (unsigned)width);
        }
    }
}

static uint32_t keep_low(uint32_t word, unsigned width) {
    return word & low_ones(width);
}

static void loses_top_bits(model_call *call, record *in) {
    int64_t L = *number_in(call, in, "L");
    if (*number_in(call, in, "id_bits") > L) {
        *number_in(call, in, "id_bits") = L;
        alter_identities(call, in, keep_low, L);
    }
}

static void identity_low_bit_first(model_call *call, record *in) {
    alter_identities(call, in, word_reverse, *number_in(call, in, fault_of(&call->work)->field));
}

static void identity_in_whole_bytes(model_call *call, record *in) {
    int64_t *width = number_in(call, in, "id_bits");
    *width = (*width + 7) / 8 * 8;
}

/* In the register that takes data at its bottom, the preset comes before the data. */
static uint32_t preset_as_prefix(workspace *work, const parity_rule *rule, bit_string covered) {
    parity_rule other = *rule;
    other.preset = 0;
    return parity_compute(work, &other,
                          bits_prepend_word(work->pool, rule->code->width, rule->preset, covered));
}

static void group_only_if_not_unique(model_call *call) {
    output_given(call, "group")->number &= !output_given(call, "unique")->number;
}

static void tries_four_ports(model_call *call) {
    parity_rule rule = {.code = &CRC_CODES[CRC_16], .mask = LTE_BROADCAST_CRC.mask_of_4_ports};
    if (parity_holds(&call->work, &rule, input(call, "codeword")->bits)) {
        output_number(call, "ports", 4);
    }
}

/* The answer a becomes b. */
static void misnames_ports(model_call *call) {
    int64_t *ports = &output_given(call, "ports")->number;
    *ports = *ports == fault_of(&call->work)->a ? fault_of(&call->work)->b : *ports;
}

static void add_dropped_mask_bits(void) {
    for (int bit = 0; bit < 24; bit++) {
        catalogue_add((fault){
            .id = phrase("mask-bit-dropped/%d", bit),
            .text = phrase("Bit %d of the mask, counted from its least significant, is lost.", bit),
            .mend = "XOR every bit of the mask.",
            .scope = bit < 16 ? masked_rows() : with_receiver(&OP_UEID_XOR_ATTACH),
            .steps.parity = slipped_mask,
            .a = KEEP_BITS,
            .b = ~(INT64_C(1) << bit)});
    }
}

void add_identity_faults(void) {
    static const char mask[] = "XOR the mask onto the parity, top bit onto the first bit sent.";
    static const char ones[] = "Run 24 ones through a zero register first, or preset 0x32E241.";
    static const char top_first[] = "Take the identity most significant bit first.";
    const fault faults[] = {
        {"mask-left-out",
         "The parity is not masked.",
         mask,
         masked_rows(),
         {.parity = slipped_mask},
         .a = KEEP_BITS,
         .b = 0},
        {"mask-cut-to-a-byte",
         "Only the low 8 bits of the mask are used.",
         mask,
         masked_rows(),
         {.parity = slipped_mask},
         .a = KEEP_BITS,
         .b = 0xff},
        {"mask-reversed",
         "The mask is applied least significant bit first.",
         mask,
         ANY_OF(with_receiver(&OP_LTE_PBCH_ATTACH), dcis(), with_receiver(&OP_UEID_XOR_ATTACH)),
         {.parity = slipped_mask},
         .a = REVERSE},
        {"mask-before-reversal",
         "The identity is XORed in before the parity is reversed.",
         "Reverse first, and then mask.",
         umts_controls(),
         {.parity = slipped_mask},
         .a = REVERSE},
        {"mask-bytes-swapped",
         "The mask's bytes are swapped.",
         mask,
         set_without(masked_rows(), lte_broadcasts()),
         {.parity = slipped_mask},
         .a = SWAP},
        {"mask-ored",
         "The mask is ORed onto the parity.",
         mask,
         masked_rows(),
         {.parity = slipped_mask},
         .a = OR_IN},
        {"mask-added",
         "The mask is added to the parity, with carries.",
         mask,
         masked_rows(),
         {.parity = slipped_mask},
         .a = ADD_IN},
        {"rnti-on-first-parity-bits",
         "The rnti masks the first 16 parity bits.",
         "Mask the last 16 of the 24.",
         with_receiver(&OP_NR_DCI_ATTACH),
         {.parity = slipped_mask},
         .a = SHIFT_UP},
        {"rnti-sign-extended",
         "An rnti from 0x8000 up is sign-extended over all 24 parity bits.",
         "Keep the rnti unsigned.",
         with_receiver(&OP_NR_DCI_ATTACH),
         {.parity = sign_extends_rnti},
         .a = 0},
        {"antenna-ored",
         "The antenna's mask is ORed into the rnti.",
         "XOR both onto the parity.",
         with_receiver(&OP_LTE_DCI_ATTACH),
         {.alter_inputs = ors_antenna},
         .a = 0},
        {"dci-ones-left-out", "The 24 leading ones are left out of the CRC.", ones,
         with_receiver(&OP_NR_DCI_ATTACH), .changes = {SET(NR_DCI_CRC, leading_ones, 0)}},
        {"dci-ones-as-preset",
         "An all-ones register stands in for the 24 leading ones.",
         ones,
         with_receiver(&OP_NR_DCI_ATTACH),
         {.parity = preset_for_prefix},
         .a = 0xffffff,
         .changes = {SET(NR_DCI_CRC, leading_ones, 0)}},
        {"dci-ones-sent",
         "The 24 leading ones are sent.",
         "Send the data and the parity alone.",
         THESE(&OP_NR_DCI_ATTACH),
         {.alter_outputs = sends_prefix},
         .a = 0},
        {"long-identity-loses-top-bits",
         "An identity longer than L keeps its low bits.",
         "Drop its least significant bits.",
         with_receiver(&OP_UEID_XOR_ATTACH),
         {.alter_inputs = loses_top_bits},
         .a = 0},
        {"identity-low-bit-first",
         "The identity is taken least significant bit first.",
         top_first,
         rows_with_input(ROLE_ID_WIDTH),
         {.alter_inputs = identity_low_bit_first},
         .field = "id_bits"},
        {"preset-low-bit-first",
         "The identity is loaded into the register the other way round.",
         top_first,
         with_receiver(&OP_UEID_PRESET_ATTACH),
         {.alter_inputs = identity_low_bit_first},
         .field = "L"},
        {"identity-in-whole-bytes",
         "The identity's length is rounded up to whole bytes.",
         "Take exactly id_bits bits.",
         rows_with_input(ROLE_ID_WIDTH),
         {.alter_inputs = identity_in_whole_bytes},
         .a = 0},
        {"preset-in-augmented-register",
         "The identity presets a register that takes data at its bottom, and so acts as a prefix.",
         "Preset the register in which each data bit is XORed with the top bit.",
         with_receiver(&OP_UEID_PRESET_ATTACH),
         {.parity = preset_as_prefix},
         .a = 0},
        {"group-only-if-not-unique",
         "The group identity is tried only if the unique one fails.",
         "Report both comparisons.",
         THESE(&OP_UEID_XOR_CHECK),
         {.alter_outputs = group_only_if_not_unique},
         .a = 0},
        {"npbch-tries-four-ports",
         "The NPBCH receiver also tries the mask of four ports.",
         "Try one and two ports only.",
         THESE(&OP_LTE_NPBCH_CHECK),
         {.alter_outputs = tries_four_ports},
         .a = 0},
        {"four-ports-not-tried",
         "The mask of four ports is never tried.",
         "Try all three masks.",
         THESE(&OP_LTE_PBCH_CHECK),
         {.alter_outputs = misnames_ports},
         .a = 4,
         .b = 0},
        {"four-ports-counted-as-three",
         "The third mask is reported as 3 ports.",
         "Report 4.",
         THESE(&OP_LTE_PBCH_CHECK),
         {.alter_outputs = misnames_ports},
         .a = 4,
         .b = 3},
        {"no-mask-counted-as-one-port",
         "A word that fits no mask is reported as 1 port.",
         "Report 0.",
         checks_among(lte_broadcasts()),
         {.alter_outputs = misnames_ports},
         .a = 0,
         .b = 1},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_dropped_mask_bits();
}

uint32_t mask_terms(const model_call *call, const parity_rule *rule) {
    int antenna = field_with_role(call->op->inputs, ROLE_MASK_SWITCH);
    bool second_antenna = antenna >= 0 && call->in->values[antenna].number;
    return rule->mask | (uint32_t)second_antenna << MASK_TERM_ANTENNA | 1U << MASK_TERM_CONSTANT;
}

static uint32_t mask_map_apply(const mask_map *map, uint32_t terms) {
    uint32_t mask = 0;
    for (unsigned term = 0; term < MASK_TERMS; term++) {
        mask ^= terms >> term & 1 ? map->terms[term] : 0;
    }
    return mask;
}

static uint32_t given_mask(workspace *work, const parity_rule *rule, bit_string covered) {
    parity_rule other = *rule;
    other.mask = mask_map_apply(fault_of(work)->details, mask_terms(call_of(work), rule));
    return parity_compute(work, &other, covered);
}

fault fault_of_mask(const mask_map *map) {
    return (fault){.scope = all_rows(), .steps.parity = given_mask, .details = map};
}
