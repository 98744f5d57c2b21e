/* Receiving NR's control and broadcast channels. */
#ifndef MODEL_NR_CONTROL_RECEIVER_H
#define MODEL_NR_CONTROL_RECEIVER_H

#include "base/soft.h"
#include "model/crc/blocks.h"

/* A is 1 to 11, and Qm 1 to 8. */
bool nr_small_decode(workspace *work, soft_string f, int64_t A, int64_t Qm, bit_string *a);

bool nr_uci_decode(workspace *work, soft_string g, int64_t A, checked_data *received);
bool nr_dci_decode(workspace *work, soft_string f, int64_t A, uint32_t rnti,
                   checked_data *received);

typedef struct {
    checked_data message;
    int64_t sfn, half_frame;
    bit_string payload; /* as the sender gives it: interleaved and scrambled */
} nr_bch_reception;

bool nr_bch_decode(workspace *work, soft_string f, int64_t L_max, int64_t cell_id,
                   nr_bch_reception *received);

#endif
