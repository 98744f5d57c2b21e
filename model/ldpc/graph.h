/* The two base graphs, and the 102 codes that are lifted from them: TS 38.212 5.3.2. */
#ifndef MODEL_LDPC_GRAPH_H
#define MODEL_LDPC_GRAPH_H

#include "model/workspace.h"

enum {
    LDPC_LIFTING_SETS = 8,
    LDPC_MAX_ZC = 384,
    LDPC_MAX_KB = 22,
    LDPC_MAX_ROWS = 46,
    LDPC_MAX_ENTRIES = 316,
    LDPC_CORE_ROWS = 4,      /* they fix the first four parity columns, the only ones used again */
    LDPC_UNSENT_COLUMNS = 2, /* the first two */
};

/* Adds bit (i + V) mod Zc of its column's group to check i of its row. */
typedef struct {
    uint8_t row, column;
    uint16_t V[LDPC_LIFTING_SETS];
} ldpc_entry;

/* It has kb + rows columns. The entries go row by row, and by rising column within a row. */
typedef struct {
    int rows, kb;
    int entry_count;
    ldpc_entry entries[LDPC_MAX_ENTRIES];
} ldpc_graph;

extern const ldpc_graph LDPC_GRAPH_1, LDPC_GRAPH_2;

typedef struct {
    const ldpc_graph *graph;
    int64_t bg, Zc;
    int set;      /* i_LS */
    int64_t K, N; /* N leaves out the unsent columns */
} ldpc_code;

/* i_LS of Table 5.3.2-1, or -1 if Zc is no lifting size. */
int ldpc_lifting_set(int64_t Zc);

/* Refuses a bg or Zc that does not exist. */
bool ldpc_code_of(workspace *work, int64_t bg, int64_t Zc, ldpc_code *code);

/* Refuses a K_prime that does not fit the code. */
bool ldpc_check_data_bits(workspace *work, const ldpc_code *code, int64_t K_prime);

static inline int64_t ldpc_shift(const ldpc_code *code, const ldpc_entry *entry) {
    return entry->V[code->set] % code->Zc;
}

/* Where F fillers lie among the N coded bits. */
static inline bit_range ldpc_fillers(const ldpc_code *code, int64_t F) {
    return (bit_range){(uint32_t)(code->K - LDPC_UNSENT_COLUMNS * code->Zc - F), (uint32_t)F};
}

#endif
