#include "faults/solvable/receiver_slips.h"

#include "model/conv/encoder.h"
#include "model/ldpc/decoder.h"
#include "model/turbo/decoder.h"
#include "model/turbo/encoder.h"
#include "operations/families/lte_control.h"
#include "operations/families/lte_receivers.h"
#include "operations/families/lte_segmentation.h"
#include "operations/families/lte_shared_channel.h"
#include "operations/families/nr_receivers.h"
#include "operations/families/nr_segmentation.h"

static size_t stream_parts(size_t places, uint32_t tail, code_part *parts) {
    static const char *const NAMES[STREAM_COUNT] = {"the values of d0", "the values of d1",
                                                    "the values of d2"};
    const uint32_t D = (uint32_t)places / STREAM_COUNT;
    parts[STREAM_COUNT] = (code_part){.name = "the twelve tail values"};
    for (uint32_t stream = 0; stream < STREAM_COUNT; stream++) {
        parts[stream] = (code_part){NAMES[stream], .ranges = {{stream * D, D - tail}}};
        parts[STREAM_COUNT].ranges[stream] = (bit_range){(stream + 1) * D - tail, tail};
    }
    return STREAM_COUNT + (tail > 0);
}

static size_t ldpc_parts(const operation *op, const record *in, arena *pool, code_part *parts) {
    static const uint32_t LATER_ROWS[] = {8, 12, 16, 24, 32};
    error_info unused;
    ldpc_code code;
    if (!ldpc_code_of(&(workspace){.pool = pool, .error = &unused},
                      in->values[field_find(op->inputs, "bg")].number,
                      in->values[field_find(op->inputs, "Zc")].number, &code)) {
        return 0;
    }
    const uint32_t Zc = (uint32_t)code.Zc, N = (uint32_t)code.N;
    const uint32_t core = (uint32_t)code.K - LDPC_UNSENT_COLUMNS * Zc;
    const uint32_t extension = core + LDPC_CORE_ROWS * Zc;
    size_t count = 0;
    parts[count++] = (code_part){"the systematic values", .ranges = {{0, core}}};
    parts[count++] = (code_part){"the parity values of the four core rows",
                                 .ranges = {{core, extension - core}}};
    parts[count++] = (code_part){"the parity values of rows beyond the core",
                                 .ranges = {{extension, N - extension}}};
    for (size_t i = 0; i < COUNT_OF(LATER_ROWS); i++) {
        const uint32_t start = core + LATER_ROWS[i] * Zc;
        parts[count++] = (code_part){"the parity values of the base graph's later rows",
                                     arena_printf(pool, "from row %u on", LATER_ROWS[i]),
                                     {{start, N - start}}};
    }
    return count;
}

size_t code_parts(const operation *op, const record *in, size_t places, arena *pool,
                  code_part parts[MOST_PARTS]) {
    if (op == &OP_LTE_TURBO_RATERECOVER || op == &OP_LTE_TURBO_DECODE) {
        return stream_parts(places, TURBO_STREAM_TAIL, parts);
    }
    if (op == &OP_LTE_CONV_RATERECOVER || op == &OP_LTE_CONV_DECODE) {
        return stream_parts(places, 0, parts);
    }
    bool is_ldpc = op == &OP_NR_LDPC_RATERECOVER || op == &OP_NR_LDPC_DECODE;
    return is_ldpc ? ldpc_parts(op, in, pool, parts) : 0;
}

bool part_has(const code_part *part, size_t place) {
    bool has = false;
    for (const bit_range *range = part->ranges; range < part->ranges + PART_RANGES; range++) {
        has |= place >= range->start && place - range->start < range->count;
    }
    return has;
}

static operation_set ldpc_decoders(void) {
    return THESE(&OP_NR_LDPC_DECODE, &OP_NR_CODEBLOCK_DECODE, &OP_NR_SCH_DECODE,
                 &OP_NR_SCH_COMBINE);
}

static operation_set turbo_decoders(void) {
    return THESE(&OP_LTE_TURBO_DECODE, &OP_LTE_CODEBLOCK_DECODE, &OP_LTE_DLSCH_DECODE,
                 &OP_LTE_DLSCH_COMBINE);
}

fault limited_iterations(int64_t most) {
    return (fault){
        .scope = ANY_OF(ldpc_decoders(), turbo_decoders()),
        .changes = {SET(TURBO_DECODER, iterations, most), SET(LDPC_DECODER, iterations, most)}};
}

bool limits_iterations(const fault *which) {
    const fault limited = limited_iterations(1);
    const step_member own = which->changes[0].member;
    for (const alteration *change = limited.changes; change->member.step; change++) {
        if (own.step == change->member.step && own.offset == change->member.offset) {
            return true;
        }
    }
    return false;
}

static bool encode_deinterleaved(workspace *work, const turbo_encoder *code, bit_string c,
                                 int64_t F, coded_streams *d) {
    turbo_qpp qpp;
    if (!turbo_qpp_for(work, c.count, &qpp)) {
        return false;
    }
    uint8_t *moved = bits_alloc(work->pool, c.count);
    for (size_t i = 0; i < c.count; i++) {
        bits_put_word(moved, (size_t)TURBO_INTERLEAVER.position(qpp, (int64_t)i), 1,
                      bit_at(c.bytes, i));
    }
    return TURBO_ENCODER.run(work, code, bits_view(moved, c.count), F, d);
}

/* a: by how many bits, towards the end. */
static void rotate_data(model_call *call, record *in) {
    const bit_string c = in->values[0].bits;
    uint8_t *moved = bits_alloc(call->work.pool, c.count);
    for (size_t i = 0; i < c.count; i++) {
        int64_t to =
            ((int64_t)i + fault_of(&call->work)->a + CONV_MEMORY * (int64_t)c.count) % c.count;
        bits_put_word(moved, (size_t)to, 1, bit_at(c.bytes, i));
    }
    in->values[0].bits = bits_view(moved, c.count);
}

bool mirror_slip_at(size_t index, fault *slip) {
    static const char TRACE[] = "Take each bit from the newest place of its own step's state.";
    const fault slips[] = {
        {.text = "The block goes backwards through the turbo interleaver before it is encoded. So "
                 "the decoder gives its bits in interleaved order.",
         "Deinterleave the second constituent's decisions.",
         THESE(&OP_LTE_TURBO_ENCODE),
         .changes = {WRAP(TURBO_ENCODER, run, encode_deinterleaved)}},
        {.text = "The block is rotated towards its start by 5 before it is encoded. So the "
                 "traceback gives each bit 5 steps late, as from the wrong end of the state.",
         TRACE,
         THESE(&OP_LTE_CONV_ENCODE),
         {.alter_inputs = rotate_data},
         .a = 1 - CONV_MEMORY},
        {.text = "The block is rotated towards its end by 5 before it is encoded. So the "
                 "traceback gives each bit 5 steps early.",
         TRACE,
         THESE(&OP_LTE_CONV_ENCODE),
         {.alter_inputs = rotate_data},
         .a = CONV_MEMORY - 1},
    };
    if (index < COUNT_OF(slips)) {
        *slip = slips[index];
    }
    return index < COUNT_OF(slips);
}

static bool checks_whole_bytes(workspace *work, const parity_rule *rule, bit_string covered,
                               uint32_t received) {
    bit_string word = bits_append_word(work->pool, covered, rule->code->width, received);
    word = bits_slice(work->pool, word, 0, word.count - word.count % 8);
    return word.count < rule->code->width
               ? bits_all_zero(word)
               : parity_accepts(work, rule, parity_split(word, rule->code->width).data,
                                parity_split(word, rule->code->width).parity);
}

/* a: the bits that are kept. */
static bool narrows_received(workspace *work, const parity_rule *rule, bit_string covered,
                             uint32_t received) {
    return parity_accepts(work, rule, covered, received & low_ones((unsigned)fault_of(work)->a));
}

static bool refuses_zero_data(workspace *work, const parity_rule *rule, bit_string covered,
                              uint32_t received) {
    return (!covered.count || !bits_all_zero(covered)) &&
           parity_accepts(work, rule, covered, received);
}

static bool gives_opposite(workspace *work, const parity_rule *rule, bit_string covered,
                           uint32_t received) {
    return !parity_accepts(work, rule, covered, received);
}

/* a: 1 where it wants the received parity's ones alone, 0 for the computed one's. */
static bool compares_ones(workspace *work, const parity_rule *rule, bit_string covered,
                          uint32_t received) {
    uint32_t computed = parity_compute(work, rule, covered);
    return (computed & received) == (fault_of(work)->a ? received : computed);
}

bool check_slip_at(size_t index, fault *slip) {
    static const char COMPARE[] = "Accept just when the received parity equals the computed one.";
    static const fault SLIPS[] = {
        {.text =
             "It checks the word's whole bytes alone, and drops the bits after the last of them.",
         "Divide every bit of the word, also those of a last, partial byte.",
         .steps.accepts = checks_whole_bytes},
        {.text = "It keeps only the last 8 bits of the received parity.",
         COMPARE,
         .steps.accepts = narrows_received,
         .a = 8},
        {.text = "It keeps only the last 16 bits of the received parity.",
         COMPARE,
         .steps.accepts = narrows_received,
         .a = 16},
        {.text = "It refuses data of nothing but zeros.",
         COMPARE,
         .steps.accepts = refuses_zero_data},
        {.text = "Its verdict is inverted.", COMPARE, .steps.accepts = gives_opposite},
        {.text = "It compares only the parity bits that are computed as 1.",
         COMPARE,
         .steps.accepts = compares_ones},
        {.text = "It compares only the parity bits that are received as 1.",
         COMPARE,
         .steps.accepts = compares_ones,
         .a = 1},
    };
    if (index < COUNT_OF(SLIPS)) {
        *slip = SLIPS[index];
        slip->scope = rows_of_kind(KIND_CHECK);
    }
    return index < COUNT_OF(SLIPS);
}

typedef enum {
    FILLERS_FOR_DATA,
    FILLERS_BEFORE_DATA,
    FILLERS_IN_EVERY_BLOCK,
    CRCS_KEPT,
    GAPS_FOR_CRCS,
    ONE_PLACE,
    PLACE_BY_OWN_SIZE,
    LAST_BLOCK_FIRST,
    LONE_CRC_24B,
    LONE_CRC_24A,
    JOIN_COUNT,
    UNSENT_AS_ZEROS = JOIN_COUNT,
    NARROW_COUNT
} narrow_way;

static const char JOIN_MEND[] =
    "Put the blocks' data one after another, without their fillers and their own CRCs.";
static const char LONE_MEND[] =
    "A lone code block ends in its transport block's CRC, and no other.";

static const narrow_slip NARROW_SLIPS[NARROW_COUNT] = {
    [FILLERS_FOR_DATA] = {"fillers-kept",
                          "When it joins the blocks, it does not skip the first block's fillers.",
                          JOIN_MEND},
    [FILLERS_BEFORE_DATA] =
        {"fillers-kept", "When it joins the blocks, the first block's fillers stay in the data.",
         JOIN_MEND},
    [FILLERS_IN_EVERY_BLOCK] = {"fillers-in-every-block",
                                "When it joins the blocks, it skips F fillers in every block, not "
                                "just in the first.",
                                JOIN_MEND},
    [CRCS_KEPT] = {"block-crcs-kept",
                   "When it joins the blocks, each block's own CRC stays in the data.", JOIN_MEND},
    [GAPS_FOR_CRCS] = {"block-crcs-kept",
                       "When it joins the blocks, it steps on by each block's length with its CRC.",
                       JOIN_MEND},
    [ONE_PLACE] = {"blocks-overwrite",
                   "When it joins the blocks, it writes each to the start of the transport block.",
                   JOIN_MEND},
    [PLACE_BY_OWN_SIZE] =
        {"blocks-by-own-size",
         "When it joins the blocks, it writes block r at r times that block's own "
         "length, though the blocks differ in length.",
         JOIN_MEND},
    [LAST_BLOCK_FIRST] = {"blocks-reversed", "It joins the blocks in reverse order.", JOIN_MEND},
    [LONE_CRC_24B] = {"lone-block-crc", "It checks a lone code block with CRC24B.", LONE_MEND},
    [LONE_CRC_24A] = {"lone-block-crc",
                      "It checks a lone code block with CRC24A, where it ends in CRC16.",
                      LONE_MEND},
    [UNSENT_AS_ZEROS] =
        {"unsent-as-zeros",
         "It decodes a block only if its first 2 Zc bits, which are never sent, are "
         "zeros: it takes them for known, or never works them out.",
         "Start the first two columns at 0, as nothing is known of them."},
};

const narrow_slip *narrow_slip_at(size_t index) {
    return index < NARROW_COUNT ? &NARROW_SLIPS[index] : NULL;
}

static void leave_residue(workspace *work, uint64_t residue) {
    uint64_t *const *place = fault_of(work)->details;
    **place |= residue;
}

static void leave_first_bits(workspace *work, bit_string bits, int64_t count) {
    uint64_t residue = 0;
    for (size_t i = 0; count <= RESIDUE_BITS && i < (size_t)count; i++) {
        residue = residue << 1 | bit_at(bits.bytes, i);
    }
    leave_residue(work, residue);
}

static uint32_t syndrome(workspace *work, const crc_code *code, bit_string word) {
    if (word.count < code->width) {
        return 0;
    }
    split_codeword split = parity_split(word, code->width);
    return parity_compute(work, &(parity_rule){.code = code}, split.data) ^ split.parity;
}

static bit_string joined_wrongly(workspace *work, const block_layout *layout, block_list blocks,
                                 size_t total) {
    const narrow_way way = (narrow_way)fault_of(work)->a;
    uint8_t *data = bits_alloc(work->pool, total);
    for (int64_t i = 0, filled = 0; i < layout->count; i++) {
        const int64_t r = way == LAST_BLOCK_FIRST ? layout->count - 1 - i : i;
        const block_shape shape = layout_shape(layout, r);
        const int64_t from = way <= FILLERS_BEFORE_DATA      ? 0
                             : way == FILLERS_IN_EVERY_BLOCK ? layout->front_fill
                                                             : shape.front_fill;
        const int64_t length = shape.data + (way == FILLERS_BEFORE_DATA ? shape.front_fill
                                             : way == CRCS_KEPT         ? shape.crc
                                                                        : 0);
        const int64_t to = way == ONE_PLACE ? 0 : way == PLACE_BY_OWN_SIZE ? r * length : filled;
        const int64_t count = min_of(length, min_of((int64_t)total - to, shape_bits(shape) - from));
        for (int64_t k = 0; k < count; k++) {
            bits_put_word(data, (size_t)(to + k), 1,
                          bit_at(blocks.items[r].bytes, (size_t)(from + k)));
        }
        filled += length + (way == GAPS_FOR_CRCS ? shape.crc : 0);
    }
    return bits_view(data, total);
}

static bool join_otherwise(workspace *work, const block_layout *layout, block_list blocks,
                           joined_blocks *joined) {
    const narrow_way way = (narrow_way)fault_of(work)->a;
    if (!blocks_join(work, layout, blocks, joined)) {
        return false;
    }
    if (way < LONE_CRC_24B) {
        joined->data = joined_wrongly(work, layout, blocks, joined->data.count);
        leave_residue(work, syndrome(work, layout->transport_crc, joined->data));
    } else if (blocks.count == 1) {
        uint32_t residue =
            syndrome(work, &CRC_CODES[way == LONE_CRC_24B ? CRC_24B : CRC_24A], joined->data);
        joined->first_bad = residue ? 0 : joined->first_bad;
        leave_residue(work, residue);
    }
    return true;
}

static bool decode_if_zeros(workspace *work, const ldpc_decoder *decoder, const ldpc_block *block,
                            ldpc_guess *guess) {
    const int64_t unsent = min_of(LDPC_UNSENT_COLUMNS * block->Zc, block->K_prime);
    if (!LDPC_DECODER.run(work, decoder, block, guess)) {
        return false;
    }
    leave_first_bits(work, guess->data, unsent);
    return true;
}

fault narrow_fault(const narrow_slip *slip, uint64_t *const *residue) {
    fault made = {.a = slip - NARROW_SLIPS, .details = residue};
    if (made.a < JOIN_COUNT) {
        made.scope = THESE(&OP_LTE_TB_CHECK, &OP_NR_TB_CHECK);
        made.changes[0] = (alteration)WRAP(BLOCK_CUTTING, join, join_otherwise);
    } else {
        made.scope = ldpc_decoders();
        made.changes[0] = (alteration)WRAP(LDPC_DECODER, run, decode_if_zeros);
    }
    return made;
}
