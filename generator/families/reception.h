/* What the cases of LTE's and NR's receivers share. */
#ifndef GENERATOR_FAMILIES_RECEPTION_H
#define GENERATOR_FAMILIES_RECEPTION_H

#include "generator/family.h"

#define WITNESSED_WORDS "each kind of word that the witness allows"

/* The kinds that must be decoded, with more of those that need a decoder. */
word_kind word_in_turn(int64_t turn);

/* A part's `make`: the draws of the row's plan, with each firm kind of word in turn. */
bool sweep_drawn_words(const sweep_point *point, sample *wanted);

/* For a mark, where the row has an input F. */
bool is_told_of_fillers(const test_case *item);

/* A transport block on its way. Each G is raised to whole symbols of the sample's Qm and N_L. */
sample sent_once(sample config, int64_t rv, int64_t G);
/* The first has rv 0. A size of 0 ends the list. */
sample sent_again(sample config, const int64_t G[4], const int64_t later_rvs[3]);
/* From 1 to 4 transmissions of so many bits, which in every other draw are each too short alone. */
sample draw_sent_again(sample config, int64_t bits, random_stream *stream);

#define SIZES(...) ((const int64_t[4]){__VA_ARGS__})
#define THEN_RVS(...) ((const int64_t[3]){__VA_ARGS__})

#endif
