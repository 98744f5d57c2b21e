/* LTE's tail-biting code, and the downlink's broadcast and control channels. */
#include "operations/families/lte_control.h"

#include "generator/builder.h"

#define WHY_TAIL_BITING "tail-biting"

static const explained_flag NOTES[] = {
    {WHY_TAIL_BITING,
     "A 1 among the last bits, which fill the register before the first is coded."},
};

/* Blocks of every length mod 8, whose last bits are set one at a time. */
static void add_tail_biting(builder *build, sample base, int64_t shortest) {
    for (int64_t K = shortest; K < shortest + 8; K++) {
        for (int64_t back = 1; back <= 7; back++) {
            add(build, WHY_TAIL_BITING, WITH(base, IN(data, K, PAYLOAD_ONE_BIT, K - back)));
        }
    }
}

static void plan_encoder(builder *build) {
    add(build, WHY_EXAMPLE, SAMPLE(IN(data, 16, PAYLOAD_NUMBER, 0x1234)));
    for (int64_t K = 6; K <= 136; K++) {
        add(build, WHY_LENGTH, SAMPLE(IN(data, K)));
    }
    add_tail_biting(build, SAMPLE(IN(data, 0)), 24);
    add_patterns(build, SAMPLE(IN(data, 40)));
    add_patterns(build, SAMPLE(IN(data, 43)));
    add_change_of_setting(build, SAMPLE(IN(data, 40)), "data", 50);
    static const int64_t large[] = {255, 256, 257, 1025, 65537};
    for (size_t i = 0; i < COUNT_OF(large); i++) {
        add(build, WHY_LARGE, SAMPLE(IN(data, large[i], PAYLOAD_PERIODIC)));
    }
}

static void plan_indicator(builder *build) {
    const field *indicator = &build->op->inputs.items[0];
    for (size_t i = 0; i < indicator->choice_count; i++) {
        add(build, WHY_SCHEDULED, SAMPLE(OF_SIZE(indicator->choices[i])));
    }
}

/* clang-format off */
static const case_plan PLANS[] = {
    {FOR(&OP_LTE_CONV_ENCODE), .plan = plan_encoder},
    {FOR(&OP_LTE_CFI_ENCODE, &OP_LTE_HI_ENCODE), .plan = plan_indicator, .scheduled = always_scheduled},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_CONV_ENCODE), "size", "every K to 4,096", 6, 4096, .varies = SIZE_INPUT},
    {FOR(&OP_LTE_CONV_ENCODE), "basis", "every K to 256", 6, 256, .varies = SIZE_INPUT,
     .payloads = PAYLOADS_BASIS, .level = SWEEP_EXHAUSTIVE},
    {FOR(&OP_LTE_CFI_ENCODE), "value", "every cfi", 1, 3, .varies = SIZE_INPUT},
    {FOR(&OP_LTE_HI_ENCODE), "value", "both values", 0, 1, .varies = SIZE_INPUT},
};
/* clang-format on */

const case_family LTE_CONTROL_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
