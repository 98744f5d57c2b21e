#include "model/nr/control_receiver.h"

#include "model/block/decoder.h"
#include "model/nr/broadcast.h"
#include "model/nr/control_channels.h"
#include "model/nr/control_crc.h"
#include "model/nr/small_block.h"
#include "model/polar/decoder.h"
#include "model/polar/rate_recovery.h"
#include "model/soft_sums.h"

#include <inttypes.h>

bool nr_small_decode(workspace *work, soft_string f, int64_t A, int64_t Qm, bit_string *a) {
    if (A > NR_SMALL_MOST_BITS) {
        return FAIL(work->error, "A is %" PRId64 ", but a small block has 11 bits at most", A);
    }
    if (f.count % Qm) {
        return FAIL(work->error,
                    "there are %" PRIu32
                    " soft values, but there must be a multiple of Qm = %" PRId64,
                    f.count, Qm);
    }
    linear_code code = {.data_bits = (unsigned)A};
    code.length = nr_small_lines(work, A, Qm, code.lines);
    return block_decode(work, &code, f, a);
}

/* Rate recovery, then list decoding. */
static bool polar_receive(workspace *work, soft_string f, int64_t K, bool uplink, uint32_t mask,
                          bit_string *c) {
    polar_block block = {.config = {K, f.count, uplink}, .mask = mask};
    block.crc = polar_bare_crc(block.config);
    polar_shape shape;
    return polar_shape_of(work, block.config, &shape) &&
           polar_rate_recover(work, f, K, uplink, &block.soft) && polar_decode(work, &block, c);
}

bool nr_uci_decode(workspace *work, soft_string g, int64_t A, checked_data *received) {
    const nr_uci_coding *clause = IN_USE(work, NR_UCI_CODING);
    if (A <= clause->longest_small_block) {
        received->ok = true;
        return nr_small_decode(work, g, A, 1, &received->data);
    }
    const block_layout layout = nr_uci_layout(IN_USE(work, NR_UCI_CRC), A, g.count);
    const int64_t C = layout.count;
    const int64_t share = clause->round_share(g.count, C);
    bit_string *blocks = arena_alloc(work->pool, (size_t)C * sizeof *blocks);
    bool silent = false;
    for (int64_t r = 0; r < C; r++) {
        soft_string f = soft_view(g.values + r * share, (size_t)min_of(share, g.count - r * share));
        if (!polar_receive(work, f, shape_bits(layout_shape(&layout, r)), true, 0, &blocks[r])) {
            return C > 1 &&
                   FAIL_AT(work->error, "each of the two code blocks gets half of the soft values");
        }
        silent |= soft_is_silence(work, f);
    }
    work->remarks |= g.count % C ? REMARK_UNCONFIRMED : 0;
    if (!nr_uci_check(work, (block_list){blocks, (size_t)C}, A, received)) {
        return false;
    }
    received->ok = received->ok && !silent;
    return true;
}

bool nr_dci_decode(workspace *work, soft_string f, int64_t A, uint32_t rnti,
                   checked_data *received) {
    /* The CRC is linear, so the leading ones change it as they would change that of A zeros. */
    const crc_code *code = &CRC_CODES[CRC_24C];
    bit_string zeros = bits_view(bits_alloc(work->pool, (size_t)A), (size_t)A);
    unsigned ones = IN_USE(work, NR_DCI_CRC)->leading_ones;
    uint32_t mask =
        crc_compute(code, bits_prepend_word(work->pool, ones, UINT32_MAX, zeros)) ^ rnti;
    bit_string c;
    bool holds;
    if (!polar_receive(work, f, A + code->width, false, mask, &c) ||
        !nr_dci_check(work, c, rnti, &holds)) {
        return false;
    }
    *received = (checked_data){!soft_is_silence(work, f) && holds, bits_view(c.bytes, (size_t)A)};
    return true;
}

/* Undoes 7.1.1's interleaver. */
static void line_of(const nr_broadcast *clause, uint32_t payload, uint8_t line[4]) {
    for (size_t j = 0; j < NR_BCH_PAYLOAD_BITS; j++) {
        bits_put_word(line, j, 1, payload << clause->G[j] % NR_BCH_PAYLOAD_BITS >> 31);
    }
}

bool nr_bch_decode(workspace *work, soft_string f, int64_t L_max, int64_t cell_id,
                   nr_bch_reception *received) {
    const nr_broadcast *clause = IN_USE(work, NR_BROADCAST);
    bit_string c;
    bool holds;
    if (!polar_receive(work, f, NR_BCH_PAYLOAD_BITS + 24, false, 0, &c) ||
        !crc_check(work, CRC_24C, c, &holds)) {
        return false;
    }
    /* The two bits of the frame number that pick the sequence are not scrambled. */
    uint32_t payload = bits_get_word(c.bytes, 0, NR_BCH_PAYLOAD_BITS);
    uint8_t line[4] = {0};
    line_of(clause, payload, line);
    if (!nr_bch_scramble(work, bits_get_word(line, NR_BCH_SFN_LOW, 4), L_max, cell_id, &payload)) {
        return false;
    }
    line_of(clause, payload, line);
    uint8_t *data = bits_alloc(work->pool, NR_BCH_DATA_BITS);
    bits_copy(data, 0, line, NR_BCH_CHOICE, 1);
    bits_copy(data, 1, line, NR_BCH_SFN_HIGH, 6);
    bits_copy(data, 7, line, NR_BCH_REST, 17);
    *received = (nr_bch_reception){
        .message = {!soft_is_silence(work, f) && holds, bits_view(data, NR_BCH_DATA_BITS)},
        .sfn = bits_get_word(line, NR_BCH_SFN_HIGH, 10),
        .half_frame = bit_at(line, NR_BCH_HALF_FRAME),
        .payload = bits_view(c.bytes, NR_BCH_PAYLOAD_BITS)};
    return true;
}
