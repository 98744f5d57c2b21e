/* The downlink's broadcast and control channels: TS 36.212 5.3.1, 5.3.3 to 5.3.5, 6.4.1. */
#ifndef MODEL_LTE_CONTROL_CHANNELS_H
#define MODEL_LTE_CONTROL_CHANNELS_H

#include "model/conv/rate_matching.h"

typedef struct {
    int64_t E_normal, E_extended; /* the BCH's bits, by cyclic prefix */
    int64_t E_narrowband;
} lte_broadcast_sizes;

extern const lte_broadcast_sizes LTE_BROADCAST_SIZES;

/* The tail-biting code, then its rate matching. */
bool lte_conv_channel(workspace *work, bit_string c, int64_t E, bit_string *e);

bool lte_bch_encode(workspace *work, bit_string a, int64_t ports, bool extended, bit_string *e);
bool lte_npbch_encode(workspace *work, bit_string a, int64_t ports, bit_string *e);
bool lte_dci_encode(workspace *work, bit_string a, uint32_t rnti, int64_t antenna, int64_t E,
                    bit_string *e);

/* Each value has three bits, which are repeated. */
typedef struct {
    uint8_t pattern[4];
    int64_t length;
} lte_indicator_code;

extern const lte_indicator_code LTE_CFI_CODE, LTE_HI_CODE;

bit_string lte_cfi_encode(workspace *work, int64_t cfi);
bit_string lte_hi_encode(workspace *work, int64_t hi);

#endif
