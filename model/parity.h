/* Attaching and checking one CRC, and the plain CRC operations (TS 36.212 5.1.1). */
#ifndef MODEL_PARITY_H
#define MODEL_PARITY_H

#include "model/crc/crc.h"
#include "operations/operation.h"

typedef enum { LAYER_WORD, LAYER_TRANSPORT_BLOCK, LAYER_CODE_BLOCK } parity_layer;

/* One use of a CRC. */
typedef struct {
    const crc_code *code;
    uint32_t preset; /* XORed into the code's own */
    bool reversed;
    uint32_t mask; /* XORed in last */
    parity_layer layer;
    uint32_t block;
    uint32_t block_count;
} parity_rule;

uint32_t parity_compute(model_call *call, const parity_rule *rule, bit_string covered);
bool parity_accepts(model_call *call, const parity_rule *rule, bit_string covered,
                    uint32_t received);

bit_string parity_attach(model_call *call, const parity_rule *rule, bit_string data);
/* The codeword must be at least as long as the parity. */
bool parity_holds(model_call *call, const parity_rule *rule, bit_string codeword);

typedef struct {
    bit_string data;
    uint32_t parity;
} split_codeword;

static inline split_codeword parity_split(bit_string codeword, unsigned width) {
    size_t data_bits = codeword.count - width;
    return (split_codeword){bits_view(codeword.bytes, data_bits),
                            bits_get_word(codeword.bytes, data_bits, width)};
}

/* Refuses a call whose "codeword" is shorter than its parity. */
bool parity_fits(model_call *call, unsigned width);
/* Returns `accepted`, and remarks on an accepted payload of zeros. */
bool parity_verdict(model_call *call, bool accepted, bit_string payload);

/* Whole operations: "data" to "codeword", and "codeword" to "ok". */
bool parity_send(model_call *call, const parity_rule *rule);
bool parity_receive(model_call *call, const parity_rule *rule);

/* The row's variant is the crc_id. */
bool plain_crc_compute(model_call *call);
bool plain_crc_attach(model_call *call);
bool plain_crc_check(model_call *call);

#endif
