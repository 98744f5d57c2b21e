/* On LTE's UL-SCH the data, CQI, RI and HARQ-ACK each have their own copies and amplitude. */
#include "generator/witness/trial.h"

#include "model/lte/ulsch_receiver.h"

static bool run(workspace *work, soft_string h, const lte_uplink_grant *grant,
                lte_uplink_sizes sizes, lte_soft_parts *parts) {
    if (!LTE_DEMULTIPLEXING.run(work, h, grant, sizes, parts)) {
        return false;
    }
    trial_note_parts(work,
                     (word_parts){LTE_PART_COUNT, parts->owners, (size_t)(grant->N_L * grant->Qm)});
    return true;
}

static const void *copy(arena *pool) {
    return arena_copy(pool, &(lte_demultiplexing_step){run}, sizeof(lte_demultiplexing_step));
}

const code_witness ULSCH_WITNESS = {&LTE_DEMULTIPLEXING, copy};
