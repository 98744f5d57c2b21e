/* NR's shared channels: the transport block size, the LDPC code and its rate matching. */
#include "stack.h"

static int floor_log2(uint32_t value) {
    return 31 - __builtin_clz(value | 1);
}

int nr_tbs(int N_prb, int elements, double rate, int Qm, int layers, int scaling) {
    if (SLIP(tbs_crc_kept_and_no_scaling)) {
        scaling = 0;
    }
    int cap = SLIP(tbs_cap_and_rounding) ? 168 : 156;
    double N_info = MIN(cap, elements) * N_prb * Qm * layers * rate / (1 << scaling);
    if (SLIP(tbs_truncated_early)) {
        N_info = (int)(MIN(cap, elements) * N_prb * rate) * Qm * layers >> scaling;
    }
    int whole = (int)N_info;
    if (N_info <= 3824) {
        int n = MAX(3, floor_log2(whole) - 6), i = 0;
        int wanted = SLIP(tbs_unquantized_and_no_low_rate) ? whole : whole >> n << n;
        while (SLIP(tbs_next_entry_and_no_minimum) ? tbs_table[i] <= MAX(24, wanted)
                                                   : tbs_table[i] < wanted) {
            i++;
        }
        return tbs_table[i];
    }
    int n = SLIP(tbs_small_exponent_reused) ? floor_log2(whole) - 6 : floor_log2(whole - 24) - 5;
    int half = SLIP(tbs_cap_and_rounding) ? 0 : 1 << (n - 1);
    if (SLIP(tbs_ties_to_even) && N_info == whole && (whole - 24) % (2 << n) == half) {
        half = 0; /* as rint() does */
    }
    int least = SLIP(tbs_next_entry_and_no_minimum) ? 0 : 3840;
    int N = MAX(least, (whole - 24 + half) >> n << n), C = 1;
    bool low_rate = SLIP(tbs_quarter_strict_and_8448) ? rate < 0.25 : rate <= 0.25;
    if (low_rate && !SLIP(tbs_unquantized_and_no_low_rate)) {
        C = CEIL_DIV(N + 24, SLIP(twin_one_case_fails) ? 3817 : 3816);
    } else if (N > (SLIP(twin_block_limit) ? 8900 : 8424)) {
        C = CEIL_DIV(N + 24, SLIP(tbs_quarter_strict_and_8448) ? 8448 : 8424);
    }
    return 8 * C * CEIL_DIV(N + 24, 8 * C) - (SLIP(tbs_crc_kept_and_no_scaling) ? 0 : 24);
}

/* Valid until the next call. */
const ldpc_code *ldpc_select(int bg, int Zc) {
    static ldpc_code code;
    const uint16_t *entry = bg == 1 ? graph1_table : graph2_table;
    int edges = bg == 1 ? GRAPH1_EDGES : GRAPH2_EDGES, set = (Zc >> __builtin_ctz(Zc)) / 2;
    code.bg = bg;
    code.Zc = Zc;
    code.kb = bg == 1 ? 22 : 10;
    code.rows = bg == 1 ? 46 : SLIP(ldpc_graph2_rows_short) ? 40 : 42;
    code.K = code.kb * Zc;
    code.N = (bg == 1 ? 66 : 50) * Zc;
    for (int e = 0; e < edges; e++, entry += 10) {
        code.row_start[entry[0] + 1] = e + 1;
        code.column[e] = entry[1];
        code.shift[e] =
            (SLIP(ldpc_shifts_in_bytes) ? (uint8_t)entry[2 + set] : entry[2 + set]) % Zc;
        if (SLIP(ldpc_rotates_other_way)) {
            code.shift[e] = (Zc - code.shift[e]) % Zc;
        }
    }
    return &code;
}

static void add_rotated(uint8_t *sum, const uint8_t *group, int shift, int Zc) {
    for (int i = 0; i < Zc - shift; i++) {
        sum[i] ^= group[i + shift];
    }
    for (int i = 0; i < shift; i++) {
        sum[Zc - shift + i] ^= group[i];
    }
}

void ldpc_encode(const ldpc_code *code, const uint8_t *bits, int K_prime, uint8_t *coded) {
    static uint8_t word[68 * MAX_ZC];
    uint8_t sum[MAX_ZC] = {0};
    int Zc = code->Zc, odd_shift = 0;
    memset(word, 0, code->N + 2 * Zc);
    memcpy(word, bits, K_prime);
    for (int e = 0; e < code->row_start[4]; e++) {
        if (code->column[e] < code->kb) {
            add_rotated(sum, word + code->column[e] * Zc, code->shift[e], Zc);
        } else if (code->column[e] == code->kb) {
            odd_shift ^= code->shift[e]; /* two of the three are equal */
        }
    }
    add_rotated(word + code->K, sum, (Zc - odd_shift) % Zc, Zc);
    for (int row = 0; row < code->rows; row += row == 2 ? 2 : 1) {
        int last = code->row_start[row + 1] - 1;
        for (int e = code->row_start[row]; e < last; e++) {
            add_rotated(word + code->column[last] * Zc, word + code->column[e] * Zc, code->shift[e],
                        Zc);
        }
    }
    memset(word + K_prime, FILLER, code->K - K_prime);
    memcpy(coded, word + (SLIP(ldpc_first_columns_kept) ? 0 : 2 * Zc), code->N);
}

int ldpc_start(const ldpc_code *code, int rv, int N_cb) {
    static const uint8_t starts[2][4] = {{0, 17, 33, 56}, {0, 13, 25, 43}};
    int start = starts[code->bg - 1][rv];
    if (SLIP(sch_start_always_graph_one)) {
        return starts[0][rv] * N_cb / (66 * code->Zc) * code->Zc;
    }
    if (SLIP(ldpc_sends_fillers_and_narrow_start)) {
        return (uint16_t)(start * N_cb) / code->N * code->Zc;
    }
    if (SLIP(sch_start_typo) && start == 43) {
        start = 34;
    }
    if (SLIP(ldpc_full_start_and_no_256qam)) {
        return start * code->Zc % N_cb;
    }
    if (SLIP(sch_start_rounded_last)) {
        return start * N_cb * code->Zc / code->N;
    }
    return start * N_cb / code->N * code->Zc;
}

void ldpc_ratematch(const ldpc_code *code, const uint8_t *coded, int F, int N_cb, int rv, int Qm,
                    int E, uint8_t *out) {
    int fillers_end = code->K - (SLIP(sch_fillers_not_shifted) ? 0 : 2 * code->Zc);
    int k = ldpc_start(code, rv, N_cb);
    if (SLIP(ldpc_sends_fillers_and_narrow_start)) {
        F = 0;
    }
    if (SLIP(ldpc_full_start_and_no_256qam) && Qm > 6) {
        Qm = 1; /* the default of a switch over 2, 4 and 6 */
    }
    for (int i = 0; i < Qm; i++) {
        for (int j = 0; j < E / Qm; j++) {
            if (k >= fillers_end - F + SLIP(twin_first_filler_sent) && k < fillers_end) {
                k = fillers_end < N_cb ? fillers_end : 0;
            }
            int n = i * (E / Qm) + j;
            out[SLIP(ldpc_deinterleaves_and_repeats_fillers) ? n % Qm * (E / Qm) + n / Qm
                                                             : j * Qm + i] = coded[k] & 1;
            if (SLIP(ldpc_deinterleaves_and_repeats_fillers) && k + 1 == N_cb) {
                F = 0; /* the loop that repeats is a plain copy */
            }
            k = k + 1 == N_cb ? 0 : k + 1;
        }
    }
}

int nr_buffer_size(const ldpc_code *code, int tbs_lbrm, int C) {
    int N_ref = 3 * tbs_lbrm / (SLIP(sch_buffer_not_shared) ? 2 : 2 * C);
    if (SLIP(sch_buffer_rate_half)) {
        N_ref = 2 * tbs_lbrm / C;
    }
    if (SLIP(sch_buffer_divided_first)) {
        N_ref = tbs_lbrm / (2 * C) * 3;
    }
    if (SLIP(sch_buffer_in_whole_groups)) {
        N_ref = CEIL_DIV(N_ref, code->Zc) * code->Zc;
    }
    return tbs_lbrm == 0 ? code->N : MIN(code->N, N_ref);
}

int nr_share(const grant *g, int C, int r) {
    int unit = g->Qm * (SLIP(sch_shares_ignore_layers) ? 1 : g->layers), symbols = g->G / unit;
    if (SLIP(sch_shares_all_rounded_down)) {
        return unit * (symbols / C);
    }
    if (SLIP(sch_longer_shares_first)) {
        return unit * (symbols / C + (r < symbols % C));
    }
    return unit * (symbols / C + (r >= C - symbols % C));
}

void sch_encode(const grant *g, const uint8_t *data, uint8_t *out) {
    static uint8_t tb[MAX_TB + 24], block[LDPC_MAX_K], coded[LDPC_MAX_N];
    memcpy(tb, data, g->A);
    nr_segments s = nr_segment(crc_attach(nr_tb_crc(g->A), tb, g->A, 0), g->bg);
    const ldpc_code *code = ldpc_select(g->bg, s.Zc);
    int N_cb = nr_buffer_size(code, g->limit, s.C);
    if (SLIP(sch_shares_all_rounded_down)) {
        memset(out, 0, g->G);
    }
    for (int r = 0, offset = 0; r < s.C; r++) {
        int E = nr_share(g, s.C, r);
        if (SLIP(sch_share_narrow)) {
            E = (uint16_t)E;
        }
        if (SLIP(sch_offset_by_product)) {
            offset = r * E;
        }
        nr_fill_block(&s, r, tb, block);
        ldpc_encode(code, block, s.K_prime, coded);
        int rows = g->Qm * (SLIP(sch_interleaves_over_layers) ? g->layers : 1);
        ldpc_ratematch(code, coded, s.F, N_cb, g->rv, rows, E, out + offset);
        offset += E;
    }
}
