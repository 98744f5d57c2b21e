/* A small model-written baseband stack, which shares no code with phyproof. It is right unless
 * --config names one of the wrong stacks of stacks.json.
 *
 * To add one: list it in stacks.json, and write SLIP(its_name) where the mistake would be made
 * (twice, for two faults). A slip is deterministic and has no undefined behaviour.
 *
 * Bits lie one to a byte unless they are called packed. A positive soft value means 0. */
#ifndef STACKS_STACK_H
#define STACKS_STACK_H

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum stack {
    RIGHT_STACK,
#define STACK(name) wrong_##name,
#include "stack_names.h"
#undef STACK
};
extern enum stack chosen_stack;
#define SLIP(name) (chosen_stack == wrong_##name)

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CEIL_DIV(a, b) (((a) + (b)-1) / (b))

enum {
    FILLER = 2,
    MAX_TB = 1 << 21,
    TURBO_SIZES = 188,
    TURBO_MAX_K = 6144,
    TURBO_MAX_D = TURBO_MAX_K + 4,
    TURBO_MAX_RING = 3 * 6176,
    CONV_MAX_K = 1024,
    GRAPH1_EDGES = 316,
    GRAPH2_EDGES = 197,
    MAX_ZC = 384,
    LDPC_MAX_K = 22 * MAX_ZC,
    LDPC_MAX_N = 66 * MAX_ZC,
    POLAR_MAX_E = 8192,
};

/* lte_tables.c, nr_tables.c, mistypes.c */
extern uint16_t qpp_table[3 * TURBO_SIZES];
extern uint8_t turbo_columns[32], conv_columns[32];
extern uint16_t graph1_table[10 * GRAPH1_EDGES], graph2_table[10 * GRAPH2_EDGES];
extern uint16_t polar_reliability[1024], tbs_table[93];
extern uint8_t polar_input_pattern[164], polar_subblocks[32];
extern uint32_t small_basis[11];
void mistype_tables(void);

/* crc.c */
typedef enum { CRC24A, CRC24B, CRC24C, CRC16, CRC11, CRC8, CRC6, CRC_KINDS } crc_kind;
void crc_init(void);
int crc_length(crc_kind kind);
uint32_t crc_packed(crc_kind kind, const uint8_t *bytes, uint32_t bit_count);
int crc_attach(crc_kind kind, uint8_t *bits, int count, uint32_t mask);
bool crc_check(crc_kind kind, const uint8_t *bits, int count, uint32_t mask);
uint16_t lte_dci_mask(uint16_t rnti, int antenna);
int nr_dci_attach(uint8_t *bits, int count, uint16_t rnti);

/* segment.c */
typedef struct {
    int C, C_plus, C_minus, K_plus, K_minus, F;
} lte_segments;
typedef struct {
    int C, K_prime, Zc, K, F;
} nr_segments;
lte_segments lte_segment(int B);
bool lte_segments_fit(const lte_segments *s);
int lte_block_size(const lte_segments *s, int r);
int lte_fill_block(const lte_segments *s, int r, const uint8_t *from, uint8_t *block);
int nr_select_graph(int A, float rate);
crc_kind nr_tb_crc(int A);
nr_segments nr_segment(int B, int bg);
void nr_fill_block(const nr_segments *s, int r, const uint8_t *tb, uint8_t *block);

/* lte_shared.c: the three streams of a code lie one after another in `d`. */
typedef struct {
    int A, G, Qm, layers, rv, bg;
    int limit; /* N_IR or tbs_lbrm; 0 for none */
} grant;
void qpp_fill(int K, uint16_t *order);
void turbo_encode(const uint8_t *bits, int K, int F, uint8_t *d);
void turbo_ring(int K, int F, int16_t *ring);
int turbo_start(int K, int rv, int N_cb);
void turbo_ratematch(const uint8_t *d, int K, int F, int rv, int N_cb, int E, uint8_t *out);
int lte_buffer_size(int N_IR, int C, int K);
int lte_share(const grant *g, int C, int r);
void dlsch_encode(const grant *g, const uint8_t *data, uint8_t *out);
void ulsch_interleave(const uint8_t *data, const uint8_t *ri, int ri_bits, const uint8_t *ack,
                      int ack_bits, int N_prb, int N_symb, int Qm, int layers, uint8_t *out);

/* lte_control.c */
uint8_t conv_outputs(unsigned window);
void conv_encode(const uint8_t *bits, int K, uint8_t *d);
void conv_ring(int D, int16_t *ring);
void conv_ratematch(const uint8_t *d, int D, int E, uint8_t *out);
void lte_dci_encode(const uint8_t *data, int A, uint16_t rnti, int antenna, int E, uint8_t *out);

/* scramble.c */
void gold_scramble(uint32_t c_init, uint8_t *bits, int count);
uint32_t lte_pdsch_seed(uint16_t rnti, int q, int subframe, int cell_id);
uint32_t lte_pdcch_seed(int subframe, int cell_id);
uint32_t nr_pdsch_seed(uint16_t rnti, int q, int n_id);
uint32_t nr_pdcch_seed(uint16_t rnti, int n_id);

/* nr_shared.c */
typedef struct {
    int bg, Zc, kb, rows, K, N;
    uint16_t row_start[47], column[GRAPH1_EDGES], shift[GRAPH1_EDGES];
} ldpc_code;
int nr_tbs(int N_prb, int elements, double rate, int Qm, int layers, int scaling);
const ldpc_code *ldpc_select(int bg, int Zc);
void ldpc_encode(const ldpc_code *code, const uint8_t *bits, int K_prime, uint8_t *coded);
int ldpc_start(const ldpc_code *code, int rv, int N_cb);
void ldpc_ratematch(const ldpc_code *code, const uint8_t *coded, int F, int N_cb, int rv, int Qm,
                    int E, uint8_t *out);
int nr_buffer_size(const ldpc_code *code, int tbs_lbrm, int C);
int nr_share(const grant *g, int C, int r);
/* `out` has room for one more symbol of every layer in each block. */
void sch_encode(const grant *g, const uint8_t *data, uint8_t *out);

/* nr_control.c */
int polar_encode(const uint8_t *bits, int K, int E, bool uplink, uint8_t *coded);
void polar_ratematch(const uint8_t *coded, int N, int K, int E, bool uplink, uint8_t *out);
void nr_dci_encode(const uint8_t *data, int A, uint16_t rnti, int E, uint8_t *out);
void nr_uci_encode(const uint8_t *data, int A, int E, uint8_t *out);

/* lte_receive.c, nr_receive.c: recovery adds to what is there. CRC_KINDS means no CRC. */
static inline int8_t saturate(int sum) {
    return sum > 127 ? 127 : MAX(sum, -127);
}
void turbo_recover(const int8_t *soft, int E, int K, int F, int rv, int N_cb, int8_t *d);
bool lte_block_decode(const int8_t *soft, int E, int K, int F, int rv, int N_cb, crc_kind crc,
                      uint8_t *bits);
bool dlsch_decode(const grant *g, const int8_t *soft, uint8_t *tb);
bool lte_dci_decode(const int8_t *soft, int E, int A, uint16_t rnti, int antenna, uint8_t *bits);
void ldpc_recover(const ldpc_code *code, const int8_t *soft, int E, int F, int N_cb, int rv, int Qm,
                  int8_t *buffer);
bool nr_block_decode(const ldpc_code *code, const int8_t *soft, int E, int K_prime, int N_cb,
                     int rv, int Qm, crc_kind crc, uint8_t *bits);
bool sch_decode(const grant *g, const int8_t *soft, uint8_t *tb);

#endif
