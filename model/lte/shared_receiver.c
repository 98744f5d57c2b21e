#include "model/lte/shared_receiver.h"

#include "model/lte/segmentation.h"
#include "model/soft_sums.h"
#include "model/transmissions.h"
#include "model/turbo/decoder.h"
#include "model/turbo/rate_recovery.h"

#include <inttypes.h>

bit_string lte_mark_fillers(arena *pool, bit_string c, int64_t F) {
    return F ? bits_with_fillers(pool, c, &(bit_range){0, (uint32_t)F}, 1) : c;
}

bool lte_block_format_fits(workspace *work, lte_block_format format, turbo_selection selection) {
    return turbo_selection_fits(work, format.K, selection) &&
           (selection.F < format.K - format.L ||
            FAIL(work->error, "F is %" PRId64 ", but must be below K - L = %" PRId64, selection.F,
                 format.K - format.L));
}

bool lte_codeblock_decode(workspace *work, soft_string e, lte_block_format format,
                          turbo_selection selection, checked_data *received) {
    turbo_block block = {.F = selection.F,
                         .crc = format.L ? &CRC_CODES[lte_block_crc(format)] : NULL};
    turbo_guess guess;
    bool holds = true;
    if (!lte_block_format_fits(work, format, selection) ||
        !turbo_rate_recover(work, e, soft_view(NULL, 0), format.K, selection, &block.streams) ||
        !turbo_decode(work, &block, &guess) ||
        (format.L && !crc_check(work, lte_block_crc(format), guess.data, &holds))) {
        return false;
    }
    soft_is_silence(work, e);
    bit_string data = bits_view(guess.data.bytes, (size_t)(format.K - format.L));
    *received = (checked_data){!format.L || (holds && guess.accepted),
                               lte_mark_fillers(work->pool, data, selection.F)};
    return true;
}

typedef struct {
    lte_transport_format format;
    lte_sizes sizes;
    soft_list transmissions;
    integer_list rvs;
    size_t read[MOST_TRANSMISSIONS]; /* of each, by the blocks so far */
} block_reader;

/* Adds up what each transmission holds of block r. */
static bool read_block(workspace *work, block_reader *reader, int64_t r, turbo_block *block) {
    const lte_sizes *sizes = &reader->sizes;
    const int64_t K = r < sizes->C_minus ? sizes->K_minus : sizes->K_plus;
    turbo_selection selection = {.F = r ? 0 : sizes->F};
    if (!lte_block_N_cb(work, reader->format.N_IR, sizes->C, K, &selection.N_cb)) {
        return false;
    }
    *block = (turbo_block){.F = selection.F, .crc = &CRC_CODES[sizes->C > 1 ? CRC_24B : CRC_24A]};
    for (size_t t = 0; t < reader->transmissions.count; t++) {
        const soft_string f = reader->transmissions.items[t];
        int64_t E;
        if (!lte_block_share(work, (lte_allocation){f.count, reader->format.Qm, reader->format.N_L},
                             sizes->C, r, &E)) {
            return false;
        }
        if (E < 0 || (size_t)E > f.count - reader->read[t]) {
            return FAIL(work->error, "the code blocks' shares exceed the soft values");
        }
        selection.rv = reader->rvs.items[t];
        soft_string previous =
            t ? soft_streams_joined(work->pool, &block->streams) : soft_view(NULL, 0);
        if (!turbo_rate_recover(work, soft_view(f.values + reader->read[t], (size_t)E), previous, K,
                                selection, &block->streams)) {
            return false;
        }
        reader->read[t] += (size_t)E;
    }
    return true;
}

static bool decode_blocks(workspace *work, block_reader *reader, checked_data *received) {
    bit_string *c = NULL;
    size_t count = 0;
    bool accepted = true;
    for (int64_t r = 0; r < reader->sizes.C; r++) {
        turbo_block block;
        turbo_guess guess;
        if (!read_block(work, reader, r, &block) || !turbo_decode(work, &block, &guess)) {
            return false;
        }
        /* The first share has shown that C is no more than G. */
        c = r ? c : arena_alloc(work->pool, (size_t)reader->sizes.C * sizeof *c);
        c[count++] = guess.data;
        accepted = accepted && guess.accepted;
    }
    if (!lte_tb_check(work, (block_list){c, count}, reader->format.A, received)) {
        return false;
    }
    received->ok = received->ok && accepted;
    return true;
}

bool lte_dlsch_decode(workspace *work, soft_list transmissions, integer_list rvs,
                      lte_transport_format format, checked_data *received) {
    if (!transmissions_fit(work, transmissions, rvs)) {
        return false;
    }
    block_reader reader = {.format = format, .transmissions = transmissions, .rvs = rvs};
    if (!lte_segment_sizes(work, format.A + CRC_CODES[CRC_24A].width, &reader.sizes)) {
        return false;
    }
    const int64_t values = transmissions_heard(work, transmissions);
    *received = (checked_data){0};
    /* Fewer values than bits must leave a tie. That spares a short input thousands of buffers. */
    if (reader.sizes.C > 1 && values < format.A) {
        turbo_block longest;
        return read_block(work, &reader, reader.sizes.C - 1, &longest);
    }
    return decode_blocks(work, &reader, received);
}
