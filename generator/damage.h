/* What can happen to a word on its way to a receiver of hard bits. */
#ifndef GENERATOR_DAMAGE_H
#define GENERATOR_DAMAGE_H

#include "generator/builder.h"

typedef struct {
    const char *label;
    payload_kind payload;
    bool scheduled;
    test_case sent;
    test_case received;
} received_word;

/* Completes and hands over a case, unless receivers may answer it either way. */
void add_variant(builder *build, const char *why, const received_word *word, const char *suffix,
                 const record *in);
void add_damage(builder *build, const received_word *word, receiver_depth depth);

#endif
