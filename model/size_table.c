#include "model/size_table.h"

static size_t count_below(const size_table *table, int64_t size) {
    size_t low = 0;
    size_t high = table->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (table->entries[middle] < size) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

int64_t table_fit(const size_table *table, int64_t needed) {
    size_t index = count_below(table, needed);
    return index < table->count ? table->entries[index] : 0;
}

int64_t table_below(const size_table *table, int64_t size) {
    size_t index = count_below(table, size);
    return index ? table->entries[index - 1] : 0;
}
