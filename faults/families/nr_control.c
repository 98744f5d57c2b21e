/* Wrong small blocks, control messages, broadcasts and scrambling seeds of NR. */
#include "operations/families/nr_control.h"
#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "faults/string_kinds.h"
#include "model/nr/broadcast.h"
#include "model/nr/control_channels.h"
#include "model/nr/control_crc.h"
#include "model/nr/scrambling.h"
#include "model/nr/small_block.h"
#include "operations/families/nr_scrambling.h"

static nr_small_pattern y_as_x(workspace *work, bit_string c, unsigned Qm) {
    nr_small_pattern right = NR_SMALL_CODE.pattern(work, c, Qm);
    return (nr_small_pattern){right.length, right.bits, right.x_mask | right.y_mask, 0};
}

static nr_small_pattern y_as_data(workspace *work, bit_string c, unsigned Qm) {
    nr_small_pattern right = NR_SMALL_CODE.pattern(work, c, Qm);
    return (nr_small_pattern){right.length, right.bits | (right.bits >> 1 & right.y_mask),
                              right.x_mask, 0};
}

static nr_small_pattern first_pair_only(workspace *work, bit_string c, unsigned Qm) {
    nr_small_pattern right = NR_SMALL_CODE.pattern(work, c, Qm);
    return c.count == 2 && Qm > 1
               ? (nr_small_pattern){Qm, right.bits >> 2 * Qm, right.x_mask >> 2 * Qm, 0}
               : right;
}

static nr_small_pattern pairs_exchanged(workspace *work, bit_string c, unsigned Qm) {
    nr_small_pattern pattern = NR_SMALL_CODE.pattern(work, c, Qm);
    uint32_t difference =
        c.count == 2 && Qm > 1 ? (pattern.bits ^ pattern.bits >> Qm) & low_ones(Qm) : 0;
    pattern.bits ^= difference << Qm | difference;
    return pattern;
}

static nr_small_pattern word_reversed(workspace *work, bit_string c, unsigned Qm) {
    nr_small_pattern pattern = NR_SMALL_CODE.pattern(work, c, Qm);
    pattern.bits = c.count > 2 ? word_reverse(pattern.bits, pattern.length) : pattern.bits;
    return pattern;
}

static void not_repeated(model_call *call) {
    bit_string *f = &output_given(call, "codeword")->bits;
    if (input_bits(call, "data").count > 2 && f->count > 32) {
        *f = bits_view(bits_duplicate(call->work.pool, bits_view(f->bytes, 32), f->count - 32),
                       f->count);
    }
}

static void add_small_blocks(void) {
    operation_set small = THESE(&OP_NR_SMALL_ENCODE);
    static const char one_bit[] = "One bit a gives the first Qm of a y x x x x x x.";
    static const char pairs[] = "Send the pairs a b, c a, b c in turn, with c = a XOR b.";
    static const char lines[] =
        "Data bit k, from the first, adds basis line k, whose bit 0 is sent first.";
    const fault faults[] = {
        {"nr-small-y-as-x", "The y of a one-bit message is marked as an x.", one_bit, small,
         .changes = {WRAP(NR_SMALL_CODE, pattern, y_as_x)}},
        {"nr-small-y-as-data", "The y of a one-bit message is that bit again, and is not marked.",
         one_bit, small, .changes = {WRAP(NR_SMALL_CODE, pattern, y_as_data)}},
        {"nr-small-first-pair-only",
         "Every symbol of a two-bit message holds the two bits as they are.", pairs, small,
         .changes = {WRAP(NR_SMALL_CODE, pattern, first_pair_only)}},
        {"nr-small-data-reversed",
         "A small block's data bits are taken from the last to the first.", lines, small,
         .steps.alter_inputs = first_input_reversed},
        {"nr-small-pairs-exchanged", "A two-bit message sends its third pair before its second.",
         pairs, small, .changes = {WRAP(NR_SMALL_CODE, pattern, pairs_exchanged)}},
        {"nr-small-word-reversed",
         "The 32 bits of the block code are sent from the last to the first.", lines, small,
         .changes = {WRAP(NR_SMALL_CODE, pattern, word_reversed)}},
        {"nr-small-not-repeated", "After the 32 bits of the block code come zeros.",
         "Repeat them up to E.", small, .steps.alter_outputs = not_repeated},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_packing_faults("nr-small-block", "the small block's codeword", small);
    add_ignored_input("Qm", 2, small);
    add_cut(SIDE_INPUT, "E", 8, small);
    add_cut(SIDE_INPUT, "E", 16, small);
}

/* a: the longest data that works. b: what happens beyond. */
static void gives_up_on_long_data(model_call *call) {
    const fault *own = fault_of(&call->work);
    if (input_bits(call, "data").count > own->a) {
        error_set(call->work.error, "more than %" PRId64 " bits", own->a);
        player_of(&call->work)->result = (play_result)own->b;
    }
}

static void halves_exchanged(model_call *call) {
    bit_string *g = &output_given(call, "codeword")->bits;
    if (nr_uci_layout(&NR_UCI_CRC, input_bits(call, "data").count, g->count).count == 2) {
        size_t half = g->count / 2;
        uint8_t *bytes = bits_alloc(call->work.pool, g->count);
        bits_copy(bytes, 0, g->bytes, half, half);
        bits_copy(bytes, half, g->bytes, 0, half);
        *g = bits_view(bytes, g->count);
    }
}

static void add_messages(void) {
    operation_set uci = THESE(&OP_NR_UCI_ENCODE);
    static const char halves[] =
        "Give each of two blocks floor(E/2) bits, and send the first block first.";
    const fault faults[] = {
        {"nr-dci-crashes-from-129-bits", "It crashes on a DCI of 129 bits or more.",
         "Take up to 140 bits, or answer that they are unsupported.", THESE(&OP_NR_DCI_ENCODE),
         .steps.alter_outputs = gives_up_on_long_data, .a = 128, .b = PLAY_CRASHED},
        {"nr-uci-longest-refused", "A UCI of 1706 bits is refused.",
         "Take up to and including 1706 bits.", uci, .steps.alter_outputs = gives_up_on_long_data,
         .a = 1705, .b = PLAY_REFUSED},
        {"nr-uci-halves-exchanged", "The second block of a UCI is sent first.", halves, uci,
         .steps.alter_outputs = halves_exchanged},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
}

#define LINE_BITS(first, count) (low_ones(count) << (NR_BCH_PAYLOAD_BITS - (first) - (count)))

static uint32_t low_frame_bits_first(bit_string data, const nr_bch_config *config) {
    uint32_t frame = (uint32_t)(config->sfn % 16 << 6 | config->sfn / 16);
    return (NR_BROADCAST.line_up(data, config) & ~LINE_BITS(0, 10)) | frame << 22;
}

/* The two frame bits that stay clear move with the others. */
#define LOW_FRAME_BITS_FIRST                                                                       \
    WRAP(NR_BROADCAST, line_up, low_frame_bits_first),                                             \
        SET(NR_BROADCAST, clear, LINE_BITS(1, 2) | LINE_BITS(NR_BCH_HALF_FRAME, 1))

static uint32_t extra_bits_clear(uint32_t clear_positions, uint32_t sequence) {
    return NR_BROADCAST.mask(
        clear_positions | nr_bch_interleave(&NR_BROADCAST, LINE_BITS(NR_BCH_EXTRA, 3)), sequence);
}

static uint32_t without_choice_bit(bit_string data, const nr_bch_config *config) {
    uint32_t message = bits_get_word(data.bytes, 0, NR_BCH_DATA_BITS);
    return (NR_BROADCAST.line_up(data, config) & LINE_BITS(NR_BCH_SFN_LOW, 8)) |
           message >> 18 << 26 | (message & low_ones(18));
}

static uint32_t low_index_bits(bit_string data, const nr_bch_config *config) {
    nr_bch_config other = *config;
    other.ssb_index = config->ssb_index % 8 * 8;
    return NR_BROADCAST.line_up(data, &other);
}

static uint32_t index_bits_reversed(bit_string data, const nr_bch_config *config) {
    nr_bch_config other = *config;
    other.ssb_index = (int64_t)word_reverse((uint32_t)config->ssb_index / 8, 3) * 8;
    return NR_BROADCAST.line_up(data, &other);
}

static uint32_t no_mask(uint32_t clear_positions, uint32_t sequence) {
    (void)clear_positions, (void)sequence;
    return 0;
}

static int64_t phase_zero(int64_t sfn) {
    (void)sfn;
    return 0;
}

static int64_t phase_of_lowest_bits(int64_t sfn) {
    return sfn % 4;
}

static int64_t phase_reversed(int64_t sfn) {
    return word_reverse((uint32_t)NR_BROADCAST.phase(sfn), 2);
}

static void payload_map_inverted(workspace *work) {
    nr_broadcast *clause = COPY_OF(work, NR_BROADCAST);
    for (int j = 0; j < NR_BCH_PAYLOAD_BITS; j++) {
        clause->G[NR_BROADCAST.G[j]] = (uint16_t)j;
    }
}

static void crc_of_a_dci(model_call *call) {
    bit_string c;
    if (nr_dci_attach(&call->work, output_given(call, "payload")->bits, 0, &c)) {
        nr_polar_send(&call->work, c, NR_BCH_CODED_BITS, false,
                      &output_given(call, "codeword")->bits);
    }
}

static void add_broadcasts(void) {
    operation_set bch = THESE(&OP_NR_BCH_ENCODE);
    static const char frame[] =
        "The payload's map begins with data bits 1 to 6, and goes on with the low 4 bits of sfn.";
    static const char index[] = "With L_max = 64, add bits 5, 4 and 3 of ssb_index, in that order, "
                                "and leave them unscrambled.";
    static const char extra[] = "Scramble those three bits unless L_max is 64.";
    static const char phase[] = "Scramble the M positions that are not clear from bit v M of the "
                                "sequence on, with v = floor(sfn/2) mod 4.";
    const fault faults[] = {
        {"nr-bch-low-frame-bits-first",
         "The low bits of the frame number stand before the high ones.", frame, bch,
         .changes = {LOW_FRAME_BITS_FIRST}},
        {"nr-bch-extra-bits-clear",
         "The three bits after the half frame are left unscrambled at any L_max.", extra, bch,
         .changes = {WRAP(NR_BROADCAST, mask, extra_bits_clear)}},
        {"nr-bch-low-frame-bits-first/extra-bits-clear",
         "The low bits of the frame number stand before the high ones, and the three bits after "
         "the half frame are left unscrambled at any L_max.",
         phrase("%s %s", frame, extra), bch,
         .changes = {LOW_FRAME_BITS_FIRST, WRAP(NR_BROADCAST, mask, extra_bits_clear)}},
        {"nr-bch-without-choice-bit", "Data bits 0 to 5 are taken as the top of the frame number.",
         frame, bch, .changes = {WRAP(NR_BROADCAST, line_up, without_choice_bit)}},
        {"nr-bch-low-index-bits", "With L_max = 64, the low three bits of ssb_index are sent.",
         index, bch, .changes = {WRAP(NR_BROADCAST, line_up, low_index_bits)}},
        {"nr-bch-index-bits-reversed", "Bits 3, 4 and 5 of ssb_index are sent in that order.",
         index, bch, .changes = {WRAP(NR_BROADCAST, line_up, index_bits_reversed)}},
        {"nr-bch-index-bits-scrambled", "With L_max = 64, the bits of ssb_index are scrambled too.",
         index, bch, .changes = {SET(NR_BROADCAST, clear_at_L_max_64, 0)}},
        {"nr-bch-half-frame-scrambled", "The half-frame bit is scrambled too.", "Leave it clear.",
         bch, .changes = {SET(NR_BROADCAST, clear, LINE_BITS(7, 2))}},
        {"nr-bch-not-scrambled", "The payload is not scrambled.", phase, bch,
         .changes = {WRAP(NR_BROADCAST, mask, no_mask)}},
        {"nr-bch-phase-ignored", "The payload's scrambling always starts at bit 0 of the sequence.",
         phase, bch, .changes = {WRAP(NR_BROADCAST, phase, phase_zero)}},
        {"nr-bch-phase-of-lowest-bits", "The scrambling's v is sfn mod 4.", phase, bch,
         .changes = {WRAP(NR_BROADCAST, phase, phase_of_lowest_bits)}},
        {"nr-bch-phase-reversed", "The two bits of the scrambling's v are exchanged.", phase, bch,
         .changes = {WRAP(NR_BROADCAST, phase, phase_reversed)}},
        {"nr-bch-map-inverted", "The payload is interleaved by the inverse of G.",
         "Put bit j at position G(j).", bch, .steps.alter_steps = payload_map_inverted},
        {"nr-bch-crc-of-a-dci", "The CRC also covers 24 leading ones, as a DCI's does.",
         "Attach the plain CRC24C.", bch, .steps.alter_outputs = crc_of_a_dci},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_switch("half_frame", 0, 1, bch);
    add_ignored_input("k_ssb_msb", 0, bch);
    add_cut(SIDE_INPUT, "cell_id", 8, THESE(&OP_NR_BCH_ENCODE, &OP_NR_PBCH_SCRAMBLE));
    add_cut(SIDE_INPUT, "cell_id", 9, THESE(&OP_NR_BCH_ENCODE, &OP_NR_PBCH_SCRAMBLE));
}

/* Bit 31 of the register joins its first new bit, as bit 0 alone does. */
static int64_t seed_of_32_bits(const nr_seed_rule *clause, int64_t rnti, int64_t q, int64_t n_id) {
    return NR_PDCCH_SEED.c_init(clause, rnti, q, n_id) ^ rnti >> 15;
}

static void add_seeds(void) {
    operation_set pdcch = THESE(&OP_NR_PDCCH_SCRAMBLE);
    operation_set pdsch = THESE(&OP_NR_PDSCH_SCRAMBLE);
    operation_set pbch = THESE(&OP_NR_PBCH_SCRAMBLE);
    operation_set shared =
        THESE(&OP_NR_PDSCH_SCRAMBLE, &OP_NR_PUCCH_SCRAMBLE, &OP_NR_PUSCH_SCRAMBLE);
    static const char stretch[] = "Use the sequence from bit 864 (ssb_index mod 8) on.";
    const fault faults[] = {
        {"nr-pdcch-seed-of-32-bits",
         "From rnti 0x8000 on, the lowest bit of c_init is inverted, as when a 32nd bit stays in "
         "the register.",
         "Take c_init modulo 2^31.", pdcch,
         .changes = {WRAP(NR_PDCCH_SEED, c_init, seed_of_32_bits)}},
        {"nr-pdcch-seed-of-pdsch", "c_init is rnti 2^15 + n_id.",
         "Take (rnti 2^16 + n_id) mod 2^31.", pdcch,
         .changes = {SET(NR_PDCCH_SEED, rnti_shift, 15)}},
        {"nr-seed-of-lte", "c_init takes rnti 2^14 and q 2^13, as in LTE.",
         "Take rnti 2^15, and on the PDSCH q 2^14.", shared,
         .changes = {SET(NR_PDSCH_SEED, rnti_shift, 14), SET(NR_PDSCH_SEED, q_shift, 13),
                     SET(NR_PUCCH_SEED, rnti_shift, 14), SET(NR_PUSCH_SEED, rnti_shift, 14)}},
        {"nr-pbch-two-index-bits",
         "Only the low two bits of ssb_index choose the stretch of the sequence.", stretch, pbch,
         .changes = {SET(NR_PBCH_SCRAMBLING, stretches, 4)}},
        {"nr-pbch-whole-index", "All of ssb_index chooses the stretch of the sequence.", stretch,
         pbch, .changes = {SET(NR_PBCH_SCRAMBLING, stretches, 64)}},
        {"nr-pbch-stretch-in-symbols", "Each ssb_index moves the sequence on by 432 bits.", stretch,
         pbch, .changes = {SET(NR_PBCH_SCRAMBLING, stretch_bits, NR_BCH_CODED_BITS / 2)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_ignored_input("ssb_index", 0, THESE(&OP_NR_BCH_ENCODE, &OP_NR_PBCH_SCRAMBLE));
    add_switch("q", 0, 1, pdsch);
    add_ignored_input("rnti", 0, ANY_OF(pdcch, shared));
    add_ignored_input("n_id", 0, ANY_OF(pdcch, shared));
    add_ignored_input("n_id", 1, ANY_OF(pdcch, shared));
    add_cut(SIDE_INPUT, "n_id", 8, ANY_OF(pdcch, shared));
    add_cut(SIDE_INPUT, "n_id", 10, pdcch);
    add_cut(SIDE_INPUT, "rnti", 15, shared);
}

void add_nr_control_faults(void) {
    add_small_blocks();
    add_messages();
    add_broadcasts();
    add_seeds();
}
