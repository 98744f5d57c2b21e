#include "model/lte/shared_channel.h"

#include "model/lte/segmentation.h"

#include <inttypes.h>

/* 5.1.4.1.2 */
static bool size_buffer(workspace *work, const lte_buffer_sizing *clause, lte_soft_memory memory,
                        int64_t C, int64_t K, lte_buffer *buffer) {
    turbo_qpp qpp;
    if (!turbo_qpp_for(work, K, &qpp)) {
        return false;
    }
    if (memory.K_C_den > memory.K_C_num) {
        return FAIL(work->error, "K_C is %" PRId64 "/%" PRId64 ", but must be 1 or more",
                    memory.K_C_num, memory.K_C_den);
    }
    buffer->N_IR = clause->round_N_IR(memory.N_soft * memory.K_C_den,
                                      memory.K_C_num * memory.K_MIMO *
                                          min_of(memory.M_DL_HARQ, clause->M_limit));
    buffer->N_cb = min_of(clause->round_N_cb(buffer->N_IR, C), turbo_K_w(K));
    return buffer->N_cb >= turbo_K_pi(K) ||
           FAIL(work->error,
                "N_IR = %" PRId64 " leaves each of C = %" PRId64 " blocks a buffer of %" PRId64
                " bits, but K = %" PRId64 " needs %" PRId64 " or data bits are lost",
                buffer->N_IR, C, buffer->N_cb, K, turbo_K_pi(K));
}

const lte_buffer_sizing LTE_BUFFER_SIZING = {
    .M_limit = 8,
    .round_N_IR = floor_div,
    .round_N_cb = floor_div,
    .run = size_buffer,
};

bool lte_block_N_cb(workspace *work, int64_t N_IR, int64_t C, int64_t K, int64_t *N_cb) {
    lte_buffer buffer = {.N_cb = turbo_K_w(K)};
    /* N_IR is given, so it is a memory that nothing else shares. */
    if (N_IR && !lte_buffer_sizes(work, (lte_soft_memory){N_IR, 1, 1, 1, 1}, C, K, &buffer)) {
        return false;
    }
    *N_cb = buffer.N_cb;
    return true;
}

/* 5.1.4.1.2 */
static bool share(workspace *work, const lte_sharing *clause, lte_allocation room, int64_t C,
                  int64_t r, int64_t *E) {
    int64_t symbol_bits = room.N_L * room.Qm, G_prime = room.G / symbol_bits;
    if (room.G % symbol_bits) {
        return FAIL(work->error, "G is %" PRId64 ", but must be a multiple of N_L * Qm = %" PRId64,
                    room.G, symbol_bits);
    }
    if (G_prime < C) {
        return FAIL(work->error,
                    "G is %" PRId64 ", but must be %" PRId64
                    " or more, so that each of C = %" PRId64 " blocks gets a symbol on every layer",
                    room.G, C * symbol_bits, C);
    }
    if (r >= C) {
        return FAIL(work->error, "r is %" PRId64 ", but must be below C = %" PRId64, r, C);
    }
    int64_t gamma = G_prime % C;
    *E = symbol_bits * (r <= C - gamma - 1 ? clause->round_first : clause->round_last)(G_prime, C);
    return true;
}

const lte_sharing LTE_SHARING = {.round_first = floor_div, .round_last = ceil_div, .run = share};

/* 5.1.5 */
static bool concatenate(workspace *work, block_list e, bit_string *f) {
    if (!e.count) {
        return FAIL(work->error, "blocks is empty, but must hold 1 block or more");
    }
    uint8_t *bytes = bits_alloc(work->pool, blocks_total_bits(e));
    size_t k = 0;
    for (size_t r = 0; r < e.count; k += e.items[r++].count) {
        if (!e.items[r].count) {
            return FAIL(work->error, "block %zu is empty, but each must have 1 bit or more", r);
        }
        bits_copy(bytes, k, e.items[r].bytes, 0, e.items[r].count);
    }
    *f = bits_view(bytes, k);
    return true;
}

const lte_concatenation_step LTE_CONCATENATION = {concatenate};

bool lte_codeblock_encode(workspace *work, bit_string data, bool with_crc,
                          turbo_selection selection, int64_t E, bit_string *e) {
    bit_string c = data;
    turbo_qpp qpp;
    if (with_crc && !turbo_qpp_for(work, (int64_t)data.count + CRC_CODES[CRC_24B].width, &qpp)) {
        return FAIL_AT(work->error, "data of %u bits and its CRC", data.count);
    }
    coded_streams d;
    return turbo_fillers_fit(work, "data", data, selection.F) &&
           (!with_crc || crc_attach(work, CRC_24B, data, &c)) &&
           turbo_encode(work, c, selection.F, &d) && turbo_rate_match(work, &d, selection, E, e);
}

/* 5.3.2 */
static bool encode_dlsch(workspace *work, bit_string a, lte_allocation room, int64_t rv,
                         int64_t N_IR, bit_string *f) {
    block_list c;
    if (!lte_tb_attach(work, a, &c)) {
        return false;
    }
    int64_t C = (int64_t)c.count;
    bit_string *e = arena_alloc(work->pool, c.count * sizeof *e);
    for (int64_t r = 0; r < C; r++) {
        bit_string block = c.items[r];
        turbo_selection selection = {.F = block.filler_ranges ? bits_fillers(block)[0].count : 0,
                                     .rv = rv};
        int64_t E;
        coded_streams d;
        if (!turbo_encode(work, block, selection.F, &d) ||
            !lte_block_N_cb(work, N_IR, C, block.count, &selection.N_cb) ||
            !lte_block_share(work, room, C, r, &E) ||
            !turbo_rate_match(work, &d, selection, E, &e[r])) {
            return false;
        }
    }
    return lte_concatenate(work, (block_list){e, c.count}, f);
}

const lte_dlsch_step LTE_DLSCH = {encode_dlsch};
