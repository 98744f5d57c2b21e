#include "verifier/diagnosis/receivers/buffers.h"

#include "verifier/diagnosis/live.h"

record with_values(const test_case *model, soft_string received, soft_string previous) {
    record in = model->in;
    int earlier = field_with_role(model->op->inputs, ROLE_PREVIOUS);
    in.values[field_with_role(model->op->inputs, ROLE_CODED)].soft = received;
    if (earlier >= 0) {
        in.values[earlier].soft = previous;
    }
    return in;
}

const int8_t *ask_buffer(search *hunt, const record *in, size_t places, arena *pool) {
    const operation *op = hunt->facts->op;
    test_case item;
    answer result;
    size_t size = 0;
    if (!ask(hunt->whole, op, in, pool, &item, &result)) {
        return NULL;
    }
    for (size_t i = 0; i < op->outputs.count; i++) {
        if (!record_has(&result.out, i) ||
            result.out.values[i].soft.count != item.out.values[i].soft.count) {
            return NULL;
        }
        size += result.out.values[i].soft.count;
    }
    if (size < places) {
        return NULL;
    }
    int8_t *buffer = arena_alloc(pool, size);
    for (size_t i = 0, at = 0; i < op->outputs.count; at += result.out.values[i++].soft.count) {
        soft_string own = result.out.values[i].soft;
        bytes_copy((uint8_t *)buffer + at, (const uint8_t *)own.values, own.count);
    }
    return buffer;
}

/* The output that holds the place, which becomes the index within it. */
static size_t output_at(const test_case *recovery, size_t *place) {
    size_t index = 0;
    while (*place >= recovery->out.values[index].soft.count) {
        *place -= recovery->out.values[index++].soft.count;
    }
    return index;
}

bool place_is_filler(const test_case *recovery, size_t place) {
    any_string own = recovery->out.values[output_at(recovery, &place)].string;
    return own.filler_ranges && string_is_filler(own, place);
}

static const char *place_name(const test_case *recovery, size_t place, arena *pool) {
    const char *name = recovery->op->outputs.items[output_at(recovery, &place)].name;
    return arena_printf(pool, "%s[%zu]", name, place);
}

const char *places_name(const test_case *recovery, size_t first, size_t last, arena *pool) {
    const char *start = place_name(recovery, first, pool);
    return first == last ? start
                         : arena_printf(pool, "%s to %s", start, place_name(recovery, last, pool));
}

const uint32_t *place_counts(const place_map *map, arena *pool) {
    uint32_t *counts = arena_zeroed(pool, (map->places + 1) * sizeof *counts);
    for (size_t i = 0; i < map->count; i++) {
        counts[map->of[i]]++;
    }
    return counts;
}

bool has_repeats(const place_map *map, arena *pool) {
    const uint32_t *counts = place_counts(map, pool);
    for (size_t place = 1; place <= map->places; place++) {
        if (counts[place] > 1) {
            return true;
        }
    }
    return false;
}
