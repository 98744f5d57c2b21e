#include "verifier/run/catches.h"

#include "verifier/run/judge.h"

#include <stdlib.h>

/* Cases are held back so that the small ones are played first: most faults end there. */
enum { MOST_HELD_BYTES = 1 << 25 };

struct held_case {
    test_case *item;
    int64_t rank;
    size_t order;
};

/* With no player, the model itself. */
static bool passes(catch_trial *trial, fault_player *player, const test_case *item) {
    arena_reset(&trial->scratch);
    answer played = {.outcome = OUTCOME_PASSED};
    error_info unused;
    model_call call = model_call_for(item->op, &item->in, &played.out, &trial->scratch, &unused);
    if (player ? fault_play(player, &call) != PLAY_ANSWERED : !model_run(&call)) {
        return false;
    }
    judge(item, &played, &trial->scratch);
    return !outcome_is_failure(played.outcome);
}

static void play(catch_trial *trial, fault_catch *best, const held_case *held) {
    best->player = best->player ? best->player : fault_player_new(best->fault);
    if (!passes(trial, best->player, held->item) && held->rank < best->rank) {
        case_id id = case_id_of(held->item);
        size_t bytes = strlen(id.text) + 1;
        best->id = memcpy(memory_resize(best->id, bytes, 1), id.text, bytes);
        best->rank = held->rank;
        best->size = case_size(held->item);
    }
}

static int by_rank(const void *left_case, const void *right_case) {
    const held_case *left = left_case;
    const held_case *right = right_case;
    if (left->rank != right->rank) {
        return left->rank < right->rank ? -1 : 1;
    }
    return left->order < right->order ? -1 : 1;
}

/* A fault that remembers must meet every case, in order, as far as the last that could do better.
 */
static void play_in_order(catch_trial *trial, fault_catch *best) {
    size_t end = trial->held_count;
    for (size_t i = 0; i < end; i++) {
        play(trial, best, &trial->held[i]);
        while (end > i + 1 && trial->held[end - 1].rank >= best->rank) {
            end--;
        }
    }
    if (end < trial->held_count) {
        fault_player_switch(best->player, best->fault);
    }
}

static void play_held(catch_trial *trial) {
    if (!trial->held_count) {
        return;
    }
    for (size_t i = 0; i < trial->count; i++) {
        if (trial->catches[i].fault->steps.remembers) {
            play_in_order(trial, &trial->catches[i]);
        }
    }
    qsort(trial->held, trial->held_count, sizeof *trial->held, by_rank);
    for (size_t k = 0; k < trial->held_count; k++) {
        for (size_t i = 0; i < trial->count; i++) {
            fault_catch *best = &trial->catches[i];
            if (trial->held[k].rank < best->rank && !best->fault->steps.remembers) {
                play(trial, best, &trial->held[k]);
            }
        }
    }
    trial->held_count = trial->held_bytes = 0;
    arena_reset(&trial->pool);
}

static int64_t rank_of(const test_case *item) {
    bool is_long = operation_is_coded(item->op) && case_longest_string(item) > LONG_CASE_BITS;
    return case_size(item) + (is_long ? RANK_LONG : 0) +
           (case_is_advisory(item) ? RANK_ADVISORY : 0);
}

void catches_add_case(catch_trial *trial, const test_case *item) {
    trial->cases++;
    if (!passes(trial, NULL, item)) {
        trial->disputed++;
        return;
    }
    test_case *copy = arena_alloc(&trial->pool, sizeof *copy);
    case_clone(&trial->pool, item, copy);
    trial->held =
        memory_grow(trial->held, trial->held_count, &trial->held_capacity, sizeof *trial->held);
    trial->held[trial->held_count] = (held_case){copy, rank_of(item), trial->held_count};
    trial->held_count++;
    trial->held_bytes += sizeof *copy + record_bytes(item->op->inputs, &item->in) +
                         record_bytes(item->op->outputs, &item->out);
    if (trial->held_bytes > MOST_HELD_BYTES) {
        play_held(trial);
    }
}

void catches_finish(catch_trial *trial) {
    play_held(trial);
    for (size_t i = 0; i < trial->count; i++) {
        fault_player_free(trial->catches[i].player);
        trial->catches[i].player = NULL;
    }
    free(trial->held);
    arena_free(&trial->pool);
    arena_free(&trial->scratch);
}
