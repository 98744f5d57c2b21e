/* Data and control multiplexing on a PUSCH: TS 38.212 6.2.7. */
#ifndef MODEL_NR_ULSCH_MULTIPLEX_H
#define MODEL_NR_ULSCH_MULTIPLEX_H

#include "model/nr/ulsch_sizes.h"

typedef enum { NR_SCH, NR_ACK, NR_CSI1, NR_CSI2, NR_STREAM_COUNT } nr_stream;

/* What is known of an element: a bit for each stream that fills it, and one for being reserved. */
#define NR_FILLED_BY(stream) (1U << (stream))
enum { NR_FILLED = (1 << NR_STREAM_COUNT) - 1, NR_RESERVED = 1 << NR_STREAM_COUNT };

/* The elements in the order of the output. Each stream goes through its own in that order. Where
 * two share one, HARQ-ACK is sent and the other's bits are lost. */
typedef struct {
    int64_t count, element_bits;
    const uint8_t *elements;
} nr_ulsch_map;

typedef struct {
    rounding round_distance;
    uint32_t csi1_avoids, csi2_avoids, sch_avoids;
    unsigned (*csi_symbols)(const nr_pusch_elements *grid);
} nr_ulsch_multiplexer;

extern const nr_ulsch_multiplexer NR_ULSCH_MULTIPLEXER;

/* Refuses streams that do not fill the grid exactly. */
bool nr_ulsch_map_of(workspace *work, const nr_pusch_grid *grid, const nr_ulsch_shares *G,
                     nr_ulsch_map *map);

bool nr_ulsch_multiplex(workspace *work, const bit_string streams[NR_STREAM_COUNT],
                        int64_t G_reserved, const nr_pusch_grid *grid, bit_string *g);

#endif
