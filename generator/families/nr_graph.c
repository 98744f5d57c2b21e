/* NR's choice of a base graph. */
#include "generator/builder.h"
#include "generator/families/schedule.h"
#include "operations/families/nr_segmentation.h"

/* In 2048ths: TS 38.214 tables 5.1.3.1-1 to -3. */
static const int64_t SIGNALLED_RATES[] = {
    60,   80,   100,  128,  156,  198,  240,  314,  386,  502,  616,  680,  756,  758,
    868,  876,  898,  932,  980,  1034, 1052, 1106, 1134, 1204, 1232, 1316, 1332, 1358,
    1365, 1422, 1438, 1508, 1544, 1594, 1644, 1682, 1746, 1770, 1820, 1833, 1896};

static void plan_thresholds(builder *build) {
    static const int64_t sizes[] = {
        1,    24,   291,  292,  293,  304,        308,          309,          1000,          3823,
        3824, 3825, 3840, 3841, 8448, 65536 + 24, 1048576 + 24, NR_LARGEST_A, (1 << 24) + 24};
    static const int64_t rates[][2] = {
        /* As networks signal them. */
        {1, 2048},
        {511, 2048},
        {512, 2048},
        {513, 2048},
        {1024, 2048},
        {1365, 2048},
        {1366, 2048},
        {1372, 2048},
        {1373, 2048},
        {1896, 2048},
        {2047, 2048},
        {256, 1024},
        {257, 1024},
        {684, 1024},
        {686, 1024},
        {687, 1024},
        /* The bounds themselves, and closer to them than any such rate. */
        {1, 5},
        {1, 4},
        {1, 3},
        {2, 3},
        {67, 100},
        {68, 100},
        {250000, 1000000},
        {250001, 1000000},
        {670000, 1000000},
        {670001, 1000000}};
    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        for (size_t rate = 0; rate < COUNT_OF(rates); rate++) {
            add(build, WHY_THRESHOLD,
                SAMPLE(IN(A, sizes[size]), IN(rate_num, rates[rate][0]),
                       IN(rate_den, rates[rate][1])));
        }
    }
    /* Products beyond 32 bits, and quotients beyond single precision. */
    static const int64_t wide[][2] = {{1340000000, 2000000000}, {1340000001, 2000000000},
                                      {500000000, 2000000000},  {500000001, 2000000000},
                                      {1600000000, 2000000000}, {21474837, 30000000},
                                      {778660136, 985208163}};
    for (size_t rate = 0; rate < COUNT_OF(wide); rate++) {
        add(build, WHY_LARGE,
            SAMPLE(IN(A, 3824), IN(rate_num, wide[rate][0]), IN(rate_den, wide[rate][1])));
        add(build, WHY_LARGE,
            SAMPLE(IN(A, 3840), IN(rate_num, wide[rate][0]), IN(rate_den, wide[rate][1])));
    }
}

static bool is_scheduled(const test_case *item) {
    bool signalled = false;
    for (size_t i = 0; i < COUNT_OF(SIGNALLED_RATES); i++) {
        signalled |= SIGNALLED_RATES[i] * case_input(item, "rate_den") ==
                     2048 * case_input(item, "rate_num");
    }
    return signalled && nr_size_is_scheduled(case_input(item, "A"), item->out.values[0].number);
}

/* A size of the formula above 3824 is scheduled with one graph or the other, seldom with both. */
static bool with_scheduled_size(const sweep_point *point, sample *wanted) {
    int64_t rate = SIGNALLED_RATES[point->at[0]];
    size_list sizes = nr_scheduled_sizes(4 * rate <= 2048 ? 2 : 1);
    size_list small = nr_scheduled_sizes(2);
    size_t index = (size_t)point->at[1];
    size_t left_out = 0; /* graph 1's list lacks the sizes that always take graph 2 */
    while (small.sizes[left_out] < sizes.sizes[0]) {
        left_out++;
    }
    if (index >= left_out + sizes.count) {
        return false;
    }
    int64_t A = index < left_out ? small.sizes[index] : sizes.sizes[index - left_out];
    *wanted = SAMPLE(IN(A, A), IN(rate_num, rate), IN(rate_den, 2048));
    return true;
}

enum { MOST_SIZES = 512 };

/* At each rate, the sizes beside the thresholds and a few of all the others, in turn. */
static void plan_scheduled(builder *build) {
    for (int64_t rate = 0; rate < (int64_t)COUNT_OF(SIGNALLED_RATES); rate++) {
        sample wanted = {0};
        for (int64_t i = 0; with_scheduled_size(&(sweep_point){.at = {rate, i}}, &wanted); i++) {
            int64_t A = sample_number(&wanted, "A");
            bool within_a_crc = A >= 256 && A <= 320 && rate % 4 == 0;
            if ((A >= 288 && A <= 304) || within_a_crc || A == 3824 || A == 3840 ||
                (i + rate) % 24 == 0) {
                add(build, WHY_SCHEDULED, wanted);
            }
        }
    }
}

/* clang-format off */
#define SELECT FOR(&OP_NR_GRAPH_SELECT)
#define RATES_AT(size) \
    {SELECT, "rate-at-" #size, "every rate n/2048 at A = " #size, 1, 2047, .varies = "rate_num", \
     FIXED(IN(A, size), IN(rate_den, 2048))}
#define SIZES_AT(n) \
    {SELECT, "size-at-" #n, "every A to 8,448 at the rate " #n "/2048", 1, 8448, .varies = "A", \
     FIXED(IN(rate_num, n), IN(rate_den, 2048))}

static const case_plan PLANS[] = {
    {SELECT, .plan = plan_thresholds},
    {SELECT, .edition = 2, .plan = plan_scheduled, .scheduled = is_scheduled},
};

static const sweep_part PARTS[] = {
    RATES_AT(292), RATES_AT(293), RATES_AT(3824), RATES_AT(3825),
    SIZES_AT(512), SIZES_AT(513), SIZES_AT(1372), SIZES_AT(1373),
    {SELECT, "scheduled", "every scheduled size at every rate of the tables up to 256QAM",
     AXES(INDEX((int64_t)COUNT_OF(SIGNALLED_RATES)), INDEX(MOST_SIZES)), .make = with_scheduled_size, .edition = 2},
};
/* clang-format on */

const case_family NR_GRAPH_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
