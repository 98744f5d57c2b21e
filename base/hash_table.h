/* A map from 64-bit hashes to small numbers. A zeroed one is empty and ready. */
#ifndef BASE_HASH_TABLE_H
#define BASE_HASH_TABLE_H

#include "base/memory.h"

typedef struct {
    uint64_t *keys;
    uint32_t *numbers; /* each plus one; 0 marks a free slot */
    size_t count;
    size_t capacity;
} hash_table;

/* False, and no change, when the key is there already. */
bool hash_table_add(hash_table *table, uint64_t key, uint32_t number);
/* The key's number, or -1. */
int64_t hash_table_find(const hash_table *table, uint64_t key);
void hash_table_free(hash_table *table);

#endif
