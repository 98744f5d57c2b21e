/* LTE's tail-biting code, and the downlink's broadcast and control channels. */
#include "operations/families/lte_control.h"

#include "generator/builder.h"

static void plan_indicator(builder *build) {
    const field *indicator = &build->op->inputs.items[0];
    for (size_t i = 0; i < indicator->choice_count; i++) {
        add(build, WHY_SCHEDULED, SAMPLE(OF_SIZE(indicator->choices[i])));
    }
}

/* clang-format off */
static const case_plan PLANS[] = {
    {FOR(&OP_LTE_CFI_ENCODE, &OP_LTE_HI_ENCODE), .plan = plan_indicator, .scheduled = always_scheduled},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_CFI_ENCODE), "value", "every cfi", 1, 3, .varies = SIZE_INPUT},
    {FOR(&OP_LTE_HI_ENCODE), "value", "both values", 0, 1, .varies = SIZE_INPUT},
};
/* clang-format on */

const case_family LTE_CONTROL_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
