/* libosmocore's Viterbi decoder on LTE's tail-biting code. Its soft bits are ours, but for -128. */
#ifndef ADAPTERS_LIBOSMOCORE_DECODER_H
#define ADAPTERS_LIBOSMOCORE_DECODER_H

#include "plugins/adapters/libosmocore_encoder.h"

static inline int32_t tail_biting_decode(phyproof_call *call) {
    static const char *const streams[] = {"d0", "d1", "d2"};
    uint64_t K = 0;
    phyproof_get_soft(call, "d0", &K);
    sbit_t *received = (sbit_t *)phyproof_scratch(call, 3 * K);
    for (uint64_t i = 0; i < 3; i++) {
        const int8_t *stream = phyproof_get_soft(call, streams[i], NULL);
        for (uint64_t k = 0; k < K; k++) {
            received[3 * k + i] = (sbit_t)(stream[k] < -127 ? -127 : stream[k]);
        }
    }
    struct osmo_conv_code code = tail_biting_code((int)K);
    ubit_t *data = phyproof_scratch(call, K);
    if (osmo_conv_decode(&code, received, data) < 0) {
        return phyproof_error(call, "osmo_conv_decode failed");
    }
    phyproof_set_bits(call, "data", PHYPROOF_UNPACKED, data, 0, K);
    return PHYPROOF_DONE;
}

#endif
