/* A CRC alone: short lengths find partial bytes, longer ones the strides of fast code. */
#include "operations/families/crc.h"

#include "generator/builder.h"
#include "generator/families/crc_parts.h"
#include "generator/families/ranges.h"
#include "generator/families/schedule.h"
#include "operations/families/lte_control_crc.h"
#include "operations/families/umts.h"

static void add_lengths(builder *build, sample base, int64_t first, int64_t last, int64_t step,
                        receiver_depth depth) {
    for (int64_t size = first; size <= last; size += step) {
        add_received(build,
                     size == 0   ? WHY_EMPTY
                     : step == 1 ? WHY_LENGTH
                                 : WHY_STRIDE,
                     depth, WITH(base, IN(data, size)));
    }
}

static void add_examples(builder *build, sample base) {
    add(build, WHY_EXAMPLE, WITH(base, IN(data, 32, PAYLOAD_NUMBER, 0x1234abcd)));
    add(build, WHY_EXAMPLE, WITH(base, IN(data, 72, PAYLOAD_DIGITS)));
}

/* A short parity is too often its own reverse for one word to do. */
static void add_contents(builder *build, sample base, bool is_short) {
    add_patterns(build, WITH(base, IN(data, 1)));
    add_patterns(build, WITH(base, IN(data, 45)));
    add_patterns(build, WITH(base, IN(data, 128)));
    add_received(build, WHY_LENGTH, DAMAGE_EVERYWHERE, WITH(base, IN(data, 64)));
    add_received(build, WHY_LENGTH, is_short ? DAMAGE_EVERYWHERE : DAMAGE_BLOCKS,
                 WITH(base, IN(data, 61)));
    add_received(build, WHY_EMPTY, DAMAGE_BLOCKS, WITH(base, IN(data, 0)));
}

/* A power of two, and a byte and a bit beyond it. */
static void add_large(builder *build, sample base, int64_t largest) {
    for (int64_t power = 1024; power + 9 <= largest && power <= 1 << 16; power *= 2) {
        add(build, WHY_LARGE, WITH(base, IN(data, power)));
        add(build, WHY_LARGE, WITH(base, IN(data, power + 9)));
    }
    add_received(build, WHY_LARGE, AND_DAMAGED, WITH(base, IN(data, largest)));
}

/* NR's largest block is the least for all, as one routine often serves every CRC. */
static int64_t largest_for(crc_id code) {
    return code == CRC_24A ? NR_LARGEST_A : code == CRC_WIMAX_BURST ? 114800 : 8448;
}

static void plan_plain(builder *build) {
    crc_id code = (crc_id)build->op->variant;
    bool computes = build->op->kind == KIND_PARITY;
    bool on_data_channels = code == CRC_24A || code == CRC_24B;
    sample base = SAMPLE(IN(data, 0));
    add_examples(build, base);
    add_lengths(build, base, 0, 40, 1, AND_DAMAGED);
    add_lengths(build, base, 41, computes ? 200 : 136, 1, INTACT);
    add_lengths(build, base, computes ? 208 : 144,
                !computes         ? 512
                : code == CRC_24A ? 2040
                                  : 1024,
                8, INTACT);
    /* From 256 bytes on, every remainder against the widest stride that is likely there. */
    int64_t stride_bytes = on_data_channels ? (!computes         ? 64
                                               : code == CRC_24A ? 256
                                                                 : 128)
                                            : (computes ? 64 : 16);
    add_lengths(build, base, 2048, 2048 + 8 * stride_bytes, 8, INTACT);
    add_lengths(build, base, 1025, 1025 + 6 * 73, 73, AND_DAMAGED);
    add_contents(build, base, code == CRC_6 || code == CRC_8);
    for (int64_t bit = 0; computes && bit < 16; bit++) {
        add(build, WHY_SINGLE_BIT, SAMPLE(IN(data, 16, PAYLOAD_ONE_BIT, bit)));
    }
    add_large(build, base, largest_for(code));
    if (code == CRC_24B) {
        add(build, WHY_LARGE, SAMPLE(IN(data, 6120)));
        add(build, WHY_LARGE, SAMPLE(IN(data, 8424)));
    }
}

/* High-speed channels put CRC24 on far larger blocks than the others take. */
static int64_t largest_in_umts(int64_t L) {
    return L == 24 ? 42192 : 8448;
}

static void plan_umts(builder *build) {
    for (const int64_t *L = (const int64_t[]){24, 16, 12, 8, 0, -1}; *L >= 0; L++) {
        sample base = SAMPLE(IN(data, 48), IN(L, *L));
        add_examples(build, base);
        add_lengths(build, base, 0, 16, 1, AND_DAMAGED);
        if (*L == 0) {
            continue;
        }
        add_lengths(build, base, 17, 72, 1, INTACT);
        add_lengths(build, base, 80, 264, 8, INTACT);
        add_lengths(build, base, 512, 632, 8, *L == 24 ? INTACT : SENDER_ONLY);
        add_change_of_setting(build, base, "L", *L == 24 ? 16 : 24);
        add_contents(build, base, false);
        add_large(build, base, largest_in_umts(*L));
    }
}

static void plan_cqi(builder *build) {
    for (int64_t size = 1; size <= 136; size++) {
        add(build, size == 11 || size == 12 ? WHY_THRESHOLD : WHY_LENGTH, SAMPLE(IN(data, size)));
    }
    add_patterns(build, SAMPLE(IN(data, 11)));
    add_patterns(build, SAMPLE(IN(data, 12)));
    add_patterns(build, SAMPLE(IN(data, 64)));
    add(build, WHY_PATTERN, SAMPLE(IN(data, 136, PAYLOAD_ZERO_CORE)));
    add_lengths(build, (sample){0}, 512, 632, 8, INTACT);
    add_large(build, (sample){0}, 4105);
}

static void plan_more_plain(builder *build) {
    crc_id code = (crc_id)build->op->variant;
    /* The remainders against 64 bytes that the first edition gave to other rows alone. */
    bool had_strides = build->op->kind == KIND_PARITY || code == CRC_24A || code == CRC_24B;
    for (int64_t rest = 17; rest < 64 && !had_strides; rest++) {
        add(build, WHY_STRIDE, sized(build, (sample){0}, 2048 + 8 * rest));
    }
    /* One word may keep so short a parity by chance. */
    for (int64_t rest = 0; rest < 64 && (code == CRC_6 || code == CRC_8); rest++) {
        add(build, WHY_STRIDE, sized(build, (sample){0}, 2560 + 8 * rest));
    }
    add_ladder(build, (sample){0}, 136, largest_for(code));
    add_beyond_use(build, (sample){0}, largest_for(code));
}

static void plan_more_umts(builder *build) {
    for (const int64_t *L = (const int64_t[]){24, 16, 12, 8, 0, -1}; *L >= 0; L++) {
        add_ladder(build, SAMPLE(IN(L, *L)), *L ? 72 : 16, largest_in_umts(*L));
    }
    add_beyond_use(build, SAMPLE(IN(L, 24)), largest_in_umts(24));
}

static void plan_more_cqi(builder *build) {
    add_ladder(build, (sample){0}, 136, 8448);
    add_beyond_use(build, (sample){0}, 8448);
}

static bool is_transport_block(int64_t A) {
    return lte_was_first_scheduled(A) || (nr_size_is_scheduled(A, 1) && nr_crc_bits(A) == 24);
}

static bool is_scheduled(const test_case *item) {
    return is_transport_block(case_size(item));
}

static bool if_scheduled(const sweep_point *point, sample *wanted) {
    (void)wanted;
    return is_transport_block(point->serial);
}

/* clang-format off */
#define BOTH(code) &OP_CRC[code].compute, &OP_CRC[code].attach
#define BUT_24A BOTH(CRC_24B), BOTH(CRC_24C), BOTH(CRC_16), BOTH(CRC_12), BOTH(CRC_11), BOTH(CRC_8), \
                BOTH(CRC_6), BOTH(CRC_WIMAX_BURST), BOTH(CRC_WIMAX_FEC)
#define PLAIN FOR(BOTH(CRC_24A), BUT_24A)
#define UMTS FOR(&OP_UMTS_CRC_ATTACH)

static const case_plan PLANS[] = {
    {FOR(BOTH(CRC_24A)), .plan = plan_plain, .scheduled = is_scheduled},
    {FOR(BUT_24A), .plan = plan_plain},
    {UMTS, .plan = plan_umts},
    {FOR(&OP_LTE_CQI_ATTACH), .plan = plan_cqi},
    {FOR(BOTH(CRC_24A)), .edition = 2, .plan = plan_more_plain, .scheduled = is_scheduled},
    {FOR(BUT_24A), .edition = 2, .plan = plan_more_plain},
    {UMTS, .edition = 2, .plan = plan_more_umts},
    {FOR(&OP_LTE_CQI_ATTACH), .edition = 2, .plan = plan_more_cqi},
};

static const sweep_part PARTS[] = {
    {PLAIN, EVERY_LENGTH(0)},
    {PLAIN, SINGLE_BITS(24, NULL)},
    {PLAIN, SINGLE_BITS(32, NULL)},
    {PLAIN, SINGLE_BITS(40, NULL)},
    {PLAIN, SINGLE_BITS(164, NULL)},
    {PLAIN, SINGLE_BITS(1024, NULL)},
    {PLAIN, SINGLE_BITS(3824, NULL)},
    {PLAIN, SINGLE_BITS(6120, NULL)},
    {PLAIN, SINGLE_BITS(6144, NULL)},
    {PLAIN, SINGLE_BITS(8424, NULL)},
    {PLAIN, SINGLE_BITS(8448, NULL)},
    {FOR(BOTH(CRC_24A)), "scheduled", "every scheduled size of LTE, and of NR's base graph 1",
     1, NR_LARGEST_A, .varies = SIZE_INPUT, .make = if_scheduled, .whole_bytes = true},
    {UMTS, EVERY_LENGTH(0), .for_each = "L"},
    {UMTS, SINGLE_BITS(244, "L")},
    {UMTS, SINGLE_BITS(336, "L")},
    {UMTS, SINGLE_BITS(5114, "L")},
    {FOR(&OP_LTE_CQI_ATTACH), EVERY_LENGTH(1)},
};
/* clang-format on */

const case_family CRC_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
