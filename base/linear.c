#include "base/linear.h"

void linear_reduce(const linear_map *map, uint64_t *row, uint64_t *image) {
    for (int top = 63; top >= 0; top--) {
        if (*row >> top & 1) {
            *row ^= map->rows[top];
            *image ^= map->images[top];
        }
    }
}

bool linear_learn(linear_map *map, uint64_t row, uint64_t image) {
    linear_reduce(map, &row, &image);
    if (row) {
        int top = 63 - __builtin_clzll(row);
        map->rows[top] = row;
        map->images[top] = image;
    }
    return row || !image;
}

bool linear_apply(const linear_map *map, uint64_t row, uint64_t *image) {
    *image = 0;
    linear_reduce(map, &row, image);
    return !row;
}
