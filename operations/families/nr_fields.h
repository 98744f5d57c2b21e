/* The fields that NR's rows share, and how they reach the model. */
#ifndef OPERATIONS_FAMILIES_NR_FIELDS_H
#define OPERATIONS_FAMILIES_NR_FIELDS_H

#include "model/ldpc/rate_matching.h"
#include "model/nr/pusch_grid.h"
#include "model/nr/shared_channel.h"
#include "model/polar/shape.h"
#include "operations/families/marked_fields.h"

/* clang-format off */
#define NR_QM {CHOICE("Qm", 1, 2, 4, 6, 8, 10), .role = ROLE_MCS_MODULATION}
#define NR_UPLINK_QM {CHOICE("Qm", 1, 2, 4, 6, 8), .role = ROLE_MCS_MODULATION}
#define NR_LAYERS {INTEGER("N_L", 1, 4)}
#define NR_RV {INTEGER("rv", 0, 3), .role = ROLE_REDUNDANCY}
#define NR_PRBS {INTEGER("N_prb", 1, NR_MAX_PRB)}
#define NR_ZC {INTEGER("Zc", 2, LDPC_MAX_ZC)}
#define NR_FILLERS {INTEGER("F", 0, 20 * LDPC_MAX_ZC - 1)}
#define NR_N_CB {INTEGER("N_cb", 20, 66 * LDPC_MAX_ZC)}
#define NR_TBS_LBRM {INTEGER("tbs_lbrm", 0, MAX_SIZE_BITS)}
#define NR_UPLINK {BOOLEAN("uplink")}
#define NR_POLAR_K {INTEGER("K", 18, 1023), .role = ROLE_SIZE}
#define NR_POLAR_E {INTEGER("E", 21, 8192), .role = ROLE_CODED_SIZE}
#define NR_L_MAX {CHOICE("L_max", 4, 8, 64)}
#define NR_SSB_INDEX {INTEGER("ssb_index", 0, 63)}
#define NR_CELL_ID {INTEGER("cell_id", 0, 1007), .role = ROLE_SEED}
#define NR_G_RESERVED {INTEGER("G_reserved", 0, MAX_SIZE_BITS)}
#define NR_GRID \
    NR_PRBS, {BITS("dmrs_symbols", 2, NR_MAX_SYMBOLS)}, {CHOICE("dmrs_re", 4, 6, 8, 12)}, NR_UPLINK_QM, NR_LAYERS
/* clang-format on */

static inline code_rate input_rate(const model_call *call) {
    return (code_rate){input_number(call, "rate_num"), input_number(call, "rate_den")};
}

static inline nr_pusch_grid input_grid(const model_call *call) {
    return (nr_pusch_grid){input_number(call, "N_prb"), input_bits(call, "dmrs_symbols"),
                           input_number(call, "dmrs_re"), input_number(call, "Qm"),
                           input_number(call, "N_L")};
}

static inline polar_config input_polar_config(const model_call *call) {
    return (polar_config){input_number(call, "K"), input_number(call, "E"),
                          input_number(call, "uplink")};
}

static inline ldpc_transmission input_transmission(const model_call *call, int64_t F, int64_t E) {
    return (ldpc_transmission){.bg = input_number(call, "bg"),
                               .Zc = input_number(call, "Zc"),
                               .F = F,
                               .N_cb = input_number(call, "N_cb"),
                               .rv = input_number(call, "rv"),
                               .Qm = input_number(call, "Qm"),
                               .E = E};
}

static inline nr_sch_config input_sch_config(const model_call *call, int64_t G, int64_t rv) {
    return (nr_sch_config){.bg = input_number(call, "bg"),
                           .G = G,
                           .Qm = input_number(call, "Qm"),
                           .N_L = input_number(call, "N_L"),
                           .rv = rv,
                           .tbs_lbrm = input_number(call, "tbs_lbrm")};
}

#endif
