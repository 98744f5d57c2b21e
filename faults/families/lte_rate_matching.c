/* Wrong rate matching, of the turbo code and of the tail-biting code. */
#include "base/bit_words.h"
#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "faults/string_kinds.h"
#include "model/conv/rate_matching.h"
#include "model/lte/segmentation.h"
#include "model/turbo/rate_matching.h"
#include "operations/families/lte_control.h"
#include "operations/families/lte_shared_channel.h"

static const char NULLS_IN_FRONT[] = "Put the NULLs in front of each stream, and pass over them.";

static int64_t nulls_behind(int64_t D, int64_t column, int64_t row) {
    int64_t place = (column + SUBBLOCK_COLUMNS * row) % (SUBBLOCK_COLUMNS * subblock_rows(D));
    return place < D ? place : -1;
}

static int64_t one_after_another(int64_t K_pi, int64_t stream, int64_t k) {
    return stream * K_pi + k;
}

static int64_t second_parity_first(int64_t K_pi, int64_t stream, int64_t k) {
    return TURBO_RATE_MATCHING.place(K_pi, stream ? STREAM_COUNT - stream : 0, k);
}

/* The fault's details are the other column order, or NULL for none at all. */
static void set_columns(const workspace *work, uint8_t *P) {
    const uint8_t *other = fault_of(work)->details;
    for (size_t column = 0; column < SUBBLOCK_COLUMNS; column++) {
        P[column] = other ? other[column] : (uint8_t)column;
    }
}

static void other_turbo_columns(workspace *work) {
    turbo_rate_matching *clause = COPY_OF(work, TURBO_RATE_MATCHING);
    set_columns(work, clause->P);
}

static void other_conv_columns(workspace *work) {
    conv_rate_matching *clause = COPY_OF(work, CONV_RATE_MATCHING);
    set_columns(work, clause->P);
}

static int64_t k0_of_whole_buffer(const turbo_rate_matching *clause, int64_t K,
                                  turbo_selection selection) {
    selection.N_cb = turbo_K_w(K);
    return TURBO_RATE_MATCHING.k0(clause, K, selection);
}

static int64_t k0_in_sending_order(const turbo_rate_matching *clause, int64_t K,
                                   turbo_selection selection) {
    static const int64_t order[] = {0, 2, 3, 1};
    selection.rv = order[selection.rv];
    return TURBO_RATE_MATCHING.k0(clause, K, selection);
}

typedef enum {
    LIMIT_IGNORED,
    LIMIT_ONLY_FOR_K0,
    K0_WITHOUT_NULLS,
    NULLS_SENT,
    STOPS_AT_END,
    STOPS_AFTER_TURN,
    WRAPS_TO_RV_0,
} wrong_walk;

enum { NULL_PLACE = 2 };

/* Each place of the whole circular buffer: its bit, or NULL_PLACE. */
static const uint8_t *fill_buffer(arena *pool, const turbo_rate_matching *clause,
                                  const coded_streams *streams, int64_t F) {
    int64_t D = streams->d[0].count, K_pi = turbo_K_pi(D - TURBO_STREAM_TAIL), R = subblock_rows(D);
    uint8_t *w = arena_alloc(pool, (size_t)(STREAM_COUNT * K_pi));
    for (int64_t stream = 0; stream < STREAM_COUNT; stream++) {
        for (int64_t column = 0; column < SUBBLOCK_COLUMNS; column++) {
            for (int64_t row = 0; row < R; row++) {
                int64_t bit = clause->source(D, clause->P[column] + clause->shift[stream], row);
                w[clause->place(K_pi, stream, column * R + row)] =
                    (uint8_t)(bit < (clause->has_fillers[stream] ? F : 0)
                                  ? NULL_PLACE
                                  : bit_at(streams->d[stream].bytes, (size_t)bit));
            }
        }
    }
    return w;
}

/* a: the wrong_walk. */
static bool walk_wrongly(workspace *work, const turbo_rate_matching *clause,
                         const coded_streams *streams, turbo_selection selection, int64_t E,
                         bit_string *e) {
    int64_t K = (int64_t)streams->d[0].count - TURBO_STREAM_TAIL, way = fault_of(work)->a;
    if (!streams_alike(work, streams) || !turbo_selection_fits(work, K, selection)) {
        return false;
    }
    const uint8_t *w = fill_buffer(work->pool, clause, streams, selection.F);
    int64_t end = way == LIMIT_IGNORED || way == LIMIT_ONLY_FOR_K0 ? turbo_K_w(K) : selection.N_cb;
    selection.N_cb = way == LIMIT_IGNORED ? end : selection.N_cb;
    int64_t k0 = clause->k0(clause, K, selection),
            restart = way == WRAPS_TO_RV_0 ? 2 * subblock_rows(K + TURBO_STREAM_TAIL) : 0;
    int64_t k = way == K0_WITHOUT_NULLS ? 0 : k0 % end, sent = way == K0_WITHOUT_NULLS ? -k0 : 0;
    int64_t places = way == STOPS_AT_END ? end - k : way == STOPS_AFTER_TURN ? end : (E + k0) * end;
    uint8_t *bytes = bits_alloc(work->pool, (size_t)E);
    for (; sent < E && places; places--, k = k + 1 < end ? k + 1 : restart) {
        if (w[k] == 1 && sent >= 0) {
            bit_flip(bytes, (size_t)sent);
        }
        sent += w[k] != NULL_PLACE || way == NULLS_SENT;
    }
    *e = bits_view(bytes, (size_t)E);
    return true;
}

static void note_fillers(model_call *call, record *in) {
    lte_sizes sizes = {0};
    lte_segment_sizes(&call->work, (int64_t)in->values[0].bits.count + 24, &sizes);
    player_of(&call->work)->memory = (uint32_t)sizes.F;
}

static bool with_noted_fillers(workspace *work, const turbo_rate_matching *clause,
                               const coded_streams *streams, turbo_selection selection, int64_t E,
                               bit_string *e) {
    coded_streams cleared = *streams;
    selection.F = player_of(work)->memory;
    for (size_t i = 0; i < 2; i++) {
        uint8_t *bytes = bits_duplicate(work->pool, streams->d[i], 0);
        bits_fill(bytes, 0, (size_t)min_of(selection.F, streams->d[i].count), false);
        cleared.d[i] = bits_view(bytes, streams->d[i].count);
    }
    return TURBO_RATE_MATCHING.run(work, clause, &cleared, selection, E, e);
}

static void add_walks(operation_set matcher) {
    const char *limit = "Take k0 from N_cb, and wrap at N_cb.";
    const char *wrap = "Go on from place 0 of the buffer, until E bits are sent.";
    const struct {
        const char *id, *text, *mend;
    } walks[] = {
        [LIMIT_IGNORED] = {"limit-ignored",
                           "The whole circular buffer is used, whatever its limit.", limit},
        [LIMIT_ONLY_FOR_K0] =
            {"limit-only-for-k0",
             "k0 follows N_cb, but reading goes on to the end of the whole buffer.", limit},
        [K0_WITHOUT_NULLS] = {"k0-without-nulls",
                              "k0 is counted in a buffer that has lost its NULLs.",
                              "Count the NULLs in k0 and N_cb, but not in E."},
        [NULLS_SENT] = {"nulls-sent", "The turbo buffer's NULLs are sent, as zeros.",
                        NULLS_IN_FRONT},
        [STOPS_AT_END] = {"stops-at-end", "Zeros follow the last place of the turbo buffer.", wrap},
        [STOPS_AFTER_TURN] = {"stops-after-turn", "Zeros follow one turn of the turbo buffer.",
                              wrap},
        [WRAPS_TO_RV_0] = {"wraps-to-rv-0",
                           "After its last place, the turbo buffer is read on from place 2R.",
                           wrap},
    };
    for (size_t i = 0; i < COUNT_OF(walks); i++) {
        catalogue_add((fault){phrase("turbo-buffer/%s", walks[i].id), walks[i].text, walks[i].mend,
                              matcher, .changes = {WRAP(TURBO_RATE_MATCHING, run, walk_wrongly)},
                              .a = (int64_t)i});
    }
}

static void add_turbo_matching(void) {
    operation_set matcher = THESE(&OP_LTE_TURBO_RATEMATCH);
    const char *order = "After v0, take v1 and v2 in turn, v1 first.";
    const char *shift = "Read d2, and only d2, one place further on.";
    const char *columns = "Use the column order of Table 5.1.4-1, which opens 0, 16, 8, 24.";
    const char *fillers = "Pass over the first block's fillers in d0 and d1, but not in d2.";
    const char *k0 = "Start at R (2 ceil(N_cb / 8R) rv + 2).";
    const fault faults[] = {
        {"turbo-buffer/parities-in-a-row", "The turbo buffer holds all of v1, and then all of v2.",
         order, matcher, .changes = {WRAP(TURBO_RATE_MATCHING, place, one_after_another)}},
        {"turbo-buffer/v2-first", "In the turbo buffer, each bit of v2 comes before that of v1.",
         order, matcher, .changes = {WRAP(TURBO_RATE_MATCHING, place, second_parity_first)}},
        {"turbo-subblock/d2-not-shifted",
         "The turbo code's d2 is interleaved just as d0 and d1 are.", shift, matcher,
         .changes = {SET(TURBO_RATE_MATCHING, shift[2], 0)}},
        {"turbo-subblock/d1-shifted",
         "The turbo code's d1 is interleaved as d2 is, one place further on.", shift, matcher,
         .changes = {SET(TURBO_RATE_MATCHING, shift[1], 1)}},
        {"turbo-subblock/nulls-behind", "The turbo code's streams are padded with NULLs behind.",
         NULLS_IN_FRONT, matcher, .changes = {WRAP(TURBO_RATE_MATCHING, source, nulls_behind)}},
        {"turbo-subblock/tail-biting-columns",
         "The turbo code's streams are read in the tail-biting code's column order.", columns,
         matcher, .steps.alter_steps = other_turbo_columns, .details = CONV_RATE_MATCHING.P},
        {"turbo-subblock/columns-in-order",
         "The turbo code's streams are read column by column, unpermuted.", columns, matcher,
         .steps.alter_steps = other_turbo_columns},
        {"turbo-fillers/sent", "The fillers of d0 and d1 are sent, as zeros.", fillers, matcher,
         .changes = {SET(TURBO_RATE_MATCHING, has_fillers[0], 0),
                     SET(TURBO_RATE_MATCHING, has_fillers[1], 0)}},
        {"turbo-fillers/sent-in-d1", "The fillers of d1 are sent, as zeros.", fillers, matcher,
         .changes = {SET(TURBO_RATE_MATCHING, has_fillers[1], 0)}},
        {"turbo-fillers/skipped-in-d2", "The first F bits of d2 are passed over too.", fillers,
         matcher, .changes = {SET(TURBO_RATE_MATCHING, has_fillers[2], 1)}},
        {"turbo-fillers/skipped-in-every-block",
         "The first F bits of d0 and d1 are passed over in every code block.", fillers,
         THESE(&OP_LTE_DLSCH_ENCODE), .steps.alter_inputs = note_fillers,
         .changes = {WRAP(TURBO_RATE_MATCHING, run, with_noted_fillers)}},
        {"turbo-k0/from-zero", "k0 lacks its 2R, so rv 0 starts at place 0.", k0, matcher,
         .changes = {SET(TURBO_RATE_MATCHING, first_column, 0)}},
        {"turbo-k0/half-steps", "Each rv moves k0 on by half of its step.", k0, matcher,
         .changes = {SET(TURBO_RATE_MATCHING, columns_per_rv, 1)}},
        {"turbo-k0/of-whole-buffer", "k0 is taken from K_w, also where N_cb is less.", k0, matcher,
         .changes = {WRAP(TURBO_RATE_MATCHING, k0, k0_of_whole_buffer)}},
        {"turbo-k0/in-sending-order", "rv 1, 2 and 3 start where 2, 3 and 1 should.",
         "rv is the redundancy version itself, not the number of the transmission.", matcher,
         .changes = {WRAP(TURBO_RATE_MATCHING, k0, k0_in_sending_order)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_walks(matcher);
    add_ceiling((quotient){"turbo-k0", MEMBER(TURBO_RATE_MATCHING, round_k0), "N_cb / 8R in k0",
                           MEND_CEILING, matcher});
    add_ignored_input("rv", 0, matcher);
    add_cut(SIDE_INPUT, "E", 15, matcher);
    add_cut(SIDE_INPUT, "E", 16, matcher);
    add_packing_faults("turbo-rate-matching", "a rate-matched turbo block", matcher);
}

/* The streams from `first` on are taken in turn. */
static conv_place after_in_turn(conv_place place, int64_t R, int64_t first) {
    if (place.stream < first) {
        return CONV_RATE_MATCHING.after(place, R);
    }
    if (place.stream + 1 < STREAM_COUNT) {
        return (conv_place){place.stream + 1, place.column, place.row};
    }
    conv_place next = CONV_RATE_MATCHING.after(place, R);
    next.stream = next.stream ? first : 0;
    return next;
}

static conv_place all_in_turn(conv_place place, int64_t R) {
    return after_in_turn(place, R, 0);
}

static conv_place two_in_turn(conv_place place, int64_t R) {
    return after_in_turn(place, R, 1);
}

static void one_turn_only(model_call *call) {
    *first_output(call) = bits_zero_from(call->work.pool, *first_output(call),
                                         STREAM_COUNT * (size_t)input_bits(call, "d0").count);
}

static bool conv_nulls_sent(workspace *work, const conv_rate_matching *clause,
                            const coded_streams *streams, int64_t E, bit_string *e) {
    if (!streams_alike(work, streams)) {
        return false;
    }
    size_t nulls = -(size_t)streams->d[0].count % SUBBLOCK_COLUMNS;
    coded_streams padded;
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        padded.d[i] =
            bits_joined(work->pool, bits_view(bits_alloc(work->pool, nulls), nulls), streams->d[i]);
    }
    return CONV_RATE_MATCHING.run(work, clause, &padded, E, e);
}

static void add_conv_matching(void) {
    operation_set matcher = THESE(&OP_LTE_CONV_RATEMATCH);
    const char *order = "Take all of v0, then all of v1, then all of v2, from the first place.";
    const char *columns =
        "Read all three streams in the column order of Table 5.1.4-2, which opens 1, 17, 9, 25.";
    const fault faults[] = {
        {"conv-buffer/all-in-turn",
         "The tail-biting code's buffer takes a bit of v0, v1 and v2 in turn.", order, matcher,
         .changes = {WRAP(CONV_RATE_MATCHING, after, all_in_turn)}},
        {"conv-buffer/parities-in-turn",
         "The tail-biting code's buffer takes v1 and v2 in turn, as the turbo code's does.", order,
         matcher, .changes = {WRAP(CONV_RATE_MATCHING, after, two_in_turn)}},
        {"conv-buffer/from-2r",
         "The tail-biting code's buffer is read from place 2R, as the turbo code's is.", order,
         matcher, .changes = {SET(CONV_RATE_MATCHING, first.column, 2)}},
        {"conv-buffer/stops-after-turn", "Zeros follow one turn of the tail-biting code's buffer.",
         "Repeat the buffer until E bits are sent.", matcher, .steps.alter_outputs = one_turn_only},
        {"conv-buffer/nulls-sent", "The NULLs of the tail-biting code's buffer are sent, as zeros.",
         NULLS_IN_FRONT, matcher, .changes = {WRAP(CONV_RATE_MATCHING, run, conv_nulls_sent)}},
        {"conv-subblock/nulls-behind",
         "The tail-biting code's streams are padded with NULLs behind.", NULLS_IN_FRONT, matcher,
         .changes = {WRAP(CONV_RATE_MATCHING, source, nulls_behind)}},
        {"conv-subblock/d2-shifted",
         "The tail-biting code's d2 is read one place further on, as the turbo code's is.", columns,
         matcher, .changes = {SET(CONV_RATE_MATCHING, shift[2], 1)}},
        {"conv-subblock/turbo-columns",
         "The tail-biting code's streams are read in the turbo code's column order.", columns,
         matcher, .steps.alter_steps = other_conv_columns, .details = TURBO_RATE_MATCHING.P},
        {"conv-subblock/columns-in-order",
         "The tail-biting code's streams are read column by column, unpermuted.", columns, matcher,
         .steps.alter_steps = other_conv_columns},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_cut(SIDE_INPUT, "E", 8, matcher);
    add_packing_faults("conv-rate-matching", "a rate-matched tail-biting block", matcher);
}

void add_lte_rate_matching_faults(void) {
    add_turbo_matching();
    add_conv_matching();
}
