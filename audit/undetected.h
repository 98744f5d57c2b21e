/* The probability that a CRC misses an error on a binary symmetric channel. */
#ifndef AUDIT_UNDETECTED_H
#define AUDIT_UNDETECTED_H

#include "audit/polynomial.h"
#include "formats/json.h"

enum { MAX_STRENGTH_PAYLOAD_BITS = 2000000, COUNTED_WEIGHTS = 32 };

#define MIN_BIT_ERROR_RATE 1e-12
#define MAX_BIT_ERROR_RATE 0.5

typedef struct {
    uint32_t weight;
    uint32_t words;
} dual_weight;

/* The weights of one CRC at one payload length. A zeroed one may be freed. */
typedef struct {
    polynomial generator;
    int64_t payload_bits;
    dual_weight *dual; /* those that occur */
    size_t dual_count;
    /* Undetected error patterns by weight; exact below 2^53. */
    double patterns[COUNTED_WEIGHTS + 1];
} code_weights;

/* For a measurable polynomial, and a payload from 1 bit to the limit. */
code_weights code_weights_of(polynomial generator, int64_t payload_bits);
void code_weights_free(code_weights *code);

typedef struct {
    double bit_error_rate;
    double probability;
} channel_point;

/* That a codeword arrives damaged and passes. The rate lies within the limits above. */
double undetected_probability(const code_weights *code, double bit_error_rate);
channel_point undetected_worst(const code_weights *code);
/* [[bit error rate, probability], ...], from well below the worst rate up to 0.5. */
json_t *undetected_curve(const code_weights *code);

#endif
