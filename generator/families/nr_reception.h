/* What the cases of NR's receivers share. */
#ifndef GENERATOR_FAMILIES_NR_RECEPTION_H
#define GENERATOR_FAMILIES_NR_RECEPTION_H

#include "generator/families/nr_grants.h"
#include "generator/families/reception.h"

int64_t nr_draw_modulation(random_stream *stream);

/* From the shortest transmission of so many bits that the witness may decode alone, mostly to twice
 * that, and at times to several turns of the buffer. */
int64_t nr_draw_coded_size(random_stream *stream, int64_t bg, int64_t rv, int64_t bits);

#endif
