#include "model/nr/control_channels.h"

#include "model/nr/control_crc.h"
#include "model/nr/small_block.h"
#include "model/polar/encoder.h"
#include "model/polar/rate_matching.h"

/* 5.3.1 and 5.4.1 */
bool nr_polar_send(workspace *work, bit_string c, int64_t E, bool uplink, bit_string *f) {
    polar_config config = {c.count, E, uplink};
    polar_shape shape;
    bit_string d;
    return polar_shape_of(work, config, &shape) && polar_encode(work, c, E, uplink, &d) &&
           polar_rate_match(work, d, config, f);
}

/* 6.3.1.2 to 6.3.1.5 */
static bool encode_uci(workspace *work, bit_string a, int64_t E, bit_string *g) {
    const nr_uci_coding *clause = IN_USE(work, NR_UCI_CODING);
    if (a.count <= clause->longest_small_block) {
        marked_bits small;
        return nr_small_encode(work, a, 1, E, &small) && (*g = small.bits, true);
    }
    block_list c;
    if (!nr_uci_attach(work, a, E, &c)) {
        return false;
    }
    int64_t C = (int64_t)c.count;
    uint8_t *bytes = bits_alloc(work->pool, (size_t)E);
    for (int64_t r = 0, start = 0; r < C; r++) {
        bit_string f;
        if (!nr_polar_send(work, c.items[r], clause->round_share(E, C), true, &f)) {
            return C > 1 && FAIL_AT(work->error, "each of the two code blocks gets half of E");
        }
        int64_t count = min_of(f.count, E - start);
        bits_copy(bytes, (size_t)start, f.bytes, 0, (size_t)count);
        start += count;
    }
    /* The bit that is left over is 0. */
    if (C > 1 && E % C) {
        work->remarks |= REMARK_UNCONFIRMED;
    }
    *g = bits_view(bytes, (size_t)E);
    return true;
}

const nr_uci_coding NR_UCI_CODING = {
    .longest_small_block = 11, .round_share = floor_div, .encode = encode_uci};

/* 7.3.2 to 7.3.4 */
bool nr_dci_encode(workspace *work, bit_string a, uint32_t rnti, int64_t E, bit_string *f) {
    bit_string c;
    return nr_dci_attach(work, a, rnti, &c) && nr_polar_send(work, c, E, false, f);
}
