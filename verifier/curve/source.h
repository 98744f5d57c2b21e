/* The words of a curve: one configuration of a decoder, with a random payload in each. */
#ifndef VERIFIER_CURVE_SOURCE_H
#define VERIFIER_CURVE_SOURCE_H

#include "operations/case.h"
#include "verifier/curve/channel.h"

typedef struct {
    const operation *op;
    /* What users give: the decoder's inputs, with a size, if that is free, for its soft strings. */
    field fields[MAX_FIELDS];
    size_t field_count;
    record given;

    /* From source_configure. */
    record configuration;
    uint64_t key;                /* of the seed and the configuration */
    size_t data_bits, sent_bits; /* known zeros count in neither */
    size_t word_bytes;
    unsigned crc_bits; /* of the outermost CRC, where the decoder can refuse a word; else 0 */
} word_source;

/* Sets the fields, with none given. False for an operation that has no curve. */
bool source_begin(word_source *source, const operation *op, error_info *error);

static inline field_list source_fields(const word_source *source) {
    return (field_list){source->fields, source->field_count};
}

/* Once the fields are given. False, with the reason, outside the operation's domain. */
bool source_configure(word_source *source, uint64_t seed, error_info *error);

/* The word and what it carries depend on the source, the point and the number alone. */
bool source_word(const word_source *source, const gaussian_channel *channel, int64_t point,
                 int64_t number, arena *pool, test_case *word, error_info *error);

#endif
