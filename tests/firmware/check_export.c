/* Runs the model on every case of a C export, as firmware would run its own code. Built for
 * another processor, it shows that neither depends on the byte order. */
#include "operations/call.h"

#include "phyproof_vectors.h"

#include <stdio.h>

static any_string string_from(const symbol_kind *symbol, const phyproof_vector_bits *exported,
                              arena *pool) {
    bit_range *fillers = arena_alloc(pool, exported->filler_count * sizeof *fillers);
    for (size_t i = 0; i < exported->filler_count; i++) {
        fillers[i] = (bit_range){exported->fillers[i].start, exported->fillers[i].count};
    }
    return string_with_fillers(pool, symbol, (any_string){exported->bytes, exported->bit_count, 0},
                               fillers, exported->filler_count);
}

static value value_from(const field *described, const phyproof_vector_value *exported,
                        arena *pool) {
    if (field_is_number(described)) {
        return (value){.number = exported->number};
    }
    const symbol_kind *symbol = FIELD_TYPES[described->type].symbol;
    value whole = {.list = {0}};
    for (uint32_t i = 0; i < exported->number; i++) {
        element_add(pool, described->type, &whole,
                    symbol ? (value){.string = string_from(symbol, &exported->strings[i], pool)}
                           : (value){.number = phyproof_vector_integer(exported, i)});
    }
    return whole;
}

static bool case_passes(const operation *op, const phyproof_vector_case *item, arena *pool) {
    record in = {0};
    record out = {0};
    for (size_t i = 0; i < op->inputs.count; i++) {
        record_set(&in, i, value_from(&op->inputs.items[i], &item->in[i], pool));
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
        value expected = value_from(&op->outputs.items[i], &item->out[i], pool);
        if (!record_has(&out, i) ||
            !values_agree(&op->outputs.items[i], &expected, &out.values[i])) {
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
