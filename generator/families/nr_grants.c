#include "generator/families/nr_grants.h"

#include "generator/families/answered.h"
#include "generator/families/schedule.h"

enum { MOST_BLOCKS = 152, LEAST_SPLIT_BLOCK = 1920, LIMITS = 7 * 3 * 4 };

const int64_t NR_MODULATIONS[6] = {1, 2, 4, 6, 8, 10};

nr_mcs nr_mcs_line(int64_t line) {
    const nr_mcs_table *table = NR_MCS_TABLES;
    for (; line >= table->count; table++) {
        line -= table->count;
    }
    return table->lines[line];
}

bool nr_case_has_mcs(const test_case *item) {
    int64_t Qm = case_input(item, "Qm");
    int64_t scaled = case_input(item, "rate_num") * NR_MCS_RATE_DEN;
    int64_t den = case_input(item, "rate_den");
    for (const nr_mcs_table *table = NR_MCS_TABLES; table < NR_MCS_TABLES + NR_MCS_TABLE_COUNT;
         table++) {
        for (int i = 0; i < table->count; i++) {
            if (table->lines[i].Qm == Qm && table->lines[i].rate_num * den == scaled) {
                return true;
            }
        }
    }
    return false;
}

int64_t nr_lifting_size(int64_t index) {
    return NR_SEGMENTATION.Z.entries[index];
}

nr_grant nr_grant_of(int64_t line, int64_t N_prb, int64_t N_symb, int64_t N_L) {
    nr_mcs mcs = nr_mcs_line(line);
    return (nr_grant){.N_prb = N_prb,
                      .N_symb = N_symb,
                      .dmrs = NR_SUBCARRIERS,
                      .R = {mcs.rate_num, NR_MCS_RATE_DEN},
                      .Qm = mcs.Qm,
                      .N_L = N_L};
}

int64_t nr_size_of(nr_grant grant) {
    int64_t A = 0;
    ANSWERED(nr_tbs_size, NULL, &grant, &A);
    return A;
}

nr_transport_sizes nr_blocks_of(int64_t A, int64_t bg) {
    int64_t L = nr_crc_bits(A);
    nr_sizes s = nr_compute_sizes(NULL, &NR_SEGMENTATION, A + L, bg);
    return (nr_transport_sizes){L, s.C, s.K_prime, s.Zc, s.K};
}

int64_t nr_limit_of(int64_t N_prb, int64_t Qm, int64_t N_L) {
    int64_t tbs_lbrm = 0;
    ANSWERED(nr_lbrm_size, NULL, N_prb, Qm, N_L, &tbs_lbrm);
    return tbs_lbrm;
}

sample nr_channel_of(nr_grant grant, int64_t rv, int64_t tbs_lbrm) {
    int64_t A = nr_size_of(grant);
    int64_t bg = 0;
    ANSWERED(nr_graph_select, NULL, A, grant.R, &bg);
    int64_t elements = (NR_SUBCARRIERS * grant.N_symb - grant.dmrs) * grant.N_prb;
    return SAMPLE(IN(data, A), IN(bg, bg), IN(G, elements * grant.Qm * grant.N_L), IN(Qm, grant.Qm),
                  IN(N_L, grant.N_L), IN(rv, rv), IN(tbs_lbrm, tbs_lbrm));
}

sample nr_usual_channel(int64_t index) {
    static const int64_t widths[] = {1, 4, 11, 24, 51};
    int64_t N_prb = widths[index % 5];
    int64_t N_L = N_prb > 11 ? 1 + index % 2 : 1 + index / 5 % 4;
    return nr_channel_of(nr_grant_of(2 * index, N_prb, 14 - index % 7, N_L), index % 4,
                         index % 3 ? nr_limit_of(N_prb, 8, N_L) : 0);
}

static int64_t limits[LIMITS];

__attribute__((constructor)) static void list_limits(void) {
    for (int64_t i = 0; i < LIMITS; i++) {
        limits[i] = nr_limit_of(NR_LBRM_RULE.N_prb.entries[i / 12], 6 + i / 4 % 3 * 2, 1 + i % 4);
    }
}

static bool is_usual_rate(int64_t Qm, int64_t data_bits, int64_t coded_bits) {
    return Qm >= 2 && Qm <= 8 && 100 * data_bits >= 3 * coded_bits &&
           100 * data_bits <= 95 * coded_bits;
}

bool nr_channel_is_scheduled(const test_case *item) {
    int64_t A = case_input(item, "data");
    int64_t tbs_lbrm = case_input(item, "tbs_lbrm");
    bool limit_occurs = tbs_lbrm == 0;
    for (size_t i = 0; i < LIMITS && !limit_occurs; i++) {
        limit_occurs = tbs_lbrm == limits[i] && tbs_lbrm >= A;
    }
    return limit_occurs && nr_size_is_scheduled(A, case_input(item, "bg")) &&
           is_usual_rate(case_input(item, "Qm"), A, case_input(item, "G"));
}

static bool buffer_occurs(ldpc_transmission sent, int64_t A, int64_t C) {
    bool occurs = sent.N_cb == nr_code_N(sent.bg, sent.Zc);
    for (size_t i = 0; i < LIMITS && !occurs; i++) {
        occurs = limits[i] >= A && 3 * limits[i] / (2 * C) == sent.N_cb;
    }
    return occurs;
}

bool nr_block_is_scheduled(ldpc_transmission sent, bool has_block_crc) {
    int64_t K_prime = nr_code_K(sent.bg, sent.Zc) - sent.F;
    int64_t most = K_prime % 8 ? 0 : K_prime < LEAST_SPLIT_BLOCK ? 1 : MOST_BLOCKS;
    for (int64_t C = has_block_crc ? 2 : 1; C <= most; C++) {
        int64_t A = nr_payload_bits(C == 1 ? K_prime : C * (K_prime - 24));
        if (A < 1 || !nr_size_is_scheduled(A, sent.bg)) {
            continue;
        }
        nr_transport_sizes sizes = nr_blocks_of(A, sent.bg);
        if (sizes.C == C && sizes.Zc == sent.Zc &&
            (!sent.E || (is_usual_rate(sent.Qm, A, C * sent.E) && buffer_occurs(sent, A, C)))) {
            return true;
        }
    }
    return false;
}
