/* A set of the remainders of a polynomial, one bit for each. Free it with free(). */
#ifndef AUDIT_RESIDUE_SET_H
#define AUDIT_RESIDUE_SET_H

#include "audit/polynomial.h"

static inline uint8_t *residue_set_new(polynomial generator) {
    return memory_zeroed(bytes_for((size_t)1 << generator.width), 1);
}

static inline bool residue_set_has(const uint8_t *set, uint64_t residue) {
    return set[residue / 8] >> residue % 8 & 1;
}

static inline void residue_set_add(uint8_t *set, uint64_t residue) {
    set[residue / 8] |= (uint8_t)(1U << residue % 8);
}

#endif
