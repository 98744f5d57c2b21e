#include "model/wimax.h"

#include "operations/call.h"

#include <inttypes.h>

enum { CRC_BITS = 16, FIRST_DOUBTFUL_PAYLOAD = 127 * 8, LAST_DOUBTFUL_PAYLOAD = 294 * 8 };

/* Table 923, from memory, less seven rows between 128 and 328 bytes. */
size_t wimax_list_burst_sizes(int32_t *sizes) {
    static const int32_t bytes[] = {
        6,    8,    9,    10,   11,   12,   13,   15,   17,   19,   22,   25,    27,    31,   36,
        40,   44,   50,   57,   64,   71,   80,   90,   100,  114,  128,  328,   368,   416,  472,
        528,  600,  656,  736,  832,  944,  1056, 1200, 1416, 1584, 1800, 1888,  2112,  2400, 2640,
        3000, 3600, 4200, 4800, 5400, 6000, 6600, 7200, 7800, 8400, 9600, 10800, 12000, 14400};
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        sizes[i] = 8 * bytes[i];
    }
    return COUNT_OF(bytes);
}

/* Stage 1 is the top of 15 bits; stages 14 and 15 feed back. */
uint32_t wimax_run_randomizer(uint32_t stages, uint8_t *bytes, size_t bit_count) {
    for (size_t i = 0; i < bit_count && stages; i++) {
        uint32_t feedback = (stages >> 1 ^ stages) & 1;
        bytes[i / 8] ^= (uint8_t)(feedback << (7 - i % 8));
        stages = stages >> 1 | feedback << 14;
    }
    return stages;
}

void wimax_randomize(model_call *call, uint8_t *bytes, size_t bit_count, size_t block) {
    (void)block; /* it is loaded anew for each */
    wimax_run_randomizer((uint32_t)input(call, "start")->number, bytes, bit_count);
}

static bool has_burst_crc(const model_call *call, int64_t K_FB) {
    return K_FB >= constant(call, WIMAX_BURST_CRC_FROM_BLOCKS);
}

/* Equation 277 */
static int64_t crc_overhead(const model_call *call, int64_t K_FB) {
    return CRC_BITS * (K_FB + has_burst_crc(call, K_FB));
}

bool wimax_burst_payload(model_call *call) {
    int64_t K_FB = input(call, "K_FB")->number;
    int64_t N_DB = K_FB * input(call, "N_FB")->number;
    int64_t N_PL = N_DB - crc_overhead(call, K_FB);
    output_number(call, "N_PL", N_PL);
    output_number(call, "N_DB", N_DB);
    return N_PL > 0 || FAIL(call->error, "the CRCs fill all %" PRId64 " bits of the burst", N_DB);
}

bool wimax_burst_sizes(model_call *call) {
    int64_t N_PL = input(call, "N_PL")->number;
    if (N_PL >= FIRST_DOUBTFUL_PAYLOAD && N_PL <= LAST_DOUBTFUL_PAYLOAD) {
        return FAIL(call->error, "payloads of 127 to 294 bytes fall on rows of the burst size "
                                 "table that are in doubt, with no source at hand");
    }
    const size_table *table = &call->rules->tables[TABLE_WIMAX_BURST_SIZES];
    for (size_t row = 0; row < table->count; row++) {
        int64_t N_DB = table->entries[row];
        int64_t K_FB = wimax_block_count(N_DB);
        int64_t padding = N_DB - crc_overhead(call, K_FB) - N_PL;
        if (padding >= 0) {
            output_number(call, "K_FB", K_FB);
            output_number(call, "N_FB", N_DB / K_FB);
            output_number(call, "N_DB", N_DB);
            output_number(call, "padding", padding);
            return true;
        }
    }
    return FAIL(call->error, "no burst holds %" PRId64 " bits", N_PL);
}

static bool burst_layout(model_call *call, int64_t K_FB, int64_t N_DB, block_layout *layout) {
    if (K_FB < 1 || K_FB > WIMAX_MAX_BLOCKS || N_DB % (8 * K_FB) ||
        N_DB < WIMAX_MIN_BLOCK_BITS * K_FB || N_DB > WIMAX_MAX_BLOCK_BITS * K_FB ||
        N_DB <= crc_overhead(call, K_FB)) {
        return FAIL(call->error,
                    "with its CRCs the burst has %" PRId64 " bits in %" PRId64 " blocks, but it "
                    "needs a payload and 1 to 24 equal blocks of 3 to 600 whole bytes; "
                    "wimax.burst.payload gives the sizes that fit",
                    N_DB, K_FB);
    }
    if (input(call, "start")->number) {
        call->remarks |= REMARK_UNCONFIRMED;
    }
    *layout = (block_layout){.count = K_FB, .part_bits = N_DB / K_FB, .randomized = true};
    bool lone_draft_block = call->op->variant == WIMAX_DRAFT_3 && K_FB == 1;
    if (lone_draft_block || has_burst_crc(call, K_FB)) {
        layout->transport_crc = &CRC_CODES[CRC_WIMAX_BURST];
    }
    if (!lone_draft_block) {
        layout->block_crc = &CRC_CODES[CRC_WIMAX_FEC];
        layout->part_bits -= CRC_BITS;
    }
    return true;
}

bool wimax_burst_attach(model_call *call) {
    int64_t K_FB = input(call, "K_FB")->number;
    int64_t N_DB = input(call, "data")->bits.count + crc_overhead(call, K_FB);
    block_layout layout;
    return burst_layout(call, K_FB, N_DB, &layout) && blocks_send(call, &layout);
}

bool wimax_burst_check(model_call *call) {
    block_list blocks = input(call, "blocks")->blocks;
    block_layout layout;
    return burst_layout(call, (int64_t)blocks.count, (int64_t)blocks_total_bits(blocks), &layout) &&
           blocks_receive(call, &layout);
}
