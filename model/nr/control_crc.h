/* The CRCs of downlink and uplink control: TS 38.212. */
#ifndef MODEL_NR_CONTROL_CRC_H
#define MODEL_NR_CONTROL_CRC_H

#include "model/crc/blocks.h"

/* 7.3.2 */
typedef struct nr_dci_crc nr_dci_crc;
struct nr_dci_crc {
    unsigned leading_ones; /* covered by the CRC, but not sent */
    bool (*attach)(workspace *work, const nr_dci_crc *clause, bit_string a, uint32_t rnti,
                   bit_string *c);
    bool (*check)(workspace *work, const nr_dci_crc *clause, bit_string c, uint32_t rnti, bool *ok);
};

extern const nr_dci_crc NR_DCI_CRC;

static inline bool nr_dci_attach(workspace *work, bit_string a, uint32_t rnti, bit_string *c) {
    const nr_dci_crc *clause = IN_USE(work, NR_DCI_CRC);
    return clause->attach(work, clause, a, rnti, c);
}

/* `c` has 24 bits or more. */
static inline bool nr_dci_check(workspace *work, bit_string c, uint32_t rnti, bool *ok) {
    const nr_dci_crc *clause = IN_USE(work, NR_DCI_CRC);
    return clause->check(work, clause, c, rnti, ok);
}

/* 6.3.1.2 and 5.2.1 */
typedef struct nr_uci_crc nr_uci_crc;
struct nr_uci_crc {
    int64_t longest_without_crc, longest_with_crc6;
    int64_t always_split_from;
    int64_t may_split_from, split_from_E; /* both must be reached */
    rounding round_part;
    bool (*attach)(workspace *work, const nr_uci_crc *clause, bit_string a, int64_t E,
                   block_list *c);
    bool (*check)(workspace *work, const nr_uci_crc *clause, block_list c, int64_t A,
                  checked_data *received);
};

extern const nr_uci_crc NR_UCI_CRC;

block_layout nr_uci_layout(const nr_uci_crc *clause, int64_t A, int64_t E);

static inline bool nr_uci_attach(workspace *work, bit_string a, int64_t E, block_list *c) {
    const nr_uci_crc *clause = IN_USE(work, NR_UCI_CRC);
    return clause->attach(work, clause, a, E, c);
}

static inline bool nr_uci_check(workspace *work, block_list c, int64_t A, checked_data *received) {
    const nr_uci_crc *clause = IN_USE(work, NR_UCI_CRC);
    return clause->check(work, clause, c, A, received);
}

#endif
