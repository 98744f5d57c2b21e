#include "model/lte/control_crc.h"

static parity_rule broadcast_rule(const lte_broadcast_crc *clause, int64_t ports) {
    return (parity_rule){.code = &CRC_CODES[CRC_16],
                         .mask = ports == 1   ? clause->mask_of_1_port
                                 : ports == 2 ? clause->mask_of_2_ports
                                              : clause->mask_of_4_ports};
}

static bool attach_broadcast(workspace *work, const lte_broadcast_crc *clause, bit_string a,
                             int64_t ports, bit_string *c) {
    parity_rule rule = broadcast_rule(clause, ports);
    *c = parity_attach(work, &rule, a);
    return true;
}

static bool check_broadcast(workspace *work, const lte_broadcast_crc *clause, bit_string c,
                            int64_t most_ports, int64_t *ports) {
    *ports = 0;
    for (int64_t tried = 1; tried <= most_ports && !*ports; tried *= 2) {
        parity_rule rule = broadcast_rule(clause, tried);
        *ports = parity_holds(work, &rule, c) ? tried : 0;
    }
    return true;
}

/* Table 5.3.1.1-1 */
const lte_broadcast_crc LTE_BROADCAST_CRC = {.mask_of_1_port = 0x0000,
                                             .mask_of_2_ports = 0xffff,
                                             .mask_of_4_ports = 0x5555,
                                             .attach = attach_broadcast,
                                             .check = check_broadcast};

static parity_rule dci_rule(const lte_dci_crc *clause, uint32_t rnti, int64_t antenna) {
    return (parity_rule){.code = &CRC_CODES[CRC_16],
                         .mask = rnti ^ (antenna ? clause->mask_of_antenna_1 : 0)};
}

static bool attach_dci(workspace *work, const lte_dci_crc *clause, bit_string a, uint32_t rnti,
                       int64_t antenna, bit_string *c) {
    parity_rule rule = dci_rule(clause, rnti, antenna);
    *c = parity_attach(work, &rule, a);
    return true;
}

static bool check_dci(workspace *work, const lte_dci_crc *clause, bit_string c, uint32_t rnti,
                      int64_t antenna, bool *ok) {
    parity_rule rule = dci_rule(clause, rnti, antenna);
    return parity_check(work, &rule, c, ok);
}

/* Table 5.3.3.2-1 */
const lte_dci_crc LTE_DCI_CRC = {
    .mask_of_antenna_1 = 0x0001, .attach = attach_dci, .check = check_dci};

static bool attach_cqi(workspace *work, const lte_cqi_crc *clause, bit_string o, bit_string *c) {
    *c = o.count > clause->longest_without_crc
             ? parity_attach(work, &(parity_rule){.code = &CRC_CODES[CRC_8]}, o)
             : o;
    return true;
}

const lte_cqi_crc LTE_CQI_CRC = {.longest_without_crc = 11, .attach = attach_cqi};
