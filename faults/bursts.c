/* The steps of the 802.16m burst, left out or put in the wrong order. */
#include "faults/kinds.h"

#include "model/wimax.h"

static void not_randomized(model_call *call, block_layout *layout) {
    (void)call;
    layout->randomized = false;
}

/* a: the code. */
static void lone_block_other_crc(model_call *call, block_layout *layout) {
    if (layout->count == 1) {
        layout->block_crc = &CRC_CODES[fault_of(call)->a];
    }
}

static void not_reloaded(model_call *call, uint8_t *bytes, size_t bit_count, size_t block) {
    fault_player *player = player_of(call);
    player->memory = wimax_run_randomizer(
        block ? player->memory : (uint32_t)input(call, "start")->number, bytes, bit_count);
}

static void start_reversed(model_call *call, uint8_t *bytes, size_t bit_count, size_t block) {
    (void)block;
    wimax_run_randomizer(word_reverse((uint32_t)input(call, "start")->number, 15), bytes,
                         bit_count);
}

static uint32_t crc_before_randomizer(model_call *call, const parity_rule *rule,
                                      bit_string covered) {
    uint8_t *plain = bits_duplicate(call->pool, covered, 0);
    wimax_randomize(call, plain, covered.count, rule->block);
    return parity_compute(call, rule, bits_view(plain, covered.count));
}

void add_burst_faults(void) {
    static const fault faults[] = {
        {"lone-block-burst-crc",
         "A lone block ends with the burst CRC of its randomized data.",
         "Give it the FEC block CRC.",
         "wimax.burst.attach wimax.burst.check",
         {.alter_layout = lone_block_other_crc},
         .a = CRC_WIMAX_BURST},
        {"randomizer-left-out",
         "The blocks are not randomized.",
         "Randomize each from start.",
         WIMAX_BURSTS,
         {.alter_layout = not_randomized},
         .a = 0},
        {"randomizer-not-reloaded",
         "The randomizer runs on from block to block.",
         "Load it from start for each block.",
         WIMAX_BURSTS,
         {.randomize = not_reloaded},
         .a = 0},
        {"randomizer-start-reversed",
         "Stage 1 of the randomizer takes the lowest bit of start.",
         "Load stage 1 from the top bit.",
         WIMAX_BURSTS,
         {.randomize = start_reversed},
         .a = 0},
        {"fec-crc-before-randomizer",
         "The FEC block CRC covers the data before it is randomized.",
         "Randomize first.",
         WIMAX_BURSTS,
         {.parity = crc_before_randomizer},
         CODE_BLOCKS(EVERY_BLOCK),
         .a = 0},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
}
