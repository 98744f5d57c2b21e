/* The broadcast channel: TS 38.212 7.1. */
#ifndef MODEL_NR_BROADCAST_H
#define MODEL_NR_BROADCAST_H

#include "model/workspace.h"

enum { NR_BCH_DATA_BITS = 24, NR_BCH_PAYLOAD_BITS = 32, NR_BCH_CODED_BITS = 864 };

/* Where things stand in the line of 32 bits that 7.1.1 interleaves. */
enum {
    NR_BCH_SFN_HIGH = 0, /* data bits 1 to 6 */
    NR_BCH_SFN_LOW = 6,
    NR_BCH_HALF_FRAME = 10,
    NR_BCH_EXTRA = 11,
    NR_BCH_CHOICE = 14, /* data bit 0 */
    NR_BCH_REST = 15,   /* data bits 7 to 23 */
};

typedef struct {
    int64_t sfn, half_frame, L_max, ssb_index, k_ssb_msb, cell_id;
} nr_bch_config;

/* Lines and payloads are words, first bit on top. */
typedef struct nr_broadcast nr_broadcast;
struct nr_broadcast {
    uint16_t G[NR_BCH_PAYLOAD_BITS];   /* Table 7.1.1-1: bit j of the line goes to G(j) */
    uint32_t clear, clear_at_L_max_64; /* the bits of the line that are not scrambled */
    uint32_t (*line_up)(bit_string data, const nr_bch_config *config);
    /* XORs the sequence, from its first bit on, into the positions that are not clear. */
    uint32_t (*mask)(uint32_t clear_positions, uint32_t sequence);
    int64_t (*phase)(int64_t sfn); /* v */
};

extern const nr_broadcast NR_BROADCAST;

uint32_t nr_bch_interleave(const nr_broadcast *clause, uint32_t line);

/* 7.1.2; doing it again undoes it. Of the sfn only the two bits that stay clear count. */
bool nr_bch_scramble(workspace *work, int64_t sfn, int64_t L_max, int64_t cell_id,
                     uint32_t *payload);

/* Refuses an index that the burst does not have. */
bool nr_check_ssb_index(workspace *work, int64_t L_max, int64_t ssb_index);

/* `data` has 24 bits. */
bool nr_bch_encode(workspace *work, bit_string data, const nr_bch_config *config,
                   bit_string *payload, bit_string *f);

#endif
