/* One LDPC code block: encoding, rate matching, and both together. */
#include "generator/builder.h"
#include "generator/families/answered.h"
#include "generator/families/nr_grants.h"
#include "generator/families/schedule.h"
#include "model/ldpc/buffer.h"
#include "operations/families/nr_shared_channel.h"

#define WHY_CODE "ldpc-code"
#define WHY_RING "ring"

enum { CODES = 2 * NR_LIFTING_SIZES, CRC_BITS = 24 };

static int64_t K_of(ldpc_transmission sent) {
    return nr_code_K(sent.bg, sent.Zc);
}

static int64_t N_of(ldpc_transmission sent) {
    return nr_code_N(sent.bg, sent.Zc);
}

static int64_t systematic_bits(ldpc_transmission sent) {
    return K_of(sent) - LDPC_UNSENT_COLUMNS * sent.Zc;
}

/* Every bit once. */
static ldpc_transmission whole(int64_t bg, int64_t Zc, int64_t F) {
    ldpc_transmission sent = {.bg = bg, .Zc = Zc, .F = F, .Qm = 2};
    sent.N_cb = N_of(sent);
    sent.E = ceil_div(sent.N_cb - F, 2) * 2;
    return sent;
}

static ldpc_transmission whole_code(int64_t index) {
    return whole(1 + index / NR_LIFTING_SIZES, nr_lifting_size(index % NR_LIFTING_SIZES), 0);
}

/* For any of the three rows. The CRC is left out where the block has no room for it. */
static sample sample_of(const operation *op, ldpc_transmission sent, bool with_crc) {
    int64_t K_prime = K_of(sent) - sent.F;
    with_crc = with_crc && op == &OP_NR_CODEBLOCK_ENCODE && K_prime > CRC_BITS;
    sample made = op == &OP_NR_LDPC_RATEMATCH ? SAMPLE(IN(coded, N_of(sent)), IN(F, sent.F))
                  : with_crc ? SAMPLE(IN(data, K_prime - CRC_BITS), IN(with_crc, 1))
                             : SAMPLE(IN(data, K_prime));
    made = WITH(made, IN(bg, sent.bg), IN(Zc, sent.Zc));
    return op == &OP_NR_LDPC_ENCODE
               ? made
               : WITH(made, IN(N_cb, sent.N_cb), IN(rv, sent.rv), IN(Qm, sent.Qm),
                      IN(E, ceil_div(sent.E, sent.Qm) * sent.Qm));
}

static void add_sent(builder *build, const char *why, ldpc_transmission sent, bool with_crc) {
    add(build, why, sample_of(build->op, sent, with_crc));
}

/* A short group may equal its own rotation, so small codes get several draws. */
static void add_every_code(builder *build) {
    for (int64_t index = 0; index < CODES; index++) {
        ldpc_transmission sent = whole_code(index);
        sample dense = sample_of(build->op, sent, false);
        for (int64_t draw = 0; draw * sent.Zc < 32; draw++) {
            dense.inputs[0].detail = draw;
            add(build, WHY_CODE, dense);
        }
    }
}

/* For each code that networks use, the block with the most fillers, at a usual rate. */
static void add_scheduled_blocks(builder *build) {
    for (int64_t bg = 1; bg <= 2; bg++) {
        size_list scheduled = nr_scheduled_sizes(bg);
        bool seen[LDPC_MAX_ZC + 1][2] = {{false}};
        for (size_t i = 0; i < scheduled.count; i++) {
            nr_transport_sizes sizes = nr_blocks_of(scheduled.sizes[i], bg);
            if (!seen[sizes.Zc][sizes.C > 1]) {
                seen[sizes.Zc][sizes.C > 1] = true;
                ldpc_transmission sent = whole(bg, sizes.Zc, sizes.K - sizes.K_prime);
                sent.Qm = NR_MODULATIONS[1 + i % 4];
                sent.rv = (int64_t)i / 4 % 4;
                sent.E = sizes.K_prime * (bg == 1 ? 3 : 5) / 2;
                add_sent(build, WHY_SCHEDULED, sent, sizes.C > 1);
            }
        }
    }
}

static void add_fillers(builder *build) {
    static const int64_t sizes[] = {2, 7, 16, 36};
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++) {
        int64_t bg = 1 + (int64_t)i % 2;
        int64_t Zc = sizes[i / 2];
        int64_t fillers[] = {1, 2, 7, 8, 9, Zc - 1, Zc, Zc + 1, 2 * Zc + 3, 5 * Zc};
        for (size_t j = 0; j < COUNT_OF(fillers); j++) {
            add_sent(build, WHY_FILLERS, whole(bg, Zc, fillers[j]), j % 2);
        }
        add_sent(build, WHY_FILLERS, whole(bg, Zc, systematic_bits(whole(bg, Zc, 0)) - 1), false);
    }
    add_sent(build, WHY_FILLERS, whole(1, 384, 300), true);
    add_sent(build, WHY_FILLERS, whole(2, 384, 1100), true);
}

/* The walk ends one symbol before, at and one symbol after each turning point. */
static void add_ends(builder *build, ldpc_transmission sent) {
    ldpc_code code;
    ldpc_ring ring;
    sent.E = sent.Qm; /* the ring is the same for any E, but only whole symbols are taken */
    ANSWERED(ldpc_ring_of, NULL, &sent, &code, &ring);
    int64_t taken = 0;
    for (int stretch = 0; stretch < 3; stretch++) {
        taken += ldpc_ring_take(&ring, sent.N_cb).count;
        for (int64_t E = taken - sent.Qm; E <= taken + sent.Qm; E += sent.Qm) {
            sent.E = max_of(E, 1);
            add_sent(build, WHY_RING, sent, false);
        }
    }
}

static void add_walks(builder *build) {
    for (int64_t i = 0; i < 48; i++) {
        ldpc_transmission sent = whole(1 + i / 24, 15, 11);
        sent.rv = i % 4;
        sent.Qm = NR_MODULATIONS[i / 4 % 6];
        for (sent.E = 1; sent.E < 4 * sent.N_cb; sent.E = 9 * sent.E + 380) {
            add_sent(build, WHY_RING, sent, i % 3 == 0);
        }
    }
    /* With these fillers k0 lies before them, at either end of them, inside and after them. */
    for (int64_t i = 0; i < 8; i++) {
        ldpc_transmission sent = whole(1 + i / 4, 8, 0);
        sent.rv = i % 4;
        int64_t K = K_of(sent);
        int64_t N = N_of(sent);
        int64_t buffers[] = {N, N - 1, N - 8, 2 * N / 3 + 1, N / 2 + 3, 2 * K, K + 1, K};
        int64_t fillers[] = {0, 1, 16, 24, 26, 30, 56};
        for (size_t j = 0; j < COUNT_OF(buffers) * COUNT_OF(fillers); j++) {
            sent.N_cb = buffers[j / COUNT_OF(fillers)];
            sent.F = fillers[j % COUNT_OF(fillers)];
            sent.E = sent.N_cb + 40;
            sent.Qm = NR_MODULATIONS[j % 6];
            add_sent(build, sent.N_cb < N ? FLAG_LIMITED : WHY_RING, sent, false);
            if (sent.F % 30 == 0 && (sent.N_cb == N || sent.N_cb == N / 2 + 3)) {
                add_ends(build, sent);
            }
        }
    }
    for (int64_t index = 0; index < CODES; index++) {
        ldpc_transmission sent = whole_code(index);
        sent.F = index % 3 ? sent.Zc + index % 7 : 0;
        sent.N_cb = K_of(sent) + (index % 5 + 1) * sent.Zc + index % 11;
        sent.rv = 3 - index % 4;
        sent.Qm = NR_MODULATIONS[index % 5 + 1];
        sent.E = sent.N_cb;
        add_sent(build, FLAG_LIMITED, sent, index % 2);
    }
    for (int64_t rv = 0; rv < 4; rv++) {
        add_sent(build, FLAG_LIMITED, (ldpc_transmission){1, 384, 16, 17212, rv, 6, 9504}, true);
        add_sent(build, FLAG_LIMITED, (ldpc_transmission){2, 384, 0, 12672, rv, 4, 9000}, true);
    }
    add_sent(build, WHY_LARGE, (ldpc_transmission){2, 64, 8, 3200, 1, 2, 2 * 32801}, false);
    add_sent(build, WHY_LARGE, (ldpc_transmission){1, 384, 0, 25344, 2, 8, 8 * 8209}, true);
    add_change_of_setting(build, sample_of(build->op, whole(2, 20, 8), false), "rv", 2);
}

static void add_single_bits(builder *build, ldpc_transmission sent) {
    sample base = sample_of(build->op, sent, false);
    for (int64_t column = 0; column * sent.Zc < base.inputs[0].number; column++) {
        add(build, WHY_SINGLE_BIT,
            WITH(base, IN(data, base.inputs[0].number, PAYLOAD_ONE_BIT, column * sent.Zc)));
    }
}

static void plan_encoder(builder *build) {
    add(build, WHY_EXAMPLE,
        SAMPLE(IN(data, 13, PAYLOAD_NUMBER, 0xbd10 >> 3), IN(bg, 2), IN(Zc, 2)));
    add(build, WHY_EXAMPLE, SAMPLE(IN(data, 32, PAYLOAD_NUMBER, 0x1234abcd), IN(bg, 1), IN(Zc, 2)));
    add_fillers(build);
    for (int64_t bg = 1; bg <= 2; bg++) {
        add_patterns(build, sample_of(build->op, whole(bg, 16, 8), false));
        add_single_bits(build, whole(bg, 15, 0));
    }
    add_change_of_setting(build, sample_of(build->op, whole(2, 20, 8), false), "bg", 1);
    add_every_code(build);
    add_scheduled_blocks(build);
}

static void plan_rate_matching(builder *build) {
    add_walks(build);
    add_fillers(build);
    for (int64_t bg = 1; bg <= 2; bg++) {
        sample base = sample_of(build->op, (ldpc_transmission){bg, 3, 5, 140, 1, 4, 160}, false);
        add_patterns(build, base);
        add_positions(build, base);
    }
    for (int64_t index = 0; index < CODES; index++) {
        ldpc_transmission sent = whole_code(index);
        sent.rv = 1 + index % 3;
        sent.Qm = NR_MODULATIONS[index % 5 + 1];
        sent.E /= 3;
        add_sent(build, WHY_CODE, sent, false);
    }
    add_scheduled_blocks(build);
}

/* The smallest code of graph 2 that holds the data and its CRC. */
static ldpc_transmission holding(int64_t data_bits) {
    int64_t K_prime = data_bits + CRC_BITS;
    int64_t bg = K_prime > 3840 ? 1 : 2;
    int64_t Zc = table_fit(&NR_SEGMENTATION.Z, ceil_div(K_prime, bg == 1 ? 22 : 10));
    ldpc_transmission sent = whole(bg, Zc, K_of(whole(bg, Zc, 0)) - K_prime);
    sent.E = K_prime + 64;
    return sent;
}

static void plan_block(builder *build) {
    add(build, WHY_EXAMPLE,
        SAMPLE(IN(data, 16, PAYLOAD_NUMBER, 0x1234), IN(with_crc, 1), IN(bg, 2), IN(Zc, 7),
               IN(N_cb, 350), IN(Qm, 2), IN(E, 64)));
    for (int64_t bits = 1; bits <= 264; bits += bits < 136 ? 1 : 8) {
        add_sent(build, WHY_LENGTH, holding(bits), true);
    }
    for (int64_t bytes = 1; bytes <= 64; bytes++) {
        add_sent(build, WHY_STRIDE, holding(2048 + 8 * bytes), true);
    }
    for (int64_t bytes = 128; bytes <= 1024; bytes += 128) {
        add_sent(build, WHY_STRIDE, holding(8 * bytes), true);
    }
    add_patterns(build, sample_of(build->op, holding(64), true));
    add_patterns(build, sample_of(build->op, holding(61), true));
    add_patterns(build, sample_of(build->op, holding(1024), true));
    add_change_of_setting(build, sample_of(build->op, whole(2, 20, 32), false), "with_crc", 1);
    add_walks(build);
    add_fillers(build);
    add_every_code(build);
    add_scheduled_blocks(build);
}

static ldpc_transmission sent_in(const test_case *item) {
    ldpc_transmission sent = {.bg = case_input(item, "bg"), .Zc = case_input(item, "Zc")};
    sent.F = item->op == &OP_NR_LDPC_RATEMATCH ? case_input(item, "F")
                                               : K_of(sent) - case_input(item, "data");
    if (item->op != &OP_NR_LDPC_ENCODE) {
        sent.N_cb = case_input(item, "N_cb");
        sent.Qm = case_input(item, "Qm");
        sent.E = case_input(item, "E");
    }
    sent.F -= item->op == &OP_NR_CODEBLOCK_ENCODE && case_input(item, "with_crc") ? CRC_BITS : 0;
    return sent;
}

static bool is_scheduled(const test_case *item) {
    return nr_block_is_scheduled(sent_in(item), item->op == &OP_NR_CODEBLOCK_ENCODE &&
                                                    case_input(item, "with_crc"));
}

static bool has_fillers(const test_case *item) {
    return sent_in(item).F > 0;
}

static bool is_limited(const test_case *item) {
    ldpc_transmission sent = sent_in(item);
    return sent.N_cb < N_of(sent);
}

static void clear_fillers(const operation *op, record *in, arena *pool) {
    ldpc_transmission sent = sent_in(&(test_case){.op = op, .in = *in});
    bit_string *coded = &in->values[0].bits;
    if (sent.F <= systematic_bits(sent) && coded->count == N_of(sent)) {
        uint8_t *bytes = bits_duplicate(pool, *coded, 0);
        bits_fill(bytes, (size_t)(systematic_bits(sent) - sent.F), (size_t)sent.F, false);
        *coded = bits_view(bytes, coded->count);
    }
}

/* Draws the fillers, the buffer and E. Bit 0 of `kind` asks for fillers, and bit 1 for a limit. */
static sample draw_sent(const operation *op, ldpc_transmission sent, int64_t kind,
                        random_stream *stream) {
    sent.F = kind & 1 ? draw_up_to(stream, 1, systematic_bits(sent) - 1) : 0;
    sent.N_cb = kind & 2 ? random_between(stream, K_of(sent), N_of(sent) - 1) : N_of(sent);
    sent.E = kind ? random_between(stream, 1, 2 * sent.N_cb) : sent.N_cb;
    return sample_of(op, sent, random_next(stream) % 2);
}

static bool draw_block(const operation *op, random_stream *stream, sample *wanted) {
    ldpc_transmission sent = whole_code(random_between(stream, 0, CODES - 1));
    sent.rv = random_between(stream, 0, 3);
    sent.Qm = NR_MODULATIONS[random_between(stream, 0, COUNT_OF(NR_MODULATIONS) - 1)];
    *wanted = draw_sent(op, sent, random_between(stream, 0, 3), stream);
    return true;
}

static bool at_transmission(const sweep_point *point, sample *wanted) {
    ldpc_transmission sent = whole_code(point->at[0]);
    sent.rv = point->at[1];
    sent.Qm = NR_MODULATIONS[point->at[2]];
    *wanted = draw_sent(point->op, sent, point->at[3], point->stream);
    return true;
}

static bool at_code(const sweep_point *point, sample *wanted) {
    *wanted = sample_of(point->op, whole_code(point->at[0]), false);
    return true;
}

static bool at_fillers(const sweep_point *point, sample *wanted) {
    ldpc_transmission sent = whole_code(point->at[0]);
    sent.F = point->at[1];
    *wanted = sample_of(point->op, sent, false);
    return sent.F < systematic_bits(sent);
}

static bool at_length(const sweep_point *point, sample *wanted) {
    *wanted = sample_of(point->op, holding(point->serial), true);
    return true;
}

static bool at_scheduled_size(const sweep_point *point, sample *wanted) {
    int64_t bg = point->at[0];
    size_list scheduled = nr_scheduled_sizes(bg);
    if (point->at[1] >= (int64_t)scheduled.count) {
        return false;
    }
    nr_transport_sizes sizes = nr_blocks_of(scheduled.sizes[point->at[1]], bg);
    *wanted = sample_of(point->op, whole(bg, sizes.Zc, sizes.K - sizes.K_prime), sizes.C > 1);
    return true;
}

/* clang-format off */
#define ENCODER &OP_NR_LDPC_ENCODE
#define MATCHER &OP_NR_LDPC_RATEMATCH
#define BLOCK &OP_NR_CODEBLOCK_ENCODE
#define RULES .scheduled = is_scheduled, .draw = draw_block
#define BOTH_MARKS .marks = {{FLAG_FILLERS, has_fillers}, {FLAG_LIMITED, is_limited}}

static const case_plan PLANS[] = {
    {FOR(ENCODER), .plan = plan_encoder, RULES, .marks = {{FLAG_FILLERS, has_fillers}}},
    {FOR(MATCHER), .plan = plan_rate_matching, RULES, BOTH_MARKS, .conform = clear_fillers},
    {FOR(BLOCK), .plan = plan_block, RULES, BOTH_MARKS},
};

static const sweep_part PARTS[] = {
    {FOR(ENCODER), "code", "every code with 0 to 64 fillers",
     AXES(INDEX(CODES), INDEX(65)), .make = at_fillers},
    {FOR(MATCHER, BLOCK), "code", "every code at every rv and Qm, with and without fillers and a limit",
     AXES(INDEX(CODES), INDEX(4), INDEX(6), INDEX(4)), .make = at_transmission},
    {FOR(ENCODER, MATCHER, BLOCK), "scheduled", "the block of every scheduled size",
     AXES(FROM_TO(1, 2), INDEX(512)), .make = at_scheduled_size},
    {FOR(BLOCK), "length", "every length of data with a CRC", 1, 8424, .make = at_length},
    {FOR(ENCODER), "basis", "every code", AXES(INDEX(CODES)), .make = at_code,
     .payloads = PAYLOADS_BASIS, .level = SWEEP_EXHAUSTIVE},
    {FOR(MATCHER), "positions", "every code at every rv and Qm, once whole and once with fillers and a limit",
     AXES(INDEX(CODES), INDEX(4), INDEX(6), {.values = COUNTED(const int64_t, 0, 3)}),
     .make = at_transmission, .payloads = PAYLOADS_SPELLING, .level = SWEEP_EXHAUSTIVE},
};

static const explained_flag NOTES[] = {
    {WHY_CODE, "One of the 102 LDPC codes, with dense data: stacks keep code or tables for each."},
    {WHY_RING, "A walk round the circular buffer: hunts its start, its turn and the fillers on its way."},
};
/* clang-format on */

const case_family NR_LDPC_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
