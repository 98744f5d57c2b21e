/* LTE segmentation. No scheduled size has fillers or two block sizes, so most cases are others. */
#include "generator/builder.h"

#include "model/lte/segmentation.h"

enum { Z = 6144, SPLIT_PAYLOAD = Z - 24 };

/* By B, whether the operation takes that or A. */
static void add_b(builder *build, reason why, receiver_depth depth, int64_t B) {
    int64_t size = operation_matches(build->op, "lte.tb.*") ? B - 24 : B;
    if (size >= 1) {
        add(build, why, depth, (sample){.size = size});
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

void plan_lte_segmentation(builder *build) {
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
    int64_t crc_bits = operation_matches(build->op, "lte.tb.*") ? 24 : 0;
    add_patterns(build, (sample){.size = 68 - crc_bits});
    add_patterns(build, (sample){.size = 72 - crc_bits});
    add_patterns(build, (sample){.size = Z + 1 - crc_bits});
    add_patterns(build, (sample){.size = Z + 8 - crc_bits});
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
