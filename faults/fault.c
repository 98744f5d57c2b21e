#include "faults/fault.h"

#include "faults/crc_sites.h"

#include <stdlib.h>

/* A receiver that expects other block sizes finds that the CRCs do not hold. */
static void refuse_word(model_call *call) {
    call->out->present = 0;
    record_set(call->out, 0, (value){.number = false});
    int decoded = field_with_role(call->op->outputs, ROLE_DECODED_BLOCK_COUNT);
    if (decoded >= 0) {
        record_set(call->out, (size_t)decoded,
                   (value){.number = (int64_t)call->in->values[0].blocks.count});
    }
}

static bool play_in_scope(fault_player *player, model_call *call) {
    const fault_steps *steps = &player->fault->steps;
    const record *given = call->in;
    record altered;
    call->work.stand_ins = player->altered.stand_ins;
    call->work.context = player;
    if (steps->alter_inputs) {
        altered = *given;
        steps->alter_inputs(call, &altered);
        call->in = &altered;
    }
    bool answered = model_run(call);
    call->in = given;
    if (!answered && call->op->kind == KIND_CHECK &&
        call->op->inputs.items[0].type == FIELD_BLOCKS) {
        refuse_word(call);
        return true;
    }
    if (answered && steps->alter_outputs) {
        steps->alter_outputs(call);
    }
    return answered;
}

static bool play(step_watcher *watcher, model_call *call) {
    fault_player *player = (fault_player *)watcher;
    call->watcher = NULL;
    if (set_has(&player->fault->scope, call->op)) {
        return play_in_scope(player, call);
    }
    call->watcher = fault_reaches(player->fault, call->op) ? watcher : NULL;
    return model_run(call);
}

static void forget(fault_player *player) {
    free(player->kept);
    player->kept = NULL;
    player->has_memory = false;
    player->memory = 0;
}

void fault_player_switch(fault_player *player, const fault *which) {
    player->fault = which;
    forget(player);
    arena_reset(&player->pool);
    player->altered = (workspace){.pool = &player->pool, .context = player};
    for (size_t i = 0; i < MAX_CHANGES; i++) {
        workspace_alter(&player->altered, &which->changes[i]);
    }
    alter_crc_sites(&player->altered);
    if (which->steps.alter_steps) {
        which->steps.alter_steps(&player->altered);
    }
}

fault_player *fault_player_new(const fault *which) {
    fault_player *player = memory_zeroed(1, sizeof *player);
    player->watcher.answer = play;
    fault_player_switch(player, which);
    return player;
}

void fault_player_free(fault_player *player) {
    if (player) {
        forget(player);
        arena_free(&player->pool);
        free(player->engine);
        free(player);
    }
}

play_result fault_play(fault_player *player, model_call *call) {
    if (player->op != call->op) {
        player->op = call->op;
        forget(player);
    }
    player->result = PLAY_ANSWERED;
    const stand_in *given = call->work.stand_ins;
    bool answered = play(&player->watcher, call);
    call->work.stand_ins = given;
    call->watcher = NULL;
    return answered                                 ? player->result
           : fault_reaches(player->fault, call->op) ? PLAY_BROKE_DOWN
                                                    : PLAY_REFUSED;
}

value *output_given(model_call *call, const char *name) {
    int index = field_find(call->op->outputs, name);
    return index >= 0 && record_has(call->out, (size_t)index) ? &call->out->values[index] : NULL;
}
