/* Min-sum list decoding in saturating 16-bit values: what the decoder asks of a path.
 *
 * A path's metric is the sum of the magnitudes that its bits went against. At a data bit every path
 * first follows its value. Then, the cheapest first, a copy with the other bit takes an empty place
 * or that of the worst path, for as long as it is better. Of equals, the first place counts. */
#ifndef MODEL_POLAR_LIST_H
#define MODEL_POLAR_LIST_H

#include "base/bits.h"

enum { LIST_MAX_N = 1024, LIST_MAX_PATHS = 32, LIST_VECTOR_PATHS = 8, LIST_PARITY_PERIOD = 5 };

typedef struct {
    size_t N;
    size_t paths;
    const int8_t *soft;
    /* Position i is bit i % 64 of word i / 64. The parity positions are among the used ones. */
    uint64_t used[LIST_MAX_N / 64];
    uint64_t parity[LIST_MAX_N / 64];
} list_problem;

typedef struct {
    size_t count;
    int16_t metrics[LIST_MAX_PATHS];
    /* Bit p % 8 of bits[p / 8][i] is what path p holds at position i, before the transform. */
    uint8_t bits[LIST_MAX_PATHS / 8][LIST_MAX_N];
} list_survivors;

typedef void (*list_search)(arena *pool, const list_problem *problem, list_survivors *survivors);

void list_search_plain(arena *pool, const list_problem *problem, list_survivors *survivors);
#ifdef __x86_64__
/* For LIST_VECTOR_PATHS paths. */
void list_search_avx2(arena *pool, const list_problem *problem, list_survivors *survivors);
void list_search_avx512(arena *pool, const list_problem *problem, list_survivors *survivors);
#endif

#endif
