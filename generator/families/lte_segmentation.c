/* LTE segmentation. No scheduled size has fillers or two block sizes, so most cases are others. */
#include "operations/families/lte_segmentation.h"

#include "generator/builder.h"
#include "generator/families/ranges.h"
#include "generator/families/schedule.h"

#include "model/lte/segmentation.h"

enum { Z = 6144, SPLIT_PAYLOAD = Z - 24, MOST_BLOCKS = 66 };

/* What lies between the operation's size and B. */
static int64_t crc_bits_of(const operation *sender) {
    return sender == &OP_LTE_TB_ATTACH ? 24 : 0;
}

/* By B, whether the operation takes that or A. */
static void add_b(builder *build, const char *why, receiver_depth depth, int64_t B) {
    int64_t size = B - crc_bits_of(build->sender);
    if (size >= 1) {
        add_received(build, why, depth, SAMPLE(OF_SIZE(size)));
    }
}

/* The B that fills these blocks exactly. */
static int64_t exact_fit(int64_t C, int64_t K) {
    return C * (K - 24);
}

static void add_table(builder *build) {
    const size_table *table = &LTE_SEGMENTATION.K;
    for (size_t i = 0; i < table->count; i++) {
        int64_t K = table->entries[i];
        add_b(build, WHY_TABLE_ENTRY, INTACT, K);
        /* A receiver is told the block's size, so it learns little from the second. */
        add_b(build, WHY_TABLE_ENTRY, K <= 2048 ? INTACT : SENDER_ONLY, K + 1);
        for (int64_t C = 2; C <= 3 && gives_sizes_only(build); C++) {
            if (exact_fit(C, K) > (C - 1) * SPLIT_PAYLOAD) {
                add_b(build, WHY_EXACT_FIT, INTACT, exact_fit(C, K));
                add_b(build, WHY_ROUNDING, INTACT, exact_fit(C, K) + 1);
            }
        }
    }
}

static void add_several_blocks(builder *build) {
    int64_t most = gives_sizes_only(build) ? 66 : 4;
    for (int64_t C = 2; C <= most; C++) {
        add_b(build, WHY_BLOCK_COUNT, INTACT, C * SPLIT_PAYLOAD);
        add_b(build, WHY_BLOCK_COUNT, INTACT, C * SPLIT_PAYLOAD + 1);
    }
    for (int64_t C = 2; C <= (gives_sizes_only(build) ? 12 : 3); C++) {
        int64_t K = table_fit(&LTE_SEGMENTATION.K, (C - 1) * SPLIT_PAYLOAD / C + 24 + 64);
        add_b(build, WHY_EXACT_FIT, INTACT, exact_fit(C, K));
        add_b(build, WHY_ROUNDING, INTACT, exact_fit(C, K) + 1);
        add_b(build, WHY_FILLERS, INTACT, exact_fit(C, K) - 1);
        for (int64_t short_blocks = 1; short_blocks < C; short_blocks++) {
            add_b(build, WHY_TWO_SIZES, INTACT, exact_fit(C, K) - 64 * short_blocks);
            add_b(build, WHY_FILLERS, INTACT, exact_fit(C, K) - 64 * short_blocks + 1);
        }
    }
    /* For code that takes whole bytes only. B'/C first falls between two whole numbers, just above
     * a block size, with nine blocks. */
    add_b(build, WHY_TWO_SIZES, DAMAGE_EVERYWHERE, 6160);
    add_b(build, WHY_FILLERS, DAMAGE_BLOCKS, 6152);
    add_b(build, WHY_FILLERS, DAMAGE_BLOCKS, 2 * SPLIT_PAYLOAD + 8);
    add_b(build, WHY_ROUNDING, AND_DAMAGED, exact_fit(9, 5504) + 8);
}

static void plan_segmentation(builder *build) {
    for (int64_t B = 1; B <= 72; B++) {
        add_b(build, B % 8 || B < 40 ? WHY_FILLERS : WHY_EXACT_FIT, AND_DAMAGED, B);
    }
    add_table(build);
    static const int64_t near_z[] = {6114, 6115,  Z - 25, Z - 24, Z - 23, Z - 8, Z - 1,
                                     Z,    Z + 1, Z + 2,  Z + 23, Z + 24, Z + 25};
    for (size_t i = 0; i < COUNT_OF(near_z); i++) {
        add_b(build, WHY_THRESHOLD, INTACT, near_z[i]);
    }
    add_several_blocks(build);
    /* On whole bytes, so that code that takes no others meets the damage too. */
    add_b(build, WHY_EXACT_FIT, DAMAGE_EVERYWHERE, 80);
    add_b(build, WHY_FILLERS, DAMAGE_BLOCKS, 32);
    add_b(build, WHY_FILLERS, DAMAGE_BLOCKS, 156);
    static const int64_t whole_byte_fillers[] = {520, 1032, 2056};
    for (size_t i = 0; i < COUNT_OF(whole_byte_fillers); i++) {
        add_b(build, WHY_FILLERS, AND_DAMAGED, whole_byte_fillers[i]);
    }
    int64_t crc_bits = crc_bits_of(build->sender);
    add_patterns(build, SAMPLE(OF_SIZE(68 - crc_bits)));
    add_patterns(build, SAMPLE(OF_SIZE(72 - crc_bits)));
    add_patterns(build, SAMPLE(OF_SIZE(Z + 1 - crc_bits)));
    add_patterns(build, SAMPLE(OF_SIZE(Z + 8 - crc_bits)));
    size_list scheduled = lte_scheduled_sizes();
    for (size_t i = 0; i < scheduled.count; i++) {
        int64_t A = scheduled.sizes[i];
        /* The first of two blocks, the largest of category 4, of one layer, and of all. */
        if (gives_sizes_only(build) || A == 6200 || A == 75376 || A == 97896 ||
            A == LTE_LARGEST_A) {
            add_b(build, WHY_SCHEDULED, A == 6200 ? DAMAGE_BLOCKS : DAMAGE_ENDS, A + 24);
        }
    }
    add_b(build, WHY_LARGE, INTACT, 65536 + 1);
    for (int64_t B = 1 << 13; B <= MAX_SIZE_BITS && gives_sizes_only(build); B *= 2) {
        add_b(build, WHY_LARGE, INTACT, B - 1);
        add_b(build, WHY_LARGE, INTACT, B);
        add_b(build, WHY_LARGE, INTACT, B / SPLIT_PAYLOAD * SPLIT_PAYLOAD);
        add_b(build, WHY_LARGE, INTACT, (B / SPLIT_PAYLOAD - 1) * SPLIT_PAYLOAD + 1);
    }
}

static int64_t payload_of(const operation *sender, int64_t size) {
    return size + crc_bits_of(sender) - 24;
}

static bool was_first_scheduled(const test_case *item) {
    return lte_was_first_scheduled(payload_of(item->op, case_size(item)));
}

static bool is_scheduled(const test_case *item) {
    return lte_size_is_scheduled(payload_of(item->op, case_size(item)));
}

/* A scheduled size where one has so many blocks; else one that has no fillers either. */
static int64_t size_with_blocks(int64_t C) {
    for (int64_t B = (C - 1) * SPLIT_PAYLOAD + 8; B < C * SPLIT_PAYLOAD; B += 8) {
        if (lte_size_is_scheduled(B - 24)) {
            return B;
        }
    }
    return exact_fit(C, C % 2 ? Z : Z - 64);
}

static void add_long(builder *build, const char *why, receiver_depth depth, int64_t B) {
    add_received(build, why, depth, sized(build, (sample){0}, B - crc_bits_of(build->sender)));
}

static void plan_every_block_count(builder *build) {
    for (int64_t C = 2; C <= MOST_BLOCKS; C++) {
        add_long(build, WHY_BLOCK_COUNT, C % 4 ? INTACT : AND_DAMAGED, size_with_blocks(C));
        if (gives_sizes_only(build)) {
            add_b(build, WHY_BLOCK_COUNT, INTACT, C * SPLIT_PAYLOAD);
            add_b(build, WHY_BLOCK_COUNT, INTACT, (C - 1) * SPLIT_PAYLOAD + 1);
        }
    }
    size_list later = lte_later_sizes();
    for (size_t i = 0; i < later.count; i++) {
        add_long(build, WHY_SCHEDULED, INTACT, later.sizes[i] + 24);
    }
    /* The first edition has every size of one block, but damaged few of them. */
    add_ladder(build, (sample){0}, build->op != build->sender ? 64 : Z, 8 * (int64_t)Z);
    add_ladder(build, (sample){0}, (int64_t)MOST_BLOCKS * SPLIT_PAYLOAD,
               gives_sizes_only(build) ? MAX_SIZE_BITS : 1 << 20);
    add_beyond_use(build, (sample){0}, (int64_t)MOST_BLOCKS * SPLIT_PAYLOAD);
}

static bool if_scheduled(const sweep_point *point, sample *wanted) {
    (void)wanted;
    return lte_was_first_scheduled(payload_of(point->op, point->serial));
}

/* The last size with so many blocks, and the first, which has short blocks and fillers. */
static bool with_block_count(const sweep_point *point, sample *wanted) {
    int64_t B = (point->at[0] - point->at[1]) * SPLIT_PAYLOAD + 25 * point->at[1];
    sample_set(wanted, SIZE_INPUT, B - crc_bits_of(point->op));
    return true;
}

/* clang-format off */
#define BLOCKS FOR(&OP_LTE_SEGMENT_BLOCKS, &OP_LTE_TB_ATTACH)
#define ALL FOR(&OP_LTE_SEGMENT_SIZES, &OP_LTE_SEGMENT_BLOCKS, &OP_LTE_TB_ATTACH)

static const case_plan PLANS[] = {
    {ALL, .plan = plan_segmentation, .scheduled = was_first_scheduled},
    {ALL, .edition = 2, .plan = plan_every_block_count, .scheduled = is_scheduled},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_SEGMENT_SIZES), "size", "every B to 400,000", 1, 400000, .varies = SIZE_INPUT},
    {BLOCKS, "size", "real blocks for every size to 20,000", 1, 20000, .varies = SIZE_INPUT},
    {BLOCKS, "scheduled", "real blocks for every scheduled size", 1, LTE_LARGEST_A + 24,
     .varies = SIZE_INPUT, .make = if_scheduled, .whole_bytes = true},
    {FOR(&OP_LTE_SEGMENT_BLOCKS), "large-size", "real blocks for every B from 20,001 to 400,000",
     20001, 400000, .varies = SIZE_INPUT, .level = SWEEP_EXHAUSTIVE},
    {BLOCKS, "block-count", "real blocks for a small and the largest size of every count to 66",
     AXES(FROM_TO(2, MOST_BLOCKS), INDEX(2)), .make = with_block_count, .edition = 2},
};
/* clang-format on */

const case_family LTE_SEGMENTATION_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
