/* The definition of list decoding, a position at a time. */
#include "model/polar/list.h"

#include <stdlib.h>

/* The node of `size` positions that is being decoded keeps its values from values[size] on. The
 * sums are the codewords of the nodes that are finished, each in the place of its positions. */
typedef struct {
    int metric;
    unsigned parity; /* bit r: the XOR of the data bits at positions that leave r */
    int16_t *values;
    uint8_t *sums;
} path;

typedef struct {
    const list_problem *problem;
    size_t count;
    path paths[LIST_MAX_PATHS];
} path_list;

static int saturated(int value) {
    return value > INT16_MAX ? INT16_MAX : value < -INT16_MAX ? -INT16_MAX : value;
}

static int16_t of_sum(int a, int b) {
    int magnitude = abs(a) < abs(b) ? abs(a) : abs(b);
    return (int16_t)((a < 0) != (b < 0) ? -magnitude : magnitude);
}

static int16_t given_sum(int a, int b, unsigned sum) {
    return (int16_t)saturated(sum ? b - a : b + a);
}

static void take_bit(path *one, size_t position, unsigned bit) {
    one->sums[position] = (uint8_t)bit;
    if (bit != (one->values[1] < 0)) {
        one->metric = saturated(one->metric + abs(one->values[1]));
    }
}

static size_t worst_place(const path_list *list) {
    size_t worst = 0;
    for (size_t p = 1; p < list->count; p++) {
        worst = list->paths[p].metric > list->paths[worst].metric ? p : worst;
    }
    return worst;
}

static void fork_paths(path_list *list, size_t position) {
    const size_t parents = list->count;
    int offers[LIST_MAX_PATHS];
    for (size_t p = 0; p < parents; p++) {
        path *one = &list->paths[p];
        take_bit(one, position, one->values[1] < 0);
        offers[p] = saturated(one->metric + abs(one->values[1]));
    }
    for (size_t taken = 0; taken < parents; taken++) {
        size_t best = 0;
        for (size_t p = 1; p < parents; p++) {
            best = offers[p] < offers[best] ? p : best;
        }
        bool room = list->count < list->problem->paths;
        path *copy = &list->paths[room ? list->count++ : worst_place(list)];
        if (!room && offers[best] >= copy->metric) {
            break;
        }
        const path *parent = &list->paths[best];
        memcpy(copy->values, parent->values, list->problem->N * sizeof *copy->values);
        memcpy(copy->sums, parent->sums, position);
        copy->metric = parent->metric;
        copy->parity = parent->parity;
        take_bit(copy, position, !parent->sums[position]);
        offers[best] = INT16_MAX + 1;
    }
}

static void decode_position(path_list *list, size_t position) {
    const unsigned phase = (unsigned)(position % LIST_PARITY_PERIOD);
    bool used = list->problem->used[position / 64] >> position % 64 & 1;
    bool parity = list->problem->parity[position / 64] >> position % 64 & 1;
    if (used && !parity) {
        fork_paths(list, position);
    }
    for (path *one = list->paths; one < list->paths + list->count; one++) {
        if (used && !parity) {
            one->parity ^= (unsigned)one->sums[position] << phase;
        } else {
            take_bit(one, position, parity ? one->parity >> phase & 1 : 0);
        }
    }
}

/* The root's values are the same for every path, and are kept once. */
static void decode_node(path_list *list, size_t first, size_t size, const int16_t *root) {
    if (size == 1) {
        decode_position(list, first);
        return;
    }
    const size_t half = size / 2;
    for (path *one = list->paths; one < list->paths + list->count; one++) {
        const int16_t *in = root ? root : one->values + size;
        for (size_t i = 0; i < half; i++) {
            one->values[half + i] = of_sum(in[i], in[half + i]);
        }
    }
    decode_node(list, first, half, NULL);
    for (path *one = list->paths; one < list->paths + list->count; one++) {
        const int16_t *in = root ? root : one->values + size;
        const uint8_t *sums = one->sums + first;
        for (size_t i = 0; i < half; i++) {
            one->values[half + i] = given_sum(in[i], in[half + i], sums[i]);
        }
    }
    decode_node(list, first + half, half, NULL);
    for (path *one = list->paths; one < list->paths + list->count; one++) {
        uint8_t *sums = one->sums + first;
        for (size_t i = 0; i < half; i++) {
            sums[i] ^= sums[half + i];
        }
    }
}

/* The transform is its own inverse. */
static void undo_transform(uint8_t *bits, size_t N) {
    for (size_t half = 1; half < N; half *= 2) {
        for (size_t first = 0; first < N; first += 2 * half) {
            for (size_t i = first; i < first + half; i++) {
                bits[i] ^= bits[i + half];
            }
        }
    }
}

void list_search_plain(arena *pool, const list_problem *problem, list_survivors *survivors) {
    const size_t N = problem->N;
    path_list list = {.problem = problem, .count = 1};
    int16_t *values = arena_zeroed(pool, problem->paths * N * sizeof *values);
    uint8_t *sums = arena_alloc(pool, problem->paths * N);
    for (size_t p = 0; p < LIST_MAX_PATHS; p++) {
        const size_t start = p < problem->paths ? p * N : 0;
        list.paths[p] = (path){.values = values + start, .sums = sums + start};
    }
    int16_t *root = arena_alloc(pool, N * sizeof *root);
    for (size_t i = 0; i < N; i++) {
        root[i] = (int16_t)(problem->soft[i] < -INT8_MAX ? -INT8_MAX : problem->soft[i]);
    }
    decode_node(&list, 0, N, root);
    survivors->count = list.count;
    for (size_t p = 0; p < list.count; p += 8) {
        uint8_t *bits = memset(survivors->bits[p / 8], 0, N);
        for (size_t q = p; q < p + 8 && q < list.count; q++) {
            survivors->metrics[q] = (int16_t)list.paths[q].metric;
            for (size_t i = 0; i < N; i++) {
                bits[i] |= (uint8_t)(list.paths[q].sums[i] << q % 8);
            }
        }
        undo_transform(bits, N);
    }
}
