/* Uplink and downlink control, from the message to the rate-matched bits: TS 38.212 6.3 and 7.3. */
#ifndef MODEL_NR_CONTROL_CHANNELS_H
#define MODEL_NR_CONTROL_CHANNELS_H

#include "model/polar/shape.h"

/* Polar encoding, then rate matching. */
bool nr_polar_send(workspace *work, bit_string c, int64_t E, bool uplink, bit_string *f);

/* 6.3.1.4.1 */
typedef struct {
    int64_t longest_small_block;
    rounding round_share; /* of E among the blocks */
    bool (*encode)(workspace *work, bit_string a, int64_t E, bit_string *g);
} nr_uci_coding;

extern const nr_uci_coding NR_UCI_CODING;

static inline bool nr_uci_encode(workspace *work, bit_string a, int64_t E, bit_string *g) {
    return IN_USE(work, NR_UCI_CODING)->encode(work, a, E, g);
}

bool nr_dci_encode(workspace *work, bit_string a, uint32_t rnti, int64_t E, bit_string *f);

#endif
