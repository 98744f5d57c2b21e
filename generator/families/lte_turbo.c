/* One code block: the turbo code, its interleaver and its rate matching. */
#include "generator/families/answered.h"
#include "generator/families/lte_blocks.h"
#include "operations/families/lte_shared_channel.h"

#define WHY_CLOSING_STATE "closing-state"

static const explained_flag NOTES[] = {
    {WHY_BLOCK_SIZE, "One of the turbo code's block sizes, each of which has its own interleaver."},
    {WHY_CLOSING_STATE,
     "One of the 64 pairs of states from which the two encoders close: hunts the tail."},
    {WHY_REDUNDANCY,
     "One rv, with one count of NULLs in the buffer: hunts the place where sending starts."},
    {WHY_TURN,
     "Ends at once, at about one turn of the circular buffer, or after several: hunts the wrap."},
};

enum { BLOCK_CRC_BITS = 24 };

static const int64_t FILLER_COUNTS[] = {1, 8, 31, 32, 33, 63};

static int64_t number_or_zero(const test_case *item, const char *name) {
    return has_input(item->op, name) ? case_input(item, name) : 0;
}

static int64_t block_size(const test_case *item) {
    return item->op == &OP_LTE_TURBO_RATEMATCH
               ? case_size(item) - TURBO_STREAM_TAIL
               : case_size(item) + BLOCK_CRC_BITS * number_or_zero(item, "with_crc");
}

static bool has_fillers(const test_case *item) {
    return number_or_zero(item, "F") > 0;
}

static bool is_limited(const test_case *item) {
    return has_input(item->op, "N_cb") && case_input(item, "N_cb") < turbo_K_w(block_size(item));
}

/* A block with a CRC of its own, or with a limited buffer, is scheduled as a step of a channel. */
static bool is_scheduled(const test_case *item) {
    int64_t K = block_size(item);
    if (has_fillers(item) || is_limited(item) || !lte_block_is_scheduled(K, 0)) {
        return false;
    }
    if (!has_input(item->op, "E")) {
        return true;
    }
    int64_t E = case_input(item, "E");
    bool is_among_several = false;
    for (int64_t C = 2; C <= LTE_MOST_BLOCKS; C++) {
        is_among_several |= lte_block_is_scheduled(K, C);
    }
    return (is_among_several || !number_or_zero(item, "with_crc")) && E % 2 == 0 &&
           100 * K <= 93 * E && E <= 2 * (int64_t)LTE_MOST_SCHEDULED_SYMBOLS;
}

static void clear_fillers(const operation *op, record *in, arena *pool) {
    int index = field_find(op->inputs, "F");
    int64_t F = index < 0 ? 0 : in->values[index].number;
    for (size_t i = 0; F && i < (op == &OP_LTE_TURBO_RATEMATCH ? 2 : 1); i++) {
        bit_string *bits = &in->values[i].bits;
        uint8_t *bytes = bits_duplicate(pool, *bits, 0);
        bits_fill(bytes, 0, (size_t)min_of(F, bits->count), false);
        *bits = bits_view(bytes, bits->count);
    }
}

static void plan_encoder(builder *build) {
    add(build, WHY_EXAMPLE, SAMPLE(IN(data, 40, PAYLOAD_NUMBER, 0x1234abcd56)));
    for (int64_t i = 0; i < TURBO_SIZE_COUNT; i++) {
        add(build, WHY_BLOCK_SIZE, SAMPLE(IN(data, turbo_size_at(i))));
    }
    add_patterns(build, SAMPLE(IN(data, 40)));
    add_patterns(build, SAMPLE(IN(data, TURBO_LARGEST_K)));
    add_change_of_setting(build, SAMPLE(IN(data, 64)), "data", 56);
}

/* The tail tells both closing states. */
static void add_closing_states(builder *build) {
    bool seen[1 << TURBO_TAIL_BITS] = {false};
    for (uint64_t draw = 0, found = 0; found < 64; draw++) {
        uint64_t payload = hash_mix(draw) >> 24;
        uint8_t bytes[8];
        store_big_endian(bytes, payload << 24);
        coded_streams streams;
        ANSWERED(turbo_encode, &build->pool, bits_view(bytes, 40), 0, &streams);
        uint32_t tail = 0;
        for (size_t i = 0; i < STREAM_COUNT; i++) {
            tail = tail << TURBO_STREAM_TAIL |
                   bits_get_word(streams.d[i].bytes, 40, TURBO_STREAM_TAIL);
        }
        if (!seen[tail]) {
            seen[tail] = true;
            found++;
            add(build, WHY_CLOSING_STATE, SAMPLE(IN(data, 40, PAYLOAD_NUMBER, (int64_t)payload)));
        }
    }
}

static void plan_turbo_encoder(builder *build) {
    plan_encoder(build);
    add_closing_states(build);
    for (size_t i = 0; i < COUNT_OF(FILLER_COUNTS); i++) {
        int64_t F = FILLER_COUNTS[i];
        add(build, WHY_FILLERS, SAMPLE(IN(data, 64, PAYLOAD_ONES), IN(F, F)));
        add(build, WHY_FILLERS, SAMPLE(IN(data, 128, PAYLOAD_ONE_BIT, F), IN(F, F)));
        add(build, WHY_FILLERS, SAMPLE(IN(data, 2112), IN(F, F)));
    }
}

/* For rate matching alone, or for the whole block. */
static void set_block(const operation *op, sample *wanted, int64_t K, bool with_crc,
                      turbo_selection selection, int64_t E) {
    if (op == &OP_LTE_TURBO_RATEMATCH) {
        sample_set(wanted, "d0", K + TURBO_STREAM_TAIL);
        sample_set(wanted, "d1", K + TURBO_STREAM_TAIL);
        sample_set(wanted, "d2", K + TURBO_STREAM_TAIL);
    } else {
        with_crc = with_crc && selection.F < K - BLOCK_CRC_BITS;
        sample_set(wanted, "data", K - (with_crc ? BLOCK_CRC_BITS : 0));
        sample_set(wanted, "with_crc", with_crc);
    }
    sample_set(wanted, "F", selection.F);
    sample_set(wanted, "rv", selection.rv);
    sample_set(wanted, "N_cb", selection.N_cb);
    sample_set(wanted, "E", E);
}

static sample block_sample(const builder *build, int64_t K, bool with_crc,
                           turbo_selection selection, int64_t E) {
    sample wanted = {0};
    selection.N_cb = selection.N_cb ? selection.N_cb : turbo_K_w(K);
    set_block(build->op, &wanted, K, with_crc, selection, E);
    return wanted;
}

static void add_block(builder *build, const char *why, int64_t K, turbo_selection selection,
                      int64_t E) {
    add(build, why, block_sample(build, K, (K / 8 + selection.rv) % 2, selection, E));
}

/* The bits of one turn round the buffer. */
static int64_t turn_of(int64_t K, turbo_selection selection) {
    turbo_turn turn = {0};
    ANSWERED(turbo_find_turn, NULL, K, selection, &turn);
    return (int64_t)turn.count;
}

static void add_limits(builder *build, int64_t K, int64_t rv) {
    int64_t K_pi = turbo_K_pi(K), K_w = turbo_K_w(K), part = K_pi / 4;
    const int64_t limits[] = {
        K_pi,    K_pi + 1, K_pi + 2, 7 * part - 1, 7 * part, 7 * part + 1, 9 * part + part / 2,
        K_w - 2, K_w - 1};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        add_block(build, FLAG_LIMITED, K, (turbo_selection){0, rv, limits[i]}, limits[i] + 9);
    }
    add_block(build, FLAG_LIMITED, K, (turbo_selection){8, rv, 2 * K_pi + 3}, 2 * K_pi + 12);
}

static void add_turns(builder *build, int64_t K, turbo_selection selection) {
    int64_t turn = turn_of(K, selection);
    const int64_t lengths[] = {1, turn - 1, turn, turn + 1, 2 * turn + 1, 5 * turn + 3};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        add_block(build, WHY_TURN, K, selection, lengths[i]);
    }
}

/* The CRC at every length, and special parities. At rv 2 a few bits tell of the whole block. */
static void add_crc_edges(builder *build) {
    for (int64_t i = 0; i < TURBO_SIZE_COUNT; i++) {
        int64_t K = turbo_size_at(i);
        add(build, WHY_LENGTH, block_sample(build, K, true, (turbo_selection){.rv = 2}, 200));
    }
    add_patterns(build, block_sample(build, 96, true, (turbo_selection){0}, 300));
    add_patterns(build, block_sample(build, 40, false, (turbo_selection){0}, 132));
    add(build, WHY_EXAMPLE,
        WITH(block_sample(build, 40, true, (turbo_selection){.rv = 1}, 32),
             IN(data, 16, PAYLOAD_NUMBER, 0x1234)));
}

static void plan_rate_matching(builder *build) {
    for (int64_t i = 0; i < TURBO_SIZE_COUNT; i++) {
        int64_t K = turbo_size_at(i);
        add_block(build, WHY_BLOCK_SIZE, K, (turbo_selection){.rv = (i + i / 4) % 4}, 3 * K + 12);
    }
    for (int64_t rv = 0; rv < 4; rv++) {
        /* These have 20, 12, 4 and 28 NULLs in front. */
        for (int64_t K = 104; K <= 128; K += 8) {
            add_block(build, WHY_REDUNDANCY, K, (turbo_selection){.rv = rv}, 2 * K);
            add_limits(build, K, rv);
            for (size_t i = 0; i < COUNT_OF(FILLER_COUNTS); i++) {
                add_block(build, WHY_FILLERS, K, (turbo_selection){FILLER_COUNTS[i], rv, 0},
                          3 * K + 12);
            }
        }
        add_turns(build, 40, (turbo_selection){0, rv, turbo_K_w(40)});
        add_turns(build, 48, (turbo_selection){7, rv, 101});
        add_block(build, WHY_REDUNDANCY, TURBO_LARGEST_K, (turbo_selection){.rv = rv}, 6912);
        add_block(build, FLAG_LIMITED, 5824, (turbo_selection){0, rv, 8784}, 6636);
    }
    add_block(build, WHY_FILLERS, 40, (turbo_selection){.F = 39}, 100);
    add_block(build, WHY_FILLERS, TURBO_LARGEST_K, (turbo_selection){63, 3, 0}, 18444);
    for (int64_t E = 2; E <= 17; E++) {
        add_block(build, WHY_LENGTH, 56, (turbo_selection){.rv = E % 4}, E);
    }
    add_block(build, WHY_LARGE, 40, (turbo_selection){0}, 32768 + 72);
    add_block(build, WHY_LARGE, 1024, (turbo_selection){.rv = 2}, 65536 + 72);
    add_change_of_setting(build, block_sample(build, 64, false, (turbo_selection){.rv = 2}, 120),
                          "rv", 3);
    if (build->op == &OP_LTE_CODEBLOCK_ENCODE) {
        add_crc_edges(build);
        return;
    }
    sample channel = SAMPLE(IN(data, 37888), IN(G, 42108), IN(Qm, 6), IN(N_L, 1), IN(N_IR, 114192));
    for (int64_t rv = 0; rv < 4; rv++) {
        add(build, WHY_SCHEDULED,
            sample_of_step(&OP_LTE_DLSCH_ENCODE, LAST_STEP, WITH(channel, IN(rv, rv))));
    }
}

static int64_t draw_fillers(random_stream *stream, int64_t K) {
    return random_between(stream, 0, 2)
               ? 0
               : random_between(stream, 0, min_of(K - 1, TURBO_MOST_FILLERS));
}

static bool draw(const operation *op, random_stream *stream, sample *wanted) {
    int64_t K = turbo_size_at(random_between(stream, 0, TURBO_SIZE_COUNT - 1));
    turbo_selection selection = {.F = draw_fillers(stream, K)};
    if (has_input(op, "E")) {
        selection.rv = random_between(stream, 0, 3);
        selection.N_cb = random_between(stream, 0, 1)
                             ? turbo_K_w(K)
                             : random_between(stream, turbo_K_pi(K), turbo_K_w(K));
        int64_t E = random_between(stream, 1, 4 * K);
        set_block(op, wanted, K, random_between(stream, 0, 1), selection, E);
        return true;
    }
    sample_set(wanted, "data", K);
    if (has_input(op, "F")) {
        sample_set(wanted, "F", selection.F);
    }
    return true;
}

static bool at_size(const sweep_point *point, sample *wanted) {
    sample_set(wanted, "data", turbo_size_at(point->at[0]));
    return point->op != &OP_LTE_TURBO_ENCODE ||
           sample_number(wanted, "F") < turbo_size_at(point->at[0]);
}

/* The axes are the size, rv, and one of eight buffers, of which the first two are whole. */
static bool at_size_and_buffer(const sweep_point *point, sample *wanted) {
    int64_t K = turbo_size_at(point->at[0]), K_pi = turbo_K_pi(K), K_w = turbo_K_w(K),
            kind = point->at[2];
    const int64_t limits[] = {K_w, K_w, K_w - 1, K_pi};
    turbo_selection selection = {.rv = point->at[1]};
    selection.N_cb = kind < 4 ? limits[kind] : random_between(point->stream, K_pi, K_w);
    selection.F =
        kind > 5 ? random_between(point->stream, 1, min_of(K - 1, TURBO_MOST_FILLERS)) : 0;
    set_block(point->op, wanted, K, kind % 2, selection,
              kind == 1 ? random_between(point->stream, 1, 8 * K) : selection.N_cb + 2);
    return true;
}

static bool at_fillers(const sweep_point *point, sample *wanted) {
    int64_t K = turbo_size_at(point->at[0]), F = point->at[1];
    set_block(point->op, wanted, K, F % 2,
              (turbo_selection){F, random_between(point->stream, 0, 3), turbo_K_w(K)}, 3 * K + 12);
    return F < K;
}

static bool at_limit(const sweep_point *point, sample *wanted) {
    int64_t K = point->at[0], N_cb = point->at[2];
    set_block(point->op, wanted, K, N_cb % 2, (turbo_selection){0, point->at[1], N_cb}, N_cb + 1);
    return N_cb >= turbo_K_pi(K) && N_cb <= turbo_K_w(K);
}

/* clang-format off */
#define RULES .scheduled = is_scheduled, .marks = {{FLAG_FILLERS, has_fillers}, {FLAG_LIMITED, is_limited}}, .conform = clear_fillers, .draw = draw
#define MATCHERS FOR(&OP_LTE_TURBO_RATEMATCH, &OP_LTE_CODEBLOCK_ENCODE)
#define SIZES INDEX(TURBO_SIZE_COUNT)

static const case_plan PLANS[] = {
    {FOR(&OP_LTE_TURBO_INTERLEAVE), .plan = plan_encoder, RULES},
    {FOR(&OP_LTE_TURBO_ENCODE), .plan = plan_turbo_encoder, RULES},
    {MATCHERS, .plan = plan_rate_matching, RULES},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_TURBO_INTERLEAVE), "size", "every K, with eight payloads", AXES(SIZES, INDEX(8)), .make = at_size},
    {FOR(&OP_LTE_TURBO_ENCODE), "size", "every K with every F", AXES(SIZES, SPAN(F, 0, TURBO_MOST_FILLERS)), .make = at_size},
    {MATCHERS, "size", "every K at every rv, with whole and with limited buffers",
     AXES(SIZES, INDEX(4), INDEX(8)), .make = at_size_and_buffer},
    {MATCHERS, "fillers", "every K with every F", AXES(SIZES, INDEX(TURBO_MOST_FILLERS + 1)), .make = at_fillers},
    {MATCHERS, "limit", "every N_cb at every rv, for K of 40, 48, 56, 64 and 248",
     AXES({.values = COUNTED(const int64_t, 40, 48, 56, 64, 248)}, INDEX(4), FROM_TO(64, 768)), .make = at_limit},
    {FOR(&OP_LTE_TURBO_INTERLEAVE), "positions", "every K", AXES(SIZES), .make = at_size,
     .payloads = PAYLOADS_SPELLING, .level = SWEEP_EXHAUSTIVE},
    {FOR(&OP_LTE_TURBO_ENCODE), "basis", "every K without fillers", AXES(SIZES), .make = at_size,
     .payloads = PAYLOADS_BASIS, .level = SWEEP_EXHAUSTIVE},
    {FOR(&OP_LTE_TURBO_RATEMATCH), "positions", "every K at every rv, for one turn of a whole buffer without fillers",
     AXES(SIZES, INDEX(4), INDEX(1)), .make = at_size_and_buffer, .payloads = PAYLOADS_SPELLING, .level = SWEEP_EXHAUSTIVE},
};
/* clang-format on */

const case_family LTE_TURBO_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
