/* Every dial. Rows, columns and entries are counted from 0, as the standards' tables count them. */
#include "faults/solvable/dials.h"
#include "model/block/code.h"
#include "model/conv/encoder.h"
#include "model/conv/rate_matching.h"
#include "model/gold/sequence.h"
#include "model/ldpc/buffer.h"
#include "model/lte/control_channels.h"
#include "model/lte/control_crc.h"
#include "model/lte/scrambling.h"
#include "model/lte/segmentation.h"
#include "model/lte/shared_channel.h"
#include "model/lte/ulsch_interleaver.h"
#include "model/lte/ulsch_sizes.h"
#include "model/lte/uplink_control.h"
#include "model/nr/broadcast.h"
#include "model/nr/control_crc.h"
#include "model/nr/scrambling.h"
#include "model/nr/segmentation.h"
#include "model/nr/transport_size.h"
#include "model/polar/construction.h"
#include "model/polar/encoder.h"
#include "model/polar/tables.h"
#include "model/turbo/encoder.h"
#include "model/turbo/interleaver.h"
#include "model/turbo/rate_matching.h"

#include <stdio.h>

#define PLACE(...)                                                                                 \
    short_text place;                                                                              \
    snprintf(place.text, sizeof place.text, __VA_ARGS__);                                          \
    return place

static short_text shift_place(const dial *own, size_t entry) {
    const ldpc_graph *graph = own->first.step;
    const ldpc_entry *at = &graph->entries[entry / LDPC_LIFTING_SETS];
    PLACE("In lifting set %zu, graph %d, row %d, column %d has shift", entry % LDPC_LIFTING_SETS,
          graph == &LDPC_GRAPH_1 ? 1 : 2, at->row, at->column);
}

static short_text start_place(const dial *own, size_t entry) {
    (void)own;
    PLACE("With graph %zu, the numerator of k0 at rv %zu is", entry / 4 + 1, entry % 4);
}

static short_text qpp_place(const dial *own, size_t entry) {
    (void)own;
    PLACE("For K = %d, the turbo interleaver's f%zu is", TURBO_INTERLEAVER.table[entry / 2].K,
          entry % 2 + 1);
}

static short_text column_place(const dial *own, size_t entry) {
    PLACE("With the %s cyclic prefix, entry %zu of %s is", entry < 4 ? "normal" : "extended",
          entry % 4, own->title);
}

/* clang-format off */
#define ONE(step, member) .first = MEMBER(step, member), .count = 1
#define SOME(step, array, entries) \
    .first = {&(step), sizeof(step), offsetof(__typeof__(step), array), sizeof((step).array[0])}, .count = (entries)
#define ALL(step, array) SOME(step, array, COUNT_OF((step).array))
#define SHIFTS(graph, entry_count) \
    SOME(graph, entries[0].V, (size_t)(entry_count) * LDPC_LIFTING_SETS), .columns = LDPC_LIFTING_SETS, .row_bytes = sizeof(ldpc_entry), .place = shift_place
#define BYTE_TABLE(label, its_title, id, width) \
    {"crc-table/" label, "the byte table of " its_title, DIAL_WORD, 0, (INT64_C(1) << (width)) - 1, .count = 256, .byte_table = &CRC_CODES[id]}

/* The small ones stand first, as they take the least time. */
static const dial DIALS[] = {
    {"conv-generators", "the convolutional code's generators", DIAL_OCTAL, 0, 0177, ALL(CONV_ENCODER, generators)},
    {"turbo-feedback", "the turbo encoder's feedback polynomial", DIAL_OCTAL, 010, 017, ONE(TURBO_ENCODER, feedback)},
    {"turbo-parity", "the turbo encoder's parity polynomial", DIAL_OCTAL, 0, 017, ONE(TURBO_ENCODER, parity)},
    {"turbo-first-states", "the states in which the two turbo encoders start", DIAL_NUMBER, 0, 7, ALL(TURBO_ENCODER, first_state)},
    {"turbo-tail", "the order of the tail bits (four for each of d0, d1 and d2)", DIAL_ORDER, 0, 11, SOME(TURBO_ENCODER, tail[0], 12)},
    {"turbo-stream-shifts", "the shifts of the three sub-block interleavers", DIAL_NUMBER, 0, 2, ALL(TURBO_RATE_MATCHING, shift)},
    {"turbo-first-column", "the column at which rv 0 starts", DIAL_NUMBER, 0, 95, ONE(TURBO_RATE_MATCHING, first_column)},
    {"turbo-rv-factor", "the factor before ceil(N_cb / 8R) in k0", DIAL_NUMBER, 0, 8, ONE(TURBO_RATE_MATCHING, columns_per_rv)},
    {"turbo-rv-parts", "the factor of R under N_cb in k0", DIAL_NUMBER, 1, 32, ONE(TURBO_RATE_MATCHING, parts)},
    {"turbo-columns", "the turbo code's column permutation", DIAL_ORDER, 0, 31, ALL(TURBO_RATE_MATCHING, P)},
    {"conv-columns", "the convolutional code's column permutation", DIAL_ORDER, 0, 31, ALL(CONV_RATE_MATCHING, P)},
    {"block-code-32", "the basis sequences of the (32, O) code (bit 0 on top)", DIAL_WORD, 0, UINT32_MAX, SOME(BLOCK_CODE_32, lines, 11)},
    {"block-code-20", "the basis sequences of the (20, A) code (bit 0 on top)", DIAL_WORD, 0, 0xfffff, ALL(BLOCK_CODE_20, lines)},
    {"lte-harq-processes", "M_limit", DIAL_NUMBER, 1, 32, ONE(LTE_BUFFER_SIZING, M_limit)},
    {"lte-mask-of-2-ports", "the CRC mask of two ports", DIAL_WORD, 0, 0xffff, ONE(LTE_BROADCAST_CRC, mask_of_2_ports)},
    {"lte-mask-of-4-ports", "the CRC mask of four ports", DIAL_WORD, 0, 0xffff, ONE(LTE_BROADCAST_CRC, mask_of_4_ports)},
    {"lte-antenna-mask", "the CRC mask of antenna 1", DIAL_WORD, 0, 0xffff, ONE(LTE_DCI_CRC, mask_of_antenna_1)},
    {"lte-ri-columns", "the columns of RI (in the order of use)", DIAL_ORDER, 0, 10, SOME(LTE_CHANNEL_INTERLEAVER, ri_columns[0], 8), .place = column_place},
    {"lte-ack-columns", "the columns of HARQ-ACK (in the order of use)", DIAL_ORDER, 0, 10, SOME(LTE_CHANNEL_INTERLEAVER, ack_columns[0], 8), .place = column_place},
    {"lte-bundling-words", "the words that scramble a bundled HARQ-ACK", DIAL_WORD, 0, 15, ALL(LTE_ACK_CODE, w)},
    {"lte-ack-offsets", "the HARQ-ACK offsets, in eighths,", DIAL_NUMBER, 1, 2048, ALL(LTE_UPLINK_SIZING, beta_ack)},
    {"lte-ri-offsets", "the RI offsets, in eighths,", DIAL_NUMBER, 1, 2048, ALL(LTE_UPLINK_SIZING, beta_ri)},
    {"lte-cqi-offsets", "the CQI offsets, in eighths,", DIAL_NUMBER, 1, 2048, ALL(LTE_UPLINK_SIZING, beta_cqi)},
    {"lte-ri-cap", "the most RI symbols for each subcarrier", DIAL_NUMBER, 1, 12, ONE(LTE_UPLINK_SIZING, most_ri_columns)},
    {"lte-ack-cap", "the most HARQ-ACK symbols for each subcarrier", DIAL_NUMBER, 1, 12, ONE(LTE_UPLINK_SIZING, most_ack_columns)},
    {"lte-rnti-shift", "the power of 2 beside the RNTI in c_init", DIAL_NUMBER, 0, 16, ONE(LTE_SCRAMBLING, rnti_shift)},
    {"lte-q-shift", "the power of 2 beside q in c_init", DIAL_NUMBER, 0, 20, ONE(LTE_SCRAMBLING, q_shift)},
    {"lte-subframe-shift", "the power of 2 beside the subframe in c_init", DIAL_NUMBER, 0, 20, ONE(LTE_SCRAMBLING, subframe_shift)},
    {"lte-pdcch-shift", "the power of 2 beside the subframe in c_init", DIAL_NUMBER, 0, 20, ONE(LTE_SCRAMBLING, pdcch_subframe_shift)},
    {"lte-pcfich-shift", "the power of 2 beside the product in c_init", DIAL_NUMBER, 0, 20, ONE(LTE_SCRAMBLING, pcfich_product_shift)},
    {"lte-pucch-shift", "the power of 2 beside the product in c_init", DIAL_NUMBER, 0, 20, ONE(LTE_SCRAMBLING, pucch_product_shift)},
    {"gold-x1-taps", "the taps of x1 (bit i stands for x1(n + i))", DIAL_WORD, 0, INT32_MAX, ONE(GOLD_CODE, x1_taps)},
    {"gold-x2-taps", "the taps of x2 (bit i stands for x2(n + i))", DIAL_WORD, 0, INT32_MAX, ONE(GOLD_CODE, x2_taps)},
    {"gold-x1-start", "the start of x1 (bit i is x1(i))", DIAL_WORD, 0, INT32_MAX, ONE(GOLD_CODE, x1_start)},
    {"gold-offset", "N_c, the sequence's offset,", DIAL_NUMBER, 0, 3300, ONE(GOLD_CODE, N_c)},
    {"nr-pbch-stretch", "the part of the sequence that each block index takes", DIAL_NUMBER, 0, 2000, ONE(NR_PBCH_SCRAMBLING, stretch_bits)},
    {"nr-pbch-stretches", "the number of block indexes that differ in their scrambling", DIAL_NUMBER, 1, 64, ONE(NR_PBCH_SCRAMBLING, stretches)},
    {"nr-bch-order", "the BCH's payload interleaver G", DIAL_ORDER, 0, 31, ALL(NR_BROADCAST, G)},
    {"nr-leading-ones", "the number of ones before the DCI in its CRC", DIAL_NUMBER, 0, 32, ONE(NR_DCI_CRC, leading_ones)},
    {"ldpc-starts", "the numerators of k0", DIAL_NUMBER, 0, 65, SOME(LDPC_BUFFER, start_column[0], 8), .place = start_place},
    {"polar-pc-register", "the length of the parity-check register", DIAL_NUMBER, 1, 32, ONE(POLAR_ENCODER, pc_period)},
    {"polar-subblocks", "the polar sub-block pattern P", DIAL_ORDER, 0, POLAR_SUBBLOCKS - 1, ALL(POLAR_SUBBLOCK_PATTERN, entries)},
    {"nr-elements-of-prb", "the most resource elements of a PRB", DIAL_NUMBER, 1, 200, ONE(NR_SIZE_RULE, most_elements)},
    {"nr-lbrm-prbs", "the table of n_PRB,LBRM", DIAL_NUMBER, 1, 275, SOME(NR_LBRM_RULE, N_prb.entries, 7)},
    {"nr-lifting-sizes", "the lifting sizes, in rising order,", DIAL_NUMBER, 2, 512, SOME(NR_SEGMENTATION, Z.entries, 51)},
    {"nr-transport-sizes", "the table of transport block sizes", DIAL_NUMBER, 1, 4000, SOME(NR_SIZE_RULE, table.entries, 93)},
    {"lte-block-sizes", "the turbo code's block sizes", DIAL_NUMBER, 40, 6700, SOME(LTE_SEGMENTATION, K.entries, TURBO_SIZE_COUNT)},
    {"turbo-interleaver", "the turbo interleaver's table", DIAL_NUMBER, 0, 1023, .first = MEMBER(TURBO_INTERLEAVER, table[0].f1), .count = (size_t)2 * TURBO_SIZE_COUNT, .columns = 2, .row_bytes = sizeof(turbo_qpp), .place = qpp_place},
    {"polar-input-pattern", "the polar input interleaver's pattern", DIAL_ORDER, 0, POLAR_MAX_INTERLEAVED - 1, ALL(POLAR_INPUT_PATTERN, entries)},
    BYTE_TABLE("crc24a", "CRC24A", CRC_24A, 24),
    BYTE_TABLE("crc24b", "CRC24B", CRC_24B, 24),
    BYTE_TABLE("crc24c", "CRC24C", CRC_24C, 24),
    BYTE_TABLE("crc16", "CRC16", CRC_16, 16),
    BYTE_TABLE("crc12", "CRC12", CRC_12, 12),
    BYTE_TABLE("crc11", "CRC11", CRC_11, 11),
    BYTE_TABLE("crc8", "CRC8", CRC_8, 8),
    BYTE_TABLE("burst", "the burst CRC", CRC_WIMAX_BURST, 16),
    BYTE_TABLE("fec", "the FEC block's CRC", CRC_WIMAX_FEC, 16),
    {"ldpc-graph-1", "base graph 1", DIAL_NUMBER, 0, LDPC_MAX_ZC - 1, SHIFTS(LDPC_GRAPH_1, 316)},
    {"ldpc-graph-2", "base graph 2", DIAL_NUMBER, 0, LDPC_MAX_ZC - 1, SHIFTS(LDPC_GRAPH_2, 197)},
    {"polar-reliability", "the polar reliability order", DIAL_ORDER, 0, POLAR_MAX_N - 1, ALL(POLAR_RELIABILITY, entries)},
};
/* clang-format on */

const dial *all_dials(size_t *count) {
    *count = COUNT_OF(DIALS);
    return DIALS;
}
