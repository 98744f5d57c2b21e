#include "model/rules.h"

#include "model/lte.h"
#include "model/wimax.h"

static rules standard = {
    .constants =
        {
            /* TS 36.212 tables 5.3.1.1-1 and 5.3.3.2-1, clauses 5.2.2.6 and 5.1.2 */
            [PBCH_MASK_1_PORT] = 0x0000,
            [PBCH_MASK_2_PORTS] = 0xffff,
            [PBCH_MASK_4_PORTS] = 0x5555,
            [LTE_ANTENNA_1_MASK] = 0x0001,
            [LTE_CQI_LONGEST_BARE] = 11,
            [LTE_LONGEST_UNSPLIT] = 6144,
            [LTE_SPLIT_PAYLOAD] = 6144 - 24,
            /* TS 38.212 7.2.2 */
            [NR_BG2_LONGEST_AT_ANY_RATE] = 292,
            [NR_BG2_LONGEST_AT_MID_RATE] = 3824,
            [NR_MID_RATE_NUM] = 67,
            [NR_MID_RATE_DEN] = 100,
            [NR_LOW_RATE_NUM] = 1,
            [NR_LOW_RATE_DEN] = 4,
            /* TS 38.212 7.2.1 and 5.2.2 */
            [NR_LONGEST_WITH_CRC16] = 3824,
            [NR_BG1_LONGEST_UNSPLIT] = 8448,
            [NR_BG1_SPLIT_PAYLOAD] = 8448 - 24,
            [NR_BG2_LONGEST_UNSPLIT] = 3840,
            [NR_BG2_SPLIT_PAYLOAD] = 3840 - 24,
            [NR_LONGEST_WITH_KB_9] = 640,
            [NR_LONGEST_WITH_KB_8] = 560,
            [NR_LONGEST_WITH_KB_6] = 192,
            /* TS 38.212 7.3.2 and 6.3.1.2 */
            [NR_DCI_LEADING_ONES] = 24,
            [NR_UCI_LONGEST_BARE] = 11,
            [NR_UCI_LONGEST_WITH_CRC6] = 19,
            [NR_UCI_ALWAYS_SPLIT_FROM] = 1013,
            [NR_UCI_MAY_SPLIT_FROM] = 360,
            [NR_UCI_SPLIT_FROM_E] = 1088,
            /* TS 25.212 4.2.2.2 */
            [UMTS_TURBO_LONGEST] = 5114,
            [UMTS_TURBO_SHORTEST] = 40,
            [UMTS_CONVOLUTIONAL_LONGEST] = 504,
            /* P802.16m/D3 16.3.11.1.1 */
            [WIMAX_BURST_CRC_FROM_BLOCKS] = 2,
        },
    .divide = divide_as_specified,
    .parity = parity_compute,
    .accepts = parity_accepts,
    .cut = blocks_cut,
    .join = blocks_join,
    .nr_sizes = nr_compute_sizes,
    .randomize = wimax_randomize,
};

__attribute__((constructor)) static void fill_tables(void) {
    size_table *lte = &standard.tables[TABLE_LTE_BLOCK_SIZES];
    lte->count = lte_list_block_sizes(lte->entries);
    size_table *nr = &standard.tables[TABLE_NR_LIFTING_SIZES];
    nr->count = nr_list_lifting_sizes(nr->entries);
    size_table *wimax = &standard.tables[TABLE_WIMAX_BURST_SIZES];
    wimax->count = wimax_list_burst_sizes(wimax->entries);
}

const rules *standard_rules(void) {
    return &standard;
}

int64_t divide_as_specified(model_call *call, division place, int64_t dividend, int64_t divisor) {
    (void)call;
    return (dividend + (place == DIVIDE_LTE_SHORT_BLOCKS ? 0 : divisor - 1)) / divisor;
}

static size_t count_below(const size_table *table, int64_t size) {
    size_t low = 0;
    size_t high = table->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (table->entries[middle] < size) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

int64_t table_fit(const size_table *table, int64_t needed) {
    size_t index = count_below(table, needed);
    return index < table->count ? table->entries[index] : 0;
}

int64_t table_below(const size_table *table, int64_t size) {
    size_t index = count_below(table, size);
    return index ? table->entries[index - 1] : 0;
}
