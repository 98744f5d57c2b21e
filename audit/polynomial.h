/* Any CRC that a user may name or spell out, shipped or not. */
#ifndef AUDIT_POLYNOMIAL_H
#define AUDIT_POLYNOMIAL_H

#include "formats/text.h"
#include "model/crc/crc.h"
#include "operations/value.h"

enum { MAX_CRC_WIDTH = 64, MAX_STRENGTH_WIDTH = 24 };

typedef struct {
    unsigned width;
    uint64_t terms; /* top term left out */
} polynomial;

/* In the usual catalogue's sense. */
typedef struct {
    polynomial generator;
    uint64_t preset;
    uint64_t final_xor;
    bool reflect_in;
    bool reflect_out;
} crc_definition;

/* Width 1 to 64. */
static inline uint64_t wide_ones(unsigned width) {
    return UINT64_MAX >> (64 - width);
}

static inline bool polynomial_equal(polynomial left, polynomial right) {
    return left.width == right.width && left.terms == right.terms;
}

/* The remainder of residue(D) * D. */
static inline uint64_t polynomial_step(polynomial generator, uint64_t residue) {
    uint64_t feedback = -(residue >> (generator.width - 1));
    return (residue << 1 & wide_ones(generator.width)) ^ (generator.terms & feedback);
}

/* Without its factors D, which only add parity bits that are always 0. Needs a lower term. */
polynomial polynomial_without_shift(polynomial generator);
/* Whether the analyses of distance.h and undetected.h take it. */
bool polynomial_check_measurable(polynomial generator, error_info *error);
/* "D^16 + D^12 + D^5 + 1" */
void polynomial_write(text *out, polynomial generator);
/* "CRC16" for a shipped polynomial; else its terms. */
void polynomial_write_name(text *out, polynomial generator);

/* "0x5df0", of up to 64 bits. */
bool wide_word_parse(const char *typed, uint64_t *word);
/* A word at the full width of its CRC. */
short_text wide_word_text(uint64_t word, unsigned width);

crc_definition crc_definition_of(const crc_code *code);
/* A name, a sum of terms, or hex. Hex needs `width`; for the others it is 0 or must agree. */
bool crc_definition_parse(const char *typed, unsigned width, crc_definition *crc,
                          error_info *error);
/* By long division, a bit at a time. With reflect_in the data must be whole bytes. */
uint64_t crc_definition_compute(const crc_definition *crc, bit_string data);

#endif
