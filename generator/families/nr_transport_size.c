/* The size of NR's transport blocks, and the one that limits the buffer. */
#include "generator/builder.h"
#include "generator/families/nr_grants.h"
#include "generator/families/schedule.h"
#include "operations/families/nr_shared_channel.h"

#include <stdlib.h>

enum { DEN = NR_MCS_RATE_DEN, QUARTER = DEN / 4 };

static sample sample_of(nr_grant grant) {
    return SAMPLE(IN(N_prb, grant.N_prb), IN(N_symb, grant.N_symb), IN(dmrs, grant.dmrs),
                  IN(overhead, grant.overhead), IN(rate_num, grant.R.num),
                  IN(rate_den, grant.R.den), IN(Qm, grant.Qm), IN(N_L, grant.N_L),
                  IN(scaling, grant.scaling));
}

/* N_info times DEN. */
static int64_t information(nr_grant grant) {
    return NR_SIZE_RULE.information(&NR_SIZE_RULE, &grant).num;
}

/* Of many scheduled grants, the least and the greatest that give each size. */
static void add_every_size(builder *build) {
    enum { MOST_SIZES = 1024 };
    nr_grant(*ends)[2] = memory_zeroed(MOST_SIZES, sizeof *ends);
    uint16_t *places = memory_zeroed(NR_LARGEST_A / 8 + 1, sizeof *places);
    static const int64_t shapes[][2] = {{14, 1}, {12, 1}, {7, 1}, {4, 1}, {13, 2}, {14, 4}};
    uint16_t count = 0;
    for (size_t i = 0; i < COUNT_OF(shapes) * NR_MCS_LINES; i++) {
        const int64_t *shape = shapes[i / NR_MCS_LINES];
        for (int64_t N_prb = 1; N_prb <= NR_WIDEST_CARRIER; N_prb++) {
            nr_grant grant = nr_grant_of((int64_t)i % NR_MCS_LINES, N_prb, shape[0], shape[1]);
            uint16_t *place = &places[nr_size_of(grant) / 8];
            if (!*place) {
                *place = ++count;
                ends[count][0] = ends[count][1] = grant;
            } else if (information(grant) < information(ends[*place][0])) {
                ends[*place][0] = grant;
            } else if (information(grant) > information(ends[*place][1])) {
                ends[*place][1] = grant;
            }
        }
    }
    for (int64_t A = 0; A <= NR_LARGEST_A; A += 8) {
        for (int end = 0; places[A / 8] && end < 2; end++) {
            add(build, A <= NR_SIZE_RULE.longest_from_table ? WHY_TABLE_ENTRY : WHY_SCHEDULED,
                sample_of(ends[places[A / 8]][end]));
        }
    }
    free(places);
    free(ends);
}

/* A grant whose N_info lies strictly between I and I + `slack`; with no slack, it is I. */
static bool find_grant(int64_t I, int64_t slack, bool low_rate, nr_grant *grant) {
    static const int64_t shapes[][2] = {{12, 16}, {14, 12}, {12, 12}, {9, 12}, {5, 12}, {2, 12}};
    for (int64_t i = 0; i < 16 * (int64_t)COUNT_OF(shapes); i++) {
        const int64_t *shape = shapes[i / 16];
        *grant = (nr_grant){.N_symb = shape[0], .dmrs = shape[1], .Qm = 2 + i % 4 * 2};
        grant->N_L = 1 + i / 4 % 4;
        int64_t bits = (NR_SUBCARRIERS * shape[0] - shape[1]) * grant->Qm * grant->N_L;
        for (grant->N_prb = 1; grant->N_prb <= NR_WIDEST_CARRIER; grant->N_prb++) {
            int64_t num = ceil_div(I * DEN + (slack > 0), bits * grant->N_prb);
            int64_t beyond = num * bits * grant->N_prb - I * DEN;
            grant->R = (code_rate){num, DEN};
            if (num >= 1 && num <= 1896 && (num <= QUARTER) == low_rate &&
                beyond < max_of(slack * DEN, 1)) {
                return true;
            }
        }
    }
    return false;
}

static void add_around(builder *build, const char *why, int64_t I, bool low_rate) {
    nr_grant grant;
    for (int i = 0; i < 4; i++) {
        if (find_grant(I - (i == 0) + (i == 3), i != 1, low_rate, &grant)) {
            add(build, why, sample_of(grant));
        }
    }
}

/* Each value that step 4 quantizes to, with both ways of counting its blocks. */
static void add_every_step(builder *build) {
    nr_grant grant;
    for (int64_t N = 3840, step = 64; N <= NR_LARGEST_A; N += step) {
        step *= N == 64 * step ? 2 : 1;
        for (int low_rate = 0; low_rate < 2; low_rate++) {
            if (find_grant(N + 24, step / 4, low_rate, &grant)) {
                add(build, WHY_BLOCK_COUNT, sample_of(grant));
            }
        }
    }
}

static void plan_size(builder *build) {
    static const nr_grant worked[] = {{10, 14, 12, 0, {240, DEN}, 2, 1, 0},
                                      {32, 9, 12, 0, {868, DEN}, 4, 1, 0},
                                      {31, 5, 12, 0, {1316, DEN}, 4, 1, 0},
                                      {15, 14, 12, 0, {1833, DEN}, 8, 4, 0}};
    for (size_t i = 0; i < COUNT_OF(worked); i++) {
        add(build, WHY_EXAMPLE, sample_of(worked[i]));
    }
    add_every_size(build);
    add_every_step(build);
    static const int64_t edges[] = {1,    8,    24,   32,   512,  1024, 2048, 3824,  3840,
                                    3864, 3896, 4120, 8216, 8344, 8424, 8600, 32768, 65536};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        add_around(build, WHY_THRESHOLD, edges[i], false);
        add_around(build, WHY_THRESHOLD, edges[i], true);
    }
    /* Ties above an even and an odd multiple. */
    for (int64_t n = 7; n <= 14; n++) {
        for (int64_t multiple = 40; multiple <= 41; multiple++) {
            add_around(build, WHY_ROUNDING, 24 + ((2 * multiple + 1) << (n - 1)), false);
        }
    }
    for (int64_t N_prb = 50; N_prb <= NR_MAX_PRB; N_prb += 25) {
        for (int64_t num = QUARTER - 1; num <= QUARTER + 1; num++) {
            add(build, WHY_THRESHOLD, sample_of((nr_grant){N_prb, 14, 12, 0, {num, DEN}, 2, 1, 0}));
            add(build, WHY_THRESHOLD, sample_of((nr_grant){N_prb, 14, 12, 0, {num, DEN}, 8, 4, 0}));
        }
    }
    for (int64_t dmrs = 0; dmrs <= 14; dmrs++) {
        for (int64_t N_prb = 3; N_prb <= NR_WIDEST_CARRIER; N_prb += 45) {
            add(build, WHY_THRESHOLD,
                sample_of((nr_grant){N_prb, 14, dmrs, 0, {1204, DEN}, 2, 1, 0}));
        }
    }
    for (int64_t i = 0; i < 96; i++) {
        nr_grant grant = nr_grant_of(i % 10, 1 + i * 37 % NR_WIDEST_CARRIER, 4 + i % 11, 1);
        grant.overhead = i % 4 * 6;
        grant.scaling = i % 3;
        grant.dmrs = i / 12 % 2 ? 24 : 6;
        add(build, WHY_SCHEDULED, sample_of(grant));
    }
    for (int64_t Qm = 1; Qm <= 10; Qm += Qm == 1 ? 1 : 2) {
        add(build, WHY_THRESHOLD, sample_of((nr_grant){1, 1, 11, 0, {1, DEN}, Qm, 1, 2}));
        for (int64_t N_L = 1; N_L <= 4; N_L++) {
            add(build, WHY_LARGE, sample_of((nr_grant){275, 14, 0, 0, {DEN - 1, DEN}, Qm, N_L, 0}));
        }
    }
    add_change_of_setting(build, sample_of(worked[1]), "N_L", 2);
}

static void plan_limit(builder *build) {
    const size_table *steps = &NR_LBRM_RULE.N_prb;
    for (int64_t i = 0; i < 12; i++) {
        sample cell = SAMPLE(IN(Qm, 6 + i / 4 * 2), IN(N_L, 1 + i % 4));
        add(build, WHY_THRESHOLD, WITH(cell, IN(N_prb, 1)));
        for (size_t step = 0; step < steps->count; step++) {
            add(build, WHY_THRESHOLD, WITH(cell, IN(N_prb, steps->entries[step])));
            add(build, WHY_THRESHOLD, WITH(cell, IN(N_prb, steps->entries[step] + 1)));
        }
        add(build, WHY_LARGE, WITH(cell, IN(N_prb, NR_MAX_PRB)));
    }
}

static bool fits_a_carrier(const test_case *item) {
    return case_input(item, "N_prb") <= NR_WIDEST_CARRIER;
}

static bool grant_is_scheduled(const test_case *item) {
    int64_t dmrs = case_input(item, "dmrs");
    bool dmrs_occurs = false;
    for (int64_t symbols = 1; symbols <= 4; symbols++) {
        dmrs_occurs |= dmrs == 4 * symbols || dmrs == 6 * symbols || dmrs == 8 * symbols ||
                       dmrs == 12 * symbols;
    }
    bool may_scale = case_input(item, "Qm") == 2 && case_input(item, "N_L") == 1;
    return dmrs_occurs && fits_a_carrier(item) && case_input(item, "N_symb") >= 2 &&
           (may_scale || !case_input(item, "scaling")) && nr_case_has_mcs(item);
}

static bool draw_grant(const operation *op, random_stream *stream, sample *wanted) {
    sample_set(wanted, "rate_num", random_between(stream, 1, DEN - 1));
    sample_set(wanted, "rate_den", DEN);
    return draw_the_rest(op, stream, wanted);
}

static bool with_line(const sweep_point *point, sample *wanted) {
    nr_mcs mcs = nr_mcs_line(point->at[0]);
    sample_set(wanted, "rate_num", mcs.rate_num);
    sample_set(wanted, "Qm", mcs.Qm);
    return true;
}

static bool with_qpsk_line(const sweep_point *point, sample *wanted) {
    return nr_mcs_line(point->at[0]).Qm == 2 && with_line(point, wanted);
}

/* clang-format off */
#define SIZE FOR(&OP_NR_TBS_SIZE)
#define LIMIT FOR(&OP_NR_LBRM_SIZE)
#define EVERY_DMRS VALUES(dmrs, 4, 6, 8, 12, 16, 18, 24, 32, 36, 48), VALUES(overhead, 0, 6, 12, 18)

static const case_plan PLANS[] = {
    {SIZE, .plan = plan_size, .scheduled = grant_is_scheduled, .draw = draw_grant},
    {LIMIT, .plan = plan_limit, .scheduled = fits_a_carrier},
};

static const sweep_part PARTS[] = {
    {SIZE, "mcs", "every line of the MCS tables at every N_prb and N_L, in 4, 9, 12 and 14 symbols",
     AXES(INDEX(NR_MCS_LINES), SPAN(N_prb, 1, NR_MAX_PRB), SPAN(N_L, 1, 4), VALUES(N_symb, 4, 9, 12, 14)),
     FIXED(IN(dmrs, 12), IN(rate_den, DEN)), .make = with_line},
    {SIZE, "rate", "every rate n/2048 at 1 to 16 PRBs, in steps of N_info down to 1/8",
     AXES(SPAN(rate_num, 1, DEN - 1), SPAN(N_prb, 1, 16)),
     FIXED(IN(N_symb, 12), IN(dmrs, 16), IN(Qm, 2), IN(rate_den, DEN))},
    {SIZE, "grant", "every scheduled grant without scaling",
     AXES(INDEX(NR_MCS_LINES), SPAN(N_prb, 1, NR_WIDEST_CARRIER), SPAN(N_L, 1, 4), SPAN(N_symb, 2, 14), EVERY_DMRS),
     FIXED(IN(rate_den, DEN)), .make = with_line, .skips_refused = true, .level = SWEEP_EXHAUSTIVE},
    {SIZE, "scaled-grant", "every scheduled grant with scaling",
     AXES(INDEX(NR_MCS_LINES), SPAN(N_prb, 1, NR_WIDEST_CARRIER), SPAN(scaling, 1, 2), SPAN(N_symb, 2, 14), EVERY_DMRS),
     FIXED(IN(rate_den, DEN)), .make = with_qpsk_line, .skips_refused = true, .level = SWEEP_EXHAUSTIVE},
    {LIMIT, "cell", "every input", AXES(SPAN(N_prb, 1, NR_MAX_PRB), VALUES(Qm, 6, 8, 10), SPAN(N_L, 1, 4))},
};
/* clang-format on */

const case_family NR_TRANSPORT_SIZE_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
