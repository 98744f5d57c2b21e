#include "base/hash_table.h"

#include "base/random.h"

#include <stdlib.h>

static size_t slot_of(const hash_table *table, uint64_t key) {
    size_t slot = (size_t)hash_mix(key) & (table->capacity - 1);
    while (table->numbers[slot] && table->keys[slot] != key) {
        slot = (slot + 1) & (table->capacity - 1);
    }
    return slot;
}

static void grow(hash_table *table) {
    hash_table old = *table;
    table->capacity = old.capacity ? old.capacity * 2 : 64;
    table->keys = memory_zeroed(table->capacity, sizeof *table->keys);
    table->numbers = memory_zeroed(table->capacity, sizeof *table->numbers);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.numbers[i]) {
            size_t slot = slot_of(table, old.keys[i]);
            table->keys[slot] = old.keys[i];
            table->numbers[slot] = old.numbers[i];
        }
    }
    hash_table_free(&old);
}

bool hash_table_add(hash_table *table, uint64_t key, uint32_t number) {
    if (4 * table->count >= 3 * table->capacity) {
        grow(table);
    }
    size_t slot = slot_of(table, key);
    if (table->numbers[slot]) {
        return false;
    }
    table->keys[slot] = key;
    table->numbers[slot] = number + 1;
    table->count++;
    return true;
}

int64_t hash_table_find(const hash_table *table, uint64_t key) {
    return table->capacity ? (int64_t)table->numbers[slot_of(table, key)] - 1 : -1;
}

void hash_table_free(hash_table *table) {
    free(table->keys);
    free(table->numbers);
    *table = (hash_table){0};
}
