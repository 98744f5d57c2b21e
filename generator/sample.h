/* A sample says what a sender is given. The cases of senders and receivers alike come from it. */
#ifndef GENERATOR_SAMPLE_H
#define GENERATOR_SAMPLE_H

#include "base/random.h"
#include "operations/case.h"

typedef enum {
    PAYLOAD_RANDOM,
    PAYLOAD_ZEROS,
    PAYLOAD_ONES,
    PAYLOAD_ONE_BIT,      /* at `detail` */
    PAYLOAD_NUMBER,       /* `detail`, in up to 32 bits */
    PAYLOAD_DIGITS,       /* ASCII 123456789 */
    PAYLOAD_ZERO_PARITY,  /* random, but CRC number `detail` (0 or 1) of the procedure is all zeros
                           */
    PAYLOAD_ONES_PARITY,  /* likewise all ones */
    PAYLOAD_ZERO_CRC,     /* likewise zeros before a mask that is not */
    PAYLOAD_ZERO_CORE,    /* zeros between two ones */
    PAYLOAD_ZERO_FRINGES, /* random between zeros */
} payload_kind;

typedef struct {
    int64_t size; /* of the data, or the first input itself where that is a number */
    int64_t others[MAX_FIELDS - 1];
    payload_kind payload;
    int64_t detail;
} sample;

/* False when no payload has the parity that was asked for. */
bool sample_inputs(const sample *wanted, const operation *sender, random_stream *stream,
                   arena *pool, record *in);

/* Turns a sender's completed case into the receiver's inputs for that word. */
void sample_receive(test_case *item, const operation *receiver);
/* Flips one bit that the stream chooses, and completes the case. False where none makes a case. */
bool sample_damage(test_case *item, random_stream *stream, arena *pool);

#endif
