/* LTE's shared channels: the turbo code, its rate matching, and the uplink's interleaver. */
#include "stack.h"

void qpp_fill(int K, uint16_t *order) {
    const uint16_t *row = qpp_table;
    while (row[0] < K) {
        row += 3;
    }
    for (uint32_t i = 0; i < (uint32_t)K; i++) {
        if (SLIP(dlsch_qpp_overflow)) {
            order[i] = (row[1] * i + row[2] * i * i) % K;
        } else if (SLIP(dlsch_f2_in_a_byte)) {
            order[i] = (row[1] + (uint8_t)row[2] * i) % K * i % K;
        } else {
            order[i] = (row[1] + row[2] * i) % K * i % K;
        }
    }
}

static void constituent(const uint8_t *bits, int K, uint8_t *parity, uint8_t *tail) {
    uint8_t s1 = 0, s2 = 0, s3 = 0;
    for (int i = 0; i < K + 3; i++) {
        uint8_t flush = SLIP(turbo_flushed_with_zeros) ? 0 : s2 ^ s3;
        uint8_t in = i < K ? bits[i] & 1 : flush;
        uint8_t feedback = in ^ s2 ^ s3;
        if (SLIP(turbo_polynomials_swapped)) {
            in = i < K ? in : s1 ^ s3;
            feedback = in ^ s1 ^ s3;
        }
        uint8_t out = feedback ^ (SLIP(turbo_polynomials_swapped) ? s2 : s1) ^ s3;
        if (i < K) {
            parity[i] = out;
        } else {
            *tail++ = in;
            *tail++ = out;
        }
        s3 = s2;
        s2 = s1;
        s1 = feedback;
    }
}

void turbo_encode(const uint8_t *bits, int K, int F, uint8_t *d) {
    static uint16_t order[TURBO_MAX_K];
    static uint8_t interleaved[TURBO_MAX_K];
    uint8_t tail[12] = {0};
    int D = K + 4;
    qpp_fill(K, order);
    for (int i = 0; i < K; i++) {
        d[i] = bits[i];
        if (SLIP(dlsch_interleaver_scatters)) {
            interleaved[order[i]] = bits[i];
        } else {
            interleaved[i] = bits[order[i]];
        }
    }
    constituent(bits, K, d + D, tail + (SLIP(turbo_second_tail_first) ? 6 : 0));
    constituent(interleaved, K, d + 2 * D, tail + (SLIP(turbo_second_tail_first) ? 0 : 6));
    for (int i = 0; SLIP(turbo_second_tail_inputs_copied) && i < 6; i += 2) {
        tail[6 + i] = tail[i];
    }
    if (SLIP(twin_tail_miswired)) {
        tail[1] = tail[9];
        tail[3] = !tail[3];
        tail[8] = 0;
    }
    for (int i = 0; i < 12; i++) {
        if (SLIP(dlsch_tail_order_and_no_limit)) {
            d[i / 4 * D + K + i % 4] = tail[i];
        } else {
            d[i % 3 * D + K + i / 3] = tail[i];
        }
    }
    memset(d, FILLER, F);
    memset(d + D, FILLER, F);
}

/* For each place of the circular buffer, its index in the streams, or -1 for a NULL. */
void turbo_ring(int K, int F, int16_t *ring) {
    int D = K + 4, R = CEIL_DIV(D, 32), K_pi = 32 * R, padding = K_pi - D;
    for (int column = 0, k = 0; column < 32; column++) {
        for (int row = 0; row < R; row++, k++) {
            int y = turbo_columns[column] + 32 * row;
            int first = y - padding, second = (y + 1 == K_pi ? 0 : y + 1) - padding;
            if (SLIP(dlsch_third_stream_shift_no_wrap)) {
                second = (turbo_columns[column] + 1) % 32 + 32 * row - padding;
            }
            if (SLIP(dlsch_third_stream_not_shifted)) {
                second = first;
            }
            ring[k] = first < F ? -1 : first;
            ring[K_pi + 2 * k] = first < (SLIP(dlsch_parity_fillers_sent) ? 0 : F) ? -1 : D + first;
            ring[K_pi + 2 * k + 1] = second < 0 ? -1 : 2 * D + second;
            if (SLIP(turbo_whole_start_and_d2_fillers) && second < F) {
                ring[K_pi + 2 * k + 1] = -1;
            }
        }
    }
    if (SLIP(dlsch_parity_not_interlaced)) {
        static int16_t parity[TURBO_MAX_RING];
        memcpy(parity, ring + K_pi, 2 * K_pi * sizeof *ring);
        for (int k = 0; k < 2 * K_pi; k++) {
            ring[K_pi + k % 2 * K_pi + k / 2] = parity[k];
        }
    }
}

int turbo_start(int K, int rv, int N_cb) {
    int R = CEIL_DIV(SLIP(dlsch_start_rows_without_tail) ? K : K + 4, 32);
    int eighth = SLIP(turbo_start_floor_and_long_e) || SLIP(turbo_recover_start_floor)
                     ? N_cb / (8 * R)
                     : CEIL_DIV(N_cb, 8 * R);
    if (SLIP(turbo_whole_start_and_d2_fillers)) {
        eighth = 12; /* K_w / 8R */
    }
    return R * (2 * eighth * rv + (SLIP(dlsch_start_without_offset) ? 0 : 2)) % N_cb;
}

void turbo_ratematch(const uint8_t *d, int K, int F, int rv, int N_cb, int E, uint8_t *out) {
    static int16_t ring[TURBO_MAX_RING];
    if (SLIP(turbo_start_floor_and_long_e)) {
        assert(E <= 28800);
    }
    turbo_ring(K, F, ring);
    int end = SLIP(turbo_wraps_at_whole_buffer) ? 96 * CEIL_DIV(K + 4, 32) : N_cb;
    for (int k = turbo_start(K, rv, N_cb), sent = 0; sent < E; k = k + 1 == end ? 0 : k + 1) {
        if (ring[k] >= 0) {
            out[sent++] = SLIP(dlsch_parity_fillers_sent) ? d[ring[k]] & 1 : d[ring[k]];
        }
    }
}

int lte_buffer_size(int N_IR, int C, int K) {
    int K_w = 96 * CEIL_DIV(K + 4, 32);
    if (SLIP(dlsch_buffer_not_shared)) {
        C = 1;
    }
    if (SLIP(dlsch_buffer_rounded_up)) {
        N_IR = CEIL_DIV(N_IR, C) * C;
    }
    return N_IR == 0 || SLIP(dlsch_tail_order_and_no_limit) ? K_w : MIN(N_IR / C, K_w);
}

int lte_share(const grant *g, int C, int r) {
    int unit = SLIP(dlsch_shares_ignore_layers) ? g->Qm : g->Qm * g->layers;
    int symbols = g->G / unit;
    if (SLIP(dlsch_share_bound_off_by_one)) {
        return unit * (symbols / C + (r > C - symbols % C));
    }
    if (SLIP(dlsch_longer_shares_first) || SLIP(dlsch_decode_longer_shares_first)) {
        return unit * (symbols / C + (r < symbols % C));
    }
    return unit * (symbols / C + (r >= C - symbols % C));
}

void dlsch_encode(const grant *g, const uint8_t *data, uint8_t *out) {
    static uint8_t tb[MAX_TB + 24], block[TURBO_MAX_K], d[3 * TURBO_MAX_D];
    memcpy(tb, data, g->A);
    lte_segments s = lte_segment(crc_attach(CRC24A, tb, g->A, 0));
    static const uint8_t rv_sequence[4] = {0, 2, 3, 1};
    int rv = SLIP(dlsch_rv_as_attempt) ? rv_sequence[g->rv] : g->rv;
    if (SLIP(dlsch_share_bound_off_by_one) || SLIP(dlsch_share_narrow)) {
        memset(out, 0, g->G);
    }
    const uint8_t *next = tb;
    for (int r = 0; r < s.C; r++) {
        int K = lte_block_size(&s, r), F = r == 0 ? s.F : 0, E = lte_share(g, s.C, r);
        if (SLIP(dlsch_share_narrow)) {
            E = (uint16_t)E;
        }
        next += lte_fill_block(&s, r, next, block);
        turbo_encode(block, K, F, d);
        turbo_ratematch(d, K, SLIP(dlsch_fillers_skipped_in_every_block) ? s.F : F, rv,
                        lte_buffer_size(g->limit, s.C, K), E, out);
        out += E;
    }
}

/* TS 36.212 5.2.2.8. The matrix is kept column by column, as it is sent. */
void ulsch_interleave(const uint8_t *data, const uint8_t *ri, int ri_bits, const uint8_t *ack,
                      int ack_bits, int N_prb, int N_symb, int Qm, int layers, uint8_t *out) {
    static const uint8_t ri_columns[2][4] = {{1, 4, 7, 10}, {0, 3, 5, 8}};
    static const uint8_t ack_columns[2][4] = {{2, 3, 8, 9}, {1, 2, 6, 7}};
    static bool taken[12 * 1320];
    int M = 12 * N_prb, cell = Qm * layers;
    int extended = SLIP(ulsch_srs_taken_as_extended) ? N_symb != 12 : N_symb <= 10;
    if (SLIP(ulsch_ack_in_order_and_100_prb)) {
        assert(N_prb <= 100);
    }
    memset(taken, 0, sizeof taken);
    for (int i = 0, j = 0; i < ri_bits / Qm; i++) {
        const uint8_t *set =
            SLIP(ulsch_ack_from_top_and_ri_set) && extended ? ack_columns[1] : ri_columns[extended];
        int place = set[j] * M + (SLIP(ulsch_ri_from_top) ? i / 4 : M - 1 - i / 4);
        for (int layer = 0; layer < layers; layer++) {
            memcpy(out + place * cell + layer * Qm, ri + i * Qm, Qm);
        }
        taken[place] = true;
        j = (j + (SLIP(ulsch_ri_columns_in_order) ? 1 : 3)) % 4;
    }
    for (int row = 0; row < M; row++) {
        for (int column = 0; column < N_symb; column++) {
            if (!taken[column * M + row]) {
                memcpy(out + (column * M + row) * cell, data, cell);
                data += cell;
            }
        }
    }
    for (int i = 0, j = 0; i < ack_bits / Qm;
         i++, j = (j + (SLIP(ulsch_ack_in_order_and_100_prb) ? 1 : 3)) % 4) {
        int row = SLIP(ulsch_ack_from_top_and_ri_set) ? i / 4 : M - 1 - i / 4;
        int place = ack_columns[extended][j] * M + row;
        for (int layer = 0; layer < layers; layer++) {
            memcpy(out + place * cell + layer * Qm, ack + i * Qm, Qm);
        }
    }
}
