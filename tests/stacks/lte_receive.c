/* LTE's receivers: rate recovery, a max-log turbo decoder and a Viterbi decoder. */
#include "stack.h"

enum { TURBO_ITERATIONS = 6, NEVER = -(1 << 28), VITERBI_OVERLAP = 96 };

void turbo_recover(const int8_t *soft, int E, int K, int F, int rv, int N_cb, int8_t *d) {
    static int16_t ring[TURBO_MAX_RING];
    turbo_ring(K, SLIP(turbo_recover_into_fillers) ? 0 : F, ring);
    int k = turbo_start(K, rv, N_cb);
    if (SLIP(turbo_recover_overwrites_and_no_offset)) {
        k = (k + N_cb - 2 * CEIL_DIV(K + 4, 32) % N_cb) % N_cb;
    }
    if (SLIP(turbo_recover_halves_and_compact_start)) {
        int left = k; /* as an index into a buffer from which the NULLs were removed */
        for (k = 0; ring[k] < 0 || left > 0; k = (k + 1) % N_cb) {
            left -= ring[k] >= 0;
        }
    }
    if (SLIP(turbo_recover_clears_and_swaps_parity)) {
        memset(d, 0, 3 * (K + 4));
    }
    for (int i = 0; SLIP(turbo_recover_clears_and_swaps_parity) && i < N_cb; i++) {
        if (ring[i] >= K + 4) {
            ring[i] += ring[i] < 2 * (K + 4) ? K + 4 : -(K + 4);
        }
    }
    for (int i = 0, visited = 0; i < E; k = k + 1 == N_cb ? 0 : k + 1) {
        if (SLIP(turbo_recover_one_lap) && visited++ == N_cb) {
            break;
        }
        if (ring[k] >= 0) {
            if (SLIP(turbo_recover_overwrites_and_no_offset)) {
                d[ring[k]] = 0;
            }
            int sum =
                d[ring[k]] + soft[i++] / (SLIP(turbo_recover_halves_and_compact_start) ? 2 : 1);
            d[ring[k]] = SLIP(turbo_recover_sum_wraps) ? (int8_t)sum : saturate(sum);
        }
    }
}

/* A state is s1 s2 s3. These give the step on which the feedback bit is `a`. */
#define NEXT(s, a) ((a) << 2 | (s) >> 1)
#define INPUT(s, a) (((a) ^ (s) >> 1 ^ (s)) & 1)
#define OUTPUT(s, a) (((a) ^ (s) >> 2 ^ (s)) & 1)

/* Both inputs hold K + 3 values. A branch scores the values at which it sends 0. */
static void max_log_map(const int32_t *input, const int32_t *parity, int K, int32_t *extrinsic) {
    static int32_t beta[TURBO_MAX_K + 4][8];
    int32_t alpha[8];
    for (int s = 0; s < 8; s++) {
        alpha[s] = beta[K + 3][s] = s ? NEVER : 0;
    }
    for (int i = K + 2; i > 0; i--) {
        int32_t score[2][2] = {{input[i] + parity[i], input[i]}, {parity[i], 0}};
#pragma GCC unroll 8
        for (int s = 0; s < 8; s++) {
            beta[i][s] = MAX(beta[i + 1][NEXT(s, 0)] + score[INPUT(s, 0)][OUTPUT(s, 0)],
                             beta[i + 1][NEXT(s, 1)] + score[INPUT(s, 1)][OUTPUT(s, 1)]);
        }
    }
    for (int i = 0; i < K; i++) {
        int32_t score[2][2] = {{input[i] + parity[i], input[i]}, {parity[i], 0}};
        int32_t best[2] = {2 * NEVER, 2 * NEVER}, next[8];
#pragma GCC unroll 16
        for (int branch = 0; branch < 16; branch++) {
            int s = branch % 8, a = branch / 8;
            int32_t path = alpha[s] + score[INPUT(s, a)][OUTPUT(s, a)];
            next[NEXT(s, a)] = s % 2 ? MAX(next[NEXT(s, a)], path) : path;
            best[INPUT(s, a)] = MAX(best[INPUT(s, a)], path + beta[i + 1][NEXT(s, a)]);
        }
        memcpy(alpha, next, sizeof alpha);
        int32_t scaled = (best[0] - best[1] - input[i]) * 3 / 4;
        extrinsic[i] = MAX(-8191, MIN(8191, scaled));
    }
}

static bool turbo_decode(const int8_t *d, int K, crc_kind crc, uint8_t *bits) {
    static uint16_t order[TURBO_MAX_K];
    static int32_t input[2][TURBO_MAX_D], parity[2][TURBO_MAX_D], extrinsic[TURBO_MAX_K];
    int D = K + 4;
    if (SLIP(turbo_negation_and_largest_block)) {
        assert(K < TURBO_MAX_K);
    }
    qpp_fill(K, order);
    for (int i = 0; i < K; i++) {
        input[0][i] = 8 * d[i];
        parity[0][i] = 8 * d[D + i];
        parity[1][i] = 8 * d[2 * D + i - (SLIP(twin_d2_read_early) ? 8 : 0)];
    }
    for (int i = 0; i < 12; i++) {
        (i % 2 ? parity : input)[i / 6][K + i % 6 / 2] = 8 * d[i % 3 * D + K + i / 3];
    }
    for (int iteration = 0; iteration < TURBO_ITERATIONS; iteration++) {
        max_log_map(input[0], parity[0], K, extrinsic);
        for (int i = 0; i < K; i++) {
            input[1][i] = 8 * d[order[i]] + extrinsic[order[i]];
        }
        max_log_map(input[1], parity[1], K, extrinsic);
        bool tie = false;
        for (int i = 0; i < K; i++) {
            int back = SLIP(turbo_extrinsic_not_deinterleaved) ? i : order[i];
            input[0][back] = 8 * d[back] + extrinsic[i];
            bits[order[i]] = input[1][i] + extrinsic[i] < 0;
            tie |= input[1][i] + extrinsic[i] == 0;
        }
        if (crc != CRC_KINDS && !tie && crc_check(crc, bits, K, 0)) {
            return true;
        }
    }
    /* The slip's caller takes any count of iterations up to the limit for success. */
    return crc == CRC_KINDS || SLIP(turbo_last_iteration_passes);
}

bool lte_block_decode(const int8_t *soft, int E, int K, int F, int rv, int N_cb, crc_kind crc,
                      uint8_t *bits) {
    static int8_t d[3 * TURBO_MAX_D], negated[1 << 20];
    bool negates = SLIP(turbo_negation_and_largest_block) && E <= (int)sizeof negated;
    for (int i = 0; negates && i < E; i++) {
        negated[i] = (int8_t)-soft[i]; /* for a front end in which positive means 1 */
    }
    memset(d, 0, 3 * (K + 4));
    turbo_recover(negates ? negated : soft, E, K, F, rv, N_cb, d);
    for (int i = 0; negates && i < 3 * (K + 4); i++) {
        d[i] = -d[i];
    }
    int8_t filler = SLIP(turbo_decode_fillers_as_ones) ? -127 : 127;
    memset(d, filler, F);
    memset(d + K + 4, filler, F);
    if (SLIP(turbo_decode_single_block_24b) && crc == CRC24A) {
        crc = CRC24B;
    }
    return turbo_decode(d, K, crc, bits);
}

bool dlsch_decode(const grant *g, const int8_t *soft, uint8_t *tb) {
    static uint8_t block[TURBO_MAX_K];
    lte_segments s = lte_segment(g->A + 24);
    static int8_t padded[1 << 21];
    bool by_offsets = SLIP(twin_block_offsets) && g->G < (int)sizeof padded / 2;
    if (by_offsets) {
        memcpy(padded, soft, g->G);
        memset(padded + g->G, 0, g->G);
    }
    grant shared = *g;
    if (SLIP(dlsch_decode_shares_ignore_layers)) {
        shared.layers = 1;
    }
    for (int r = 0, filled = 0; r < s.C; r++) {
        int K = lte_block_size(&s, r), F = r == 0 ? s.F : 0,
            E = lte_share(&shared, s.C, SLIP(dlsch_decode_equal_shares) ? 0 : r);
        int N_cb = lte_buffer_size(SLIP(dlsch_decode_no_limit) ? 0 : g->limit, s.C, K),
            kept = K - F - (s.C > 1 ? 24 : 0);
        if (by_offsets) {
            soft = padded + (int64_t)r * g->G / s.C;
        }
        if (!lte_block_decode(soft, E, K, F, g->rv, N_cb,
                              s.C > 1 && !SLIP(dlsch_decode_block_crc_24a) ? CRC24B : CRC24A,
                              block)) {
            return false;
        }
        memcpy(tb + filled, block + (SLIP(dlsch_decode_keeps_fillers) ? 0 : F), kept);
        filled += kept;
        soft += E;
    }
    return SLIP(dlsch_decode_trusts_blocks) || crc_check(CRC24A, tb, g->A + 24, 0);
}

/* Goes round the circle, from before the block to after it. */
static void viterbi(const int8_t *d, int K, uint8_t *bits) {
    static uint64_t choices[CONV_MAX_K + 2 * VITERBI_OVERLAP];
    int overlap = SLIP(dci_decode_from_state_zero) ? 0 : VITERBI_OVERLAP, steps = K + 2 * overlap;
    int32_t metric[64], next[64];
    uint8_t outputs[128];
    for (int window = 0; window < 128; window++) {
        outputs[window] = conv_outputs(window);
        metric[window / 2] = SLIP(dci_decode_from_state_zero) && window / 2 ? NEVER : 0;
    }
    for (int t = 0; t < steps; t++) {
        int i = (t + overlap * (K - 1)) % K;
        int32_t score[8];
        for (int o = 0; o < 8; o++) {
            score[o] = (o & 1 ? 0 : d[i]) + (o & 2 ? 0 : d[K + i]) + (o & 4 ? 0 : d[2 * K + i]);
        }
        choices[t] = 0;
        for (int s = 0; s < 64; s++) {
            int32_t even = metric[2 * s % 64] + score[outputs[2 * s]];
            int32_t odd = metric[2 * s % 64 + 1] + score[outputs[2 * s + 1]];
            next[s] = MAX(even, odd);
            choices[t] |= (uint64_t)(odd > even) << s;
        }
        memcpy(metric, next, sizeof metric);
    }
    int state = 0;
    for (int s = 1; s < 64; s++) {
        state = metric[s] > metric[state] ? s : state;
    }
    for (int t = steps - 1; t >= overlap; t--) {
        if (t < overlap + K) {
            bits[t - overlap] = state >> 5;
        }
        state = 2 * state % 64 + (choices[t] >> state & 1);
    }
}

bool lte_dci_decode(const int8_t *soft, int E, int A, uint16_t rnti, int antenna, uint8_t *bits) {
    static int16_t ring[3 * CONV_MAX_K];
    int8_t d[3 * CONV_MAX_K] = {0};
    int K = A + 16;
    conv_ring(K, ring);
    if (SLIP(dci_decode_first_copy_only)) {
        E = MIN(E, 3 * K);
    }
    for (int i = 0; i < E; i++) {
        int8_t *sum = &d[ring[i % (3 * K)]];
        *sum = SLIP(dci_decode_sum_wraps) ? (int8_t)(*sum + soft[i]) : saturate(*sum + soft[i]);
    }
    viterbi(d, K, bits);
    if (SLIP(dci_decode_rnti_signed) && rnti >= 0x8000) {
        return false; /* an int16_t never equals the unsigned remainder */
    }
    return crc_check(CRC16, bits, K, lte_dci_mask(rnti, SLIP(dci_decode_no_antenna) ? 0 : antenna));
}
