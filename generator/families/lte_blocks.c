#include "generator/families/lte_blocks.h"

#include "generator/families/answered.h"
#include "generator/families/schedule.h"

enum { CRC_BITS = 24, SPLIT_PAYLOAD = TURBO_LARGEST_K - CRC_BITS };

lte_sizes lte_blocks_of(int64_t A) {
    lte_sizes sizes = {0};
    ANSWERED(lte_segment_sizes, NULL, A + CRC_BITS, &sizes);
    return sizes;
}

int64_t lte_scheduled_size_at(int64_t index) {
    size_list first = lte_scheduled_sizes(), later = lte_later_sizes();
    size_t at = (size_t)index;
    return at < first.count                 ? first.sizes[at]
           : at - first.count < later.count ? later.sizes[at - first.count]
                                            : 0;
}

/* By K / 8, and by C; column 0 is for any C. */
static bool scheduled_blocks[TURBO_LARGEST_K / 8 + 1][LTE_MOST_BLOCKS + 1];

__attribute__((constructor)) static void list_scheduled_blocks(void) {
    for (int64_t i = 0; lte_scheduled_size_at(i); i++) {
        lte_sizes sizes = lte_blocks_of(lte_scheduled_size_at(i));
        scheduled_blocks[sizes.K_plus / 8][0] = scheduled_blocks[sizes.K_plus / 8][sizes.C] = true;
    }
}

bool lte_block_is_scheduled(int64_t K, int64_t C) {
    return C <= LTE_MOST_BLOCKS && scheduled_blocks[K / 8][C];
}

bool lte_allocation_is_scheduled(int64_t A, lte_allocation room) {
    return 100 * (A + CRC_BITS) <= 93 * room.G &&
           room.G / (room.N_L * room.Qm) <= LTE_MOST_SCHEDULED_SYMBOLS && lte_size_is_scheduled(A);
}

/* clang-format off */
const lte_soft_memory LTE_MEMORIES[LTE_MEMORY_COUNT] = {
    {250368, 1, 1, 1, 8},   {1237248, 1, 1, 1, 8},  {1827072, 1, 1, 1, 8},  {3654144, 1, 1, 1, 8},
    {3654144, 2, 1, 1, 8},  {35982720, 5, 1, 1, 8}, {47431680, 5, 1, 1, 8}, {7308288, 1, 1, 1, 8},
    {7308288, 3, 1, 1, 8},  {7308288, 3, 2, 1, 8},  {7308288, 12, 5, 1, 8}, {7308288, 6, 5, 1, 8},
    {14616576, 2, 1, 1, 8}, {14616576, 3, 2, 1, 8}, {19488768, 2, 1, 1, 8}, {19488768, 8, 3, 1, 8},
    {19488768, 8, 5, 1, 8}, {303562752, 32, 1, 1, 8},
};
/* clang-format on */

int64_t lte_memory_N_IR(lte_soft_memory memory, int64_t K_MIMO) {
    return memory.N_soft * memory.K_C_den / (memory.K_C_num * K_MIMO * memory.M_DL_HARQ);
}

/* Long payloads repeat, so that their files compress. */
static sample_input payload_of(int64_t A) {
    return (sample_input)IN(data, A, A > SPLIT_PAYLOAD ? PAYLOAD_PERIODIC : PAYLOAD_RANDOM);
}

void for_transport_blocks(builder *build,
                          void (*add_one)(builder *build, const char *why, sample_input data)) {
    for (int64_t i = 0; i < TURBO_SIZE_COUNT; i++) {
        add_one(build, WHY_BLOCK_SIZE, payload_of(turbo_size_at(i) - CRC_BITS));
    }
    for (int64_t A = 1; A <= 136; A += A < 33 ? 1 : 7) {
        add_one(build, WHY_LENGTH, payload_of(A));
    }
    static const struct {
        const char *why;
        int64_t B;
    } edges[] = {
        {WHY_FILLERS, 513},      {WHY_FILLERS, 1032},     {WHY_FILLERS, 2049},
        {WHY_FILLERS, 2056},     {WHY_FILLERS, 6152},     {WHY_THRESHOLD, 6115},
        {WHY_THRESHOLD, 6121},   {WHY_THRESHOLD, 6143},   {WHY_THRESHOLD, 6145},
        {WHY_THRESHOLD, 6168},   {WHY_THRESHOLD, 6169},   {WHY_THRESHOLD, 12200},
        {WHY_THRESHOLD, 12239},  {WHY_TWO_SIZES, 6160},   {WHY_TWO_SIZES, 6161},
        {WHY_TWO_SIZES, 12280},  {WHY_TWO_SIZES, 12344},  {WHY_EXACT_FIT, 6224},
        {WHY_ROUNDING, 6225},    {WHY_ROUNDING, 12409},   {WHY_ROUNDING, 49328},
        {WHY_LARGE, 32768 + 64}, {WHY_LARGE, 65536 + 64},
    };
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        add_one(build, edges[i].why, payload_of(edges[i].B - CRC_BITS));
    }
    static const int64_t block_counts[] = {2, 3, 4, 8, 13, 16, 23, 32, 49, 64, LTE_MOST_BLOCKS - 1};
    for (size_t i = 0; i < COUNT_OF(block_counts); i++) {
        add_one(build, WHY_BLOCK_COUNT, payload_of(block_counts[i] * SPLIT_PAYLOAD - CRC_BITS));
        add_one(build, WHY_BLOCK_COUNT,
                payload_of(block_counts[i] * SPLIT_PAYLOAD - CRC_BITS + (i < 2 ? 1 : 8)));
    }
    static const int64_t patterned[] = {72, 6200};
    for (size_t i = 0; i < COUNT_OF(patterned) && !gives_sizes_only(build); i++) {
        int64_t A = patterned[i];
        add_one(build, WHY_SINGLE_BIT, (sample_input)IN(data, A, PAYLOAD_ONE_BIT, A - 1));
        add_one(build, WHY_ZEROS, (sample_input)IN(data, A, PAYLOAD_ZEROS));
        add_one(build, WHY_SINGLE_BIT, (sample_input)IN(data, A, PAYLOAD_ONE_BIT, 0));
        add_one(build, WHY_ONES, (sample_input)IN(data, A - 8, PAYLOAD_ONES));
        add_one(build, WHY_ZERO_PARITY, (sample_input)IN(data, A, PAYLOAD_ZERO_PARITY, 0));
        add_one(build, WHY_ZERO_PARITY, (sample_input)IN(data, A, PAYLOAD_ZERO_PARITY, 1));
        add_one(build, WHY_PATTERN, (sample_input)IN(data, A, PAYLOAD_ONES_PARITY, 0));
        add_one(build, WHY_PATTERN, (sample_input)IN(data, A, PAYLOAD_ZERO_FRINGES));
    }
}
