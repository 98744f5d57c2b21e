#include "base/hash_table.h"
#include "base/random.h"
#include "faults/kinds.h"

#include <stdarg.h>
#include <stdio.h>

static const struct {
    void (*add)(void);
    int edition;
} FAMILIES[] = {
    {add_arithmetic_faults, 1},
    {add_length_faults, 1},
    {add_receiver_faults, 1},
    {add_identity_faults, 1},
    {add_constant_faults, 1},
    {add_size_faults, 1},
    {add_block_faults, 1},
    {add_burst_faults, 1},
    {add_field_faults, 1},
    /* Edition 2 */
    {add_lte_turbo_faults, 2},
    {add_lte_rate_matching_faults, 2},
    {add_lte_dlsch_faults, 2},
    {add_lte_uplink_control_faults, 2},
    {add_lte_ulsch_faults, 2},
    {add_scrambler_faults, 2},
    {add_lte_control_faults, 2},
    {add_nr_size_faults, 2},
    {add_nr_ldpc_faults, 2},
    {add_nr_polar_faults, 2},
    {add_nr_control_faults, 2},
    {add_nr_pusch_faults, 2},
    {add_soft_value_faults, 2},
    {add_nr_receiver_faults, 2},
    {add_lte_shared_receiver_faults, 2},
    {add_lte_control_receiver_faults, 2},
};

static struct {
    fault *faults;
    size_t count, capacity;
    hash_table by_id;
    int edition; /* of the family that is being added */
    arena pool;
} catalogue;

void *catalogue_keep(const void *bytes, size_t size) {
    return arena_copy(&catalogue.pool, bytes, size);
}

const char *phrase(const char *format, ...) {
    char written[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(written, sizeof written, format, arguments);
    va_end(arguments);
    return catalogue_keep(written, strlen(written) + 1);
}

static fault *find(const char *id) {
    int64_t index = hash_table_find(&catalogue.by_id, hash_text(id));
    return index < 0 ? NULL : &catalogue.faults[index];
}

void catalogue_add(fault item) {
    fault *known = find(item.id);
    if (known) {
        known->scope = ANY_OF(known->scope, item.scope);
        return;
    }
    item.edition = catalogue.edition;
    hash_table_add(&catalogue.by_id, hash_text(item.id), (uint32_t)catalogue.count);
    catalogue.faults =
        memory_grow(catalogue.faults, catalogue.count, &catalogue.capacity, sizeof item);
    catalogue.faults[catalogue.count++] = item;
}

void catalogue_add_all(const fault *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        catalogue_add(items[i]);
    }
}

static void build_once(void) {
    if (catalogue.count) {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++) {
        catalogue.edition = FAMILIES[i].edition;
        FAMILIES[i].add();
    }
}

const fault *catalogue_faults(size_t *count) {
    build_once();
    *count = catalogue.count;
    return catalogue.faults;
}

const fault *catalogue_find(const char *id) {
    build_once();
    return find(id);
}
