/* Layered min-sum with a row's checks side by side in the lanes. The including file gives TARGET,
 * `vector` and its functions.
 *
 * A column is kept rotated as the last row that wrote it needed it, so stores are aligned; and it
 * is kept twice over, so the next row reads its own rotation without wrapping. A row writes to
 * spare buffers, which then change places with the ones that it read.
 *
 * A row's own column always tells it just what the channel said, so nothing is kept for it. */
#ifndef MODEL_LDPC_X86_LAYERS_KERNEL_H
#define MODEL_LDPC_X86_LAYERS_KERNEL_H

#include "model/ldpc/layers.h"

#include <stdlib.h>

#define INLINED TARGET static inline __attribute__((always_inline))
enum { LANES = sizeof(vector) };

typedef struct {
    const layered_code *code;
    size_t last; /* where the last vector of a column starts */
    bool fresh;  /* no message has been sent yet */
    vector *messages;
    int8_t *columns[LAYERS_MAX_SHARED];
    size_t rotations[LAYERS_MAX_SHARED];
    int8_t *spares[LAYERS_MAX_DEGREE];
} vector_state;

/* Callers go from the last vector to the first, so that lanes beyond Z are overwritten. */
INLINED void store_twice(int8_t *at, size_t Z, vector beliefs) {
    vector_store(at, beliefs);
    vector_store(at + Z, beliefs);
}

INLINED vector from_channel(const int8_t *soft) {
    vector values = vector_load(soft);
    return vector_add_saturated(values, values);
}

INLINED vector weakened(vector magnitude, vector offset) {
    vector eighth = vector_shift_right(vector_add(magnitude, vector_repeat(4)), 3);
    return vector_reduce(vector_subtract(magnitude, eighth & vector_repeat(0x1f)), offset);
}

TARGET static void *start(arena *pool, const layered_code *code) {
    const size_t Z = code->Z;
    const size_t vectors = (Z + LANES - 1) / LANES;
    const size_t column_bytes = (2 * Z + 2 * (size_t)LANES - 1) / LANES * LANES;
    vector_state *state = arena_alloc(pool, sizeof *state);
    int8_t *next = arena_alloc(pool, (LAYERS_MAX_SHARED + LAYERS_MAX_DEGREE) * column_bytes +
                                         (code->edge_count * vectors + 1) * LANES);
    next += -(uintptr_t)next % LANES;
    *state = (vector_state){.code = code, .last = (vectors - 1) * LANES, .fresh = true};
    for (size_t column = 0; column < code->shared_columns; column++, next += column_bytes) {
        state->columns[column] = next;
        for (ptrdiff_t i = (ptrdiff_t)state->last; i >= 0; i -= LANES) {
            store_twice(next + i, Z, from_channel(code->channel + column * Z + i));
        }
    }
    for (size_t k = 0; k < LAYERS_MAX_DEGREE; k++, next += column_bytes) {
        state->spares[k] = next;
    }
    state->messages = (vector *)(void *)next;
    return state;
}

/* With a constant degree the loops unroll, and a check's values stay in registers. */
INLINED vector *update_row(vector_state *state, const layer_edge *edges, const size_t degree,
                           size_t own, vector *messages) {
    static const vector silence[LAYERS_MAX_DEGREE];
    const size_t Z = state->code->Z;
    const int8_t *own_soft = state->code->channel + own * Z;
    const vector offset = vector_repeat((char)state->code->offset);
    const bool fresh = state->fresh;
    const int8_t *from[LAYERS_MAX_DEGREE];
    int8_t *to[LAYERS_MAX_DEGREE];
#pragma GCC unroll 19
    for (size_t k = 0; k < degree; k++) {
        size_t column = edges[k].column;
        size_t shift = edges[k].shift;
        size_t held = state->rotations[column];
        from[k] = state->columns[column] + (shift - held + (shift < held ? Z : 0));
        to[k] = state->spares[k];
        state->spares[k] = state->columns[column];
        state->columns[column] = to[k];
        state->rotations[column] = shift;
    }
    for (ptrdiff_t i = (ptrdiff_t)state->last; i >= 0; i -= LANES, messages += degree) {
        const vector *before = fresh ? silence : messages;
        vector told[LAYERS_MAX_DEGREE];
        vector magnitudes[LAYERS_MAX_DEGREE];
        vector second = vector_repeat(LAYERS_SUREST);
        vector least = second;
        vector signs = vector_repeat(0);
        if (own) {
            signs = from_channel(own_soft + i);
            least = vector_min(least, vector_magnitude(signs));
        }
#pragma GCC unroll 19
        for (size_t k = 0; k < degree; k++) {
            told[k] = vector_subtract_saturated(vector_load(from[k] + i), before[k]);
            magnitudes[k] = vector_magnitude(told[k]);
            vector larger = vector_max(least, magnitudes[k]);
            second = vector_min(second, larger);
            least = vector_min(least, magnitudes[k]);
            signs ^= told[k];
        }
        vector to_most = vector_negate_where(weakened(least, offset), signs);
        vector to_least = vector_negate_where(weakened(second, offset), signs);
#pragma GCC unroll 19
        for (size_t k = 0; k < degree; k++) {
            vector answer = vector_where_equal(magnitudes[k], least, to_least, to_most);
            vector held = vector_load(from[k] + i);
            vector change = vector_subtract(vector_negate_where(answer, told[k]), before[k]);
            vector belief = vector_add_saturated(held, change);
            messages[k] = vector_add(before[k], vector_subtract(belief, held));
            store_twice(to[k] + i, Z, belief);
        }
    }
    return messages;
}

#define ROW_OF(degree)                                                                             \
    case degree:                                                                                   \
        messages = update_row(state, edges, degree, row->own, messages);                           \
        break

TARGET static void iterate(void *opaque) {
    vector_state *state = opaque;
    const layered_code *code = state->code;
    const layer_edge *edges = code->edges;
    vector *messages = state->messages;
    for (const layer *row = code->rows; row < code->rows + code->row_count; row++) {
        switch (row->degree) { /* those of the two base graphs */
            ROW_OF(2);
            ROW_OF(3);
            ROW_OF(4);
            ROW_OF(5);
            ROW_OF(6);
            ROW_OF(7);
            ROW_OF(8);
            ROW_OF(9);
            ROW_OF(10);
            ROW_OF(19);
        default:
            abort();
        }
        edges += row->degree;
    }
    state->fresh = false;
}

TARGET static void read_beliefs(const void *opaque, size_t columns, int8_t *beliefs) {
    const vector_state *state = opaque;
    const size_t Z = state->code->Z;
    for (size_t column = 0; column < columns; column++) {
        const int8_t *from = state->columns[column] + Z - state->rotations[column];
        for (size_t i = 0; i < Z; i += LANES) {
            vector_store(beliefs + column * Z + i, vector_load(from + i));
        }
    }
}

TARGET static bool decide(const int8_t *beliefs, size_t count, uint8_t *bits) {
    uint64_t ties = 0;
    for (size_t i = 0; i < count; i += LANES) {
        vector values = vector_load(beliefs + i);
        uint64_t signs = vector_signs(vector_reverse_eights(values));
        memcpy(bits + i / 8, &signs, LANES / 8);
        ties |= _bzhi_u64(vector_zeros(values), (unsigned)(count - i < LANES ? count - i : LANES));
    }
    return !ties;
}

#endif
