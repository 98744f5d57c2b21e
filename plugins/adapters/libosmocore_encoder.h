/* libosmocore's convolutional engine, as LTE's tail-biting encoder. The trellis is ours to give. */
#ifndef ADAPTERS_LIBOSMOCORE_ENCODER_H
#define ADAPTERS_LIBOSMOCORE_ENCODER_H

#include <phyproof/plugin.h>

#include <osmocom/core/conv.h>

/* The latest bit is a state's lowest, so the generators 133, 171 and 165 stand reversed. */
static inline struct osmo_conv_code tail_biting_code(int length) {
    static uint8_t next_output[64][2], next_state[64][2];
    for (unsigned stages = 0; stages < 128; stages++) {
        next_state[stages / 2][stages % 2] = (uint8_t)(stages % 64);
        next_output[stages / 2][stages % 2] =
            (uint8_t)(__builtin_parity(stages & 0155) << 2 | __builtin_parity(stages & 0117) << 1 |
                      __builtin_parity(stages & 0127));
    }
    return (struct osmo_conv_code){.N = 3,
                                   .K = 7,
                                   .len = length,
                                   .term = CONV_TERM_TAIL_BITING,
                                   .next_output = (const uint8_t(*)[2])next_output,
                                   .next_state = (const uint8_t(*)[2])next_state};
}

static inline int32_t tail_biting_encode(phyproof_call *call) {
    static const char *const streams[] = {"d0", "d1", "d2"};
    uint64_t K = 0;
    const ubit_t *data = phyproof_get_bits(call, "data", PHYPROOF_UNPACKED, &K);
    struct osmo_conv_code code = tail_biting_code((int)K);
    ubit_t *coded = phyproof_scratch(call, 3 * K), *stream = phyproof_scratch(call, K);
    osmo_conv_encode(&code, data, coded);
    for (uint64_t i = 0; i < 3; i++) {
        for (uint64_t k = 0; k < K; k++) {
            stream[k] = coded[3 * k + i];
        }
        phyproof_set_bits(call, streams[i], PHYPROOF_UNPACKED, stream, 0, K);
    }
    return PHYPROOF_DONE;
}

#endif
