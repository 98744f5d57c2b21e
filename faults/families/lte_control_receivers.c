/* The receivers of LTE's tail-biting and block codes, each wrong in its own way. */
#include "faults/kinds.h"
#include "model/block/decoder.h"
#include "model/conv/decoder.h"
#include "model/conv/rate_matching.h"
#include "model/conv/rate_recovery.h"
#include "model/conv/viterbi.h"
#include "model/turbo/rate_matching.h"
#include "operations/families/lte_receivers.h"

enum { FIRST_COPY, LAST_COPY };

static bool recover_one_turn(workspace *work, const conv_recovery *step, soft_string e, int64_t D,
                             soft_streams *d) {
    const size_t turn = (size_t)min_of(e.count, STREAM_COUNT * D);
    int8_t *kept = arena_copy(work->pool, e.values, turn);
    for (size_t i = turn; fault_of(work)->a == LAST_COPY && i < e.count; i++) {
        kept[i % turn] = e.values[i];
    }
    return CONV_RECOVERY.run(work, step, soft_view(kept, turn), D, d);
}

static void take_turbo_columns(workspace *work) {
    conv_rate_matching *clause = COPY_OF(work, CONV_RATE_MATCHING);
    memcpy(clause->P, TURBO_RATE_MATCHING.P, sizeof clause->P);
}

/* a: the stream. */
static bool decode_without_stream(workspace *work, const conv_decoder *decoder,
                                  const soft_streams *streams, bit_string *c) {
    soft_streams taken = *streams;
    soft_string *lost = &taken.d[fault_of(work)->a];
    *lost = soft_view(arena_zeroed(work->pool, lost->count), lost->count);
    return CONV_DECODER.run(work, decoder, &taken, c);
}

/* One pass over the block, from state 0. */
static bool decode_from_state_0(workspace *work, const conv_decoder *decoder,
                                const soft_streams *streams, bit_string *c) {
    (void)decoder;
    if (!soft_streams_alike(work, streams)) {
        return false;
    }
    const size_t K = streams->d[0].count, longer = K + CONV_MEMORY;
    soft_streams opened;
    /* Six steps of sure zeros lead to that state. */
    for (size_t stream = 0; stream < STREAM_COUNT; stream++) {
        int8_t *values = memset(arena_alloc(work->pool, longer), SOFT_SURE, CONV_MEMORY);
        memcpy(values + CONV_MEMORY, streams->d[stream].values, K);
        opened.d[stream] = soft_view(values, longer);
    }
    const conv_decoder once = {.overlap = 0, .highest_level = CONV_DECODER.highest_level};
    if (!CONV_DECODER.run(work, &once, &opened, c)) {
        return false;
    }
    *c = bits_slice(work->pool, *c, CONV_MEMORY, K);
    return true;
}

/* Given the first state, each bit follows from a sign of d0 and the bits before it. */
static bool undo_by_signs(workspace *work, const conv_decoder *decoder, const soft_streams *streams,
                          bit_string *c) {
    bit_string right;
    if (!CONV_DECODER.run(work, decoder, streams, &right)) {
        return false;
    }
    const size_t K = right.count;
    uint8_t *bits = bits_alloc(work->pool, K);
    unsigned state = bits_get_word(right.bytes, K - CONV_MEMORY, CONV_MEMORY);
    for (size_t k = 0; k < K; k++) {
        unsigned bit = (conv_edge_bits(state << 1) & 1) ^ (streams->d[0].values[k] < 0);
        bits_put_word(bits, k, 1, bit);
        state = (state << 1 | bit) % CONV_STATES;
    }
    *c = bits_view(bits, K);
    return true;
}

static void add_tail_biting_faults(void) {
    const operation_set recovery = THESE(&OP_LTE_CONV_RATERECOVER),
                        decoder = THESE(&OP_LTE_CONV_DECODE);
    const char *add = "Add up all copies of a coded bit.";
    const char *circle =
        "The block ends in the state that it starts in: go round the circle more than once.";
    const fault faults[] = {
        {"conv-recovery/repeats-dropped", "Only the first copy of a repeated bit is used.", add,
         recovery, .changes = {WRAP(CONV_RECOVERY, run, recover_one_turn)}, .a = FIRST_COPY},
        {"conv-recovery/overwrites", "Only the last copy of a repeated bit is used.", add, recovery,
         .changes = {WRAP(CONV_RECOVERY, run, recover_one_turn)}, .a = LAST_COPY},
        {"conv-recovery/turbo-columns", "Rate recovery permutes the columns as for the turbo code.",
         "Use Table 5.1.4-2, which starts 1, 17, 9.", recovery,
         .steps.alter_steps = take_turbo_columns},
        {"conv-decoder/no-decoding", "The data is worked out from the signs of d0 alone.",
         "Decode with Viterbi's algorithm.", decoder,
         .changes = {WRAP(CONV_DECODER, run, undo_by_signs)}},
        {"conv-decoder/starts-in-state-0", "The decoder starts from a register of zeros.", circle,
         decoder, .changes = {WRAP(CONV_DECODER, run, decode_from_state_0)}},
        {"conv-decoder/one-pass", "The decoder goes over the block once, from equal states.",
         circle, decoder, .changes = {SET(CONV_DECODER, overlap, 0)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    for (int64_t stream = 0; stream < STREAM_COUNT; stream++) {
        catalogue_add((fault){phrase("conv-decoder/d%" PRId64 "-ignored", stream),
                              phrase("The decoder makes no use of d%" PRId64 ".", stream),
                              "Score each branch by all three streams.", decoder,
                              .changes = {WRAP(CONV_DECODER, run, decode_without_stream)},
                              .a = stream});
    }
}

static bool decode_first_period(workspace *work, const linear_code *code, soft_string soft,
                                bit_string *data) {
    return BLOCK_DECODER.run(
        work, code, soft_view(soft.values, (size_t)min_of(soft.count, code->length)), data);
}

static bool decode_reversed(workspace *work, const linear_code *code, soft_string soft,
                            bit_string *data) {
    linear_code reversed = *code;
    for (unsigned n = 0; n < code->data_bits && code->data_bits <= BLOCK_MOST_DATA_BITS; n++) {
        reversed.lines[n] = code->lines[code->data_bits - 1 - n];
    }
    return BLOCK_DECODER.run(work, &reversed, soft, data);
}

/* The first line is all ones, so the first bit is the sign of the best correlation. */
static bool decode_without_sign(workspace *work, const linear_code *code, soft_string soft,
                                bit_string *data) {
    if (!BLOCK_DECODER.run(work, code, soft, data)) {
        return false;
    }
    *data = bit_at(data->bytes, 0) ? bits_flipped(work->pool, *data, 0) : *data;
    return true;
}

/* a: the line, counted from 1. */
static bool decode_without_line(workspace *work, const linear_code *code, soft_string soft,
                                bit_string *data) {
    linear_code fewer = *code;
    fewer.lines[fault_of(work)->a - 1] = 0;
    return BLOCK_DECODER.run(work, &fewer, soft, data);
}

static void add_block_decoder_faults(void) {
    const operation_set repeated = THESE(&OP_LTE_RM32_DECODE, &OP_LTE_CQI_DECODE);
    const operation_set reports =
        ANY_OF(repeated, THESE(&OP_LTE_RM20_DECODE, &OP_LTE_ULSCH_DECODE));
    const char *every = "Try every word of O bits; line n belongs to data bit n.";
    const fault faults[] = {
        {"block-decoder/repeats-dropped", "Only the first copy of a repeated bit is used.",
         "Add up all copies of a coded bit.",
         ANY_OF(repeated, THESE(&OP_LTE_CFI_DECODE, &OP_LTE_HI_DECODE)),
         .changes = {WRAP(BLOCK_DECODER, run, decode_first_period)}},
        {"block-decoder/bits-reversed", "The decoded bits are given in reverse order.", every,
         ANY_OF(reports, THESE(&OP_LTE_CFI_DECODE)),
         .changes = {WRAP(BLOCK_DECODER, run, decode_reversed)}},
        {"block-decoder/first-bit-lost", "The first decoded bit is always 0.",
         "The first line is all ones: take that bit from the sign of the best correlation.",
         reports, .changes = {WRAP(BLOCK_DECODER, run, decode_without_sign)}},
        {"block-decoder/ten-lines", "Words with data bit 10 set are never tried.", every, reports,
         .changes = {WRAP(BLOCK_DECODER, run, decode_without_line)}, .a = 11},
        {"block-decoder/twelve-lines", "Words with data bit 12 set are never tried.", every,
         THESE(&OP_LTE_RM20_DECODE), .changes = {WRAP(BLOCK_DECODER, run, decode_without_line)},
         .a = 13},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
}

void add_lte_control_receiver_faults(void) {
    add_tail_biting_faults();
    add_block_decoder_faults();
}
