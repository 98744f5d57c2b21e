/* The burst of IEEE 802.16m. */
#include "operations/families/wimax_burst.h"

#include "generator/builder.h"
#include "generator/families/ranges.h"
#include "model/wimax/burst.h"

static int64_t burst_payload_bits(int64_t K_FB, int64_t N_FB) {
    return K_FB * (N_FB - 16) - (K_FB > 1 ? 16 : 0);
}

typedef struct {
    int64_t K_FB, N_FB, N_PL;
} burst_row;

/* False behind the last. */
static bool table_row(size_t index, burst_row *row) {
    const size_table *table = &WIMAX_BURST.N_DB;
    if (index < table->count) {
        int64_t K_FB = wimax_block_count(table->entries[index]);
        int64_t N_FB = table->entries[index] / K_FB;
        *row = (burst_row){K_FB, N_FB, burst_payload_bits(K_FB, N_FB)};
    }
    return index < table->count;
}

static void plan_payload(builder *build) {
    burst_row row;
    for (size_t i = 0; table_row(i, &row); i++) {
        add(build, WHY_TABLE_ENTRY, SAMPLE(IN(K_FB, row.K_FB), IN(N_FB, row.N_FB)));
    }
}

static void plan_sizes(builder *build) {
    add(build, WHY_THRESHOLD, SAMPLE(IN(N_PL, 8)));
    add(build, WHY_THRESHOLD, SAMPLE(IN(N_PL, 295 * 8)));
    burst_row row;
    burst_row next;
    for (size_t i = 0; table_row(i, &row); i++) {
        add(build, WHY_TABLE_ENTRY, SAMPLE(IN(N_PL, row.N_PL)));
        add(build, WHY_TABLE_ENTRY, SAMPLE(IN(N_PL, row.N_PL - 8)));
        /* The rows behind that of 128 bytes are in doubt. */
        if (table_row(i + 1, &next) && row.N_FB != 128 * 8) {
            add(build, WHY_TABLE_ENTRY, SAMPLE(IN(N_PL, row.N_PL + 8)));
        }
    }
}

static void plan_burst(builder *build) {
    burst_row row;
    for (size_t i = 0; table_row(i, &row); i++) {
        bool first_of_count =
            row.N_FB == 328 * 8 ? row.K_FB == 2 : row.N_FB == 472 * 8 && row.K_FB == 3;
        bool shortest_with_room = row.N_FB == 17 * 8;
        sample base = SAMPLE(IN(data, row.N_PL), IN(K_FB, row.K_FB));
        receiver_depth depth = shortest_with_room || (first_of_count && row.K_FB == 2)
                                   ? DAMAGE_EVERYWHERE
                               : first_of_count               ? DAMAGE_BLOCKS
                               : row.K_FB == WIMAX_MAX_BLOCKS ? DAMAGE_ENDS
                               : row.K_FB <= 2                ? AND_DAMAGED
                                                              : INTACT;
        /* From five blocks on, the rows differ only in their count. */
        if (row.K_FB <= 5 || row.K_FB == 9 || row.K_FB == 16 || row.K_FB == WIMAX_MAX_BLOCKS) {
            add_received(build, WHY_TABLE_ENTRY, depth, base);
        }
        if (!shortest_with_room && !first_of_count) {
            continue;
        }
        if (row.K_FB <= 2) {
            add_patterns(build, base);
        }
        sample_set(&base, "start", 0x3715);
        add_received(build, WHY_RANDOMIZER, shortest_with_room ? DAMAGE_BLOCKS : AND_DAMAGED, base);
        if (shortest_with_room) {
            add_identities(build, base, "start", 15);
        }
    }
    /* A small burst after the largest. */
    add(build, WHY_SEQUENCE, SAMPLE(IN(data, burst_payload_bits(1, 48)), IN(K_FB, 1)));
}

static void plan_every_block_count(builder *build) {
    for (int64_t K_FB = 3; K_FB <= WIMAX_MAX_BLOCKS; K_FB++) {
        add_received(
            build, WHY_BLOCK_COUNT, AND_DAMAGED,
            sized(build, SAMPLE(IN(K_FB, K_FB)), burst_payload_bits(K_FB, WIMAX_MAX_BLOCK_BITS)));
    }
    /* Blocks below the table's, which have little room beside their CRCs. */
    for (int64_t K_FB = 1; K_FB <= 3; K_FB++) {
        for (int64_t N_FB = K_FB == 2 ? 32 : 24; N_FB <= 48; N_FB += 8) {
            add_received(build, WHY_LENGTH, AND_DAMAGED,
                         SAMPLE(IN(data, burst_payload_bits(K_FB, N_FB)), IN(K_FB, K_FB)));
        }
    }
}

/* A start other than 0 makes a case advisory, so it is the exception. */
static bool draw_burst(const operation *op, random_stream *stream, sample *wanted) {
    draw_input(op, "data", stream, wanted);
    draw_input(op, "K_FB", stream, wanted);
    if (random_next(stream) % 4 == 0) {
        draw_input(op, "start", stream, wanted);
    }
    return true;
}

/* The serial is K_FB times 1,000, plus N_FB in bytes. */
static bool with_shape(const sweep_point *point, sample *wanted) {
    int64_t K_FB = point->serial / 1000;
    int64_t N_FB = point->serial % 1000 * 8;
    sample_set(wanted, "K_FB", K_FB);
    if (point->op->kind == KIND_SIZES) {
        sample_set(wanted, "N_FB", N_FB);
    } else {
        sample_set(wanted, "data", burst_payload_bits(K_FB, N_FB));
    }
    return N_FB <= WIMAX_MAX_BLOCK_BITS;
}

static bool with_bytes(const sweep_point *point, sample *wanted) {
    sample_set(wanted, "N_PL", 8 * point->serial);
    return true;
}

/* clang-format off */
#define BURSTS &OP_WIMAX_BURST_ATTACH, &OP_WIMAX_BURST_D3_ATTACH

static const case_plan PLANS[] = {
    {FOR(&OP_WIMAX_BURST_PAYLOAD), .plan = plan_payload},
    {FOR(&OP_WIMAX_BURST_SIZES), .plan = plan_sizes},
    {FOR(BURSTS), .plan = plan_burst, .draw = draw_burst},
    {FOR(BURSTS), .edition = 2, .plan = plan_every_block_count},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_WIMAX_BURST_PAYLOAD, BURSTS), "burst", "every K_FB with every N_FB", 1003, 24600,
     .make = with_shape, .skips_refused = true},
    {FOR(&OP_WIMAX_BURST_SIZES), "bytes", "every N_PL with an answer", 1, 14350, .make = with_bytes,
     .skips_refused = true},
    {FOR(BURSTS), "start", "every start of the randomizer, with two blocks", 0, 0x7fff, .varies = "start",
     FIXED(IN(data, 48), IN(K_FB, 2))},
};
/* clang-format on */

const case_family WIMAX_BURST_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
