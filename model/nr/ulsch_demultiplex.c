#include "model/nr/ulsch_demultiplex.h"

#include <inttypes.h>

const nr_ulsch_demultiplexer NR_ULSCH_DEMULTIPLEXER = {
    .overwritten_by = {[NR_SCH] = NR_FILLED_BY(NR_ACK),
                       [NR_CSI1] = NR_FILLED_BY(NR_ACK),
                       [NR_CSI2] = NR_FILLED_BY(NR_ACK)}};

static soft_string stream_of(arena *pool, soft_string g, const nr_ulsch_map *map, unsigned mark,
                             unsigned overwritten_by) {
    const size_t width = (size_t)map->element_bits;
    size_t count = 0;
    for (int64_t k = 0; k < map->count; k++) {
        count += map->elements[k] & mark ? width : 0;
    }
    int8_t *values = arena_zeroed(pool, count);
    for (size_t k = 0, taken = 0; taken < count; k++) {
        if (map->elements[k] & mark) {
            if (!(map->elements[k] & overwritten_by)) {
                memcpy(values + taken, g.values + k * width, width);
            }
            taken += width;
        }
    }
    return soft_view(values, count);
}

bool nr_ulsch_demultiplex(workspace *work, soft_string g, const nr_ulsch_shares *G,
                          const nr_pusch_grid *grid, soft_string streams[NR_STREAM_COUNT]) {
    const nr_ulsch_demultiplexer *clause = IN_USE(work, NR_ULSCH_DEMULTIPLEXER);
    nr_ulsch_map map;
    if (!nr_ulsch_map_of(work, grid, G, &map)) {
        return false;
    }
    if (g.count != map.count * map.element_bits) {
        return FAIL(work->error, "there are %" PRIu32 " soft values, but the grid holds %" PRId64,
                    g.count, map.count * map.element_bits);
    }
    for (unsigned s = 0; s < NR_STREAM_COUNT; s++) {
        streams[s] = stream_of(work->pool, g, &map, NR_FILLED_BY(s), clause->overwritten_by[s]);
    }
    return true;
}
