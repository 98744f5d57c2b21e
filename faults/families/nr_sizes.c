/* NR's transport block sizes, its buffers and its shares of coded bits, computed wrongly. */
#include "faults/families/crc_scopes.h"
#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "faults/thresholds.h"
#include "model/ldpc/buffer.h"
#include "model/nr/segmentation.h"
#include "operations/families/nr_fields.h"
#include "operations/families/nr_segmentation.h"
#include "operations/families/nr_shared_channel.h"

static nr_information floored_information(const nr_size_rule *clause, const nr_grant *grant) {
    nr_information exact = NR_SIZE_RULE.information(clause, grant);
    return (nr_information){exact.num / exact.den, 1};
}

static nr_information information_in_16_bits(const nr_size_rule *clause, const nr_grant *grant) {
    return (nr_information){floored_information(clause, grant).num % 65536, 1};
}

/* The model goes on with the whole part. An odd one lies on the same side of every step and tie as
 * the fraction. */
static nr_information information_with_fraction(const nr_size_rule *clause, const nr_grant *grant) {
    nr_information exact = NR_SIZE_RULE.information(clause, grant);
    return (nr_information){exact.num / exact.den | (exact.num % exact.den != 0), 1};
}

/* For a rounding that sees the fraction of N_info: once with it, and once without. */
static void add_step(quotient place, wrong_rounding way) {
    catalogue_add((fault){phrase("%s/%s", place.name, way.name),
                          phrase("%s %s.", place.meaning, way.text), place.mend, place.scope,
                          .changes = {{place.member, .function = (any_function)way.round},
                                      WRAP(NR_SIZE_RULE, information, information_with_fraction)}});
    add_rounding(place, (wrong_rounding){phrase("%s/floored", way.name),
                                         phrase("%s, after N_info has lost its fraction", way.text),
                                         way.round});
}

static void next_width(model_call *call, record *in) {
    *number_in(call, in, "N_prb") = min_of(input_number(call, "N_prb") + 1, NR_MAX_PRB);
}

static int64_t tie_down(int64_t dividend, int64_t divisor) {
    return (2 * dividend + divisor - 1) / (2 * divisor);
}

static int64_t tie_to_even(int64_t dividend, int64_t divisor) {
    int64_t up = (2 * dividend + divisor) / (2 * divisor);
    return up % 2 ? tie_down(dividend, divisor) : up;
}

static void size_of_the_carrier(model_call *call) {
    nr_grant grant = {.N_prb = input_number(call, "N_prb"),
                      .N_symb = 13,
                      .R = NR_LBRM_RULE.R,
                      .Qm = input_number(call, "Qm"),
                      .N_L = input_number(call, "N_L")};
    nr_tbs_size(&call->work, &grant, &output_given(call, "tbs_lbrm")->number);
}

static void add_transport_sizes(void) {
    operation_set tbs = THESE(&OP_NR_TBS_SIZE);
    static const char fraction[] =
        "Keep N_info as an exact fraction until it has been compared with 3824.";
    static const char low_rate[] = "Up to and including R = 1/4, take C = ceil((N + 24)/3816).";
    const fault faults[] = {
        {"nr-tbs-information-floored", "N_info is rounded down before it is compared with 3824.",
         fraction, tbs, .changes = {WRAP(NR_SIZE_RULE, information, floored_information)}},
        {"nr-tbs-information-in-16-bits", "N_info is rounded down and taken modulo 65536.",
         fraction, tbs, .changes = {WRAP(NR_SIZE_RULE, information, information_in_16_bits)}},
        {"nr-tbs-3824-excluded", "An N_info of exactly 3824 does not take its size from the table.",
         "Use the table up to and including 3824.", tbs,
         .changes = {SET(NR_SIZE_RULE, longest_from_table, 3823),
                     WRAP(NR_SIZE_RULE, information, information_with_fraction)}},
        {"nr-lbrm-widths-excluded", "An N_prb that is one of the table's widths takes the next.",
         "Take the first width that is at least N_prb.", THESE(&OP_NR_LBRM_SIZE),
         .steps.alter_inputs = next_width},
        {"nr-tbs-low-rate-ignored",
         "A low rate does not change the block count that the size is fitted to.", low_rate, tbs,
         .changes = {SET(NR_SIZE_RULE, low_rate.num, 0)}},
        {"nr-tbs-quarter-rate-excluded", "A rate of exactly 1/4 does not count as low.", low_rate,
         tbs,
         .changes = {SET(NR_SIZE_RULE, low_rate.num, RATE_UNIT / 4 - 1),
                     SET(NR_SIZE_RULE, low_rate.den, RATE_UNIT)}},
        {"nr-tbs-crc-not-subtracted",
         "Above 3824, N_info is quantized without taking 24 off first.", "Quantize N_info - 24.",
         tbs, .changes = {SET(NR_SIZE_RULE, large.crc_bits, 0)}},
        {"nr-tbs-least-step-missing", "A small N_info is quantized in steps of less than 8.",
         "Take n = max(3, floor(log2 N_info) - 6).", tbs,
         .changes = {SET(NR_SIZE_RULE, small.least_n, 0)}},
        {"nr-tbs-least-large-size-missing", "Above 3824, the quantized N_info may fall below 3840.",
         "Take the larger of it and 3840.", tbs, .changes = {SET(NR_SIZE_RULE, large.least, 0)}},
        {"nr-lbrm-width-not-rounded", "The limit is computed from N_prb as it is.",
         "First raise N_prb to 32, 66, 107, 135, 162, 217 or 273.", THESE(&OP_NR_LBRM_SIZE),
         .steps.alter_outputs = size_of_the_carrier},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_threshold((threshold){"nr-tbs-most-elements", MEMBER(NR_SIZE_RULE, most_elements),
                              "The most elements that count in a PRB", tbs,
                              .wrong = {155, 157, 168}});
    add_threshold((threshold){"nr-tbs-longest-from-table", MEMBER(NR_SIZE_RULE, longest_from_table),
                              "The largest N_info that takes its size from the table", tbs,
                              .wrong = {3823, 3825, 3840}});
    catalogue_add(mistyped_number("nr-tbs-longest-unsplit",
                                  (step_member)MEMBER(NR_SIZE_RULE, longest_in_one_block), 8448,
                                  "The largest quantized N_info that counts as one block", tbs));
    catalogue_add(mistyped_number("nr-tbs-block", (step_member)MEMBER(NR_SIZE_RULE, block), 8448,
                                  "The divisor of the block count above rate 1/4", tbs));
    catalogue_add(mistyped_number("nr-tbs-low-rate-block",
                                  (step_member)MEMBER(NR_SIZE_RULE, low_rate_block), 3840,
                                  "The divisor of the block count up to rate 1/4", tbs));
    quotient small = {"nr-tbs-small-step", MEMBER(NR_SIZE_RULE, small.round),
                      "Up to 3824, N_info/2^n", "Round it down.", tbs};
    add_step(small, ROUNDED_UP);
    add_rounding(small, ROUNDED_TO_NEAREST);
    catalogue_add((fault){
        "nr-tbs-small-unquantized",
        "Up to 3824, the table is searched with N_info itself, not quantized.",
        "Round it down to a multiple of 2^n first.", tbs,
        .changes = {SET(NR_SIZE_RULE, small.least_n, 0), SET(NR_SIZE_RULE, small.kept_log, 32)}});
    quotient large = {"nr-tbs-large-step", MEMBER(NR_SIZE_RULE, large.round), "(N_info - 24)/2^n",
                      "Round it to the nearest, and a tie upwards.", tbs};
    add_rounding(large, ROUNDED_DOWN);
    add_step(large, ROUNDED_UP);
    add_step(large, (wrong_rounding){"tie-down", "is rounded down at a tie", tie_down});
    add_step(large, (wrong_rounding){"tie-to-even", "is rounded to the even number at a tie",
                                     tie_to_even});
    add_rounding((quotient){"nr-tbs-block-count", MEMBER(NR_SIZE_RULE, round_C),
                            "The block count that the size is fitted to", MEND_CEILING, tbs},
                 ROUNDED_DOWN);
    add_ceiling((quotient){"nr-tbs-bytes", MEMBER(NR_SIZE_RULE, round_bytes), "(N + 24)/8C",
                           MEND_CEILING, tbs});
    add_ignored_input("overhead", 0, tbs);
    add_ignored_input("scaling", 0, tbs);
    add_ignored_input("N_L", 1, tbs);
    add_cut(SIDE_INPUT, "N_prb", 8, THESE(&OP_NR_TBS_SIZE, &OP_NR_LBRM_SIZE));
    add_cut(SIDE_OUTPUT, "A", 16, tbs);
    add_cut(SIDE_OUTPUT, "A", 20, tbs);
}

static void longer_shares_first(model_call *call, record *in) {
    int64_t *r = number_in(call, in, "r");
    *r = input_number(call, "C") - 1 - *r;
}

static void shares_begin_late(model_call *call, record *in) {
    int64_t *r = number_in(call, in, "r");
    *r = max_of(*r - 1, 0);
}

static void add_shares(void) {
    operation_set shares = THESE(&OP_NR_RATEMATCH_SIZES);
    static const char mend[] = "With U = G/(Qm N_L), give the last U mod C blocks ceil(U/C) "
                               "symbols on each layer, and the others floor(U/C).";
    const fault faults[] = {
        {"nr-shares-longer-first", "The longer shares of G go to the first blocks.", mend, shares,
         .steps.alter_inputs = longer_shares_first},
        {"nr-shares-one-too-few-longer", "The longer shares of G begin one block late.", mend,
         shares, .steps.alter_inputs = shares_begin_late},
        {"nr-shares-all-shorter", "Every block gets the shorter share of G.", mend, shares,
         .changes = {WRAP(LDPC_SHARES, round_last, floor_div)}},
        {"nr-shares-all-longer", "Every block gets the longer share of G.", mend, shares,
         .changes = {WRAP(LDPC_SHARES, round_first, ceil_div)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_ignored_input("N_L", 1, shares);
    add_cut(SIDE_INPUT, "G", 16, shares);
    add_cut(SIDE_INPUT, "G", 20, shares);
    add_cut(SIDE_OUTPUT, "E", 15, shares);
    add_cut(SIDE_OUTPUT, "E", 16, shares);
}

static int64_t start_between_columns(const ldpc_buffer *clause, const ldpc_code *code, int64_t N_cb,
                                     int64_t rv) {
    return clause->start_column[code->bg - 1][rv] * N_cb * code->Zc / code->N;
}

static int64_t start_of_full_buffer(const ldpc_buffer *clause, const ldpc_code *code, int64_t N_cb,
                                    int64_t rv) {
    (void)N_cb;
    return LDPC_BUFFER.start(clause, code, code->N, rv);
}

static int64_t start_of_graph_1(const ldpc_buffer *clause, const ldpc_code *code, int64_t N_cb,
                                int64_t rv) {
    return clause->start_column[0][rv] * N_cb / (66 * code->Zc) * code->Zc;
}

static int64_t start_at_quarters(const ldpc_buffer *clause, const ldpc_code *code, int64_t N_cb,
                                 int64_t rv) {
    (void)clause;
    return rv * N_cb / (4 * code->Zc) * code->Zc;
}

static int64_t start_in_sending_order(const ldpc_buffer *clause, const ldpc_code *code,
                                      int64_t N_cb, int64_t rv) {
    static const int64_t order[] = {0, 2, 3, 1};
    return LDPC_BUFFER.start(clause, code, N_cb, order[rv]);
}

static int64_t down_to_bytes(int64_t dividend, int64_t divisor) {
    return dividend / divisor / 8 * 8;
}

static void blocks_of_the_limit(model_call *call, record *in) {
    *number_in(call, in, "C") = ceil_div(input_number(call, "tbs_lbrm") + 24, 8424);
}

static void add_buffers(void) {
    operation_set buffer = THESE(&OP_NR_BUFFER_SIZES);
    operation_set starts = THESE(&OP_NR_BUFFER_SIZES, &OP_NR_LDPC_RATEMATCH);
    static const char k0[] = "Take k0 = floor(s N_cb/N) Zc, with s = 0, 17, 33, 56 for graph 1 and "
                             "0, 13, 25, 43 for graph 2.";
    static const char N_ref[] =
        "Take N_ref = floor(3 tbs_lbrm/2C), with the C of the transport block that is sent.";
    const fault faults[] = {
        {"nr-k0-rounded-last", "k0 is rounded down to a bit, not to a multiple of Zc.", k0, starts,
         .changes = {WRAP(LDPC_BUFFER, start, start_between_columns)}},
        {"nr-k0-of-full-buffer", "k0 stays that of the full buffer when the buffer is limited.", k0,
         starts, .changes = {WRAP(LDPC_BUFFER, start, start_of_full_buffer)}},
        {"nr-k0-of-graph-1", "Graph 2 starts at graph 1's fractions of the buffer.", k0, starts,
         .changes = {WRAP(LDPC_BUFFER, start, start_of_graph_1)}},
        {"nr-k0-at-quarters", "The redundancy versions start at even quarters of the buffer.", k0,
         starts, .changes = {WRAP(LDPC_BUFFER, start, start_at_quarters)}},
        {"nr-k0-in-sending-order", "rv 1, 2 and 3 start where 2, 3 and 1 should.", k0, starts,
         .changes = {WRAP(LDPC_BUFFER, start, start_in_sending_order)}},
        {"nr-limit-without-rate", "The limited buffer is tbs_lbrm/C, without the rate of 2/3.",
         N_ref, buffer, .changes = {SET(LDPC_BUFFER, rate_den, 2)}},
        {"nr-limit-by-its-own-blocks",
         "The limit is shared among the blocks that a transport block of tbs_lbrm bits would have.",
         N_ref, buffer, .steps.alter_inputs = blocks_of_the_limit},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_floor((quotient){"nr-k0", MEMBER(LDPC_BUFFER, round_k0), "The column at which rv starts",
                         k0, starts});
    quotient limit = {"nr-limit", MEMBER(LDPC_BUFFER, round_N_ref), "N_ref", N_ref, buffer};
    add_floor(limit);
    add_rounding(limit, (wrong_rounding){"rounded-down-to-bytes", "is rounded down to whole bytes",
                                         down_to_bytes});
    add_ignored_input("rv", 0, starts);
    add_ignored_input("tbs_lbrm", 0, buffer);
    add_ignored_input("C", 1, buffer);
    add_cut(SIDE_INPUT, "tbs_lbrm", 16, buffer);
    add_cut(SIDE_INPUT, "tbs_lbrm", 20, buffer);
}

static void size_with_its_crc(model_call *call, record *in) {
    int64_t *A = &in->values[field_with_role(call->op->inputs, ROLE_SIZE)].number;
    *A = min_of(*A + (*A > NR_TRANSPORT_BLOCK.longest_with_crc16 ? 24 : 16), MAX_SIZE_BITS);
}

static void crcs_behind_fillers(model_call *call) {
    const block_layout *layout = call->work.layout;
    block_list *blocks = &output_given(call, "blocks")->blocks;
    bit_string *items = arena_copy(call->work.pool, blocks->items, blocks->count * sizeof *items);
    for (size_t r = 0; layout->block_crc && r < blocks->count; r++) {
        size_t data = (size_t)layout_shape(layout, (int64_t)r).data;
        size_t fill = (size_t)layout->back_fill;
        uint8_t *bytes = bits_duplicate(call->work.pool, bits_view(items[r].bytes, data), fill);
        items[r] = parity_attach(&call->work, &(parity_rule){.code = layout->block_crc},
                                 bits_view(bytes, data + fill));
    }
    blocks->items = items;
}

static void add_segmentation(void) {
    catalogue_add((fault){"nr-crc-behind-fillers",
                          "A block's CRC follows its fillers, and covers them.",
                          "Put the CRC right behind the data, and the fillers last.",
                          THESE(&OP_NR_SEGMENT_BLOCKS, &OP_NR_TB_ATTACH),
                          .steps.alter_outputs = crcs_behind_fillers});
    catalogue_add((fault){"nr-blocks-counted-without-crcs",
                          "C is ceil(B/Kcb), with no room for the blocks' CRCs.",
                          "Divide by Kcb - 24.", nr_segmentations(),
                          .changes = {SET(NR_SEGMENTATION, bg1.Kcb_less_L, 8448),
                                      SET(NR_SEGMENTATION, bg2.Kcb_less_L, 3840)}});
}

void add_nr_size_faults(void) {
    add_segmentation();
    catalogue_add((fault){"graph-chosen-from-b", "The base graph is chosen from A plus its CRC.",
                          "Choose it from A alone.", THESE(&OP_NR_GRAPH_SELECT),
                          .steps.alter_inputs = size_with_its_crc});
    add_transport_sizes();
    add_shares();
    add_buffers();
}
