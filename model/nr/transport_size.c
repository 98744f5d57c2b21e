#include "model/nr/transport_size.h"

#include <inttypes.h>

static int64_t free_elements(const nr_grant *grant) {
    return NR_SUBCARRIERS * grant->N_symb - grant->dmrs - grant->overhead;
}

/* Steps 1 and 2 */
static nr_information information(const nr_size_rule *clause, const nr_grant *grant) {
    int64_t N_RE = min_of(clause->most_elements, free_elements(grant)) * grant->N_prb;
    return (nr_information){N_RE * grant->R.num * grant->Qm * grant->N_L,
                            grant->R.den << grant->scaling};
}

/* Step 3 */
static int64_t small_size(const nr_size_rule *clause, int64_t I) {
    int64_t n = max_of(clause->small.least_n, floor_log2(max_of(I, 1)) - clause->small.kept_log);
    int64_t quantized = clause->small.round(I, INT64_C(1) << n) << n;
    int64_t size = table_fit(&clause->table, quantized);
    return size ? size : clause->table.entries[clause->table.count - 1];
}

static int64_t round_half_up(int64_t dividend, int64_t divisor) {
    return (2 * dividend + divisor) / (2 * divisor);
}

/* Step 4 */
static int64_t large_size(const nr_size_rule *clause, int64_t I, code_rate R) {
    int64_t payload = I - clause->large.crc_bits;
    int64_t n = floor_log2(payload) - clause->large.kept_log;
    int64_t N = max_of(clause->large.least, clause->large.round(payload, INT64_C(1) << n) << n);
    int64_t C = 1;
    if (R.num * clause->low_rate.den <= R.den * clause->low_rate.num) {
        C = clause->round_C(N + 24, clause->low_rate_block);
    } else if (N > clause->longest_in_one_block) {
        C = clause->round_C(N + 24, clause->block);
    }
    return 8 * C * clause->round_bytes(N + 24, 8 * C) - 24;
}

static bool size_of(workspace *work, const nr_size_rule *clause, const nr_grant *grant,
                    int64_t *A) {
    if (free_elements(grant) < 1) {
        return FAIL(work->error,
                    "dmrs and overhead take %" PRId64 " elements, but must leave at least one of "
                    "the %" PRId64 " that a PRB has in N_symb = %" PRId64,
                    grant->dmrs + grant->overhead, NR_SUBCARRIERS * grant->N_symb, grant->N_symb);
    }
    if (!nr_check_rate(work, grant->R)) {
        return false;
    }
    /* N_info is a fraction until it has been compared. */
    nr_information N_info = clause->information(clause, grant);
    int64_t I = N_info.num / N_info.den;
    *A = N_info.num <= clause->longest_from_table * N_info.den ? small_size(clause, I)
                                                               : large_size(clause, I, grant->R);
    return true;
}

const nr_size_rule NR_SIZE_RULE = {
    .most_elements = 156,
    .longest_from_table = 3824,
    .small = {.least_n = 3, .kept_log = 6, .round = floor_div},
    .large = {.crc_bits = 24, .kept_log = 5, .least = 3840, .round = round_half_up},
    .low_rate = {1, 4},
    .low_rate_block = 3816,
    .block = 8424,
    .longest_in_one_block = 8424,
    .round_C = ceil_div,
    .round_bytes = ceil_div,
    .information = information,
    .run = size_of,
    /* Table 5.1.3.2-1 */
    .table = SIZE_TABLE(24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128, 136, 144, 152,
                        160, 168, 176, 184, 192, 208, 224, 240, 256, 272, 288, 304, 320, 336, 352,
                        368, 384, 408, 432, 456, 480, 504, 528, 552, 576, 608, 640, 672, 704, 736,
                        768, 808, 848, 888, 928, 984, 1032, 1064, 1128, 1160, 1192, 1224, 1256,
                        1288, 1320, 1352, 1416, 1480, 1544, 1608, 1672, 1736, 1800, 1864, 1928,
                        2024, 2088, 2152, 2216, 2280, 2408, 2472, 2536, 2600, 2664, 2728, 2792,
                        2856, 2976, 3104, 3240, 3368, 3496, 3624, 3752, 3824),
};

const nr_lbrm_rule NR_LBRM_RULE = {.N_prb = SIZE_TABLE(32, 66, 107, 135, 162, 217, 273),
                                   .R = {948, 1024}};

bool nr_lbrm_size(workspace *work, int64_t N_prb, int64_t Qm, int64_t N_L, int64_t *tbs_lbrm) {
    const nr_lbrm_rule *clause = IN_USE(work, NR_LBRM_RULE);
    int64_t widest = clause->N_prb.entries[clause->N_prb.count - 1];
    /* 13 symbols hold the clause's 156 elements. */
    nr_grant grant = {.N_prb = table_fit(&clause->N_prb, min_of(N_prb, widest)),
                      .N_symb = 13,
                      .R = clause->R,
                      .Qm = Qm,
                      .N_L = N_L};
    return nr_tbs_size(work, &grant, tbs_lbrm);
}
