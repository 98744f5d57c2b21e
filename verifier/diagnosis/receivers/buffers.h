/* Asks a rate recovery for its whole buffer: its outputs, joined. */
#ifndef VERIFIER_DIAGNOSIS_RECEIVERS_BUFFERS_H
#define VERIFIER_DIAGNOSIS_RECEIVERS_BUFFERS_H

#include "verifier/diagnosis/receivers/transpose.h"
#include "verifier/diagnosis/search.h"

/* The case's settings with other values. */
record with_values(const test_case *model, soft_string received, soft_string previous);

/* NULL where no buffer of the right size comes back, or one with fewer places. */
const int8_t *ask_buffer(search *hunt, const record *in, size_t places, arena *pool);

/* Places count from 0 here. */
bool place_is_filler(const test_case *recovery, size_t place);
/* "d1[40]", or "d1[40] to d1[47]". */
const char *places_name(const test_case *recovery, size_t first, size_t last, arena *pool);

/* How many values go to each place, by its number in the map. */
const uint32_t *place_counts(const place_map *map, arena *pool);
bool has_repeats(const place_map *map, arena *pool);

#endif
