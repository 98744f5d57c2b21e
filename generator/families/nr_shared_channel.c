/* NR's shared channels, and how their blocks share the buffer and the coded bits. */
#include "operations/families/nr_shared_channel.h"
#include "generator/builder.h"
#include "generator/families/nr_grants.h"
#include "generator/families/schedule.h"

#define WHY_SHARES "unequal-shares"

enum { LEAST_WITH_BG1 = 293 };

static void add_steps_of_channels(builder *build) {
    for (int64_t i = 0; i < NR_USUAL_CHANNELS; i++) {
        add(build, WHY_SCHEDULED,
            sample_of_step(&OP_NR_SCH_ENCODE, LAST_STEP, nr_usual_channel(i)));
    }
}

static void plan_shares(builder *build) {
    for (int64_t r = 0; r < 3; r++) {
        add(build, WHY_EXAMPLE, SAMPLE(IN(G, 1000), IN(Qm, 2), IN(C, 3), IN(r, r)));
    }
    static const int64_t counts[] = {1, 2, 3, 8, 9, 152, 300};
    for (int64_t i = 0; i < 24 * (int64_t)COUNT_OF(counts); i++) {
        int64_t C = counts[i / 24];
        int64_t Qm = NR_MODULATIONS[i % 6];
        int64_t N_L = 1 + i / 6 % 4;
        const int64_t longer[] = {0, 1 % C, C - 1};
        for (size_t j = 0; j < COUNT_OF(longer); j++) {
            int64_t U = C * (i % 5 ? 9000 / (Qm * N_L) : 1) + longer[j];
            sample base = SAMPLE(IN(G, U * Qm * N_L), IN(Qm, Qm), IN(N_L, N_L), IN(C, C));
            const char *why = longer[j] ? WHY_SHARES : WHY_EXACT_FIT;
            add(build, why, WITH(base, IN(r, C - longer[j] - 1)));
            add(build, why, WITH(base, IN(r, (C - longer[j]) % C)));
        }
    }
    for (int64_t G = 1 << 15; G < MAX_SIZE_BITS; G *= 2) {
        add(build, WHY_LARGE, SAMPLE(IN(G, G + 2), IN(Qm, 2), IN(C, 1)));
        add(build, WHY_LARGE, SAMPLE(IN(G, G + 1), IN(C, 2), IN(r, 1)));
    }
    add_steps_of_channels(build);
}

static void plan_buffer(builder *build) {
    add(build, WHY_EXAMPLE,
        SAMPLE(IN(bg, 1), IN(Zc, 384), IN(C, 5), IN(tbs_lbrm, 57376), IN(rv, 3)));
    for (int64_t i = 0; i < 2 * (int64_t)NR_LIFTING_SIZES; i++) {
        int64_t bg = 1 + i % 2;
        int64_t Zc = nr_lifting_size(i / 2);
        int64_t N = nr_code_N(bg, Zc);
        sample code = SAMPLE(IN(bg, bg), IN(Zc, Zc));
        add(build, WHY_TABLE_ENTRY, WITH(code, IN(rv, 1 + i / 2 % 3)));
        const int64_t buffers[] = {N + 1, N, N - 1, 2 * N / 3 + 1, N / 2, nr_code_K(bg, Zc)};
        for (int64_t j = 0; Zc % 7 == 0 && j < 4 * (int64_t)COUNT_OF(buffers); j++) {
            int64_t C = 2 + j % 5;
            add(build, FLAG_LIMITED,
                WITH(code, IN(C, C), IN(tbs_lbrm, ceil_div(2 * C * buffers[j / 4], 3) + j % 3 / 2),
                     IN(rv, j % 4)));
        }
    }
    for (int64_t i = 0; i < 56; i++) {
        int64_t tbs_lbrm = nr_limit_of(NR_LBRM_RULE.N_prb.entries[i / 8], 8, i / 4 % 2 ? 4 : 1);
        sample base = SAMPLE(IN(bg, 1), IN(Zc, 384), IN(tbs_lbrm, tbs_lbrm), IN(rv, i % 4));
        add(build, FLAG_LIMITED, WITH(base, IN(C, nr_blocks_of(tbs_lbrm, 1).C)));
        add(build, WHY_LARGE, WITH(base, IN(C, 1)));
    }
    add(build, WHY_LARGE,
        SAMPLE(IN(bg, 2), IN(Zc, 384), IN(C, 335), IN(tbs_lbrm, NR_LARGEST_A), IN(rv, 2)));
    add_steps_of_channels(build);
}

/* The nearest size, going up or down from A, that is cut into equal blocks. */
static int64_t with_answer(int64_t A, int64_t bg, int64_t direction) {
    while (!nr_has_answer(A + nr_crc_bits(A), bg)) {
        A += direction;
    }
    return A;
}

/* With enough coded bits that each data bit and some parity are sent. */
static sample channel(int64_t A, int64_t bg) {
    nr_transport_sizes sizes = nr_blocks_of(A, bg);
    return SAMPLE(IN(data, A, sizes.C > 9 ? PAYLOAD_PERIODIC : PAYLOAD_RANDOM), IN(bg, bg),
                  IN(G, (sizes.K_prime + 64) / 2 * 2 * sizes.C), IN(Qm, 2));
}

/* Every bit of every block. */
static sample whole_channel(int64_t A, int64_t bg) {
    nr_transport_sizes sizes = nr_blocks_of(A, bg);
    int64_t E = nr_code_N(bg, sizes.Zc) - (sizes.K - sizes.K_prime);
    return WITH(channel(A, bg), IN(G, ceil_div(E, 2) * 2 * sizes.C));
}

static void add_segmentations(builder *build, int64_t bg) {
    int64_t payload = bg == 1 ? 8424 : 3816;
    for (int64_t A = bg == 1 ? LEAST_WITH_BG1 : 1; A < 2 * payload - 24;) {
        int64_t next = with_answer(A + 1, bg, 1);
        nr_transport_sizes sizes = nr_blocks_of(A, bg);
        if (nr_blocks_of(next, bg).Zc != sizes.Zc) {
            add(build, WHY_TABLE_ENTRY, sizes.C == 1 ? whole_channel(A, bg) : channel(A, bg));
            add(build, WHY_TABLE_ENTRY, channel(next, bg));
        }
        A = next;
    }
    static const int64_t edges[] = {176, 293, 544, 624, 632, 3824, 3840};
    for (size_t i = bg == 1 ? 1 : 0; i < COUNT_OF(edges); i++) {
        add(build, WHY_THRESHOLD, channel(with_answer(edges[i], bg, -1), bg));
        add(build, WHY_THRESHOLD, channel(with_answer(edges[i] + 1, bg, 1), bg));
        add(build, WHY_THRESHOLD, channel(with_answer(edges[i] + 8, bg, 1), bg));
    }
    for (int64_t C = 2; C <= 8; C += C < 4 ? 1 : 4) {
        add(build, WHY_BLOCK_COUNT, channel(C * payload - 24, bg));
        add(build, WHY_BLOCK_COUNT, channel(with_answer(C * payload - 23, bg, 1), bg));
    }
    add_patterns(build, channel(bg == 1 ? 3840 : 64, bg));
    add_patterns(build, channel(bg == 1 ? 301 : 3848, bg));
}

static void add_transmissions(builder *build, int64_t bg) {
    int64_t A = bg == 1 ? 304 : 72;
    for (int64_t i = 0; i < 24; i++) {
        int64_t Qm = NR_MODULATIONS[i / 4];
        int64_t N_L = 1 + (i + i / 4) % 4;
        add(build, WHY_THRESHOLD,
            WITH(channel(A, bg), IN(G, Qm * N_L * ((3 + i % 7 * 3) * A / (Qm * N_L))), IN(Qm, Qm),
                 IN(N_L, N_L), IN(rv, i % 4)));
    }
    /* Limits from the least buffer to one that is not reached: k0 passes through the fillers. */
    nr_transport_sizes sizes = nr_blocks_of(A, bg);
    int64_t N = nr_code_N(bg, sizes.Zc);
    const int64_t buffers[] = {sizes.K + 1, sizes.K + 37, N / 2 + 1, 2 * N / 3, N - 2, N, 2 * N};
    for (int64_t i = 0; i < 4 * (int64_t)COUNT_OF(buffers); i++) {
        add(build, FLAG_LIMITED,
            WITH(whole_channel(A, bg), IN(rv, i % 4),
                 IN(tbs_lbrm, ceil_div(2 * buffers[i / 4], 3))));
    }
    for (int64_t C = 2; C <= 4; C++) {
        int64_t split = with_answer((C - 1) * (bg == 1 ? 8424 : 3816) + 8, bg, 1);
        for (int64_t longer = 0; longer < C; longer++) {
            int64_t N_L = 1 + (C + longer) % 4;
            int64_t U = split / (3 * C * N_L) * C + longer;
            add(build, longer ? WHY_SHARES : WHY_EXACT_FIT,
                WITH(channel(split, bg), IN(G, U * 4 * N_L), IN(Qm, 4), IN(N_L, N_L),
                     IN(rv, 3 - longer), IN(tbs_lbrm, longer % 2 ? 0 : split + 8 * C + 1001)));
        }
    }
}

static void plan_channel(builder *build) {
    add(build, WHY_EXAMPLE,
        SAMPLE(IN(data, 24, PAYLOAD_NUMBER, 0x123456), IN(bg, 2), IN(G, 96), IN(Qm, 4)));
    for (int64_t A = 1; A <= 264; A += A < 136 ? 1 : 8) {
        add(build, WHY_LENGTH, channel(A, 2));
    }
    for (int64_t bytes = 1; bytes <= 32; bytes++) {
        add(build, WHY_STRIDE, channel(1024 + 8 * bytes, 2));
        add(build, WHY_STRIDE, channel(3824 + 8 * bytes + (bytes < 9 ? bytes : 0), 1));
    }
    add_change_of_setting(build, channel(304, 2), "bg", 1);
    add_change_of_setting(build, channel(312, 2), "rv", 2);
    for (int64_t bg = 2; bg >= 1; bg--) {
        add_transmissions(build, bg);
        add_segmentations(build, bg);
    }
    for (int64_t i = 0; i < NR_USUAL_CHANNELS; i++) {
        add(build, WHY_SCHEDULED, nr_usual_channel(i));
    }
    for (int64_t rv = 0; rv < 4; rv++) {
        add(build, FLAG_LIMITED,
            nr_channel_of(nr_grant_of(20, 32, 14, 1), rv, nr_limit_of(32, 6, 1)));
    }
    add(build, WHY_LARGE, WITH(channel(3752, 2), IN(G, 2 * 32801)));
    add(build, WHY_LARGE, channel(with_answer(83000, 2, 1), 2));
    sample largest = nr_channel_of(nr_grant_of(56, NR_WIDEST_CARRIER, 14, 4), 0, NR_LARGEST_A);
    largest.inputs[0].payload = PAYLOAD_PERIODIC;
    add(build, WHY_LARGE, largest);
}

static nr_transport_sizes blocks_in(const test_case *item) {
    return nr_blocks_of(case_input(item, "data"), case_input(item, "bg"));
}

static bool has_fillers(const test_case *item) {
    nr_transport_sizes sizes = blocks_in(item);
    return sizes.K > sizes.K_prime;
}

static bool is_limited(const test_case *item) {
    nr_transport_sizes sizes = blocks_in(item);
    int64_t tbs_lbrm = case_input(item, "tbs_lbrm");
    return tbs_lbrm && 3 * tbs_lbrm / (2 * sizes.C) < nr_code_N(case_input(item, "bg"), sizes.Zc);
}

/* Sets G to whole symbols on every layer. */
static void draw_coded_size(const operation *op, random_stream *stream, int64_t least, int64_t most,
                            sample *wanted) {
    draw_input(op, "Qm", stream, wanted);
    draw_input(op, "N_L", stream, wanted);
    int64_t unit = sample_number(wanted, "Qm") * sample_number(wanted, "N_L");
    sample_set(wanted, "G", ceil_div(random_between(stream, least, most), unit) * unit);
}

static bool draw_shares(const operation *op, random_stream *stream, sample *wanted) {
    int64_t C = draw_up_to(stream, 1, 400);
    *wanted = SAMPLE(IN(C, C), IN(r, random_between(stream, 0, C - 1)));
    draw_coded_size(op, stream, C, 30000 * C, wanted);
    return true;
}

static bool draw_buffer(const operation *op, random_stream *stream, sample *wanted) {
    int64_t Zc = nr_lifting_size(random_between(stream, 0, NR_LIFTING_SIZES - 1));
    int64_t C = draw_up_to(stream, 1, 400);
    *wanted = SAMPLE(IN(Zc, Zc), IN(C, C), IN(tbs_lbrm, random_between(stream, 0, 50 * Zc * C)));
    return draw_the_rest(op, stream, wanted);
}

static bool draw_channel(const operation *op, random_stream *stream, sample *wanted) {
    int64_t A = draw_up_to(stream, 1, 30000);
    *wanted = SAMPLE(IN(data, A), IN(tbs_lbrm, 0));
    if (random_next(stream) % 2) {
        sample_set(wanted, "tbs_lbrm", random_between(stream, A, 3 * A + 100));
    }
    draw_coded_size(op, stream, A, 6 * A + 200, wanted);
    return draw_the_rest(op, stream, wanted);
}

static bool at_share(const sweep_point *point, sample *wanted) {
    int64_t C = point->at[0];
    int64_t longer = point->at[1];
    int64_t unit = sample_number(wanted, "Qm") * sample_number(wanted, "N_L");
    sample_set(wanted, "G", (C * random_between(point->stream, 1, 20000 / unit) + longer) * unit);
    sample_set(wanted, "r", (C - longer - point->at[2]) % C);
    return longer < C;
}

static bool at_cell(const sweep_point *point, sample *wanted) {
    sample_set(wanted, "Zc", nr_lifting_size(NR_LIFTING_SIZES - 1 - point->at[0]));
    sample_set(wanted, "tbs_lbrm",
               nr_limit_of(NR_LBRM_RULE.N_prb.entries[point->at[1]], point->at[2], point->at[3]));
    return true;
}

static bool at_buffer(const sweep_point *point, sample *wanted) {
    int64_t Zc = nr_lifting_size(point->at[0]);
    sample_set(wanted, "Zc", Zc);
    sample_set(wanted, "tbs_lbrm",
               2 * point->at[1] * Zc +
                   random_between(point->stream, 0, 2 * Zc - 1) * (point->at[1] > 0));
    return true;
}

static bool at_grant(const sweep_point *point, sample *wanted) {
    nr_grant grant =
        nr_grant_of(point->at[0], point->at[1], random_between(point->stream, 4, 14), 1);
    int64_t limit = random_next(point->stream) % 2 ? nr_limit_of(grant.N_prb, 8, 1) : 0;
    *wanted = nr_channel_of(grant, random_between(point->stream, 0, 3), limit);
    return true;
}

static bool at_scheduled_size(const sweep_point *point, sample *wanted) {
    size_list scheduled = nr_scheduled_sizes(point->at[0]);
    if (point->at[1] >= (int64_t)scheduled.count) {
        return false;
    }
    int64_t A = scheduled.sizes[point->at[1]];
    *wanted = SAMPLE(IN(data, A), IN(bg, point->at[0]), IN(rv, point->at[1] % 4));
    draw_coded_size(point->op, point->stream, A + A / 8 + 40, 2 * A + 40, wanted);
    return true;
}

static bool at_size(const sweep_point *point, sample *wanted) {
    *wanted = channel(point->at[1], point->at[0]);
    return true;
}

static bool at_block_count(const sweep_point *point, sample *wanted) {
    *wanted = SAMPLE(IN(data, point->serial * 3816 - 24), IN(bg, 2), IN(G, point->serial * 4000),
                     IN(Qm, 2));
    return true;
}

/* clang-format off */
#define SHARES FOR(&OP_NR_RATEMATCH_SIZES)
#define BUFFER FOR(&OP_NR_BUFFER_SIZES)
#define CHANNEL FOR(&OP_NR_SCH_ENCODE)

static const case_plan PLANS[] = {
    {SHARES, .plan = plan_shares, .draw = draw_shares},
    {BUFFER, .plan = plan_buffer, .draw = draw_buffer},
    {CHANNEL, .plan = plan_channel, .scheduled = nr_channel_is_scheduled, .draw = draw_channel,
     .marks = {{FLAG_FILLERS, has_fillers}, {FLAG_LIMITED, is_limited}}},
};

static const sweep_part PARTS[] = {
    {SHARES, "share", "every C to 152 with every count of longer blocks, on both sides of the change, at every Qm from 2 to 8 on 1 and 3 layers",
     AXES(SPAN(C, 1, 152), INDEX(152), INDEX(2), VALUES(Qm, 2, 4, 6, 8), VALUES(N_L, 1, 3)), .make = at_share},
    {BUFFER, "code", "every code at every rv, with no limit and with one in every column",
     AXES(INDEX(NR_LIFTING_SIZES), INDEX(68), SPAN(bg, 1, 2), SPAN(rv, 0, 3)), FIXED(IN(C, 3)),
     .make = at_buffer, .skips_refused = true},
    {BUFFER, "cell", "the codes from Zc = 208 on at every limit of a cell, every C to 152 and every rv",
     AXES(INDEX(8), INDEX(7), {.values = COUNTED(const int64_t, 6, 8, 10)}, FROM_TO(1, 4), SPAN(C, 1, 152), SPAN(bg, 1, 2), SPAN(rv, 0, 3)),
     .make = at_cell, .skips_refused = true, .level = SWEEP_EXHAUSTIVE},
    {CHANNEL, "size", "every A to 8,500 that the graph takes",
     AXES(FROM_TO(1, 2), FROM_TO(1, 8500)), .make = at_size, .skips_refused = true},
    {CHANNEL, "scheduled", "every scheduled size", AXES(FROM_TO(1, 2), INDEX(512)),
     .make = at_scheduled_size, .chunk_points = 64},
    {CHANNEL, "mcs", "every line of the MCS tables at every N_prb, on one layer",
     AXES(INDEX(NR_MCS_LINES), FROM_TO(1, NR_WIDEST_CARRIER)), .make = at_grant, .chunk_points = NR_WIDEST_CARRIER},
    {CHANNEL, "blocks", "255 to 257 full blocks of graph 2", 255, 257, .make = at_block_count},
};

static const explained_flag NOTES[] = {
    {WHY_SHARES, "The blocks get two different numbers of coded bits: hunts their counts and order."},
};
/* clang-format on */

const case_family NR_SHARED_CHANNEL_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS),
                                             WITH_NOTES(NOTES)};
