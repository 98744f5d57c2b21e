#include "generator/families/nr_reception.h"

int64_t nr_draw_modulation(random_stream *stream) {
    return NR_MODULATIONS[random_between(stream, 0, COUNT_OF(NR_MODULATIONS) - 1)];
}

int64_t nr_draw_coded_size(random_stream *stream, int64_t bg, int64_t rv, int64_t bits) {
    static const int64_t HIGHEST_PERCENT[2][4] = {{96, 40, 51, 88}, {90, 26, 38, 66}};
    const int64_t least = 100 * bits / HIGHEST_PERCENT[bg - 1][rv];
    return random_between(stream, least, random_next(stream) % 6 ? 2 * least : 12 * bits);
}
