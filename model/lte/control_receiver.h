/* Receiving LTE's broadcast and control channels, and its uplink control codes. */
#ifndef MODEL_LTE_CONTROL_RECEIVER_H
#define MODEL_LTE_CONTROL_RECEIVER_H

#include "base/soft.h"
#include "model/block/code.h"
#include "model/crc/blocks.h"

typedef struct {
    int64_t ports; /* 0 if the word is refused */
    bit_string data;
} lte_broadcast_reception;

bool lte_bch_decode(workspace *work, soft_string e, bool extended,
                    lte_broadcast_reception *received);
bool lte_npbch_decode(workspace *work, soft_string e, lte_broadcast_reception *received);
bool lte_dci_decode(workspace *work, soft_string e, int64_t A, uint32_t rnti, int64_t antenna,
                    checked_data *received);
bool lte_cqi_decode(workspace *work, soft_string q, int64_t O, checked_data *received);

/* These give the likeliest value, and refuse no word. */
bool lte_block_decode(workspace *work, const block_code *code, soft_string q, int64_t O,
                      bit_string *o);
bool lte_cfi_decode(workspace *work, soft_string b, int64_t *cfi);
bool lte_hi_decode(workspace *work, soft_string b, int64_t *hi);

#endif
