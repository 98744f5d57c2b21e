/* Code blocks in UMTS. */
#include "generator/builder.h"
#include "generator/families/ranges.h"
#include "operations/families/umts.h"

enum { CONVOLUTIONAL_Z = 504, TURBO_Z = 5114 };

static void add_size(builder *build, const char *why, int64_t X, bool turbo) {
    add(build, why, SAMPLE(OF_SIZE(X), IN(turbo, turbo)));
}

static void plan_coding(builder *build, bool turbo, int64_t Z) {
    for (int64_t X = 0; X <= 48; X++) {
        add_size(build, X == 0 ? WHY_EMPTY : turbo && X < 40 ? WHY_FILLERS : WHY_LENGTH, X, turbo);
    }
    for (int64_t C = 1; C <= (gives_sizes_only(build) ? 24 : turbo ? 3 : 9); C++) {
        /* Beyond the edge, every count of fillers that the next block count can have. */
        for (int64_t beyond = -1; beyond <= (C < 5 ? C + 1 : 1); beyond++) {
            add_size(build,
                     beyond > 1 ? WHY_FILLERS
                     : C == 1   ? WHY_THRESHOLD
                                : WHY_BLOCK_COUNT,
                     C * Z + beyond, turbo);
        }
        add_size(build, WHY_ROUNDING, (C * Z / 8 + 1) * 8, turbo);
    }
    add_patterns(build, SAMPLE(OF_SIZE(turbo ? 33 : Z + 1), IN(turbo, turbo)));
    for (int64_t X = 1 << 15; X <= (gives_sizes_only(build) ? MAX_SIZE_BITS / 2 : 1 << 17);
         X *= 2) {
        add_size(build, WHY_LARGE, (X / Z + 1) * Z / 8 * 8 + 8, turbo);
    }
}

static void plan_segmentation(builder *build) {
    plan_coding(build, false, CONVOLUTIONAL_Z);
    plan_coding(build, true, TURBO_Z);
    add_change_of_setting(build, SAMPLE(OF_SIZE(512)), "turbo", true);
    add_size(build, WHY_LARGE, 65536 + 8, true);
}

/* Whole bytes, a little short of full blocks, up to the first edition's large sizes. */
static void plan_ranges(builder *build) {
    for (int64_t C = 2; C <= 66; C++) {
        add(build, WHY_BLOCK_COUNT,
            sized(build, SAMPLE(IN(turbo, false)), C * CONVOLUTIONAL_Z - 8));
    }
    for (int64_t C = 2; C <= 26; C++) {
        add(build, WHY_BLOCK_COUNT, sized(build, SAMPLE(IN(turbo, true)), C * TURBO_Z / 8 * 8 - 8));
    }
    for (int64_t turbo = 0; turbo <= 1; turbo++) {
        add_ladder(build, SAMPLE(IN(turbo, turbo)), 48,
                   gives_sizes_only(build) ? MAX_SIZE_BITS / 2
                   : turbo                 ? TURBO_Z
                                           : 1 << 17);
    }
    add_beyond_use(build, SAMPLE(IN(turbo, true)), 1 << 17);
}

/* clang-format off */
#define BOTH FOR(&OP_UMTS_SEGMENT_SIZES, &OP_UMTS_SEGMENT_BLOCKS)

static const case_plan PLANS[] = {
    {BOTH, .plan = plan_segmentation},
    {BOTH, .edition = 2, .plan = plan_ranges},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_UMTS_SEGMENT_SIZES), "size", "every X to 100,000", 0, 100000, .varies = SIZE_INPUT, .for_each = "turbo"},
    {FOR(&OP_UMTS_SEGMENT_BLOCKS), "size", "real blocks for every X to 20,000", 0, 20000, .varies = SIZE_INPUT,
     .for_each = "turbo"},
};
/* clang-format on */

const case_family UMTS_SEGMENTATION_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
