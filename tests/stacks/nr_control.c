/* NR's polar code, the DCI and the UCI. */
#include "stack.h"

enum { FROZEN, BARRED, DATA, PARITY };

static int ceil_log2(int value) {
    int n = 0;
    while (1 << n < value) {
        n++;
    }
    return n;
}

static int polar_length(int K, int E, bool uplink) {
    int n = ceil_log2(E);
    if (16 * E <= 9 << n && 16 * K < 9 * E && !SLIP(nr_dci_16_ones_and_no_halving)) {
        n--;
    }
    n = MIN(n, ceil_log2((SLIP(nr_dci_lowest_rate_quarter) ? 4 : 8) * K));
    n = MIN(n, uplink || SLIP(nr_dci_mother_code_1024) ? 10 : 9);
    return 1 << MAX(n, 5);
}

static int subblock_index(int i, int N) {
    return polar_subblocks[32 * i / N] * (N / 32) + i % (N / 32);
}

static bool punctured(int K, int E) {
    return SLIP(polar_puncturing_bound_strict) ? 16 * K < 7 * E : 16 * K <= 7 * E;
}

static void polar_construct(int N, int K, int E, uint8_t *role) {
    memset(role, FROZEN, N);
    if (E < N && punctured(K, E)) {
        for (int i = 0; i < N - E; i++) {
            role[subblock_index(i, N)] = BARRED;
        }
        int low = 4 * E >= 3 * N ? CEIL_DIV(3 * N - 2 * E, 4) : CEIL_DIV(9 * N - 4 * E, 16);
        if (SLIP(twin_lowest_frozen) && 4 * E < 3 * N) {
            low = CEIL_DIV(9 * N - 8 * E, 16);
        }
        if (SLIP(twin_one_branch_frozen) && 4 * E >= 3 * N) {
            low += 4;
        }
        if (SLIP(twin_first_cause_refuted) && 4 * E < 3 * N) {
            low -= 3;
        }
        memset(role, BARRED, SLIP(nr_dci_low_bits_not_frozen) ? 0 : low);
    } else {
        for (int i = E; i < N; i++) {
            role[SLIP(polar_shortened_not_mapped) ? i : subblock_index(i, N)] = BARRED;
        }
    }
    int bound = SLIP(uci_parity_weight_bound) ? 192 : 189;
    int n_PC = K <= 25 ? 3 : 0, by_weight = n_PC && E - K > bound, lightest = N - 1;
    for (int i = 1023, used = 0; i >= 0 && used < K + n_PC; i--) {
        int position = polar_reliability[i];
        if (position < N && role[position] != BARRED) {
            if (used < K && __builtin_popcount(position) < __builtin_popcount(lightest)) {
                lightest = position;
            }
            role[position] = used++ < K + by_weight ? DATA : PARITY;
        }
    }
    if (by_weight) {
        role[lightest] = PARITY;
    }
}

/* Returns N. */
int polar_encode(const uint8_t *bits, int K, int E, bool uplink, uint8_t *coded) {
    uint8_t interleaved[164], role[1024], sums[5] = {0};
    int N = polar_length(K, E, uplink);
    if (!uplink) {
        for (int i = 0, k = 0; i < 164; i++) {
            int index = polar_input_pattern[i] - (164 - K);
            if (index >= 0 && SLIP(nr_dci_interleaver_inverse)) {
                interleaved[index] = bits[k++];
            } else if (index >= 0) {
                interleaved[k++] = bits[index];
            }
        }
        bits = interleaved;
    }
    polar_construct(N, K, E, role);
    for (int i = 0; i < N; i++) {
        if (role[i] == DATA) {
            coded[i] = *bits++;
            sums[i % 5] ^= coded[i];
        } else {
            coded[i] = role[i] == PARITY && !SLIP(uci_parity_bits_zero) ? sums[i % 5] : 0;
        }
    }
    for (int span = 1; span < N; span *= 2) {
        for (int i = 0; i < N; i++) {
            if (!(i & span)) {
                coded[i] ^= coded[i + span];
            }
        }
    }
    return N;
}

void polar_ratematch(const uint8_t *coded, int N, int K, int E, bool uplink, uint8_t *out) {
    static uint8_t selected[POLAR_MAX_E];
    int first = E < N && punctured(K, E) && !SLIP(nr_dci_punctures_the_end) ? N - E : 0;
    for (int k = 0; k < E; k++) {
        selected[k] = coded[subblock_index((first + k) % N, N)];
    }
    if (SLIP(polar_pads_and_deinterleaves) && E > N) {
        memset(selected + N, 0, E - N);
    }
    if (SLIP(uci_not_interleaved) || (!uplink && !SLIP(nr_dci_coded_bits_interleaved))) {
        memcpy(out, selected, E);
        return;
    }
    int T = 1;
    while (SLIP(uci_triangle_too_large) ? T * (T + 1) / 2 <= E : T * (T + 1) / 2 < E) {
        T++;
    }
    for (int column = 0, n = 0; column < T; column++) {
        for (int row = 0, k = column; row < T - column && k < E; k += T - row++) {
            if (SLIP(polar_pads_and_deinterleaves)) {
                out[k] = selected[n++];
            } else {
                out[n++] = selected[k];
            }
        }
    }
}

void nr_dci_encode(const uint8_t *data, int A, uint16_t rnti, int E, uint8_t *out) {
    uint8_t word[164], coded[1024];
    memcpy(word, data, A);
    int K = nr_dci_attach(word, A, rnti);
    polar_ratematch(coded, polar_encode(word, K, E, false, coded), K, E, false, out);
}

void nr_uci_encode(const uint8_t *data, int A, int E, uint8_t *out) {
    if (A <= 11) {
        uint32_t word = 0;
        for (int i = 0; i < A; i++) {
            word ^= data[i] ? small_basis[i] : 0;
        }
        for (int i = 0; i < E; i++) {
            out[i] = word >> (31 - i % 32) & 1;
        }
        return;
    }
    bool long_enough = SLIP(uci_splits_above_1088) ? E > 1088 : E >= 1088;
    if (SLIP(uci_splits_above_360) && A == 360) {
        long_enough = false; /* > for >= */
    }
    int C = A >= 1013 || (A >= 360 && long_enough) ? 2 : 1, size = CEIL_DIV(A, C);
    uint8_t padded[1708] = {0}, block[1024], coded[1024];
    memcpy(padded + (SLIP(uci_padding_at_end) ? 0 : size * C - A), data, A);
    out[E - 1] = 0;
    for (int r = 0; r < C; r++) {
        memcpy(block, padded + r * size, size);
        int K =
            crc_attach(A < (SLIP(uci_crc6_up_to_twenty) ? 21 : 20) ? CRC6 : CRC11, block, size, 0);
        int N = polar_encode(block, K, E / C, true, coded);
        polar_ratematch(coded, N, K, E / C, true, out + r * (E / C));
    }
}
