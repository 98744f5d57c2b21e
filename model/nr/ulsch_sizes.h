/* How many coded bits each kind of control gets on a PUSCH: TS 38.212 6.3.2.4.1. */
#ifndef MODEL_NR_ULSCH_SIZES_H
#define MODEL_NR_ULSCH_SIZES_H

#include "model/nr/pusch_grid.h"
#include "model/nr/segmentation.h"

typedef struct {
    nr_pusch_grid grid;
    int64_t A; /* 0 for no data */
    code_rate R;
    int64_t O_ack, O_csi1, O_csi2;
    int64_t alpha, beta_ack, beta_csi1, beta_csi2; /* in thousandths */
} nr_ulsch_config;

/* In bits. */
typedef struct {
    int64_t sch, ack, reserved, csi1, csi2;
} nr_ulsch_shares;

/* What HARQ-ACK keeps from the others, in elements: one of the two is 0. */
typedef struct {
    int64_t held, reserved;
} nr_ack_claim;

typedef struct {
    int64_t longest_without_crc, longest_with_crc6;
    int64_t longest_puncturing; /* a HARQ-ACK of up to so many bits overwrites the others */
    int64_t reserved_for;       /* bits, however many there are */
    rounding round_wanted, round_cap;
    int64_t (*data_bits)(const nr_transport_sizes *sizes);
    int64_t (*left_for_csi1)(int64_t room, nr_ack_claim ack);
    int64_t (*left_for_csi2)(int64_t room, nr_ack_claim ack, int64_t csi1);
} nr_ulsch_sizing;

extern const nr_ulsch_sizing NR_ULSCH_SIZING;

bool nr_ulsch_sizes(workspace *work, const nr_ulsch_config *config, nr_ulsch_shares *G);

#endif
