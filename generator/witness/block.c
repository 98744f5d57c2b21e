/* The witness of the block codes: the sent word must beat every other by a margin. */
#include "generator/witness/trial.h"

#include "model/block/decoder.h"

static bool witness_finds(arena *pool, const linear_code *code, soft_string soft, uint32_t sent,
                          int amplitude) {
    const arena before = *pool;
    const int64_t *doubled = block_scores(pool, code, soft);
    bool leads = true;
    for (uint32_t word = code->without_zero; word < 1U << code->data_bits; word++) {
        leads &= word == sent || doubled[sent] - doubled[word] > 3 * (int64_t)amplitude;
    }
    arena_rewind(pool, &before);
    return leads;
}

static bool run(workspace *work, const linear_code *code, soft_string soft, bit_string *data) {
    if (!BLOCK_DECODER.run(work, code, soft, data)) {
        return false;
    }
    int32_t sums[BLOCK_MOST_LENGTH];
    int8_t clipped[BLOCK_MOST_LENGTH];
    block_fold(code, soft, sums);
    for (unsigned place = 0; place < code->length; place++) {
        clipped[place] = (int8_t)min_of(max_of(sums[place], -SOFT_SURE), SOFT_SURE);
    }
    /* The sums show the copies, and the values the amplitude. */
    trial_hear(work, soft_view(clipped, code->length));
    trial_hear(work, soft);
    trial_note_block(work, code->data_bits, WORDS_ERASED_OR_WEAK);
    if (trial_amplitude(work)) {
        uint32_t sent = bits_get_word(data->bytes, 0, code->data_bits);
        trial_judge(work, witness_finds(work->pool, code, soft, sent, trial_amplitude(work)));
    }
    return true;
}

static const void *copy(arena *pool) {
    return arena_copy(pool, &(block_decoder){.run = run}, sizeof(block_decoder));
}

const code_witness BLOCK_WITNESS = {&BLOCK_DECODER, copy};
