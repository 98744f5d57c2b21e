/* How many symbols of the PUSCH control information takes: TS 36.212 5.2.2.6 and 5.2.4.1. */
#ifndef MODEL_LTE_ULSCH_SIZES_H
#define MODEL_LTE_ULSCH_SIZES_H

#include "model/workspace.h"

typedef struct {
    int64_t N_prb, N_symb;
} lte_grid;

/* Its subcarriers, and the symbols of one layer. */
static inline int64_t lte_grid_M(lte_grid grid) {
    return 12 * grid.N_prb;
}

static inline int64_t lte_grid_S(lte_grid grid) {
    return lte_grid_M(grid) * grid.N_symb;
}

/* Whether the cyclic prefix is: it leaves 10 symbols, or 9 with sounding. */
static inline bool lte_grid_is_extended(lte_grid grid) {
    return grid.N_symb <= 10;
}

typedef struct {
    int64_t I_cqi, I_ri, I_ack;
} lte_offsets;

/* The second of two transport blocks. A = 0 where there is none. */
typedef struct {
    int64_t A;
    lte_grid initial;
    int64_t Qm;
} lte_other_block;

typedef struct {
    lte_offsets offsets;
    lte_grid grid, initial; /* now, and at the first transmission */
    int64_t Qm, N_L;
    lte_other_block other;
} lte_uplink_grant;

typedef struct {
    int64_t O_cqi, O_ri, O_ack;
} lte_control_bits;

/* Symbols on each layer, and the bits that are left for data. */
typedef struct {
    int64_t Q_prime_cqi, Q_prime_ri, Q_prime_ack, G;
} lte_uplink_sizes;

typedef struct lte_uplink_sizing lte_uplink_sizing;
struct lte_uplink_sizing {
    uint16_t beta_ack[16], beta_ri[16], beta_cqi[16]; /* in eighths */
    int64_t most_ri_columns, most_ack_columns;
    int64_t longest_cqi_without_crc, cqi_crc_bits;
    int64_t transport_crc_bits;
    rounding round_ri, round_ack, round_cqi;
    /* Of two transport blocks: up to these many bits need a symbol each, and fit one word. */
    int64_t longest_patterned, longest_in_one_word;
    bool (*with_data)(workspace *work, const lte_uplink_sizing *clause, int64_t A,
                      lte_control_bits control, const lte_uplink_grant *grant,
                      lte_uplink_sizes *sizes);
    bool (*without_data)(workspace *work, const lte_uplink_sizing *clause, lte_control_bits control,
                         lte_offsets offsets, lte_grid grid, lte_uplink_sizes *sizes);
};

extern const lte_uplink_sizing LTE_UPLINK_SIZING;

static inline bool lte_ulsch_sizes(workspace *work, int64_t A, lte_control_bits control,
                                   const lte_uplink_grant *grant, lte_uplink_sizes *sizes) {
    const lte_uplink_sizing *clause = IN_USE(work, LTE_UPLINK_SIZING);
    return clause->with_data(work, clause, A, control, grant, sizes);
}

/* Here O_cqi is O_cqi_min: the report's size at rank 1, with its CRC. */
static inline bool lte_uci_sizes(workspace *work, lte_control_bits control, lte_offsets offsets,
                                 lte_grid grid, lte_uplink_sizes *sizes) {
    const lte_uplink_sizing *clause = IN_USE(work, LTE_UPLINK_SIZING);
    return clause->without_data(work, clause, control, offsets, grid, sizes);
}

#endif
