/* Control on NR's PUSCH, sized or placed wrongly. */
#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "faults/string_kinds.h"
#include "faults/thresholds.h"
#include "model/nr/ulsch_multiplex.h"
#include "operations/families/nr_control.h"

static int64_t whole_room(int64_t room, nr_ack_claim ack) {
    (void)ack;
    return room;
}

static int64_t room_with_reserved(int64_t room, nr_ack_claim ack) {
    return room - ack.held;
}

static int64_t room_without_reserved(int64_t room, nr_ack_claim ack, int64_t csi1) {
    return room - ack.held - ack.reserved - csi1;
}

static int64_t room_with_part_1(int64_t room, nr_ack_claim ack, int64_t csi1) {
    (void)csi1;
    return room - ack.held;
}

static int64_t bits_without_fillers(const nr_transport_sizes *sizes) {
    return sizes->C * sizes->K_prime;
}

static int64_t bits_of_one_block(const nr_transport_sizes *sizes) {
    return sizes->K;
}

static void add_sizes(void) {
    operation_set sizes = THESE(&OP_NR_ULSCH_SIZES);
    static const char part_1[] =
        "Take what HARQ-ACK holds or reserves off the room for CSI part 1.";
    static const char part_2[] =
        "Take part 1, and a HARQ-ACK of over 2 bits, off the room for CSI part 2.";
    static const char sum[] = "Divide by C K, fillers included.";
    const fault faults[] = {
        {"nr-csi1-room-with-ack", "HARQ-ACK is not taken off the room for CSI part 1.", part_1,
         sizes, .changes = {WRAP(NR_ULSCH_SIZING, left_for_csi1, whole_room)}},
        {"nr-csi1-room-with-reserved",
         "The reserved elements are not taken off the room for CSI part 1.", part_1, sizes,
         .changes = {WRAP(NR_ULSCH_SIZING, left_for_csi1, room_with_reserved)}},
        {"nr-csi2-room-without-reserved",
         "The reserved elements are taken off the room for CSI part 2.", part_2, sizes,
         .changes = {WRAP(NR_ULSCH_SIZING, left_for_csi2, room_without_reserved)}},
        {"nr-csi2-room-with-part-1", "CSI part 1 is not taken off the room for part 2.", part_2,
         sizes, .changes = {WRAP(NR_ULSCH_SIZING, left_for_csi2, room_with_part_1)}},
        {"nr-uci-share-without-fillers",
         "The control's share is measured against the blocks without their fillers.", sum, sizes,
         .changes = {WRAP(NR_ULSCH_SIZING, data_bits, bits_without_fillers)}},
        {"nr-uci-share-of-one-block", "The control's share is measured against one code block.",
         sum, sizes, .changes = {WRAP(NR_ULSCH_SIZING, data_bits, bits_of_one_block)}},
        {"nr-uci-share-without-crc", "The control's CRC does not count towards its share.",
         "Add 6 bits from 12 on, and 11 from 20 on.", sizes,
         .changes = {SET(NR_ULSCH_SIZING, longest_without_crc, 1706)}},
        {"nr-ack-reserved-for-one-bit", "Elements are reserved for one bit of HARQ-ACK.",
         "With up to 2 bits, even none, reserve for 2.", sizes,
         .changes = {SET(NR_ULSCH_SIZING, reserved_for, 1)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_threshold(
        (threshold){"nr-uci-share-longest-bare", MEMBER(NR_ULSCH_SIZING, longest_without_crc),
                    "The longest control whose share counts no CRC", sizes, .wrong = {10, 12}});
    add_threshold((threshold){
        "nr-uci-share-longest-with-crc6", MEMBER(NR_ULSCH_SIZING, longest_with_crc6),
        "The longest control whose share counts 6 bits of CRC", sizes, .wrong = {18, 20, 11}});
    add_threshold((threshold){
        "nr-ack-longest-puncturing", MEMBER(NR_ULSCH_SIZING, longest_puncturing),
        "The longest HARQ-ACK that goes into reserved elements", sizes, .wrong = {1, 3}});
    add_ceiling((quotient){"nr-uci-share", MEMBER(NR_ULSCH_SIZING, round_wanted),
                           "The count of elements that control asks for", MEND_CEILING, sizes});
    add_ceiling((quotient){"nr-uci-cap", MEMBER(NR_ULSCH_SIZING, round_cap),
                           "alpha times the elements, which caps the control,", MEND_CEILING,
                           sizes});
    add_ignored_input("alpha", 1000, sizes);
    add_ignored_input("N_L", 1, sizes);
    add_ignored_input("dmrs_re", 12, sizes);
    add_cut(SIDE_INPUT, "beta_ack", 16, sizes);
    add_cut(SIDE_INPUT, "O_csi1", 8, sizes);
    add_cut(SIDE_OUTPUT, "G_sch", 16, sizes);
}

static unsigned all_plain(unsigned plain, unsigned dmrs) {
    (void)dmrs;
    return plain;
}

static unsigned after_last_dmrs(unsigned plain, unsigned dmrs) {
    return plain & ~low_ones((unsigned)floor_log2(dmrs | 1));
}

static unsigned late_symbols(const nr_pusch_elements *grid) {
    return grid->late;
}

static int64_t adjacent(int64_t dividend, int64_t divisor) {
    (void)dividend, (void)divisor;
    return 1;
}

static void short_ack_dropped(model_call *call, record *in) {
    if (input_number(call, "G_reserved")) {
        in->values[field_find(call->op->inputs, "ack")].bits.count = 0;
    }
}

static void add_places(void) {
    operation_set multiplex = THESE(&OP_NR_ULSCH_MULTIPLEX);
    operation_set both = THESE(&OP_NR_ULSCH_SIZES, &OP_NR_ULSCH_MULTIPLEX);
    static const char late[] = "HARQ-ACK has the symbols without DMRS that follow the first DMRS.";
    static const char reserved[] = "CSI part 1 avoids the reserved elements; part 2 and the data "
                                   "fill them, and HARQ-ACK overwrites those.";
    const fault faults[] = {
        {"nr-ack-before-dmrs", "HARQ-ACK also has the symbols before the first DMRS.", late, both,
         .changes = {WRAP(NR_PUSCH_SYMBOLS, late, all_plain)}},
        {"nr-ack-after-last-dmrs", "HARQ-ACK has only the symbols after the last DMRS.", late, both,
         .changes = {WRAP(NR_PUSCH_SYMBOLS, late, after_last_dmrs)}},
        {"nr-csi-after-dmrs", "CSI starts after the first DMRS, as HARQ-ACK does.",
         "Start it at the first symbol without DMRS.", multiplex,
         .changes = {WRAP(NR_ULSCH_MULTIPLEXER, csi_symbols, late_symbols)}},
        {"nr-csi1-in-reserved", "CSI part 1 also takes reserved elements.", reserved, multiplex,
         .changes = {SET(NR_ULSCH_MULTIPLEXER, csi1_avoids, NR_FILLED)}},
        {"nr-csi2-avoids-reserved", "CSI part 2 avoids the reserved elements.", reserved, multiplex,
         .changes = {SET(NR_ULSCH_MULTIPLEXER, csi2_avoids, NR_FILLED | NR_RESERVED)}},
        {"nr-short-ack-dropped", "A HARQ-ACK with reserved elements is not sent.", reserved,
         multiplex, .steps.alter_inputs = short_ack_dropped},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    quotient distance = {"nr-uci-distance", MEMBER(NR_ULSCH_MULTIPLEXER, round_distance),
                         "The distance between the control's elements in its last symbol",
                         "Take floor(candidates/elements left).", multiplex};
    add_floor(distance);
    add_rounding(distance, (wrong_rounding){"always-one", "is always 1", adjacent});
    add_packing_faults("nr-multiplex", "the multiplexed PUSCH", multiplex);
    add_ignored_input("G_reserved", 0, multiplex);
}

void add_nr_pusch_faults(void) {
    add_sizes();
    add_places();
}
