/* Undoing the multiplexing of data and control on a PUSCH (TS 38.212 6.2.7), on soft values. */
#ifndef MODEL_NR_ULSCH_DEMULTIPLEX_H
#define MODEL_NR_ULSCH_DEMULTIPLEX_H

#include "base/soft.h"
#include "model/nr/ulsch_multiplex.h"

typedef struct {
    /* For each stream, the marks of the elements that it fills but is not sent in. */
    uint32_t overwritten_by[NR_STREAM_COUNT];
} nr_ulsch_demultiplexer;

extern const nr_ulsch_demultiplexer NR_ULSCH_DEMULTIPLEXER;

/* What was overwritten is 0. */
bool nr_ulsch_demultiplex(workspace *work, soft_string g, const nr_ulsch_shares *G,
                          const nr_pusch_grid *grid, soft_string streams[NR_STREAM_COUNT]);

#endif
