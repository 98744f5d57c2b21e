/* LTE's tail-biting code, and the downlink's broadcast and control channels. */
#include "operations/families/lte_control.h"

#include "generator/families/lte_blocks.h"

#define WHY_TAIL_BITING "tail-biting"

static const explained_flag NOTES[] = {
    {WHY_TAIL_BITING,
     "A 1 among the last bits, which fill the register before the first is coded."},
};

/* Blocks of every length mod 8, whose last bits are set one at a time. */
static void add_tail_biting(builder *build) {
    for (int64_t K = 24; K < 32; K++) {
        for (int64_t back = 1; back <= 7; back++) {
            add(build, WHY_TAIL_BITING, SAMPLE(IN(data, K, PAYLOAD_ONE_BIT, K - back)));
        }
    }
}

static void plan_encoder(builder *build) {
    add(build, WHY_EXAMPLE, SAMPLE(IN(data, 16, PAYLOAD_NUMBER, 0x1234)));
    for (int64_t K = 6; K <= 136; K++) {
        add(build, WHY_LENGTH, SAMPLE(IN(data, K)));
    }
    add_tail_biting(build);
    add(build, WHY_SCHEDULED, sample_of_step(&OP_LTE_BCH_ENCODE, 0, SAMPLE(IN(data, 24))));
    add(build, WHY_SCHEDULED,
        sample_of_step(&OP_LTE_DCI_ENCODE, 0, SAMPLE(IN(data, 27), IN(E, 144))));
    add_patterns(build, SAMPLE(IN(data, 40)));
    add_patterns(build, SAMPLE(IN(data, 43)));
    add_change_of_setting(build, SAMPLE(IN(data, 40)), "data", 50);
    static const int64_t large[] = {255, 256, 257, 1025, 65537};
    for (size_t i = 0; i < COUNT_OF(large); i++) {
        add(build, WHY_LARGE, SAMPLE(IN(data, large[i], PAYLOAD_PERIODIC)));
    }
}

static sample streams(int64_t D, int64_t E) {
    return SAMPLE(IN(d0, D), IN(d1, D), IN(d2, D), IN(E, E));
}

static sample dci(int64_t size, int64_t E) {
    return SAMPLE(IN(data, size), IN(rnti, 0x4601), IN(antenna, 0), IN(E, E));
}

static void plan_rate_matching(builder *build) {
    for (int64_t D = 6; D <= 100; D++) {
        add(build, WHY_LENGTH, streams(D, 3 * D));
    }
    static const int64_t sizes[] = {31, 32, 33, 64, 65};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        int64_t D = sizes[i];
        const int64_t lengths[] = {1, D, D + 1, 3 * D - 1, 3 * D + 1, 6 * D + 1, 576};
        for (size_t j = 0; j < COUNT_OF(lengths); j++) {
            add(build, WHY_TURN, streams(D, lengths[j]));
        }
    }
    add(build, WHY_LARGE, streams(257, 800));
    add(build, WHY_LARGE, streams(1025, 3100));
    add(build, WHY_LARGE, streams(40, 65536 + 40));
    add(build, WHY_LARGE,
        WITH(streams(0, 3000), IN(d0, 65537, PAYLOAD_PERIODIC), IN(d1, 65537, PAYLOAD_PERIODIC),
             IN(d2, 65537, PAYLOAD_PERIODIC)));
    for (int64_t E = 72; E <= 576; E *= 2) {
        add(build, WHY_SCHEDULED, sample_of_step(&OP_LTE_DCI_ENCODE, 0, dci(27, E)));
    }
    add(build, WHY_SCHEDULED, sample_of_step(&OP_LTE_BCH_ENCODE, 0, SAMPLE(IN(data, 24))));
}

static bool draw_streams(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    int64_t D = draw_up_to(stream, 6, 2000);
    *wanted = streams(D, random_between(stream, 1, 8 * D));
    return true;
}

/* The axes are D, and what E has beyond one turn. */
static bool with_streams(const sweep_point *point, sample *wanted) {
    *wanted = streams(point->at[0], 3 * point->at[0] + point->at[1]);
    return true;
}

static void plan_broadcast(builder *build) {
    const field *ports = &build->op->inputs.items[1];
    int64_t size = build->op->inputs.items[0].min;
    for (size_t i = 0; i < ports->choice_count; i++) {
        sample base = SAMPLE(IN(data, size), IN(ports, ports->choices[i]));
        for (int64_t draw = 0; draw < 8; draw++) {
            sample drawn = WITH(base, IN(data, size, .detail = draw));
            add(build, WHY_MASK,
                has_input(build->op, "extended") ? WITH(drawn, IN(extended, draw % 2)) : drawn);
        }
        add_patterns(build, base);
    }
    add_change_of_setting(build, SAMPLE(IN(data, size), IN(ports, 1)), "ports", 2);
}

static void plan_dci(builder *build) {
    add(build, WHY_EXAMPLE, WITH(dci(24, 72), IN(data, 24, PAYLOAD_NUMBER, 0x1234ab)));
    for (int64_t size = 1; size <= 136; size++) {
        add(build, WHY_LENGTH,
            WITH(dci(size, size <= 70 ? 72 << (size % 4 | (size > 40)) : 576),
                 IN(antenna, size / 4 % 2)));
    }
    for (int64_t size = 15; size <= 17; size++) {
        for (int64_t beyond = -1; beyond <= 1; beyond++) {
            add(build, WHY_TURN, dci(size, 3 * (size + 16) + beyond));
        }
    }
    add(build, WHY_TURN, dci(27, 1));
    add_patterns(build, dci(27, 144));
    add_patterns(build, dci(32, 144));
    add_identities(build, dci(27, 144), "rnti", 16);
    add_identities(build, WITH(dci(21, 72), IN(antenna, 1)), "rnti", 16);
    add_change_of_setting(build, dci(31, 144), "rnti", 0x4602);
    for (int64_t size = 256; size <= 65536; size *= 4) {
        add(build, WHY_LARGE, WITH(dci(0, size + 40), IN(data, size + 9, PAYLOAD_PERIODIC)));
    }
}

static bool dci_is_scheduled(const test_case *item) {
    int64_t E = case_input(item, "E");
    return case_size(item) >= 8 && case_size(item) <= 70 &&
           (E == 72 || E == 144 || E == 288 || E == 576);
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
    {FOR(&OP_LTE_CONV_RATEMATCH), .plan = plan_rate_matching, .draw = draw_streams},
    {FOR(&OP_LTE_BCH_ENCODE, &OP_LTE_NPBCH_ENCODE), .plan = plan_broadcast, .scheduled = always_scheduled},
    {FOR(&OP_LTE_DCI_ENCODE), .plan = plan_dci, .scheduled = dci_is_scheduled},
    {FOR(&OP_LTE_CFI_ENCODE, &OP_LTE_HI_ENCODE), .plan = plan_indicator, .scheduled = always_scheduled},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_CONV_ENCODE), "size", "every K to 4,096", 6, 4096, .varies = SIZE_INPUT},
    {FOR(&OP_LTE_CONV_ENCODE), "basis", "every K to 256", 6, 256, .varies = SIZE_INPUT,
     .payloads = PAYLOADS_BASIS, .level = SWEEP_EXHAUSTIVE},
    {FOR(&OP_LTE_CONV_RATEMATCH), "size", "every D to 512, with E within 8 bits of one turn",
     AXES(FROM_TO(6, 512), FROM_TO(-8, 8)), .make = with_streams},
    {FOR(&OP_LTE_CONV_RATEMATCH), "positions", "every D to 2,048, for one turn",
     AXES(FROM_TO(6, 2048), INDEX(1)), .make = with_streams, .payloads = PAYLOADS_SPELLING, .level = SWEEP_EXHAUSTIVE},
    {FOR(&OP_LTE_BCH_ENCODE, &OP_LTE_NPBCH_ENCODE), "payload", "1,024 drawn payloads for each count of ports", 1, 1024,
     .for_each = "ports", .make = sweep_drawing_the_rest},
    {FOR(&OP_LTE_DCI_ENCODE), "size", "every size to 256 at each aggregation level, with both antennas",
     AXES(SPAN(data, 1, 256), VALUES(E, 72, 144, 288, 576), SPAN(antenna, 0, 1)), .make = sweep_drawing_the_rest},
    {FOR(&OP_LTE_DCI_ENCODE), "rnti", "every rnti", AXES(SPAN(rnti, 0, UINT16_MAX), VALUES(data, 27), VALUES(E, 144)), .chunk_points = 1 << 14},
    {FOR(&OP_LTE_CFI_ENCODE), "value", "every cfi", 1, 3, .varies = SIZE_INPUT},
    {FOR(&OP_LTE_HI_ENCODE), "value", "both values", 0, 1, .varies = SIZE_INPUT},
};
/* clang-format on */

const case_family LTE_CONTROL_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
