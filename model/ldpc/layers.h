/* Layered min-sum in saturating bytes: what the decoder asks of a path, plain or fast.
 *
 * A belief or a message counts halves of a soft unit. A check takes its last message out of each of
 * its bits' beliefs, answers each bit from the others, and adds the answers in. It remembers only
 * as much of an answer as the belief could hold, so a belief is always the channel's value plus the
 * remembered messages. With that, and with messages of under half the range, a word that has been
 * decoded stays so however long the iterations go on. */
#ifndef MODEL_LDPC_LAYERS_H
#define MODEL_LDPC_LAYERS_H

#include "model/ldpc/graph.h"

enum {
    LAYERS_MAX_DEGREE = 19,
    LAYERS_MAX_SHARED = LDPC_MAX_KB + LDPC_CORE_ROWS,
    LAYERS_SUREST = 64,             /* a check hears no magnitude above this */
    LAYERS_PADDING = 64,            /* the widest vector */
    LAYERS_USUAL_DEGREES = 0x807fc, /* as a set: 2 to 10, and 19. A fast path takes no others */
};

typedef struct {
    uint16_t column;
    uint16_t shift; /* below Z */
} layer_edge;

typedef struct {
    uint16_t degree; /* its edges to the shared columns */
    uint16_t own;    /* the column that no other row has, with shift 0; or 0 for none */
} layer;

/* A lifted code, and one received word of it. */
typedef struct {
    size_t Z;
    size_t columns;
    size_t shared_columns; /* the first ones: the data and the core's parity */
    size_t row_count, edge_count;
    layer rows[LDPC_MAX_ROWS];
    layer_edge edges[LDPC_MAX_ENTRIES]; /* row by row */
    unsigned offset;                    /* in halves of a soft unit */
    const int8_t *channel;              /* Z soft values a column, then LAYERS_PADDING more */
} layered_code;

typedef struct {
    void *(*start)(arena *pool, const layered_code *code);
    void (*iterate)(void *state);
    /* The beliefs of the first columns. Up to LAYERS_PADDING bytes after them are spoilt. */
    void (*read)(const void *state, size_t columns, int8_t *beliefs);
    /* Packs the signs, and gives whether there was no tie. Both have room for LAYERS_PADDING
     * more. */
    bool (*decide)(const int8_t *beliefs, size_t count, uint8_t *bits);
} layers_path;

extern const layers_path LAYERS_PLAIN;
#ifdef __x86_64__
extern const layers_path LAYERS_AVX2, LAYERS_AVX512;
#endif

#endif
