/* What the searches of identify share: the matches, and the count of all that was tried. */
#ifndef VERIFIER_IDENTIFY_INQUIRY_H
#define VERIFIER_IDENTIFY_INQUIRY_H

#include "base/hash_table.h"
#include "faults/fault.h"
#include "verifier/identify/identify.h"

/* From the likeliest explanation to the most contrived. A match is charged with the tries of its
 * own tier and the earlier ones. */
typedef enum {
    AS_SPECIFIED,
    COMMON_IDENTITY,
    KNOWN_FAULT,
    SMALL_MASK,
    OTHER_CONVENTION,
    BYTE_MASK,
    CONVENTION_AND_MASK,
    ANY_IDENTITY,
    WIDE_MASK,
    CONVENTION_AND_WIDE_MASK,
    TIER_COUNT
} tier;

enum { WIDEST_PARITY = 32 };

typedef struct {
    json_t *entry;
    tier tier;
    unsigned width;    /* the bits of parity that it gets right */
    double coded_bits; /* in their place, for a coded block: how unlikely its agreement is */
    int breadth;       /* of equal matches, the narrower procedure or fault says more */
    size_t order;
    double chance;
} match;

typedef struct {
    const sighting *sighted;
    const sighted_value *seen; /* the reading under way */
    /* How many values of each width some try accepts. Tries that give the same value count once. */
    double accepted[TIER_COUNT][WIDEST_PARITY + 1];
    hash_table counted;
    double coded_tries;
    int64_t tries;
    match *matches;
    size_t count, capacity;
    json_t *notes;
    arena pool;
} inquiry;

/* NULL where the user did not give that input. */
const value *inquiry_hint(const inquiry *self, const field *described);
/* `in` has the settings, and its first input is left out. `remark` ends the sentence. */
match *inquiry_add(inquiry *self, const operation *op, const record *in, const char *remark);

void identify_parity(inquiry *whole);
/* Of data and its codeword. True where a match is exact. */
bool identify_coding(inquiry *whole, bit_string data, bool data_was_decoded);
/* Of a codeword alone. */
void identify_by_decoding(inquiry *whole);

/* For both of those: every setting of some inputs in turn. */
typedef struct {
    const operation *op;
    record in;
    unsigned varied; /* the inputs that take each of their values; the first goes slowest */
    int buffer;      /* the size of a circular buffer that the user did not give, or -1 */
    int identity;    /* likewise, a word */
} settings_walk;

/* Inputs take their hint, or the codeword's size, or their lowest value. */
settings_walk settings_begin(const inquiry *self, const operation *op, size_t coded_size);
/* False, and back at the first, after the last. */
bool settings_next(settings_walk *walk);

#endif
