/* The CRCs of the broadcast and control channels: TS 36.212. */
#ifndef MODEL_LTE_CONTROL_CRC_H
#define MODEL_LTE_CONTROL_CRC_H

#include "model/crc/parity.h"

/* 5.3.1.1, and 6.4.1 for the NPBCH. */
typedef struct lte_broadcast_crc lte_broadcast_crc;
struct lte_broadcast_crc {
    uint32_t mask_of_1_port, mask_of_2_ports, mask_of_4_ports;
    bool (*attach)(workspace *work, const lte_broadcast_crc *clause, bit_string a, int64_t ports,
                   bit_string *c);
    bool (*check)(workspace *work, const lte_broadcast_crc *clause, bit_string c,
                  int64_t most_ports, int64_t *ports);
};

extern const lte_broadcast_crc LTE_BROADCAST_CRC;

static inline bool lte_broadcast_attach(workspace *work, bit_string a, int64_t ports,
                                        bit_string *c) {
    const lte_broadcast_crc *clause = IN_USE(work, LTE_BROADCAST_CRC);
    return clause->attach(work, clause, a, ports, c);
}

/* The channel has up to 4 ports, or 2 for the NPBCH. Gives 0 if no mask fits. */
static inline bool lte_broadcast_check(workspace *work, bit_string c, int64_t most_ports,
                                       int64_t *ports) {
    const lte_broadcast_crc *clause = IN_USE(work, LTE_BROADCAST_CRC);
    return clause->check(work, clause, c, most_ports, ports);
}

/* 5.3.3.2 */
typedef struct lte_dci_crc lte_dci_crc;
struct lte_dci_crc {
    uint32_t mask_of_antenna_1;
    bool (*attach)(workspace *work, const lte_dci_crc *clause, bit_string a, uint32_t rnti,
                   int64_t antenna, bit_string *c);
    bool (*check)(workspace *work, const lte_dci_crc *clause, bit_string c, uint32_t rnti,
                  int64_t antenna, bool *ok);
};

extern const lte_dci_crc LTE_DCI_CRC;

static inline bool lte_dci_attach(workspace *work, bit_string a, uint32_t rnti, int64_t antenna,
                                  bit_string *c) {
    const lte_dci_crc *clause = IN_USE(work, LTE_DCI_CRC);
    return clause->attach(work, clause, a, rnti, antenna, c);
}

static inline bool lte_dci_check(workspace *work, bit_string c, uint32_t rnti, int64_t antenna,
                                 bool *ok) {
    const lte_dci_crc *clause = IN_USE(work, LTE_DCI_CRC);
    return clause->check(work, clause, c, rnti, antenna, ok);
}

/* 5.2.2.6 */
typedef struct lte_cqi_crc lte_cqi_crc;
struct lte_cqi_crc {
    int64_t longest_without_crc;
    bool (*attach)(workspace *work, const lte_cqi_crc *clause, bit_string o, bit_string *c);
};

extern const lte_cqi_crc LTE_CQI_CRC;

static inline bool lte_cqi_attach(workspace *work, bit_string o, bit_string *c) {
    const lte_cqi_crc *clause = IN_USE(work, LTE_CQI_CRC);
    return clause->attach(work, clause, o, c);
}

#endif
