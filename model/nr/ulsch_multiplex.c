#include "model/nr/ulsch_multiplex.h"

#include <inttypes.h>

static unsigned plain_symbols(const nr_pusch_elements *grid) {
    return grid->plain;
}

const nr_ulsch_multiplexer NR_ULSCH_MULTIPLEXER = {.round_distance = floor_div,
                                                   .csi1_avoids = NR_FILLED | NR_RESERVED,
                                                   .csi2_avoids = NR_FILLED,
                                                   .sch_avoids = NR_FILLED,
                                                   .csi_symbols = plain_symbols};

/* The candidates are the elements of these symbols that have all of `needs` and none of `avoids`.
 */
typedef struct {
    const char *name;
    int64_t bits;
    unsigned mark;
    unsigned symbols, needs, avoids;
} placement;

static bool is_candidate(const placement *step, unsigned element) {
    return (element & (step->needs | step->avoids)) == step->needs;
}

/* Whole symbols in order, and then evenly within the last. */
static bool spread(workspace *work, const nr_ulsch_multiplexer *clause,
                   const nr_pusch_elements *grid, const placement *step, uint8_t *elements) {
    if (step->bits < 0 || step->bits % grid->element_bits) {
        return FAIL(work->error,
                    "%s has %" PRId64 " bits, but must be a multiple of Qm * N_L = %" PRId64,
                    step->name, step->bits, grid->element_bits);
    }
    int64_t left = step->bits / grid->element_bits;
    for (int l = 0; l < grid->symbols && left > 0; l++) {
        if (!(step->symbols >> l & 1)) {
            continue;
        }
        int64_t candidates = 0;
        for (int64_t k = grid->start[l]; k < grid->start[l + 1]; k++) {
            candidates += is_candidate(step, elements[k]);
        }
        int64_t distance = left >= candidates ? 1 : clause->round_distance(candidates, left);
        for (int64_t k = grid->start[l], to_skip = 0; k < grid->start[l + 1] && left > 0; k++) {
            if (is_candidate(step, elements[k]) && to_skip-- == 0) {
                elements[k] |= (uint8_t)step->mark;
                to_skip = distance - 1;
                left--;
            }
        }
    }
    return left == 0 ||
           FAIL(work->error, "%s has %" PRId64 " bits, but the grid has room for %" PRId64,
                step->name, step->bits, step->bits - left * grid->element_bits);
}

static bool fill_with_data(workspace *work, const nr_ulsch_multiplexer *clause,
                           const nr_ulsch_map *map, int64_t bits, uint8_t *elements) {
    int64_t room = 0;
    for (int64_t k = 0; k < map->count; k++) {
        if (!(elements[k] & clause->sch_avoids)) {
            elements[k] |= NR_FILLED_BY(NR_SCH);
            room += map->element_bits;
        }
    }
    return bits == room ||
           FAIL(work->error,
                "sch has %" PRId64 " bits, but the grid leaves exactly %" PRId64 " for it", bits,
                room);
}

bool nr_ulsch_map_of(workspace *work, const nr_pusch_grid *grid, const nr_ulsch_shares *G,
                     nr_ulsch_map *map) {
    const nr_ulsch_multiplexer *clause = IN_USE(work, NR_ULSCH_MULTIPLEXER);
    nr_pusch_elements all;
    if (!nr_pusch_elements_of(work, grid, &all)) {
        return false;
    }
    if (G->csi2 && !G->csi1) {
        return FAIL(work->error, "csi1 is empty, but CSI part 2 needs a part 1");
    }
    uint8_t *elements = arena_zeroed(work->pool, (size_t)all.start[all.symbols]);
    *map = (nr_ulsch_map){all.start[all.symbols], all.element_bits, elements};

    /* Steps 1 to 5 of the clause. A HARQ-ACK with reserved elements disturbs no other stream, so it
     * is marked last. */
    unsigned csi_symbols = clause->csi_symbols(&all);
    const placement reserved = {"G_reserved", G->reserved, NR_RESERVED, all.late, 0, 0};
    const placement ack = {
        "ack", G->ack, NR_FILLED_BY(NR_ACK), all.late, G->reserved ? NR_RESERVED : 0, 0};
    const placement csi1 = {"csi1",      G->csi1, NR_FILLED_BY(NR_CSI1),
                            csi_symbols, 0,       clause->csi1_avoids};
    const placement csi2 = {"csi2",      G->csi2, NR_FILLED_BY(NR_CSI2),
                            csi_symbols, 0,       clause->csi2_avoids};
    if (!spread(work, clause, &all, G->reserved ? &reserved : &ack, elements) ||
        !spread(work, clause, &all, &csi1, elements) ||
        !spread(work, clause, &all, &csi2, elements) ||
        (G->sch && !fill_with_data(work, clause, map, G->sch, elements)) ||
        (G->reserved && !spread(work, clause, &all, &ack, elements))) {
        return false;
    }

    int64_t empty = 0;
    for (int64_t k = 0; k < map->count; k++) {
        empty += !(elements[k] & NR_FILLED);
    }
    return empty == 0 ||
           FAIL(work->error,
                "sch is empty, but the control leaves %" PRId64 " bits of the grid unfilled",
                empty * map->element_bits);
}

bool nr_ulsch_multiplex(workspace *work, const bit_string streams[NR_STREAM_COUNT],
                        int64_t G_reserved, const nr_pusch_grid *grid, bit_string *g) {
    nr_ulsch_shares G = {.sch = streams[NR_SCH].count,
                         .ack = streams[NR_ACK].count,
                         .reserved = G_reserved,
                         .csi1 = streams[NR_CSI1].count,
                         .csi2 = streams[NR_CSI2].count};
    nr_ulsch_map map;
    if (!nr_ulsch_map_of(work, grid, &G, &map)) {
        return false;
    }
    size_t width = (size_t)map.element_bits;
    uint8_t *bytes = bits_alloc(work->pool, (size_t)map.count * width);
    static const nr_stream LAST_WINS[] = {NR_SCH, NR_CSI1, NR_CSI2, NR_ACK};
    size_t taken[NR_STREAM_COUNT] = {0};
    for (size_t k = 0, run; k < (size_t)map.count; k += run) {
        for (run = 1; k + run < (size_t)map.count && map.elements[k + run] == map.elements[k];) {
            run++;
        }
        for (size_t i = 0; i < COUNT_OF(LAST_WINS); i++) {
            nr_stream s = LAST_WINS[i];
            if (map.elements[k] & NR_FILLED_BY(s)) {
                bits_copy(bytes, k * width, streams[s].bytes, taken[s], run * width);
                taken[s] += run * width;
            }
        }
    }
    *g = bits_view(bytes, (size_t)map.count * width);
    return true;
}
