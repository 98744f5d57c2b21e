/* The words of a decoder's cases: those that every sound decoder must decode, or must refuse. */
#ifndef GENERATOR_WORDS_H
#define GENERATOR_WORDS_H

#include "generator/making.h"

/* The flag, and reason, of a case with such a word. */
const char *word_flag(word_kind kind);

/* Completes a decoder's case, of whose soft inputs only the sizes are set. NO_SUCH_PAYLOAD where
 * the rules allow no such word in this configuration. The case takes its sender's marks, and is
 * scheduled if its sender's is. */
making word_make(word_kind kind, random_stream *stream, arena *pool, test_case *item,
                 bool *scheduled, error_info *error);

/* The same for rate recovery and demultiplexing: values so small that no receiver clips their sums.
 * Earlier values that are not empty become a buffer of the right size. */
making sums_make(random_stream *stream, arena *pool, test_case *item, error_info *error);

#endif
