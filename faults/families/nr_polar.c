/* Wrong polar codes: their length and mode, their positions, their encoding and rate matching. */
#include "operations/families/nr_polar.h"
#include "base/gather.h"
#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "faults/string_kinds.h"
#include "faults/thresholds.h"
#include "model/polar/encoder.h"
#include "model/polar/rate_matching.h"
#include "operations/families/nr_fields.h"

static polar_shape shape_with_pc_in_K(const polar_sizing *clause, polar_config config) {
    int64_t n_PC = POLAR_SIZING.shape(clause, config).n_PC;
    config.K += n_PC;
    polar_shape shape = POLAR_SIZING.shape(clause, config);
    shape.n_PC = n_PC;
    return shape;
}

static polar_shape shape_not_halved_at_bound(const polar_sizing *clause, polar_config config) {
    polar_sizing other = *clause;
    other.halve_up_to_length -= 16 * config.E == clause->halve_up_to_length << ceil_log2(config.E);
    return POLAR_SIZING.shape(&other, config);
}

static polar_shape shape_halved_at_rate(const polar_sizing *clause, polar_config config) {
    polar_sizing other = *clause;
    other.halve_below_rate += 16 * config.K == clause->halve_below_rate * config.E;
    return POLAR_SIZING.shape(&other, config);
}

static polar_shape shape_shortened_at_rate(const polar_sizing *clause, polar_config config) {
    polar_sizing other = *clause;
    other.puncture_up_to_rate -= 16 * config.K == clause->puncture_up_to_rate * config.E;
    return POLAR_SIZING.shape(&other, config);
}

static polar_shape shape_punctured_at_N(const polar_sizing *clause, polar_config config) {
    polar_shape shape = POLAR_SIZING.shape(clause, config);
    if (config.E == shape.N && 16 * config.K <= clause->puncture_up_to_rate * config.E) {
        shape.mode = POLAR_PUNCTURING;
    }
    return shape;
}

static void crashes_without_spare_bits(model_call *call) {
    polar_config config = input_polar_config(call);
    if (config.E == config.K + POLAR_SIZING.shape(&POLAR_SIZING, config).n_PC) {
        player_of(&call->work)->result = PLAY_CRASHED;
    }
}

static void add_shapes(void) {
    operation_set both = THESE(&OP_NR_POLAR_CONSTRUCT, &OP_NR_POLAR_RATEMATCH);
    static const char halve[] =
        "Take the power of two below E if E is at most 9/8 of it and K/E is below 9/16.";
    static const char mode[] =
        "Repeat if E is N or more; else puncture if K/E is at most 7/16; else shorten.";
    static const char most[] = "N is at most 512 on the downlink, and 1024 on the uplink.";
    const fault faults[] = {
        {"polar-rates-count-parity-checks", "The length and the mode are chosen by K + n_PC.",
         "Choose both by K alone.", both,
         .changes = {WRAP(POLAR_SIZING, shape, shape_with_pc_in_K)}},
        {"polar-never-halved", "N is never the power of two below E for being near it.", halve,
         both, .changes = {SET(POLAR_SIZING, halve_up_to_length, 8)}},
        {"polar-halved-at-any-rate", "N is the power of two just below E at any rate.", halve, both,
         .changes = {SET(POLAR_SIZING, halve_below_rate, 17)}},
        {"polar-not-halved-at-9-8", "An E of exactly 9/8 of a power of two takes the next one.",
         halve, both, .changes = {WRAP(POLAR_SIZING, shape, shape_not_halved_at_bound)}},
        {"polar-halved-at-9-16", "K/E of exactly 9/16 takes the power of two just below E.", halve,
         both, .changes = {WRAP(POLAR_SIZING, shape, shape_halved_at_rate)}},
        {"polar-no-lowest-rate", "N is not limited by the lowest rate, 1/8.",
         "N is at most the first power of two from 8 K on.", both,
         .changes = {SET(POLAR_SIZING, lowest_rate_den, 64)}},
        {"polar-downlink-to-1024", "The downlink's N goes up to 1024.", most, both,
         .changes = {SET(POLAR_SIZING, n_max_downlink, 10)}},
        {"polar-uplink-to-512", "The uplink's N ends at 512.", most, both,
         .changes = {SET(POLAR_SIZING, n_max_uplink, 9)}},
        {"polar-shortened-at-7-16", "K/E of exactly 7/16 is shortened.", mode, both,
         .changes = {WRAP(POLAR_SIZING, shape, shape_shortened_at_rate)}},
        {"polar-always-shortened", "A code is shortened where it should be punctured.", mode, both,
         .changes = {SET(POLAR_SIZING, puncture_up_to_rate, 0)}},
        {"polar-always-punctured", "A code is punctured where it should be shortened.", mode, both,
         .changes = {SET(POLAR_SIZING, puncture_up_to_rate, 16)}},
        {"polar-punctured-at-n", "With E = N, the low positions are barred as for puncturing.",
         mode, THESE(&OP_NR_POLAR_CONSTRUCT),
         .changes = {WRAP(POLAR_SIZING, shape, shape_punctured_at_N)}},
        {"polar-crashes-without-spare-bits", "It crashes where E = K + n_PC.",
         "Take that E too, or answer that it is unsupported.", both,
         .steps.alter_outputs = crashes_without_spare_bits},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_cut(SIDE_INPUT, "K", 8, both);
    add_cut(SIDE_INPUT, "E", 13, both);
}

static void bar_nothing(const polar_construction *clause, const polar_shape *shape, int64_t E,
                        bool *barred) {
    (void)clause, (void)E;
    memset(barred, 0, (size_t)shape->N * sizeof *barred);
}

static int64_t no_range(int64_t dividend, int64_t divisor) {
    (void)dividend, (void)divisor;
    return 0;
}

static void bar_low_range_only(const polar_construction *clause, const polar_shape *shape,
                               int64_t E, bool *barred) {
    static const polar_subblock_pattern AT_ZERO = {{0}};
    polar_shape other = *shape;
    other.P = shape->mode == POLAR_PUNCTURING ? &AT_ZERO : shape->P;
    POLAR_CONSTRUCTION.bar(clause, &other, E, barred);
}

static void subblocks_in_order(workspace *work) {
    polar_subblock_pattern *P = COPY_OF(work, POLAR_SUBBLOCK_PATTERN);
    for (int i = 0; i < POLAR_SUBBLOCKS; i++) {
        P->entries[i] = (uint16_t)i;
    }
}

static void subblocks_inverted(workspace *work) {
    polar_subblock_pattern *P = COPY_OF(work, POLAR_SUBBLOCK_PATTERN);
    for (int i = 0; i < POLAR_SUBBLOCKS; i++) {
        P->entries[POLAR_SUBBLOCK_PATTERN.entries[i]] = (uint16_t)i;
    }
}

static size_t position_of_rank(size_t N, size_t rank) {
    const uint16_t *entry = POLAR_RELIABILITY.entries;
    while (*entry >= N || rank-- > 0) {
        entry++;
    }
    return *entry;
}

/* a: whether the three lowest used positions are then taken as ranks. */
static void checks_at_lowest_positions(model_call *call) {
    bit_string used = output_given(call, "info_mask")->bits;
    bit_string *checks = &output_given(call, "pc_mask")->bits;
    uint8_t *bytes = bits_alloc(call->work.pool, used.count);
    for (size_t i = 0, left = bits_all_zero(*checks) ? 0 : 3; left > 0; i++) {
        if (bit_at(used.bytes, i)) {
            bit_flip(bytes, fault_of(&call->work)->a ? position_of_rank(used.count, i) : i);
            left--;
        }
    }
    *checks = bits_view(bytes, used.count);
}

static void add_constructions(void) {
    operation_set construct = THESE(&OP_NR_POLAR_CONSTRUCT);
    static const char bar[] = "With shortening, bar J(E) on. With puncturing, bar J(0) to J(N - E "
                              "- 1) and the low range of 5.4.1.1.";
    static const char checks[] = "Take the three least reliable of the used positions, or two and "
                                 "the lightest row if E - K is above 189.";
    const fault faults[] = {
        {"polar-nothing-barred", "Positions are used as if all N bits were sent.", bar, construct,
         .changes = {WRAP(POLAR_CONSTRUCTION, bar, bar_nothing)}},
        {"polar-low-range-not-barred", "With puncturing, only the punctured positions are barred.",
         bar, construct, .changes = {WRAP(POLAR_CONSTRUCTION, round_barred, no_range)}},
        {"polar-punctured-not-barred",
         "With puncturing, only the low range of positions is barred.", bar, construct,
         .changes = {WRAP(POLAR_CONSTRUCTION, bar, bar_low_range_only)}},
        {"polar-barred-without-subblocks",
         "Positions are barred as if there were no sub-block interleaver.", bar, construct,
         .steps.alter_steps = subblocks_in_order},
        {"polar-no-parity-checks", "K of 18 to 25 gets no parity-check bits.", checks, construct,
         .changes = {SET(POLAR_SIZING, longest_with_pc, 0)}},
        {"polar-no-light-parity-check",
         "The three parity checks take the least reliable positions at any E.", checks, construct,
         .changes = {SET(POLAR_CONSTRUCTION, light_pc_above, POLAR_MAX_E)}},
        {"polar-parity-checks-first", "The parity checks take the three lowest used positions.",
         checks, construct, .steps.alter_outputs = checks_at_lowest_positions},
        {"polar-parity-checks-among-ranks",
         "The three lowest used positions are taken as ranks in the reliability order, and the "
         "parity checks are put there.",
         checks, construct, .steps.alter_outputs = checks_at_lowest_positions, .a = true},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_rounding((quotient){"polar-low-range", MEMBER(POLAR_CONSTRUCTION, round_barred),
                            "The end of the low range that puncturing bars", MEND_CEILING,
                            construct},
                 ROUNDED_DOWN);
    add_rounding((quotient){"polar-low-range", MEMBER(POLAR_CONSTRUCTION, round_barred),
                            "The end of the low range that puncturing bars", MEND_CEILING,
                            construct},
                 EXACT_FIT_SKIPPED);
    add_threshold((threshold){"polar-light-check-above", MEMBER(POLAR_CONSTRUCTION, light_pc_above),
                              "The largest E - K without a parity check on the lightest row",
                              construct, .wrong = {188, 190, 192}});
    add_threshold((threshold){"polar-longest-with-checks", MEMBER(POLAR_SIZING, longest_with_pc),
                              "The largest K with parity-check bits", construct,
                              .wrong = {24, 31, 19}});
}

static void data_unchanged(model_call *call) {
    output_bits(call, "codeword", input_bits(call, "data"));
}

/* a: whether the inverse is applied; else the entries below K are taken as they are. */
static void interleaved_otherwise(model_call *call) {
    bit_string c = input_bits(call, "data");
    uint16_t right[POLAR_MAX_INTERLEAVED];
    uint16_t sources[POLAR_MAX_INTERLEAVED] = {0};
    polar_interleaver_sources(&call->work, c.count, right);
    for (size_t m = 0, k = 0; m < POLAR_MAX_INTERLEAVED; m++) {
        if (fault_of(&call->work)->a && m < c.count) {
            sources[right[m]] = (uint16_t)m;
        } else if (!fault_of(&call->work)->a && POLAR_INPUT_PATTERN.entries[m] < c.count) {
            sources[k++] = POLAR_INPUT_PATTERN.entries[m];
        }
    }
    output_bits(call, "codeword", bits_gather(call->work.pool, c, sources, c.count));
}

static void uplink_interleaved(model_call *call, record *in) {
    bit_string *data = &in->values[0].bits;
    if (input_number(call, "uplink") && data->count <= POLAR_MAX_INTERLEAVED) {
        polar_interleave(&call->work, *data, data);
    }
}

static void with_bit_reversal(model_call *call) {
    bit_string *d = first_output(call);
    uint16_t sources[POLAR_MAX_N];
    for (uint32_t i = 0; i < d->count; i++) {
        sources[i] = (uint16_t)word_reverse(i, (unsigned)floor_log2(d->count));
    }
    *d = bits_gather(call->work.pool, *d, sources, d->count);
}

static void transposed(model_call *call) {
    bit_string *d = first_output(call);
    polar_transform(&call->work, bits_reversed(call->work.pool, input_bits(call, "data")), d);
    *d = bits_reversed(call->work.pool, *d);
}

static bit_string checks_left_zero(arena *pool, const polar_encoder *clause, const polar_code *code,
                                   bit_string c) {
    bit_string u = POLAR_ENCODER.place(pool, clause, code, c);
    uint8_t *bytes = bits_duplicate(pool, u, 0);
    for (size_t i = 0; i < u.count / 8; i++) {
        bytes[i] &= (uint8_t)~code->pc_mask.bytes[i];
    }
    return bits_view(bytes, u.count);
}

static bit_string checks_feed_checks(arena *pool, const polar_encoder *clause,
                                     const polar_code *code, bit_string c) {
    bit_string u = checks_left_zero(pool, clause, code, c);
    uint8_t *bytes = bits_duplicate(pool, u, 0);
    for (size_t i = 0; i < u.count; i++) {
        for (size_t j = i % 5; j < i && bit_at(code->pc_mask.bytes, i); j += 5) {
            bytes[i / 8] ^= (uint8_t)(bit_at(bytes, j) << (7 - i % 8));
        }
    }
    return bits_view(bytes, u.count);
}

static bit_string placed_by_reliability(arena *pool, const polar_encoder *clause,
                                        const polar_code *code, bit_string c) {
    uint16_t rank_among_data[POLAR_MAX_N] = {0};
    uint16_t sources[POLAR_MAX_N] = {0};
    for (size_t rank = 0, k = 0; rank < POLAR_MAX_N; rank++) {
        size_t i = POLAR_RELIABILITY.entries[rank];
        if (i < code->info_mask.count && bit_at(code->info_mask.bytes, i) &&
            !bit_at(code->pc_mask.bytes, i)) {
            rank_among_data[i] = (uint16_t)++k;
        }
    }
    for (size_t i = 0, k = 0; i < code->info_mask.count; i++) {
        if (rank_among_data[i]) {
            sources[k++] = (uint16_t)(rank_among_data[i] - 1);
        }
    }
    return POLAR_ENCODER.place(pool, clause, code, bits_gather(pool, c, sources, c.count));
}

static void add_encoders(void) {
    operation_set interleaver = THESE(&OP_NR_POLAR_INTERLEAVE);
    operation_set transform = THESE(&OP_NR_POLAR_TRANSFORM);
    operation_set encoder = THESE(&OP_NR_POLAR_ENCODE);
    static const char interleave[] = "On the downlink alone, send bit p - (164 - K) for each entry "
                                     "p from 164 - K up, in the table's order.";
    static const char matrix[] =
        "Output bit j is the XOR of the input bits i for which i AND j = j.";
    static const char check[] =
        "A parity check is the XOR of the earlier data positions that equal its own modulo 5.";
    const fault faults[] = {
        {"polar-not-interleaved", "The downlink's input is not interleaved.", interleave,
         interleaver, .steps.alter_outputs = data_unchanged},
        {"polar-interleaver-inverted", "The downlink's input is deinterleaved, not interleaved.",
         interleave, interleaver, .steps.alter_outputs = interleaved_otherwise, .a = true},
        {"polar-interleaver-from-low-entries",
         "The input interleaver takes the table's entries below K.", interleave, interleaver,
         .steps.alter_outputs = interleaved_otherwise},
        {"polar-data-reversed", "The polar code takes its bits from the last to the first.",
         "Begin with the first bit of the message, and end with its CRC.", encoder,
         .steps.alter_inputs = first_input_reversed},
        {"polar-uplink-interleaved", "The uplink's input is interleaved too, up to K = 164.",
         interleave, encoder, .steps.alter_inputs = uplink_interleaved},
        {"polar-bit-reversal", "The transform's output stands in bit-reversed order.", matrix,
         transform, .steps.alter_outputs = with_bit_reversal},
        {"polar-transposed", "The transform uses the transpose of G_N.", matrix, transform,
         .steps.alter_outputs = transposed},
        {"polar-placed-by-reliability",
         "The bits fill their positions from the least reliable to the most.",
         "Fill them in rising order of position.", encoder,
         .changes = {WRAP(POLAR_ENCODER, place, placed_by_reliability)}},
        {"polar-parity-checks-zero", "The parity-check bits are 0.", check, encoder,
         .changes = {WRAP(POLAR_ENCODER, place, checks_left_zero)}},
        {"polar-parity-checks-fed-back", "A parity check also adds the earlier parity checks.",
         check, encoder, .changes = {WRAP(POLAR_ENCODER, place, checks_feed_checks)}},
        {"polar-parity-checks-of-all", "A parity check is the XOR of all earlier data.", check,
         encoder, .changes = {SET(POLAR_ENCODER, pc_period, 1)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
}

static void select_first(const polar_shape *shape, int64_t E, uint16_t *e) {
    polar_shape other = *shape;
    other.mode = POLAR_REPETITION;
    POLAR_RATE_MATCHER.select(&other, E, e);
}

static void select_last(const polar_shape *shape, int64_t E, uint16_t *e) {
    polar_shape other = *shape;
    other.mode = E < shape->N ? POLAR_PUNCTURING : POLAR_REPETITION;
    POLAR_RATE_MATCHER.select(&other, E, e);
}

static void repeat_without_subblocks(const polar_shape *shape, int64_t E, uint16_t *e) {
    POLAR_RATE_MATCHER.select(shape, E, e);
    for (int64_t k = shape->N; k < E; k++) {
        e[k] = (uint16_t)(k % shape->N);
    }
}

static void no_triangle(const uint16_t *e, int64_t E, uint16_t *f) {
    memcpy(f, e, (size_t)E * sizeof *e);
}

static void triangle_inverted(const uint16_t *e, int64_t E, uint16_t *f) {
    uint16_t sources[POLAR_MAX_E];
    for (int64_t k = 0; k < E; k++) {
        f[k] = (uint16_t)k;
    }
    POLAR_RATE_MATCHER.interleave(f, E, sources);
    for (int64_t k = 0; k < E; k++) {
        f[sources[k]] = e[k];
    }
}

static void triangle_never_full(const uint16_t *e, int64_t E, uint16_t *f) {
    int64_t T = 1;
    while (T * (T + 1) / 2 <= E) {
        T++;
    }
    for (int64_t column = 0; column < T; column++) {
        for (int64_t row = 0, k = column; row < T - column && k < E; k += T - row++) {
            *f++ = e[k];
        }
    }
}

static void triangle_on_downlink(model_call *call) {
    bit_string *f = &output_given(call, "codeword")->bits;
    if (!input_number(call, "uplink")) {
        uint16_t *order = arena_alloc(call->work.pool, 2 * sizeof *order * f->count);
        for (uint32_t k = 0; k < f->count; k++) {
            order[k] = (uint16_t)k;
        }
        POLAR_RATE_MATCHER.interleave(order, f->count, order + f->count);
        *f = bits_gather(call->work.pool, *f, order + f->count, f->count);
    }
}

static void add_rate_matchers(void) {
    operation_set matcher = THESE(&OP_NR_POLAR_RATEMATCH);
    static const char subblocks[] = "Take y(i) = d(J(i)), and select from y.";
    static const char select[] =
        "Puncturing sends the last E bits of y, and shortening the first E.";
    static const char triangle[] = "On the uplink alone, write the rows of the least triangle that "
                                   "holds E bits, and read its columns.";
    const fault faults[] = {
        {"polar-no-subblock-interleaving", "The sub-blocks are sent in their own order.", subblocks,
         matcher, .steps.alter_steps = subblocks_in_order},
        {"polar-subblocks-inverted", "The sub-blocks are sent in the inverse of their pattern.",
         subblocks, matcher, .steps.alter_steps = subblocks_inverted},
        {"polar-repeats-without-subblocks", "The repeated bits are not sub-block interleaved.",
         subblocks, matcher,
         .changes = {WRAP(POLAR_RATE_MATCHER, select, repeat_without_subblocks)}},
        {"polar-punctures-the-end", "Puncturing sends the first E bits.", select, matcher,
         .changes = {WRAP(POLAR_RATE_MATCHER, select, select_first)}},
        {"polar-shortens-the-start", "Shortening sends the last E bits.", select, matcher,
         .changes = {WRAP(POLAR_RATE_MATCHER, select, select_last)}},
        {"polar-no-triangle", "The uplink's bits are not interleaved by the triangle.", triangle,
         matcher, .changes = {WRAP(POLAR_RATE_MATCHER, interleave, no_triangle)}},
        {"polar-triangle-inverted", "The triangle is written by columns and read by rows.",
         triangle, matcher, .changes = {WRAP(POLAR_RATE_MATCHER, interleave, triangle_inverted)}},
        {"polar-triangle-never-full", "An E that fills a triangle takes the next larger one.",
         triangle, matcher, .changes = {WRAP(POLAR_RATE_MATCHER, interleave, triangle_never_full)}},
        {"polar-triangle-on-downlink", "The downlink's bits are interleaved by the triangle too.",
         triangle, matcher, .steps.alter_outputs = triangle_on_downlink},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_packing_faults("polar-rate-matching", "the rate-matched polar block", matcher);
}

void add_nr_polar_faults(void) {
    add_shapes();
    add_constructions();
    add_encoders();
    add_rate_matchers();
}
