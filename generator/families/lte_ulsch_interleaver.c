/* The UL-SCH's multiplexing and its channel interleaver, on coded bits. */
#include "generator/families/lte_uplink.h"
#include "operations/families/lte_ulsch.h"

static sample multiplexed(int64_t cqi_cells, int64_t data_cells, int64_t Qm, int64_t N_L) {
    return SAMPLE(IN(cqi, cqi_cells * Qm * N_L), IN(data, data_cells * Qm * N_L), IN(Qm, Qm),
                  IN(N_L, N_L));
}

static void plan_multiplexing(builder *build) {
    for (int64_t i = 0; i < 8; i++) {
        int64_t Qm = 2 + 2 * (i / 2), N_L = 1 + i % 2;
        add(build, WHY_CONTROL_MIX, multiplexed(0, 9, Qm, N_L));
        add(build, WHY_CONTROL_MIX, multiplexed(9, 0, Qm, N_L));
        for (int64_t cells = 1; cells <= 5; cells++) {
            add(build, WHY_LENGTH, multiplexed(cells, 13 - 2 * cells, Qm, N_L));
        }
    }
    add(build, WHY_LARGE, multiplexed(701, 20, 2, 1));
    add(build, WHY_LARGE, WITH(multiplexed(7, 0, 6, 1), IN(data, 66000, PAYLOAD_PERIODIC)));
    add(build, WHY_SCHEDULED, uplink_step(12, 4, (lte_control_bits){20, 1, 2}));
}

static bool draw_multiplexing(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    int64_t cqi_cells = draw_up_to(stream, 0, 500), data_cells = draw_up_to(stream, 0, 2000);
    int64_t Qm = 2 * random_between(stream, 1, 4);
    *wanted = multiplexed(cqi_cells, data_cells, Qm, random_between(stream, 1, 2));
    return true;
}

/* The axes are the cells of CQI and of data, Qm / 2 and N_L. */
static bool with_cells(const sweep_point *point, sample *wanted) {
    *wanted = multiplexed(point->at[0], point->at[1], 2 * point->at[2], point->at[3]);
    return point->at[0] || point->at[1];
}

static sample interleaved(lte_grid grid, int64_t Qm, int64_t N_L, int64_t Q_prime_ri,
                          int64_t Q_prime_ack) {
    return SAMPLE(IN(data, (lte_grid_S(grid) - Q_prime_ri) * Qm * N_L), IN(ri, Q_prime_ri * Qm),
                  IN(ack, Q_prime_ack * Qm), IN(N_prb, grid.N_prb), IN(N_symb, grid.N_symb),
                  IN(Qm, Qm), IN(N_L, N_L));
}

static void plan_interleaver(builder *build) {
    for (int64_t i = 0; i < 32; i++) {
        lte_grid grid = {1 + i % 3 / 2, 9 + i % 4};
        int64_t Qm = 2 + 2 * (i / 4 % 4), N_L = 1 + i / 16;
        add(build, WHY_GRID, interleaved(grid, Qm, N_L, 0, 0));
        add(build, WHY_GRID, interleaved(grid, Qm, N_L, 9 + i % 5, 13 - i % 7));
    }
    for (int64_t N_symb = 9; N_symb <= 12; N_symb++) {
        static const int64_t counts[] = {1, 2, 3, 4, 5, 47, 48};
        for (size_t i = 0; i < COUNT_OF(counts); i++) {
            /* Ones among zeros show each symbol's cell. */
            sample base = interleaved((lte_grid){1, N_symb}, 2, 1, counts[i], 0);
            sample_at(&base, "data")->payload = PAYLOAD_ZEROS;
            sample_at(&base, "ri")->payload = PAYLOAD_ONES;
            add(build, WHY_SYMBOL_COUNT, base);
            base = interleaved((lte_grid){1, N_symb}, 2, 1, 0, counts[i]);
            sample_at(&base, "data")->payload = PAYLOAD_ONES;
            sample_at(&base, "ack")->payload = PAYLOAD_ZEROS;
            add(build, WHY_SYMBOL_COUNT, base);
            add(build, WHY_SYMBOL_COUNT,
                interleaved((lte_grid){1, N_symb}, 4, 1, counts[i], counts[i]));
        }
        add(build, WHY_SCHEDULED, uplink_step(N_symb, 4, (lte_control_bits){20, 1, 2}));
    }
    add(build, WHY_LARGE, interleaved((lte_grid){25, 12}, 2, 1, 300, 1200));
    add(build, WHY_LARGE, interleaved((lte_grid){110, 11}, 6, 1, 21, 37));
}

static sample with_drawn_control(random_stream *stream, lte_grid grid, int64_t Qm, int64_t N_L) {
    int64_t Q_prime_ri = draw_up_to(stream, 0, 4 * lte_grid_M(grid));
    return interleaved(grid, Qm, N_L, Q_prime_ri, draw_up_to(stream, 0, 4 * lte_grid_M(grid)));
}

static bool draw_interleaver(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    lte_uplink_grant grant = uplink_draw(stream, 0).grant;
    *wanted = with_drawn_control(stream, grant.grid, grant.Qm, grant.N_L);
    return true;
}

/* The axes are N_prb, N_symb, Qm / 2 and N_L. */
static bool with_grid(const sweep_point *point, sample *wanted) {
    *wanted = with_drawn_control(point->stream, (lte_grid){point->at[0], point->at[1]},
                                 2 * point->at[2], point->at[3]);
    return true;
}

/* The axes are N_symb, and the symbols of RI and of HARQ-ACK. */
static bool with_symbols(const sweep_point *point, sample *wanted) {
    *wanted = interleaved((lte_grid){1, point->at[0]}, 4, 1, point->at[1], point->at[2]);
    return true;
}

/* clang-format off */
#define CELLS AXES(INDEX(17), INDEX(17), FROM_TO(1, 4), FROM_TO(1, 2))
#define GRIDS AXES(FROM_TO(1, 110), FROM_TO(9, 12), FROM_TO(1, 4), FROM_TO(1, 2))
#define SYMBOLS AXES(FROM_TO(9, 12), INDEX(49), INDEX(49))
#define SPELT .payloads = PAYLOADS_SPELLING, .level = SWEEP_EXHAUSTIVE

static const case_plan PLANS[] = {
    {FOR(&OP_LTE_ULSCH_MULTIPLEX), .plan = plan_multiplexing, .draw = draw_multiplexing},
    {FOR(&OP_LTE_ULSCH_INTERLEAVE), .plan = plan_interleaver, .draw = draw_interleaver},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_ULSCH_MULTIPLEX), "size", "up to 16 cells of each, with every Qm and N_L", CELLS, .make = with_cells},
    {FOR(&OP_LTE_ULSCH_MULTIPLEX), "positions", "up to 16 cells of each, with every Qm and N_L", CELLS, .make = with_cells, SPELT},
    {FOR(&OP_LTE_ULSCH_INTERLEAVE), "grid", "every grid, Qm and N_L, with drawn counts of RI and HARQ-ACK",
     GRIDS, .make = with_grid, .chunk_points = 256},
    {FOR(&OP_LTE_ULSCH_INTERLEAVE), "symbols", "every count of RI and HARQ-ACK symbols on one PRB", SYMBOLS, .make = with_symbols},
    {FOR(&OP_LTE_ULSCH_INTERLEAVE), "grid-positions", "every grid, Qm and N_L, with drawn counts of RI and HARQ-ACK",
     GRIDS, .make = with_grid, SPELT},
    {FOR(&OP_LTE_ULSCH_INTERLEAVE), "symbol-positions", "every count of RI and HARQ-ACK symbols on one PRB with Qm 4",
     SYMBOLS, .make = with_symbols, SPELT},
};
/* clang-format on */

const case_family LTE_ULSCH_INTERLEAVER_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
