/* Witnesses: decoders that are weak on purpose. A word that one of them decodes is a word that
 * every sound decoder must decode. These functions take the row of any receiver that decodes. */
#ifndef GENERATOR_WITNESS_WITNESS_H
#define GENERATOR_WITNESS_WITNESS_H

#include "operations/case.h"

enum { WITNESS_MOST_COPIES = 96, WITNESS_MOST_AMPLITUDE = 24 };

/* What a code's witness does not vouch for. */
enum {
    WORDS_ERASED_OR_WEAK = 1,
    WORDS_NOISY = 2,
    WORDS_SATURATED = 4,
    WORDS_NEED_RV_0 = 8, /* noisy and saturated words without an rv 0 */
};

typedef struct {
    int64_t block_bits; /* of all blocks, with their CRCs; 0 where a witness does not say */
    unsigned barred;    /* WORDS_ bits */
    int64_t copies;     /* n: the most copies of one coded bit */
    int amplitude;      /* a = min(24, 96 / n); 0 if n is above 96, and then there is no case */
    /* NULL, or an amplitude for each soft value, where a channel carries several codes. */
    const int8_t *amplitudes;
} witness_scale;

/* Only the sizes of the soft inputs matter. False if the row refuses the inputs. */
bool witness_measure(arena *pool, const operation *op, const value *in, witness_scale *scale);

/* Whether the reference answers with `sent`, the outputs that stand for what was sent, and the
 * witness of every code block decodes that block too. For a noisy word, the amplitude is the gain.
 * A word with several amplitudes must be clean. The pool is left as it was. */
bool witness_decodes(arena *pool, const operation *op, const value *in, const value *sent,
                     int amplitude);

#endif
