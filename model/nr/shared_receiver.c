#include "model/nr/shared_receiver.h"

#include "model/ldpc/decoder.h"
#include "model/ldpc/rate_recovery.h"
#include "model/soft_sums.h"
#include "model/transmissions.h"

#include <inttypes.h>

bool nr_check_block_format(workspace *work, nr_block_format format) {
    if (format.L == 16 && !format.single) {
        return FAIL(work->error, "L is 16, so single must be true: only a transport block's only "
                                 "code block ends in CRC16");
    }
    return format.K_prime > format.L ||
           FAIL(work->error, "K_prime is %" PRId64 ", but must be above L = %" PRId64,
                format.K_prime, format.L);
}

bool nr_codeblock_decode(workspace *work, soft_string f, nr_block_format format,
                         ldpc_transmission sent, checked_data *received) {
    const crc_id crc = nr_block_crc(format);
    ldpc_block block = {.K_prime = format.K_prime,
                        .bg = sent.bg,
                        .Zc = sent.Zc,
                        .crc = format.L ? &CRC_CODES[crc] : NULL};
    ldpc_code code;
    if (!nr_check_block_format(work, format) || !ldpc_code_of(work, sent.bg, sent.Zc, &code) ||
        !ldpc_check_data_bits(work, &code, format.K_prime)) {
        return false;
    }
    sent.F = code.K - format.K_prime;
    ldpc_guess guess;
    bool holds = true;
    if (!ldpc_rate_recover(work, f, soft_view(NULL, 0), &sent, &block.soft) ||
        !ldpc_decode(work, &block, &guess) ||
        (format.L && !crc_check(work, crc, guess.data, &holds))) {
        return false;
    }
    soft_is_silence(work, f);
    *received = (checked_data){!format.L || (holds && guess.sure),
                               bits_view(guess.data.bytes, (size_t)(format.K_prime - format.L))};
    return true;
}

static bool combine(workspace *work, const nr_block_part *parts, size_t count, soft_string *d) {
    *d = soft_view(NULL, 0);
    for (size_t t = 0; t < count; t++) {
        if (!ldpc_rate_recover(work, parts[t].f, *d, &parts[t].sent, d)) {
            return false;
        }
    }
    return true;
}

const nr_combining NR_COMBINING = {.combine = combine};

typedef struct {
    size_t count;
    nr_sch_layout layouts[MOST_TRANSMISSIONS];
    soft_string unread[MOST_TRANSMISSIONS];
} sch_reader;

static bool open_reader(workspace *work, soft_list transmissions, integer_list rvs, int64_t A,
                        nr_sch_config config, sch_reader *reader) {
    if (!transmissions_fit(work, transmissions, rvs)) {
        return false;
    }
    reader->count = transmissions.count;
    for (size_t t = 0; t < reader->count; t++) {
        reader->unread[t] = transmissions.items[t];
        config.G = transmissions.items[t].count;
        config.rv = rvs.items[t];
        if (!nr_sch_layout_of(work, A, &config, &reader->layouts[t])) {
            return false;
        }
    }
    return true;
}

static bool read_block(workspace *work, sch_reader *reader, int64_t r, nr_block_part *parts) {
    for (size_t t = 0; t < reader->count; t++) {
        soft_string *unread = &reader->unread[t];
        if (!nr_sch_block(work, &reader->layouts[t], r, &parts[t].sent)) {
            return false;
        }
        int64_t E = parts[t].sent.E;
        if (E < 0 || E > unread->count) {
            return FAIL(work->error, "the code blocks' shares exceed the soft values");
        }
        parts[t].f = soft_view(unread->values, (size_t)E);
        *unread = soft_view(unread->values + E, unread->count - (size_t)E);
    }
    return true;
}

bool nr_sch_decode(workspace *work, soft_list transmissions, integer_list rvs, int64_t A,
                   nr_sch_config config, checked_data *received) {
    sch_reader reader;
    if (!open_reader(work, transmissions, rvs, A, config, &reader)) {
        return false;
    }
    const int64_t values = transmissions_heard(work, transmissions);
    const nr_transport_sizes sizes = reader.layouts[0].sizes;
    nr_block_part parts[MOST_TRANSMISSIONS];
    *received = (checked_data){0};
    /* Fewer values than bits must leave a tie. That spares a short input thousands of buffers. */
    if (sizes.C != 1 && values < A) {
        return read_block(work, &reader, 0, parts);
    }
    const crc_code *crc =
        sizes.C > 1 ? &CRC_CODES[CRC_24B] : nr_transport_crc(IN_USE(work, NR_TRANSPORT_BLOCK), A);
    ldpc_block block = {.K_prime = sizes.K_prime, .bg = config.bg, .Zc = sizes.Zc, .crc = crc};
    block_list c = {0};
    bit_string *blocks = NULL;
    bool sure = true;
    for (int64_t r = 0; r < sizes.C; r++) {
        ldpc_guess guess;
        if (!read_block(work, &reader, r, parts) ||
            !IN_USE(work, NR_COMBINING)->combine(work, parts, reader.count, &block.soft) ||
            !ldpc_decode(work, &block, &guess)) {
            return false;
        }
        /* The first share has shown that C is no more than G. */
        blocks = r ? blocks : arena_alloc(work->pool, (size_t)sizes.C * sizeof *blocks);
        blocks[r] = bits_view(bits_duplicate(work->pool, guess.data, (size_t)parts->sent.F),
                              (size_t)sizes.K);
        c = (block_list){blocks, (size_t)r + 1};
        sure = sure && guess.sure;
    }
    if (!nr_tb_check(work, c, A, config.bg, received)) {
        return false;
    }
    received->ok = received->ok && sure;
    return true;
}
