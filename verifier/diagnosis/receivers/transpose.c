/* The places are numbered from 1, and the sender gets each digit of those numbers in turn. */
#include "verifier/diagnosis/receivers/transpose.h"

#include "base/bit_words.h"

soft_string soft_with_role(const test_case *item, field_role role) {
    int index = field_with_role(item->op->inputs, role);
    return index < 0 ? soft_view(NULL, 0) : item->in.values[index].soft;
}

static bit_string digits_of(any_string places, size_t before, int digit, arena *pool) {
    uint8_t *bytes = bits_alloc(pool, places.count);
    for (size_t i = 0; i < places.count; i++) {
        bit_add(bytes, i, (before + i + 1) >> digit & 1);
    }
    for (size_t i = 0; i < places.filler_ranges; i++) {
        bits_fill(bytes, string_fillers(places)[i].start, string_fillers(places)[i].count, false);
    }
    return bits_view(bytes, places.count);
}

/* The strings that the recovery is not told are those that it gives back, in the same order. */
static bool inputs_with_digit(const test_case *recovery, int digit, arena *pool, record *in,
                              size_t *places) {
    const operation *op = recovery->op;
    field_list wanted = op->sender->inputs;
    size_t next = 0;
    *places = in->present = 0;
    for (size_t i = 0; i < wanted.count; i++) {
        int index = field_find(op->inputs, wanted.items[i].name);
        if (index >= 0 && op->inputs.items[index].type == wanted.items[i].type) {
            record_set(in, i, recovery->in.values[index]);
        } else if (wanted.items[i].role == ROLE_CODED_SIZE) {
            record_set(in, i, (value){.number = soft_with_role(recovery, ROLE_CODED).count});
        } else if (wanted.items[i].type == FIELD_BITS && next < op->outputs.count &&
                   record_has(&recovery->out, next)) {
            any_string own = recovery->out.values[next++].string;
            record_set(in, i, (value){.bits = digits_of(own, *places, digit, pool)});
            *places += own.count;
        } else {
            return false;
        }
    }
    return next == op->outputs.count;
}

bool sender_inputs(const test_case *recovery, arena *pool, record *in) {
    size_t places = 0;
    return inputs_with_digit(recovery, 0, pool, in, &places);
}

bool sender_places(const test_case *recovery, fault_player *sender, arena *pool, place_map *map) {
    size_t count = soft_with_role(recovery, ROLE_CODED).count;
    *map = (place_map){arena_zeroed(pool, count * sizeof *map->of), count, 1};
    for (int digit = 0; map->places >> digit; digit++) {
        record in;
        record sent;
        error_info unused;
        model_call call = model_call_for(recovery->op->sender, &in, &sent, pool, &unused);
        if (!inputs_with_digit(recovery, digit, pool, &in, &map->places) ||
            !(sender ? fault_play(sender, &call) == PLAY_ANSWERED : model_run(&call)) ||
            sent.values[0].bits.count != count) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            map->of[i] |= bit_at(sent.values[0].bits.bytes, i) << digit;
        }
    }
    for (size_t i = 0; i < count; i++) {
        map->of[i] = map->of[i] <= map->places ? map->of[i] : 0;
    }
    return true;
}

static void give_sums(const test_case *recovery, const place_map *map, const sum_law *law,
                      arena *pool, record *out) {
    soft_string received = soft_with_role(recovery, ROLE_CODED);
    soft_string previous = soft_with_role(recovery, ROLE_PREVIOUS);
    int8_t *values = arena_zeroed(pool, map->places);
    for (size_t i = 0; i < previous.count && i < map->places; i++) {
        values[i] = (int8_t)sum_law_load(law, previous.values[i]);
    }
    for (size_t i = 0; i < received.count; i++) {
        if (map->of[i]) {
            int8_t *sum = &values[map->of[i] - 1];
            *sum = (int8_t)sum_law_add(law, *sum, received.values[i]);
        }
    }
    *out = recovery->out;
    for (size_t i = 0; i < recovery->op->outputs.count; values += out->values[i++].soft.count) {
        out->values[i].soft = soft_view(values, out->values[i].soft.count);
    }
}

bool recovers_alike(const evidence *facts, const exhibit *one, const place_map *map,
                    const sum_law *law, arena *pool) {
    answer undone = {.outcome = OUTCOME_PASSED};
    give_sums(&one->item, map, law, pool, &undone.out);
    undone.out.present &= outputs_given(facts);
    judge(&one->item, &undone, pool);
    return one->group == GROUP_WRONG ? answer_digest(&one->item, &undone.out, pool) == one->digest
                                     : undone.outcome == OUTCOME_PASSED;
}
