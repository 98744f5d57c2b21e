/* The DL-SCH, with the sizes of its buffers and shares, and the joining of its blocks. */
#include "generator/families/lte_blocks.h"
#include "generator/families/schedule.h"
#include "operations/families/lte_shared_channel.h"

static const explained_flag NOTES[] = {
    {WHY_SHARES, "None, one or all but one of the blocks get a symbol more: hunts which, and how "
                 "long a symbol is."},
};

static const int64_t MODULATIONS[] = {2, 4, 6, 8, 10, 1};
enum { DOWNLINK_MODULATIONS = 5 };

static sample channel(sample_input data, int64_t symbols, int64_t Qm, int64_t N_L, int64_t rv) {
    return WITH(sample_with((sample){0}, &data, 1), IN(G, symbols * Qm * N_L), IN(Qm, Qm),
                IN(N_L, N_L), IN(rv, rv));
}

/* At rv 2 parity comes first, so a few bits of each block tell of all its data. */
static void add_transport_block(builder *build, const char *why, sample_input data) {
    lte_sizes sizes = lte_blocks_of(data.number);
    if (sizes.C == 1 && strcmp(why, WHY_FILLERS) != 0) {
        add(build, why,
            channel(data, sizes.K_plus <= 1024 ? 3 * sizes.K_plus / 2 + 6 : sizes.K_plus * 5 / 8, 2,
                    1, sizes.K_plus <= 1024 ? sizes.K_plus / 8 % 4 : 1));
    } else {
        add(build, why,
            channel(data, sizes.C * (sizes.C <= 2 ? 3 * sizes.K_plus / 2 + 6 : 100) + 1, 2, 1, 2));
    }
}

static void add_shares(builder *build) {
    const sample_input three_blocks = IN(data, 12960, PAYLOAD_PERIODIC);
    for (size_t i = 0; i < DOWNLINK_MODULATIONS; i++) {
        for (int64_t N_L = 1; N_L <= 4; N_L++) {
            for (int64_t left = 0; left < 3; left++) {
                add(build, WHY_SHARES,
                    channel(three_blocks, 3 * 11 + left, MODULATIONS[i], N_L, 2));
            }
        }
    }
    add(build, WHY_SHARES, channel(three_blocks, 3, 2, 1, 0));
    add(build, WHY_SHARES, channel((sample_input)IN(data, 6200), 2251, 2, 2, 0));
}

static void add_limits(builder *build, int64_t rv) {
    static const int64_t one_block[] = {128, 129, 223, 224, 225, 383, 384, 385, INT32_MAX};
    for (size_t i = 0; i < COUNT_OF(one_block); i++) {
        add(build, one_block[i] < 384 ? FLAG_LIMITED : WHY_THRESHOLD,
            WITH(channel((sample_input)IN(data, 88), 200, 2, 1, rv), IN(N_IR, one_block[i])));
    }
    add(build, FLAG_LIMITED,
        WITH(channel((sample_input)IN(data, 81), 200, 2, 1, rv), IN(N_IR, 300)));
    /* Two block sizes, with a limit that binds both, and with one that binds only the longer. */
    sample two_sizes = channel((sample_input)IN(data, 6136, PAYLOAD_PERIODIC), 4700, 4, 1, rv);
    add(build, FLAG_LIMITED, WITH(two_sizes, IN(N_IR, 2 * 5544 + 1)));
    add(build, FLAG_LIMITED, WITH(two_sizes, IN(N_IR, 2 * 9400)));
    add(build, WHY_SCHEDULED,
        WITH(channel((sample_input)IN(data, 10296), 3000, 4, 1, rv), IN(N_IR, 31296)));
}

static void plan_channel(builder *build) {
    add(build, WHY_EXAMPLE, channel((sample_input)IN(data, 8, PAYLOAD_NUMBER, 0x12), 24, 2, 1, 0));
    for_transport_blocks(build, add_transport_block);
    add_shares(build);
    for (int64_t rv = 0; rv < 4; rv++) {
        for (int64_t A = 80; A <= 104; A += 8) {
            add(build, WHY_REDUNDANCY, channel((sample_input)IN(data, A), 72, 2, 1, rv));
        }
        add(build, WHY_FILLERS, channel((sample_input)IN(data, 8, PAYLOAD_ONES), 72, 2, 1, rv));
        add(build, WHY_REDUNDANCY, channel((sample_input)IN(data, 12216), 3400, 4, 1, rv));
        add_limits(build, rv);
        static const int64_t turns[] = {1, 65, 66, 67, 333};
        for (size_t i = 0; i < COUNT_OF(turns); i++) {
            add(build, WHY_TURN, channel((sample_input)IN(data, 16), turns[i], 2, 1, rv));
        }
    }
    add(build, WHY_SCHEDULED,
        WITH(channel((sample_input)IN(data, 37888), 7018, 6, 1, 3), IN(N_IR, 114192)));
    add(build, WHY_SCHEDULED,
        WITH(channel((sample_input)IN(data, 75376), 14400, 6, 1, 0), IN(N_IR, 114192)));
    add(build, WHY_SCHEDULED,
        WITH(channel((sample_input)IN(data, 75376), 7200, 6, 2, 2), IN(N_IR, 114192)));
    add(build, WHY_SCHEDULED,
        channel((sample_input)IN(data, 391656, PAYLOAD_PERIODIC), 13601, 8, 4, 0));
    add(build, WHY_LARGE, channel((sample_input)IN(data, 1000), 11000, 6, 1, 0));
    add_change_of_setting(build, channel((sample_input)IN(data, 120), 144, 2, 1, 2), "rv", 3);
}

static bool memory_is_scheduled(int64_t N_IR) {
    for (size_t i = 0; N_IR && i < LTE_MEMORY_COUNT; i++) {
        if (N_IR == lte_memory_N_IR(LTE_MEMORIES[i], 1) ||
            N_IR == lte_memory_N_IR(LTE_MEMORIES[i], 2)) {
            return true;
        }
    }
    return !N_IR;
}

static bool channel_is_scheduled(const test_case *item) {
    lte_allocation room = {case_input(item, "G"), case_input(item, "Qm"), case_input(item, "N_L")};
    return lte_allocation_is_scheduled(case_size(item), room) &&
           memory_is_scheduled(case_input(item, "N_IR"));
}

static bool channel_has_fillers(const test_case *item) {
    return lte_blocks_of(case_size(item)).F > 0;
}

static bool channel_is_limited(const test_case *item) {
    lte_sizes sizes = lte_blocks_of(case_size(item));
    int64_t N_IR = case_input(item, "N_IR");
    return N_IR && N_IR / sizes.C < turbo_K_w(sizes.K_plus);
}

/* Draws the modulation and a G of about `bits`, and in half of the cases a limit. */
static void complete_channel(random_stream *stream, int64_t A, int64_t bits, sample *wanted) {
    lte_sizes sizes = lte_blocks_of(A);
    int64_t Qm = MODULATIONS[random_between(stream, 0, DOWNLINK_MODULATIONS - 1)],
            N_L = random_between(stream, 1, 4);
    sample_set(wanted, "data", A);
    sample_set(wanted, "G", max_of(ceil_div(bits, Qm * N_L), sizes.C) * Qm * N_L);
    sample_set(wanted, "Qm", Qm);
    sample_set(wanted, "N_L", N_L);
    int64_t least = sizes.C * turbo_K_pi(sizes.K_plus);
    sample_set(wanted, "N_IR",
               random_between(stream, 0, 1) ? 0 : random_between(stream, least, 4 * least));
}

static bool draw_channel(const operation *op, random_stream *stream, sample *wanted) {
    int64_t A = draw_up_to(stream, 1, 20000);
    complete_channel(stream, A, random_between(stream, 1, 4 * (A + 24)), wanted);
    return draw_the_rest(op, stream, wanted);
}

static bool with_any_size(const sweep_point *point, sample *wanted) {
    int64_t A = point->serial;
    complete_channel(point->stream, A, random_between(point->stream, A + 24, 4 * (A + 24)), wanted);
    sample_set(wanted, "rv", random_between(point->stream, 0, 3));
    return true;
}

/* The axes are the size, rv, and whether the buffer is a category's. */
static bool with_scheduled_size(const sweep_point *point, sample *wanted) {
    int64_t A = lte_scheduled_size_at(point->at[0]);
    if (!A) {
        return false;
    }
    complete_channel(point->stream, A, (A + 24) * random_between(point->stream, 110, 200) / 100,
                     wanted);
    lte_sizes sizes = lte_blocks_of(A);
    int64_t tightest = 0;
    for (int64_t i = 0; point->at[2] && i < 2 * (int64_t)LTE_MEMORY_COUNT; i++) {
        int64_t N_IR = lte_memory_N_IR(LTE_MEMORIES[i / 2], 1 + i % 2);
        tightest = N_IR / sizes.C >= turbo_K_pi(sizes.K_plus) && (!tightest || N_IR < tightest)
                       ? N_IR
                       : tightest;
    }
    sample_set(wanted, "N_IR", tightest);
    return true;
}

static bool with_block_size(const sweep_point *point, sample *wanted) {
    int64_t K = turbo_size_at(point->at[0]);
    complete_channel(point->stream, K - 24, 3 * K + 12, wanted);
    sample_set(wanted, "N_IR", 0);
    return true;
}

static sample buffer(lte_soft_memory memory, int64_t C, int64_t K) {
    return SAMPLE(IN(N_soft, memory.N_soft), IN(K_C_num, memory.K_C_num),
                  IN(K_C_den, memory.K_C_den), IN(K_MIMO, memory.K_MIMO),
                  IN(M_DL_HARQ, memory.M_DL_HARQ), IN(C, C), IN(K, K));
}

static void plan_buffer(builder *build) {
    for (size_t i = 0; i < LTE_MEMORY_COUNT; i++) {
        for (int64_t K_MIMO = 1; K_MIMO <= 2; K_MIMO++) {
            lte_soft_memory memory = LTE_MEMORIES[i];
            memory.K_MIMO = K_MIMO;
            int64_t N_IR = lte_memory_N_IR(memory, K_MIMO);
            add(build, WHY_SCHEDULED, buffer(memory, 2, 5184));
            add(build, FLAG_LIMITED, buffer(memory, N_IR / 9000 + 1, 5824));
        }
    }
    add(build, WHY_SCHEDULED, buffer((lte_soft_memory){1827072, 1, 1, 2, 8}, 13, 5824));
    for (int64_t M = 1; M <= 16; M++) {
        add(build, WHY_THRESHOLD,
            buffer((lte_soft_memory){1237248, 1, 1, 2, M},
                   min_of(80 / M + 1, 7 + 73 / M) + (M > 8 ? 3 : 0), 5888));
        add(build, WHY_ROUNDING,
            buffer((lte_soft_memory){100000 + 37 * M, 12, 5, 1, M}, 1 + M % 2, 2048));
    }
    for (int64_t i = 0; i < TURBO_SIZE_COUNT; i++) {
        add(build, WHY_BLOCK_SIZE, buffer(LTE_MEMORIES[2], 1, turbo_size_at(i)));
    }
    const int64_t edges[] = {turbo_K_pi(1024), turbo_K_w(1024) - 1, turbo_K_w(1024),
                             turbo_K_w(1024) + 1};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        for (int64_t left = 0; left < 3; left++) {
            add(build, WHY_EXACT_FIT,
                buffer((lte_soft_memory){3 * edges[i] + left, 1, 1, 1, 1}, 3, 1024));
        }
    }
    add(build, WHY_LARGE, buffer((lte_soft_memory){INT32_MAX, 1, 1, 1, 1}, 1, TURBO_LARGEST_K));
    add(build, WHY_LARGE,
        buffer((lte_soft_memory){INT32_MAX, 32, 31, 2, 16}, 10000, TURBO_LARGEST_K));
}

static bool buffer_is_scheduled(const test_case *item) {
    for (size_t i = 0; i < LTE_MEMORY_COUNT; i++) {
        const lte_soft_memory *memory = &LTE_MEMORIES[i];
        if (memory->N_soft == case_input(item, "N_soft") &&
            memory->K_C_num == case_input(item, "K_C_num") &&
            memory->K_C_den == case_input(item, "K_C_den")) {
            return case_input(item, "M_DL_HARQ") == memory->M_DL_HARQ &&
                   lte_block_is_scheduled(case_size(item), case_input(item, "C"));
        }
    }
    return false;
}

static bool buffer_is_limited(const test_case *item) {
    return item->out.values[0].number < turbo_K_w(case_size(item));
}

static bool draw_buffer(const operation *op, random_stream *stream, sample *wanted) {
    sample_set(wanted, "N_soft", draw_up_to(stream, 1, INT32_MAX));
    sample_set(wanted, "K", turbo_size_at(random_between(stream, 0, TURBO_SIZE_COUNT - 1)));
    sample_set(wanted, "C", draw_up_to(stream, 1, LTE_MOST_BLOCKS));
    return draw_the_rest(op, stream, wanted);
}

/* The axes are the size, the memory, K_MIMO and M_DL_HARQ. */
static bool with_category(const sweep_point *point, sample *wanted) {
    int64_t A = lte_scheduled_size_at(point->at[0]);
    if (!A) {
        return false;
    }
    lte_soft_memory memory = LTE_MEMORIES[point->at[1]];
    memory.K_MIMO = 1 + point->at[2];
    memory.M_DL_HARQ = 1 + point->at[3];
    lte_sizes sizes = lte_blocks_of(A);
    *wanted = buffer(memory, sizes.C, sizes.K_plus);
    return true;
}

static sample share(int64_t symbols, int64_t Qm, int64_t N_L, int64_t C, int64_t r) {
    return SAMPLE(IN(G, symbols * Qm * N_L), IN(Qm, Qm), IN(N_L, N_L), IN(C, C), IN(r, r));
}

static void plan_share(builder *build) {
    static const int64_t counts[] = {1, 2, 3, 13};
    for (size_t i = 0; i < COUNT_OF(MODULATIONS) * COUNT_OF(counts); i++) {
        int64_t Qm = MODULATIONS[i / COUNT_OF(counts)], C = counts[i % COUNT_OF(counts)];
        for (int64_t N_L = 1; N_L <= 4; N_L++) {
            const int64_t longer[] = {0, 1 % C, C - 1};
            for (size_t j = 0; j < COUNT_OF(longer); j++) {
                add(build, WHY_SHARES, share(541 * C + longer[j], Qm, N_L, C, C - longer[j] - 1));
                add(build, WHY_SHARES, share(541 * C + longer[j], Qm, N_L, C, (C - longer[j]) % C));
            }
        }
    }
    for (int64_t r = 0; r < 13; r++) {
        add(build, WHY_SCHEDULED,
            sample_of_step(&OP_LTE_DLSCH_ENCODE, r,
                           channel((sample_input)IN(data, 75376), 7200, 6, 2, 0)));
    }
    add(build, WHY_EXACT_FIT, share(5, 2, 1, 5, 4));
    add(build, WHY_LARGE, share(13601, 8, 4, 1, 0));
    add(build, WHY_LARGE, share((MAX_SIZE_BITS / 2) - 1, 2, 1, 3, 2));
    add(build, WHY_LARGE, share(100001, 10, 4, 300, 299));
    add(build, WHY_LARGE, share(100001, 10, 4, 300, 198));
}

static bool draw_share(const operation *op, random_stream *stream, sample *wanted) {
    draw_input(op, "Qm", stream, wanted);
    int64_t N_L = random_between(stream, 1, 4), C = draw_up_to(stream, 1, LTE_MOST_BLOCKS);
    int64_t symbols = draw_up_to(stream, C, 20000);
    *wanted = share(symbols, sample_number(wanted, "Qm"), N_L, C, random_between(stream, 0, C - 1));
    return true;
}

/* The axes are G', C, Qm, N_L, and whether r is the last short block or the one after it. */
static bool at_boundary(const sweep_point *point, sample *wanted) {
    int64_t symbols = point->at[0], C = point->at[1];
    sample_set(wanted, "G", symbols * point->at[2] * point->at[3]);
    sample_set(wanted, "r", (C - symbols % C - 1 + point->at[4]) % C);
    return symbols >= C;
}

static void plan_concatenation(builder *build) {
    for (int64_t bits = 1; bits <= 65; bits++) {
        add(build, WHY_LENGTH, SAMPLE(IN(blocks, 3 * bits + bits % 3, .parts = 3)));
    }
    static const int64_t counts[] = {1, 2, 4, 13, 14, 17, 33, 65, LTE_MOST_BLOCKS};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        add(build, WHY_BLOCK_COUNT,
            SAMPLE(IN(blocks, 22 * counts[i] + counts[i] / 2, .parts = counts[i])));
    }
    add(build, WHY_ONES, SAMPLE(IN(blocks, 26, PAYLOAD_ONES, .parts = 4)));
    add(build, WHY_ZEROS, SAMPLE(IN(blocks, 26, PAYLOAD_ZEROS, .parts = 4)));
    add(build, WHY_LARGE, SAMPLE(IN(blocks, 65536 + 20, PAYLOAD_PERIODIC, .parts = 1)));
    add(build, WHY_LARGE, SAMPLE(IN(blocks, 90002, PAYLOAD_PERIODIC, .parts = 5)));
    add(build, WHY_SCHEDULED,
        sample_of_step(&OP_LTE_DLSCH_ENCODE, 0,
                       channel((sample_input)IN(data, 6200), 1801, 6, 1, 0)));
}

static bool with_parts(const sweep_point *point, sample *wanted) {
    int64_t C = point->at[0];
    *sample_at(wanted, "blocks") = (sample_input)IN(blocks, C * point->at[1] + C / 2, .parts = C);
    return true;
}

/* clang-format off */
#define BOUNDARIES(most_symbols, most_blocks) \
    AXES(FROM_TO(1, most_symbols), SPAN(C, 1, most_blocks), VALUES(Qm, 1, 2, 4, 6, 8, 10), SPAN(N_L, 1, 4), INDEX(2))

static const case_plan PLANS[] = {
    {FOR(&OP_LTE_DLSCH_ENCODE), .plan = plan_channel, .scheduled = channel_is_scheduled,
     .marks = {{FLAG_FILLERS, channel_has_fillers}, {FLAG_LIMITED, channel_is_limited}}, .draw = draw_channel},
    {FOR(&OP_LTE_BUFFER_SIZES), .plan = plan_buffer, .scheduled = buffer_is_scheduled,
     .marks = {{FLAG_LIMITED, buffer_is_limited}}, .draw = draw_buffer},
    {FOR(&OP_LTE_RATEMATCH_SIZES), .plan = plan_share, .draw = draw_share},
    {FOR(&OP_LTE_BLOCKS_CONCATENATE), .plan = plan_concatenation},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_DLSCH_ENCODE), "size", "every A to 13,000", 1, 13000, .make = with_any_size},
    {FOR(&OP_LTE_DLSCH_ENCODE), "block-size", "every K at every rv",
     AXES(INDEX(TURBO_SIZE_COUNT), SPAN(rv, 0, 3)), .make = with_block_size},
    {FOR(&OP_LTE_DLSCH_ENCODE), "scheduled", "every scheduled A at every rv, with no limit and with the tightest of any category",
     AXES(INDEX(LTE_SCHEDULED_INDICES), SPAN(rv, 0, 3), INDEX(2)), .make = with_scheduled_size, .chunk_points = 128},
    {FOR(&OP_LTE_BUFFER_SIZES), "scheduled", "every scheduled A in each category's memory that holds it, with every K_MIMO and M_DL_HARQ",
     AXES(INDEX(LTE_SCHEDULED_INDICES), INDEX(LTE_MEMORY_COUNT), INDEX(2), INDEX(16)), .make = with_category, .skips_refused = true},
    {FOR(&OP_LTE_RATEMATCH_SIZES), "boundary", "the blocks where shares change, for up to 100 symbols and 32 blocks, with every Qm and N_L",
     BOUNDARIES(100, 32), .make = at_boundary},
    {FOR(&OP_LTE_RATEMATCH_SIZES), "grant", "the blocks where shares change, for up to 15,000 symbols and 64 blocks, with every Qm and N_L",
     BOUNDARIES(LTE_MOST_SCHEDULED_SYMBOLS, 64), .make = at_boundary, .level = SWEEP_EXHAUSTIVE},
    {FOR(&OP_LTE_BLOCKS_CONCATENATE), "size", "up to 84 blocks of every length to 72",
     AXES(FROM_TO(1, LTE_MOST_BLOCKS), FROM_TO(1, 72)), .make = with_parts},
    {FOR(&OP_LTE_BLOCKS_CONCATENATE), "positions", "up to 16 blocks of every length to 72",
     AXES(FROM_TO(1, 16), FROM_TO(1, 72)), .make = with_parts, .payloads = PAYLOADS_SPELLING, .level = SWEEP_EXHAUSTIVE},
};
/* clang-format on */

const case_family LTE_DLSCH_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
