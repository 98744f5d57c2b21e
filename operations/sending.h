/* From a decoder's configuration to a word that it might receive, and the answer that is due.
 *
 * The generator, `curve` and `interop` all make their words here, and differ only in what the
 * channel does between sending_signs and sending_deliver. */
#ifndef OPERATIONS_SENDING_H
#define OPERATIONS_SENDING_H

#include "base/random.h"
#include "model/transmissions.h"
#include "operations/call.h"

enum { MAX_SENT_STRINGS = MOST_TRANSMISSIONS, LEAST_TELLING_CRC = 16 };

typedef struct {
    bit_string bits;   /* fillers are known zeros; placeholders have been given their bits */
    bit_string y_mask; /* may be empty */
} sent_string;

struct sending {
    /* Of the decoder. Its `in` is the configuration, whose soft strings have only a count, and that
     * only where the size is free. Its `out` becomes what the decoder owes for the intact word. */
    model_call call;
    random_stream *stream;
    bool zero_payload;
    uint32_t spoil; /* XORed into the first CRC that has LEAST_TELLING_CRC bits or more */
    step_watcher *other_sender; /* NULL, or answers for the row's sender in the model's place */

    /* Results. */
    random_stream start;                   /* the stream before the payload was drawn */
    sent_string strings[MAX_SENT_STRINGS]; /* one for each soft string, in the inputs' order */
    size_t string_count;
    record sender_in, sender_out; /* of the first transmission */
    size_t size;                  /* of them all */
    size_t data_bits;             /* that were drawn */
    unsigned crc_bits;            /* of the outermost CRC; 0 without one */
    bool spoilt;                  /* that CRC was attached for this transmission */
};

static inline sending sending_for(const operation *decoder, const record *configuration,
                                  record *due, random_stream *stream, arena *pool,
                                  error_info *error) {
    return (sending){.call = model_call_for(decoder, configuration, due, pool, error),
                     .stream = stream};
}

/* Draws a payload and encodes it. False, with the reason, for a configuration outside the domain.
 */
bool sending_run(sending *link);

/* `size` values: 1 for each 0 that was sent, and -1 for each 1. */
void sending_signs(const sending *link, int8_t *signs);
/* The same for that payload with a wrong CRC or, if asked, for another RNTI: a word that every
 * sound decoder refuses when it is clean. The CRC must be a telling one. False if no draw gives
 * one. */
bool sending_astray(const sending *link, bool by_rnti, int8_t *signs);
/* Makes the decoder's inputs of `size` received values, which it keeps. Known zeros become
 * SOFT_SURE, and a placeholder y repeats the value before it. */
void sending_deliver(const sending *link, int8_t *values, record *in);

/* The soft strings among a receiver's inputs that came over the channel. Gives their count. */
size_t received_strings(const operation *receiver, const record *in,
                        soft_string strings[MAX_SENT_STRINGS]);

/* For a row's `send`. */

bit_string sending_draw(sending *link, int64_t bit_count);

typedef struct {
    const char *name;
    value item;
} named_value;

/* Runs the sender for each transmission. An input that is not given here is the decoder's input or
 * output of that name, or else the size or the rv of the transmission. An output of the sender is
 * also the decoder's of that name. */
bool sending_encode(sending *link, const named_value *given, size_t count);
#define SEND(link, ...)                                                                            \
    sending_encode(link, (const named_value[]){__VA_ARGS__},                                       \
                   sizeof((const named_value[]){__VA_ARGS__}) / sizeof(named_value))

/* The whole `send` of a decoder that is told the size of its sender's payload, and gives it back.
 */
bool send_payload(sending *link);

#endif
