#include "model/wimax/burst.h"

#include "model/wimax/randomizer.h"

#include <inttypes.h>

enum { CRC_BITS = 16, FIRST_DOUBTFUL_PAYLOAD = 127 * 8, LAST_DOUBTFUL_PAYLOAD = 294 * 8 };

const wimax_burst WIMAX_BURST = {
    /* 16.3.11.1.1 */
    .burst_crc_from_blocks = 2,
    /* Table 923, from memory, less seven rows between 128 and 328 bytes. */
    .N_DB = SIZE_TABLE(48, 64, 72, 80, 88, 96, 104, 120, 136, 152, 176, 200, 216, 248, 288, 320,
                       352, 400, 456, 512, 568, 640, 720, 800, 912, 1024, 2624, 2944, 3328, 3776,
                       4224, 4800, 5248, 5888, 6656, 7552, 8448, 9600, 11328, 12672, 14400, 15104,
                       16896, 19200, 21120, 24000, 28800, 33600, 38400, 43200, 48000, 52800, 57600,
                       62400, 67200, 76800, 86400, 96000, 115200),
};

static bool has_burst_crc(const workspace *work, int64_t K_FB) {
    return K_FB >= IN_USE(work, WIMAX_BURST)->burst_crc_from_blocks;
}

/* Equation 277 */
static int64_t crc_overhead(const workspace *work, int64_t K_FB) {
    return CRC_BITS * (K_FB + has_burst_crc(work, K_FB));
}

bool wimax_burst_payload(workspace *work, int64_t K_FB, int64_t N_FB, wimax_sizes *sizes) {
    int64_t N_DB = K_FB * N_FB;
    *sizes = (wimax_sizes){K_FB, N_FB, N_DB, N_DB - crc_overhead(work, K_FB)};
    return sizes->N_PL > 0 ||
           FAIL(work->error, "the CRCs fill all %" PRId64 " bits of the burst", N_DB);
}

bool wimax_burst_fit(workspace *work, int64_t payload_bits, wimax_sizes *sizes) {
    if (payload_bits >= FIRST_DOUBTFUL_PAYLOAD && payload_bits <= LAST_DOUBTFUL_PAYLOAD) {
        return FAIL(work->error, "payloads of 127 to 294 bytes fall on rows of the burst size "
                                 "table that are in doubt, with no source at hand");
    }
    const size_table *table = &IN_USE(work, WIMAX_BURST)->N_DB;
    for (size_t row = 0; row < table->count; row++) {
        int64_t N_DB = table->entries[row];
        int64_t K_FB = wimax_block_count(N_DB);
        *sizes = (wimax_sizes){K_FB, N_DB / K_FB, N_DB, N_DB - crc_overhead(work, K_FB)};
        if (sizes->N_PL >= payload_bits) {
            return true;
        }
    }
    return FAIL(work->error, "no burst holds %" PRId64 " bits", payload_bits);
}

static void randomize_part(workspace *work, const block_layout *layout, size_t block,
                           uint8_t *bytes, size_t bit_count) {
    (void)block; /* it is loaded anew for each */
    wimax_randomize(work, layout->randomizer_start, bytes, bit_count);
}

static bool burst_layout(workspace *work, wimax_form form, int64_t K_FB, int64_t N_DB,
                         uint32_t start, block_layout *layout) {
    if (K_FB < 1 || K_FB > WIMAX_MAX_BLOCKS || N_DB % (8 * K_FB) ||
        N_DB < WIMAX_MIN_BLOCK_BITS * K_FB || N_DB > WIMAX_MAX_BLOCK_BITS * K_FB ||
        N_DB <= crc_overhead(work, K_FB)) {
        return FAIL(work->error,
                    "with its CRCs the burst has %" PRId64 " bits in %" PRId64 " blocks, but it "
                    "needs a payload and 1 to 24 equal blocks of 3 to 600 whole bytes; "
                    "wimax.burst.payload gives the sizes that fit",
                    N_DB, K_FB);
    }
    if (start) {
        work->remarks |= REMARK_UNCONFIRMED;
    }
    *layout = (block_layout){.count = K_FB,
                             .part_bits = N_DB / K_FB,
                             .randomize = randomize_part,
                             .randomizer_start = start};
    bool lone_draft_block = form == WIMAX_DRAFT_3 && K_FB == 1;
    if (lone_draft_block || has_burst_crc(work, K_FB)) {
        layout->transport_crc = &CRC_CODES[CRC_WIMAX_BURST];
    }
    if (!lone_draft_block) {
        layout->block_crc = &CRC_CODES[CRC_WIMAX_FEC];
        layout->part_bits -= CRC_BITS;
    }
    return true;
}

bool wimax_burst_attach(workspace *work, wimax_form form, bit_string data, int64_t K_FB,
                        uint32_t start, block_list *blocks) {
    block_layout layout;
    return burst_layout(work, form, K_FB, data.count + crc_overhead(work, K_FB), start, &layout) &&
           blocks_send(work, &layout, data, blocks);
}

bool wimax_burst_check(workspace *work, wimax_form form, block_list blocks, uint32_t start,
                       checked_data *received) {
    block_layout layout;
    return burst_layout(work, form, (int64_t)blocks.count, (int64_t)blocks_total_bits(blocks),
                        start, &layout) &&
           blocks_receive(work, &layout, blocks, received);
}
