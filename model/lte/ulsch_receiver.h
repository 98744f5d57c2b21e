/* Receiving the UL-SCH with its control information: TS 36.212 5.2.2. */
#ifndef MODEL_LTE_ULSCH_RECEIVER_H
#define MODEL_LTE_ULSCH_RECEIVER_H

#include "base/soft.h"
#include "model/crc/blocks.h"
#include "model/lte/ulsch_sizes.h"

typedef enum {
    LTE_PART_DATA,
    LTE_PART_CQI,
    LTE_PART_RI,
    LTE_PART_ACK,
    LTE_PART_COUNT
} lte_ulsch_part;

typedef struct {
    soft_string
        of[LTE_PART_COUNT]; /* whole cells, in the order of coding; what HARQ-ACK overwrote is 0 */
    const uint8_t *owners;  /* the part that each cell carries, in the order of sending */
} lte_soft_parts;

typedef struct {
    /* Undoes 5.2.2.8 and 5.2.2.7. */
    bool (*run)(workspace *work, soft_string h, const lte_uplink_grant *grant,
                lte_uplink_sizes sizes, lte_soft_parts *parts);
} lte_demultiplexing_step;

extern const lte_demultiplexing_step LTE_DEMULTIPLEXING;

typedef struct {
    int64_t A, rv, N_bundled;
    lte_control_bits control;
    lte_uplink_grant grant;
} lte_ulsch_format;

typedef struct {
    checked_data data, cqi;
    bit_string ri, ack; /* empty where absent */
} lte_ulsch_reception;

bool lte_ulsch_decode(workspace *work, soft_string h, const lte_ulsch_format *format,
                      lte_ulsch_reception *received);

#endif
