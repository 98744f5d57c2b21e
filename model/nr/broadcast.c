#include "model/nr/broadcast.h"

#include "model/crc/parity.h"
#include "model/gold/scrambling.h"
#include "model/nr/control_channels.h"

#include <inttypes.h>

#define POSITION(j) (UINT32_C(0x80000000) >> (j))

/* 7.1.1 */
static uint32_t line_up(bit_string data, const nr_bch_config *config) {
    int64_t extra = config->L_max == 64 ? config->ssb_index >> 3 : config->k_ssb_msb << 2;
    uint8_t line[4] = {0};
    bits_copy(line, NR_BCH_SFN_HIGH, data.bytes, 1, 6);
    bits_put_word(line, NR_BCH_SFN_LOW, 4, (uint32_t)config->sfn % 16);
    bits_put_word(line, NR_BCH_HALF_FRAME, 1, (uint32_t)config->half_frame);
    bits_put_word(line, NR_BCH_EXTRA, 3, (uint32_t)extra);
    bits_copy(line, NR_BCH_CHOICE, data.bytes, 0, 1);
    bits_copy(line, NR_BCH_REST, data.bytes, 7, 17);
    return bits_get_word(line, 0, NR_BCH_PAYLOAD_BITS);
}

uint32_t nr_bch_interleave(const nr_broadcast *clause, uint32_t line) {
    uint32_t payload = 0;
    for (int j = 0; j < NR_BCH_PAYLOAD_BITS; j++) {
        payload |= line & POSITION(j) ? POSITION(clause->G[j]) : 0;
    }
    return payload;
}

/* A clear position uses up no bit of the sequence. */
static uint32_t spread_sequence(uint32_t clear_positions, uint32_t sequence) {
    uint32_t mask = 0;
    for (int i = 0, j = 0; i < NR_BCH_PAYLOAD_BITS; i++) {
        if (!(clear_positions & POSITION(i)) && sequence & POSITION(j++)) {
            mask |= POSITION(i);
        }
    }
    return mask;
}

static int64_t phase(int64_t sfn) {
    return sfn / 2 % 4;
}

/* G is Table 7.1.1-1. */
const nr_broadcast NR_BROADCAST = {.G = {16, 23, 18, 17, 8,  30, 10, 6,  24, 7,  0,
                                         5,  3,  2,  1,  4,  9,  11, 12, 13, 14, 15,
                                         19, 20, 21, 22, 25, 26, 27, 28, 29, 31},
                                   .clear = POSITION(7) | POSITION(8) | POSITION(NR_BCH_HALF_FRAME),
                                   .clear_at_L_max_64 = POSITION(11) | POSITION(12) | POSITION(13),
                                   .line_up = line_up,
                                   .mask = spread_sequence,
                                   .phase = phase};

/* 7.1.2 */
bool nr_bch_scramble(workspace *work, int64_t sfn, int64_t L_max, int64_t cell_id,
                     uint32_t *payload) {
    const nr_broadcast *clause = IN_USE(work, NR_BROADCAST);
    uint32_t clear = clause->clear | (L_max == 64 ? clause->clear_at_L_max_64 : 0);
    int64_t M = NR_BCH_PAYLOAD_BITS - __builtin_popcount(clear);
    static const uint8_t ZEROS[NR_BCH_PAYLOAD_BITS / 8];
    bit_string c;
    if (!gold_scramble(work, cell_id, clause->phase(sfn) * M, bits_view(ZEROS, (size_t)M), &c)) {
        return false;
    }
    uint32_t sequence = bits_get_word(bits_duplicate(work->pool, c, 32), 0, 32);
    *payload ^= clause->mask(nr_bch_interleave(clause, clear), sequence);
    return true;
}

bool nr_check_ssb_index(workspace *work, int64_t L_max, int64_t ssb_index) {
    return ssb_index < L_max ||
           FAIL(work->error, "ssb_index is %" PRId64 ", but must be below L_max = %" PRId64,
                ssb_index, L_max);
}

/* 7.1.1 to 7.1.5 */
bool nr_bch_encode(workspace *work, bit_string data, const nr_bch_config *config,
                   bit_string *payload, bit_string *f) {
    uint32_t sfn_high = bits_get_word(data.bytes, 1, 6);
    if (sfn_high != config->sfn / 16) {
        return FAIL(work->error,
                    "sfn is %" PRId64 ", but data bits 1 to 6, the top of the frame number, say "
                    "%" PRIu32 " to %" PRIu32 " (bit 0 is the message's choice bit)",
                    config->sfn, 16 * sfn_high, 16 * sfn_high + 15);
    }
    const nr_broadcast *clause = IN_USE(work, NR_BROADCAST);
    uint32_t word = nr_bch_interleave(clause, clause->line_up(data, config));
    if (!nr_check_ssb_index(work, config->L_max, config->ssb_index) ||
        !nr_bch_scramble(work, config->sfn, config->L_max, config->cell_id, &word)) {
        return false;
    }
    *payload = bits_append_word(work->pool, bits_view(data.bytes, 0), NR_BCH_PAYLOAD_BITS, word);
    bit_string c;
    return crc_attach(work, CRC_24C, *payload, &c) &&
           nr_polar_send(work, c, NR_BCH_CODED_BITS, false, f);
}
