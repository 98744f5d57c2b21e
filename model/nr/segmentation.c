#include "model/nr/segmentation.h"

#include <inttypes.h>

/* 5.2.2, as far as B' */
static inline nr_sizes count_blocks(const nr_segmentation *clause, int64_t B, int64_t bg) {
    nr_sizes s = {.C = 1};
    if (B > (bg == 1 ? clause->bg1 : clause->bg2).Kcb) {
        s.L = 24;
        s.C = clause->round_C(B, (bg == 1 ? clause->bg1 : clause->bg2).Kcb_less_L);
    }
    s.B_prime = B + s.C * s.L;
    return s;
}

/* 5.2.2 */
nr_sizes nr_compute_sizes(const workspace *work, const nr_segmentation *clause, int64_t B,
                          int64_t bg) {
    (void)work;
    nr_sizes s = count_blocks(clause, B, bg);
    s.K_prime = s.B_prime / s.C;
    s.Kb = bg == 1                         ? 22
           : B > clause->longest_with_Kb_9 ? 10
           : B > clause->longest_with_Kb_8 ? 9
           : B > clause->longest_with_Kb_6 ? 8
                                           : 6;
    s.Zc = table_fit(&clause->Z, clause->round_Zc(s.K_prime, s.Kb));
    s.K = (bg == 1 ? 22 : 10) * s.Zc;
    return s;
}

const nr_segmentation NR_SEGMENTATION = {
    .bg1 = {.Kcb = 8448, .Kcb_less_L = 8448 - 24},
    .bg2 = {.Kcb = 3840, .Kcb_less_L = 3840 - 24},
    .longest_with_Kb_9 = 640,
    .longest_with_Kb_8 = 560,
    .longest_with_Kb_6 = 192,
    .round_C = ceil_div,
    .round_Zc = ceil_div,
    .sizes = nr_compute_sizes,
    /* Table 5.3.2-1, in rising order */
    .Z = SIZE_TABLE(2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 24, 26, 28, 30,
                    32, 36, 40, 44, 48, 52, 56, 60, 64, 72, 80, 88, 96, 104, 112, 120, 128, 144,
                    160, 176, 192, 208, 224, 240, 256, 288, 320, 352, 384),
};

bool nr_has_answer(int64_t B, int64_t bg) {
    nr_sizes s = count_blocks(&NR_SEGMENTATION, B, bg);
    return s.B_prime % s.C == 0;
}

static bool segment(workspace *work, int64_t payload_bits, const crc_code *transport_crc,
                    int64_t bg, nr_sizes *sizes) {
    const nr_segmentation *clause = IN_USE(work, NR_SEGMENTATION);
    int64_t B = payload_bits + (transport_crc ? transport_crc->width : 0);
    nr_sizes s = *sizes = clause->sizes(work, clause, B, bg);
    if (s.B_prime % s.C) {
        int64_t rounded = ceil_div(s.B_prime, s.C);
        int64_t Zc = table_fit(&clause->Z, ceil_div(rounded, s.Kb));
        return FAIL(work->error,
                    "the standard has no answer for B = %" PRId64 ": its %" PRId64
                    " blocks cannot share B' = %" PRId64
                    " bits equally; stacks that round up use %" PRId64 " blocks of K = %" PRId64
                    " (K' = %" PRId64 ", Zc = %" PRId64 ")",
                    B, s.C, s.B_prime, s.C, (bg == 1 ? 22 : 10) * Zc, rounded, Zc);
    }
    blocks_describe(work, &(block_layout){.count = s.C,
                                          .part_bits = s.K_prime - s.L,
                                          .back_fill = s.K - s.K_prime,
                                          .fill_is_null = true,
                                          .block_crc = s.L ? &CRC_CODES[CRC_24B] : NULL,
                                          .transport_crc = transport_crc});
    return true;
}

bool nr_segment_sizes(workspace *work, int64_t B, int64_t bg, nr_sizes *sizes) {
    return segment(work, B, NULL, bg, sizes);
}

bool nr_segment_blocks(workspace *work, bit_string b, int64_t bg, block_list *c) {
    nr_sizes s;
    return segment(work, b.count, NULL, bg, &s) && blocks_send(work, work->layout, b, c);
}

/* 7.2.1 */
const crc_code *nr_transport_crc(const nr_transport_block *clause, int64_t A) {
    return &CRC_CODES[A > clause->longest_with_crc16 ? CRC_24A : CRC_16];
}

static bool transport_sizes(workspace *work, const nr_transport_block *clause, int64_t A,
                            int64_t bg, nr_transport_sizes *sizes) {
    const crc_code *code = nr_transport_crc(clause, A);
    nr_sizes s;
    bool ok = segment(work, A, code, bg, &s);
    *sizes = (nr_transport_sizes){code->width, s.C, s.K_prime, s.Zc, s.K};
    return ok;
}

/* 7.2.3 */
static bool attach(workspace *work, const nr_transport_block *clause, bit_string a, int64_t bg,
                   block_list *c) {
    nr_sizes s;
    return segment(work, a.count, nr_transport_crc(clause, a.count), bg, &s) &&
           blocks_send(work, work->layout, a, c);
}

static bool check(workspace *work, const nr_transport_block *clause, block_list c, int64_t A,
                  int64_t bg, checked_data *received) {
    nr_sizes s;
    return segment(work, A, nr_transport_crc(clause, A), bg, &s) &&
           blocks_receive(work, work->layout, c, received);
}

const nr_transport_block NR_TRANSPORT_BLOCK = {
    .longest_with_crc16 = 3824, .sizes = transport_sizes, .attach = attach, .check = check};
