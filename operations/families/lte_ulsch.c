#include "operations/families/lte_ulsch.h"

#include "operations/families/lte_fields.h"
#include "operations/families/lte_segmentation.h"
#include "operations/families/lte_shared_channel.h"
#include "operations/families/lte_uplink_control.h"

enum { ONE_BLOCK, TWO_BLOCKS };
enum { MOST_CONTROL_BITS = 8 * LTE_MOST_CONTROL_SYMBOLS, MOST_GRID_BITS = 2 * 8 * 12 * 12 * 110 };

/* clang-format off */
#define SIZES_INPUTS SIZE("A", 1), LTE_O_CQI, LTE_O_RI_AND_O_ACK, LTE_UPLINK_GRANT
#define OTHER_BLOCK {INTEGER("A_other", 1, MAX_SIZE_BITS)}, LTE_GRID("_other"), {CHOICE("Qm_other", 2, 4, 6, 8)}
#define O_CQI_MIN {INTEGER("O_cqi_min", 1, MAX_SIZE_BITS)}
#define SYMBOL_COUNTS {RESULT("Q_prime_cqi")}, {RESULT("Q_prime_ri")}, {RESULT("Q_prime_ack")}
#define CONTROL_STEPS \
    &OP_LTE_CQI_ENCODE, &OP_LTE_RI_ENCODE, &OP_LTE_ACK_ENCODE, &OP_LTE_ULSCH_MULTIPLEX, &OP_LTE_ULSCH_INTERLEAVE

/* For relays, in the order of the fields. */
#define GIVEN_OFFSETS(offsets) {.number = (offsets).I_cqi}, {.number = (offsets).I_ri}, {.number = (offsets).I_ack}
#define GIVEN_GRID(grid) {.number = (grid).N_prb}, {.number = (grid).N_symb}
#define GIVEN_COUNTS(control) {.number = (control).O_cqi}, {.number = (control).O_ri}, {.number = (control).O_ack}
#define GIVEN_GRANT(grant) \
    GIVEN_OFFSETS((grant)->offsets), GIVEN_GRID((grant)->grid), GIVEN_GRID((grant)->initial), {.number = (grant)->Qm}, {.number = (grant)->N_L}
/* clang-format on */

static lte_uplink_grant input_grant(const model_call *call) {
    lte_uplink_grant grant = input_uplink_grant(call);
    if (call->op->variant == TWO_BLOCKS) {
        grant.other = (lte_other_block){
            input_number(call, "A_other"),
            {input_number(call, "N_prb_other"), input_number(call, "N_symb_other")},
            input_number(call, "Qm_other")};
    }
    return grant;
}

static lte_control_bits input_counts(const model_call *call, int64_t O_cqi) {
    return (lte_control_bits){O_cqi, input_number(call, "O_ri"), input_number(call, "O_ack")};
}

static void output_symbol_counts(model_call *call, lte_uplink_sizes sizes) {
    output_number(call, "Q_prime_cqi", sizes.Q_prime_cqi);
    output_number(call, "Q_prime_ri", sizes.Q_prime_ri);
    output_number(call, "Q_prime_ack", sizes.Q_prime_ack);
}

static bool relay_for_sizes(workspace *work, const operation *step, const record *in,
                            lte_uplink_sizes *sizes) {
    record out;
    if (!model_relay(work, step, in, &out)) {
        return false;
    }
    *sizes = (lte_uplink_sizes){out.values[0].number, out.values[1].number, out.values[2].number,
                                record_has(&out, 3) ? out.values[3].number : 0};
    return true;
}

static bool give_sizes(model_call *call) {
    lte_uplink_grant grant = input_grant(call);
    lte_uplink_sizes sizes = {0};
    bool answered =
        lte_ulsch_sizes(&call->work, input_number(call, "A"),
                        input_counts(call, input_number(call, "O_cqi")), &grant, &sizes);
    output_symbol_counts(call, sizes);
    output_number(call, "G", sizes.G);
    return answered;
}

static bool relay_sizes(workspace *work, const lte_uplink_sizing *clause, int64_t A,
                        lte_control_bits control, const lte_uplink_grant *grant,
                        lte_uplink_sizes *sizes) {
    (void)clause;
    lte_other_block other = grant->other;
    const record *in = GIVEN({.number = A}, GIVEN_COUNTS(control), GIVEN_GRANT(grant),
                             {.number = other.A}, GIVEN_GRID(other.initial), {.number = other.Qm});
    const operation *step = other.A ? &OP_LTE_ULSCH2_SIZES : &OP_LTE_ULSCH_SIZES;
    record own = *in;
    own.present = low_ones((unsigned)step->inputs.count);
    return relay_for_sizes(work, step, &own, sizes);
}

const operation OP_LTE_ULSCH_SIZES = {
    ROW("lte.ulsch.sizes", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.6",
    .summary = "The symbols that control takes on each layer, and the G bits left for data; "
               "initial is the first transmission's grid",
    .inputs = INPUTS(SIZES_INPUTS),
    .outputs = OUTPUTS(SYMBOL_COUNTS, {OPTIONAL("G")}),
    .run = give_sizes,
    .steps = ROWS(&OP_LTE_SEGMENT_SIZES),
    .relay = WRAP(LTE_UPLINK_SIZING, with_data, relay_sizes),
};

static bool multiplex(model_call *call) {
    bit_string q = input_bits(call, "cqi"), f = input_bits(call, "data");
    return joined_size_fits(&call->work, (size_t)q.count + f.count) &&
           lte_ulsch_multiplex(&call->work, q, f, input_number(call, "Qm"),
                               input_number(call, "N_L"), &output_place(call, "codeword")->bits);
}

static bool relay_multiplex(workspace *work, bit_string q, bit_string f, int64_t Qm, int64_t N_L,
                            bit_string *g) {
    return relay_for_bits(work, &OP_LTE_ULSCH_MULTIPLEX,
                          GIVEN({.bits = q}, {.bits = f}, {.number = Qm}, {.number = N_L}), g);
}

const operation OP_LTE_ULSCH_MULTIPLEX = {
    ROW("lte.ulsch.multiplex", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.7",
    .summary = "The coded CQI, then the coded data; one may be empty",
    .inputs = INPUTS({BITS("cqi", 0, MAX_SIZE_BITS)}, DATA(0), LTE_UPLINK_QM, LTE_UPLINK_LAYERS),
    .outputs = GIVES_CODEWORD,
    .run = multiplex,
    .size_field = 1,
    .relay = WRAP(LTE_MULTIPLEXING, multiplex, relay_multiplex),
};

static bool interleave(model_call *call) {
    lte_ulsch_parts parts = {input_bits(call, "data"), input_bits(call, "ri"),
                             input_bits(call, "ack")};
    return lte_ulsch_interleave(&call->work, &parts, input_lte_grid(call), input_number(call, "Qm"),
                                input_number(call, "N_L"), &output_place(call, "codeword")->bits);
}

static bool relay_interleave(workspace *work, const lte_channel_interleaver *clause,
                             const lte_ulsch_parts *parts, lte_grid grid, int64_t Qm, int64_t N_L,
                             bit_string *h) {
    (void)clause;
    const record *in = GIVEN({.bits = parts->data}, {.bits = parts->ri}, {.bits = parts->ack},
                             GIVEN_GRID(grid), {.number = Qm}, {.number = N_L});
    return relay_for_bits(work, &OP_LTE_ULSCH_INTERLEAVE, in, h);
}

const operation OP_LTE_ULSCH_INTERLEAVE = {
    ROW("lte.ulsch.interleave", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.8",
    .summary =
        "The channel interleaver, on coded bits: data goes round RI, and HARQ-ACK overwrites it",
    .inputs =
        INPUTS(DATA_OF(1, MOST_GRID_BITS), {BITS("ri", 0, MOST_CONTROL_BITS)},
               {BITS("ack", 0, MOST_CONTROL_BITS)}, LTE_GRID(""), LTE_UPLINK_QM, LTE_UPLINK_LAYERS),
    .outputs = GIVES_CODEWORD,
    .run = interleave,
    .relay = WRAP(LTE_CHANNEL_INTERLEAVER, run, relay_interleave),
};

static bool encode(model_call *call) {
    lte_uplink_control control = input_uplink_control(call);
    lte_uplink_grant grant = input_grant(call);
    marked_bits h = {0};
    bool answered = lte_ulsch_encode(&call->work, input_bits(call, "data"), &control, &grant,
                                     input_number(call, "rv"), &h);
    output_marked(call, h);
    return answered;
}

static bool relay_encode(workspace *work, bit_string a, const lte_uplink_control *control,
                         const lte_uplink_grant *grant, int64_t rv, marked_bits *h) {
    const record *in =
        GIVEN({.bits = a}, {.bits = control->cqi}, {.bits = control->ri}, {.bits = control->ack},
              GIVEN_GRANT(grant), {.number = rv}, {.number = control->N_bundled});
    return relay_for_marked(work, &OP_LTE_ULSCH_ENCODE, in, h);
}

const operation OP_LTE_ULSCH_ENCODE = {
    ROW("lte.ulsch.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2",
    .summary = "A transport block and its uncoded CQI, RI and HARQ-ACK, up to the scrambler; an "
               "empty string is absent",
    .inputs = INPUTS(LTE_ULSCH_INPUTS),
    .outputs = GIVES_MARKED(true),
    .run = encode,
    .steps = ROWS(&OP_LTE_ULSCH_SIZES, &OP_LTE_DLSCH_ENCODE, CONTROL_STEPS),
    .relay = WRAP(LTE_ULSCH, encode, relay_encode),
};

static bool give_uci_sizes(model_call *call) {
    lte_uplink_sizes sizes = {0};
    bool answered = lte_uci_sizes(&call->work, input_counts(call, input_number(call, "O_cqi_min")),
                                  input_offsets(call), input_lte_grid(call), &sizes);
    output_symbol_counts(call, sizes);
    return answered;
}

static bool relay_uci_sizes(workspace *work, const lte_uplink_sizing *clause,
                            lte_control_bits control, lte_offsets offsets, lte_grid grid,
                            lte_uplink_sizes *sizes) {
    (void)clause;
    return relay_for_sizes(work, &OP_LTE_UCI_SIZES,
                           GIVEN(GIVEN_COUNTS(control), GIVEN_OFFSETS(offsets), GIVEN_GRID(grid)),
                           sizes);
}

const operation OP_LTE_UCI_SIZES = {
    ROW("lte.uci.sizes", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.4.1",
    .summary = "The symbols of control without data; O_cqi_min is the report's size at rank 1, "
               "with its CRC",
    .inputs = INPUTS(O_CQI_MIN, LTE_O_RI_AND_O_ACK, LTE_OFFSETS, LTE_GRID("")),
    .outputs = OUTPUTS(SYMBOL_COUNTS),
    .run = give_uci_sizes,
    .relay = WRAP(LTE_UPLINK_SIZING, without_data, relay_uci_sizes),
};

static bool encode_uci(model_call *call) {
    lte_uplink_control control = input_uplink_control(call);
    marked_bits h = {0};
    bool answered =
        lte_uci_encode(&call->work, &control, input_number(call, "O_cqi_min"), input_offsets(call),
                       input_lte_grid(call), input_number(call, "Qm"), &h);
    output_marked(call, h);
    return answered;
}

const operation OP_LTE_UCI_ENCODE = {
    ROW("lte.uci.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.4",
    .summary = "CQI, RI and HARQ-ACK on a PUSCH without data, up to the scrambler",
    .inputs =
        INPUTS(LTE_CONTROL(1), O_CQI_MIN, LTE_OFFSETS, LTE_GRID(""), LTE_UPLINK_QM, LTE_N_BUNDLED),
    .outputs = GIVES_MARKED(true),
    .run = encode_uci,
    .steps = ROWS(&OP_LTE_UCI_SIZES, CONTROL_STEPS),
};

const operation OP_LTE_ULSCH2_SIZES = {
    ROW("lte.ulsch2.sizes", 2, KIND_SIZES, BASIS_UNCONFIRMED),
    .clause = "TS 36.212 5.2.2.6",
    .summary =
        "As lte.ulsch.sizes, for one of two transport blocks; no other implementation confirms it",
    .inputs = INPUTS(SIZES_INPUTS, OTHER_BLOCK),
    .outputs = OUTPUTS(SYMBOL_COUNTS, {OPTIONAL("G")}),
    .run = give_sizes,
    .variant = TWO_BLOCKS,
    .steps = ROWS(&OP_LTE_SEGMENT_SIZES),
    .relay = WRAP(LTE_UPLINK_SIZING, with_data, relay_sizes),
};

const operation OP_LTE_ULSCH2_ENCODE = {
    ROW("lte.ulsch2.encode", 2, KIND_CODER, BASIS_UNCONFIRMED),
    .clause = "TS 36.212 5.2.2",
    .summary =
        "As lte.ulsch.encode, for one of two transport blocks; no other implementation confirms it",
    .inputs = INPUTS(LTE_ULSCH_INPUTS, OTHER_BLOCK),
    .outputs = GIVES_MARKED(true),
    .run = encode,
    .variant = TWO_BLOCKS,
    .steps = ROWS(&OP_LTE_ULSCH2_SIZES, &OP_LTE_DLSCH_ENCODE, CONTROL_STEPS),
};

const operation_list LTE_ULSCH_ROWS = ROWS(
    &OP_LTE_ULSCH_SIZES, &OP_LTE_ULSCH_MULTIPLEX, &OP_LTE_ULSCH_INTERLEAVE, &OP_LTE_ULSCH_ENCODE,
    &OP_LTE_UCI_SIZES, &OP_LTE_UCI_ENCODE, &OP_LTE_ULSCH2_SIZES, &OP_LTE_ULSCH2_ENCODE);
