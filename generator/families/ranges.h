/* Sizes that leave no hole in an operation's range. The payloads have a short period, so that long
 * cases cost little to store; other cases have the content that finds faults. */
#ifndef GENERATOR_FAMILIES_RANGES_H
#define GENERATOR_FAMILIES_RANGES_H

#include "generator/builder.h"

/* `base` with this size. */
sample sized(const builder *build, sample base, int64_t size);

/* Four sizes to each doubling, in whole bytes; the shorter ones also with odd bits. */
void add_ladder(builder *build, sample base, int64_t from, int64_t to);
/* From the largest size in use to just beyond 2^20 bits, for narrow counters: a size to each
 * second doubling. */
void add_beyond_use(builder *build, sample base, int64_t largest);

#endif
