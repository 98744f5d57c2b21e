#include "model/lte/uplink_control.h"

#include "base/bit_words.h"
#include "model/lte/control_channels.h"
#include "model/lte/control_crc.h"

#include <inttypes.h>

static bool encode_cqi(workspace *work, const lte_cqi_code *code, bit_string o, int64_t E,
                       bit_string *q) {
    if (E < 1) {
        return FAIL(work->error, "the CQI has no room");
    }
    if (o.count <= code->longest_block_coded) {
        return block_encode_32(work, o, E, q);
    }
    bit_string c;
    return lte_cqi_attach(work, o, &c) && lte_conv_channel(work, c, E, q);
}

const lte_cqi_code LTE_CQI_CODE = {.longest_block_coded = 11, .run = encode_cqi};

/* Tables 5.2.2.6-1 to -4: each symbol is the next two items of a pattern, and then x. */
static marked_bits encode_pattern(workspace *work, const lte_ack_code *code, bit_string o,
                                  lte_symbols room, int64_t N_bundled) {
    size_t Qm = (size_t)room.Qm, size = (size_t)room.Q_prime * Qm;
    uint8_t *bits = bits_alloc(work->pool, size), *x = bits_alloc(work->pool, size),
            *y = bits_alloc(work->pool, size);
    bool single = o.count == 1;
    unsigned o0 = bit_at(o.bytes, 0), o1 = bit_at(o.bytes, o.count - 1);
    const unsigned pattern[3] = {o0, o1, o0 ^ o1};
    unsigned w = N_bundled ? code->w[(N_bundled - 1) % 4] : 0;
    for (size_t j = 0; j < 2 * (size_t)room.Q_prime; j++) {
        size_t place = j / 2 * Qm + j % 2;
        if (single && j % 2 && !N_bundled) {
            bit_add(y, place, 1);
        } else {
            bit_add(bits, place,
                    pattern[single ? 0 : j % 3] ^
                        (w >> (3 - j / code->items_per_w[!single] % 4) & 1));
        }
        if (j % 2) {
            bits_put_word(x, place + 1, (unsigned)Qm - 2, UINT32_MAX);
        }
    }
    if (Qm == 8 || (N_bundled && (N_bundled - 1) % 4 >= 2)) {
        work->remarks |= REMARK_UNCONFIRMED;
    }
    return (marked_bits){bits_view(bits, size), bits_view(x, size), bits_view(y, size)};
}

static bool encode_two_words(workspace *work, const lte_ack_code *code, bit_string o,
                             lte_symbols room, bit_string *q) {
    if (room.Q_prime < 2) {
        return FAIL(work->error,
                    "%u HARQ-ACK or RI bits are coded in two halves, so they need 2 symbols or "
                    "more, but Q_prime is 1",
                    o.count);
    }
    size_t first_bits = (size_t)code->round_first_bits(o.count, 2);
    int64_t first_symbols = code->round_first_symbols(room.Q_prime, 2);
    bit_string first, second;
    if (!block_encode_32(work, bits_view(o.bytes, first_bits), first_symbols * room.Qm, &first) ||
        !block_encode_32(work, bits_slice(work->pool, o, first_bits, o.count - first_bits),
                         (room.Q_prime - first_symbols) * room.Qm, &second)) {
        return false;
    }
    *q = bits_joined(work->pool, first, second);
    work->remarks |= REMARK_UNCONFIRMED;
    return true;
}

bool lte_bundling_fits(workspace *work, int64_t O_ack, int64_t N_bundled) {
    return !N_bundled || O_ack == 1 || O_ack == 2 ||
           FAIL(work->error,
                "N_bundled is %" PRId64
                ", but bundling needs 1 or 2 HARQ-ACK bits, and there are %" PRId64,
                N_bundled, O_ack);
}

static bool encode_ack(workspace *work, const lte_ack_code *code, bit_string o, lte_symbols room,
                       int64_t N_bundled, marked_bits *q) {
    if (!o.count || room.Q_prime < 1) {
        return FAIL(work->error, "HARQ-ACK and RI need 1 bit and 1 symbol or more");
    }
    if (!lte_bundling_fits(work, o.count, N_bundled)) {
        return false;
    }
    if (o.count <= code->longest_patterned) {
        *q = encode_pattern(work, code, o, room, N_bundled);
        return true;
    }
    bit_string bits;
    if (!(o.count <= code->longest_in_one_word
              ? block_encode_32(work, o, room.Q_prime * room.Qm, &bits)
              : encode_two_words(work, code, o, room, &bits))) {
        return false;
    }
    *q = marked_nowhere(work->pool, bits);
    return true;
}

const lte_ack_code LTE_ACK_CODE = {
    .longest_patterned = 2,
    .longest_in_one_word = 11,
    .round_first_bits = ceil_div,
    .round_first_symbols = ceil_div,
    .w = {0xf, 0xa, 0xc, 0x9}, /* Table 5.2.2.6-A */
    .items_per_w = {1, 3},
    .run = encode_ack,
};

const lte_ack_code LTE_RI_CODE = {
    .longest_patterned = 2,
    .longest_in_one_word = 11,
    .round_first_bits = ceil_div,
    .round_first_symbols = ceil_div,
    .items_per_w = {1, 3},
    .run = encode_ack,
};
