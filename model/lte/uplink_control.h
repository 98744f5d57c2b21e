/* The codes of control information on the PUSCH: TS 36.212 5.2.2.6. */
#ifndef MODEL_LTE_UPLINK_CONTROL_H
#define MODEL_LTE_UPLINK_CONTROL_H

#include "model/block/code.h"
#include "model/gold/scrambling.h"

enum { LTE_MOST_ACK_BITS = 22, LTE_MOST_CONTROL_SYMBOLS = 4 * 12 * 110 };

typedef struct lte_cqi_code lte_cqi_code;
struct lte_cqi_code {
    int64_t longest_block_coded;
    bool (*run)(workspace *work, const lte_cqi_code *code, bit_string o, int64_t E, bit_string *q);
};

extern const lte_cqi_code LTE_CQI_CODE;

static inline bool lte_cqi_encode(workspace *work, bit_string o, int64_t E, bit_string *q) {
    const lte_cqi_code *code = IN_USE(work, LTE_CQI_CODE);
    return code->run(work, code, o, E, q);
}

/* Q_prime symbols of Qm bits. */
typedef struct {
    int64_t Qm, Q_prime;
} lte_symbols;

/* HARQ-ACK and RI have one code, but each its own struct, as stacks have a routine for each. */
typedef struct lte_ack_code lte_ack_code;
struct lte_ack_code {
    int64_t longest_patterned, longest_in_one_word;
    rounding round_first_bits, round_first_symbols; /* where there are two words */
    uint8_t w[4];                                   /* for bundling; w[0] is the top of four bits */
    uint8_t items_per_w[2];                         /* m, for 1 and for 2 bits */
    bool (*run)(workspace *work, const lte_ack_code *code, bit_string o, lte_symbols room,
                int64_t N_bundled, marked_bits *q);
};

extern const lte_ack_code LTE_ACK_CODE, LTE_RI_CODE;

/* Refuses bundling of other than 1 or 2 bits. */
bool lte_bundling_fits(workspace *work, int64_t O_ack, int64_t N_bundled);

/* N_bundled = 0 means no bundling. */
static inline bool lte_ack_encode(workspace *work, bit_string o, lte_symbols room,
                                  int64_t N_bundled, marked_bits *q) {
    const lte_ack_code *code = IN_USE(work, LTE_ACK_CODE);
    return code->run(work, code, o, room, N_bundled, q);
}

static inline bool lte_ri_encode(workspace *work, bit_string o, lte_symbols room, marked_bits *q) {
    const lte_ack_code *code = IN_USE(work, LTE_RI_CODE);
    return code->run(work, code, o, room, 0, q);
}

#endif
