/* Every family of cases. */
#include "generator/family.h"

extern const case_family CRC_CASES;
extern const case_family IDENTITY_CASES;
extern const case_family UEID_CASES;
extern const case_family LTE_SEGMENTATION_CASES;
extern const case_family LTE_CONTROL_CASES;
extern const case_family LTE_TURBO_CASES;
extern const case_family LTE_DLSCH_CASES;
extern const case_family LTE_UPLINK_CONTROL_CASES;
extern const case_family LTE_ULSCH_CASES;
extern const case_family LTE_ULSCH_INTERLEAVER_CASES;
extern const case_family LTE_SCRAMBLING_CASES;
extern const case_family NR_SEGMENTATION_CASES;
extern const case_family NR_GRAPH_CASES;
extern const case_family NR_UCI_CRC_CASES;
extern const case_family NR_TRANSPORT_SIZE_CASES;
extern const case_family NR_LDPC_CASES;
extern const case_family NR_SHARED_CHANNEL_CASES;
extern const case_family NR_POLAR_CASES;
extern const case_family NR_CONTROL_CASES;
extern const case_family NR_PUSCH_CASES;
extern const case_family NR_SCRAMBLING_CASES;
extern const case_family UMTS_SEGMENTATION_CASES;
extern const case_family STRUCTURE_CASES;
extern const case_family WIMAX_BURST_CASES;
extern const case_family LTE_TURBO_RECEIVER_CASES;
extern const case_family LTE_CHANNEL_RECEIVER_CASES;
extern const case_family LTE_CONTROL_RECEIVER_CASES;
extern const case_family NR_LDPC_RECEIVER_CASES;
extern const case_family NR_CHANNEL_RECEIVER_CASES;
extern const case_family NR_CONTROL_RECEIVER_CASES;

/* clang-format off */
const case_family *const CASE_FAMILIES[] = {
    &CRC_CASES,
    &IDENTITY_CASES,
    &UEID_CASES,
    &LTE_SEGMENTATION_CASES,
    &LTE_CONTROL_CASES,
    &LTE_TURBO_CASES,
    &LTE_DLSCH_CASES,
    &LTE_UPLINK_CONTROL_CASES,
    &LTE_ULSCH_CASES,
    &LTE_ULSCH_INTERLEAVER_CASES,
    &LTE_SCRAMBLING_CASES,
    &NR_SEGMENTATION_CASES,
    &NR_GRAPH_CASES,
    &NR_UCI_CRC_CASES,
    &NR_TRANSPORT_SIZE_CASES,
    &NR_LDPC_CASES,
    &NR_SHARED_CHANNEL_CASES,
    &NR_POLAR_CASES,
    &NR_CONTROL_CASES,
    &NR_PUSCH_CASES,
    &NR_SCRAMBLING_CASES,
    &UMTS_SEGMENTATION_CASES,
    &STRUCTURE_CASES,
    &WIMAX_BURST_CASES,
    &LTE_TURBO_RECEIVER_CASES,
    &LTE_CHANNEL_RECEIVER_CASES,
    &LTE_CONTROL_RECEIVER_CASES,
    &NR_LDPC_RECEIVER_CASES,
    &NR_CHANNEL_RECEIVER_CASES,
    &NR_CONTROL_RECEIVER_CASES,
    NULL,
};
/* clang-format on */
