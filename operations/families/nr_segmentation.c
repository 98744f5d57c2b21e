#include "operations/families/nr_segmentation.h"

#include "model/nr/graph_choice.h"
#include "model/nr/segmentation.h"
#include "operations/families/nr_fields.h"

#define TRANSPORT_CRCS (CRC_BIT(CRC_24A) | CRC_BIT(CRC_16) | CRC_BIT(CRC_24B))

static bool select_graph(model_call *call) {
    return nr_graph_select(&call->work, input_number(call, "A"), input_rate(call),
                           &output_place(call, "bg")->number);
}

/* Stacks hold the rate in a float. */
static bool needs_exact_rate(const record *in) {
    return nr_rate_is_too_close(in->values[0].number,
                                (code_rate){in->values[1].number, in->values[2].number});
}

static bool relay_graph(workspace *work, const nr_graph_choice *clause, int64_t A, code_rate R,
                        int64_t *bg) {
    (void)clause;
    return relay_for_number(work, &OP_NR_GRAPH_SELECT,
                            GIVEN({.number = A}, {.number = R.num}, {.number = R.den}), bg);
}

const operation OP_NR_GRAPH_SELECT = {
    ROW("nr.graph.select", 1, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 38.212 6.2.2, 7.2.2",
    .summary = "The LDPC base graph for a size and a rate below 1",
    .inputs = INPUTS(SIZE("A", 1), CODE_RATE),
    .outputs = OUTPUTS({RESULT("bg")}),
    .run = select_graph,
    .is_advisory = needs_exact_rate,
    .relay = WRAP(NR_GRAPH_CHOICE, run, relay_graph),
};

static void output_sizes(model_call *call, int64_t C, int64_t K_prime, int64_t Zc, int64_t K) {
    output_number(call, "C", C);
    output_number(call, "K_prime", K_prime);
    output_number(call, "Zc", Zc);
    output_number(call, "K", K);
    output_number(call, "F", K - K_prime);
}

static bool give_sizes(model_call *call) {
    nr_sizes s;
    bool answered =
        nr_segment_sizes(&call->work, input_number(call, "B"), input_number(call, "bg"), &s);
    output_sizes(call, s.C, s.K_prime, s.Zc, s.K);
    return answered;
}

const operation OP_NR_SEGMENT_SIZES = {
    ROW("nr.segment.sizes", 1, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 38.212 5.2.2",
    .summary = "The code blocks for B bits, where they share them equally; F is per block",
    .inputs = INPUTS(SIZE("B", 1), BASE_GRAPH),
    .outputs = OUTPUTS(BLOCK_COUNT("C"), {OPTIONAL("K_prime")}, {OPTIONAL("Zc")}, BLOCK_BITS("K"),
                       FILLER_COUNT("F")),
    .run = give_sizes,
    .graph_choice = GRAPH_BY_PAYLOAD_WITH_CRC,
};

static bool give_blocks(model_call *call) {
    return nr_segment_blocks(&call->work, input_bits(call, "data"), input_number(call, "bg"),
                             &output_place(call, "blocks")->blocks);
}

const operation OP_NR_SEGMENT_BLOCKS = {
    ROW("nr.segment.blocks", 1, KIND_SEGMENTATION, BASIS_STANDARD),
    .clause = "TS 38.212 5.2.2",
    .summary = "Data, CRC24B on each of several, then NULL fillers",
    .inputs = INPUTS(DATA(1), BASE_GRAPH),
    .outputs = GIVES_BLOCKS,
    .run = give_blocks,
    .graph_choice = GRAPH_BY_PAYLOAD_WITH_CRC,
    .crcs = CRC_BIT(CRC_24B),
};

static bool give_transport_sizes(model_call *call) {
    nr_transport_sizes s;
    bool answered = nr_tb_sizes(&call->work, input_number(call, "A"), input_number(call, "bg"), &s);
    output_number(call, "L", s.L);
    output_sizes(call, s.C, s.K_prime, s.Zc, s.K);
    return answered;
}

static bool relay_transport_sizes(workspace *work, const nr_transport_block *clause, int64_t A,
                                  int64_t bg, nr_transport_sizes *sizes) {
    (void)clause;
    record out;
    if (!model_relay(work, &OP_NR_TB_SIZES, GIVEN({.number = A}, {.number = bg}), &out)) {
        return false;
    }
    const value *got = out.values;
    *sizes = (nr_transport_sizes){got[1].number, got[0].number, got[2].number, got[3].number,
                                  got[4].number};
    return true;
}

const operation OP_NR_TB_SIZES = {
    ROW("nr.tb.sizes", 1, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 38.212 7.2.1, 7.2.3",
    .summary = "The CRC length and the code blocks for A bits; F is per block",
    .inputs = INPUTS(SIZE("A", 1), BASE_GRAPH),
    .outputs = OUTPUTS(BLOCK_COUNT("C"), {OPTIONAL("L")}, {OPTIONAL("K_prime")}, {OPTIONAL("Zc")},
                       BLOCK_BITS("K"), FILLER_COUNT("F")),
    .run = give_transport_sizes,
    .graph_choice = GRAPH_BY_PAYLOAD,
    .relay = WRAP(NR_TRANSPORT_BLOCK, sizes, relay_transport_sizes),
};

static bool attach(model_call *call) {
    return nr_tb_attach(&call->work, input_bits(call, "data"), input_number(call, "bg"),
                        &output_place(call, "blocks")->blocks);
}

static bool relay_attach(workspace *work, const nr_transport_block *clause, bit_string a,
                         int64_t bg, block_list *c) {
    (void)clause;
    return relay_for_blocks(work, &OP_NR_TB_ATTACH, GIVEN({.bits = a}, {.number = bg}), c);
}

const operation OP_NR_TB_ATTACH = {
    ROW("nr.tb.attach", 1, KIND_SEGMENTATION, BASIS_STANDARD),
    .clause = "TS 38.212 7.2.1, 7.2.3",
    .summary = "CRC16 up to 3824 bits, else CRC24A; then segmentation, with the fillers",
    .inputs = INPUTS(DATA(1), BASE_GRAPH),
    .outputs = GIVES_BLOCKS,
    .run = attach,
    .graph_choice = GRAPH_BY_PAYLOAD,
    .crcs = TRANSPORT_CRCS,
    .relay = WRAP(NR_TRANSPORT_BLOCK, attach, relay_attach),
};

static bool check(model_call *call) {
    checked_data received = {0};
    bool answered = nr_tb_check(&call->work, input(call, "blocks")->blocks, input_number(call, "A"),
                                input_number(call, "bg"), &received);
    output_checked(call, received);
    return answered;
}

static bool relay_check(workspace *work, const nr_transport_block *clause, block_list c, int64_t A,
                        int64_t bg, checked_data *received) {
    (void)clause;
    return relay_for_checked(work, &OP_NR_TB_CHECK,
                             GIVEN({.blocks = c}, {.number = A}, {.number = bg}), received);
}

const operation OP_NR_TB_CHECK = {
    ROW("nr.tb.check", 1, KIND_CHECK, BASIS_STANDARD),
    .clause = "TS 38.212 7.2.1, 7.2.3",
    .summary = "Whether every CRC holds, and then the data",
    .inputs = INPUTS(BLOCKS, SIZE("A", 1), BASE_GRAPH),
    .outputs = GIVES_OK_AND_DATA,
    .run = check,
    .graph_choice = GRAPH_BY_PAYLOAD,
    .crcs = TRANSPORT_CRCS,
    .sender = &OP_NR_TB_ATTACH,
    .relay = WRAP(NR_TRANSPORT_BLOCK, check, relay_check),
};

const operation_list NR_SEGMENTATION_ROWS =
    ROWS(&OP_NR_GRAPH_SELECT, &OP_NR_SEGMENT_SIZES, &OP_NR_SEGMENT_BLOCKS, &OP_NR_TB_SIZES,
         &OP_NR_TB_ATTACH, &OP_NR_TB_CHECK);
