/* Attaching and checking one CRC (TS 36.212 5.1.1, TS 38.212 5.1, TS 25.212 4.2.1). */
#ifndef MODEL_CRC_PARITY_H
#define MODEL_CRC_PARITY_H

#include "model/crc/crc.h"
#include "model/workspace.h"

typedef enum { LAYER_WORD, LAYER_TRANSPORT_BLOCK, LAYER_CODE_BLOCK } parity_layer;

/* One use of a CRC. */
typedef struct {
    const crc_code *code;
    uint32_t preset; /* XORed into the code's own */
    bool reversed;
    uint32_t mask; /* XORed in last */
    parity_layer layer;
    uint32_t block;
    const struct block_layout *layout; /* NULL for LAYER_WORD */
} parity_rule;

uint32_t parity_compute(workspace *work, const parity_rule *rule, bit_string covered);
bool parity_accepts(workspace *work, const parity_rule *rule, bit_string covered,
                    uint32_t received);

/* Every CRC of every procedure goes through this step, which holds those two. */
typedef struct {
    uint32_t (*compute)(workspace *work, const parity_rule *rule, bit_string covered);
    bool (*accepts)(workspace *work, const parity_rule *rule, bit_string covered,
                    uint32_t received);
} parity_step;

extern const parity_step PARITY;

static inline uint32_t parity_of(workspace *work, const parity_rule *rule, bit_string covered) {
    /* The direct call spares short words a jump that costs as much as their CRC. */
    return work->stand_ins ? IN_USE(work, PARITY)->compute(work, rule, covered)
                           : parity_compute(work, rule, covered);
}

static inline bool parity_matches(workspace *work, const parity_rule *rule, bit_string covered,
                                  uint32_t received) {
    return IN_USE(work, PARITY)->accepts(work, rule, covered, received);
}

typedef struct {
    bit_string data;
    uint32_t parity;
} split_codeword;

static inline split_codeword parity_split(bit_string codeword, unsigned width) {
    size_t data_bits = codeword.count - width;
    return (split_codeword){bits_view(codeword.bytes, data_bits),
                            bits_get_word(codeword.bytes, data_bits, width)};
}

/* The data, then its parity. */
bit_string parity_attach(workspace *work, const parity_rule *rule, bit_string data);
/* Refuses a codeword that is shorter than its parity. */
bool parity_fits(workspace *work, bit_string codeword, unsigned width);
/* The codeword must be at least as long as the parity. */
bool parity_holds(workspace *work, const parity_rule *rule, bit_string codeword);
/* Both of those. */
bool parity_check(workspace *work, const parity_rule *rule, bit_string codeword, bool *ok);
/* Returns `accepted`, and remarks on an accepted payload of zeros. */
bool parity_verdict(workspace *work, bool accepted, bit_string payload);

/* A plain CRC as a step of a chain. */
typedef struct {
    bool (*attach)(workspace *work, crc_id code, bit_string data, bit_string *codeword);
    bool (*check)(workspace *work, crc_id code, bit_string codeword, bool *ok);
} plain_crc_step;

extern const plain_crc_step PLAIN_CRC;

static inline bool crc_attach(workspace *work, crc_id code, bit_string data, bit_string *codeword) {
    return IN_USE(work, PLAIN_CRC)->attach(work, code, data, codeword);
}

static inline bool crc_check(workspace *work, crc_id code, bit_string codeword, bool *ok) {
    return IN_USE(work, PLAIN_CRC)->check(work, code, codeword, ok);
}

#endif
