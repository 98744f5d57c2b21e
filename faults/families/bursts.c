/* The steps of the 802.16m burst, left out or put in the wrong order. */
#include "faults/families/crc_scopes.h"

#include "model/wimax/randomizer.h"

static void not_randomized(workspace *work, block_layout *layout) {
    (void)work;
    layout->randomize = NULL;
}

/* a: the code. */
static void lone_block_other_crc(workspace *work, block_layout *layout) {
    if (layout->count == 1) {
        layout->block_crc = &CRC_CODES[fault_of(work)->a];
    }
}

static void randomize_onward(workspace *work, const block_layout *layout, size_t block,
                             uint8_t *bytes, size_t bit_count) {
    fault_player *player = player_of(work);
    player->memory =
        wimax_randomize(work, block ? player->memory : layout->randomizer_start, bytes, bit_count);
}

static void not_reloaded(workspace *work, block_layout *layout) {
    (void)work;
    layout->randomize = randomize_onward;
}

static void start_reversed(workspace *work, block_layout *layout) {
    (void)work;
    layout->randomizer_start = word_reverse(layout->randomizer_start, 15);
}

static uint32_t crc_before_randomizer(workspace *work, const parity_rule *rule,
                                      bit_string covered) {
    uint8_t *plain = bits_duplicate(work->pool, covered, 0);
    wimax_randomize(work, rule->layout->randomizer_start, plain, covered.count);
    return parity_compute(work, rule, bits_view(plain, covered.count));
}

void add_burst_faults(void) {
    const fault faults[] = {
        {"lone-block-burst-crc",
         "A lone block ends with the burst CRC of its randomized data.",
         "Give it the FEC block CRC.",
         with_receiver(&OP_WIMAX_BURST_ATTACH),
         {.alter_layout = lone_block_other_crc},
         .a = CRC_WIMAX_BURST},
        {"randomizer-left-out",
         "The blocks are not randomized.",
         "Randomize each from start.",
         wimax_bursts(),
         {.alter_layout = not_randomized},
         .a = 0},
        {"randomizer-not-reloaded",
         "The randomizer runs on from block to block.",
         "Load it from start for each block.",
         wimax_bursts(),
         {.alter_layout = not_reloaded},
         .a = 0},
        {"randomizer-start-reversed",
         "Stage 1 of the randomizer takes the lowest bit of start.",
         "Load stage 1 from the top bit.",
         wimax_bursts(),
         {.alter_layout = start_reversed},
         .a = 0},
        {"fec-crc-before-randomizer",
         "The FEC block CRC covers the data before it is randomized.",
         "Randomize first.",
         wimax_bursts(),
         {.parity = crc_before_randomizer},
         CODE_BLOCKS(EVERY_BLOCK),
         .a = 0},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
}
