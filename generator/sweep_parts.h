/* What the sweeps cover. A part is one sample for each serial number in a span. */
#ifndef GENERATOR_SWEEP_PARTS_H
#define GENERATOR_SWEEP_PARTS_H

#include "generator/sample.h"
#include "generator/sweep.h"

typedef struct {
    const char *senders; /* as operation_matches takes them */
    const char *name;
    const char *coverage;
    int64_t first, last;
    /* Changes a copy of `base`. False, or a sample outside the domain, passes the serial over. */
    bool (*make)(const operation *sender, int64_t serial, random_stream *stream, sample *wanted);
    sample base;
    /* The part is repeated for each value of this input, which is a boolean or has choices. */
    const char *for_each;
    sweep_level level;
    /* What receivers get beside the intact word. */
    enum { ONE_BIT_FLIPPED, WRONG_IDENTITY, NOTHING_MORE } second;
} sweep_part;

extern const sweep_part SWEEP_PARTS[];
extern const size_t SWEEP_PART_COUNT;

#endif
