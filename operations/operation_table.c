/* The one table of operations. Listings, input checks, templates and the manual come from it. */
#include "model/lte.h"
#include "model/nr.h"
#include "model/structure.h"
#include "model/ueid.h"
#include "model/umts.h"
#include "model/wimax.h"

/* clang-format off */
#define LIST(type, ...) (const type[]){__VA_ARGS__}, sizeof((const type[]){__VA_ARGS__}) / sizeof(type)
#define FIELDS(...) {LIST(field, __VA_ARGS__)}

#define BITS(label, low, high) {.name = (label), .type = FIELD_BITS, .min = (low), .max = (high)}
#define INTEGER(label, low, high) {.name = (label), .min = (low), .max = (high)}
#define WHOLE_BYTES(label, low, high) {.name = (label), .min = (low), .max = (high), .step = 8}
#define CHOICE(label, ...) {.name = (label), .choices = LIST(int64_t, __VA_ARGS__)}
#define BOOLEAN(label) {.name = (label), .type = FIELD_BOOLEAN, .max = 1}
#define WORD(label, width) {.name = (label), .type = FIELD_WORD, .word_bits = (width)}
#define WORD_OF(label, width) {.name = (label), .type = FIELD_WORD, .width_field = (width)}
#define RESULT(label) {.name = (label)}
#define OPTIONAL(label) {.name = (label), .optional = true}

#define SIZE(label, low) INTEGER(label, low, MAX_SIZE_BITS)
#define DATA(low) BITS("data", low, MAX_SIZE_BITS)
#define CODEWORD(low) BITS("codeword", low, MAX_SIZE_BITS)
#define BLOCKS {.name = "blocks", .type = FIELD_BLOCKS}
#define RNTI WORD("rnti", 16)
#define BASE_GRAPH CHOICE("bg", 1, 2)
#define UEID_L CHOICE("L", 24, 16, 12, 8)
#define UEID(label) WORD_OF(label, "id_bits")
#define UEID_BITS INTEGER("id_bits", 1, 32)

#define GIVES_CODEWORD FIELDS(BITS("codeword", 0, 0))
#define GIVES_BLOCKS FIELDS(BLOCKS)
#define GIVES_OK FIELDS(BOOLEAN("ok"))
#define GIVES_OK_AND_DATA FIELDS(BOOLEAN("ok"), {.name = "data", .type = FIELD_BITS, .optional = true})

#define PLAIN_CRC(stem, basis, clause, title, id, width) \
    {stem ".compute", basis, clause, "The parity of " title, \
     FIELDS(DATA(0)), FIELDS(WORD("crc", width)), plain_crc_compute, id}, \
    {stem ".attach", basis, clause, "The data, then " title, \
     FIELDS(DATA(0)), GIVES_CODEWORD, plain_crc_attach, id}, \
    {stem ".check", basis, clause, "Whether " title " holds", \
     FIELDS(CODEWORD(width)), GIVES_OK, plain_crc_check, id}

#define STRUCTURE(letter, title, id) \
    {"structure." letter ".attach", BASIS_PROPOSAL, PER_BLOCK_PROPOSAL, \
     "C parts, with " title "; the cut and the polynomials are phyproof's choice", \
     FIELDS(DATA(1), INTEGER("C", 1, MAX_BLOCKS)), GIVES_BLOCKS, structure_attach, id}, \
    {"structure." letter ".check", BASIS_PROPOSAL, PER_BLOCK_PROPOSAL, \
     "Whether every CRC holds, and the blocks decoded until that is known", \
     FIELDS(BLOCKS), FIELDS(BOOLEAN("ok"), OPTIONAL("decoded")), structure_check, id}

#define WIMAX_BURST(stem, clause, title, form) \
    {stem ".attach", BASIS_PROPOSAL, clause, title "; a non-zero start is unconfirmed", \
     FIELDS(BITS("data", 8, 114800), INTEGER("K_FB", 1, WIMAX_MAX_BLOCKS), WORD("start", 15)), \
     GIVES_BLOCKS, wimax_burst_attach, form}, \
    {stem ".check", BASIS_PROPOSAL, clause, "Whether every CRC of the burst holds, and then its data", \
     FIELDS(BLOCKS, WORD("start", 15)), GIVES_OK_AND_DATA, wimax_burst_check, form}

#define LTE_AND_NR "TS 36.212 5.1.1, TS 38.212 5.1"
#define UEID_PROPOSAL "3GPP contribution on implicit UE identity, 2.0"
#define PER_BLOCK_PROPOSAL "3GPP contribution on CRC per block, 2"
#define UEID_CHOICES "; polynomials and parity order are phyproof's choice"

const operation OPERATIONS[] = {
    PLAIN_CRC("crc.24a", BASIS_STANDARD, LTE_AND_NR, "CRC24A", CRC_24A, 24),
    PLAIN_CRC("crc.24b", BASIS_STANDARD, LTE_AND_NR ", TS 25.212 4.2.1.1", "CRC24B", CRC_24B, 24),
    PLAIN_CRC("crc.24c", BASIS_STANDARD, "TS 38.212 5.1", "CRC24C", CRC_24C, 24),
    PLAIN_CRC("crc.16", BASIS_STANDARD, LTE_AND_NR ", TS 25.212 4.2.1.1", "CRC16", CRC_16, 16),
    PLAIN_CRC("crc.12", BASIS_STANDARD, "TS 25.212 4.2.1.1", "CRC12", CRC_12, 12),
    PLAIN_CRC("crc.11", BASIS_STANDARD, "TS 38.212 5.1", "CRC11", CRC_11, 11),
    PLAIN_CRC("crc.8", BASIS_STANDARD, "TS 36.212 5.1.1, TS 25.212 4.2.1.1", "CRC8", CRC_8, 8),
    PLAIN_CRC("crc.6", BASIS_STANDARD, "TS 38.212 5.1", "CRC6", CRC_6, 6),

    {"lte.pbch.attach", BASIS_STANDARD, "TS 36.212 5.3.1.1", "CRC16 under the mask of the antenna ports",
     FIELDS(BITS("data", 24, 24), CHOICE("ports", 1, 2, 4)), GIVES_CODEWORD, lte_broadcast_attach, 4},
    {"lte.pbch.check", BASIS_STANDARD, "TS 36.212 5.3.1.1", "The ports whose mask fits, or 0",
     FIELDS(BITS("codeword", 40, 40)), FIELDS(RESULT("ports")), lte_broadcast_check, 4},
    {"lte.npbch.attach", BASIS_STANDARD, "TS 36.212 6.4.1", "CRC16 under the mask of the antenna ports",
     FIELDS(BITS("data", 34, 34), CHOICE("ports", 1, 2)), GIVES_CODEWORD, lte_broadcast_attach, 2},
    {"lte.npbch.check", BASIS_STANDARD, "TS 36.212 6.4.1", "The ports whose mask fits, or 0",
     FIELDS(BITS("codeword", 50, 50)), FIELDS(RESULT("ports")), lte_broadcast_check, 2},
    {"lte.dci.attach", BASIS_STANDARD, "TS 36.212 5.3.3.2", "CRC16 XOR rnti XOR the UE's transmit antenna",
     FIELDS(DATA(1), RNTI, CHOICE("antenna", 0, 1)), GIVES_CODEWORD, lte_dci_attach, 0},
    {"lte.dci.check", BASIS_STANDARD, "TS 36.212 5.3.3.2", "Whether the word is for this rnti and antenna",
     FIELDS(CODEWORD(17), RNTI, CHOICE("antenna", 0, 1)), GIVES_OK, lte_dci_check, 0},
    {"lte.cqi.attach", BASIS_STANDARD, "TS 36.212 5.2.2.6", "Up to 11 bits go unchanged; more take CRC8",
     FIELDS(DATA(1)), GIVES_CODEWORD, lte_cqi_attach, 0},
    {"lte.segment.sizes", BASIS_STANDARD, "TS 36.212 5.1.2", "The code blocks and fillers for B bits",
     FIELDS(SIZE("B", 1)),
     FIELDS(RESULT("C"), OPTIONAL("C_plus"), OPTIONAL("C_minus"), OPTIONAL("K_plus"), OPTIONAL("K_minus"), OPTIONAL("F")),
     lte_segment_sizes, 0},
    {"lte.segment.blocks", BASIS_STANDARD, "TS 36.212 5.1.2",
     "Short blocks first, NULL fillers in front, and CRC24B on each of several",
     FIELDS(DATA(1)), GIVES_BLOCKS, lte_segment_blocks, 0},
    {"lte.tb.attach", BASIS_STANDARD, "TS 36.212 5.2.2.1-2, 5.3.2.1-2", "CRC24A, then segmentation; the blocks include their fillers",
     FIELDS(DATA(1)), GIVES_BLOCKS, lte_tb_attach, 0},
    {"lte.tb.check", BASIS_STANDARD, "TS 36.212 5.2.2.1-2, 5.3.2.1-2", "Whether every CRC holds, and then the data",
     FIELDS(BLOCKS, SIZE("A", 1)), GIVES_OK_AND_DATA, lte_tb_check, 0},

    {"nr.graph.select", BASIS_STANDARD, "TS 38.212 6.2.2, 7.2.2", "The LDPC base graph for a size and a rate below 1",
     FIELDS(SIZE("A", 1), INTEGER("rate_num", 1, INT32_MAX), INTEGER("rate_den", 2, INT32_MAX)),
     FIELDS(RESULT("bg")), nr_graph_select, 0},
    {"nr.segment.sizes", BASIS_STANDARD, "TS 38.212 5.2.2", "The code blocks for B bits, where they share them equally; F is per block",
     FIELDS(SIZE("B", 1), BASE_GRAPH),
     FIELDS(RESULT("C"), OPTIONAL("K_prime"), OPTIONAL("Zc"), OPTIONAL("K"), OPTIONAL("F")), nr_segment_sizes, 0},
    {"nr.segment.blocks", BASIS_STANDARD, "TS 38.212 5.2.2", "Data, CRC24B on each of several, then NULL fillers",
     FIELDS(DATA(1), BASE_GRAPH), GIVES_BLOCKS, nr_segment_blocks, 0},
    {"nr.tb.sizes", BASIS_STANDARD, "TS 38.212 7.2.1, 7.2.3", "The CRC length and the code blocks for A bits; F is per block",
     FIELDS(SIZE("A", 1), BASE_GRAPH),
     FIELDS(RESULT("C"), OPTIONAL("L"), OPTIONAL("K_prime"), OPTIONAL("Zc"), OPTIONAL("K"), OPTIONAL("F")),
     nr_tb_sizes, 0},
    {"nr.tb.attach", BASIS_STANDARD, "TS 38.212 7.2.1, 7.2.3", "CRC16 up to 3824 bits, else CRC24A; then segmentation, with the fillers",
     FIELDS(DATA(1), BASE_GRAPH), GIVES_BLOCKS, nr_tb_attach, 0},
    {"nr.tb.check", BASIS_STANDARD, "TS 38.212 7.2.1, 7.2.3", "Whether every CRC holds, and then the data",
     FIELDS(BLOCKS, SIZE("A", 1), BASE_GRAPH), GIVES_OK_AND_DATA, nr_tb_check, 0},
    {"nr.dci.attach", BASIS_STANDARD, "TS 38.212 7.3.2", "CRC24C of 24 unsent ones and the data, its last 16 bits XOR rnti",
     FIELDS(BITS("data", 12, 140), RNTI), GIVES_CODEWORD, nr_dci_attach, 0},
    {"nr.dci.check", BASIS_STANDARD, "TS 38.212 7.3.2", "Whether the word is for this rnti",
     FIELDS(BITS("codeword", 36, 164), RNTI), GIVES_OK, nr_dci_check, 0},
    {"nr.uci.attach", BASIS_STANDARD, "TS 38.212 6.3.1.2, 5.2.1", "One block or two, with no CRC, CRC6 or CRC11",
     FIELDS(BITS("data", 1, 1706), SIZE("E", 1)), GIVES_BLOCKS, nr_uci_attach, 0},
    {"nr.uci.check", BASIS_STANDARD, "TS 38.212 6.3.1.2, 5.2.1", "Whether each block's CRC holds, and then the data",
     FIELDS(BLOCKS, INTEGER("A", 12, 1706)), GIVES_OK_AND_DATA, nr_uci_check, 0},

    {"umts.crc.attach", BASIS_STANDARD, "TS 25.212 4.2.1", "The data, then L parity bits in reverse order",
     FIELDS(DATA(0), CHOICE("L", 24, 16, 12, 8, 0)), GIVES_CODEWORD, umts_crc_attach, 0},
    {"umts.crc.check", BASIS_STANDARD, "TS 25.212 4.2.1", "Whether the reversed parity holds",
     FIELDS(CODEWORD(0), CHOICE("L", 24, 16, 12, 8, 0)), GIVES_OK, umts_crc_check, 0},
    {"umts.segment.sizes", BASIS_STANDARD, "TS 25.212 4.2.2.2", "The code blocks and fillers for X bits",
     FIELDS(SIZE("X", 0), BOOLEAN("turbo")), FIELDS(RESULT("C"), OPTIONAL("K"), OPTIONAL("Y")), umts_segment_sizes, 0},
    {"umts.segment.blocks", BASIS_STANDARD, "TS 25.212 4.2.2.2", "Equal blocks, with real zeros in front and no CRC",
     FIELDS(DATA(0), BOOLEAN("turbo")), GIVES_BLOCKS, umts_segment_blocks, 0},
    {"umts.hsscch.attach", BASIS_UNCONFIRMED, "TS 25.212 4.6.4", "Both parts, then the reversed CRC16 XOR id; the reversal is from memory",
     FIELDS(BITS("data", 21, 21), WORD("id", 16)), GIVES_CODEWORD, umts_control_attach, 0},
    {"umts.hsscch.check", BASIS_UNCONFIRMED, "TS 25.212 4.6.4", "Whether the word is for this id",
     FIELDS(BITS("codeword", 37, 37), WORD("id", 16)), GIVES_OK, umts_control_check, 0},
    {"umts.eagch.attach", BASIS_UNCONFIRMED, "TS 25.212 4.10.2", "The reversed CRC16 XOR id; the reversal is from memory",
     FIELDS(BITS("data", 6, 6), WORD("id", 16)), GIVES_CODEWORD, umts_control_attach, 0},
    {"umts.eagch.check", BASIS_UNCONFIRMED, "TS 25.212 4.10.2", "Whether the word is for this id",
     FIELDS(BITS("codeword", 22, 22), WORD("id", 16)), GIVES_OK, umts_control_check, 0},

    {"ueid.xor.attach", BASIS_PROPOSAL, UEID_PROPOSAL, "The CRC XOR the identity, padded or cut to L bits" UEID_CHOICES,
     FIELDS(DATA(0), UEID_L, UEID("id"), UEID_BITS, BOOLEAN("pad_after")), GIVES_CODEWORD, ueid_xor_attach, 0},
    {"ueid.xor.check", BASIS_PROPOSAL, UEID_PROPOSAL, "Whether received XOR computed parity is the mask of id, and of group_id",
     FIELDS(CODEWORD(8), UEID_L, UEID("id"), UEID("group_id"), UEID_BITS, BOOLEAN("pad_after")),
     FIELDS(BOOLEAN("unique"), BOOLEAN("group"), {.name = "recovered", .type = FIELD_WORD, .width_field = "L", .optional = true}),
     ueid_xor_check, 0},
    {"ueid.concat.attach", BASIS_PROPOSAL, UEID_PROPOSAL, "The CRC covers the identity, which is not sent" UEID_CHOICES ", as is id_first",
     FIELDS(DATA(0), UEID_L, UEID("id"), UEID_BITS, BOOLEAN("id_first")), GIVES_CODEWORD, ueid_concat_attach, 0},
    {"ueid.concat.check", BASIS_PROPOSAL, UEID_PROPOSAL, "Whether the word is for this id",
     FIELDS(CODEWORD(8), UEID_L, UEID("id"), UEID_BITS, BOOLEAN("id_first")), GIVES_OK, ueid_concat_check, 0},
    {"ueid.preset.attach", BASIS_PROPOSAL, UEID_PROPOSAL, "The CRC register starts at the identity" UEID_CHOICES,
     FIELDS(DATA(0), UEID_L, WORD_OF("id", "L")), GIVES_CODEWORD, ueid_preset_attach, 0},
    {"ueid.preset.check", BASIS_PROPOSAL, UEID_PROPOSAL, "Whether the word is for this id",
     FIELDS(CODEWORD(8), UEID_L, WORD_OF("id", "L")), GIVES_OK, ueid_preset_check, 0},

    STRUCTURE("a", "CRC24A of all behind the last", STRUCTURE_A),
    STRUCTURE("b", "CRC24B behind each", STRUCTURE_B),
    STRUCTURE("c", "CRC24B behind each but the last, and CRC24A of all behind that", STRUCTURE_C),

    PLAIN_CRC("wimax.burst_crc", BASIS_PROPOSAL, "P802.16m/D3 16.3.11.1.1",
              "the burst CRC (as in the source's example, not its equation 275)", CRC_WIMAX_BURST, 16),
    PLAIN_CRC("wimax.fec_crc", BASIS_PROPOSAL, "P802.16m/D3 16.3.11.1.4", "the FEC block CRC", CRC_WIMAX_FEC, 16),
    {"wimax.burst.payload", BASIS_PROPOSAL, "P802.16m/D3 16.3.11.1.2",
     "What K_FB blocks of N_FB bits hold beside their CRCs; allowing any whole bytes is phyproof's choice",
     FIELDS(INTEGER("K_FB", 1, WIMAX_MAX_BLOCKS), WHOLE_BYTES("N_FB", WIMAX_MIN_BLOCK_BITS, WIMAX_MAX_BLOCK_BITS)),
     FIELDS(RESULT("N_PL"), OPTIONAL("N_DB")), wimax_burst_payload, 0},
    {"wimax.burst.sizes", BASIS_UNCONFIRMED, "P802.16m/D3 16.3.11.1.2, Table 923",
     "The smallest burst that holds N_PL; the table is from memory, and 127 to 294 bytes are refused",
     FIELDS(WHOLE_BYTES("N_PL", 8, 114800)),
     FIELDS(RESULT("K_FB"), RESULT("N_FB"), OPTIONAL("N_DB"), OPTIONAL("padding")), wimax_burst_sizes, 0},
    WIMAX_BURST("wimax.burst", "P802.16m/D3 16.3.11.1, as amended",
                "The burst CRC if K_FB > 1, then K_FB randomized parts, each with its FEC block CRC", WIMAX_AMENDED),
    WIMAX_BURST("wimax.burst_d3", "P802.16m/D3 16.3.11.1",
                "As wimax.burst, but a lone block takes the burst CRC, before the randomizer", WIMAX_DRAFT_3),
};
/* clang-format on */

const size_t OPERATION_COUNT = COUNT_OF(OPERATIONS);
