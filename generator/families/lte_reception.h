/* What the cases of LTE's turbo-coded receivers share. */
#ifndef GENERATOR_FAMILIES_LTE_RECEPTION_H
#define GENERATOR_FAMILIES_LTE_RECEPTION_H

#include "generator/families/reception.h"

/* From the shortest transmission of so many bits that the witness may decode alone, mostly to twice
 * that, and at times to several turns of the buffer. */
static inline int64_t lte_draw_coded_size(random_stream *stream, int64_t rv, int64_t bits) {
    static const int64_t HIGHEST_PERCENT[4] = {94, 58, 62, 77};
    const int64_t least = 100 * bits / HIGHEST_PERCENT[rv] + 48;
    return random_between(stream, least, random_next(stream) % 6 ? 2 * least : 12 * bits);
}

/* Half are 0, which allows most kinds of word. */
static inline int64_t lte_draw_rv(random_stream *stream) {
    return max_of(0, random_between(stream, -2, 3));
}

#endif
