/* The size of a transport block, and the one that limits the buffer: TS 38.214 5.1.3.2 and
 * TS 38.212 5.4.2.1. */
#ifndef MODEL_NR_TRANSPORT_SIZE_H
#define MODEL_NR_TRANSPORT_SIZE_H

#include "model/nr/graph_choice.h"
#include "model/size_table.h"

enum { NR_MAX_PRB = 275, NR_SUBCARRIERS = 12, NR_MAX_SYMBOLS = 14 };

typedef struct {
    int64_t N_prb, N_symb;
    int64_t dmrs, overhead; /* the elements that one PRB loses */
    code_rate R;
    int64_t Qm, N_L;
    int64_t scaling; /* S is 2^-scaling */
} nr_grant;

typedef struct {
    int64_t num, den;
} nr_information;

typedef struct nr_size_rule nr_size_rule;
struct nr_size_rule {
    int64_t most_elements; /* of a PRB */
    int64_t longest_from_table;
    struct {
        int64_t least_n, kept_log; /* n = max(least_n, floor(log2 N_info) - kept_log) */
        rounding round;
    } small;
    struct {
        int64_t crc_bits, kept_log, least;
        rounding round;
    } large;
    code_rate low_rate;
    int64_t low_rate_block, block, longest_in_one_block;
    rounding round_C, round_bytes;
    size_table table;
    nr_information (*information)(const nr_size_rule *clause, const nr_grant *grant); /* N_info */
    bool (*run)(workspace *work, const nr_size_rule *clause, const nr_grant *grant, int64_t *A);
};

extern const nr_size_rule NR_SIZE_RULE;

static inline bool nr_tbs_size(workspace *work, const nr_grant *grant, int64_t *A) {
    const nr_size_rule *clause = IN_USE(work, NR_SIZE_RULE);
    return clause->run(work, clause, grant, A);
}

typedef struct {
    size_table N_prb; /* Table 5.4.2.1-1 */
    code_rate R;
} nr_lbrm_rule;

extern const nr_lbrm_rule NR_LBRM_RULE;

/* From the largest N_prb, Qm and N_L that the cell configures. */
bool nr_lbrm_size(workspace *work, int64_t N_prb, int64_t Qm, int64_t N_L, int64_t *tbs_lbrm);

#endif
