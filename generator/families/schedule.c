#include "generator/families/schedule.h"

#include "model/nr/segmentation.h"
#include "model/nr/transport_size.h"

#include <stdlib.h>

/* TS 36.213 7.1.7.2: all for one layer, and three of those for more. */
static const int32_t LTE_SIZES[] = {
    16,    24,    32,    40,    56,    72,    88,     104,    120,          136,   144,   152,
    176,   208,   224,   256,   280,   288,   296,    328,    336,          344,   376,   392,
    408,   424,   440,   456,   472,   488,   504,    520,    536,          552,   568,   584,
    600,   616,   632,   648,   680,   696,   712,    744,    776,          808,   840,   872,
    904,   936,   968,   1000,  1032,  1064,  1096,   1128,   1160,         1192,  1224,  1256,
    1288,  1320,  1352,  1384,  1416,  1480,  1544,   1608,   1672,         1736,  1800,  1864,
    1928,  1992,  2024,  2088,  2152,  2216,  2280,   2344,   2408,         2472,  2536,  2600,
    2664,  2728,  2792,  2856,  2984,  3112,  3240,   3368,   3496,         3624,  3752,  3880,
    4008,  4136,  4264,  4392,  4584,  4776,  4968,   5160,   5352,         5544,  5736,  5992,
    6200,  6456,  6712,  6968,  7224,  7480,  7736,   7992,   8248,         8504,  8760,  9144,
    9528,  9912,  10296, 10680, 11064, 11448, 11832,  12216,  12576,        12960, 13536, 14112,
    14688, 15264, 15840, 16416, 16992, 17568, 18336,  19080,  19848,        20616, 21384, 22152,
    22920, 23688, 24496, 25456, 26416, 27376, 28336,  29296,  30576,        31704, 32856, 34008,
    35160, 36696, 37888, 39232, 40576, 42368, 43816,  45352,  46888,        48936, 51024, 52752,
    55056, 57336, 59256, 61664, 63776, 66592, 68808,  71112,  73712,        75376, 76208, 78704,
    81176, 84760, 87936, 90816, 93800, 97896, 149776, 195816, LTE_LARGEST_A};

static struct {
    int32_t sizes[512];
    size_t count;
} nr_schedules[2];

static void add_nr_size(int bg, int32_t A) {
    size_t *count = &nr_schedules[bg - 1].count;
    int32_t *sizes = nr_schedules[bg - 1].sizes;
    if ((bg == 2 || A > 292) && (*count == 0 || A > sizes[*count - 1])) {
        sizes[(*count)++] = A;
    }
}

/* TS 38.214 5.1.3.2 */
__attribute__((constructor)) static void list_nr_sizes(void) {
    for (int bg = 1; bg <= 2; bg++) {
        for (size_t i = 0; i < NR_SIZE_RULE.table.count; i++) {
            add_nr_size(bg, NR_SIZE_RULE.table.entries[i]);
        }
        int32_t payload = bg == 1 ? 8424 : 3816;
        /* N is m * 2^n, with m from 32 to 64. */
        for (int32_t N = 3840, step = 64; N <= (bg == 1 ? 1277952 : 83968); N += step) {
            int32_t C = (N + 24 + payload - 1) / payload;
            add_nr_size(bg, 8 * C * ((N + 24 + 8 * C - 1) / (8 * C)) - 24);
            step *= N == 64 * step ? 2 : 1;
        }
    }
}

size_list lte_scheduled_sizes(void) {
    return (size_list){LTE_SIZES, COUNT_OF(LTE_SIZES)};
}

size_list lte_later_sizes(void) {
    static const int32_t sizes[] = {100752, 105528, 201936, 391656};
    return (size_list){sizes, COUNT_OF(sizes)};
}

size_list nr_scheduled_sizes(int64_t bg) {
    return (size_list){nr_schedules[bg - 1].sizes, nr_schedules[bg - 1].count};
}

int64_t nr_crc_bits(int64_t A) {
    return nr_transport_crc(&NR_TRANSPORT_BLOCK, A)->width;
}

int64_t nr_payload_bits(int64_t B) {
    int64_t A = B - nr_crc_bits(B - 16);
    return A + nr_crc_bits(A) == B ? A : 0;
}

static int compare_sizes(const void *left, const void *right) {
    return *(const int32_t *)left - *(const int32_t *)right;
}

static bool listed(size_list list, int64_t A) {
    int32_t key = (int32_t)A;
    return bsearch(&key, list.sizes, list.count, sizeof key, compare_sizes) != NULL;
}

bool lte_was_first_scheduled(int64_t A) {
    return A % 8 == 0 && listed(lte_scheduled_sizes(), A);
}

bool lte_size_is_scheduled(int64_t A) {
    return lte_was_first_scheduled(A) || listed(lte_later_sizes(), A);
}

bool nr_size_is_scheduled(int64_t A, int64_t bg) {
    return A % 8 == 0 && listed(nr_scheduled_sizes(bg), A);
}
