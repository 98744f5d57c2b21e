/* The UL-SCH, and control information without it: TS 36.212 5.2.2 and 5.2.4. */
#ifndef MODEL_LTE_ULSCH_H
#define MODEL_LTE_ULSCH_H

#include "model/lte/ulsch_interleaver.h"
#include "model/lte/uplink_control.h"

/* Not yet coded. An empty one is absent. */
typedef struct {
    bit_string cqi, ri, ack;
    int64_t N_bundled;
} lte_uplink_control;

typedef struct {
    bool (*encode)(workspace *work, bit_string a, const lte_uplink_control *control,
                   const lte_uplink_grant *grant, int64_t rv, marked_bits *h);
} lte_ulsch_step;

extern const lte_ulsch_step LTE_ULSCH;

static inline bool lte_ulsch_encode(workspace *work, bit_string a,
                                    const lte_uplink_control *control,
                                    const lte_uplink_grant *grant, int64_t rv, marked_bits *h) {
    return IN_USE(work, LTE_ULSCH)->encode(work, a, control, grant, rv, h);
}

bool lte_uci_encode(workspace *work, const lte_uplink_control *control, int64_t O_cqi_min,
                    lte_offsets offsets, lte_grid grid, int64_t Qm, marked_bits *h);

#endif
