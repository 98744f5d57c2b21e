/* The fields that LTE's rows share, and how they reach the model. */
#ifndef OPERATIONS_FAMILIES_LTE_FIELDS_H
#define OPERATIONS_FAMILIES_LTE_FIELDS_H

#include "model/lte/shared_channel.h"
#include "model/lte/ulsch.h"
#include "operations/families/marked_fields.h"

/* clang-format off */
#define LTE_STREAMS(low, high, its_role) \
    {BITS("d0", low, high), .role = (its_role)}, {BITS("d1", low, high), .role = (its_role)}, {BITS("d2", low, high), .role = (its_role)}
#define GIVES_STREAMS OUTPUTS(LTE_STREAMS(0, 0, ROLE_CODED))
#define LTE_FILLERS {INTEGER("F", 0, TURBO_MOST_FILLERS), .role = ROLE_FILLER_COUNT}
#define LTE_RV {INTEGER("rv", 0, 3), .role = ROLE_REDUNDANCY}
#define LTE_N_CB {INTEGER("N_cb", 64, TURBO_MOST_PLACES)}
#define LTE_N_IR {INTEGER("N_IR", 0, INT32_MAX)}
#define LTE_DOWNLINK_QM {CHOICE("Qm", 2, 4, 6, 8, 10)}
#define LTE_DOWNLINK_LAYERS {INTEGER("N_L", 1, 4)}

#define LTE_UPLINK_QM {CHOICE("Qm", 2, 4, 6, 8)}
#define LTE_UPLINK_LAYERS {CHOICE("N_L", 1, 2)}
#define LTE_N_BUNDLED {INTEGER("N_bundled", 0, 9)}
#define LTE_OFFSETS {INTEGER("I_cqi", 2, 15)}, {INTEGER("I_ri", 0, 12)}, {INTEGER("I_ack", 0, 14)}
#define LTE_GRID(suffix) {INTEGER("N_prb" suffix, 1, 110)}, {INTEGER("N_symb" suffix, 9, 12)}
#define LTE_UPLINK_GRANT LTE_OFFSETS, LTE_GRID(""), LTE_GRID("_initial"), LTE_UPLINK_QM, LTE_UPLINK_LAYERS
#define LTE_O_CQI {INTEGER("O_cqi", 0, MAX_SIZE_BITS)}
#define LTE_O_RI_AND_O_ACK {INTEGER("O_ri", 0, LTE_MOST_ACK_BITS)}, {INTEGER("O_ack", 0, LTE_MOST_ACK_BITS)}
#define LTE_CONTROL(least_cqi) \
    {BITS("cqi", least_cqi, MAX_SIZE_BITS)}, {BITS("ri", 0, LTE_MOST_ACK_BITS)}, {BITS("ack", 0, LTE_MOST_ACK_BITS)}
#define LTE_ULSCH_INPUTS DATA(1), LTE_CONTROL(0), LTE_UPLINK_GRANT, LTE_RV, LTE_N_BUNDLED
/* clang-format on */

static inline coded_streams input_streams(const model_call *call) {
    return (coded_streams){
        {input_bits(call, "d0"), input_bits(call, "d1"), input_bits(call, "d2")}};
}

static inline void output_streams(model_call *call, coded_streams streams) {
    output_bits(call, "d0", streams.d[0]);
    output_bits(call, "d1", streams.d[1]);
    output_bits(call, "d2", streams.d[2]);
}

static inline bool relay_for_streams(workspace *work, const operation *step, const record *in,
                                     coded_streams *streams) {
    record out;
    if (!model_relay(work, step, in, &out)) {
        return false;
    }
    *streams = (coded_streams){{out.values[0].bits, out.values[1].bits, out.values[2].bits}};
    return true;
}

static inline turbo_selection input_selection(const model_call *call) {
    return (turbo_selection){input_number(call, "F"), input_number(call, "rv"),
                             input_number(call, "N_cb")};
}

static inline lte_grid input_lte_grid(const model_call *call) {
    return (lte_grid){input_number(call, "N_prb"), input_number(call, "N_symb")};
}

static inline lte_offsets input_offsets(const model_call *call) {
    return (lte_offsets){input_number(call, "I_cqi"), input_number(call, "I_ri"),
                         input_number(call, "I_ack")};
}

/* Of one transport block. */
static inline lte_uplink_grant input_uplink_grant(const model_call *call) {
    return (lte_uplink_grant){
        .offsets = input_offsets(call),
        .grid = input_lte_grid(call),
        .initial = {input_number(call, "N_prb_initial"), input_number(call, "N_symb_initial")},
        .Qm = input_number(call, "Qm"),
        .N_L = input_number(call, "N_L")};
}

static inline lte_uplink_control input_uplink_control(const model_call *call) {
    return (lte_uplink_control){input_bits(call, "cqi"), input_bits(call, "ri"),
                                input_bits(call, "ack"), input_number(call, "N_bundled")};
}

/* For a step that joins strings. */
static inline bool joined_size_fits(workspace *work, size_t bit_count) {
    return bit_count <= MAX_SIZE_BITS ||
           FAIL(work->error, "the codeword would have %zu bits, but may have %d at most", bit_count,
                MAX_SIZE_BITS);
}

#endif
