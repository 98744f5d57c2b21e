/* From code blocks to a codeword, and the DL-SCH: TS 36.212 5.1.4.1.2, 5.1.5, 5.3.2. */
#ifndef MODEL_LTE_SHARED_CHANNEL_H
#define MODEL_LTE_SHARED_CHANNEL_H

#include "model/turbo/rate_matching.h"

/* What a receiver has room for. K_C is a fraction. */
typedef struct {
    int64_t N_soft, K_C_num, K_C_den, K_MIMO, M_DL_HARQ;
} lte_soft_memory;

typedef struct {
    int64_t N_cb, N_IR;
} lte_buffer;

typedef struct lte_buffer_sizing lte_buffer_sizing;
struct lte_buffer_sizing {
    int64_t M_limit;
    rounding round_N_IR, round_N_cb;
    bool (*run)(workspace *work, const lte_buffer_sizing *clause, lte_soft_memory memory, int64_t C,
                int64_t K, lte_buffer *buffer);
};

extern const lte_buffer_sizing LTE_BUFFER_SIZING;

static inline bool lte_buffer_sizes(workspace *work, lte_soft_memory memory, int64_t C, int64_t K,
                                    lte_buffer *buffer) {
    const lte_buffer_sizing *clause = IN_USE(work, LTE_BUFFER_SIZING);
    return clause->run(work, clause, memory, C, K, buffer);
}

/* For one of C blocks of a transport block. N_IR = 0 means no limit. */
bool lte_block_N_cb(workspace *work, int64_t N_IR, int64_t C, int64_t K, int64_t *N_cb);

/* The coded bits that a transport block may fill. */
typedef struct {
    int64_t G, Qm, N_L;
} lte_allocation;

typedef struct lte_sharing lte_sharing;
struct lte_sharing {
    rounding round_first, round_last; /* G' / C, for the first blocks and for the last gamma */
    bool (*run)(workspace *work, const lte_sharing *clause, lte_allocation room, int64_t C,
                int64_t r, int64_t *E);
};

extern const lte_sharing LTE_SHARING;

/* The bits that block r of C gets. */
static inline bool lte_block_share(workspace *work, lte_allocation room, int64_t C, int64_t r,
                                   int64_t *E) {
    const lte_sharing *clause = IN_USE(work, LTE_SHARING);
    return clause->run(work, clause, room, C, r, E);
}

typedef struct {
    bool (*concatenate)(workspace *work, block_list e, bit_string *f);
} lte_concatenation_step;

extern const lte_concatenation_step LTE_CONCATENATION;

static inline bool lte_concatenate(workspace *work, block_list e, bit_string *f) {
    return IN_USE(work, LTE_CONCATENATION)->concatenate(work, e, f);
}

/* An accelerator's unit of work: CRC24B if asked for, the turbo code, and rate matching. */
bool lte_codeblock_encode(workspace *work, bit_string data, bool with_crc,
                          turbo_selection selection, int64_t E, bit_string *e);

typedef struct {
    bool (*encode)(workspace *work, bit_string a, lte_allocation room, int64_t rv, int64_t N_IR,
                   bit_string *f);
} lte_dlsch_step;

extern const lte_dlsch_step LTE_DLSCH;

/* Also the PCH and MCH, and the data of the UL-SCH. */
static inline bool lte_dlsch_encode(workspace *work, bit_string a, lte_allocation room, int64_t rv,
                                    int64_t N_IR, bit_string *f) {
    return IN_USE(work, LTE_DLSCH)->encode(work, a, room, rv, N_IR, f);
}

#endif
