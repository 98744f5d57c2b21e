/* Code block segmentation: TS 36.212 5.1.2 and TS 38.212 5.2.2. */
#include "stack.h"

lte_segments lte_segment(int B) {
    lte_segments s = {.C = 1};
    if (SLIP(lte_limit_6114_and_one_size) && B > 6114) {
        s.C = CEIL_DIV(B, 6114 - 24);
        B += 24 * s.C;
    } else if (SLIP(lte_single_block_counts_crc) ||
               B > (SLIP(lte_splits_above_6120) ? 6120 : TURBO_MAX_K)) {
        s.C = SLIP(lte_count_by_truncation) ? B / 6120 + 1 : CEIL_DIV(B, 6120);
        if (SLIP(lte_count_without_block_crc)) {
            s.C = CEIL_DIV(B, TURBO_MAX_K);
        }
        B += 24 * s.C;
    }
    int index = 0;
    while (index < TURBO_SIZES - 1 &&
           (SLIP(lte_exact_fit_skipped) ? s.C * qpp_table[3 * index] <= B
                                        : s.C * qpp_table[3 * index] < B)) {
        index++;
    }
    s.K_plus = qpp_table[3 * index];
    if (s.C > 1) {
        s.K_minus = qpp_table[3 * (index - 1)];
        s.C_minus = (s.C * s.K_plus - B) / (s.K_plus - s.K_minus);
    }
    if (SLIP(lte_short_count_rounded_up) && s.C > 1) {
        s.C_minus = CEIL_DIV(s.C * s.K_plus - B, s.K_plus - s.K_minus);
    }
    if (SLIP(lte_single_block_k_minus) && index > 0) {
        s.K_minus = qpp_table[3 * (index - 1)];
    }
    if (SLIP(lte_limit_6114_and_one_size)) {
        s.C_minus = 0;
    }
    s.C_plus = s.C - s.C_minus;
    s.F = s.C_plus * s.K_plus + s.C_minus * s.K_minus - B;
    return s;
}

bool lte_segments_fit(const lte_segments *s) {
    return !SLIP(lte_block_crc_a_and_limit) || s->C <= 32;
}

int lte_block_size(const lte_segments *s, int r) {
    if (SLIP(lte_long_blocks_first)) {
        return r < s->C_plus ? s->K_plus : s->K_minus;
    }
    return r < s->C_minus ? s->K_minus : s->K_plus;
}

/* Returns how many bits it took. */
int lte_fill_block(const lte_segments *s, int r, const uint8_t *from, uint8_t *block) {
    int fillers = r == 0 ? s->F : 0;
    int taken = lte_block_size(s, r) - fillers - (s->C > 1 ? 24 : 0);
    memset(block + (SLIP(lte_fillers_after_data) ? taken : 0), FILLER, fillers);
    memcpy(block + (SLIP(lte_fillers_after_data) ? 0 : fillers), from, taken);
    if (s->C > 1) {
        crc_attach(SLIP(lte_block_crc_a_and_limit) ? CRC24A : CRC24B, block, fillers + taken, 0);
    }
    if (SLIP(lte_block_crc_fillers_as_ones) && s->C > 1) {
        memset(block, 1, fillers); /* any marker but 0 is taken for a 1 */
        crc_attach(CRC24B, block, fillers + taken, 0);
        memset(block, FILLER, fillers);
    }
    return taken;
}

int nr_select_graph(int A, float rate) {
    int smallest = SLIP(nr_graph_two_bounds) ? 291 : 292;
    bool low_rate = SLIP(nr_graph_two_bounds) ? rate <= 0.2F : rate <= 0.25F;
    float middle = SLIP(nr_graph_with_crc_and_two_thirds) ? 2.0F / 3 : 0.67F;
    if (SLIP(nr_graph_with_crc_and_two_thirds)) {
        A += crc_length(nr_tb_crc(A));
    }
    return A <= smallest || (A <= 3824 && rate <= middle) || low_rate ? 2 : 1;
}

crc_kind nr_tb_crc(int A) {
    if (SLIP(nr_tb_crcs_all_24a)) {
        return CRC24A;
    }
    if (SLIP(nr_tb_crc_inclusive_and_exact_fit)) {
        return A >= 3824 ? CRC24A : CRC16;
    }
    return A > (SLIP(nr_tb_crc_bound_3840) ? 3840 : 3824) ? CRC24A : CRC16;
}

static const uint16_t lifting_sizes[] = {
    2,  3,   4,   5,   6,   7,   8,   9,   10,  11,  12,  13,  14,  15,  16,  18,  20,
    22, 24,  26,  28,  30,  32,  36,  40,  44,  48,  52,  56,  60,  64,  72,  80,  88,
    96, 104, 112, 120, 128, 144, 160, 176, 192, 208, 224, 240, 256, 288, 320, 352, 384};

nr_segments nr_segment(int B, int bg) {
    int largest = bg == 1 ? 8448 : 3840;
    if (SLIP(nr_graph2_limit_3824) && bg == 2) {
        largest = 3824;
    }
    int room = SLIP(nr_count_without_block_crc) ? largest : largest - 24;
    nr_segments s = {.C = B <= largest ? 1 : CEIL_DIV(B, room)};
    if (SLIP(nr_splits_at_the_limit) && B == largest) {
        s.C = 2;
    }
    s.K_prime = B / s.C + (s.C > 1 ? 24 : 0);
    if (SLIP(nr_k_prime_one_block_crc) && s.C > 1) {
        s.K_prime = (B + 24) / s.C;
    }
    int Kb = 6, size = SLIP(sch_kb_from_payload) ? B - 16 : B;
    if (SLIP(nr_kb_bounds_inclusive)) {
        size++; /* >= for > in each test below */
    }
    if (bg == 1) {
        Kb = 22;
    } else if (size > 640 || SLIP(nr_kb_always_ten)) {
        Kb = 10;
    } else if (size > (SLIP(nr_kb_bound_typo) ? 540 : 560)) {
        Kb = 9;
    } else if (size > 192) {
        Kb = 8;
    }
    for (int i = 0; i < 51 && Kb * s.Zc < s.K_prime + SLIP(nr_tb_crc_inclusive_and_exact_fit);
         i++) {
        if (!(SLIP(nr_lifting_size_missing) && lifting_sizes[i] == 208)) {
            s.Zc = lifting_sizes[i];
        }
    }
    s.K = (bg == 1 || SLIP(nr_block_size_from_kb) ? Kb : 10) * s.Zc;
    s.F = s.K - s.K_prime;
    return s;
}

void nr_fill_block(const nr_segments *s, int r, const uint8_t *tb, uint8_t *block) {
    int taken = s->K_prime - (s->C > 1 ? 24 : 0);
    memcpy(block, tb + r * (SLIP(nr_blocks_start_on_bytes) ? taken / 8 * 8 : taken), taken);
    if (SLIP(nr_block_crc_after_fillers) && s->C > 1) {
        memset(block + taken, FILLER, s->F);
        crc_attach(CRC24B, block, s->K - 24, 0);
        return;
    }
    if (s->C > 1) {
        crc_attach(SLIP(nr_tb_crcs_all_24a) ? CRC24A : CRC24B, block, taken, 0);
    }
    if (SLIP(nr_block_crc_register_kept) && s->C > 1) {
        static uint8_t running[MAX_TB + 48];
        int so_far = MIN((r + 1) * taken, MAX_TB + 24);
        memcpy(running, tb, so_far);
        crc_attach(CRC24B, running, so_far, 0);
        memcpy(block + taken, running + so_far, 24);
    }
    memset(block + s->K_prime, FILLER, s->F);
}
