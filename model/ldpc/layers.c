/* The definition of layered min-sum, a check at a time. */
#include "model/ldpc/layers.h"

#include <stdlib.h>

typedef struct {
    const layered_code *code;
    int8_t *beliefs;
    int8_t *messages; /* check by check */
} plain_state;

static int saturated(int value) {
    return value > INT8_MAX ? INT8_MAX : value < INT8_MIN ? INT8_MIN : value;
}

/* Seven eighths, rounded, less the offset. */
static int weakened(int magnitude, unsigned offset) {
    int rest = magnitude - (magnitude + 4) / 8 - (int)offset;
    return rest > 0 ? rest : 0;
}

static void update_check(int8_t *const *beliefs, int8_t *messages, size_t degree, unsigned offset) {
    int told[LAYERS_MAX_DEGREE + 1];
    int least = LAYERS_SUREST;
    int second = LAYERS_SUREST;
    bool odd = false;
    for (size_t k = 0; k < degree; k++) {
        told[k] = saturated(*beliefs[k] - messages[k]);
        int magnitude = abs(told[k]);
        int larger = magnitude > least ? magnitude : least;
        second = larger < second ? larger : second;
        least = magnitude < least ? magnitude : least;
        odd ^= told[k] < 0;
    }
    for (size_t k = 0; k < degree; k++) {
        int magnitude = weakened(abs(told[k]) == least ? second : least, offset);
        int answer = odd != (told[k] < 0) ? -magnitude : magnitude;
        int others = *beliefs[k] - messages[k];
        *beliefs[k] = (int8_t)saturated(others + answer);
        messages[k] = (int8_t)(*beliefs[k] - others);
    }
}

static void *start(arena *pool, const layered_code *code) {
    plain_state *state = arena_alloc(pool, sizeof *state);
    *state = (plain_state){code, arena_alloc(pool, code->columns * code->Z),
                           arena_zeroed(pool, (code->edge_count + code->row_count) * code->Z)};
    for (size_t i = 0; i < code->columns * code->Z; i++) {
        state->beliefs[i] = (int8_t)saturated(2 * code->channel[i]);
    }
    return state;
}

static void iterate(void *opaque) {
    plain_state *state = opaque;
    const layered_code *code = state->code;
    const size_t Z = code->Z;
    const layer_edge *edges = code->edges;
    int8_t *messages = state->messages;
    for (const layer *row = code->rows; row < code->rows + code->row_count; row++) {
        for (size_t i = 0; i < Z; i++) {
            int8_t *beliefs[LAYERS_MAX_DEGREE + 1];
            size_t degree = 0;
            for (; degree < row->degree; degree++) {
                size_t at = i + edges[degree].shift;
                beliefs[degree] =
                    &state->beliefs[edges[degree].column * Z + (at < Z ? at : at - Z)];
            }
            if (row->own) {
                beliefs[degree++] = &state->beliefs[row->own * Z + i];
            }
            update_check(beliefs, messages, degree, code->offset);
            messages += degree;
        }
        edges += row->degree;
    }
}

static void read_beliefs(const void *opaque, size_t columns, int8_t *beliefs) {
    const plain_state *state = opaque;
    memcpy(beliefs, state->beliefs, columns * state->code->Z);
}

static bool decide(const int8_t *beliefs, size_t count, uint8_t *bits) {
    bool sure = true;
    memset(bits, 0, bytes_for(count));
    for (size_t i = 0; i < count; i++) {
        bits[i / 8] |= (uint8_t)((beliefs[i] < 0) << (7 - i % 8));
        sure &= beliefs[i] != 0;
    }
    return sure;
}

const layers_path LAYERS_PLAIN = {start, iterate, read_beliefs, decide};
