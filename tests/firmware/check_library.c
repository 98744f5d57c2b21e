/* Runs every case of a C export through libphyproof, by its public header alone. */
#include "phyproof_vectors.h"

#include <phyproof/model.h>

#include <stdio.h>

/* A baseband may have these names too. */
int bits_copy, arena_free, operation_find;

static void give(phyproof_model *model, const char *name, const phyproof_vector_value *value) {
    const phyproof_vector_bits *strings = value->strings;
    if (value->kind == PHYPROOF_VECTOR_NUMBER) {
        phyproof_model_set_number(model, name, value->number);
        return;
    }
    for (uint32_t i = 0; i < value->number; i++) {
        if (value->kind == PHYPROOF_VECTOR_INTEGERS) {
            phyproof_model_append_integer(model, name, phyproof_vector_integer(value, i));
        } else if (value->kind == PHYPROOF_VECTOR_BITS || value->kind == PHYPROOF_VECTOR_LIST) {
            (value->kind == PHYPROOF_VECTOR_BITS ? phyproof_model_set_bits
                                                 : phyproof_model_append_block)(
                model, name, PHYPROOF_PACKED, strings[i].bytes, 0, strings[i].bit_count);
        } else {
            (value->kind == PHYPROOF_VECTOR_SOFT ? phyproof_model_set_soft
                                                 : phyproof_model_append_soft)(
                model, name, (const int8_t *)strings[i].bytes, strings[i].bit_count);
        }
    }
}

/* Both have the same values at fillers, so here those are compared too. */
static int string_agrees(phyproof_model *model, const char *name,
                         const phyproof_vector_value *value, uint32_t index) {
    const phyproof_vector_bits *expected = &value->strings[index];
    uint64_t count;
    uint64_t range_count;
    const void *got =
        value->kind == PHYPROOF_VECTOR_BITS
            ? (const void *)phyproof_model_get_bits(model, name, PHYPROOF_PACKED, &count)
        : value->kind == PHYPROOF_VECTOR_LIST
            ? (const void *)phyproof_model_get_block(model, name, index, PHYPROOF_PACKED, &count)
        : value->kind == PHYPROOF_VECTOR_SOFT
            ? (const void *)phyproof_model_get_soft(model, name, &count)
            : (const void *)phyproof_model_get_soft_item(model, name, index, &count);
    const phyproof_range *ranges = phyproof_model_get_fillers(model, name, index, &range_count);
    int is_soft = value->kind == PHYPROOF_VECTOR_SOFT || value->kind == PHYPROOF_VECTOR_SOFT_LIST;
    int same = count == expected->bit_count && range_count == expected->filler_count;
    for (uint64_t i = 0; same && i < (is_soft ? count : (count + 7) / 8); i++) {
        same = ((const uint8_t *)got)[i] == expected->bytes[i];
    }
    for (uint64_t i = 0; same && i < range_count; i++) {
        same = ranges[i].start == expected->fillers[i].start &&
               ranges[i].count == expected->fillers[i].count;
    }
    return same;
}

static int agrees(phyproof_model *model, const char *name, const phyproof_vector_value *value) {
    if (value->kind == PHYPROOF_VECTOR_NUMBER) {
        return phyproof_model_get_number(model, name) == value->number;
    }
    int same = value->kind == PHYPROOF_VECTOR_ABSENT || value->kind == PHYPROOF_VECTOR_BITS ||
               value->kind == PHYPROOF_VECTOR_SOFT ||
               phyproof_model_get_list_count(model, name) == value->number;
    for (uint32_t i = 0; same && i < value->number; i++) {
        same = value->kind == PHYPROOF_VECTOR_INTEGERS
                   ? phyproof_model_get_integer_item(model, name, i) ==
                         phyproof_vector_integer(value, i)
                   : string_agrees(model, name, value, i);
    }
    return same;
}

static int passes(phyproof_model *model, const phyproof_vector_table *table,
                  const phyproof_vector_case *item) {
    phyproof_model_begin(model, table->operation);
    for (size_t i = 0; table->inputs[i]; i++) {
        give(model, table->inputs[i], &item->in[i]);
    }
    int same = phyproof_model_run(model) == PHYPROOF_DONE;
    for (size_t i = 0; same && table->outputs[i]; i++) {
        same = agrees(model, table->outputs[i], &item->out[i]);
    }
    return same && phyproof_model_status(model) == PHYPROOF_DONE;
}

int main(void) {
    phyproof_model *model = phyproof_model_new();
    unsigned passed = 0;
    unsigned failed = 0;
    for (const phyproof_vector_table *const *table = phyproof_vector_tables; *table; table++) {
        for (uint32_t i = 0; i < (*table)->case_count; i++) {
            if (passes(model, *table, &(*table)->cases[i])) {
                passed++;
            } else {
                printf("failed: %s %s\n", (*table)->cases[i].id, phyproof_model_error(model));
                failed++;
            }
        }
    }
    phyproof_model_free(model);
    printf("%u passed, %u failed\n", passed, failed);
    return passed == 0 || failed > 0;
}
