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

bool fault_puts_functions_in(const fault *which) {
    const fault_steps *steps = &which->steps;
    bool does = steps->parity || steps->accepts || steps->alter_layout ||
                (steps->alter_steps && !steps->only_numbers);
    for (size_t i = 0; i < MAX_CHANGES; i++) {
        does |= which->changes[i].function && !which->changes[i].is_rounding;
    }
    return does;
}

/* Gives the workspace the stand-ins of the faults that are active. */
static void take_stand_ins(fault_player *player, workspace *work) {
    fault_player *owner = player->partner && player->active == 2 ? player->partner : player;
    work->stand_ins = owner->altered.stand_ins;
    if (player->partner && player->active == 3) {
        bool partner_needs_it = fault_puts_functions_in(player->partner->fault);
        player->clashed |= partner_needs_it && fault_puts_functions_in(player->fault);
        owner = partner_needs_it ? player->partner : player;
        work->stand_ins = player->clashed ? NULL : player->together.stand_ins;
    }
    work->context = owner;
}

/* For its own changes of fields, which may call the model. */
static const fault_steps *hand_over(fault_player *to, workspace *work) {
    work->stand_ins = to->altered.stand_ins;
    work->context = to;
    return &to->fault->steps;
}

static bool needs_fitting_outputs(const fault_player *one) {
    return one && one->fault->steps.alter_outputs && !one->fault->steps.any_outputs;
}

/* `entering` are the faults whose scope begins with this call. The first lies around the second,
 * which alone sees outputs that go with its inputs. */
static bool play_in_scope(fault_player *player, fault_player *entering[2], model_call *call) {
    if (needs_fitting_outputs(entering[0]) && entering[1]) {
        player->clashed |= needs_fitting_outputs(entering[1]);
        entering[0] = player->clashed ? NULL : entering[1];
        entering[1] = player;
    }
    const record *given[2];
    record altered[2];
    for (size_t i = 0; i < 2; i++) {
        given[i] = call->in;
        if (entering[i] && entering[i]->fault->steps.alter_inputs) {
            altered[i] = *given[i];
            hand_over(entering[i], &call->work)->alter_inputs(call, &altered[i]);
            call->in = &altered[i];
        }
    }
    take_stand_ins(player, &call->work);
    bool answered = model_run(call);
    for (size_t i = 2; i-- > 0;) {
        call->in = given[i];
        if (answered && !player->clashed && entering[i] &&
            entering[i]->fault->steps.alter_outputs) {
            hand_over(entering[i], &call->work)->alter_outputs(call);
        }
    }
    if (!answered && call->op->kind == KIND_CHECK &&
        call->op->inputs.items[0].type == FIELD_BLOCKS) {
        refuse_word(call);
        return true;
    }
    return answered;
}

static bool play(step_watcher *watcher, model_call *call) {
    fault_player *player = (fault_player *)watcher;
    fault_player *entering[2] = {player, player->partner};
    const unsigned outside = player->active;
    bool watches_steps = player->observe != NULL;
    for (unsigned i = 0; i < 2; i++) {
        bool waits = entering[i] && !(outside >> i & 1);
        if (waits && set_has(&entering[i]->fault->scope, call->op)) {
            player->active |= 1U << i;
        } else {
            watches_steps |= waits && fault_reaches(entering[i]->fault, call->op);
            entering[i] = NULL;
        }
    }
    /* Nor do the outputs go with the inputs where a step's fields were changed. */
    for (unsigned i = 0; outside && i < 2; i++) {
        player->clashed |=
            entering[i] && needs_fitting_outputs(i ? player : player->partner) &&
            (entering[i]->fault->steps.alter_inputs || entering[i]->fault->steps.alter_outputs);
    }
    call->watcher = watches_steps ? watcher : NULL;
    bool answered =
        player->active == outside ? model_run(call) : play_in_scope(player, entering, call);
    player->active = outside;
    if (player->observe) {
        player->observe(player->observer, call, answered);
    }
    return answered;
}

static void forget(fault_player *player) {
    free(player->kept);
    player->kept = NULL;
    player->has_memory = false;
    player->memory = 0;
}

static void alter(workspace *work, fault_player *by) {
    work->context = by;
    for (size_t i = 0; i < MAX_CHANGES; i++) {
        workspace_alter(work, &by->fault->changes[i]);
    }
    alter_crc_sites(work);
    if (by->fault->steps.alter_steps) {
        by->fault->steps.alter_steps(work);
    }
}

void fault_player_switch(fault_player *player, const fault *which) {
    player->fault = which;
    forget(player);
    arena_reset(&player->pool);
    player->altered = (workspace){.pool = &player->pool};
    alter(&player->altered, player);
    if (player->partner) {
        forget(player->partner);
        player->together = player->partner->altered;
        player->together.pool = &player->pool;
        alter(&player->together, player);
    }
}

void fault_player_pair(fault_player *player, const fault *second) {
    fault_player_free(player->partner);
    player->partner = second ? fault_player_new(second) : NULL;
    fault_player_switch(player, player->fault);
}

fault_player *fault_player_new(const fault *which) {
    fault_player *player = memory_zeroed(1, sizeof *player);
    player->watcher.answer = play;
    fault_player_switch(player, which);
    return player;
}

void fault_player_free(fault_player *player) {
    if (player) {
        fault_player_free(player->partner);
        forget(player);
        arena_free(&player->pool);
        free(player->engine);
        free(player);
    }
}

static void begin_case(fault_player *player, const operation *op) {
    if (player->op != op) {
        player->op = op;
        forget(player);
    }
    player->result = PLAY_ANSWERED;
}

play_result fault_play(fault_player *player, model_call *call) {
    begin_case(player, call->op);
    if (player->partner) {
        begin_case(player->partner, call->op);
    }
    player->clashed = false;
    const stand_in *given = call->work.stand_ins;
    bool answered = play(&player->watcher, call);
    call->work.stand_ins = given;
    call->watcher = NULL;
    const fault_player *partner = player->partner;
    if (answered) {
        return partner && player->result == PLAY_ANSWERED ? partner->result : player->result;
    }
    bool reached = fault_reaches(player->fault, call->op) ||
                   (partner && fault_reaches(partner->fault, call->op));
    return reached ? PLAY_BROKE_DOWN : PLAY_REFUSED;
}

value *output_given(model_call *call, const char *name) {
    int index = field_find(call->op->outputs, name);
    return index >= 0 && record_has(call->out, (size_t)index) ? &call->out->values[index] : NULL;
}
