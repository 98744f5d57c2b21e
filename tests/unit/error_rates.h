/* A reference decoder's block error rate on a Gaussian channel, against figures found elsewhere.
 * Under emulation it takes a sixteenth of the words, and the bounds are 2 and 0.4 dB. */
#ifndef TESTS_UNIT_ERROR_RATES_H
#define TESTS_UNIT_ERROR_RATES_H

#include "operations/operation.h"
#include "tests/unit/harness.h"

typedef struct {
    const operation *op;
    record in;
    alteration change; /* of the decoder */
} rated_code;

/* clang-format off */
#define OF_SIZE(size) {.soft = {.count = (uint32_t)(size)}}
/* clang-format on */

/* Within a factor of 1.5, where Eb counts K bits. */
void expect_rate(rated_code code, int64_t K, double eb_n0, int words, double due);

/* Within 0.2 dB of the Es/N0 at which the same algorithms, in 32 bits, have rates of 10% and 1%. */
void expect_crossings(rated_code code, int words, double at_10, double at_1);

#endif
