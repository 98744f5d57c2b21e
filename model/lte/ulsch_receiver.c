#include "model/lte/ulsch_receiver.h"

#include "model/block/decoder.h"
#include "model/lte/control_receiver.h"
#include "model/lte/shared_receiver.h"
#include "model/lte/ulsch_interleaver.h"
#include "model/lte/uplink_control.h"

#include <inttypes.h>

static bool demultiplex(workspace *work, soft_string h, const lte_uplink_grant *grant,
                        lte_uplink_sizes sizes, lte_soft_parts *parts) {
    const int64_t S = lte_grid_S(grant->grid),
                  data_cells = S - sizes.Q_prime_ri - sizes.Q_prime_cqi;
    const size_t width = (size_t)(grant->N_L * grant->Qm);
    lte_ulsch_cells cells;
    if (h.count != (size_t)S * width) {
        return FAIL(work->error, "there are %" PRIu32 " soft values, but the grid has %zu bits",
                    h.count, (size_t)S * width);
    }
    if (data_cells < 1 || sizes.Q_prime_cqi < 0) {
        return FAIL(work->error,
                    "CQI and RI take all the symbols of the grid, and leave none for data");
    }
    if (!lte_ulsch_find_cells(work, grant->grid, sizes.Q_prime_ri, sizes.Q_prime_ack, &cells)) {
        return false;
    }
    const uint16_t *const places[LTE_PART_COUNT] = {cells.data + sizes.Q_prime_cqi, cells.data,
                                                    cells.ri, cells.ack};
    const int64_t counts[LTE_PART_COUNT] = {data_cells, sizes.Q_prime_cqi, sizes.Q_prime_ri,
                                            sizes.Q_prime_ack};
    uint8_t *owners = arena_zeroed(work->pool, (size_t)S);
    for (unsigned part = 0; part < LTE_PART_COUNT; part++) {
        for (int64_t i = 0; i < counts[part]; i++) {
            owners[places[part][i]] = (uint8_t)part;
        }
    }
    for (unsigned part = 0; part < LTE_PART_COUNT; part++) {
        int8_t *values = arena_zeroed(work->pool, (size_t)counts[part] * width);
        for (size_t i = 0; i < (size_t)counts[part]; i++) {
            if (owners[places[part][i]] == part) {
                memcpy(values + i * width, h.values + places[part][i] * width, width);
            }
        }
        parts->of[part] = soft_view(values, (size_t)counts[part] * width);
    }
    parts->owners = owners;
    return true;
}

const lte_demultiplexing_step LTE_DEMULTIPLEXING = {demultiplex};

/* The cells of one word of HARQ-ACK or RI. Each holds its symbol once for each layer. */
typedef struct {
    const int8_t *values;
    size_t symbols, Qm, N_L;
    size_t used;     /* of each symbol's bits; the rest are placeholders x */
    bit_string mask; /* what bundling added to the symbols; empty for nothing */
} control_word;

/* As one repetition of a code of that length: each layer's values, and zeros to a whole period. */
static soft_string line_up(arena *pool, control_word word, size_t length) {
    const size_t count = word.symbols * word.used, padded = (count + length - 1) / length * length;
    int8_t *values = arena_zeroed(pool, word.N_L * padded);
    for (size_t layer = 0; layer < word.N_L; layer++) {
        for (size_t j = 0; j < count; j++) {
            size_t symbol = j / word.used, bit = j % word.used;
            int8_t heard = word.values[(symbol * word.N_L + layer) * word.Qm + bit];
            bool flipped = word.mask.count && bit_at(word.mask.bytes, symbol * word.Qm + bit);
            values[layer * padded + j] = (int8_t)(flipped ? min_of(-heard, SOFT_SURE) : heard);
        }
    }
    return soft_view(values, word.N_L * padded);
}

static bool decode_word(workspace *work, control_word word, int64_t O, bit_string *o) {
    const block_code *code = IN_USE(work, BLOCK_CODE_32);
    return lte_block_decode(work, code, line_up(work->pool, word, code->length), O, o);
}

/* 5.2.2.6 */
static bool decode_control(workspace *work, const lte_ack_code *code, soft_string q, int64_t O,
                           const lte_uplink_grant *grant, int64_t N_bundled, bit_string *o) {
    /* o0 again and again, for y repeats it; or o0, o1 and their XOR. */
    static const linear_code PATTERNS[2] = {{1, 1, {1}, false}, {2, 3, {05, 03}, false}};
    const size_t Qm = (size_t)grant->Qm, N_L = (size_t)grant->N_L;
    control_word word = {
        .values = q.values, .symbols = q.count / (Qm * N_L), .Qm = Qm, .N_L = N_L, .used = Qm};
    *o = bits_view(bits_alloc(work->pool, (size_t)O), (size_t)O);
    if (!O) {
        return true;
    }
    /* Coding zeros checks the sizes, and shows the mask. */
    marked_bits zeros;
    if (!code->run(work, code, *o, (lte_symbols){grant->Qm, (int64_t)word.symbols}, N_bundled,
                   &zeros)) {
        return false;
    }
    if (O <= code->longest_patterned) {
        const linear_code *pattern = &PATTERNS[O > 1];
        word.used = 2;
        word.mask = zeros.bits;
        return block_decode(work, pattern, line_up(work->pool, word, pattern->length), o);
    }
    if (O <= code->longest_in_one_word) {
        return decode_word(work, word, O, o);
    }
    const int64_t first_bits = code->round_first_bits(O, 2);
    control_word second = word;
    word.symbols = (size_t)code->round_first_symbols((int64_t)word.symbols, 2);
    second.symbols -= word.symbols;
    second.values += word.symbols * N_L * Qm;
    bit_string halves[2];
    if (!decode_word(work, word, first_bits, &halves[0]) ||
        !decode_word(work, second, O - first_bits, &halves[1])) {
        return false;
    }
    *o = bits_append_word(work->pool, halves[0], halves[1].count,
                          bits_get_word(halves[1].bytes, 0, halves[1].count));
    return true;
}

bool lte_ulsch_decode(workspace *work, soft_string h, const lte_ulsch_format *format,
                      lte_ulsch_reception *received) {
    const lte_uplink_grant *grant = &format->grant;
    const lte_control_bits O = format->control;
    const lte_transport_format transport = {.A = format->A, .Qm = grant->Qm, .N_L = grant->N_L};
    lte_uplink_sizes sizes;
    lte_soft_parts parts;
    *received = (lte_ulsch_reception){0};
    return lte_ulsch_sizes(work, format->A, O, grant, &sizes) &&
           lte_bundling_fits(work, O.O_ack, format->N_bundled) &&
           IN_USE(work, LTE_DEMULTIPLEXING)->run(work, h, grant, sizes, &parts) &&
           lte_dlsch_decode(work, (soft_list){&parts.of[LTE_PART_DATA], 1},
                            (integer_list){&format->rv, 1}, transport, &received->data) &&
           (!O.O_cqi || lte_cqi_decode(work, parts.of[LTE_PART_CQI], O.O_cqi, &received->cqi)) &&
           decode_control(work, IN_USE(work, LTE_RI_CODE), parts.of[LTE_PART_RI], O.O_ri, grant, 0,
                          &received->ri) &&
           decode_control(work, IN_USE(work, LTE_ACK_CODE), parts.of[LTE_PART_ACK], O.O_ack, grant,
                          format->N_bundled, &received->ack);
}
