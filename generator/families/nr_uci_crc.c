/* The blocks and CRCs of NR's uplink control. */
#include "generator/builder.h"
#include "generator/families/ranges.h"
#include "operations/families/nr_control_crc.h"

enum { SHORT_E = 1087, LONG_E = 1088 };

static void plan_uci(builder *build) {
    for (int64_t A = 1; A <= 64; A++) {
        bool edge = A == 11 || A == 12 || A == 19 || A == 20;
        receiver_depth depth = A < 12               ? SENDER_ONLY
                               : A == 16 || A == 24 ? DAMAGE_EVERYWHERE
                               : edge               ? DAMAGE_BLOCKS
                                                    : AND_DAMAGED;
        add_received(build, edge ? WHY_THRESHOLD : WHY_LENGTH, depth,
                     SAMPLE(IN(data, A), IN(E, A % 2 ? 216 : LONG_E)));
    }
    static const int64_t sizes[] = {358, 359, 360, 361, 362, 1011, 1012, 1013, 1014, 1705, 1706};
    static const int64_t lengths[] = {1, SHORT_E, LONG_E, LONG_E + 1, 2048, 8192, 32768, 65536};
    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            bool near = lengths[i] == SHORT_E || lengths[i] == LONG_E;
            add_received(build, WHY_THRESHOLD, near ? AND_DAMAGED : SENDER_ONLY,
                         SAMPLE(IN(data, sizes[size]), IN(E, lengths[i])));
        }
    }
    for (int64_t A = 363; A <= 378; A++) {
        add_received(build, A % 2 ? WHY_FILLERS : WHY_LENGTH,
                     A == 368   ? DAMAGE_EVERYWHERE
                     : A == 363 ? DAMAGE_BLOCKS
                                : INTACT,
                     SAMPLE(IN(data, A), IN(E, LONG_E)));
    }
    static const int64_t patterned[] = {16, 19, 24, 361, 368};
    add_change_of_setting(build, SAMPLE(IN(data, 400), IN(E, SHORT_E)), "E", LONG_E);
    for (size_t i = 0; i < COUNT_OF(patterned); i++) {
        add_patterns(build, SAMPLE(IN(data, patterned[i]), IN(E, LONG_E)));
    }
}

static void plan_range(builder *build) {
    add_ladder(build, SAMPLE(IN(E, SHORT_E)), 64, 1706);
    add_ladder(build, SAMPLE(IN(E, LONG_E)), 360, 1013);
}

/* clang-format off */
#define UCI FOR(&OP_NR_UCI_ATTACH)

static const case_plan PLANS[] = {
    {UCI, .plan = plan_uci},
    {UCI, .edition = 2, .plan = plan_range},
};

static const sweep_part PARTS[] = {
    {UCI, "size-at-1087", "every A at E = 1087", 1, 1706, .varies = "data", FIXED(IN(E, SHORT_E))},
    {UCI, "size-at-1088", "every A at E = 1088", 1, 1706, .varies = "data", FIXED(IN(E, LONG_E))},
    {UCI, "e-at-361", "every E to 16,384 at A = 361", 1, 16384, .varies = "E", FIXED(IN(data, 361))},
};
/* clang-format on */

const case_family NR_UCI_CRC_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
