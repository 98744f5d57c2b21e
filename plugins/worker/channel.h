/* The shared memory between the verifier and its worker. Private: the two ship together.
 *
 * The verifier writes a batch and sends one byte on the socket; the worker answers the cases in
 * order and sends one back. Its first byte tells that the greeting is in the answer area. */
#ifndef PLUGINS_WORKER_CHANNEL_H
#define PLUGINS_WORKER_CHANNEL_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CHANNEL_SOCKET = 3,
    CHANNEL_MEMORY = 4,
    /* Address space: only what a batch uses is ever touched. */
    CHANNEL_REQUEST_BYTES = 208 << 20, /* first in the memory; read-only for the worker */
    CHANNEL_ANSWER_BYTES = 240 << 20,
    CHANNEL_GREETING_BYTES = 1 << 16,
    CHANNEL_MAX_FIELDS = 24,
    CHANNEL_REASON_BYTES = 1000,
};

/* A field's shape: the bits of a string's symbol, or 0 for a number; and whether it is a list. */
enum { CHANNEL_NUMBER = 0, CHANNEL_BITS = 1, CHANNEL_SOFT = 8, CHANNEL_LIST = 0x100 };

typedef struct {
    char name[28];
    uint32_t shape;
} channel_field;

typedef struct {
    uint32_t count;
    channel_field items[CHANNEL_MAX_FIELDS];
} channel_fields;

/* Then the cases. Each is a channel_request and its inputs in order, in 64-bit words: a number; a
 * string's length and its zero-padded symbols; or a list's length and that many of either. */
typedef struct {
    char operation[64];
    uint32_t first_stamp;
    uint32_t case_count;
    uint32_t alike; /* every case has its inputs in the same places */
    channel_fields inputs, outputs;
    uint64_t words[];
} channel_batch;

typedef struct {
    uint32_t words;      /* of the inputs; 0 for a case that does not fit */
    uint32_t item_bytes; /* the most that the outputs may take; as much again for their marks */
} channel_request;

/* The greeting is text in parts that end with NUL: why the plugin does not start, or else "", its
 * name, its version, its operations and "". Answers are each a channel_answer and its items. */
typedef struct {
    _Atomic uint32_t answered; /* the progress mark, which tells which case crashed */
    _Alignas(64) uint8_t bytes[];
} channel_answers;

typedef struct {
    uint32_t stamp; /* first_stamp plus the case's place: no old answer passes for a new one */
    int32_t status;
    uint64_t item_bytes;
} channel_answer;

enum { CHANNEL_REASON = 0xffff };

/* One number or string: then `count` bits, padded to a word, that start `shift` bits in. A number
 * is 64 such bits. If `marked`, as many again tell which unpacked bytes were neither 0 nor 1. */
typedef struct {
    uint16_t field; /* or CHANNEL_REASON, for text */
    uint16_t shift;
    uint32_t count;
    uint64_t marked;
} channel_item;

static inline size_t channel_words(uint64_t bit_count) {
    return (size_t)((bit_count + 63) / 64);
}

#endif
