/* Gaussian elimination over GF(2), on rows of up to 64 bits. */
#ifndef BASE_LINEAR_H
#define BASE_LINEAR_H

#include <stdbool.h>
#include <stdint.h>

/* A linear map, known from examples. A zeroed one knows nothing. */
typedef struct {
    uint64_t rows[64]; /* by their top bit; 0 where there is none */
    uint64_t images[64];
} linear_map;

/* Takes from `*row` all that is known, and XORs the images of that into `*image`. */
void linear_reduce(const linear_map *map, uint64_t *row, uint64_t *image);
/* False when the example contradicts the earlier ones. */
bool linear_learn(linear_map *map, uint64_t row, uint64_t image);
/* False when the examples do not tell. */
bool linear_apply(const linear_map *map, uint64_t row, uint64_t *image);

#endif
