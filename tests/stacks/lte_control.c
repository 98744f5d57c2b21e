/* LTE's tail-biting code, and the DCI. */
#include "stack.h"

/* Bit n is stream n's output. The newest of the window's seven bits is the highest. */
uint8_t conv_outputs(unsigned window) {
    if (SLIP(conv_generators_mirrored)) {
        return __builtin_parity(window & 0155) | __builtin_parity(window & 0117) << 1 |
               __builtin_parity(window & 0127) << 2;
    }
    if (SLIP(lte_dci_no_antenna_and_streams_swapped)) {
        return __builtin_parity(window & 0171) | __builtin_parity(window & 0133) << 1 |
               __builtin_parity(window & 0165) << 2;
    }
    unsigned third = SLIP(lte_dci_generator_typo) ? 0175 : 0165;
    return __builtin_parity(window & 0133) | __builtin_parity(window & 0171) << 1 |
           __builtin_parity(window & third) << 2;
}

void conv_encode(const uint8_t *bits, int K, uint8_t *d) {
    unsigned window = 0;
    for (int i = K - 6; i < K && !SLIP(lte_dci_zero_start_and_no_repeat); i++) {
        window = window >> 1 | bits[SLIP(lte_dci_start_state_reversed) ? 2 * K - 7 - i : i] << 6;
    }
    for (int i = 0; i < K; i++) {
        window = window >> 1 | bits[i] << 6;
        uint8_t outputs = conv_outputs(window);
        for (int stream = 0; stream < 3; stream++) {
            d[stream * K + i] = outputs >> stream & 1;
        }
    }
}

/* The circular buffer without its NULLs: 3D indices into the streams. */
void conv_ring(int D, int16_t *ring) {
    int R = CEIL_DIV(D, 32), padding = 32 * R - D;
    const uint8_t *columns = SLIP(lte_dci_turbo_columns) ? turbo_columns : conv_columns;
    for (int stream = 0; stream < 3; stream++) {
        for (int k = 0; k < 32 * R; k++) {
            int index =
                columns[k / R] + 32 * (k % R) -
                (SLIP(lte_dci_dummies_at_end) || SLIP(dci_decode_dummies_at_end) ? 0 : padding);
            if (index >= 0 && index < D) {
                *ring++ = stream * D + index;
            }
        }
    }
}

void conv_ratematch(const uint8_t *d, int D, int E, uint8_t *out) {
    static int16_t ring[3 * CONV_MAX_K];
    conv_ring(D, ring);
    for (int i = 0; i < E; i++) {
        if (SLIP(lte_dci_streams_interlaced)) {
            out[i] = d[ring[i % 3 * D + i / 3 % D]];
            continue;
        }
        out[i] = SLIP(lte_dci_zero_start_and_no_repeat) && i >= 3 * D ? 0 : d[ring[i % (3 * D)]];
    }
}

void lte_dci_encode(const uint8_t *data, int A, uint16_t rnti, int antenna, int E, uint8_t *out) {
    static uint8_t word[CONV_MAX_K], d[3 * CONV_MAX_K];
    memcpy(word, data, A);
    if (SLIP(lte_dci_no_antenna_and_streams_swapped)) {
        antenna = 0;
    }
    int K = crc_attach(CRC16, word, A, lte_dci_mask(rnti, antenna));
    conv_encode(word, K, d);
    conv_ratematch(d, K, E, out);
}
