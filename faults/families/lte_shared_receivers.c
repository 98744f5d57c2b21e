/* The receivers of LTE's turbo code and shared channels, each wrong in its own way. */
#include "faults/field_kinds.h"
#include "model/lte/ulsch_interleaver.h"
#include "model/lte/ulsch_receiver.h"
#include "model/turbo/decoder.h"
#include "model/turbo/rate_recovery.h"
#include "operations/families/lte_receivers.h"

enum { FIRST_TURN, OVERWRITES, INTO_FILLERS, NO_LIMIT, UP_TO_END };

/* How many values a turn has before it wraps to the buffer's first place. */
static size_t values_before_wrap(workspace *work, int64_t K, turbo_selection selection,
                                 const turbo_turn *turn) {
    workspace from_start = *work;
    workspace_alter(&from_start, &(alteration)SET(TURBO_RATE_MATCHING, first_column, 0));
    selection.rv = 0;
    turbo_turn whole;
    size_t count = 0;
    if (turbo_find_turn(&from_start, K, selection, &whole)) {
        while (count < turn->count && turn->sources[count] != whole.sources[0]) {
            count++;
        }
    }
    return count;
}

static void add_otherwise(workspace *work, soft_string e, int64_t K, turbo_selection selection,
                          int32_t *totals) {
    const int64_t way = fault_of(work)->a;
    selection.F = way == INTO_FILLERS ? 0 : selection.F;
    selection.N_cb = way == NO_LIMIT ? turbo_K_w(K) : selection.N_cb;
    turbo_turn turn;
    if (!turbo_find_turn(work, K, selection, &turn)) {
        return;
    }
    const size_t most = way == FIRST_TURN  ? turn.count
                        : way == UP_TO_END ? values_before_wrap(work, K, selection, &turn)
                                           : e.count;
    for (size_t i = 0, k = 0; i < e.count && i < most; i++, k = k + 1 < turn.count ? k + 1 : 0) {
        int32_t *total = &totals[turn.sources[k]];
        *total = (way == OVERWRITES ? 0 : *total) + e.values[i];
    }
}

static int64_t one_after_another(int64_t K_pi, int64_t stream, int64_t k) {
    return stream * K_pi + k;
}

static void add_turbo_recovery_faults(void) {
    const operation_set recovery = THESE(&OP_LTE_TURBO_RATERECOVER);
    const char *walk = "Walk the first N_cb places from k0, round and round, pass over every NULL, "
                       "and add each value.";
    const char *start = "Start at k0 = R * (2 * ceil(N_cb / (8 R)) * rv + 2).";
    static const struct {
        const char *id, *text;
    } ways[] = {[FIRST_TURN] = {"turbo-recovery/repeats-dropped",
                                "Soft values after the first turn of the buffer are dropped."},
                [OVERWRITES] = {"turbo-recovery/overwrites",
                                "A soft value replaces what its position held."},
                [INTO_FILLERS] = {"turbo-recovery/fillers-not-skipped",
                                  "Soft values are also put at the fillers' positions."},
                [NO_LIMIT] = {"turbo-recovery/limit-ignored",
                              "Rate recovery takes the whole buffer, whatever N_cb is."},
                [UP_TO_END] = {"turbo-recovery/stops-at-end",
                               "Soft values beyond the end of the buffer are dropped."}};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        catalogue_add((fault){ways[i].id, ways[i].text, walk, recovery,
                              .changes = {WRAP(TURBO_RECOVERY, add, add_otherwise)},
                              .a = (int64_t)i});
    }
    const fault faults[] = {
        {"turbo-recovery/two-columns-early", "Rate recovery leaves the 2 R out of k0.", start,
         recovery, .changes = {SET(TURBO_RATE_MATCHING, first_column, 0)}},
        {"turbo-recovery/k0-rounded-down", "Rate recovery rounds N_cb / (8 R) down.", start,
         recovery, .changes = {WRAP(TURBO_RATE_MATCHING, round_k0, floor_div)}},
        {"turbo-recovery/d2-not-shifted", "Rate recovery deinterleaves d2 as it does d0 and d1.",
         "Each place of d2 holds the bit after that of the others.", recovery,
         .changes = {SET(TURBO_RATE_MATCHING, shift[2], 0)}},
        {"turbo-recovery/fillers-in-d2",
         "Rate recovery also passes over the first F positions of d2.",
         "Only d0 and d1 have NULL fillers.", recovery,
         .changes = {SET(TURBO_RATE_MATCHING, has_fillers[2], true)}},
        {"turbo-recovery/parities-in-sequence",
         "Rate recovery expects all of v1, and then all of v2.",
         "After v0 the buffer has v1 and v2 in turn.", recovery,
         .changes = {WRAP(TURBO_RATE_MATCHING, place, one_after_another)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_ignored_input("rv", 0, recovery);
}

static void overwrite(arena *pool, soft_string *stream, size_t first, size_t count, int8_t with) {
    int8_t *values = arena_copy(pool, stream->values, stream->count);
    if (first <= stream->count && count <= stream->count - first) {
        memset(values + first, with, count);
    }
    *stream = soft_view(values, stream->count);
}

static bool take_signs(workspace *work, const turbo_decoder *decoder, const turbo_block *block,
                       turbo_guess *guess) {
    (void)decoder;
    const soft_string systematic = block->streams.d[0];
    const size_t K = systematic.count - TURBO_STREAM_TAIL;
    uint8_t *bits = bits_alloc(work->pool, K);
    for (size_t k = (size_t)block->F; k < K; k++) {
        bits_put_word(bits, k, 1, systematic.values[k] < 0);
    }
    *guess = (turbo_guess){bits_view(bits, K), true};
    return true;
}

enum {
    NO_FIRST_PARITY,
    NO_SECOND_PARITY,
    PARITIES_EXCHANGED,
    NO_TAIL,
    FILLERS_UNKNOWN,
    FILLERS_AS_ONES
};

static bool decode_otherwise(workspace *work, const turbo_decoder *decoder,
                             const turbo_block *block, turbo_guess *guess) {
    const int64_t way = fault_of(work)->a;
    turbo_block taken = *block;
    soft_string *d = taken.streams.d;
    const size_t K = d[0].count - TURBO_STREAM_TAIL;
    if (way == NO_FIRST_PARITY || way == NO_SECOND_PARITY) {
        overwrite(work->pool, &d[way == NO_FIRST_PARITY ? 1 : 2], 0, K, 0);
    } else if (way == PARITIES_EXCHANGED) {
        d[1] = block->streams.d[2];
        d[2] = block->streams.d[1];
    }
    for (size_t stream = 0; stream < STREAM_COUNT; stream++) {
        if (way == NO_TAIL) {
            overwrite(work->pool, &d[stream], K, TURBO_STREAM_TAIL, 0);
        } else if (way >= FILLERS_UNKNOWN && stream < 2) {
            overwrite(work->pool, &d[stream], 0, (size_t)block->F,
                      way == FILLERS_UNKNOWN ? 0 : -SOFT_SURE);
            taken.F = 0;
        }
    }
    return TURBO_DECODER.run(work, decoder, &taken, guess);
}

static void add_turbo_decoder_faults(void) {
    const operation_set decoders =
        THESE(&OP_LTE_TURBO_DECODE, &OP_LTE_CODEBLOCK_DECODE, &OP_LTE_DLSCH_DECODE,
              &OP_LTE_DLSCH_COMBINE, &OP_LTE_ULSCH_DECODE);
    const char *both = "Decode d0 with d1, and the interleaved d0 with d2, in turn.";
    const char *known = "A filler is a known 0 in d0 and d1: give it the largest positive value.";
    const alteration otherwise = WRAP(TURBO_DECODER, run, decode_otherwise);
    const fault faults[] = {
        {"turbo-decoder/no-decoding", "The data is read from the signs of d0.", both, decoders,
         .changes = {WRAP(TURBO_DECODER, run, take_signs)}},
        {"turbo-decoder/first-parity-ignored", "The decoder makes no use of d1.", both, decoders,
         .changes = {otherwise}, .a = NO_FIRST_PARITY},
        {"turbo-decoder/second-parity-ignored", "The decoder makes no use of d2.", both, decoders,
         .changes = {otherwise}, .a = NO_SECOND_PARITY},
        {"turbo-decoder/parities-exchanged", "The decoder takes d1 for d2, and d2 for d1.", both,
         decoders, .changes = {otherwise}, .a = PARITIES_EXCHANGED},
        {"turbo-decoder/fillers-as-ones", "The decoder takes the fillers for ones.", known,
         decoders, .changes = {otherwise}, .a = FILLERS_AS_ONES},
        {"turbo-decoder/fillers-unknown", "The decoder knows nothing of the fillers.", known,
         decoders, .changes = {otherwise}, .a = FILLERS_UNKNOWN},
        {"turbo-decoder/tail-ignored", "The decoder makes no use of the twelve tail values.",
         "Start each backward recursion in state 0, after its three closing steps.", decoders,
         .changes = {otherwise}, .a = NO_TAIL, .beyond_witness = true},
        {"turbo-decoder/one-iteration", "The decoder stops after one iteration.",
         "Iterate until the CRC holds.", decoders, .changes = {SET(TURBO_DECODER, iterations, 1)}},
        {"turbo-decoder/two-iterations", "The decoder stops after two iterations.",
         "Allow more of them.", decoders, .changes = {SET(TURBO_DECODER, iterations, 2)},
         .beyond_witness = true},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_switch("single", 0, 1, THESE(&OP_LTE_CODEBLOCK_DECODE));
    add_ignored_input("N_IR", 0, THESE(&OP_LTE_DLSCH_DECODE, &OP_LTE_DLSCH_COMBINE));
    add_ignored_input("N_L", 1, THESE(&OP_LTE_DLSCH_DECODE, &OP_LTE_DLSCH_COMBINE));
}

static bool leave_ack_in_data(workspace *work, soft_string h, const lte_uplink_grant *grant,
                              lte_uplink_sizes sizes, lte_soft_parts *parts) {
    lte_uplink_sizes without = sizes;
    without.Q_prime_ack = 0;
    lte_soft_parts whole;
    if (!LTE_DEMULTIPLEXING.run(work, h, grant, sizes, parts) ||
        !LTE_DEMULTIPLEXING.run(work, h, grant, without, &whole)) {
        return false;
    }
    parts->of[LTE_PART_DATA] = whole.of[LTE_PART_DATA];
    parts->of[LTE_PART_CQI] = whole.of[LTE_PART_CQI];
    return true;
}

static void exchange_columns(workspace *work) {
    lte_channel_interleaver *clause = COPY_OF(work, LTE_CHANNEL_INTERLEAVER);
    memcpy(clause->ri_columns, LTE_CHANNEL_INTERLEAVER.ack_columns, sizeof clause->ri_columns);
    memcpy(clause->ack_columns, LTE_CHANNEL_INTERLEAVER.ri_columns, sizeof clause->ack_columns);
}

static void take_normal_columns(workspace *work) {
    lte_channel_interleaver *clause = COPY_OF(work, LTE_CHANNEL_INTERLEAVER);
    memcpy(clause->ri_columns[1], clause->ri_columns[0], sizeof clause->ri_columns[0]);
    memcpy(clause->ack_columns[1], clause->ack_columns[0], sizeof clause->ack_columns[0]);
}

static void add_uplink_faults(void) {
    const operation_set uplink = THESE(&OP_LTE_ULSCH_DECODE);
    const char *columns = "RI has columns 1, 10, 7, 4 and HARQ-ACK 2, 9, 8, 3; with the extended "
                          "prefix 0, 8, 5, 3 and 1, 7, 6, 2.";
    const fault faults[] = {
        {"lte-demultiplex/ack-left-in-data",
         "The values of HARQ-ACK also stay in the data or CQI that it overwrote.",
         "Nothing is known of what HARQ-ACK overwrote: give it 0.", uplink,
         .changes = {WRAP(LTE_DEMULTIPLEXING, run, leave_ack_in_data)}},
        {"lte-demultiplex/columns-exchanged", "RI and HARQ-ACK are read from each other's columns.",
         columns, uplink, .steps.alter_steps = exchange_columns},
        {"lte-demultiplex/normal-prefix-only",
         "RI and HARQ-ACK are always read from the columns of the normal cyclic prefix.", columns,
         uplink, .steps.alter_steps = take_normal_columns},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_ignored_input("N_bundled", 0, uplink);
}

void add_lte_shared_receiver_faults(void) {
    add_turbo_recovery_faults();
    add_turbo_decoder_faults();
    add_uplink_faults();
}
