/* The resource elements of a PUSCH: TS 38.212 6.2.7. */
#ifndef MODEL_NR_PUSCH_GRID_H
#define MODEL_NR_PUSCH_GRID_H

#include "model/nr/transport_size.h"

typedef struct {
    int64_t N_prb;
    bit_string dmrs_symbols; /* a bit for each symbol of the allocation, 14 at most */
    int64_t dmrs_re;         /* what a PRB loses in such a symbol */
    int64_t Qm, N_L;
} nr_pusch_grid;

/* Sets of symbols have bit l for symbol l. */
typedef struct {
    int symbols;
    int64_t start[NR_MAX_SYMBOLS + 1]; /* the first element of each, and then the count of all */
    unsigned plain;                    /* without DMRS: control may go there */
    unsigned late;                     /* plain, and after the first DMRS: for HARQ-ACK */
    int64_t element_bits;
} nr_pusch_elements;

typedef struct {
    unsigned (*late)(unsigned plain, unsigned dmrs);
} nr_pusch_symbols;

extern const nr_pusch_symbols NR_PUSCH_SYMBOLS;

/* Refuses a grid without a late symbol. */
bool nr_pusch_elements_of(workspace *work, const nr_pusch_grid *grid, nr_pusch_elements *elements);

int64_t nr_pusch_count(const nr_pusch_elements *elements, unsigned symbols);

#endif
