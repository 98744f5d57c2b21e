/* A CRC per transport block, per code block, or both. */
#include "operations/families/structure.h"

#include "generator/builder.h"
#include "generator/families/ranges.h"

static void plan_structure(builder *build) {
    for (int64_t C = 1; C <= 5; C++) {
        for (int64_t A = C; A <= 3 * C; A++) {
            add_received(build, A % C ? WHY_TWO_SIZES : WHY_EXACT_FIT, AND_DAMAGED,
                         SAMPLE(IN(data, A), IN(C, C)));
        }
        for (int64_t rest = 0; rest < C; rest++) {
            add_received(build, rest ? WHY_TWO_SIZES : WHY_EXACT_FIT,
                         C == 1                    ? DAMAGE_EVERYWHERE
                         : rest + 1 == C && C <= 4 ? DAMAGE_BLOCKS
                                                   : INTACT,
                         SAMPLE(IN(data, 104 * C + rest), IN(C, C)));
        }
    }
    for (int64_t A = 16; A <= 48; A++) {
        add(build, WHY_LENGTH, SAMPLE(IN(data, A), IN(C, 2)));
    }
    add_patterns(build, SAMPLE(IN(data, 40), IN(C, 1)));
    /* Parts of whole bytes, so that code that takes no others meets the damage too. */
    add_received(build, WHY_EXACT_FIT, DAMAGE_EVERYWHERE, SAMPLE(IN(data, 48), IN(C, 3)));
    add_patterns(build, SAMPLE(IN(data, 192), IN(C, 3)));
    add(build, WHY_PATTERN, SAMPLE(IN(data, 272, PAYLOAD_ZERO_CORE), IN(C, 2)));
    add(build, WHY_LARGE, SAMPLE(IN(data, 1024), IN(C, 2)));
    add(build, WHY_LARGE, SAMPLE(IN(data, 2 * 1029), IN(C, 2)));
    add_change_of_setting(build, SAMPLE(IN(data, 96), IN(C, 2)), "C", 3);
    add_received(build, WHY_BLOCK_COUNT, DAMAGE_ENDS, SAMPLE(IN(data, 8 * 67), IN(C, 67)));
    add_received(build, WHY_BLOCK_COUNT, DAMAGE_ENDS, SAMPLE(IN(data, 17 * 9 + 16), IN(C, 17)));
    add_received(build, WHY_BLOCK_COUNT, AND_DAMAGED, SAMPLE(IN(data, 257 * 3 + 256), IN(C, 257)));
    /* The source's own example. */
    add_received(build, WHY_LARGE, AND_DAMAGED, SAMPLE(IN(data, 150000), IN(C, 25)));
}

static void plan_ranges(builder *build) {
    for (int64_t C = 6; C <= 66; C++) {
        add_received(build, WHY_BLOCK_COUNT, AND_DAMAGED, sized(build, SAMPLE(IN(C, C)), 16 * C));
    }
    for (int64_t C = 80; C < 257; C += C / 4) {
        add(build, WHY_BLOCK_COUNT, sized(build, SAMPLE(IN(C, C)), 8 * C));
    }
    add_ladder(build, SAMPLE(IN(C, 3)), 64, 150000);
    add_beyond_use(build, SAMPLE(IN(C, 1)), 8448);
}

/* The serial is A times 1,000, plus C. */
static bool with_parts(const sweep_point *point, sample *wanted) {
    int64_t A = point->serial / 1000;
    int64_t C = point->serial % 1000;
    sample_set(wanted, "data", A);
    sample_set(wanted, "C", C);
    return C >= 1 && C <= A;
}

/* clang-format off */
#define ALL FOR(&OP_STRUCTURE[STRUCTURE_A].attach, &OP_STRUCTURE[STRUCTURE_B].attach, &OP_STRUCTURE[STRUCTURE_C].attach)

static const case_plan PLANS[] = {
    {ALL, .plan = plan_structure},
    {ALL, .edition = 2, .plan = plan_ranges},
};

static const sweep_part PARTS[] = {
    {ALL, "parts", "every A to 128 with every C", 1001, 128128, .make = with_parts},
    {ALL, "size", "every A to 20,000 with C = 3", 3, 20000, .varies = "data", FIXED(IN(C, 3))},
};
/* clang-format on */

const case_family STRUCTURE_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
