/* Multiplexing of data and control, and the channel interleaver: TS 36.212 5.2.2.7 and 5.2.2.8. */
#ifndef MODEL_LTE_ULSCH_INTERLEAVER_H
#define MODEL_LTE_ULSCH_INTERLEAVER_H

#include "model/lte/ulsch_sizes.h"

typedef struct {
    bool (*multiplex)(workspace *work, bit_string q, bit_string f, int64_t Qm, int64_t N_L,
                      bit_string *g);
} lte_multiplexing_step;

extern const lte_multiplexing_step LTE_MULTIPLEXING;

/* The coded CQI, then the coded data. */
static inline bool lte_ulsch_multiplex(workspace *work, bit_string q, bit_string f, int64_t Qm,
                                       int64_t N_L, bit_string *g) {
    return IN_USE(work, LTE_MULTIPLEXING)->multiplex(work, q, f, Qm, N_L, g);
}

/* Where each symbol goes: the number of its cell in the order of sending. A cell has N_L * Qm bits.
 */
typedef struct {
    const uint16_t *data, *ri, *ack; /* `data` has all that RI leaves; HARQ-ACK overwrites some */
} lte_ulsch_cells;

/* All coded: data and CQI multiplexed, and RI and HARQ-ACK in symbols of Qm bits. */
typedef struct {
    bit_string data, ri, ack;
} lte_ulsch_parts;

typedef struct lte_channel_interleaver lte_channel_interleaver;
struct lte_channel_interleaver {
    /* In the order of use; for the normal cyclic prefix, then the extended one. */
    uint8_t ri_columns[2][4], ack_columns[2][4];
    int64_t (*row)(int64_t M, int64_t i); /* of symbol i of RI or HARQ-ACK */
    int64_t (*cell)(lte_grid grid, int64_t row, int64_t column);
    bool (*run)(workspace *work, const lte_channel_interleaver *clause,
                const lte_ulsch_parts *parts, lte_grid grid, int64_t Qm, int64_t N_L,
                bit_string *h);
};

extern const lte_channel_interleaver LTE_CHANNEL_INTERLEAVER;

/* Refuses more than 4M symbols of either kind. */
bool lte_ulsch_find_cells(workspace *work, lte_grid grid, int64_t Q_prime_ri, int64_t Q_prime_ack,
                          lte_ulsch_cells *cells);

static inline bool lte_ulsch_interleave(workspace *work, const lte_ulsch_parts *parts,
                                        lte_grid grid, int64_t Qm, int64_t N_L, bit_string *h) {
    const lte_channel_interleaver *clause = IN_USE(work, LTE_CHANNEL_INTERLEAVER);
    return clause->run(work, clause, parts, grid, Qm, N_L, h);
}

#endif
