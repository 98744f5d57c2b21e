/* The UL-SCH and its sizes: with one transport block, two or none, and up to the scrambler or past
 * it. */
#include "operations/families/lte_ulsch.h"

#include "generator/families/lte_uplink.h"
#include "operations/families/lte_scrambling.h"

#define WHY_OFFSET "beta-offset"
#define WHY_CAP "symbol-cap"
#define WHY_RETRANSMISSION "first-grid"

static const explained_flag NOTES[] = {
    {WHY_OFFSET, "One entry of a table of offsets, below the cap, where an eighth more or less "
                 "changes a size."},
    {WHY_CAP, "Control asks for more symbols than it may have."},
    {WHY_RETRANSMISSION,
     "The first transmission, or the other block, had another grid or modulation."},
    {WHY_CONTROL_MIX, "One mix of present and absent CQI, RI and HARQ-ACK."},
    {WHY_GRID, "One count of symbols, layers and bits in a symbol: hunts the interleaver's columns "
               "and cells."},
};

typedef enum { CQI, RI, ACK, CONTROL_KINDS } control_kind;

static sample_input *control_of(uplink_setting *setting, control_kind kind) {
    return kind == CQI ? &setting->cqi : kind == RI ? &setting->ri : &setting->ack;
}

static int64_t *offset_of(uplink_setting *setting, control_kind kind) {
    lte_offsets *offsets = &setting->grant.offsets;
    return kind == CQI ? &offsets->I_cqi : kind == RI ? &offsets->I_ri : &offsets->I_ack;
}

static int64_t symbols_of(lte_uplink_sizes sizes, control_kind kind) {
    return kind == CQI ? sizes.Q_prime_cqi : kind == RI ? sizes.Q_prime_ri : sizes.Q_prime_ack;
}

/* 0 for an index outside the table. */
static int64_t beta_of(control_kind kind, int64_t index) {
    const lte_uplink_sizing *clause = &LTE_UPLINK_SIZING;
    return (kind == CQI  ? clause->beta_cqi
            : kind == RI ? clause->beta_ri
                         : clause->beta_ack)[index];
}

/* A plan serves rows whose domains differ, so a setting that this row refuses is passed over. */
static void add_setting(builder *build, const char *why, uplink_setting setting) {
    sample wanted = {0};
    if (uplink_sample(build->op, &setting, &wanted)) {
        add(build, why, wanted);
    }
}

static uplink_setting with_control(uplink_setting setting, int64_t O_cqi, int64_t O_ri,
                                   int64_t O_ack) {
    setting.cqi.number = O_cqi;
    setting.ri.number = O_ri;
    setting.ack.number = O_ack;
    return setting;
}

static uplink_setting with_size(uplink_setting setting, int64_t A) {
    setting.data.number = A;
    return setting;
}

/* At rv 2 parity comes first, so a few bits of each block tell of all its data. The first grid is
 * wide, so that the sizes tell of every bit of T. */
static void add_transport_block(builder *build, const char *why, sample_input data) {
    lte_sizes sizes = lte_blocks_of(data.number);
    bool is_whole = sizes.C <= 2 && strcmp(why, WHY_FILLERS) == 0;
    uplink_setting setting = uplink_plain(
        is_whole ? sizes.C * sizes.K_plus / 280 + 1 : sizes.C / 2 + 2, 12, is_whole ? 6 : 2, 1);
    if (gives_sizes_only(build)) {
        setting = with_control(uplink_plain(110, 12, 2, 1), (data.number + 24) / 3, 1, 1);
    } else if (sizes.C > 1 || sizes.F) {
        setting = with_control(setting, 0, sizes.C <= 3 ? 11 : 0, 0);
        setting.grant.initial.N_prb = sizes.C > 1 ? 20 : setting.grant.grid.N_prb;
    }
    setting.data = data;
    setting.rv = 2;
    add_setting(build, why, setting);
}

/* Each bit gets 2.7 symbols for each eighth of its offset. HARQ-ACK moves no other bit, so its
 * symbols are wide: else what it overwrites may happen to be the same. */
static void add_offsets(builder *build, control_kind kind) {
    for (int64_t index = 0; index < 16; index++) {
        int64_t beta = beta_of(kind, index);
        uplink_setting setting =
            with_size(uplink_plain(beta / 17 + 1, 12, kind == ACK ? 6 : 2, 1), 16);
        setting.grant.initial.N_prb = 6;
        setting.grant.other = (lte_other_block){16, {100, 12}, 2};
        setting.grant.offsets.I_cqi = 2;
        setting.O_cqi_min = 6 * setting.grant.grid.N_prb;
        if (kind == CQI && !uplink_has_data(build->op)) {
            setting = with_control(uplink_plain(12, 12, 2, 1), 0, 1, 0);
            setting.grant.offsets.I_ri = 12;
            setting.O_cqi_min = 60;
        }
        control_of(&setting, kind)->number = 1;
        *offset_of(&setting, kind) = index;
        if (beta) {
            add_setting(build, WHY_OFFSET, setting);
        }
    }
}

/* The first block size, or O_cqi_min, at which the quotient is whole, and the one at which it is
 * least above a whole number. */
static void add_roundings(builder *build, control_kind kind) {
    uplink_setting setting = uplink_plain(5, 11, 2, 1), whole = setting, above = setting;
    control_of(&setting, kind)->number = 3;
    int64_t dividend =
        3 * beta_of(kind, *offset_of(&setting, kind)) * lte_grid_S(setting.grant.grid);
    int64_t least_rest = 1, of_divisor = 1;
    for (int64_t K = 512; K >= 64; K -= 8) {
        setting.data.number = setting.grant.other.A = K - 24;
        setting.O_cqi_min = K / 8 + 16;
        int64_t divisor = !uplink_has_data(build->op)
                              ? beta_of(CQI, setting.grant.offsets.I_cqi) * setting.O_cqi_min
                          : uplink_has_two_blocks(build->op) && kind != CQI ? 16 * K
                                                                            : 8 * K;
        int64_t rest = dividend % divisor;
        if (!rest && !control_of(&whole, kind)->number) {
            whole = setting;
        } else if (rest && rest * of_divisor < least_rest * divisor) {
            above = setting;
            least_rest = rest;
            of_divisor = divisor;
        }
    }
    add_setting(build, WHY_EXACT_FIT, whole);
    add_setting(build, WHY_ROUNDING, above);
}

/* Larger payloads leave control ever fewer symbols. */
static void add_few_symbols(builder *build, control_kind kind, int64_t O) {
    uplink_setting setting = uplink_plain(1, 12, 4, 1);
    control_of(&setting, kind)->number = O;
    for (int64_t size = 16, wanted = 5; size < 1500 && wanted; size += 8) {
        setting.data.number = setting.O_cqi_min = size;
        lte_uplink_sizes sizes;
        if (uplink_sizes(build->op, &setting, &sizes) && symbols_of(sizes, kind) <= wanted) {
            add_setting(build, WHY_SYMBOL_COUNT, setting);
            wanted = symbols_of(sizes, kind) - 1;
        }
    }
}

static void add_ack_codes(builder *build, control_kind kind) {
    static const int64_t sizes[] = {1, 2, 3, 4, 11, 12, 13, 21, 22};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        for (int64_t Qm = 2; Qm <= 8; Qm += 2) {
            uplink_setting setting =
                with_size(uplink_plain(2, 12, Qm, 1), sizes[i] > 2 ? 208 + 16 * sizes[i] : 120);
            setting.O_cqi_min += 8 * sizes[i];
            control_of(&setting, kind)->number = sizes[i];
            add_setting(build, WHY_CONTROL_SIZE, setting);
            /* With two blocks, the least number of symbols then holds. */
            setting.grant.other = (lte_other_block){50000, {1, 12}, 2 + (Qm + 2 * sizes[i]) % 8};
            if (uplink_has_two_blocks(build->op)) {
                add_setting(build, WHY_SYMBOL_COUNT, setting);
            }
        }
    }
    for (int64_t word = 2; word < 8 && !gives_sizes_only(build); word++) {
        int64_t O = floor_log2(word);
        uplink_setting setting = with_size(uplink_plain(1, 12, 2 + word % 3 * 2, 1), 40);
        setting.O_cqi_min = 20;
        *control_of(&setting, kind) = (sample_input){.number = O, PAYLOAD_NUMBER, word - (1 << O)};
        add_setting(build, WHY_CONTROL_SIZE, setting);
        for (setting.N_bundled = 1; kind == ACK && setting.N_bundled <= 9;
             setting.N_bundled += 1 + word % 2) {
            add_setting(build, WHY_BUNDLING, setting);
        }
    }
    add_few_symbols(build, kind, 1);
    add_few_symbols(build, kind, 2);
    for (int64_t N_symb = 9; N_symb <= 12; N_symb++) {
        uplink_setting setting = with_size(uplink_plain(1 + N_symb % 2, N_symb, 2, 1), 16);
        control_of(&setting, kind)->number = 11;
        *offset_of(&setting, kind) = 12;
        add_setting(build, WHY_CAP, setting);
    }
}

static void add_cqi_codes(builder *build) {
    for (int64_t O = 1; O <= 136; O += O < 24 ? 1 : O < 66 ? 3 : 7) {
        uplink_setting setting = with_control(
            with_size(uplink_plain(2 + O / 40, 12, 4, 1), 208 + 104 * (O / 40)), O, 0, 0);
        add_setting(build, O == 11 || O == 12 || O == 57 ? WHY_THRESHOLD : WHY_LENGTH, setting);
    }
    add_setting(build, WHY_THRESHOLD,
                with_control(with_size(uplink_plain(2, 12, 2, 1), 224), 56, 0, 0));
    static const payload_kind payloads[] = {PAYLOAD_ZEROS, PAYLOAD_ONES, PAYLOAD_ZERO_FRINGES};
    for (size_t i = 0; i < 2 * COUNT_OF(payloads) && !gives_sizes_only(build); i++) {
        uplink_setting setting = uplink_plain(2, 12, 2, 1);
        setting.cqi = (sample_input){.number = i % 2 ? 11 : 32, payloads[i / 2]};
        add_setting(build, WHY_PATTERN, setting);
    }
    add_setting(build, WHY_LARGE,
                with_control(with_size(uplink_plain(10, 12, 4, 1), 328), 64, 1, 1));
    add_setting(build, WHY_LARGE,
                with_control(with_size(uplink_plain(10, 12, 2, 1), 1000), 264, 0, 0));
    /* CQI reaches the last rows, where HARQ-ACK overwrites it; then it asks for more than RI
     * leaves. */
    add_setting(build, WHY_CONTROL_MIX,
                with_control(with_size(uplink_plain(1, 12, 2, 1), 16), 13, 0, 2));
    add_setting(build, WHY_CAP, with_control(with_size(uplink_plain(1, 12, 2, 1), 16), 64, 2, 1));
    add_setting(build, WHY_CAP, with_control(with_size(uplink_plain(2, 9, 4, 2), 16), 64, 0, 0));
}

static void add_grids(builder *build) {
    for (int64_t i = 0; i < 32; i++) {
        uplink_setting setting =
            uplink_plain(1 + i % 3 / 2, 9 + i % 4, 2 + 2 * (i / 4 % 4), 1 + i / 16);
        setting.rv = (i + i / 4) % 4;
        add_setting(build, WHY_GRID, with_control(setting, 0, 0, 0));
        add_setting(build, WHY_GRID,
                    with_control(setting, i % 2 ? 4 : 20, setting.grant.Qm == 8 ? 3 : 1 + i / 2 % 2,
                                 setting.grant.Qm == 8 ? 4 : 2 - i / 2 % 2));
    }
    for (int64_t mix = 0; mix < 16; mix++) {
        add_setting(build, WHY_CONTROL_MIX,
                    with_control(uplink_plain(2, mix < 8 ? 12 : 10, 2, 1), mix & 1 ? 6 : 0,
                                 mix >> 1 & 1, mix & 4 ? 2 : 0));
    }
    for (int64_t i = 0; i < 8 && uplink_has_data(build->op); i++) {
        uplink_setting setting = with_control(uplink_plain(3, 9 + i % 4, 4, 1), 11, 2, 2);
        lte_grid other =
            i < 4 ? (lte_grid){2 + 2 * (i % 2), 9 + i} : (lte_grid){3, 9 + (i % 4 ^ 1)};
        setting.rv = i % 4;
        setting.grant.initial = other;
        add_setting(build, WHY_RETRANSMISSION, setting);
        setting.grant.initial = setting.grant.grid;
        setting.grant.other = (lte_other_block){40, other, 2};
        if (uplink_has_two_blocks(build->op)) {
            add_setting(build, WHY_RETRANSMISSION, with_control(setting, 0, 11, 11));
        }
    }
    add_setting(build, WHY_LARGE,
                with_control(with_size(uplink_plain(100, 12, 6, 1), 75376), 64, 1, 2));
    add_setting(build, WHY_LARGE,
                with_control(with_size(uplink_plain(110, 11, 6, 1), 1000), 0, 0, 0));
    add_setting(build, WHY_LARGE, with_control(with_size(uplink_plain(25, 12, 2, 1), 16), 0, 1, 4));
}

/* The sizes tell of blocks of two lengths, and HARQ-ACK's two words have an odd count of symbols.
 */
static void add_uneven_splits(builder *build) {
    uplink_setting setting = with_control(with_size(uplink_plain(3, 12, 2, 1), 6136), 40, 0, 0);
    setting.grant.initial.N_prb = 100;
    add_setting(build, WHY_TWO_SIZES, setting);
    for (int64_t O = 12; O <= 19; O++) {
        setting = with_control(with_size(uplink_plain(3, 11, 2, 1), 808), 0, O, O);
        setting.O_cqi_min = 200;
        add_setting(build, WHY_CONTROL_SIZE, setting);
    }
}

static void add_huge_sizes(builder *build) {
    for (int64_t A = 1 << 19; A < MAX_SIZE_BITS; A *= 2) {
        add_transport_block(build, WHY_LARGE, (sample_input)IN(data, A + 100));
        add_transport_block(build, WHY_LARGE, (sample_input)IN(data, A / 6120 * 6120 + 1));
    }
}

static void add_redundancy(builder *build) {
    for (int64_t rv = 0; rv < 4; rv++) {
        uplink_setting setting = uplink_plain(2, 12, 2, 1);
        setting.rv = rv;
        for (int64_t A = 80; A <= 104; A += 8) {
            add_setting(build, WHY_REDUNDANCY, with_size(setting, A));
        }
        add_setting(build, WHY_FILLERS, with_size(setting, 8));
        /* Three blocks, of which RI's symbols leave none, one or two a longer share. */
        setting = with_control(with_size(uplink_plain(2, 12, 2 + 2 * (rv % 3), 1 + rv % 2), 12960),
                               0, 11, 0);
        setting.data.payload = PAYLOAD_PERIODIC;
        setting.rv = rv;
        for (setting.grant.offsets.I_ri = 5; setting.grant.offsets.I_ri <= 12;
             setting.grant.offsets.I_ri += 2) {
            add_setting(build, WHY_SHARES, setting);
        }
    }
}

static void add_scrambling_identities(builder *build) {
    for (int64_t bit = -1; bit <= 16; bit++) {
        uplink_setting setting = with_control(uplink_plain(1, 12, 4, 1), 0, 1, 1);
        setting.rnti = bit < 0 ? 0 : bit < 16 ? 1 << bit : UINT16_MAX;
        setting.cell_id = bit < 0 ? 0 : bit < 9 ? 1 << bit : 503;
        setting.subframe = (bit + 1) % 10;
        add_setting(build, WHY_IDENTITY, setting);
    }
}

static void plan_uplink(builder *build) {
    add_setting(build, WHY_EXAMPLE, with_control(uplink_plain(1, 12, 2, 1), 4, 1, 2));
    add_grids(build);
    add_cqi_codes(build);
    for (control_kind kind = CQI; kind < CONTROL_KINDS; kind++) {
        add_offsets(build, kind);
        add_roundings(build, kind);
    }
    add_ack_codes(build, RI);
    add_ack_codes(build, ACK);
    add_uneven_splits(build);
    if (uplink_has_data(build->op)) {
        for_transport_blocks(build, add_transport_block);
        (gives_sizes_only(build) ? add_huge_sizes : add_redundancy)(build);
    }
    if (build->op == &OP_LTE_PUSCH_ENCODE) {
        add_scrambling_identities(build);
    }
}

static bool draw(const operation *op, random_stream *stream, sample *wanted) {
    uplink_setting drawn =
        uplink_draw(stream, draw_up_to(stream, 1, op->kind == KIND_SIZES ? 400000 : 20000));
    return uplink_sample(op, &drawn, wanted);
}

/* The drawn control gives way where it does not fit. */
static bool complete(const sweep_point *point, uplink_setting setting, sample *wanted) {
    if (uplink_sample(point->op, &setting, wanted)) {
        return true;
    }
    setting.N_bundled = 0;
    setting = with_control(setting, 0, min_of(setting.ri.number, 2), min_of(setting.ack.number, 2));
    return uplink_sample(point->op, &setting, wanted);
}

/* A scheduled count of PRBs that holds the block at a rate below 0.9, where there is one. */
static uplink_setting draw_to_fit(random_stream *stream, int64_t A) {
    uplink_setting setting = uplink_draw(stream, A);
    lte_uplink_grant *grant = &setting.grant;
    int64_t N_prb = ceil_div((A + 24) * random_between(stream, 12, 30),
                             120 * grant->grid.N_symb * grant->Qm * grant->N_L);
    while (N_prb < 100 && !lte_prb_count_is_scheduled(N_prb)) {
        N_prb++;
    }
    grant->grid.N_prb = grant->initial.N_prb = min_of(N_prb, 100);
    return setting;
}

/* The axes are the size and rv. */
static bool with_size_and_rv(const sweep_point *point, int64_t A, sample *wanted) {
    uplink_setting setting = draw_to_fit(point->stream, A);
    setting.rv = point->at[1];
    return A && complete(point, setting, wanted);
}

static bool with_scheduled_size(const sweep_point *point, sample *wanted) {
    return with_size_and_rv(point, lte_scheduled_size_at(point->at[0]), wanted);
}

static bool with_block_size(const sweep_point *point, sample *wanted) {
    return with_size_and_rv(point, turbo_size_at(point->at[0]) - 24, wanted);
}

static bool with_any_size(const sweep_point *point, sample *wanted) {
    return complete(point, draw_to_fit(point->stream, point->serial), wanted);
}

/* The axes are N_prb, N_symb, Qm / 2 and N_L. */
static bool with_grid(const sweep_point *point, sample *wanted) {
    uplink_setting setting =
        uplink_draw(point->stream, 8 * random_between(point->stream, 10, 60) * point->at[0]);
    lte_uplink_grant *grant = &setting.grant;
    grant->grid = grant->initial = grant->other.initial = (lte_grid){point->at[0], point->at[1]};
    grant->Qm = 2 * point->at[2];
    grant->N_L = point->at[3];
    return complete(point, setting, wanted);
}

static void set_offsets(uplink_setting *setting, int64_t index) {
    setting->grant.offsets = (lte_offsets){2 + index % 14, index % 13, index};
}

/* The axes are the offset, the HARQ-ACK bits and the RI bits. */
static bool with_offset(const sweep_point *point, sample *wanted) {
    uplink_setting setting = uplink_plain(4, random_between(point->stream, 9, 12), 2, 1);
    setting.grant.Qm = 2 * random_between(point->stream, 1, 4);
    setting.data.number = 8 * random_between(point->stream, 100, 200);
    setting.O_cqi_min = random_between(point->stream, 20, 120);
    set_offsets(&setting, point->at[0]);
    return complete(
        point,
        with_control(setting, random_between(point->stream, 1, 70), point->at[2], point->at[1]),
        wanted);
}

/* The axes are the size, N_prb, N_symb and the offset. */
static bool with_grant(const sweep_point *point, sample *wanted) {
    int64_t A = lte_scheduled_size_at(point->at[0]);
    if (!A || !lte_prb_count_is_scheduled(point->at[1])) {
        return false;
    }
    uplink_setting setting = uplink_draw(point->stream, A);
    lte_uplink_grant *grant = &setting.grant;
    grant->grid = grant->initial = grant->other.initial = (lte_grid){point->at[1], point->at[2]};
    set_offsets(&setting, point->at[3]);
    return uplink_sample(point->op, &setting, wanted);
}

/* clang-format off */
#define CODERS &OP_LTE_ULSCH_ENCODE, &OP_LTE_ULSCH2_ENCODE, &OP_LTE_PUSCH_ENCODE
#define SIZES &OP_LTE_ULSCH_SIZES, &OP_LTE_ULSCH2_SIZES
#define ALL FOR(CODERS, SIZES, &OP_LTE_UCI_SIZES, &OP_LTE_UCI_ENCODE)

static const case_plan PLANS[] = {
    {ALL, .plan = plan_uplink, .scheduled = uplink_is_scheduled, .marks = {{FLAG_FILLERS, uplink_has_fillers}}, .draw = draw},
};

static const sweep_part PARTS[] = {
    {ALL, "grid", "every N_prb and N_symb, with each Qm and N_L that the operation takes",
     AXES(FROM_TO(1, 110), FROM_TO(9, 12), FROM_TO(1, 4), FROM_TO(1, 2)), .make = with_grid, .chunk_points = 256},
    {ALL, "offset", "every offset, with every count of HARQ-ACK and RI bits that fits the grid",
     AXES(INDEX(15), INDEX(LTE_MOST_ACK_BITS + 1), INDEX(LTE_MOST_ACK_BITS + 1)), .make = with_offset},
    {FOR(CODERS), "scheduled", "every scheduled A at every rv",
     AXES(INDEX(LTE_SCHEDULED_INDICES), INDEX(4)), .make = with_scheduled_size, .chunk_points = 128},
    {FOR(CODERS), "block-size", "every K at every rv", AXES(INDEX(TURBO_SIZE_COUNT), INDEX(4)), .make = with_block_size},
    {FOR(SIZES), "size", "every A to 100,000", 1, 100000, .make = with_any_size},
    {FOR(SIZES), "scheduled", "every scheduled A, with 64 drawn grants",
     AXES(INDEX(LTE_SCHEDULED_INDICES), INDEX(64)), .make = with_scheduled_size},
    {FOR(SIZES), "grant", "every scheduled A, N_prb, N_symb and offset, each with 16 draws of control",
     AXES(INDEX(LTE_SCHEDULED_INDICES), FROM_TO(1, 100), FROM_TO(9, 12), INDEX(15), INDEX(16)), .make = with_grant, .level = SWEEP_EXHAUSTIVE},
};
/* clang-format on */

const case_family LTE_ULSCH_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
