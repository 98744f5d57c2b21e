/* One setting of the PUSCH, as a sample of any row that sizes or encodes it. */
#ifndef GENERATOR_FAMILIES_LTE_UPLINK_H
#define GENERATOR_FAMILIES_LTE_UPLINK_H

#include "generator/families/lte_blocks.h"
#include "model/lte/ulsch.h"

#define WHY_CONTROL_SIZE "control-size"
#define WHY_SYMBOL_COUNT "symbol-count"
#define WHY_BUNDLING "bundling"
#define WHY_CONTROL_MIX "control-mix"
#define WHY_GRID "uplink-grid"

/* A row takes what it has inputs for. */
typedef struct {
    sample_input data;
    sample_input cqi, ri, ack; /* sizes and payloads; they need no names */
    lte_uplink_grant grant;
    int64_t O_cqi_min, rv, N_bundled;
    int64_t rnti, subframe, cell_id;
} uplink_setting;

/* 120 bits on so many PRBs, as at the first transmission, without control. */
uplink_setting uplink_plain(int64_t N_prb, int64_t N_symb, int64_t Qm, int64_t N_L);

bool uplink_has_data(const operation *op);
bool uplink_has_two_blocks(const operation *op);

/* False where the row refuses the setting. */
bool uplink_sizes(const operation *op, const uplink_setting *setting, lte_uplink_sizes *sizes);
/* The same, and else completes the sample. */
bool uplink_sample(const operation *op, const uplink_setting *setting, sample *wanted);

/* The first use of a step in a scheduled PUSCH that has so many bits of each kind of control. */
sample uplink_step(int64_t N_symb, int64_t Qm, lte_control_bits control);

/* Draws all but `data`. The result may be outside the domain. */
uplink_setting uplink_draw(random_stream *stream, int64_t A);

bool uplink_is_scheduled(const test_case *item);
bool uplink_has_fillers(const test_case *item);
bool lte_prb_count_is_scheduled(int64_t N_prb);

#endif
