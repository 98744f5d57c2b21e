/* Turns the samples of a plan into the cases of one operation. */
#ifndef GENERATOR_BUILDER_H
#define GENERATOR_BUILDER_H

#include "base/hash_table.h"
#include "generator/family.h"
#include "generator/generator.h"

struct builder {
    const operation *op;
    const operation *sender; /* whose inputs the samples name: sampled_row(op) */
    const case_plan *plan;
    int edition;
    const generator_job *job;
    error_info *error;
    bool failed;
    int64_t drawn_size; /* 0, or the size that a random case must have */
    hash_table ids;
    arena pool; /* is reset for each sample */
};

/* A sample whose id is there already is passed over. One outside the domain fails the run. */
void add(builder *build, const char *why, sample wanted);

/* What a KIND_CHECK row makes of a sample; any other makes one case of it. */
typedef enum {
    SENDER_ONLY,
    INTACT,
    AND_DAMAGED,       /* and once with a bit flipped */
    DAMAGE_ENDS,       /* and with the last parity bit, the last block or the identity wrong */
    DAMAGE_BLOCKS,     /* and with damage in each part */
    DAMAGE_EVERYWHERE, /* and at each bit of each parity and identity */
} receiver_depth;

void add_received(builder *build, const char *why, receiver_depth depth, sample wanted);

/* A decoder's case, if the rules allow such a word there. The sample names the decoder's inputs,
 * and of a soft string the size, where that is free. */
void add_word(builder *build, word_kind word, sample wanted);
void add_word_or_clean(builder *build, word_kind word, sample wanted);
/* One for each kind that must be decoded; and for each that must be refused or is advisory. */
void add_decoded_words(builder *build, sample wanted);
void add_refused_words(builder *build, sample wanted);

/* Zeros, ones, single bits and special parities, in the string that `base` names first. */
void add_patterns(builder *build, sample base);
/* The patterns that spell the number of each position in the sample's random strings. */
void add_positions(builder *build, sample base);
/* Each bit and each extreme of a word. */
void add_identities(builder *build, sample base, const char *input, unsigned width);
/* One size three times in a row, the second time with `other` in that input. */
void add_change_of_setting(builder *build, sample base, const char *input, int64_t other);
void add_random(builder *build, int64_t number);
/* The random cases that generator/aim.py has kept for the row, the same for every seed. */
void add_aimed(builder *build);
/* Drawn cases at about each large power of two that the domain allows. */
void add_large_draws(builder *build);

/* Sizes cost nothing to store, so plans give those operations many more of them. */
static inline bool gives_sizes_only(const builder *build) {
    return build->sender->kind == KIND_SIZES;
}

#endif
