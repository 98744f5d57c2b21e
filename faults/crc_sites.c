#include "faults/crc_sites.h"

static bool at_site(const workspace *work, const parity_rule *rule) {
    const fault_site *site = &fault_of(work)->site;
    bool first = rule->block == 0;
    bool last = rule->layout && rule->block + 1 == rule->layout->count;
    const bool chosen[] = {[EVERY_BLOCK] = true,
                           [FIRST_BLOCK] = first,
                           [LAST_BLOCK] = last,
                           [INNER_BLOCKS] = !first && !last,
                           [ALL_BUT_LAST_BLOCK] = !last};
    return chosen[site->blocks] && (!site->codes || site->codes >> (rule->code - CRC_CODES) & 1) &&
           (!site->layers || site->layers >> rule->layer & 1);
}

static uint32_t parity_at_site(workspace *work, const parity_rule *rule, bit_string covered) {
    return (at_site(work, rule) ? fault_of(work)->steps.parity : parity_compute)(work, rule,
                                                                                 covered);
}

static bool accepts_at_site(workspace *work, const parity_rule *rule, bit_string covered,
                            uint32_t received) {
    return (at_site(work, rule) ? fault_of(work)->steps.accepts
                                : parity_accepts)(work, rule, covered, received);
}

static bool cut_altered(workspace *work, const block_layout *layout, bit_string data,
                        block_list *blocks) {
    block_layout altered = *layout;
    fault_of(work)->steps.alter_layout(work, &altered);
    return blocks_cut(work, &altered, data, blocks);
}

static bool join_altered(workspace *work, const block_layout *layout, block_list blocks,
                         joined_blocks *joined) {
    block_layout altered = *layout;
    fault_of(work)->steps.alter_layout(work, &altered);
    return blocks_join(work, &altered, blocks, joined);
}

void alter_crc_sites(workspace *work) {
    const fault_steps *steps = &fault_of(work)->steps;
    if (steps->parity) {
        workspace_alter(work, &(alteration)WRAP(PARITY, compute, parity_at_site));
    }
    if (steps->accepts) {
        workspace_alter(work, &(alteration)WRAP(PARITY, accepts, accepts_at_site));
    }
    if (steps->alter_layout) {
        *(blocks_step *)COPY_OF(work, BLOCK_CUTTING) = (blocks_step){cut_altered, join_altered};
    }
}

crc_code code_with_polynomial(workspace *work, const crc_code *code, uint32_t polynomial) {
    fault_player *player = player_of(work);
    if (!player->engine) {
        player->engine = memory_zeroed(1, sizeof *player->engine);
    }
    if (player->engine->width != code->width || player->engine_polynomial != polynomial) {
        crc_engine_init(player->engine, code->width, polynomial);
        player->engine_polynomial = polynomial;
    }
    crc_code other = *code;
    other.polynomial = polynomial;
    other.engine = player->engine;
    return other;
}
