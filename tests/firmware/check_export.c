/* Runs the model on every case of a C export, as firmware would run its own code. Built for
 * another processor, it shows that neither depends on the byte order. */
#include "operations/call.h"

#include "phyproof_vectors.h"

#include <stdio.h>

static bit_string bits_from(const phyproof_vector_bits *exported, arena *pool) {
    bit_range *fillers = arena_alloc(pool, exported->filler_count * sizeof *fillers);
    for (size_t i = 0; i < exported->filler_count; i++) {
        fillers[i] = (bit_range){exported->fillers[i].start, exported->fillers[i].count};
    }
    return bits_with_fillers(pool, bits_view(exported->bytes, exported->bit_count), fillers,
                             exported->filler_count);
}

static value value_from(const phyproof_vector_value *exported, arena *pool) {
    if (exported->kind == PHYPROOF_VECTOR_NUMBER) {
        return (value){.number = exported->number};
    }
    if (exported->kind == PHYPROOF_VECTOR_BITS) {
        return (value){.bits = bits_from(exported->strings, pool)};
    }
    bit_string *items = arena_alloc(pool, exported->number * sizeof *items);
    for (size_t i = 0; i < exported->number; i++) {
        items[i] = bits_from(&exported->strings[i], pool);
    }
    return (value){.blocks = {items, exported->number}};
}

static bool bits_match(bit_string expected, bit_string got) {
    return expected.count == got.count && bits_first_difference(expected, got) < 0;
}

static bool value_matches(field_type type, value expected, value got) {
    if (type != FIELD_BLOCKS) {
        return type == FIELD_BITS ? bits_match(expected.bits, got.bits)
                                  : expected.number == got.number;
    }
    bool same = expected.blocks.count == got.blocks.count;
    for (size_t i = 0; same && i < got.blocks.count; i++) {
        same = bits_match(expected.blocks.items[i], got.blocks.items[i]);
    }
    return same;
}

static bool case_passes(const operation *op, const phyproof_vector_case *item, arena *pool) {
    record in = {0};
    record out = {0};
    for (size_t i = 0; i < op->inputs.count; i++) {
        record_set(&in, i, value_from(&item->in[i], pool));
    }
    error_info error;
    model_call call = model_call_for(op, &in, &out, pool, &error);
    if (!model_run(&call)) {
        return false;
    }
    size_t compared = 0;
    for (size_t i = 0; i < op->outputs.count; i++) {
        if (item->out[i].kind == PHYPROOF_VECTOR_ABSENT) {
            continue;
        }
        if (!record_has(&out, i) ||
            !value_matches(op->outputs.items[i].type, value_from(&item->out[i], pool),
                           out.values[i])) {
            return false;
        }
        compared++;
    }
    return compared > 0;
}

int main(void) {
    size_t passed = 0;
    size_t failed = 0;
    arena pool = {0};
    for (const phyproof_vector_table *const *table = phyproof_vector_tables; *table; table++) {
        const operation *op = operation_find((*table)->operation);
        for (size_t i = 0; i < (*table)->case_count; i++) {
            if (op && case_passes(op, &(*table)->cases[i], &pool)) {
                passed++;
            } else {
                printf("failed: %s\n", (*table)->cases[i].id);
                failed++;
            }
            arena_reset(&pool);
        }
    }
    arena_free(&pool);
    const uint16_t one = 1;
    printf("%s-endian, CRC path %s: %zu passed, %zu failed\n",
           *(const uint8_t *)&one ? "little" : "big", CRC_CODES[CRC_24A].engine->path->name, passed,
           failed);
    return passed > 0 && failed == 0 ? 0 : 1;
}
