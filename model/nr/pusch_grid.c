#include "model/nr/pusch_grid.h"

static unsigned after_first_dmrs(unsigned plain, unsigned dmrs) {
    return plain & -(dmrs & -dmrs);
}

const nr_pusch_symbols NR_PUSCH_SYMBOLS = {.late = after_first_dmrs};

bool nr_pusch_elements_of(workspace *work, const nr_pusch_grid *grid, nr_pusch_elements *elements) {
    *elements =
        (nr_pusch_elements){.symbols = (int)min_of(grid->dmrs_symbols.count, NR_MAX_SYMBOLS),
                            .element_bits = grid->Qm * grid->N_L};
    unsigned dmrs = 0;
    for (int l = 0; l < elements->symbols; l++) {
        unsigned has_dmrs = bit_at(grid->dmrs_symbols.bytes, (size_t)l);
        dmrs |= has_dmrs << l;
        elements->plain |= (has_dmrs ^ 1) << l;
        elements->start[l + 1] =
            elements->start[l] + grid->N_prb * (NR_SUBCARRIERS - (has_dmrs ? grid->dmrs_re : 0));
    }
    elements->late = IN_USE(work, NR_PUSCH_SYMBOLS)->late(elements->plain, dmrs);
    return after_first_dmrs(elements->plain, dmrs) ||
           FAIL(work->error, "dmrs_symbols must hold a 1 and, somewhere after it, a 0: HARQ-ACK "
                             "goes into symbols without DMRS that follow the first DMRS");
}

int64_t nr_pusch_count(const nr_pusch_elements *elements, unsigned symbols) {
    int64_t count = 0;
    for (int l = 0; l < elements->symbols; l++) {
        count += symbols >> l & 1 ? elements->start[l + 1] - elements->start[l] : 0;
    }
    return count;
}
