/* A table of the sizes that a standard allows. */
#ifndef MODEL_SIZE_TABLE_H
#define MODEL_SIZE_TABLE_H

#include <stddef.h>
#include <stdint.h>

enum { MAX_TABLE_ENTRIES = 192 };

/* Ascending. */
typedef struct {
    size_t count;
    int32_t entries[MAX_TABLE_ENTRIES];
} size_table;

/* clang-format off */
#define SIZE_TABLE(...) {sizeof((int32_t[]){__VA_ARGS__}) / sizeof(int32_t), {__VA_ARGS__}}
/* clang-format on */

/* The smallest entry that is at least `needed`, and the largest below `size`; 0 for none. */
int64_t table_fit(const size_table *table, int64_t needed);
int64_t table_below(const size_table *table, int64_t size);

#endif
