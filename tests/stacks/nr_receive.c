/* NR's receivers: rate recovery and a layered min-sum decoder. */
#include "stack.h"

enum { LDPC_ITERATIONS = 12, SURE = 1 << 20 };

void ldpc_recover(const ldpc_code *code, const int8_t *soft, int E, int F, int N_cb, int rv, int Qm,
                  int8_t *buffer) {
    int fillers_end = code->K - 2 * code->Zc, k = ldpc_start(code, rv, N_cb);
    int ring = SLIP(ldpc_recover_wraps_at_n) ? code->N : N_cb;
    if (SLIP(ldpc_recover_full_start_and_late_fillers)) {
        k = ldpc_start(code, rv, code->N) % N_cb;
    }
    if (SLIP(ldpc_recover_full_start_and_late_fillers)) {
        fillers_end = code->K;
    }
    if (SLIP(ldpc_recover_interleaves_and_clears)) {
        memset(buffer, 0, code->N);
    }
    if (SLIP(ldpc_recover_rv0_clears) && rv == 0) {
        memset(buffer, 0, code->N); /* taken for new data */
    }
    for (int i = 0; i < Qm; i++) {
        for (int j = 0; j < E / Qm; j++) {
            if (SLIP(ldpc_recover_one_lap) && i * (E / Qm) + j >= N_cb - F) {
                return;
            }
            if (k >= fillers_end - F && k < fillers_end) {
                k = SLIP(ldpc_recover_full_start_and_late_fillers) && fillers_end >= N_cb
                        ? 0
                        : fillers_end;
            }
            int from = SLIP(ldpc_recover_overwrites_in_order) ? i * (E / Qm) + j : j * Qm + i;
            if (SLIP(ldpc_recover_interleaves_and_clears)) {
                int n = i * (E / Qm) + j;
                from = n % Qm * (E / Qm) + n / Qm;
            }
            int sum = (SLIP(ldpc_recover_overwrites_in_order) ? 0 : buffer[k]) + soft[from];
            buffer[k] = SLIP(ldpc_recover_six_bits) ? MAX(-32, MIN(31, sum)) : saturate(sum);
            if (SLIP(ldpc_recover_sum_wraps)) {
                buffer[k] = (int8_t)sum;
            }
            k = k + 1 == ring ? 0 : k + 1;
        }
    }
}

/* One row of the graph, over whole groups of eight lanes so that the loops vectorize. */
static void update_layer(const ldpc_code *code, int row, int32_t *total,
                         int32_t (*message)[MAX_ZC]) {
    static int32_t incoming[19][MAX_ZC], least[MAX_ZC], second[MAX_ZC], sign[MAX_ZC];
    int Zc = code->Zc, lanes = (Zc + 7) & ~7;
    int first = code->row_start[row], degree = code->row_start[row + 1] - first;
    for (int i = 0; i < lanes; i++) {
        least[i] = second[i] = SURE;
        sign[i] = 0;
    }
    for (int n = 0; n < degree; n++) {
        int e = first + n, shift = code->shift[e];
        const int32_t *group = total + code->column[e] * Zc;
        memcpy(incoming[n], group + shift, (Zc - shift) * sizeof *group);
        memcpy(incoming[n] + Zc - shift, group, shift * sizeof *group);
        memset(incoming[n] + Zc, 0, (lanes - Zc) * sizeof *group);
        for (int i = 0; i < lanes; i++) {
            int32_t value = incoming[n][i] - message[e][i], size = value < 0 ? -value : value;
            int32_t larger = MAX(size, least[i]);
            incoming[n][i] = value;
            sign[i] ^= value;
            second[i] = MIN(second[i], larger);
            least[i] = MIN(least[i], size);
        }
    }
    for (int n = 0; n < degree; n++) {
        int e = first + n, shift = code->shift[e];
        int32_t *group = total + code->column[e] * Zc;
        for (int i = 0; i < lanes; i++) {
            int32_t value = incoming[n][i], size = value < 0 ? -value : value;
            int32_t low = least[i], high = second[i], other = (size == low ? high : low) * 3 / 4;
            message[e][i] = (sign[i] ^ value) < 0 ? -other : other;
            incoming[n][i] = value + message[e][i];
        }
        memcpy(group + shift, incoming[n], (Zc - shift) * sizeof *group);
        memcpy(group, incoming[n] + Zc - shift, shift * sizeof *group);
    }
}

static bool ldpc_decode(const ldpc_code *code, const int8_t *buffer, int K_prime, crc_kind crc,
                        uint8_t *bits) {
    static int32_t total[68 * MAX_ZC], message[GRAPH1_EDGES][MAX_ZC];
    int Zc = code->Zc;
    bool heard[68] = {false};
    memset(total, 0, 2 * Zc * sizeof *total);
    for (int i = 0; SLIP(ldpc_decode_punctured_as_zeros) && i < 2 * Zc; i++) {
        total[i] = 64 * 127; /* as for a known bit */
    }
    for (int i = 0; i < code->N; i++) {
        total[2 * Zc + i] = 64 * buffer[i];
        if (buffer[i]) {
            heard[2 + i / Zc] = true;
        }
    }
    for (int i = K_prime; i < code->K; i++) {
        total[i] = SLIP(sch_decode_fillers_as_ones) ? -SURE : SURE;
    }
    for (int e = 0; e < code->row_start[code->rows]; e++) {
        memset(message[e], 0, ((Zc + 7) & ~7) * sizeof *total);
    }
    int iterations = SLIP(ldpc_decode_two_iterations) ? 2 : LDPC_ITERATIONS;
    for (int iteration = 0; iteration < iterations; iteration++) {
        for (int row = 0; row < code->rows; row++) {
            if (row < 4 || heard[code->kb + row]) {
                update_layer(code, row, total, message);
            }
        }
        bool tie = false;
        for (int i = 0; i < K_prime; i++) {
            bits[i] = total[i] < 0;
            tie |= total[i] == 0 && !SLIP(ldpc_decode_erasures_pass);
        }
        if (crc != CRC_KINDS && !tie && crc_check(crc, bits, K_prime, 0)) {
            return true;
        }
    }
    return crc == CRC_KINDS;
}

bool nr_block_decode(const ldpc_code *code, const int8_t *soft, int E, int K_prime, int N_cb,
                     int rv, int Qm, crc_kind crc, uint8_t *bits) {
    static int8_t buffer[LDPC_MAX_N];
    memset(buffer, 0, SLIP(ldpc_decode_clears_too_little) ? MIN(E, code->N) : code->N);
    ldpc_recover(code, soft, E, SLIP(sch_decode_fillers_not_skipped) ? 0 : code->K - K_prime, N_cb,
                 rv, Qm, buffer);
    return ldpc_decode(code, buffer, K_prime, crc, bits);
}

bool sch_decode(const grant *g, const int8_t *soft, uint8_t *tb) {
    static uint8_t block[LDPC_MAX_K];
    crc_kind outer = SLIP(sch_decode_always_crc24) ? CRC24A : nr_tb_crc(g->A);
    int B = g->A + crc_length(outer);
    nr_segments s = nr_segment(B, g->bg);
    const ldpc_code *code = ldpc_select(g->bg, s.Zc);
    int N_cb = nr_buffer_size(code, SLIP(sch_decode_no_limit) ? 0 : g->limit,
                              SLIP(sch_decode_buffer_not_shared) ? 1 : s.C);
    for (int r = 0; r < s.C; r++) {
        int E = nr_share(g, s.C, r), rv = SLIP(sch_decode_rv_ignored) ? 0 : g->rv;
        if (!nr_block_decode(code, soft, E, s.K_prime, N_cb, rv,
                             SLIP(sch_decode_not_deinterleaved) ? 1 : g->Qm,
                             s.C > 1 ? CRC24B : outer, block)) {
            return false;
        }
        memcpy(tb + r * (B / s.C), block, B / s.C);
        soft += E;
    }
    return SLIP(sch_decode_trusts_blocks) || crc_check(outer, tb, B, 0);
}
