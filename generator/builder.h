/* Turns the samples of a plan into the cases of one operation. */
#ifndef GENERATOR_BUILDER_H
#define GENERATOR_BUILDER_H

#include "base/hash_table.h"
#include "generator/reasons.h"
#include "generator/schedule.h"

typedef struct {
    const operation *op;
    const operation *sender; /* op itself, unless that is a receiver */
    uint64_t seed;
    case_visitor visit;
    void *context;
    error_info *error;
    bool failed;
    hash_table ids;
    arena pool;
} builder;

/* What a receiver makes of a sample; a sender always makes one case of it. */
typedef enum {
    SENDER_ONLY,
    INTACT,
    AND_DAMAGED,       /* and once with a bit flipped */
    DAMAGE_ENDS,       /* and with the last parity bit, the last block or the identity wrong */
    DAMAGE_BLOCKS,     /* and with damage in each part */
    DAMAGE_EVERYWHERE, /* and at each bit of each parity and identity */
} receiver_depth;

/* A sample that is there already is passed over. One outside the domain fails the run. */
void add(builder *build, reason why, receiver_depth depth, sample wanted);

/* Zeros, ones, single bits and special parities, at the size and inputs of `base`. */
void add_patterns(builder *build, sample base);
/* Each bit and each extreme of the word in others[index]. */
void add_identities(builder *build, sample base, size_t index, unsigned width);
/* One size three times in a row, the second time with `other` in others[index]. */
void add_change_of_setting(builder *build, sample base, size_t index, int64_t other);
void add_random(builder *build, int64_t number);

/* For damage.c. A sample as the receiver gets it. */
typedef struct {
    const sample *wanted;
    const char *label;
    test_case sent;
    test_case received;
} received_word;

/* Completes and hands over a case, unless receivers may answer it either way. */
void add_variant(builder *build, reason why, const received_word *word, const char *suffix,
                 const record *in);
void add_damage(builder *build, const received_word *word, receiver_depth depth);

/* The plans. */
void plan_plain_crc(builder *build);
void plan_umts_crc(builder *build);
void plan_cqi(builder *build);
void plan_broadcast(builder *build);
void plan_lte_dci(builder *build);
void plan_nr_dci(builder *build);
void plan_umts_control(builder *build);
void plan_ueid(builder *build);
void plan_ueid_preset(builder *build);
void plan_lte_segmentation(builder *build);
void plan_nr_graph(builder *build);
void plan_nr_segmentation(builder *build);
void plan_nr_uci(builder *build);
void plan_umts_segmentation(builder *build);
void plan_structure(builder *build);
void plan_wimax_payload(builder *build);
void plan_wimax_sizes(builder *build);
void plan_wimax_burst(builder *build);

/* Sizes cost nothing to store, so plans give those operations many more of them. */
static inline bool gives_sizes_only(const builder *build) {
    return field_is_number(&build->sender->inputs.items[0]);
}

#endif
