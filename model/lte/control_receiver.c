#include "model/lte/control_receiver.h"

#include "model/block/decoder.h"
#include "model/conv/decoder.h"
#include "model/conv/rate_recovery.h"
#include "model/lte/control_channels.h"
#include "model/lte/control_crc.h"
#include "model/lte/uplink_control.h"
#include "model/soft_sums.h"

#include <inttypes.h>

/* Rate recovery and decoding, of A bits and their CRC. */
static bool conv_receive(workspace *work, soft_string e, int64_t A, crc_id crc, bit_string *c) {
    soft_streams d;
    return conv_rate_recover(work, e, A + CRC_CODES[crc].width, &d) && conv_decode(work, &d, c);
}

/* Fewer values than data bits leave only a guess. That spares a short input a long trellis. */
static bool is_too_short(workspace *work, soft_string e, int64_t A, checked_data *received) {
    *received = (checked_data){0};
    soft_is_silence(work, e);
    return e.count < A;
}

typedef struct {
    int64_t A, E, most_ports;
} broadcast_format;

static bool receive_broadcast(workspace *work, soft_string e, broadcast_format format,
                              lte_broadcast_reception *received) {
    if (e.count != format.E) {
        return FAIL(work->error, "there are %" PRIu32 " soft values, but this channel has %" PRId64,
                    e.count, format.E);
    }
    bit_string c;
    int64_t ports;
    if (!conv_receive(work, e, format.A, CRC_16, &c) ||
        !lte_broadcast_check(work, c, format.most_ports, &ports)) {
        return false;
    }
    *received = (lte_broadcast_reception){soft_is_silence(work, e) ? 0 : ports,
                                          bits_view(c.bytes, (size_t)format.A)};
    return true;
}

/* TS 36.212 5.3.1 */
bool lte_bch_decode(workspace *work, soft_string e, bool extended,
                    lte_broadcast_reception *received) {
    const lte_broadcast_sizes *sizes = IN_USE(work, LTE_BROADCAST_SIZES);
    broadcast_format format = {
        .A = 24, .E = extended ? sizes->E_extended : sizes->E_normal, .most_ports = 4};
    return receive_broadcast(work, e, format, received);
}

/* 6.4.1 */
bool lte_npbch_decode(workspace *work, soft_string e, lte_broadcast_reception *received) {
    broadcast_format format = {
        .A = 34, .E = IN_USE(work, LTE_BROADCAST_SIZES)->E_narrowband, .most_ports = 2};
    return receive_broadcast(work, e, format, received);
}

/* 5.3.3.2-4 */
bool lte_dci_decode(workspace *work, soft_string e, int64_t A, uint32_t rnti, int64_t antenna,
                    checked_data *received) {
    if (is_too_short(work, e, A, received)) {
        return true;
    }
    bit_string c;
    bool holds;
    if (!conv_receive(work, e, A, CRC_16, &c) || !lte_dci_check(work, c, rnti, antenna, &holds)) {
        return false;
    }
    *received = (checked_data){!soft_is_silence(work, e) && holds, bits_view(c.bytes, (size_t)A)};
    return true;
}

/* 5.2.2.6 */
bool lte_cqi_decode(workspace *work, soft_string q, int64_t O, checked_data *received) {
    if (O <= IN_USE(work, LTE_CQI_CODE)->longest_block_coded) {
        received->ok = true;
        return lte_block_decode(work, IN_USE(work, BLOCK_CODE_32), q, O, &received->data);
    }
    if (is_too_short(work, q, O, received)) {
        return true;
    }
    bit_string c;
    bool holds;
    if (!conv_receive(work, q, O, CRC_8, &c) || !crc_check(work, CRC_8, c, &holds)) {
        return false;
    }
    *received = (checked_data){!soft_is_silence(work, q) && holds, bits_view(c.bytes, (size_t)O)};
    return true;
}

bool lte_block_decode(workspace *work, const block_code *code, soft_string q, int64_t O,
                      bit_string *o) {
    if (O > code->data_bits) {
        return FAIL(work->error, "O is %" PRId64 ", but the block code of %u bits takes %u at most",
                    O, code->length, code->data_bits);
    }
    linear_code used = {.data_bits = (unsigned)O, .length = code->length};
    memcpy(used.lines, code->lines, sizeof used.lines);
    return block_decode(work, &used, q, o);
}

static bool read_indicator(workspace *work, const linear_code *code, soft_string b,
                           int64_t *indicated) {
    bit_string bits;
    if (!block_decode(work, code, b, &bits)) {
        return false;
    }
    *indicated = bits_get_word(bits.bytes, 0, code->data_bits);
    return true;
}

/* The pattern of 3 is the XOR of those of 2 and 1. */
bool lte_cfi_decode(workspace *work, soft_string b, int64_t *cfi) {
    const uint8_t *pattern = IN_USE(work, LTE_CFI_CODE)->pattern;
    const linear_code code = {
        .data_bits = 2, .length = 3, .lines = {pattern[2], pattern[1]}, .without_zero = true};
    return read_indicator(work, &code, b, cfi);
}

bool lte_hi_decode(workspace *work, soft_string b, int64_t *hi) {
    return read_indicator(work, &(linear_code){.data_bits = 1, .length = 1, .lines = {1}}, b, hi);
}
