#include "model/lte/segmentation.h"

/* 5.1.2 */
static bool find_sizes(workspace *work, const lte_segmentation *clause, int64_t B,
                       lte_sizes *sizes) {
    (void)work;
    lte_sizes s = {.C = 1};
    if (B > clause->Z) {
        s.L = 24;
        s.C = clause->round_C(B, clause->Z_less_L);
    }
    int64_t B_prime = B + s.C * s.L;
    s.K_plus = table_fit(&clause->K, clause->round_K_plus(B_prime, s.C));
    if (s.C > 1 && s.K_plus) {
        s.K_minus = table_below(&clause->K, s.K_plus);
        s.C_minus = clause->round_C_minus(s.C * s.K_plus - B_prime, s.K_plus - s.K_minus);
    }
    s.C_plus = s.C - s.C_minus;
    s.F = s.C_plus * s.K_plus + s.C_minus * s.K_minus - B_prime;
    *sizes = s;
    return true;
}

const lte_segmentation LTE_SEGMENTATION = {
    .Z = 6144,
    .Z_less_L = 6144 - 24,
    .round_C = ceil_div,
    .round_K_plus = ceil_div,
    .round_C_minus = floor_div,
    .run = find_sizes,
    /* Table 5.1.3-3 */
    /* clang-format off */
    .K = SIZE_TABLE(
          40,   48,   56,   64,   72,   80,   88,   96,  104,  112,  120,  128,  136,  144,  152,
         160,  168,  176,  184,  192,  200,  208,  216,  224,  232,  240,  248,  256,  264,  272,
         280,  288,  296,  304,  312,  320,  328,  336,  344,  352,  360,  368,  376,  384,  392,
         400,  408,  416,  424,  432,  440,  448,  456,  464,  472,  480,  488,  496,  504,  512,
         528,  544,  560,  576,  592,  608,  624,  640,  656,  672,  688,  704,  720,  736,  752,
         768,  784,  800,  816,  832,  848,  864,  880,  896,  912,  928,  944,  960,  976,  992,
        1008, 1024, 1056, 1088, 1120, 1152, 1184, 1216, 1248, 1280, 1312, 1344, 1376, 1408, 1440,
        1472, 1504, 1536, 1568, 1600, 1632, 1664, 1696, 1728, 1760, 1792, 1824, 1856, 1888, 1920,
        1952, 1984, 2016, 2048, 2112, 2176, 2240, 2304, 2368, 2432, 2496, 2560, 2624, 2688, 2752,
        2816, 2880, 2944, 3008, 3072, 3136, 3200, 3264, 3328, 3392, 3456, 3520, 3584, 3648, 3712,
        3776, 3840, 3904, 3968, 4032, 4096, 4160, 4224, 4288, 4352, 4416, 4480, 4544, 4608, 4672,
        4736, 4800, 4864, 4928, 4992, 5056, 5120, 5184, 5248, 5312, 5376, 5440, 5504, 5568, 5632,
        5696, 5760, 5824, 5888, 5952, 6016, 6080, 6144),
    /* clang-format on */
};

/* The short blocks come first, and the fillers open the first. */
block_layout lte_segment_layout(lte_sizes s) {
    return (block_layout){.count = s.C,
                          .leading_count = s.C_minus,
                          .leading_bits = s.K_minus - s.L,
                          .part_bits = s.K_plus - s.L,
                          .front_fill = s.F,
                          .fill_is_null = true,
                          .block_crc = s.L ? &CRC_CODES[CRC_24B] : NULL};
}

static bool find_layout(workspace *work, int64_t payload_bits, const crc_code *transport_crc,
                        block_layout *layout) {
    lte_sizes sizes;
    if (!lte_segment_sizes(work, payload_bits + (transport_crc ? transport_crc->width : 0),
                           &sizes)) {
        return false;
    }
    *layout = lte_segment_layout(sizes);
    layout->transport_crc = transport_crc;
    return true;
}

bool lte_segment_blocks(workspace *work, bit_string b, block_list *c) {
    block_layout layout;
    return find_layout(work, b.count, NULL, &layout) && blocks_send(work, &layout, b, c);
}

/* 5.2.2.1-2 and 5.3.2.1-2 */
static bool attach(workspace *work, bit_string a, block_list *c) {
    block_layout layout;
    return find_layout(work, a.count, &CRC_CODES[CRC_24A], &layout) &&
           blocks_send(work, &layout, a, c);
}

static bool check(workspace *work, block_list c, int64_t A, checked_data *received) {
    block_layout layout;
    return find_layout(work, A, &CRC_CODES[CRC_24A], &layout) &&
           blocks_receive(work, &layout, c, received);
}

const lte_transport_step LTE_TRANSPORT_BLOCK = {attach, check};
