/* NR's rate recovery and decoders, each wrong in its own way. */
#include "operations/families/nr_receivers.h"
#include "faults/field_kinds.h"
#include "model/ldpc/buffer.h"
#include "model/ldpc/decoder.h"
#include "model/ldpc/rate_recovery.h"
#include "model/nr/broadcast.h"
#include "model/nr/control_channels.h"
#include "model/nr/shared_receiver.h"
#include "model/nr/small_block.h"
#include "model/nr/ulsch_demultiplex.h"
#include "model/polar/decoder.h"
#include "model/polar/encoder.h"
#include "model/polar/rate_matching.h"
#include "model/polar/rate_recovery.h"

static void add_first_turn(ldpc_ring ring, soft_string e, int32_t *totals) {
    const int64_t turn = ring.N_cb - (ring.fillers_end - ring.fillers_start);
    LDPC_RECOVERY.add(ring, soft_view(e.values, (size_t)min_of(e.count, turn)), totals);
}

static void overwrite(ldpc_ring ring, soft_string e, int32_t *totals) {
    for (size_t k = 0; k < e.count; k++) {
        totals[ldpc_ring_take(&ring, 1).start] = (int32_t)e.values[k];
    }
}

static void add_into_fillers(ldpc_ring ring, soft_string e, int32_t *totals) {
    ring.fillers_start = ring.fillers_end = 0;
    LDPC_RECOVERY.add(ring, e, totals);
}

static void add_without_wrapping(ldpc_ring ring, soft_string e, int32_t *totals) {
    const int64_t ahead = max_of(0, ring.fillers_end - max_of(ring.fillers_start, ring.position));
    e.count = (uint32_t)max_of(0, min_of(e.count, ring.N_cb - ring.position - ahead));
    LDPC_RECOVERY.add(ring, e, totals);
}

static void add_wrapping_to_start(ldpc_ring ring, soft_string e, int32_t *totals) {
    const int64_t k0 = ring.position;
    for (size_t k = 0; k < e.count; k++) {
        ring.position = ring.position < ring.N_cb ? ring.position : k0;
        totals[ldpc_ring_take(&ring, 1).start] += e.values[k];
    }
}

enum { NOT_DEINTERLEAVED, NO_LIMIT };

static bool recover_otherwise(workspace *work, const ldpc_recovery *step, soft_string f,
                              soft_string previous, const ldpc_transmission *sent, soft_string *d) {
    ldpc_transmission taken = *sent;
    if (fault_of(work)->a == NOT_DEINTERLEAVED) {
        taken.Qm = 1;
    } else {
        taken.N_cb = (sent->bg == 1 ? 66 : 50) * sent->Zc;
    }
    return LDPC_RECOVERY.run(work, step, f, previous, &taken, d);
}

static bool take_signs(workspace *work, const ldpc_decoder *decoder, const ldpc_block *block,
                       ldpc_guess *guess) {
    (void)decoder;
    ldpc_code code;
    if (!ldpc_block_code(work, block, &code)) {
        return false;
    }
    const size_t unsent = LDPC_UNSENT_COLUMNS * (size_t)code.Zc;
    uint8_t *bits = bits_alloc(work->pool, (size_t)block->K_prime);
    for (size_t i = unsent; i < (size_t)block->K_prime; i++) {
        bits_put_word(bits, i, 1, block->soft.values[i - unsent] < 0);
    }
    *guess = (ldpc_guess){bits_view(bits, (size_t)block->K_prime), true};
    return true;
}

static soft_string cut_after(workspace *work, soft_string soft, int64_t kept) {
    int8_t *values = arena_zeroed(work->pool, soft.count);
    memcpy(values, soft.values, (size_t)min_of(kept, soft.count));
    return soft_view(values, soft.count);
}

/* a: how many rows are used. */
static bool decode_first_rows(workspace *work, const ldpc_decoder *decoder, const ldpc_block *block,
                              ldpc_guess *guess) {
    ldpc_code code;
    if (!ldpc_block_code(work, block, &code)) {
        return false;
    }
    ldpc_block shorter = *block;
    shorter.soft =
        cut_after(work, block->soft, code.K + (fault_of(work)->a - LDPC_UNSENT_COLUMNS) * code.Zc);
    return LDPC_DECODER.run(work, decoder, &shorter, guess);
}

static bool combine_up_to_last(workspace *work, const nr_block_part *parts, size_t count,
                               soft_string *d) {
    const ldpc_transmission *last = &parts[count - 1].sent;
    ldpc_code code;
    ldpc_ring ring;
    if (!NR_COMBINING.combine(work, parts, count, d) || !ldpc_ring_of(work, last, &code, &ring)) {
        return false;
    }
    const int64_t core = code.K + (LDPC_CORE_ROWS - LDPC_UNSENT_COLUMNS) * code.Zc;
    *d = cut_after(work, *d,
                   max_of(core, ceil_div(ring.position + last->E + last->F, code.Zc) * code.Zc));
    return true;
}

static void add_ldpc_faults(void) {
    const operation_set recovery = THESE(&OP_NR_LDPC_RATERECOVER);
    const operation_set decoders =
        THESE(&OP_NR_LDPC_DECODE, &OP_NR_CODEBLOCK_DECODE, &OP_NR_SCH_DECODE, &OP_NR_SCH_COMBINE);
    const char *walk =
        "Walk the ring of N_cb positions from k0, pass over the fillers, and add each value.";
    const char *rows = "Use every row whose parity column has been received.";
    const char *known = "A filler is a known 0: give it the largest positive value.";
    const fault faults[] = {
        {"ldpc-recovery/repeats-dropped",
         "Soft values after the first turn of the buffer are dropped.", walk, recovery,
         .changes = {WRAP(LDPC_RECOVERY, add, add_first_turn)}},
        {"ldpc-recovery/overwrites", "A soft value replaces what its position held.", walk,
         recovery, .changes = {WRAP(LDPC_RECOVERY, add, overwrite)}},
        {"ldpc-recovery/fillers-not-skipped", "Soft values are also put at the fillers' positions.",
         walk, recovery, .changes = {WRAP(LDPC_RECOVERY, add, add_into_fillers)}},
        {"ldpc-recovery/stops-at-end", "Soft values beyond the end of the buffer are dropped.",
         walk, recovery, .changes = {WRAP(LDPC_RECOVERY, add, add_without_wrapping)}},
        {"ldpc-recovery/wraps-to-k0",
         "At the end of the buffer the walk goes back to k0, not to 0.", walk, recovery,
         .changes = {WRAP(LDPC_RECOVERY, add, add_wrapping_to_start)}},
        {"ldpc-recovery/not-deinterleaved", "The soft values are not deinterleaved.",
         "Value j * Qm + i is selected bit i * E / Qm + j.", recovery,
         .changes = {WRAP(LDPC_RECOVERY, run, recover_otherwise)}, .a = NOT_DEINTERLEAVED},
        {"ldpc-recovery/limit-ignored", "Rate recovery takes the whole buffer, whatever N_cb is.",
         walk, recovery, .changes = {WRAP(LDPC_RECOVERY, run, recover_otherwise)}, .a = NO_LIMIT},
        {"ldpc-decoder/no-decoding",
         "The data is read from the signs of the systematic values, with zeros for the first two "
         "columns.",
         "Run the decoder; the first 2 Zc bits are never sent.", decoders,
         .changes = {WRAP(LDPC_DECODER, run, take_signs)}},
        {"ldpc-decoder/extension-ignored", "Only the first four rows of the base graph are used.",
         rows, decoders, .changes = {WRAP(LDPC_DECODER, run, decode_first_rows)},
         .a = LDPC_CORE_ROWS},
        {"ldpc-decoder/22-rows", "Only the first 22 rows of the base graph are used.", rows,
         decoders, .changes = {WRAP(LDPC_DECODER, run, decode_first_rows)}, .a = 22},
        {"ldpc-decoder/fillers-unknown", "The decoder knows nothing of the fillers.", known,
         decoders, .changes = {SET(LDPC_DECODER, filler_value, 0)}},
        {"ldpc-decoder/fillers-as-ones", "The decoder takes the fillers for ones.", known, decoders,
         .changes = {SET(LDPC_DECODER, filler_value, -SOFT_SURE)}},
        {"ldpc-decoder/one-iteration", "The decoder stops after one iteration.",
         "Iterate until the CRC or the parity checks hold.", decoders,
         .changes = {SET(LDPC_DECODER, iterations, 1)}},
        {"ldpc-decoder/four-iterations", "The decoder stops after four iterations.",
         "Allow more of them.", decoders, .changes = {SET(LDPC_DECODER, iterations, 4)},
         .beyond_witness = true},
        {"ldpc-decoder/length-from-last",
         "The decoder reads the buffer only as far as the last transmission reached.",
         "Decode as far as any transmission reached.", THESE(&OP_NR_SCH_COMBINE),
         .changes = {WRAP(NR_COMBINING, combine, combine_up_to_last)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_ignored_input("rv", 0, recovery);
    add_switch("single", 0, 1, THESE(&OP_NR_CODEBLOCK_DECODE));
}

static void keep_first(const uint16_t *sources, soft_string f, int32_t *totals) {
    for (size_t k = f.count; k-- > 0;) {
        totals[sources[k]] = (int32_t)f.values[k];
    }
}

static void keep_last(const uint16_t *sources, soft_string f, int32_t *totals) {
    for (size_t k = 0; k < f.count; k++) {
        totals[sources[k]] = (int32_t)f.values[k];
    }
}

/* The transform is its own inverse, so the signs alone give the data of a word without errors. */
static bool undo_transform(workspace *work, const polar_decoder *decoder, const polar_block *block,
                           bit_string *c) {
    (void)decoder;
    polar_shape shape;
    polar_code code;
    uint16_t positions[POLAR_MAX_N];
    if (!polar_block_code(work, block, &shape, &code) ||
        !polar_data_positions(work, block->config, &code, positions)) {
        return false;
    }
    uint8_t *signs = bits_alloc(work->pool, block->soft.count);
    for (size_t i = 0; i < block->soft.count; i++) {
        bits_put_word(signs, i, 1, block->soft.values[i] < 0);
    }
    bit_string u;
    if (!polar_transform(work, bits_view(signs, block->soft.count), &u)) {
        return false;
    }
    uint8_t *data = bits_alloc(work->pool, (size_t)block->config.K);
    for (size_t k = 0; k < (size_t)block->config.K; k++) {
        bits_put_word(data, k, 1, bit_at(u.bytes, positions[k]));
    }
    *c = bits_view(data, (size_t)block->config.K);
    return true;
}

static bool freeze_parity(workspace *work, const polar_construction *clause, polar_config config,
                          polar_code *code) {
    if (!POLAR_CONSTRUCTION.run(work, clause, config, code)) {
        return false;
    }
    const size_t N = code->info_mask.count;
    uint8_t *used = bits_duplicate(work->pool, code->info_mask, 0);
    for (size_t i = 0; i < N / 8; i++) {
        used[i] &= (uint8_t)~code->pc_mask.bytes[i];
    }
    code->info_mask = bits_view(used, N);
    code->pc_mask = bits_view(bits_alloc(work->pool, N), N);
    return true;
}

static void add_polar_faults(void) {
    const operation_set recovery = THESE(&OP_NR_POLAR_RATERECOVER);
    const operation_set decoders =
        THESE(&OP_NR_POLAR_DECODE, &OP_NR_UCI_DECODE, &OP_NR_DCI_DECODE, &OP_NR_BCH_DECODE);
    const operation_set shortened = set_without(decoders, THESE(&OP_NR_BCH_DECODE));
    const char *add = "Add up all copies of a coded bit.";
    const char *known = "A shortened position is a known 0: give it the largest positive value.";
    const fault faults[] = {
        {"polar-recovery/repeats-dropped", "Only the first copy of a repeated bit is used.", add,
         recovery, .changes = {WRAP(POLAR_RECOVERY, add, keep_first)}},
        {"polar-recovery/overwrites", "Only the last copy of a repeated bit is used.", add,
         recovery, .changes = {WRAP(POLAR_RECOVERY, add, keep_last)}},
        {"polar-recovery/punctured-as-known", "Punctured positions are taken for known zeros.",
         "Nothing is known of a punctured position: give it 0.", recovery,
         .changes = {SET(POLAR_RECOVERY, punctured_value, SOFT_SURE)}},
        {"polar-decoder/no-decoding",
         "The data is worked out from the signs alone, by the inverse transform.",
         "Decode by successive cancellation.", decoders,
         .changes = {WRAP(POLAR_DECODER, run, undo_transform)}},
        {"polar-decoder/shortened-unknown", "The decoder knows nothing of the shortened positions.",
         known, shortened, .changes = {SET(POLAR_DECODER, shortened_value, 0)}},
        {"polar-decoder/shortened-as-ones", "The decoder takes the shortened positions for ones.",
         known, shortened, .changes = {SET(POLAR_DECODER, shortened_value, -SOFT_SURE)}},
        {"polar-decoder/parity-frozen",
         "The decoder takes the three parity-check positions for frozen zeros.",
         "Work each out from the data bits before it, or decode it as data.",
         THESE(&OP_NR_POLAR_DECODE, &OP_NR_UCI_DECODE),
         .changes = {WRAP(POLAR_CONSTRUCTION, run, freeze_parity)}},
        {"polar-decoder/one-path", "The decoder keeps one path, so the CRC chooses nothing.",
         "Keep a list of 8, and take the best path whose CRC holds.", decoders,
         .changes = {SET(POLAR_DECODER, paths, 1)}, .beyond_witness = true},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
}

/* A wrong number in a step that both sides use is as likely in the receiver as in its sender. */
static void share_faults_of_sender(const operation *receiver, const void *step) {
    size_t count = 0;
    const fault *faults = catalogue_faults(&count);
    for (const fault *known = faults; known < faults + count; known++) {
        if (known->changes[0].member.step == step && set_has(&known->scope, receiver->sender)) {
            catalogue_add((fault){.id = known->id, .scope = THESE(receiver)});
        }
    }
}

void add_nr_receiver_faults(void) {
    share_faults_of_sender(&OP_NR_LDPC_RATERECOVER, &LDPC_BUFFER);
    share_faults_of_sender(&OP_NR_POLAR_RATERECOVER, &POLAR_SIZING);
    share_faults_of_sender(&OP_NR_POLAR_RATERECOVER, &POLAR_RATE_MATCHER);
    share_faults_of_sender(&OP_NR_SMALL_DECODE, &NR_SMALL_CODE);
    share_faults_of_sender(&OP_NR_UCI_DECODE, &NR_UCI_CODING);
    share_faults_of_sender(&OP_NR_BCH_DECODE, &NR_BROADCAST);
    share_faults_of_sender(&OP_NR_ULSCH_DEMULTIPLEX, &NR_ULSCH_MULTIPLEXER);
    share_faults_of_sender(&OP_NR_ULSCH_DEMULTIPLEX, &NR_PUSCH_SYMBOLS);
    add_ldpc_faults();
    add_polar_faults();
    const operation_set demultiplexer = THESE(&OP_NR_ULSCH_DEMULTIPLEX);
    const char *mend = "Nothing is known of what HARQ-ACK overwrote: give it 0.";
    catalogue_add((fault){"nr-demultiplex/ack-left-in-data",
                          "The values of HARQ-ACK also stay in the data that it overwrote.", mend,
                          demultiplexer,
                          .changes = {SET(NR_ULSCH_DEMULTIPLEXER, overwritten_by[NR_SCH], 0)}});
    catalogue_add((fault){"nr-demultiplex/ack-left-in-csi2",
                          "The values of HARQ-ACK also stay in the CSI part 2 that it overwrote.",
                          mend, demultiplexer,
                          .changes = {SET(NR_ULSCH_DEMULTIPLEXER, overwritten_by[NR_CSI2], 0)}});
}
