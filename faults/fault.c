#include "faults/fault.h"

#include <stdlib.h>

static bool at_site(const model_call *call, const parity_rule *rule) {
    const fault_site *site = &fault_of(call)->site;
    bool first = rule->block == 0;
    bool last = rule->block + 1 == rule->block_count;
    const bool chosen[] = {[EVERY_BLOCK] = true,
                           [FIRST_BLOCK] = first,
                           [LAST_BLOCK] = last,
                           [INNER_BLOCKS] = !first && !last,
                           [ALL_BUT_LAST_BLOCK] = !last};
    return chosen[site->blocks] && (!site->codes || site->codes >> (rule->code - CRC_CODES) & 1) &&
           (!site->layers || site->layers >> rule->layer & 1);
}

static uint32_t parity_at_site(model_call *call, const parity_rule *rule, bit_string covered) {
    return (at_site(call, rule) ? fault_of(call)->steps.parity : parity_compute)(call, rule,
                                                                                 covered);
}

static bool accepts_at_site(model_call *call, const parity_rule *rule, bit_string covered,
                            uint32_t received) {
    return (at_site(call, rule) ? fault_of(call)->steps.accepts
                                : parity_accepts)(call, rule, covered, received);
}

static bool cut_altered(model_call *call, const block_layout *layout, bit_string data,
                        block_list *blocks) {
    block_layout altered = *layout;
    fault_of(call)->steps.alter_layout(call, &altered);
    return blocks_cut(call, &altered, data, blocks);
}

static bool join_altered(model_call *call, const block_layout *layout, block_list blocks,
                         joined_blocks *joined) {
    block_layout altered = *layout;
    fault_of(call)->steps.alter_layout(call, &altered);
    return blocks_join(call, &altered, blocks, joined);
}

static void change_table(size_table *table, int32_t entry, int32_t replacement) {
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        if (table->entries[i] != entry || replacement) {
            table->entries[kept++] = table->entries[i] == entry ? replacement : table->entries[i];
        }
    }
    table->count = kept;
}

void fault_change_constants(const fault *which, rules *own) {
    for (size_t i = 0; i < which->change_count; i++) {
        own->constants[which->changes[i].which] = which->changes[i].value;
    }
}

fault_player *fault_player_new(const fault *which) {
    fault_player *player = memory_zeroed(1, sizeof *player);
    player->fault = which;
    rules *own = &player->rules;
    *own = *standard_rules();
    fault_change_constants(which, own);
    if (which->table.entry) {
        change_table(&own->tables[which->table.which], which->table.entry,
                     which->table.replacement);
    }
    const fault_steps *steps = &which->steps;
    own->divide = steps->divide ? steps->divide : own->divide;
    own->parity = steps->parity ? parity_at_site : own->parity;
    own->accepts = steps->accepts ? accepts_at_site : own->accepts;
    own->cut = steps->alter_layout ? cut_altered : own->cut;
    own->join = steps->alter_layout ? join_altered : own->join;
    own->nr_sizes = steps->nr_sizes ? steps->nr_sizes : own->nr_sizes;
    own->randomize = steps->randomize ? steps->randomize : own->randomize;
    return player;
}

void fault_player_free(fault_player *player) {
    if (player) {
        free(player->engine);
        free(player);
    }
}

/* A receiver that expects other block sizes finds that the CRCs do not hold. */
static void refuse_word(model_call *call) {
    call->out->present = 0;
    output_number(call, "ok", false);
    if (field_find(call->op->outputs, "decoded") >= 0) {
        output_number(call, "decoded", (int64_t)call->in->values[0].blocks.count);
    }
}

play_result fault_play(fault_player *player, model_call *call) {
    if (player->op != call->op) {
        player->op = call->op;
        player->in_scope = operation_matches(call->op, player->fault->scope);
        player->has_memory = false;
        player->memory = 0;
    }
    if (!player->in_scope) {
        return model_run(call) ? PLAY_ANSWERED : PLAY_REFUSED;
    }
    const fault_steps *steps = &player->fault->steps;
    const record *given = call->in;
    record altered = *given;
    call->rules = &player->rules;
    player->result = PLAY_ANSWERED;
    if (steps->alter_inputs) {
        steps->alter_inputs(call, &altered);
        call->in = &altered;
    }
    bool answered = model_run(call);
    call->in = given;
    if (!answered && call->op->inputs.items[0].type == FIELD_BLOCKS) {
        refuse_word(call);
    } else if (!answered) {
        return PLAY_BROKE_DOWN;
    } else if (steps->alter_outputs) {
        steps->alter_outputs(call);
    }
    return player->result;
}

crc_code code_with_polynomial(model_call *call, const crc_code *code, uint32_t polynomial) {
    fault_player *player = player_of(call);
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

value *output_given(model_call *call, const char *name) {
    int index = field_find(call->op->outputs, name);
    return index >= 0 && record_has(call->out, (size_t)index) ? &call->out->values[index] : NULL;
}
